package derive

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// order shows which of op's operands run, and when: by operands that fail, and by ones that assign.
func (d *deriver) order(op *spec.Operator) {
	if op.Arity == 1 || op.Assigns() && !d.HasVariables() {
		return
	}
	pool := map[*value.Type][]value.Value{}
	for _, t := range d.types {
		pool[t] = d.ordinary(t)
	}
	signatures := d.signatures(op, pool)
	if op.Control == spec.Eager || d.brief {
		signatures = first(signatures, 1)
	}
	for _, types := range first(signatures, 12) {
		// Among the first four ordinary values of a type are a true one and a false one.
		for i := range 4 {
			operands := make([]value.Value, len(types))
			for j, t := range types {
				operands[j] = at(pool[t], i*weigh(j == op.Condition)+j*weigh(j != op.Condition))
			}
			d.failingOperands(op, operands)
			d.assigningOperands(op, operands)
		}
	}
}

// around returns op on the operands with one of them replaced, and the binding that an assignment's target needs.
func (d *deriver) around(op *spec.Operator, operands []value.Value, place int, instead *syntax.Node) (*syntax.Node, []*syntax.Statement) {
	n := d.Operation(op, d.spellAll(operands)...)
	n.Args[place] = instead
	if !op.Assigns() {
		return n, nil
	}
	n.Args[0] = syntax.Name("b")
	return n, []*syntax.Statement{d.bind("b", operands[0])}
}

func (d *deriver) failingOperands(op *spec.Operator, operands []value.Value) {
	for place, v := range operands {
		if failing := d.failing(v.Type()); failing != nil && (place > 0 || !op.Assigns()) {
			n, bindings := d.around(op, operands, place, failing)
			k := d.Plain(n, bindings...)
			if d.addSound(k); op.Control != spec.Eager && !d.brief {
				d.addDressed(k)
			}
		}
	}
}

// failing returns an expression that may stand for a value of type t, and is an error when it runs.
func (d *deriver) failing(t *value.Type) *syntax.Node {
	source, sourceType := d.runtimeError()
	if source == nil || !d.Dialect.Static || sourceType == t {
		return source
	}
	sound := d.Spell(d.ordinary(sourceType)[0])
	for _, op := range d.Operators() {
		if op.Control != spec.Eager {
			continue
		}
		if k := d.Plain(d.Operation(op, slices.Repeat([]*syntax.Node{sound}, op.Arity)...)); isValid(k) && k.Want.Type == t.Name() {
			return d.Operation(op, []*syntax.Node{source, sound}[:op.Arity]...)
		}
	}
	return nil
}

// runtimeError returns a plain expression that fails when it runs, and the type that it would have had.
func (d *deriver) runtimeError() (*syntax.Node, *value.Type) {
	if d.failure.node != nil {
		return d.failure.node, d.failure.typ
	}
	for _, op := range d.Operators() {
		for _, t := range d.types {
			if op.Control != spec.Eager || op.Arity != 2 {
				continue
			}
			left := d.Spell(d.ordinary(t)[0])
			n := d.Operation(op, left, d.Spell(d.Values(t)[0]))
			if k := d.Plain(n); k.Want.Error == wire.Runtime && k.Want.Open == "" {
				if resultType := d.Dialect.Type(d.Plain(d.Operation(op, left, left)).Want.Type); resultType != nil || !d.Dialect.Static {
					d.failure.node, d.failure.typ = n, resultType
					return n, resultType
				}
			}
		}
	}
	if k := d.Plain(syntax.Name("z")); k.Want.Error == wire.Runtime && k.Want.Open == "" {
		d.failure.node = syntax.Name("z")
	}
	return d.failure.node, nil
}

// assigningOperands puts an assignment in each place, with its variable as another operand or looked at afterwards.
func (d *deriver) assigningOperands(op *spec.Operator, operands []value.Value) {
	if !d.HasVariables() {
		return
	}
	a := syntax.Name("a")
	for place, v := range operands {
		if place == 0 && op.Assigns() {
			continue
		}
		other := d.ordinary(v.Type())
		before := d.bind("a", at(other, slices.Index(other, v)+1))
		for _, effect := range d.effects(a, v) {
			n, bindings := d.around(op, operands, place, effect)
			d.addSound(d.Plain(a, slices.Concat(bindings, []*syntax.Statement{before, compose.Evaluate(n)})...))
			for reader, w := range operands {
				if reader != place && w.Type() == v.Type() {
					both := d.Operation(op, slices.Clone(n.Args)...)
					both.Args[reader] = a
					if k := d.Plain(both, before); k.Want.Error != wire.Syntax {
						d.add(k)
					}
				}
			}
		}
	}
}

// effects returns an assignment of v to the variable, and each increment of it.
func (d *deriver) effects(variable *syntax.Node, v value.Value) []*syntax.Node {
	var effects []*syntax.Node
	for _, op := range d.Operators() {
		switch {
		case op.Control == spec.Assign && op.Base == nil:
			effects = append(effects, d.Operation(op, variable, compose.Typed(d.Spell(v), nil)))
		case op.Control == spec.Increment && !d.brief && compose.IsNumber(v.Type()):
			effects = append(effects, d.Operation(op, variable))
		}
	}
	return effects
}
