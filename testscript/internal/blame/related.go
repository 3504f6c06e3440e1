package blame

import (
	"cmp"
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// These ask the implementation whether two units are one fault, by putting the values of one into the programs of the other.

// sample returns the causes that are worth asking about.
func (u *unit) sample() []Cause { return u.causes[:min(5, len(u.causes))] }

// goesThrough reports whether v is a conversion, and each of u's programs gives it a value that it gets wrong.
func (b *Blamer) goesThrough(u, v *unit) bool {
	rule := b.Dialect.Rule(v.id)
	meets := func(i int) bool { // a dialect may read numerals in several conversions, where an implementation has one function
		c := u.causes[i]
		return slices.Contains(c.Rules, rule) || converts(b.Dialect, b.Dialect.Rule(u.id)) && isString(c.Operands[0]) && isString(v.causes[0].Operands[0])
	}
	if !converts(b.Dialect, rule) || v.causes[0].Costly() || !u.mostly(meets) {
		return false
	}
	q := b.newInquiry(v.causes[0].Trial)
	return !slices.ContainsFunc(u.sample(), func(c Cause) bool { return !q.breaksOn(v, valuesOf(q.examine(c.Trial))) })
}

// breaksOn reports whether one of the first few of a unit's programs that can take the values still breaks its rule on them.
func (q *inquiry) breaksOn(u *unit, values []value.Value) bool {
	const most = 3
	for i, tried := 0, 0; i < len(u.causes) && tried < most; i++ {
		shown, takes := q.examine(u.causes[i].Trial), false
		for j := 0; j < len(values) && shown.tree != nil; j++ {
			t := q.withValues(shown, slices.Concat(values[j:], values[:j]))
			if t.Failed() && q.name(t).Suspects[0] == u.id {
				return true
			}
			takes = takes || t.Passed() && t.Want.Error == ""
		}
		tried += count(takes)
	}
	return false
}

// valuesOf returns the first few values that a program works with.
func valuesOf(f failure) (values []value.Value) {
	const most = 6
	for _, step := range f.trace.Steps {
		v := step.Value
		if step.Stored {
			v = step.Operands[0]
		}
		if v.Type() != nil && len(values) < most && !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	return values
}

// withValues tries a failure with each constant replaced by the first of the values that has its type. If one has none, there is no such program.
func (q *inquiry) withValues(f failure, values []value.Value) Trial {
	constants := map[*syntax.Node]*syntax.Node{}
	f.tree.Rewrite(func(n *syntax.Node) *syntax.Node {
		old, ran := f.values[n]
		if !ran || n == f.tree.Result || !q.writesValue(f, n) {
			return nil
		}
		constants[n] = nil
		if i := slices.IndexFunc(values, func(v value.Value) bool { return v.Type() == old.Type() }); i >= 0 {
			constants[n] = q.spelling(values[i])
		}
		return n
	})
	return q.repaired(f.tree, constants)
}

// failAlike reports whether the operators of two units mostly fail on each other's operands.
// Not all need to, as a wrong way to work a result out may still give the right one.
func (b *Blamer) failAlike(u, v *unit) bool {
	judged, failed := b.carryOver(u, v)
	if failed == 0 {
		return false
	}
	judgedBack, failedBack := b.carryOver(v, u)
	return failedBack > 0 && 5*(failed+failedBack) >= 3*(judged+judgedBack)
}

// carryOver tries v's operator on the operands that u's fails on, and counts those that break v's rule in the same way.
// Two wrong values may be chance, as many faults need a negative operand. So those count only between operators that
// are alike, and only if ordinary operands pass.
func (b *Blamer) carryOver(u, v *unit) (judged, failed int) {
	from, to := b.Operator(u.causes[0].operation), b.Operator(v.causes[0].operation)
	if from == nil || to == nil || from.Control == spec.Conditional || to.Control == spec.Conditional || u.causes[0].Hung() || u.causes[0].outcome() == wrongValue && !b.areAlike(from, to) {
		return 0, 0
	}
	q := b.newInquiry(u.causes[0].Trial)
	on := func(x, y value.Value) Trial {
		return q.onOperands(to, append([]value.Value{x}, slices.Repeat([]value.Value{y}, to.Arity-1)...)...)
	}
	works := func(s *cases.Signature) bool {
		return on(b.Ordinary(s.Operands[0])[0], b.Ordinary(s.Operands[to.Arity-1])[0]).Passed()
	}
	if u.causes[0].outcome() == wrongValue && !slices.ContainsFunc(to.Signatures, works) {
		return 0, 0
	}
	for _, c := range u.sample() {
		x, y := c.Operands[0], cmp.Or(c.Operands[1], c.Operands[0])
		orders := [][]value.Value{{x, y}, {y, x}}
		if to.Arity > 1 && from != to && !compares(to) && !b.isBitwise(to) && c.outcome() == wrongValue {
			orders = orders[:1]
		}
		for _, item := range c.arguments[min(2, len(c.arguments)):] {
			orders = append(orders, []value.Value{x, item})
		}
		comparable, fails := false, false
		for _, operands := range orders {
			t := on(operands[0], operands[1])
			comparable = comparable || t.Failed() || t.Passed() && (t.Want.Error == "") == (c.Want.Error == "")
			fails = fails || t.Failed() && Cause{Trial: t}.outcome() == c.outcome() && b.belongsTo(q.name(t), v)
		}
		judged, failed = judged+count(comparable), failed+count(fails)
	}
	return judged, failed
}

func (b *Blamer) belongsTo(c Cause, u *unit) bool {
	return withoutAdoption(c.Suspects)[0] == u.id && b.neededConversion(c) == u.through
}

func compares(op *cases.Operator) bool { return op.Role == cases.Equality || op.Role == cases.Order }

// areAlike reports whether two operators are likely to share code.
func (b *Blamer) areAlike(x, y *cases.Operator) bool {
	sameRole := x.Role == y.Role || max(x.Arity, y.Arity) > 2 // only an operator of two operands has a role
	return sameRole && x.Level == y.Level || x.Role == y.Role && x.Role != cases.NoRole || x.Base == y.Operator || y.Base == x.Operator ||
		compares(x) && compares(y) || b.isBitwise(x) && b.isBitwise(y) || b.areTwins(x, y)
}

// areTwins reports whether two operators give the same for ordinary operands, as a function and its method do.
func (b *Blamer) areTwins(x, y *cases.Operator) bool {
	if x.Arity != 2 || y.Arity != 2 || len(x.Signatures) == 0 {
		return false
	}
	types := x.Signatures[0].Operands
	for _, left := range b.Ordinary(types[0]) {
		for _, right := range b.Ordinary(types[1]) {
			if operands := []value.Value{left, right}; b.rightOutcome(x, operands).Value != b.rightOutcome(y, operands).Value {
				return false
			}
		}
	}
	return true
}

func (b *Blamer) isBitwise(op *cases.Operator) bool {
	const x, y = 12, 10
	return slices.ContainsFunc([]float64{x & y, x | y, x ^ y}, func(result float64) bool { return compose.Computes(b.Composer, op.Operator, result, x, y) })
}
