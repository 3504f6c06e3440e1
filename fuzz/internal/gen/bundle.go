package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
)

// bundle returns a pack of small programs, each with variables of its own. A program may be nil.
func bundle(program func(*draft) *syntax.Program) shape {
	return func(d *draft) (Case, bool) {
		var statements []*syntax.Statement
		var checks []*syntax.Node
		used := 0
		for range fullPack / 2 {
			inner := d.newDraft()
			inner.careless, inner.enclosing = false, false
			p := program(inner)
			right := d.resultOf(p)
			if right.Node == nil {
				continue
			}
			apart, next := renumbered(p, used)
			if next > d.mostHeld() {
				break
			}
			used, statements = next, append(statements, apart.Statements...)
			checks = append(checks, d.check(apart.Result, nil, right))
		}
		return d.packed(checks, statements)
	}
}

// resultOf returns a program's value, with no expression unless a pack can hold the program and check that.
func (d *draft) resultOf(p *syntax.Program) term {
	if p == nil || p.Result == nil || slices.ContainsFunc(p.Statements, func(s *syntax.Statement) bool { return s.Kind == syntax.Define }) {
		return term{}
	}
	outcome := d.Reference.Eval(d.Text(p, syntax.Style{}))
	if outcome.Open != nil || outcome.Answer().Approx {
		return term{}
	}
	return d.checkable(outcome.Value)
}

// renumbered returns p with the names that start at a number, and the number after its last.
func renumbered(p *syntax.Program, start int) (*syntax.Program, int) {
	numbers := map[string]int{}
	p = p.Rewrite(func(n *syntax.Node) *syntax.Node {
		if !n.IsName() {
			return nil
		}
		if _, ok := numbers[n.Text]; !ok {
			numbers[n.Text] = start + len(numbers)
		}
		renamed := *n
		renamed.Text = nthName(numbers[n.Text])
		return &renamed
	})
	return p, start + len(numbers)
}
