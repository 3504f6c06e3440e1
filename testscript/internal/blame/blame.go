// Package blame turns a failing case into its causes. It needs only an
// implementation's answers to further programs, each of which the reference judges afresh.
//
// It looks for the cause in this order:
//
//  1. Size, if the plainest program fails too once it is as long, or as deep in parentheses.
//  2. The plainest setting that shows the fault, if the case passes without its settings.
//  3. Comments, blanks or parentheses, if the program passes once it is printed afresh.
//  4. Each literal alone, then each operation, innermost first, on operands spelt in ways that the
//     implementation gets right. The first to fail names the rule. It is replaced by its right
//     value, and whatever still fails has a further cause.
//  5. Grouping, if the program fails only without full parentheses. Anything else is shrunk
//     until no part of it can go.
//  6. What is around the operator: a conversion, the truth of a condition, a store, a name,
//     a skipped operand, or parentheses that were dropped.
//
// One failure may take 1,500 questions and give eight causes. Causes are merged into one finding
// only on evidence: they break a shared rule, they fail on the same operands, or one mistake,
// such as wrapping to 32 bits, gives just their wrong answers.
//
// Where each question would cost a build, they are asked in batches: the search goes on as if
// each answer will be right, and starts again where one is not.
//
// Start with probes.go. It holds two ordered tables: the probes that narrow a failure down
// to small ones, and those that name the cause of each. All that shrink use the one loop in shrink.go.
//
//	blame.go, cause.go     an inquiry and its budget; trials and causes
//	size.go, setting.go, host.go, layout.go, steps.go, grouping.go, combination.go
//	                       the probes that narrow
//	operands.go, precision.go, names.go, attribute.go
//	                       the probes that name
//	shrink.go, rewrite.go  the shrinker, and the smaller programs that it tries
//	merge.go, related.go, literal.go, theory.go, mistake.go, misread.go, prediction.go
//	                       which causes are one fault
//	symptom.go             how a cause fails, and how much that matters
//	avoid.go, estimate.go  cases without their costly parts; causes when there is nobody to ask
package blame

