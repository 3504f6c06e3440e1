package gen

import (
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A term is an expression with the value that it is expected to have.
type term struct {
	*syntax.Node
	value    value.Value
	inexact  bool
	doubtful bool // some part of it is an error, or open
}

// A forecast is what an operator's clauses say of some operands. It only aims
// the generator, so it may be wrong where order or short circuits matter.
type forecast struct {
	value     value.Value
	last      *spec.Rule // of those that applied
	metSought bool
	err       wire.Class
	open      bool
	inexact   bool
}

func (f *forecast) sound() bool { return f.err == "" && !f.open }

// foresee applies op to the operands' values.
func (b *batch) foresee(op *spec.Operator, operands []term) forecast {
	var f forecast
	var values [3]value.Value
	for i, operand := range operands {
		values[i], f.open = operand.value, f.open || operand.inexact
	}
	x, y, rules := values[0], values[1], op
	if op.Base != nil {
		rules = op.Base
	}
	switch rules.Control {
	case spec.Conditional:
		if x, y = values[op.Condition], values[1-op.Condition]; !b.isTrue(&f, x) {
			y = values[2]
		}
	case spec.And, spec.Or:
		if b.isTrue(&f, x) != (rules.Control == spec.And) {
			y = value.Value{}
		}
		fallthrough
	default:
		for _, conversion := range rules.As {
			x, y = b.convert(&f, conversion, x, y), b.convert(&f, conversion, y, x)
		}
	}
	if f.value = b.apply(&f, rules.Clauses(x.Type(), y.Type()), x, y); f.value.Type() == nil && f.err == "" {
		f.err = wire.Unsupported
	}
	if op.Assigns() {
		f.value = b.convert(&f, b.Dialect.Store(), f.value, values[0])
	}
	return f
}

func (b *batch) isTrue(f *forecast, x value.Value) bool {
	return b.convert(f, b.Dialect.Truth(), x, value.Value{}).Bool()
}

func (b *batch) convert(f *forecast, conversion *spec.Block, x, other value.Value) value.Value {
	if conversion == nil || x.Type() == nil {
		return x
	}
	if converted := b.apply(f, conversion.Clauses(x.Type(), other.Type()), x, other); converted.Type() != nil {
		return converted
	}
	return x
}

// apply returns the value that the first deciding clause gives, if it gives one.
func (b *batch) apply(f *forecast, clauses []spec.Clause, x, y value.Value) value.Value {
	for i := 0; i < len(clauses) && f.err == ""; i++ {
		c := &clauses[i]
		if b.operands.Set(x, y); !c.Applies(&b.operands) {
			continue
		}
		f.last, f.metSought = c.Rule, f.metSought || c.Rule == b.sought
		if f.open, f.err = f.open || c.Rule.Open, c.Rule.Error; c.Gives != nil {
			return b.compute(f, c)
		}
	}
	return value.Value{}
}

func (b *batch) compute(f *forecast, c *spec.Clause) value.Value {
	const largest = 1 << 10 // bytes of a string or an integer
	exact := c.Compute(&b.operands)
	if b.operands.Err() != nil || exact.Size() > largest && c.Gives.Bits() == 0 {
		f.err = wire.Unsupported
		return value.Value{}
	}
	fitted, fits := c.Gives.Fit(exact)
	narrowed := c.Rule.Rounds() && fitted.Kind() == value.KindFloat && !isNaN(fitted) && fitted.Float() != exact.Float()
	f.inexact = f.inexact || b.operands.Inexact() || narrowed
	switch overflow := b.Dialect.Event(spec.Overflow); {
	case fits:
	case c.Rule.Overflow == spec.OverflowOpen:
		f.open = true
	case c.Rule.Overflow == spec.OverflowFails:
		f.err = wire.Runtime
	case c.Rule.Overflow == "" && overflow != nil:
		for _, event := range overflow.Clauses(c.Gives, nil) {
			if b.operands.Set(exact, value.Value{}); f.err == "" && event.Applies(&b.operands) {
				f.open, f.err = f.open || event.Rule.Open, event.Rule.Error
			}
		}
	}
	return fitted
}
