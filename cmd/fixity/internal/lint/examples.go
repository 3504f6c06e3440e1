package lint

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// examples reports the file's examples that the reference answers otherwise.
func (l *linter) examples() {
	reference := l.Reference.Loose()
	for _, rule := range l.Dialect.Rules() {
		for _, example := range rule.Examples {
			outcome := reference.Eval(example.Program)
			l.noteFired(outcome.Rules)
			if !l.agrees(example.Want, outcome) {
				l.report(example, BadExample, "the example %q says %s, but the rules give %s",
					example.Program, asExample(example.Want), explained(outcome.Answer()))
			}
		}
	}
}

func (l *linter) agrees(want wire.Answer, outcome ref.Outcome) bool {
	got := outcome.Answer()
	if got.Error != want.Error || (got.Open == "") != (want.Open == "") || got.Approx != want.Approx {
		return false
	}
	if t := l.Dialect.Type(want.Type); t != nil {
		v, _ := t.Parse(want.Value)
		return v == outcome.Value
	}
	return true
}

// asExample writes an answer as an example does.
func asExample(a wire.Answer) string {
	text := wire.Answer{Type: a.Type, Value: a.Value, Error: a.Error}.String()
	switch {
	case a.Error == wire.Unsupported:
		return "outside"
	case a.Open != "":
		return "open " + text
	case a.Approx:
		return "about " + text
	default:
		return text
	}
}

// explained is like asExample, with the reference's reason for an error.
func explained(a wire.Answer) string {
	if a.Message != "" {
		return asExample(a) + " (" + a.Message + ")"
	}
	return asExample(a)
}

// missingExamples reports the rules that the file adds without an example.
func (l *linter) missingExamples() {
	parent := l.Dialect.Parent()
	for _, rule := range l.Dialect.Rules() {
		if inherited := parent != nil && parent.Rule(rule.ID) != nil; len(rule.Examples) == 0 && !inherited && !l.supplied(rule) {
			l.report(rule, NoExample, "rule %s has no example", rule.ID)
		}
	}
}

// supplied reports whether the format added the rule for an operator that needs it.
func (l *linter) supplied(rule *spec.Rule) bool {
	_, line := rule.Position()
	return (strings.HasPrefix(rule.ID, "event.") || strings.HasSuffix(rule.ID, "."+string(spec.Mismatch))) &&
		slices.ContainsFunc(l.Dialect.Operators, func(op *spec.Operator) bool {
			_, opLine := op.Position()
			return opLine == line
		})
}