import (
	"iter"
	"slices"
	"strings"
	"sync/atomic"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// An Oracle tries a case on the implementation. It is called concurrently, and often with the same case.
type Oracle func(compose.Case) Trial

// A Blamer explains one implementation's failures. It is safe for concurrent use.
type Blamer struct {
	*cases.Profile
	ask     Oracle
	isKnown func(Cause) bool
	*learnt
}

// A learnt is what a blamer's inquiries share.
type learnt struct {
	trusted     *lru.Cache[value.Value, *syntax.Node]
	predictions map[prediction]bool // whether each was borne out; only [Blamer.Merge] tests them

	rightDepth, rightLength atomic.Int64 // the greatest at which the plainest program has passed
}

// New returns a blamer whose questions keep to a profile. It
// does not stop looking for a failure's causes as long as all that it has found are known.
func New(p *cases.Profile, ask Oracle, isKnown func(Cause) bool) *Blamer {
	trusted, _ := lru.New[value.Value, *syntax.Node](1 << 15) // it refuses only a size of 0
	return &Blamer{Profile: p, ask: ask, isKnown: isKnown, learnt: &learnt{trusted: trusted, predictions: map[prediction]bool{}}}
}

// Asking returns a blamer that shares all that b learns, but has another oracle.
func (b *Blamer) Asking(ask Oracle) *Blamer {
	return &Blamer{Profile: b.Profile, ask: ask, isKnown: b.isKnown, learnt: b.learnt}
}

// Rehearsal returns a blamer whose oracle may guess, as b learns nothing from it.
func (b *Blamer) Rehearsal(guess Oracle) *Blamer {
	rehearsal := New(b.Profile, guess, b.isKnown)
	rehearsal.rightDepth.Store(b.rightDepth.Load())
	rehearsal.rightLength.Store(b.rightLength.Load())
	return rehearsal
}

// Explain returns the causes of a failed trial: at least one.
func (b *Blamer) Explain(t Trial) []Cause {
	q := b.newInquiry(t)
	if q.explain(t); q.causes == nil {
		return []Cause{b.Guess(t)}
	}
	return q.causes
}

// Guess returns the cause that a trial's program points at, for when no more can be asked.
func (b *Blamer) Guess(t Trial) Cause { return b.attribute(b.examine(t)) }

// Narrowed returns a smaller trial that fails as t does, for t's depth, its length, or one of its literals or operations; or else t.
func (b *Blamer) Narrowed(t Trial) Trial {
	q := b.newInquiry(t)
	f := q.examine(t)
	q.depth(f)
	q.length(f)
	if q.causes != nil {
		return q.causes[0].Trial
	}
	if f.tree == nil {
		return t
	}
	steps := q.wrongSteps(f, mostCauses)
	i := slices.IndexFunc(steps, func(step wrongStep) bool { return step.Got.Error == t.Got.Error })
	if i < 0 {
		return t
	}
	if n := steps[i].node; n.Literal != nil { // its escapes may be innocent
		unescaped := q.tryAlone(&syntax.Node{Literal: n.Literal, Text: strings.ReplaceAll(n.Text, `\`, "")})
		if unescaped.Failed() && unescaped.Want.Error == "" && unescaped.Got.Error == t.Got.Error {
			return unescaped
		}
	}
	return steps[i].Trial
}

// A failure is a trial with the reference's account of its plain program.
type failure struct {
	Trial
	trace  *ref.Trace
	tree   *syntax.Program              // nil if the program does not parse
	values map[*syntax.Node]value.Value // the first of each expression that ran
}

func (b *Blamer) examine(t Trial) failure {
	trace := compose.TraceOf(b.Reference, t.Case)
	f := failure{t, trace, trace.Tree, make(map[*syntax.Node]value.Value, len(trace.Steps))}
	for _, step := range trace.Steps {
		if _, seen := f.values[step.Node]; !seen && !step.Stored {
			f.values[step.Node] = step.Value
		}
	}
	return f
}

// An inquiry is the work on one failure. Each cause has a budget of questions.
type inquiry struct {
	*Blamer
	costly      bool                   // the failure is a crash or a time-out
	asked       map[wire.Request]Trial // to ask one again costs nothing
	explained   map[string]bool
	naming      map[wire.Request]bool // those whose naming is under way
	spentBefore int                   // on the causes that have been found
	hangs       int
	causes      []Cause
	fails       bool // one of them is not known
}

func (b *Blamer) newInquiry(t Trial) *inquiry {
	return &inquiry{
		Blamer: b, costly: t.Costly(), asked: map[wire.Request]Trial{t.Request(): t}, explained: map[string]bool{}, naming: map[wire.Request]bool{},
	}
}

const (
	mostQuestions = 1500
	keptQuestions = 300 // for naming a cause, once shrinking has had to stop
	mostHangs     = 12
	mostCauses    = 8
)

// try asks about a case while the budget lasts.
func (q *inquiry) try(k compose.Case) Trial {
	t, asked := q.asked[k.Request()]
	if asked && t.Setting == k.Setting {
		t.Case = k
		return t
	}
	if q.spent() || !q.Suits(k) {
		return Trial{Case: k}
	}
	if t = q.ask(k); t.Hung() && t.Died {
		q.hangs++
	}
	if t.Unconfirmed && !q.costly { // it is another fault than the one in hand, or none
		t = Trial{Case: k}
	}
	q.asked[k.Request()] = t
	return t
}

func (q *inquiry) tryText(program string) Trial {
	if t, asked := q.asked[wire.Request{Program: program}]; asked && t.Setting == "" && t.Source == "" {
		return t
	}
	return q.try(q.Case(program))
}

func (q *inquiry) tryTree(p *syntax.Program) Trial { return q.tryText(q.Text(p, syntax.Style{})) }

// tryEnclosed tries a program with parentheses around every operation.
func (q *inquiry) tryEnclosed(p *syntax.Program) Trial {
	return q.tryText(q.Text(p, syntax.Style{Full: true}))
}

func (q *inquiry) tryAlone(n *syntax.Node, statements ...*syntax.Statement) Trial {
	return q.tryTree(&syntax.Program{Statements: statements, Result: n})
}

func (q *inquiry) questions() int { return len(q.asked) - q.spentBefore }
func (q *inquiry) spent() bool    { return q.questions() >= mostQuestions || q.hangs >= mostHangs }
func (q *inquiry) runsLow() bool  { return q.spent() || q.questions() >= mostQuestions-keptQuestions }

// hasEnough reports whether an inquiry should look for no more causes.
func (q *inquiry) hasEnough() bool { return q.fails && (len(q.causes) >= mostCauses || q.runsLow()) }

// record keeps a cause, and renews the budget if the case could yet be taken for known.
func (q *inquiry) record(cause Cause) {
	if q.fails && q.runsLow() { // it is not shrunk, so its suspects are a guess
		return
	}
	if q.causes, q.fails = append(q.causes, cause), q.fails || !q.isKnown(cause); !q.fails {
		q.spentBefore, q.hangs = len(q.asked), 0
	}
}

// spelling returns an expression for v that the implementation gets right, or nil.
// The answer is shared between inquiries, so it depends on no budget.
func (b *Blamer) spelling(v value.Value) *syntax.Node {
	if v.Type() == nil {
		return nil
	}
	trusted, ok := b.trusted.Get(v)
	if ok {
		return trusted
	}
	for n := range b.spellings(v) {
		if b.ask(b.Plain(n)).Passed() {
			trusted = n
			break
		}
	}
	b.trusted.Add(v, trusted)
	return trusted
}

// spellings yields the first few expressions for v.
func (b *Blamer) spellings(v value.Value) iter.Seq[*syntax.Node] {
	const most = 5
	return func(yield func(*syntax.Node) bool) {
		tried := 0
		for n := range compose.Expressions(b.Composer, v) {
			if tried++; !yield(n) || tried == most {
				return
			}
		}
	}
}
