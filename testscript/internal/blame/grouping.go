package blame

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
	"github.com/fixity-kit/fixity/testscript/internal/judge"
)

// An edge is an operation and one of its operands that is an operation too.
type edge struct{ parent, child *syntax.Node }

// bareEdges returns the places where only precedence says how the program groups.
// An assignment that is a statement has no precedence.
func bareEdges(d *spec.Dialect, p *syntax.Program) []edge {
	var edges []edge
	for parent := range p.All() {
		if slices.Contains(d.Statements.Compounds, parent.Op) {
			continue
		}
		for _, child := range parent.Args {
			if child.Op != nil && child.Parens == 0 && child.Op.Level != nil && parent.Op.Level != nil {
				edges = append(edges, edge{parent, child})
			}
		}
	}
	return edges
}

func (q *inquiry) grouping(f failure) (Trial, bool) {
	if !q.tryEnclosed(f.tree).Passed() {
		return Trial{}, false
	}
	cause, guilty := q.groupingCause(f.Trial)
	if q.record(cause); guilty == (edge{}) {
		return Trial{}, true
	}
	repaired := q.tryTree(enclosed(f.tree, func(e edge) bool { return e.parent.Op == guilty.parent.Op && e.child.Op == guilty.child.Op }))
	if !repaired.Failed() || len(bareEdges(q.Dialect, f.tree)) == 1 {
		return Trial{}, true
	}
	if rest := q.examine(repaired); !q.explained[rest.Program] && !q.hasEnough() { // another pair is at fault too
		q.explained[rest.Program] = true
		return q.grouping(rest)
	}
	return Trial{}, true
}

// groupingCause explains a failure that passes in full parentheses, and returns the edge that needs them, if there is one.
func (q *inquiry) groupingCause(t Trial) (Cause, edge) {
	small := q.examine(q.shrink(t, treePasses(), func(k compose.Case) (Trial, bool) {
		least := q.try(k)
		tree, err := q.Reference.Syntax().Parse(k.Program)
		return least, least.Failed() && err == nil && q.tryEnclosed(tree).Passed()
	}))
	edges := bareEdges(q.Dialect, small.tree)
	if len(edges) == 0 {
		return q.attribute(small), edge{}
	}
	guilty := edges[len(edges)-1]
	for _, e := range edges[:len(edges)-1] {
		if q.tryTree(enclosed(small.tree, func(other edge) bool { return other != e })).Failed() {
			guilty = e
			break
		}
	}
	return Cause{Trial: small.Trial, Suspects: groupingSuspects(q.Dialect, guilty), Operator: guilty.parent.Op.Name, Everyday: q.isEveryday(small)}, guilty
}

// droppedParentheses blames a needed pair, if the answer is the one for the program without it, or without it once its inside is folded.
func (q *inquiry) droppedParentheses(f failure, cause Cause) (Cause, bool) {
	judge := judge.Judge{Dialect: q.Dialect, Printed: f.Got.Type == ""}
	for parent := range (&syntax.Program{Result: f.tree.Result}).All() { // one in a statement needs that statement too
		for _, child := range parent.Args {
			if child.Parens == 0 || child.Op == nil || q.HasEffects(child) {
				continue
			}
			for _, inside := range []*syntax.Node{bare(child), q.Spell(f.values[child])} {
				if inside == nil {
					continue
				}
				flat := q.Case(q.Text(f.tree.Replace(child, syntax.Name(q.Reference.Syntax().PrintExpression(inside, syntax.Style{}))), syntax.Style{}))
				if flat.Want.Open == "" && !judge.Same(flat.Want, f.Want, 0) && judge.Same(flat.Want, f.Got, flat.Ulps) && q.passesInVariable(f, child) {
					cause.Suspects, cause.Operator = []string{q.Dialect.Form(spec.FormParentheses).ID}, parent.Op.Name
					return cause, true
				}
			}
		}
	}
	return Cause{}, false
}

// chain blames the grouping of comparisons that should chain, as each is right alone.
func (q *inquiry) chain(f failure, cause Cause) (Cause, bool) {
	for _, e := range bareEdges(q.Dialect, f.tree) {
		if e.parent.Chained && e.child == e.parent.Args[0] && !slices.Contains(rareRules, cause.Suspects[0]) {
			cause.Suspects, cause.Operator = groupingSuspects(q.Dialect, e), e.parent.Op.Name
			return cause, true
		}
	}
	return Cause{}, false
}

// passesInVariable reports whether a failure goes once an operand is computed apart, where it needs no parentheses.
func (q *inquiry) passesInVariable(f failure, operand *syntax.Node) bool {
	t := f.values[operand].Type()
	if !q.HasVariables() || t == nil {
		return !q.isOnConstants(f) // then each step has passed alone
	}
	const name = "y"
	p := q.raised(f.tree.Replace(operand, syntax.Name(name)))
	return q.tryAlone(p.Result, append(slices.Clip(p.Statements), q.Bind(name, t, bare(operand)))...).Passed()
}

// enclosed returns the program with parentheses at some of its edges.
func enclosed(p *syntax.Program, at func(edge) bool) *syntax.Program {
	var enclose func(n *syntax.Node) *syntax.Node
	enclose = func(n *syntax.Node) *syntax.Node {
		copied := *n
		copied.Args = nil
		for _, arg := range n.Args {
			inner := enclose(arg)
			if arg.Op != nil && at(edge{n, arg}) {
				inner.Parens = max(inner.Parens, 1)
			}
			copied.Args = append(copied.Args, inner)
		}
		return &copied
	}
	return p.Rewrite(enclose)
}

// groupingSuspects returns the two operators, and then the first of each one's
// level, which stands for it when the whole level is out of place. The first
// assignment stands for all of them, which most languages keep on one level.
func groupingSuspects(d *spec.Dialect, e edge) []string {
	pair := []*spec.Operator{e.child.Op, e.parent.Op}
	for _, op := range pair[:2] {
		pair = append(pair, firstOfLevel(d, op))
	}
	if e.child.Op.Control == spec.Assign && e.parent.Op.Control == spec.Assign {
		pair = append(pair, d.Operators[slices.IndexFunc(d.Operators, func(op *spec.Operator) bool { return op.Control == spec.Assign })])
	}
	var suspects []string
	for i, op := range pair {
		if id := Grouping + op.Name; i < 2 || !slices.Contains(suspects, id) {
			suspects = append(suspects, id)
		}
	}
	return suspects
}

func firstOfLevel(d *spec.Dialect, op *spec.Operator) *spec.Operator {
	return d.Operators[slices.IndexFunc(d.Operators, func(other *spec.Operator) bool { return other.Level == op.Level })]
}
