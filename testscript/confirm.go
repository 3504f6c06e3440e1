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
	if !isRuleOrSetting(*cause) || kindOf(cause.Got, cause.Other) != Wrong || r.impls[0].PerCase() && r.habits[cause.Suspects[0]] != nil {
		return // the adapter has already tried a crash or a hang alone
	}
	h := r.habits[cause.Suspects[0]]
	if h == nil {
		h = new(habit)
		r.habits[cause.Suspects[0]] = h
	}
	switch {
	case h.vanished == 0 && h.reproduced > 0 && (len(cause.Program) >= h.shortest || h.reproduced >= 2), h.reproduced >= enough:
		return
	case h.vanished < enough && r.reproduces(cause.Trial):
		h.reproduced, h.shortest = h.reproduced+1, len(cause.Program)
		return
	}
	if h.vanished++; r.tally.count(blame.Unexplained) < 3 {
		cause.After = r.history(cause.Trial)
	}
	cause.Suspects, cause.Within = []string{blame.Unexplained}, ""
}

// reproduces reports whether a trial fails in a fresh process that is first sent the earlier programs.
func (e *examiner) reproduces(t blame.Trial, earlier ...string) bool {
	programs := append(slices.Clip(earlier), t.Program)
	got := e.fetch(programs, func(impl *Implementation) ([]wire.Answer, error) { return impl.pool.Fresh(e.ctx, programs) })
	return got == nil || e.trial(t.Case, got[len(got)-1]).Failed()
}

// history returns a short list of earlier requests after which a trial fails, or nil if it finds none.
func (e *examiner) history(t blame.Trial) []string {
	const mostTries, mostShown = 40, 20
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
	return earlier[max(0, len(earlier)-mostShown):]
}
