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

// A prediction is one of the mistakes, for one operator on some of the operands of some types.
type prediction struct {
	mistake  int
	operator *cases.Operator
	types    [2]*value.Type
	group    operandGroup
}

// An operandGroup is the operands on which a mistake has one kind of effect.
type operandGroup int

const (
	unsettled   operandGroup = iota // the right outcome or the predicted one is open, approximate or outside the dialect
	spared                          // it gives the right answer
	harmed                          // it gives a wrong one
	exceptional                     // likewise, where the right one is an error or an overflow, which an implementation may check for first
)

func (b *Blamer) groupOf(m mistake, op *cases.Operator, operands []value.Value) operandGroup {
	isSettled := func(o ref.Outcome) bool {
		return o.Open == nil && o.Approx == nil && (o.Err == nil || o.Err.Class == wire.Runtime)
	}
	isOverflow := func(r *spec.Rule) bool { return strings.HasPrefix(r.ID, event+string(spec.Overflow)) }
	switch right, predicted := b.rightOutcome(op, operands), m.outcome(op, operands); {
	case !isSettled(right) || !isSettled(predicted) || right.Err != nil && predicted.Err != nil:
		return unsettled
	case predicted.Value == right.Value:
		return spared
	case right.Err != nil || slices.ContainsFunc(right.Rules, isOverflow):
		return exceptional
	default:
		return harmed
	}
}

// bearsOut reports whether the implementation answers as the i'th mistake predicts, on operands
// of a cause's types: on those of the cause's own group, on those that it harms, and on those that it spares.
func (b *Blamer) bearsOut(c Cause, i int, m mistake) bool {
	op := b.Operator(c.operation)
	return !slices.ContainsFunc([]operandGroup{b.groupOf(m, op, c.arguments), harmed, spared}, func(group operandGroup) bool {
		p := prediction{i, op, [2]*value.Type{c.arguments[0].Type(), c.arguments[op.Arity-1].Type()}, group}
		if _, tested := b.predictions[p]; !tested {
			b.predictions[p] = group == unsettled || b.newInquiry(c.Trial).holds(p, m)
		}
		return !b.predictions[p]
	})
}

// holds reports whether a prediction comes true for two in three of a few of its boundary values.
func (q *inquiry) holds(p prediction, m mistake) bool {
	const mostValues, mostTried = 100, 9
	values := func(t *value.Type) []value.Value { return q.Values(t)[:min(mostValues, len(q.Values(t)))] }
	op, rights := p.operator, values(p.types[1])
	if op.Arity == 1 {
		rights = make([]value.Value, 1)
	}
	var all [][]value.Value
	for _, x := range values(p.types[0]) {
		for _, y := range rights {
			if operands := []value.Value{x, y}[:op.Arity]; q.groupOf(m, op, operands) == p.group {
				all = append(all, operands)
			}
		}
	}
	judged, borne, tried := 0, 0, min(mostTried, len(all))
	for i := range tried {
		operands := all[(2*i+1)*len(all)/(2*tried)]
		t := q.onOperands(op, operands...)
		judged += count(t.Passed() || t.Failed())
		borne += count(p.group == spared && t.Passed() || q.isAnswer(t, m.outcome(op, operands)))
	}
	return 3*borne >= 2*judged && (borne > 0 || p.group != harmed) // a mistake that harms no ordinary operation says too little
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
	ordinary := b.ordinaryLike(c.arguments)
	if ordinary == nil {
		return "", false
	}
	t := b.newInquiry(c.Trial).onOperands(op, ordinary...)
	return typeNames(ordinary), t.Failed() && Cause{Trial: t}.outcome() == refused
}

// ordinaryLike returns an ordinary value of the type of each operand, or nil if one has none.
func (b *Blamer) ordinaryLike(operands []value.Value) (ordinary []value.Value) {
	for _, v := range operands {
		if !slices.Contains(b.Types(), v.Type()) {
			return nil
		}
		ordinary = append(ordinary, b.Ordinary(v.Type())[0])
	}
	return ordinary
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
