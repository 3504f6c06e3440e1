package testscript

import (
	"context"
	"errors"
	"iter"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/blame"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
	"github.com/fixity-kit/fixity/testscript/internal/feature"
	"github.com/fixity-kit/fixity/testscript/internal/holdback"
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

	// Unrationed sends every case to a tool that builds. Otherwise those that need a build of their own get only a share of the time.
	Unrationed bool

	// Suspect is an id to report a cause under, if it is one of the cause's own suspects.
	// One case alone may have several, which only a whole run could choose among.
	Suspect string

	Progress func(cases int) // is told how many more cases are done
	// Found is told of each rule that is first confirmed to fail. The report may merge several, and show shorter programs.
	Found func(Finding)
	// Record is given each case that is counted, with its answer, in order and from one goroutine.
	// [Kit.Check] gives the records the same verdicts, unless the run was Against a second implementation.
	Record func(corpus.Record)
}

// A runner is one run of cases on an implementation.
type runner struct {
	*examiner
	tally    *tally
	blamer   *blame.Blamer
	held     map[string]*heldBack // by the id of their cause
	repeats  map[string]*repeats  // likewise
	shown    map[witness]bool     // the costly causes of which one case is confirmed
	stalls   stalls
	ration   ration
	progress func(int)
	record   func(corpus.Record)

	roundSize atomic.Int64
}

// A task is a case to run. It may stand in for one that is held back.
type task struct {
	Case
	standsFor *holdback.Pattern
}

func tasksOf(cases []Case) []task {
	tasks := make([]task, len(cases))
	for i, k := range cases {
		tasks[i].Case = k
	}
	return tasks
}

// Run tries the cases, finds the causes of those that fail, and reports each cause once. Unless programs
// hang or depend on earlier ones, the report does not depend on how many processes gave the answers.
// If ctx ends, it returns the report so far, marked Interrupted.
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
	r.finishRation()
	r.retryKnown()
	r.settleStrays()

	t.partial = t.partial || t.counts.HeldBack+t.counts.Rationed > 0
	report := t.report(r)
	report.Notes = slices.Concat(r.notes(), r.stalls.notes(), r.heldNotes(), r.rationNotes(), r.advice(report.Findings))
	report.Skip = r.missing.skip(report)
	r.showBuilt(report.Findings)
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
		examiner: newExaminer(ctx, stop, k, impl, opts), tally: t, progress: opts.Progress, record: opts.Record,
		ration: ration{unlimited: opts.Unrationed, met: map[*spec.Rule]bool{}},
		held:   map[string]*heldBack{}, repeats: map[string]*repeats{}, shown: map[witness]bool{},
	}
	if opts.Against != nil {
		t.fault = r.fault
	}
	r.survey(k.survey, blame.New(k.Profile(), r.ask, func(blame.Cause) bool { return false }).Narrowed)
	r.missing.suspect = feature.Feature(strings.TrimPrefix(opts.Suspect, blame.Missing))
	profile := k.Profile()
	if len(r.missing.set) > 0 {
		profile = cases.New(compose.Without(k.composer, r.missing.set))
	}
	r.blamer = blame.New(profile, r.askOrPredict, func(c blame.Cause) bool { return t.entryFor(c) != nil })
	return r, nil
}

// pass explains the failures among some tasks' results concurrently, and counts them in order. It returns the tasks that are left.
func (r *runner) pass(tasks []task, results []result) (left []task) {
	causes := make([][]blame.Cause, len(results))
	var group errgroup.Group
	group.SetLimit(256) // enough for their questions to fill a batch
	guessed := map[string]bool{}
	for i := range results {
		t := &results[i].Trial
		if r.missing.claim(t) {
			causes[i] = r.missing.causeOf(*t)
			continue
		}
		if !t.Failed() || t.Hung() { // hangs are taken one by one, as each makes the next cheaper
			continue
		}
		if r.isSlow(*t) { // and so are failed builds that look alike
			key := r.blamer.Guess(*t).Key()
			if guessed[key] || r.patterns.Suspects(t.Case) != nil || r.comesLast(*t) {
				continue
			}
			guessed[key] = true
		}
		group.Go(func() error {
			causes[i] = r.explain(*t)
			return nil
		})
	}
	_ = group.Wait() // they return no error
	for _, i := range r.orderOf(results) {
		result := results[i]
		if result.unasked {
			left = append(left, tasks[i])
			continue
		}
		if result.isCostly() {
			if rest, held := r.holdBack(tasks[i], r.patterns.Predicts(result.Case)); held { // as it would have been in a later round
				left = append(left, rest...)
				continue
			}
		}
		t, causes := r.settle(result, causes[i])
		switch {
		case r.ctx.Err() != nil && t.Failed():
			return nil // its questions went unanswered
		case tasks[i].standsFor != nil && !t.Failed():
			r.countHeld(tasks[i].standsFor)
		default:
			r.count(t, causes)
		}
	}
	return left
}

