package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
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
func (d *draft) contest() (testscript.Case, bool) {
	if len(d.levels) == 0 {
		return testscript.Case{}, false
	}
	at := d.IntN(len(d.levels))
	before, after := pick(d, d.levels[at]), pick(d, d.levels[max(0, min(at+d.IntN(3)-1, len(d.levels)-1))])
	if before.Fixity == spec.Postfix || after.Fixity == spec.Prefix {
		return testscript.Case{}, false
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
	return testscript.Case{}, false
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
