package testscript

import (
	"context"
	"fmt"
	"slices"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/adapter"
	"github.com/fixity-kit/fixity/testscript/internal/blame"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
	"github.com/fixity-kit/fixity/testscript/internal/holdback"
	"github.com/fixity-kit/fixity/testscript/internal/judge"
)

// An examiner gets answers from one implementation, or two, and judges them.
// Once its context has ended, every case comes back unsupported.
type examiner struct {
	ctx       context.Context
	stop      context.CancelCauseFunc
	composer  *compose.Composer
	judge     judge.Judge
	impls     []*Implementation
	patterns  *holdback.Set
	missing   missing
	refusable map[*spec.Rule]bool // a tool has refused a case that meets it, and was within its rights

	takesVars   func() bool // finds out, when a case first has the host's variables
	withoutVars int         // cases whose variables would have been ignored

	withoutSetting int // cases whose setting the implementation does not support
	bothWrong      int // cases on which two implementations agree against the reference

	answers *lru.Cache[wire.Request, func() replies]

	mu       sync.Mutex
	patience patience
	strays   []result    // questions that came with an incident
	hang     blame.Trial // the last that needed no confirming
}

// replies are what each implementation says of one program.
type replies [2]adapter.Reply

// costProcess reports whether an implementation crashed or hung on the program, alone or not.
func (r replies) costProcess() bool {
	return slices.ContainsFunc(r[:], func(reply adapter.Reply) bool { return reply.Costly() || reply.Incident != nil })
}

func unsupported() replies {
	reply := adapter.Reply{Answer: wire.Answer{Error: wire.Unsupported}}
	return replies{reply, reply}
}

// A result is what became of sending a case.
type result struct {
	blame.Trial
	unasked  bool // it stood behind a time-out
	incident *incident
}

// An incident is a process's failure on a case that passes, or fails otherwise, alone.
type incident struct {
	trial   blame.Trial
	earlier []wire.Request
}

func (r result) isCostly() bool { return r.Failed() && (r.Died || r.Hung()) }

func newExaminer(ctx context.Context, stop context.CancelCauseFunc, k *Kit, impl *Implementation, opts Options) *examiner {
	e := &examiner{ctx: ctx, stop: stop, composer: k.composer, impls: []*Implementation{impl}, refusable: map[*spec.Rule]bool{}}
	e.answers, _ = lru.New[wire.Request, func() replies](1 << 15) // it refuses only a size of 0
	e.patterns = holdback.New(k.composer.Reference, impl.Builds())
	e.takesVars = sync.OnceValue(func() bool { return e.readVars(k) })
	e.setPatience(func(p *patience) { *p = patience{adapter.Normal, adapter.Short, adapter.Short} })
	e.judge = k.judgeFor(impl, opts)
	if opts.Against != nil {
		e.impls = append(e.impls, opts.Against)
		e.judge.Printed = e.judge.Printed || !opts.Against.pool.Typed()
	}
	return e
}

func (k *Kit) judgeFor(impl *Implementation, opts Options) judge.Judge {
	return judge.Judge{Dialect: k.composer.Dialect, Printed: !impl.pool.Typed(), Untyped: opts.Untyped, Digits: opts.Digits}
}

// fetch sends the programs to every implementation at once. It returns nil if the run has ended.
func (e *examiner) fetch(programs []wire.Request, send func(*Implementation) ([]adapter.Reply, error)) []replies {
	all := make([]replies, len(programs))
	from := func(side int) {
		got, err := send(e.impls[side])
		if err != nil {
			e.stop(err)
		}
		for i, answer := range got {
			all[i][side] = answer
		}
	}
	var second sync.WaitGroup
	if len(e.impls) > 1 {
		second.Go(func() { from(1) })
	}
	from(0)
	second.Wait()
	if e.ctx.Err() != nil {
		return nil
	}
	return all
}

// expect keeps the right answer to a case from being cut short, and the case from spoiling a build.
func (e *examiner) expect(k Case) {
	apart := e.needsOwnBuild(k)
	for _, impl := range e.impls {
		impl.pool.Expect(len(k.Want.Value))
		if apart {
			impl.pool.BuildApart(k.Request(), mayBeRefused(k))
		}
	}
}

func (e *examiner) askAll(programs []wire.Request) []replies {
	return e.fetch(programs, func(impl *Implementation) ([]adapter.Reply, error) { return impl.pool.Ask(e.ctx, programs) })
}