// comesLast reports whether a failure would take many builds to shrink. What shorter ones teach may spare most of them.
func (r *runner) comesLast(t blame.Trial) bool {
	const long = 80
	return t.Failed() && t.Died && r.impls[0].Builds() && len(t.Program) > long
}

// orderOf returns the places of the results, in the order in which they are to be counted.
func (r *runner) orderOf(results []result) []int {
	var first, last []int
	for i, result := range results {
		if r.comesLast(result.Trial) {
			last = append(last, i)
		} else {
			first = append(first, i)
		}
	}
	return append(first, last...)
}

// isSlow reports whether a failure has cost a wait or a build.
func (r *runner) isSlow(t blame.Trial) bool { return t.Hung() || t.Died && r.impls[0].Builds() }

// settle confirms a result and the causes found so far, and learns from it what to hold back.
func (r *runner) settle(result result, causes []blame.Cause) (blame.Trial, []blame.Cause) {
	t := result.Trial
	if t.Failed() && r.isSlow(t) && causes == nil {
		causes = r.explain(t)
	}
	r.learnRefusal(t)
	causes = r.withoutRefuted(t, causes)
	if slower, ok := r.confirmCostly(t, causes); !ok {
		if t, causes = slower, nil; t.Failed() {
			causes = r.explain(t)
		}
	}
	for i := range causes {
		r.confirm(&causes[i])
	}
	switch {
	case t.Failed() && (t.Died || t.Hung()):
		r.patterns.Learn(t, causes[max(0, slices.IndexFunc(causes, func(c blame.Cause) bool { return c.Costly() || c.Died && r.impls[0].Builds() }))])
	case t.Judged() && result.incident == nil:
		r.patterns.Answered(t.Case)
	}
	if cause, ok := r.confirmIncident(result); ok {
		t.Verdict, causes = cause.Verdict, append(causes, cause)
	}
	return t, causes
}

func (r *runner) explain(t blame.Trial) []blame.Cause {
	if t.Source != "" && !r.judge.Same(t.Want, derived(r.composer, t.Case).Want, t.Ulps) {
		return []blame.Cause{{Trial: t, Suspects: []string{blame.Scenario + scenarioName(t.Source)}}}
	}
	causes := withLookahead(r, func(b *blame.Blamer) []blame.Cause { return b.Explain(t) })
	for i := range causes {
		if causes[i].Request() == t.Request() {
			causes[i].Source = t.Source
		}
	}
	return causes
}

// settleStrays counts, as further cases, the failures that no case accounts for: a process that died
// on one of blame's questions, and the hang that the implementation had to be given up on for.
func (r *runner) settleStrays() {
	strays, hang := r.takeStrays()
	for _, stray := range strays {
		if cause, ok := r.confirmIncident(stray); ok {
			r.count(cause.Trial, []blame.Cause{cause})
		}
	}
	if hang.Hung() && r.ctx.Err() != nil && len(r.shown) == 0 {
		r.count(hang, []blame.Cause{r.blamer.Guess(hang)})
	}
}

// retryKnown tries each known entry's own program. While that fails, it shows the entry, which is not stale.
func (r *runner) retryKnown() {
	for _, e := range r.tally.known {
		for _, k := range r.tally.kit.casesOf(e.Entry) {
			t := r.askOrPredict(k)
			e.tried, e.cleared = true, t.Judged() && !t.Failed()
			if t.Failed() {
				if e.matched = true; !t.Unconfirmed {
					e.own = &blame.Cause{Trial: t}
				}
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
	plainer := withLookahead(r, func(b *blame.Blamer) blame.Cause { return b.Polish(cause) })
	if plainer.Request() != cause.Request() && r.reproduces(plainer.Trial) {
		return plainer
	}
	return cause
}

// showBuilt gives each finding the text that the tool made of its program.
func (r *runner) showBuilt(findings []Finding) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, f := range findings {
		pool := r.impls[0].pool
		if f.Fault == FaultAgainst {
			pool = r.impls[1].pool
		}
		group.Go(func() error {
			findings[i].Built = pool.Built(r.ctx, f.Request())
			return nil
		})
	}
	_ = group.Wait() // they return no error
}
