package testscript

import (
	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/judge"
)

// Examples returns those of a rule's examples that hold in the kit's dialect: its
// own, and the inherited ones on which its reference and their author's agree.
// Their answers name the dialect's own types.
func (k *Kit) Examples(rule *spec.Rule) []spec.Example {
	var examples []spec.Example
	lineage := k.lineage()
	for _, example := range rule.Examples {
		if example.Generation >= len(lineage) {
			continue
		}
		written := Case{Program: completed(example, lineage[example.Generation], lineage[0]), Want: example.Want}
		if own, holds := inherited(written, lineage[example.Generation], lineage[0]); holds {
			example.Want = own.Want
			examples = append(examples, example)
		}
	}
	return examples
}

// completed returns an example's whole program. Only one of the two may be able to read it, and so to complete it.
func completed(example spec.Example, owner, heir *ref.Reference) string {
	return heir.Syntax().Complete(owner.Syntax().Complete(example.Program))
}

// lineageOf returns r, and then the references of its dialect's ancestors.
func lineageOf(r *ref.Reference) []*ref.Reference {
	lineage := []*ref.Reference{r}
	for d := r.Dialect().Parent(); d != nil; d = d.Parent() {
		lineage = append(lineage, ref.New(d))
	}
	return lineage
}

// inherited returns a case of owner's in the heir's types, and whether the two agree on it.
func inherited(k Case, owner, heir *ref.Reference) (Case, bool) {
	d := heir.Dialect()
	if owner.Dialect() != d {
		theirs, ours := owner.Eval(k.Bare()).Answer(), heir.Eval(k.Bare()).Answer()
		bothOutside := theirs.Error == wire.Unsupported && ours.Error == wire.Unsupported
		sameAnswer := bothOutside || judge.Judge{Dialect: d}.Same(theirs, ours, 0)
		sameOpenness := (theirs.Open == "") == (ours.Open == "")
		if !sameAnswer || !sameOpenness {
			return k, false
		}
	}
	if t := d.Type(k.Want.Type); t != nil {
		if v, ok := t.Parse(k.Want.Value); ok {
			k.Want.Type, k.Want.Value = t.Name(), v.Text()
		}
	}
	return k, true
}
