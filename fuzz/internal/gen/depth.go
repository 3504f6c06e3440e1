package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
)

// deepest is the nesting that even C's first standard demands, so no implementation can call it a fair limit.
const deepest = 32

// planDepths adds op applied many times over, leaning each way, which outgrows a small stack or a few registers.
func (p *planner) planDepths(op *operator) {
	i := slices.IndexFunc(op.signatures.items, func(s *signature) bool { return !s.isMixed() && slices.Contains(s.gives, s.operands[0]) })
	if i < 0 || op.Assigns() || op.Level == nil {
		return
	}
	for _, place := range slices.Compact([]int{0, op.Arity - 1}) {
		p.singles.add(1, func(d *draft) (Case, bool) { return d.deep(op, op.signatures.items[i], place) })
	}
	if op.Control == spec.Eager && op.Arity == 2 {
		p.singles.add(0, func(d *draft) (Case, bool) { return d.deep(op, op.signatures.items[i], 1) })
	}
}

// deep returns op with itself as the operand in one place, again and again, for as long as the result stays settled.
func (d *draft) deep(op *operator, s *signature, at int) (Case, bool) {
	d.careless, d.pure, d.palette = false, true, smallValues
	nest := d.constant(place{typ: s.operands[at]})
	const spare = 2 // for the parentheses that a constant or a driver adds
	for depth, draws := 0, 0; depth < deepest-spare && draws < 3*deepest; draws++ {
		operands := make([]term, op.Arity)
		for i, t := range s.operands {
			operands[i] = d.constant(place{typ: t})
		}
		operands[at] = nest
		if f := d.foresee(op.Operator, operands); f.sound() && !f.inexact && f.value.Type() == nest.value.Type() {
			nest, depth = term{Node: d.Operation(op.Operator, nodes(operands)...), value: f.value}, depth+1
		}
	}
	k := d.Composer.Case(d.Text(&syntax.Program{Result: nest.Node}, syntax.Style{}))
	return k, k.Want.Error == "" && k.Want.Open == ""
}
