package cases

import (
	"math"
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec/value"
)

const packSize = 32

// checks are the operators with which a program can check its own results.
type checks struct {
	equals map[*value.Type]*Operator
	divide map[*value.Type]*Operator // tells a float's two zeros apart, as 1 / x does and equality does not
	yes    value.Value               // what equality gives for equal values
	both   *Operator                 // nil if the dialect cannot join two checks
}

func (p *Profile) learnChecks() {
	c := checks{equals: map[*value.Type]*Operator{}, divide: map[*value.Type]*Operator{}}
	var no value.Value
	binary := p.operatorsWhere(func(op *Operator) bool { return op.Arity == 2 && !op.Assigns() && op.Repeats() < 0 })
	for _, t := range p.types {
		samples := first(p.values[t].boundaries, 5)
		for _, op := range binary {
			if op.Role == Equality && c.equals[t] == nil && p.holdsJustIf(op, samples, func(x, y value.Value) bool { return x == y }) {
				c.equals[t] = op
			}
			if zeros := p.Writable(t, floats(1, 0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1))); len(zeros) == 5 && c.divide[t] == nil &&
				p.gives(op, zeros[0], zeros[1]) == zeros[3] && p.gives(op, zeros[0], zeros[2]) == zeros[4] {
				c.divide[t] = op
			}
		}
		if op := c.equals[t]; op != nil && no.Type() == nil && len(samples) > 1 {
			c.yes, no = p.gives(op, samples[0], samples[0]), p.gives(op, samples[0], samples[1])
		}
	}
	for _, op := range binary {
		joins := no.Type() != nil && p.gives(op, c.yes, c.yes) == c.yes &&
			p.holdsJustIf(op, []value.Value{c.yes, no}, func(x, y value.Value) bool { return x == c.yes && y == c.yes })
		// Where truth is a number, * and & would do too. The operator that was made for it binds loosest.
		if joins && (c.both == nil || op.Level != nil && c.both.Level != nil && c.both.Level.Precedence < op.Level.Precedence) {
			c.both = op
		}
	}
	p.checks = c
}

// holdsJustIf reports whether op gives something true for just those pairs of the values that meet a condition.
func (p *Profile) holdsJustIf(op *Operator, values []value.Value, condition func(x, y value.Value) bool) bool {
	return !slices.ContainsFunc(cross(values, values), func(r row) bool {
		result := p.gives(op, r[0], r[1])
		return result.Type() == nil || p.isTrue(result) != condition(r[0], r[1])
	})
}

// pack returns the case that checks a stream's terms from the i'th on.
func (w *Writer) pack(s *stream, from int) (Case, bool) {
	w.packing, w.held = true, pick(w, []int{0, 0, 1, 2, 3})
	var all []*syntax.Node
	for i := from; i < from+packSize; i++ {
		undo := w.checkpoint()
		if check := w.check(s.term(w, i)); check != nil {
			all = append(all, check)
		} else {
			undo()
		}
	}
	if all == nil {
		return Case{}, false
	}
	k := w.Case(w.pastChecker(w.program(w.conjunction(all))))
	return k, valid(k) && w.Suits(k)
}

// check returns an expression that is true just if the term has its value, or nil if there is none.
func (w *Writer) check(t Term) *syntax.Node {
	v, typ := t.Value, t.Value.Type()
	switch {
	case t.Node == nil || w.checks.equals[typ] == nil || isNaN(v) || w.checks.equals[typ].excludes(t):
		return nil
	case v == w.checks.yes && v.Kind() == value.KindBool:
		return t.Node
	case v.Kind() == value.KindFloat && v.Float() == 0:
		if w.checks.divide[typ] == nil {
			return nil
		}
		t = w.Operate(w.checks.divide[typ], w.Constant(w.fitted(value.Int(1), typ)), t)
	}
	if right := w.Constant(t.Value); right.Node != nil {
		return w.combine(w.checks.equals[typ], t, right)
	}
	return nil
}

// conjunction joins the checks in a balanced tree, which a failure can be traced through by halves.
func (w *Writer) conjunction(checks []*syntax.Node) *syntax.Node {
	if len(checks) == 1 {
		return checks[0]
	}
	half := len(checks) / 2
	return w.Operation(w.checks.both.Operator, w.conjunction(checks[:half]), w.conjunction(checks[half:]))
}
