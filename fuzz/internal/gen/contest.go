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

// A rival is an operator in one of its spellings. A parser may give each its own level.
type rival struct {
	*operator
	spelling string
}

func (r rival) on(operands ...*syntax.Node) *syntax.Node {
	n := syntax.Operation(r.Operator, operands...)
	n.Text = r.spelling
	return n
}

func (d *draft) rivalOn(level int) rival {
	op := pick(d, d.levels[max(0, min(level, len(d.levels)-1))])
	return rival{op, pick(d, op.spellings)}
}

// planContests adds each spelling of each operator before and after one of its own level, and of each level beside it.
func (p *planner) planContests() {
	const draws = 24
	for at, level := range p.levels {
		for _, op := range level {
			for _, spelling := range op.spellings {
				for other := at - 1; other <= at+1; other++ {
					own := rival{op, spelling}
					p.singles.add(1,
						func(d *draft) (Case, bool) { return d.contest(own, d.rivalOn(other), draws) },
						func(d *draft) (Case, bool) { return d.contest(d.rivalOn(other), own, draws) })
				}
			}
		}
	}
}

// randomContest returns a contest within one level, or between neighbouring ones.
func (d *draft) randomContest() (Case, bool) {
	const draws = 6
	if len(d.levels) == 0 {
		return Case{}, false
	}
	at := d.IntN(len(d.levels))
	return d.contest(d.rivalOn(at), d.rivalOn(at+d.IntN(3)-1), draws)
}

// contest returns two operators with an operand between them, on values that
// tell the two groupings apart, if it draws any. Random trees seldom do that.
func (d *draft) contest(before, after rival, draws int) (Case, bool) {
	if before.Fixity == spec.Postfix || after.Fixity == spec.Prefix {
		return Case{}, false
	}
	for range draws {
		head, tail := d.smallOperands(before.operator), d.smallOperands(after.operator)
		tail[0] = head[len(head)-1]
		left := d.Plain(after.on(slices.Concat([]*syntax.Node{before.on(head...)}, tail[1:])...))
		right := d.Plain(before.on(append(head[:len(head)-1:len(head)-1], after.on(tail...))...))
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