func (e *examiner) fresh(programs []wire.Request, patience adapter.Patience) []replies {
	return e.fetch(programs, func(impl *Implementation) ([]adapter.Reply, error) { return impl.pool.Fresh(e.ctx, programs, patience) })
}

// startAsking sends the tasks together, and returns a function that waits for their replies. A time-out may leave some unasked.
func (e *examiner) startAsking(tasks []task) func() []replies {
	programs := make([]wire.Request, len(tasks))
	for i, t := range tasks {
		programs[i] = t.Request()
		e.expect(t.Case)
	}
	wait := sync.OnceValue(func() []replies { return e.askAll(programs) })
	go wait()
	return wait
}

// tryAll tries the cases together, up to a time-out.
func (e *examiner) tryAll(cases []Case) []result {
	tasks := tasksOf(cases)
	return e.results(tasks, e.startAsking(tasks)())
}

// results judges the replies to some tasks. One whose setting is unsupported is tried again without it.
func (e *examiner) results(tasks []task, got []replies) []result {
	results := make([]result, len(got))
	var plain []Case
	var places []int
	for i, r := range got {
		k := tasks[i].Case
		switch results[i] = e.result(k, r); {
		case results[i].unasked, results[i].Unconfirmed, results[i].incident != nil:
		case results[i].Failed() || e.impls[0].PerCase() || results[i].Died:
			e.remember(k.Request(), func() replies { return r })
		case !results[i].Judged() && compose.HasPlainForm(k):
			plain, places = append(plain, k.WithoutSettings()), append(places, i)
		case len(e.impls) > 1 && e.judge.Verdict(k.Want, r[0].Answer, k.Ulps) == judge.Fail:
			e.bothWrong++
		}
	}
	if plain != nil {
		for i, r := range e.tryAll(plain) {
			if results[places[i]] = r; r.Judged() {
				e.withoutSetting++
			}
		}
	}
	return results
}

// tryEach tries questions together, past any time-out.
func (e *examiner) tryEach(cases []Case) []blame.Trial {
	var trials []blame.Trial
	for len(cases) > 0 {
		results := e.tryAll(cases)
		cases = nil
		for _, r := range results {
			if r.unasked {
				cases = append(cases, r.Case)
			} else {
				trials = append(trials, e.noteStray(r))
			}
		}
	}
	return trials
}

// ask tries one case for the blamer, which may not use what is left out or learn from what is missing.
func (e *examiner) ask(k Case) blame.Trial {
	if !e.composer.Allows(k) || !e.canSend(k) {
		return blame.Trial{Case: k}
	}
	e.expect(k)
	source, _ := e.remember(k.Request(), sync.OnceValue(func() replies { return e.askOne(k) }))
	t := e.trial(k, source())
	if t.Unconfirmed { // it may have been slow
		e.answers.Remove(k.Request())
	}
	if e.missing.claim(&t) {
		t.Verdict = judge.Unsupported
	}
	return t
}

func (e *examiner) askOne(k Case) replies {
	got := e.askAll([]wire.Request{k.Request()})
	if got == nil {
		return unsupported()
	}
	e.noteStray(e.result(k, got[0]))
	return got[0]
}

// remember returns the source of a program's replies: the one already kept, or else the given one, which is then new.
func (e *examiner) remember(program wire.Request, source func() replies) (_ func() replies, isNew bool) {
	if kept, ok, _ := e.answers.PeekOrAdd(program, source); ok {
		return kept, false
	}
	return source, true
}

// noteStray keeps a question's incident, which would otherwise go unreported.
func (e *examiner) noteStray(r result) blame.Trial {
	if r.incident != nil {
		e.mu.Lock()
		defer e.mu.Unlock()
		e.strays = append(e.strays, r)
	}
	return r.Trial
}

func (e *examiner) takeStrays() (strays []result, hang blame.Trial) {
	e.mu.Lock()
	defer e.mu.Unlock()
	strays, hang = e.strays, e.hang
	if e.strays = nil; e.ctx.Err() != nil {
		e.hang = blame.Trial{}
	}
	return strays, hang
}

func (e *examiner) result(k Case, got replies) result {
	if !got[0].Asked || len(e.impls) > 1 && !got[1].Asked {
		return result{Trial: blame.Trial{Case: k}, unasked: true}
	}
	r := result{Trial: e.trial(k, got)}
	for side, reply := range got {
		if reply.Incident != nil && r.incident == nil {
			got[side] = reply.Incident.Reply
			r.incident = &incident{e.trial(k, got), reply.Incident.Earlier}
			r.incident.trial.Verdict = judge.Fail
		}
	}
	if r.Hung() || r.incident != nil && r.incident.trial.Hung() {
		e.suspectHangs()
	}
	if r.Hung() && !r.Unconfirmed {
		e.mu.Lock()
		defer e.mu.Unlock()
		e.hang = r.Trial
	}
	return r
}

