package blame

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// combination explains a failure whose every step is right alone. It is shrunk, and blamed on what is left.
func (q *inquiry) combination(f failure) (Trial, bool) {
	cause := q.name(q.smallest(f.Trial))
	q.record(cause)
	return q.without(f, cmp.Or(cause.Within, cause.Suspects[0])), true
}

// smallest shrinks a failure, but not into one of a single step, of grouping or of an error that it did not have, which would be another fault.
func (q *inquiry) smallest(t Trial) Trial {
	return q.shrink(t, treePasses(), func(k compose.Case) (Trial, bool) {
		if k.Want.Error != "" && t.Want.Error == "" {
			return Trial{}, false
		}
		smaller := q.try(k)
		if !smaller.Failed() {
			return smaller, false
		}
		f := q.examine(smaller)
		return smaller, f.tree != nil && q.wrongSteps(f, 1) == nil && !q.tryEnclosed(f.tree).Passed()
	})
}

// without tries a program with right values in place of all operations and statements that meet a rule.
func (q *inquiry) without(f failure, id string) Trial {
	right, stored := map[*syntax.Node]*syntax.Node{}, map[*syntax.Node]*syntax.Node{}
	for _, step := range f.trace.Steps {
		switch {
		case step.Stored:
			stored[step.Node] = q.spelling(step.Value)
		case slices.Contains(ids(step.Rules), id):
			right[step.Node] = q.spelling(step.Value)
		}
	}
	repaired := f.tree.Rewrite(func(n *syntax.Node) *syntax.Node { return right[n] })
	if strings.HasPrefix(id, "syntax.") {
		repaired.Statements = oneByOne(repaired.Statements, stored)
	}
	return q.tryTree(repaired)
}

// oneByOne returns the statements with each that has several targets, or values, split into stores of constants.
func oneByOne(statements []*syntax.Statement, stored map[*syntax.Node]*syntax.Node) []*syntax.Statement {
	var split []*syntax.Statement
	for _, s := range statements {
		if max(len(s.Names), len(s.Values)) < 2 || slices.ContainsFunc(s.Names, func(n *syntax.Node) bool { return stored[n] == nil }) {
			split = append(split, s)
			continue
		}
		for _, name := range s.Names {
			single := *s
			single.Names, single.Values = []*syntax.Node{name}, []*syntax.Node{stored[name]}
			split = append(split, &single)
		}
	}
	return split
}
