package blame

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
	"github.com/fixity-kit/fixity/testscript/internal/judge"
)

// The ids, and starts of ids, of causes that are no rule of the dialect.
const (
	Unexplained = "unexplained"
	Naming      = "naming"
	Length      = "length"
	Grouping    = "grouping."
	Setting     = "setting."
	Missing     = "missing."
	Scenario    = "scenario."
	ErrorClass  = "event.mismatch"

	event = "event."
)

// A Trial is a case with what became of it.
type Trial struct {
	compose.Case
	Got     wire.Answer
	Other   wire.Answer // the second implementation's answer, when two are compared
	Verdict judge.Verdict

	Died bool // it cost a process
	// Unconfirmed marks a crash or a time-out that is only predicted, or was not waited for long.
	// It may guide the search for a cause, but no finding shows it.
	Unconfirmed bool
}

// Failed reports whether the implementation got the case wrong.
func (t Trial) Failed() bool { return t.Verdict == judge.Fail }

// Passed reports whether the implementation got the case right.
func (t Trial) Passed() bool { return t.Verdict == judge.Pass }

// Judged reports whether the case got an answer that is evidence, right or wrong.
func (t Trial) Judged() bool { return t.Verdict != judge.Unsupported }

// Hung reports whether the trial ran out of time.
func (t Trial) Hung() bool { return t.Got.Error == wire.Timeout || t.Other.Error == wire.Timeout }

// Costly reports whether the trial hung or crashed.
func (t Trial) Costly() bool {
	return t.Hung() || t.Got.Error == wire.Crash || t.Other.Error == wire.Crash
}

// A Cause is one reason why a case fails.
type Cause struct {
	Trial // the smallest that shows it

	// Suspects are the ids that its own program points at. The first is the likeliest.
	Suspects []string

	Within   string         // for a setting: the rule that fails in it
	Operator string         // the name of the one that it shows under, if its rule serves several; for grouping, the other of the pair
	Operands [2]value.Value // of the operation at fault, where there is one
	Outline  string         // of the last statement, if there is one
	After    []wire.Request // the earlier requests that it needs
	Everyday bool           // it is a wrong value, in a program that anyone might write

	operation *spec.Operator // the one at fault, where there is one
	arguments []value.Value  // all its operands, in the order written
	theory    theory         // a mistake that the probes have seen, which may cross operators
	misjudged string         // the kind of condition, if several operators mistake its truth
}

// Key tells a cause from every other that a known entry must not accept with it. It starts with its likeliest suspect.
func (c Cause) Key() string {
	switch {
	case c.Within != "":
		return c.Suspects[0] + " within " + c.Within
	case c.Operator != "":
		return c.Suspects[0] + " with " + c.Operator
	default:
		return c.Suspects[0]
	}
}

// Breaks reports whether the cause's own program shows a fault under id: its likeliest suspect,
// one that serves many operators and that the faulty operation meets, or one of the operator that it shows under.
func (c Cause) Breaks(d *spec.Dialect, id string) bool {
	return c.Suspects[0] == id || slices.Contains(c.Suspects, id) && (IsGeneral(d, id) || strings.HasPrefix(id, c.Operator+"."))
}

// IsGeneral reports whether id is an event, a level's grouping, a rule of a conversion or one of several operators.
func IsGeneral(d *spec.Dialect, id string) bool {
	return strings.HasPrefix(id, event) || strings.HasPrefix(id, Grouping) || servesSeveral(d, id) || converts(d, d.Rule(id))
}

func converts(d *spec.Dialect, rule *spec.Rule) bool { return conversionOf(d, rule) != nil }

// conversionOf returns the conversion that holds a rule, or nil.
func conversionOf(d *spec.Dialect, rule *spec.Rule) *spec.Block {
	if i := slices.IndexFunc(d.Conversions, func(b *spec.Block) bool { return slices.Contains(b.Rules, rule) }); i >= 0 {
		return d.Conversions[i]
	}
	return nil
}

// servesSeveral reports whether a rule can be broken under one operator and kept under another.
func servesSeveral(d *spec.Dialect, id string) bool {
	rule, users := d.Rule(id), 0
	for _, op := range d.Operators {
		if slices.Contains(op.Rules, rule) {
			users++
		}
	}
	return users > 1 || slices.Contains(orderEvents, id)
}

// suspect adds those of the ids that are not suspected yet.
func (c *Cause) suspect(ids ...string) { c.Suspects = union(c.Suspects, ids) }

func union(list, more []string) []string {
	for _, id := range more {
		if !slices.Contains(list, id) {
			list = append(list, id)
		}
	}
	return list
}