func (e *examiner) trial(k Case, r replies) blame.Trial {
	t := blame.Trial{Case: k, Got: r[0].Answer, Other: r[1].Answer, Verdict: e.judge.Verdict(k.Want, r[0].Answer, k.Ulps), Died: r[0].Died || r[1].Died}
	for side, impl := range e.impls {
		t.Unconfirmed = t.Unconfirmed || !impl.pool.Confirms(r[side])
	}
	if len(e.impls) > 1 {
		t.Verdict = e.compare(t)
	}
	if t.Failed() { // what is kept of a wrong answer must not be as large as an implementation cares to make it
		t.Got, t.Other = clipped(t.Got, len(k.Want.Value)), clipped(t.Other, len(k.Want.Value))
	}
	return t
}

func clipped(a wire.Answer, needed int) wire.Answer {
	const spare = 1000
	for _, text := range []*string{&a.Type, &a.Value, &a.Message, (*string)(&a.Error)} {
		if len(*text) > needed+spare {
			*text = (*text)[:needed+spare] + "…"
		}
	}
	return a
}

// compare fails a trial on which two implementations differ.
func (e *examiner) compare(t blame.Trial) judge.Verdict {
	first, second := t.Verdict, e.judge.Verdict(t.Want, t.Other, t.Ulps)
	expected := t.Other
	if expected.Type == "" {
		expected.Type = t.Want.Type
	}
	expected.Open, expected.Approx = "", t.Want.Open != "" && usesRoundedPower(t.Case)
	switch {
	case t.Want.Open != "" && e.composer.Dialect.Undefined:
		return first
	case t.Costly() && t.Want.Error != wire.Unsupported: // even if both crash, or the other declines
		return judge.Fail
	case first == judge.Unsupported || second == judge.Unsupported:
		return judge.Unsupported
	case first == judge.Pass && second == judge.Pass:
		return judge.Pass
	case t.Want.Refusable && first != judge.Fail && second != judge.Fail && t.Got.Error != t.Other.Error: // only one has a checker
		return judge.Open
	case expected.Approx && first == judge.Open && second == judge.Open: // either may have missed a power by its ulps
		return judge.Open
	case t.Got.Error != "" && t.Got.Error == t.Other.Error, e.judge.Same(expected, t.Got, t.Ulps):
		return judge.Pass
	default:
		return judge.Fail
	}
}

// usesRoundedPower reports whether a case is open because it uses a power that had to be rounded.
func usesRoundedPower(k Case) bool {
	return slices.ContainsFunc(k.Rules, func(r *spec.Rule) bool { return r.ID == k.Want.Open && r.Rounds() })
}

// fault says which of two implementations is wrong.
func (e *examiner) fault(t blame.Trial) Fault {
	first, second := e.judge.Verdict(t.Want, t.Got, t.Ulps) == judge.Fail, e.judge.Verdict(t.Want, t.Other, t.Ulps) == judge.Fail
	switch {
	case first && second:
		return FaultBoth
	case first:
		return FaultCommand
	case second:
		return FaultAgainst
	default:
		return FaultNeither
	}
}

func (e *examiner) notes() []string {
	var notes []string
	for _, impl := range e.impls {
		notes = slices.Concat(notes, impl.pool.Notes())
	}
	if e.withoutSetting > 0 {
		notes = append(notes, fmt.Sprintf("%d cases were unsupported in their settings, and were judged without them.", e.withoutSetting))
	}
	if e.withoutVars > 0 {
		notes = append(notes, fmt.Sprintf("Variables that a host application passes in went untested, as this command reads none: %d cases were not sent with theirs.", e.withoutVars))
	}
	if e.bothWrong > 0 {
		notes = append(notes, fmt.Sprintf("On %d cases, counted as passed, the two agree with each other but not with the reference.", e.bothWrong))
	}
	if e.judge.Untyped {
		notes = append(notes, "Types went unchecked: answers were judged by value alone.")
	}
	if e.judge.Digits > 0 {
		notes = append(notes, fmt.Sprintf("Floats were checked to %d significant digits.", e.judge.Digits))
	}
	return notes
}
