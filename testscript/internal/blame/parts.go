package blame

import (
	"slices"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
)

// parts explains those operands of a large result that fail alone, which takes far fewer questions
// than trying every step. It returns their causes, and the trial with their right values in their place.
func (q *inquiry) parts(t Trial, trace *ref.Trace) ([]Cause, Trial) {
	const large = 24 // nodes
	tree := trace.Tree
	if tree.Result == nil || len(slices.Collect(tree.Result.All())) < large || t.Costly() {
		return nil, t
	}
	var causes []Cause
	values := valuesOf(trace.Steps)
	for _, operand := range tree.Result.Args {
		if q.found >= mostCauses {
			break
		}
		if part := q.tryTree(withResult(trace.Tree, operand), syntax.Style{}); part.Failed() {
			causes = append(causes, q.plain(part)...)
			right := q.spelling(values[operand])
			if right == nil {
				return causes, Trial{}
			}
			tree = tree.Replace(operand, right)
		}
	}
	if causes == nil {
		return nil, t
	}
	return causes, q.tryTree(withResult(tree, tree.Result), syntax.Style{})
}

// withResult returns the program with another result, and only the statements that mention a name which it needs.
func withResult(p *syntax.Program, result *syntax.Node) *syntax.Program {
	needed, part := map[string]bool{}, &syntax.Program{Result: result}
	need := func(p *syntax.Program) {
		for n := range p.All() {
			needed[n.Text] = needed[n.Text] || n.IsName()
		}
	}
	need(part)
	for _, s := range slices.Backward(p.Statements) {
		alone := &syntax.Program{Statements: []*syntax.Statement{s}}
		if slices.ContainsFunc(slices.Collect(alone.All()), func(n *syntax.Node) bool { return n.IsName() && needed[n.Text] }) {
			need(alone)
			part.Statements = slices.Insert(part.Statements, 0, s)
		}
	}
	return part
}
