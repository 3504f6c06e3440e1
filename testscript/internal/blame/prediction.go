package blame

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A theory may fit one wrong answer by chance: any wrong answer of a < b is nearly that of b < a. So it is tested on other operands.

// A prediction is one of the mistakes, for one operator on operands of some types.
type prediction struct {
	mistake   int
	operator  *cases.Operator
	types     [2]*value.Type
	overflows bool // the cause's result does; if not, no other that is tried may
}

// bearsOut reports whether the implementation mostly answers as the i'th mistake predicts, on operands
// like a cause's: both on a few for which that is a wrong answer, and on a few for which it is the right one.
func (b *Blamer) bearsOut(c Cause, i int, m mistake) bool {
	const most = 9
	op := b.Operator(c.operation)
	key := prediction{i, op, [2]*value.Type{c.arguments[0].Type(), c.arguments[op.Arity-1].Type()}, overflows(b.rightOutcome(op, c.arguments))}
	if holds, tested := b.predictions[key]; tested {
		return holds
	}
	q := b.newInquiry(c.Trial)
	mostly := func(all [][]value.Value, least int, holds func(Trial, []value.Value) bool) bool {
		judged, borne := 0, 0
		for i := range min(most, len(all)) {
			operands := all[i*len(all)/min(most, len(all))]
			t := q.onOperands(op, operands...)
			judged, borne = judged+count(t.Passed() || t.Failed()), borne+count(holds(t, operands))
		}
		return borne >= least && 3*borne >= 2*judged
	}
	harmed, spared := b.split(key, m)
	b.predictions[key] = mostly(harmed, 1, func(t Trial, operands []value.Value) bool { return b.isAnswer(t, m.outcome(op, operands)) }) &&
		mostly(spared, 0, func(t Trial, _ []value.Value) bool { return t.Passed() })
	return b.predictions[key]
}

func overflows(o ref.Outcome) bool {
	return slices.ContainsFunc(o.Rules, func(r *spec.Rule) bool { return strings.HasPrefix(r.ID, event+string(spec.Overflow)) })
}

// split sorts the boundary values that a prediction is about by whether the mistake changes their outcome.
func (b *Blamer) split(p prediction, m mistake) (harmed, spared [][]value.Value) {
	const most = 100
	op, types := p.operator, p.types
	values := func(t *value.Type) []value.Value { return b.Values(t)[:min(most, len(b.Values(t)))] }
	isExact := func(o ref.Outcome) bool {
		return o.Open == nil && o.Approx == nil && (o.Err == nil || o.Err.Class == wire.Runtime)
	}
	rights := values(types[1])
	if op.Arity == 1 {
		rights = make([]value.Value, 1)
	}
	for _, x := range values(types[0]) {
		for _, y := range rights {
			operands := []value.Value{x, y}[:op.Arity]
			switch right, predicted := b.rightOutcome(op, operands), m.outcome(op, operands); {
			case !isExact(right) || !isExact(predicted) || overflows(right) && !p.overflows:
			case predicted.Value != right.Value:
				harmed = append(harmed, operands)
			case right.Err == nil:
				spared = append(spared, operands)
			}
		}
	}
	return harmed, spared
}

// onOperands tries an operator on values, if the implementation reads each of them rightly.
func (q *inquiry) onOperands(op *cases.Operator, operands ...value.Value) Trial {
	if slices.ContainsFunc(operands, func(v value.Value) bool { return q.spelling(v) == nil }) {
		return Trial{}
	}
	return q.tryText(compose.PastChecker(q.Composer, q.Written(op.Operator, operands...), compose.BothSides))
}

// refusesTypes returns the names of the types of a cause's operands, if its operator is refused on ordinary values of them too.
func (b *Blamer) refusesTypes(c Cause) (names string, refuses bool) {
	op := b.Operator(c.operation)
	if op == nil || op.Assigns() || len(c.arguments) < op.Arity || c.outcome() != refused {
		return "", false
	}
	var ordinary []value.Value
	for _, v := range c.arguments {
		if !slices.Contains(b.Types(), v.Type()) {
			return "", false
		}
		ordinary = append(ordinary, b.Ordinary(v.Type())[0])
	}
	t := b.newInquiry(c.Trial).onOperands(op, ordinary...)
	return typeNames(ordinary), t.Failed() && Cause{Trial: t}.outcome() == refused
}

// typeNames returns the types of some values, in no order of theirs.
func typeNames(values []value.Value) string {
	var names []string
	for _, v := range values {
		if v.Type() != nil {
			names = append(names, v.Type().Name())
		}
	}
	slices.Sort(names)
	return strings.Join(names, " and ")
}
