package syntax

import (
	"iter"
	"slices"
)

// Reductions yields programs that are one step simpler than p, the boldest
// first: with a statement, a target or a pair of parentheses less, or with a
// part in the place of its whole. They need not be valid.
func (p *Program) Reductions() iter.Seq[*Program] {
	return func(yield func(*Program) bool) {
		for _, smaller := range p.endings() {
			if !yield(smaller) {
				return
			}
		}
		for _, statements := range fewer(p.Statements) {
			if !yield(&Program{Statements: statements, Result: p.Result}) {
				return
			}
		}
		for _, n := range slices.Backward(slices.Collect(p.All())) {
			simpler := slices.Clone(n.Args)
			if n.Parens > 0 {
				bare := *n
				bare.Parens = 0
				simpler = append(simpler, &bare)
			}
			for _, part := range simpler {
				if !yield(p.Replace(n, part)) {
					return
				}
			}
		}
	}
}

// endings returns the programs that stop at a statement, with one of its values or variables as the result.
func (p *Program) endings() []*Program {
	var endings []*Program
	for i, s := range p.Statements {
		for _, v := range s.Values {
			if v != nil {
				endings = append(endings, &Program{Statements: p.Statements[:i], Result: v})
			}
		}
		for _, name := range s.Names {
			if i < len(p.Statements)-1 || p.Result != nil && !p.Result.IsName() {
				endings = append(endings, &Program{Statements: p.Statements[:i+1], Result: name})
			}
		}
	}
	return endings
}

// fewer returns the lists that have one statement less, or one that is simpler.
func fewer(statements []*Statement) [][]*Statement {
	var lists [][]*Statement
	for i, s := range statements {
		put := func(instead ...*Statement) {
			lists = append(lists, slices.Concat(statements[:i], instead, statements[i+1:]))
		}
		put()
		if s.Kind == While {
			put(s.Body...)
		}
		for _, body := range fewer(s.Body) {
			loop := *s
			loop.Body = body
			put(&loop)
		}
		if len(s.Names) > 1 && len(s.Names) == len(s.Values) {
			var singles []*Statement
			for j := range s.Names {
				single := *s
				single.Names, single.Values = s.Names[j:j+1], s.Values[j:j+1]
				singles = append(singles, &single)
			}
			put(singles...)
		}
		for j := range max(len(s.Names), len(s.Values)) {
			shorter := *s
			shorter.Names, shorter.Values = without(s.Names, j), without(s.Values, j)
			if len(shorter.Names) > 0 && (len(shorter.Values) > 0 || s.Kind == Declare) {
				put(&shorter)
			}
		}
	}
	return lists
}

func without(nodes []*Node, i int) []*Node {
	if i >= len(nodes) {
		return nodes
	}
	return slices.Concat(nodes[:i], nodes[i+1:])
}
