package testscript

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/testscript/internal/blame"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// Options say how answers are judged. The zero Options are strict, and know of no failures.
type Options struct {
	Untyped bool // judge by value alone: 3.0 is 3, and 1 or 0 may be a boolean
	Digits  int  // if not 0, floats may be rounded to this many significant digits

	Known   *corpus.Known
	Partial bool // the cases are not the whole suite, so an entry that none of them meets is not stale

	// Against is a second implementation. A case then fails where the two
	// differ, open points included, and the reference says which is wrong.
	Against *Implementation

	Progress func(cases int) // is told how many more cases are done
}

// A runner is one run of cases on an implementation.
type runner struct {
	*examiner
	tally    *tally
	blamer   *blame.Blamer
	costs    map[string]int // what each cause's crashes and time-outs have cost
	costly   []string       // the causes that have cost enough
	heldBack map[string]int // cases not run, by the costly cause that they meet
	habits   map[string]*habit
	progress func(int)

	roundSize atomic.Int64
}

// Run tries the cases, finds the causes of those that fail, and reports each
// cause once. The report depends on the cases and the answers, not on how many
// processes gave them. If ctx ends, it returns the report so far, marked Interrupted.
// If the implementation has to be given up on, it returns that report and an error.
func (k *Kit) Run(ctx context.Context, impl *Implementation, cases iter.Seq[Case], opts Options) (*Report, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	r, err := k.newRunner(ctx, stop, impl, opts)
	if err != nil {
		return nil, err
	}
	t := r.tally
	r.runAll(cases)
	r.retryKnown()

	t.partial = t.partial || len(r.heldBack) > 0
	report := t.report(r.finish)
	report.Notes, report.Skip = append(r.notes(), r.advice(report.Findings)...), r.missing.skip(report)
	if ctx.Err() == nil {
		return report, nil
	}
	report.markInterrupted(t)
	if err := context.Cause(ctx); !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) {
		return report, err
	}
	return report, nil
}

// newRunner returns a runner that has learnt which features the implementation lacks.
func (k *Kit) newRunner(ctx context.Context, stop context.CancelCauseFunc, impl *Implementation, opts Options) (*runner, error) {
	t, err := newTally(k, opts)
	if err != nil {
		return nil, err
	}
	r := &runner{
		examiner: newExaminer(ctx, stop, k, impl, opts), tally: t, progress: opts.Progress,
		costs: map[string]int{}, heldBack: map[string]int{}, habits: map[string]*habit{},
	}
	if opts.Against != nil {
		t.fault = r.fault
	}
	r.survey()
	r.blamer = blame.New(compose.Without(k.composer, r.missing.set), r.ask)
	return r, nil
}

// The sizes of a round: the cases that are sent together before their failures are looked into.
const (
	smallestRound = 16
	largestRound  = 4096
	roundTime     = 250 * time.Millisecond
)

// runAll runs the cases in rounds, while another goroutine draws the next ones.
func (r *runner) runAll(cases iter.Seq[Case]) {
	chunks := make(chan []Case, 2)
	go func() {
		defer close(chunks)
		var batch []Case
		send := func() bool {
			select {
			case chunks <- batch:
				batch = make([]Case, 0, len(batch))
				return true
			case <-r.ctx.Done():
				return false
			}
		}
		for k := range cases {
			batch = append(batch, k)
			if len(batch) >= max(smallestRound, int(r.roundSize.Load())) && !send() {
				return
			}
		}
		send()
	}()
	for batch := range chunks {
		for len(batch) > 0 && r.ctx.Err() == nil {
			size := min(len(batch), max(smallestRound, int(r.roundSize.Load())))
			began := time.Now()
			r.round(batch[:size])
			batch = batch[size:]
			if time.Since(began) < roundTime {
				r.roundSize.Store(int64(min(2*size, largestRound)))
			} else {
				r.roundSize.Store(int64(size * 2 / 3))
			}
		}
	}
}

// round tries some cases at once, explains their failures concurrently, and counts them in order.
func (r *runner) round(cases []Case) {
	offered := len(cases)
	trials := r.tryAll(slices.DeleteFunc(cases, r.holdsBack))
	causes := make([][]blame.Cause, len(trials))
	var group errgroup.Group
	group.SetLimit(256) // enough for their questions to fill a batch
	for i := range trials {
		if t := &trials[i]; r.missing.claim(t) {
			causes[i] = r.missing.causeOf(*t)
		} else if t.Failed() {
			group.Go(func() error {
				causes[i] = r.explain(*t)
				return nil
			})
		}
	}
	_ = group.Wait() // they return no error
	for i, t := range trials {
		for j := range causes[i] {
			r.confirm(&causes[i][j])
		}
		if r.ctx.Err() != nil && causes[i] != nil {
			break // its questions went unanswered
		}
		if r.holdsBack(t.Case) { // as it would have been, had the round been smaller
			continue
		}
		for _, cause := range causes[i] {
			r.charge(cause)
		}
		r.tally.add(t, causes[i])
	}
	if r.progress != nil {
		r.progress(offered)
	}
}

func (r *runner) explain(t blame.Trial) []blame.Cause {
	if t.Source != "" && !r.judge.Same(t.Want, r.composer.Case(t.Bare()).Want, t.Ulps) {
		return []blame.Cause{{Trial: t, Suspects: []string{blame.Scenario + scenarioName(t.Source)}}}
	}
	causes := r.blamer.Explain(t)
	for i := range causes {
		if causes[i].Program == t.Program {
			causes[i].Source = t.Source
		}
	}
	return causes
}

// charge counts what a cause costs, in restarts of a process. One that recurred without end would make the run endless too.
func (r *runner) charge(cause blame.Cause) {
	const perHang, enough = 100, 300
	id, cost := cause.Suspects[0], 0
	switch {
	case cause.Hung():
		cost = perHang
	case kindOf(cause.Got, cause.Other) == Crash && !r.impls[0].PerCase():
		cost = 1
	}
	if r.costs[id] += cost; r.costs[id] >= enough && !slices.Contains(r.costly, id) {
		r.costly = append(r.costly, id)
	}
}

// holdsBack reports whether a case meets a cause that has cost enough.
func (r *runner) holdsBack(k Case) bool {
	for _, id := range r.costly {
		if meets(k, id) {
			r.heldBack[id]++
			return true
		}
	}
	return false
}

// retryKnown tries each known entry's own program. While that fails, it shows the entry, which is not stale.
func (r *runner) retryKnown() {
	for _, e := range r.tally.known {
		for _, k := range r.tally.kit.casesOf(e.Entry) {
			t := r.ask(k)
			e.cleared = t.Passed()
			if t.Failed() {
				e.matched, e.own = true, &blame.Cause{Trial: t}
				break
			}
		}
	}
}

// finish makes a finding's smallest case as plain as it can be, and confirms it alone.
func (r *runner) finish(cause blame.Cause) blame.Cause {
	if !isRuleOrSetting(cause) || r.ctx.Err() != nil {
		return cause
	}
	if plainer := r.blamer.Polish(cause); plainer.Program != cause.Program && r.reproduces(plainer.Trial) {
		return plainer
	}
	return cause
}

func (r *runner) notes() []string {
	notes := r.examiner.notes()
	for _, id := range sortedKeys(r.heldBack) {
		notes = append(notes, fmt.Sprintf("%s hangs or crashes so often that %d more cases that meet it were not run, and are not counted.", id, r.heldBack[id]))
	}
	return notes
}
