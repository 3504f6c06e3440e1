package testscript

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/blame"
)

// A ration keeps the cases that need a build of their own from taking most of a run's time.
type ration struct {
	unlimited bool
	met       map[*spec.Rule]bool // by such a case that was sent, or is waiting
	waiting   []task              // each is the first to meet some rule
}

func (e *examiner) builds() bool { return slices.ContainsFunc(e.impls, (*Implementation).Builds) }

// needsOwnBuild reports whether a case may be refused, or may spoil the cases that would be built with it.
func (e *examiner) needsOwnBuild(k Case) bool {
	if !e.builds() {
		return false
	}
	return mayBeRefused(k) ||
		k.Want.Open != "" && e.composer.Dialect.Undefined ||
		slices.ContainsFunc(k.Rules, func(r *spec.Rule) bool { return e.refusable[r] }) || e.patterns.Suspects(k) != nil ||
		len(e.missing.order) > 0 && e.missing.first(k) != ""
}

func mayBeRefused(k Case) bool {
	return k.Want.Error == wire.Syntax || k.Want.Error == wire.Type || k.Want.Error == wire.Unknown || k.Want.Refusable
}

// learnRefusal follows a case that a tool has refused without being wrong, as it would have failed in the run or is open.
func (e *examiner) learnRefusal(t blame.Trial) {
	if t.Failed() || !t.Died || e.needsOwnBuild(t.Case) {
		return
	}
	if rule := e.composer.Dialect.Rule(t.Want.Open); rule != nil {
		e.refusable[rule] = true
	} else if err := e.composer.Reference.Eval(t.Bare()).Err; err != nil && err.Rule != nil {
		e.refusable[err.Rule] = true
	}
}

// rationed returns the tasks without those that need a build of their own and that there is no time for.
// One that is the first to meet a rule waits for its turn, ahead of the others.
func (r *runner) rationed(tasks []task) []task {
	if r.ration.unlimited {
		return tasks
	}
	var spare []task
	tasks = slices.DeleteFunc(tasks, func(t task) bool {
		if !r.needsOwnBuild(t.Case) || r.patterns.Predicts(t.Case) != nil { // that one will be held back
			return false
		}
		if slices.ContainsFunc(t.Rules, func(rule *spec.Rule) bool { return isExceptional(rule) && !r.ration.met[rule] }) {
			r.ration.waiting = append(r.ration.waiting, t)
		} else {
			spare = append(spare, t)
		}
		for _, rule := range t.Rules {
			r.ration.met[rule] = true
		}
		return true
	})
	first := r.takeWaiting(0)
	n := min(len(spare), r.apartLeft(0)-len(first))
	r.tally.counts.Rationed += len(spare) - n
	return slices.Concat(tasks, first, spare[:n])
}

func (r *runner) apartLeft(extra time.Duration) int {
	left := math.MaxInt
	for _, impl := range r.impls {
		left = min(left, impl.pool.ApartLeft(extra))
	}
	return left
}

func (r *runner) takeWaiting(extra time.Duration) (taken []task) {
	n := min(len(r.ration.waiting), r.apartLeft(extra))
	taken, r.ration.waiting = r.ration.waiting[:n:n], r.ration.waiting[n:]
	return taken
}

// finishRation gives the cases that are still waiting a last share of time.
func (r *runner) finishRation() {
	const last = 10 * time.Second
	r.finishRound(r.send(r.takeWaiting(last), 0))
	r.tally.counts.Rationed += len(r.ration.waiting)
}

func isExceptional(r *spec.Rule) bool { return r.Error != "" || r.Open }

func (r *runner) rationNotes() []string {
	if r.tally.counts.Rationed == 0 {
		return nil
	}
	kinds := "may be refused"
	if r.composer.Dialect.Undefined {
		kinds += " or is undefined"
	}
	return []string{fmt.Sprintf("A case that %s needs a build of its own, so %d such cases were left out; --thorough runs them all.", kinds, r.tally.counts.Rationed)}
}
