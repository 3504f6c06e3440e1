package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

// assigners returns the operators that change a variable.
func (g *Generator) assigners() []*operator {
	return slices.DeleteFunc(slices.Clone(g.operators), func(op *operator) bool {
		return !g.HasVariables() || !op.Assigns() || op.signatures.empty()
	})
}

// race returns an operator with one operand that changes the variable which the
// other reads, so that the order of the two shows. Random trees seldom do that.
func (d *draft) race() (testscript.Case, bool) {
	op, assigner := pick(d, d.operators), pick(d, d.assigners())
	if op.Arity != 2 || op.Assigns() || op.Control != spec.Eager || op.signatures.empty() {
		return testscript.Case{}, false
	}
	t := op.signatures.draw(d).operands[0]
	i := slices.IndexFunc(assigner.signatures.items, func(s *signature) bool { return s.operands[0] == t })
	if i < 0 {
		return testscript.Case{}, false
	}
	d.palette = smallValues
	start := d.constant(place{typ: t})
	read := d.set(names[0], start).Node
	operands := []*syntax.Node{read, d.operation(assigner, assigner.signatures.items[i], 0).Node}
	if d.oneIn(2) {
		slices.Reverse(operands)
	}
	k := d.Plain(d.Operation(op.Operator, operands...), d.Bind(names[0], t, start.Node))
	return k, k.Want.Open == "" && k.Want.Error != wire.Syntax
}
