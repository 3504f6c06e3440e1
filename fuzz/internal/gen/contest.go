package gen

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// surveyLevels groups, by level and tightest first, the operators that can compete for an operand.
func (g *Generator) surveyLevels() {
	for _, level := range g.Dialect.Levels {
		rivals := slices.DeleteFunc(slices.Clone(g.operators), func(op *operator) bool {
			return op.Level != level || op.Assigns() || op.signatures.empty()
		})
		if len(rivals) > 0 {
			g.levels = append(g.levels, rivals)
		}
	}
}

// contest returns two operators of one level or of neighbouring ones, with an operand between
// them, on values that tell the two groupings apart. Random trees seldom do that.
func (d *draft) contest() (Case, bool) {
	if len(d.levels) == 0 {
		return Case{}, false
	}
	at := d.IntN(len(d.levels))
	before, after := pick(d, d.levels[at]), pick(d, d.levels[max(0, min(at+d.IntN(3)-1, len(d.levels)-1))])
	if before.Fixity == spec.Postfix || after.Fixity == spec.Prefix {
		return Case{}, false
	}
	const mostDraws = 6
	for range mostDraws {
		head, tail := d.smallOperands(before), d.smallOperands(after)
		tail[0] = head[len(head)-1]
		left := d.Plain(d.Operation(after.Operator, slices.Concat([]*syntax.Node{d.Operation(before.Operator, head...)}, tail[1:])...))
		right := d.Plain(d.Operation(before.Operator, append(head[:len(head)-1:len(head)-1], d.Operation(after.Operator, tail...))...))
		if len(right.Program) < len(left.Program) { // the reading without parentheses is the one to test
			left, right = right, left
		}
		differ := left.Want.Value != right.Want.Value || left.Want.Error != right.Want.Error
		if differ && left.Want.Open == "" && left.Want.Error != wire.Syntax {
			return left, true
		}
	}
	return Case{}, false
}

// smallOperands returns operands that op takes: zeros, ones and other plain values.
func (d *draft) smallOperands(op *operator) []*syntax.Node {
	const plainest = 5
	var operands []*syntax.Node
	for _, t := range op.signatures.draw(d).operands {
		operands = append(operands, pick(d, first(d.stocks[t].boundaries, plainest)).Node)
	}
	return operands
}

// chain returns two operators in a row without parentheses, one of which assigns, among variables.
// Whether that is valid at all depends on how they group, so it is written as text.
func (d *draft) chain() (Case, bool) {
	ops := []*operator{pick(d, d.assigners()), pick(d, d.operators)}
	switch {
	case len(d.branching) > 0 && d.oneIn(3):
		ops[1] = pick(d, d.branching)
	case d.oneIn(2):
		ops[1] = pick(d, d.assigners())
	}
	if d.oneIn(2) {
		slices.Reverse(ops)
	}
	s := ops[0].signatures.draw(d)
	t := s.operands[len(s.operands)-1]
	d.palette = smallValues
	var statements []*syntax.Statement
	for _, name := range first(names, 3) {
		statements = append(statements, d.Bind(name, t, d.constant(place{typ: t}).Node))
	}
	written := func(op *operator, names ...string) string {
		operands := make([]*syntax.Node, op.Arity)
		for i := range operands {
			operands[i] = syntax.Name(names[min(i, len(names)-1)])
		}
		if op.Control == spec.Conditional && op.Condition > 0 {
			operands[op.Condition] = d.smallOperands(op)[op.Condition]
		}
		return d.Reference.Syntax().PrintExpression(d.Operation(op.Operator, operands...), syntax.Style{})
	}
	head, joined := strings.CutSuffix(written(ops[0], names[0], names[1]), names[min(ops[0].Arity-1, 1)])
	result := syntax.Name(head + written(ops[1], names[1], names[2]))
	if d.Dialect.Grammar == spec.BareExpression { // its statements are operators too
		result.Parens = 1
	}
	k := d.Plain(result, statements...)
	return k, joined && k.Want.Error != wire.Syntax
}
