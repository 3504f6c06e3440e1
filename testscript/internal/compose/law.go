package compose

import (
	"fmt"
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// Instance returns a law's two sides as cases, with a, b and c standing for the
// values. It returns none if the law's guard, or what is left out, rules them
// out, and an error if a side is no expression.
func (c *Composer) Instance(law *spec.Law, values ...value.Value) ([]Case, error) {
	if law.When != nil {
		if holds, err := law.When.Eval(values...); err != nil || !holds.Bool() {
			return nil, err
		}
	}
	constants := map[string]*syntax.Node{}
	var bindings []*syntax.Statement
	for i, v := range values {
		name := "abc"[i : i+1]
		if constants[name] = c.Spell(v); constants[name] == nil {
			return nil, nil
		}
		bindings = append(bindings, c.Bind(name, v.Type(), constants[name]))
	}
	var sides []Case
	for _, text := range []string{law.Left, law.Right} {
		side, err := c.Reference.Syntax().Loose().Parse(text)
		if err != nil {
			return nil, fmt.Errorf("law %s: %q: %w", law.Name, text, err)
		}
		if c.HasVariables() {
			side.Statements = slices.Concat(bindings, side.Statements)
		} else {
			side = side.Rewrite(func(n *syntax.Node) *syntax.Node { return constants[n.Text] })
		}
		k := c.Case(c.Text(side, syntax.Style{}))
		if !c.Allows(k) {
			return nil, nil
		}
		sides = append(sides, k)
	}
	return sides, nil
}
