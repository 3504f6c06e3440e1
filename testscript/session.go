package testscript

import (
	"context"
	"slices"
)

// A Session tries cases one at a time, for a caller such as a fuzzer that must
// know of each failure at once. It is not safe for concurrent use.
type Session struct{ runner *runner }

// Session returns a session on impl that lasts until ctx ends.
func (k *Kit) Session(ctx context.Context, impl *Implementation, opts Options) (*Session, error) {
	ctx, stop := context.WithCancelCause(ctx)
	opts.Partial, opts.Unrationed = true, true
	r, err := k.newRunner(ctx, stop, impl, opts)
	if err != nil {
		stop(err)
		return nil, err
	}
	return &Session{r}, nil
}

// Try returns the causes of a case's failure that are not known, each shrunk as [Kit.Run] would.
// A case that is held back, being like others that have hung or crashed, has their cause.
// It returns an error once the implementation has had to be given up on.
func (s *Session) Try(c Case) ([]Finding, error) {
	r := s.runner
	defer r.tally.forgetFailures()
	r.finishRound(r.startRound([]Case{c}))
	if len(r.tally.groups) == 0 {
		return nil, context.Cause(r.ctx)
	}
	return r.tally.report(r).Findings, context.Cause(r.ctx)
}

// Report returns the counts and notes of the cases tried so far. It has no findings, as Try has returned them.
func (s *Session) Report() *Report {
	r := s.runner
	report := r.tally.report(nil)
	report.Partial, report.Stale, report.Notes = true, nil, slices.Concat(r.notes(), r.stalls.notes(), r.heldNotes())
	return report
}
