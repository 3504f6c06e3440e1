package blame

import (
	"maps"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// Estimate returns a cause for each failed trial, in order, when there is nobody
// to ask: it picks, one after another, the rules that best separate failures from passes.
func Estimate(c *compose.Composer, trials []Trial) []Cause {
	var causes []Cause
	var suspects [][]string
	passes, failures, sound := map[string]int{}, map[string]int{}, map[string]bool{}
	for _, t := range trials {
		if !t.Passed() && !t.Failed() {
			continue
		}
		trace := c.Reference.Trace(t.Bare())
		met, counts := involved(c.Dialect, t, trace), passes
		if t.Failed() {
			counts = failures
			cause := Cause{Trial: t}
			if trace.Tree != nil {
				cause.Operands = operandsOf(trace)
			}
			causes, suspects = append(causes, cause), append(suspects, candidates(t, trace, met))
		}
		for _, id := range met {
			counts[id]++
			if t.Passed() && t.Want.Error == "" && isNotation(id) {
				sound[id] = true
			}
		}
	}
	// How a program is written is to blame only if that never works, or if nothing else is.
	for i, ids := range suspects {
		rest := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return sound[id] })
		if len(rest) > 0 && causes[i].Want.Error != wire.Syntax {
			suspects[i] = rest
		}
	}
	for {
		// A failure with few candidates says more about each of them.
		evidence := map[string]float64{}
		for i, ids := range suspects {
			for _, id := range ids {
				if causes[i].Suspects == nil {
					evidence[id] += 1 / float64(len(ids))
				}
			}
		}
		if len(evidence) == 0 {
			return causes
		}
		score := func(id string) float64 {
			share := float64(failures[id]) / float64(failures[id]+passes[id]+1)
			return share * share * evidence[id] / (evidence[id] + 0.1)
		}
		best := ""
		for _, id := range slices.Sorted(maps.Keys(evidence)) {
			if best == "" || score(id) > score(best) {
				best = id
			}
		}
		for i, ids := range suspects {
			if causes[i].Suspects == nil && slices.Contains(ids, best) {
				causes[i].Suspects = []string{best}
			}
		}
	}
}

// isNotation reports whether an id is that of a literal's own rule, or of what every program has.
func isNotation(id string) bool {
	isForm := func(form spec.Form) bool { return id == "syntax."+string(form) }
	return strings.HasPrefix(id, "literal.") && strings.Count(id, ".") == 1 ||
		slices.ContainsFunc([]spec.Form{spec.FormProgram, spec.FormExpression, spec.FormParentheses}, isForm)
}

// involved returns the ids of the rules that a trial meets, of its settings, and of the groupings that decide its result.
func involved(d *spec.Dialect, t Trial, trace *ref.Trace) []string {
	met := ids(trace.Rules)
	for name := range strings.SplitSeq(t.Setting, "+") {
		if name != "" {
			met = append(met, Setting+name)
		}
	}
	if trace.Tree == nil {
		return met
	}
	for _, e := range bareEdges(trace.Tree) {
		if id := groupingID(d, e); id != "" && !slices.Contains(met, id) {
			met = append(met, id)
		}
	}
	return met
}

// groupingID names the level of an edge at which two infix operators of one level group, or returns "".
func groupingID(d *spec.Dialect, e edge) string {
	isInfix := func(n *syntax.Node) bool { return n.Op.Fixity == spec.Infix }
	if isInfix(e.parent) && isInfix(e.child) && e.parent.Op.Level == e.child.Op.Level {
		return Grouping + firstOfLevel(d, e.child.Op).Name
	}
	return ""
}

// candidates narrows the ids involved in a failure to those that could have caused it.
func candidates(t Trial, trace *ref.Trace, met []string) []string {
	if trace.Err != nil && trace.Err.Rule != nil && t.Got.Error == "" && len(trace.Steps) == 0 {
		return []string{trace.Err.Rule.ID} // what should have been refused was taken
	}
	if len(met) == 0 {
		return []string{Unexplained}
	}
	return met
}
