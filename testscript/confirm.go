package testscript

import (
	"slices"

	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/blame"
)

// A habit is how one rule's failures have fared when tried alone in a fresh process.
type habit struct {
	reproduced, vanished int
	shortest             int // the length of the shortest that was reproduced
}

// confirm tries a cause alone in a fresh process, and makes it unexplained if
// it is then right. A process is costly, so once a rule's failure has been
// reproduced, only shorter ones, which a finding would show, are tried.
func (r *runner) confirm(cause *blame.Cause) {
	const enough = 8
	if !isRuleOrSetting(*cause) || cause.Hung() {
		return // the adapter has already tried a hang alone
	}
	h := r.habits[cause.Suspects[0]]
	if h == nil {
		h = new(habit)
		r.habits[cause.Suspects[0]] = h
	}
	costly := r.impls[0].PerCase() || kindOf(cause.Got, cause.Other) == Crash // each try takes a process
	switch {
	case h.vanished == 0 && h.reproduced > 0 && (costly || len(cause.Program) >= h.shortest || h.reproduced >= 2), h.reproduced >= enough:
		return
	case h.vanished < enough && r.alwaysFails(cause.Trial, costly):
		h.reproduced, h.shortest = h.reproduced+1, len(cause.Program)
		return
	}
	h.vanished++
	if r.tally.failures[blame.Unexplained] < 3 {
		cause.After = r.history(cause.Trial)
	}
	cause.Suspects, cause.Within = []string{blame.Unexplained}, ""
}

// alwaysFails tells a steady failure from one that merely chanced to happen again.
func (e *examiner) alwaysFails(t blame.Trial, costly bool) bool {
	const fewTries, manyTries = 3, 12
	tries := manyTries
	if costly {
		tries = fewTries
	}
	switch slices.IndexFunc(e.fresh(slices.Repeat([]string{t.Program}, tries)), func(a answers) bool { return !e.trial(t.Case, a).Failed() }) {
	case -1:
		return true
	case 0:
		return false
	}
	// It passed later in the process: by chance, or by what its own first run left behind.
	for range manyTries {
		if !e.reproduces(t) {
			return false
		}
	}
	return true
}

func (e *examiner) fresh(programs []string) []answers {
	return e.fetch(programs, func(impl *Implementation) ([]wire.Answer, error) { return impl.pool.Fresh(e.ctx, programs) })
}

// reproduces reports whether a trial fails in a fresh process that is first sent the earlier programs.
func (e *examiner) reproduces(t blame.Trial, earlier ...string) bool {
	got := e.fresh(append(slices.Clip(earlier), t.Program))
	return got == nil || e.trial(t.Case, got[len(got)-1]).Failed()
}

// history returns a short list of earlier requests after which a trial fails, or nil if it finds none.
func (e *examiner) history(t blame.Trial) []string {
	const mostTries, rechecks, mostShown = 40, 4, 20
	earlier := e.impls[0].pool.Earlier(t.Program)
	if len(earlier) == 0 || !e.reproduces(t, earlier...) {
		return nil
	}
	tries := 0
	for size := (len(earlier) + 1) / 2; size > 0; size /= 2 {
		for at := 0; at < len(earlier) && len(earlier) > 1 && tries < mostTries; tries++ {
			if fewer := slices.Delete(slices.Clone(earlier), at, min(at+size, len(earlier))); len(fewer) > 0 && e.reproduces(t, fewer...) {
				earlier = fewer
			} else {
				at += size
			}
		}
	}
	for range rechecks { // a failure that comes by chance has no history
		if !e.reproduces(t, earlier...) {
			return nil
		}
	}
	return earlier[max(0, len(earlier)-mostShown):]
}
