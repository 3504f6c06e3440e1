package blame

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// An Estimator names the causes of failures when there is nobody to ask.
type Estimator struct {
	blamer           *Blamer
	passes, failures map[string]int
	sound            map[string]bool // the notations that have worked
	causes           []Cause
	suspects         [][]string
}

// NewEstimator returns an estimator that has seen no trial.
func NewEstimator(p *cases.Profile) *Estimator {
	return &Estimator{blamer: New(p, nil, nil), passes: map[string]int{}, failures: map[string]int{}, sound: map[string]bool{}}
}

// Add takes in a trial that has passed or failed. Only the latter are kept.
func (e *Estimator) Add(t Trial) {
	f := e.blamer.examine(t)
	trace := f.trace
	met, counts := involved(e.blamer.Dialect, t, trace), e.passes
	if t.Failed() {
		counts = e.failures
		cause := Cause{Trial: t}
		if trace.Tree != nil {
			copy(cause.Operands[:], e.blamer.operandsOf(f))
		}
		e.causes, e.suspects = append(e.causes, cause), append(e.suspects, candidates(t, trace, met))
	}
	for _, id := range met {
		counts[id]++
		if t.Passed() && t.Want.Error == "" && isNotation(id) {
			e.sound[id] = true
		}
	}
}

// Evident returns the cause of a failed trial that needs no estimate, as its program is one literal, or one operation on constants.
func (e *Estimator) Evident(t Trial) (Cause, bool) {
	tree := e.blamer.Reference.Trace(t.Bare()).Tree
	if t.Setting != "" || tree == nil || tree.Result == nil || len(tree.Statements) > 0 ||
		slices.ContainsFunc(tree.Result.Args, func(n *syntax.Node) bool { return !compose.IsConstant(n) }) {
		return Cause{}, false
	}
	return e.blamer.Guess(t), true
}

// Causes returns a cause for each failed trial, in order. It picks,
// one after another, the rules that best separate failures from passes.
func (e *Estimator) Causes() []Cause {
	causes, suspects, passes, failures, sound := e.causes, e.suspects, e.passes, e.failures, e.sound
	// How a program is written is to blame only if that never works, or if nothing else is.
	for i, ids := range suspects {
		rest := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return sound[id] })
		if len(rest) > 0 && causes[i].Want.Error != wire.Syntax {
			suspects[i] = rest
		}
	}
	undecided := make([]int, len(causes))
	for i := range undecided {
		undecided[i] = i
	}
	for len(undecided) > 0 {
		// A failure with few candidates says more about each of them.
		evidence := map[string]float64{}
		for _, i := range undecided {
			for _, id := range suspects[i] {
				evidence[id] += 1 / float64(len(suspects[i]))
			}
		}
		score := func(id string) float64 {
			share := float64(failures[id]) / float64(failures[id]+passes[id]+1)
			return share * share * evidence[id] / (evidence[id] + 0.1)
		}
		best := []string{slices.MaxFunc(slices.Sorted(maps.Keys(evidence)), func(a, b string) int { return cmp.Compare(score(a), score(b)) })}
		undecided = slices.DeleteFunc(undecided, func(i int) bool {
			if slices.Contains(suspects[i], best[0]) {
				causes[i].Suspects = best
			}
			return causes[i].Suspects != nil
		})
	}
	return causes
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
	for _, e := range bareEdges(d, trace.Tree) {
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
