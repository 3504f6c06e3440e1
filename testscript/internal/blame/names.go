package blame

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
)

var letters = []string{"a", "b", "c", "d"}

// isOdd reports whether a name is more than a small letter. A macro needs its sigil.
func isOdd(name string) bool {
	return (len(name) > 1 || name < "a" || name > "z") && !strings.HasPrefix(name, "$")
}

func namesOf(p *syntax.Program) []string {
	var names []string
	for n := range p.All() {
		if n.IsName() && !slices.Contains(names, n.Text) {
			names = append(names, n.Text)
		}
	}
	return names
}

// renamed returns the programs in which one of p's odd names is a letter of its own.
func renamed(p *syntax.Program) []*syntax.Program {
	used := namesOf(p)
	free := slices.DeleteFunc(slices.Clone(letters), func(name string) bool { return slices.Contains(used, name) })
	var programs []*syntax.Program
	for _, name := range used {
		if !isOdd(name) || len(free) == 0 {
			continue
		}
		programs = append(programs, p.Rewrite(func(n *syntax.Node) *syntax.Node {
			if !n.IsName() || n.Text != name {
				return nil
			}
			short := *n
			short.Text = free[0]
			return &short
		}))
	}
	return programs
}

// oddNames suspects the way that names are read, if the failure goes once each is a letter of its own.
func (q *inquiry) oddNames(f failure, cause Cause) (Cause, bool) {
	if f.Costly() || !slices.ContainsFunc(namesOf(f.tree), isOdd) {
		return Cause{}, false
	}
	plain := f.tree
	for range len(letters) {
		if next := renamed(plain); next != nil {
			plain = next[0]
		}
	}
	switch {
	case !q.tryTree(plain).Passed():
		return Cause{}, false
	case slices.Contains(f.trace.Rules, q.Dialect.Form(spec.FormDump)): // it sorts names, and leaves some out
		cause.suspect(Naming)
	default:
		cause.Suspects, cause.Operator, cause.Everyday = append([]string{Naming}, cause.Suspects...), "", false
	}
	return cause, true
}

// withValueForName gives a value to the name that a program should fail for, if that alone is right and the program is then still wrong.
func (q *inquiry) withValueForName(f failure) (Trial, bool) {
	unset := q.Dialect.Event(spec.Unset)
	if unset == nil || f.trace.Err == nil || !slices.Contains(unset.Rules, f.trace.Err.Rule) || len(f.trace.Steps) == 0 || !q.HasVariables() {
		return Trial{}, false
	}
	name, plain, p := bare(f.trace.Steps[len(f.trace.Steps)-1].Node), q.plainest(), q.raised(f.tree)
	if plain == nil || !name.IsName() || !q.tryAlone(name).Passed() {
		return Trial{}, false
	}
	t := q.tryAlone(p.Result, slices.Insert(slices.Clone(p.Statements), 0, q.Bind(name.Text, plain.Literal.Type, plain))...)
	return t, t.Failed() && t.Got.Error == f.Got.Error
}
