package blame

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A mistake is one way in which an implementation may carry out any operator.
type mistake struct {
	theory  theory // which mistakes that differ only in where they are made share
	outcome func(op *cases.Operator, operands []value.Value) ref.Outcome
}

func (b *Blamer) rightOutcome(op *cases.Operator, operands []value.Value) ref.Outcome {
	outcome, _ := b.Reference.Apply(cmp.Or(op.Base, op.Operator), operands...)
	return outcome
}

// mistakes returns all that are known: to swap two operands, and to make each misreading in each place.
func (b *Blamer) mistakes() []mistake {
	all := []mistake{{"its operands change places", func(op *cases.Operator, operands []value.Value) ref.Outcome {
		return b.rightOutcome(op, slices.Concat(operands[1:], operands[:1]))
	}}}
	for _, m := range misreadings {
		for _, at := range []places{inOperands | inResult, inOperands, inFirst, inSecond, inResult, inResult | inShortCut} {
			all = append(all, mistake{m.theory(), func(op *cases.Operator, operands []value.Value) ref.Outcome { return b.misread(m, at, op, operands) }})
		}
		all = append(all, mistake{"it refuses results that differ " + theory(m.name), func(op *cases.Operator, operands []value.Value) ref.Outcome {
			outcome := b.rightOutcome(op, operands)
			if outcome.Err == nil && b.changes(m, outcome.Value) {
				return ref.Outcome{Err: &ref.Error{Class: wire.Runtime}}
			}
			return outcome
		}})
	}
	return all
}

func (m misreading) theory() theory { return theory("it takes numbers " + m.name) }

func (b *Blamer) changes(m misreading, v value.Value) bool {
	return m.take(b.Dialect, v).Text() != v.Text()
}

// The places of an operation at which a number may be misread.
type places int

const (
	inFirst places = 1 << iota
	inSecond
	inResult
	inShortCut // only in a quicker way that is taken for the operands which it can hold
	inOperands = inFirst | inSecond
)

// misread returns the outcome of an operation whose numbers are misread in some places.
func (b *Blamer) misread(m misreading, at places, op *cases.Operator, operands []value.Value) ref.Outcome {
	taken := slices.Clone(operands)
	for i, v := range operands {
		switch count, isInteger := v.Int64(); {
		case at&inShortCut != 0 && b.changes(m, v):
			return b.rightOutcome(op, operands)
		case at&(inFirst<<i) == 0:
		case i == 1 && op.Role == cases.Shift && m.bits > 0 && isInteger:
			taken[i], _ = v.Type().Fit(value.Int(count & int64(m.bits-1)))
		default:
			taken[i] = m.take(b.Dialect, v)
		}
	}
	outcome := b.rightOutcome(op, taken)
	if outcome.Err == nil && at&inResult != 0 {
		outcome.Value = m.take(b.Dialect, outcome.Value)
	}
	return outcome
}

// mistakeTheories returns those of the mistakes that give a cause's wrong answer, and that it or further operands bear out.
func (b *Blamer) mistakeTheories(c Cause) (all theories) {
	op := b.Operator(c.operation)
	if op == nil || op.Control == spec.Increment { // only the result can be looked at
		want := b.valueOf(c.Want, c.Want)
		for _, m := range misreadings {
			all.add(want.Type() != nil && b.isAnswer(c.Trial, ref.Outcome{Value: m.take(b.Dialect, want)}), string(m.theory()))
		}
	}
	if op == nil || len(c.arguments) > 2 || len(c.arguments) < op.Arity || slices.Contains(c.arguments, value.Value{}) {
		return all
	}
	right, where := b.rightOutcome(op, c.arguments), theory("")
	if isMixed(c.arguments, right.Value) { // that is other code than an operator has for one kind
		where = ", as it converts them"
	}
	for i, m := range b.mistakes() {
		if slices.Contains(all, m.theory+where) {
			continue
		}
		outcome := m.outcome(op, c.arguments)
		fits := outcome.Value != right.Value && b.isAnswer(c.Trial, outcome)
		if fits && outcome.Err != nil { // one that refuses all operands would fit any refusal
			ordinary := b.ordinaryLike(c.arguments)
			fits = ordinary != nil && m.outcome(op, ordinary).Err == nil
		}
		all.add(fits && (isBeyondChance(outcome.Value) || b.bearsOut(c, i, m)), string(m.theory+where))
	}
	return all
}

// isBeyondChance reports whether a number has too many digits for an unrelated fault to give just it.
func isBeyondChance(v value.Value) bool {
	const many = 5
	if v.Type() == nil || !compose.IsNumber(v.Type()) {
		return false
	}
	fraction, _ := math.Frexp(v.Float()) // a power of two has only one
	mantissa, _, _ := strings.Cut(v.Text(), "e")
	return math.Abs(fraction) > 0.5 && len(strings.Trim(mantissa, "-0.")) > many
}

// isMixed reports whether an integer and a float meet, as two operands or as one and its result.
func isMixed(operands []value.Value, result value.Value) bool {
	x, y := operands[0].Type(), append(slices.Clip(operands), result)[1].Type()
	return y != nil && compose.IsNumber(x) && compose.IsNumber(y) && x.Kind() != y.Kind()
}

// isAnswer reports whether a trial has failed with that outcome.
func (b *Blamer) isAnswer(t Trial, outcome ref.Outcome) bool {
	got := b.wrongAnswer(t)
	if outcome.Err != nil {
		return t.Failed() && t.Want.Error == "" && got.Error.IsLanguageError() && outcome.Err.Class.IsLanguageError()
	}
	return t.Failed() && b.valueOf(got, t.Want) == outcome.Value
}

// wrongAnswer returns that of the implementation, or of the second if two are compared and the first is right.
func (b *Blamer) wrongAnswer(t Trial) wire.Answer {
	if t.Other != (wire.Answer{}) && b.valueOf(t.Got, t.Want) == b.valueOf(t.Want, t.Want) {
		return t.Other
	}
	return t.Got
}
