package blame

import (
	"maps"
	"slices"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
)

// isLarge reports whether an expression is worth taking by halves.
func isLarge(n *syntax.Node) bool {
	const large = 24 // nodes
	if n == nil {
		return false
	}
	nodes := 0
	for range n.All() {
		if nodes++; nodes == large {
			return true
		}
	}
	return false
}

// parts explains those operands of a large result that fail alone, which takes far fewer questions
// than trying every step. It returns their causes, and the trial with their right values in their place.
func (q *inquiry) parts(t Trial, trace *ref.Trace) ([]Cause, Trial) {
	tree := q.raised(trace.Tree)
	if !isLarge(tree.Result) || t.Costly() {
		return nil, t
	}
	var causes []Cause
	values, right := valuesOf(trace.Steps), map[*syntax.Node]*syntax.Node{}
	var search func(failing *syntax.Node)
	search = func(failing *syntax.Node) {
		for _, operand := range failing.Args {
			if causes != nil && q.hasEnough() {
				return
			}
			part, before := q.tryTree(withResult(tree, operand), syntax.Style{}), len(causes)
			if part.Failed() && isLarge(operand) && !part.Costly() {
				search(operand)
			}
			if part.Failed() && len(causes) == before {
				causes, right[operand] = append(causes, q.plain(part)...), q.spelling(values[operand])
			}
		}
	}
	search(tree.Result)
	switch {
	case causes == nil:
		return nil, t
	case q.hasEnough() || slices.Contains(slices.Collect(maps.Values(right)), nil):
		return causes, Trial{}
	}
	repaired := tree.Rewrite(func(n *syntax.Node) *syntax.Node { return right[n] })
	return causes, q.tryTree(withResult(repaired, repaired.Result), syntax.Style{})
}

// pruned returns a large failure with its values in place of the operations that it does not need, outermost first.
// That is quick even if it needs two parts that lie far apart.
func (q *inquiry) pruned(t Trial, trace *ref.Trace) Trial {
	tree := trace.Tree
	if !t.Failed() || tree == nil || !isLarge(tree.Result) || t.Costly() {
		return t
	}
	values, constants := valuesOf(trace.Steps), map[*syntax.Node]*syntax.Node{}
	for queue := slices.Clone(tree.Result.Args); len(queue) > 0 && !q.runsLow(); queue = queue[1:] {
		n := queue[0]
		if n.Op == nil || writesValue(n) {
			continue
		}
		if constants[n] = q.spelling(values[n]); constants[n] != nil {
			folded := tree.Rewrite(func(n *syntax.Node) *syntax.Node { return constants[n] })
			if smaller := q.tryTree(withResult(folded, folded.Result), syntax.Style{}); smaller.Failed() && smaller.Want == t.Want {
				t = smaller
				continue
			}
		}
		delete(constants, n)
		queue = append(queue, n.Args...)
	}
	return t
}
