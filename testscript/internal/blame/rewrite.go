package blame

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
)

// hoisted returns the programs that end with one assignment from deep inside p, as their result.
func hoisted(p *syntax.Program) []*syntax.Program {
	var programs []*syntax.Program
	hoist := func(from *syntax.Program, before []*syntax.Statement) {
		for n := range from.All() {
			if n.Op != nil && n.Op.Assigns() && n != p.Result {
				programs = append(programs, &syntax.Program{Statements: before, Result: n})
			}
		}
	}
	for i := range p.Statements {
		hoist(&syntax.Program{Statements: p.Statements[i : i+1]}, p.Statements[:i:i])
	}
	hoist(&syntax.Program{Result: p.Result}, p.Statements)
	return programs
}

// plainerForms returns programs like p that use fewer forms of statement, so that one fault shows under one of them.
func (q *inquiry) plainerForms(p *syntax.Program) []*syntax.Program {
	var programs []*syntax.Program
	has := func(kind syntax.Kind) bool {
		return slices.ContainsFunc(p.Statements, func(s *syntax.Statement) bool { return s.Kind == kind })
	}
	result := p.Result
	if types := q.Types(); result == nil && !has(syntax.Dump) && len(types) > 0 {
		programs = append(programs, &syntax.Program{Statements: p.Statements, Result: q.Spell(q.Values(types[0])[0])})
	}
	for i, s := range p.Statements {
		put := func(instead *syntax.Statement, result *syntax.Node) {
			programs = append(programs, &syntax.Program{Statements: slices.Concat(p.Statements[:i], []*syntax.Statement{instead}, p.Statements[i+1:]), Result: result})
		}
		if s.Kind == syntax.Dump {
			for _, name := range namesOf(p) {
				programs = append(programs, &syntax.Program{Statements: p.Statements[:i:i], Result: syntax.Name(name)})
			}
		}
		if s.Kind != syntax.Empty && has(syntax.Empty) {
			put(&syntax.Statement{Kind: syntax.Empty}, result)
		}
		if s.Kind == syntax.Assign && len(s.Names) == 1 && has(syntax.Declare) && q.HasForm(spec.FormVariable) {
			put(&syntax.Statement{Kind: syntax.Declare, Names: s.Names, Values: s.Values}, result)
		}
		if max(len(s.Names), len(s.Values)) < 2 || s.Kind == syntax.Define {
			continue
		}
		for _, name := range s.Names {
			for _, v := range slices.DeleteFunc(slices.Clone(s.Values), func(v *syntax.Node) bool { return v == nil }) {
				put(&syntax.Statement{Kind: s.Kind, Type: s.Type, Names: []*syntax.Node{name}, Values: []*syntax.Node{v}}, name)
			}
		}
	}
	return programs
}
