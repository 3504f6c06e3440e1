package gen

import (
	"math"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// equality holds the operators with which a program can check its own results.
// They are found by what they give, as a dialect may call them anything.
type equality struct {
	equals   map[*value.Type]*operator
	verdicts map[bool]value.Value // what the first of those gives
	both     *operator            // nil if the dialect cannot join two checks
	lenses   map[*value.Type]*lens
}

// A lens is an operation that tells a float's two zeros apart, as 1 / x does. Equality does not.
type lens struct {
	op       *operator
	constant term
	place    int           // of the zero among the operands
	shows    map[bool]term // by the zero's sign bit
}

// canCheck reports whether equality tells v from every other value of its type.
func (e *equality) canCheck(v value.Value) bool {
	if e.both == nil || e.equals[v.Type()] == nil {
		return false
	}
	return v.Kind() != value.KindFloat || !isNaN(v) && (v.Float() != 0 || e.lenses[v.Type()] != nil)
}

func (g *Generator) surveyEquality() {
	g.equals, g.lenses = map[*value.Type]*operator{}, map[*value.Type]*lens{}
	b := &batch{Generator: g}
	pure := slices.DeleteFunc(slices.Clone(g.operators), func(op *operator) bool { return op.Arity != 2 || op.Assigns() })
	for _, t := range g.types {
		const samples = 5
		for _, op := range pure {
			given := b.decides(op, valuesOf(first(g.stocks[t].boundaries, samples)), func(x, y value.Value) bool { return x == y })
			if g.verdicts == nil && len(given) == 2 {
				g.verdicts = given
			}
			if given != nil && g.equals[t] == nil {
				g.equals[t] = op
			}
		}
		if t.Kind() == value.KindFloat {
			g.lenses[t] = b.findLens(pure, g.stocks[t])
		}
	}
	if g.verdicts == nil {
		return
	}
	yes := g.verdicts[true]
	for _, op := range pure {
		given := b.decides(op, []value.Value{yes, g.verdicts[false]}, func(x, y value.Value) bool { return x == yes && y == yes })
		// Where truth is a number, * and & would do too. The operator that was made for it binds loosest.
		if given[true] == yes && (g.both == nil || op.Level != nil && g.both.Level != nil && g.both.Level.Precedence < op.Level.Precedence) {
			g.both = op
		}
	}
}

// decides returns what op gives for true and for false, if it is true for just those pairs of the values that meet a condition.
func (b *batch) decides(op *operator, values []value.Value, condition func(x, y value.Value) bool) map[bool]value.Value {
	given := map[bool]value.Value{}
	for _, r := range cross(values, values) {
		f, holds := b.foresee(op.Operator, r.terms(2)), condition(r.operands[0], r.operands[1])
		if !f.sound() || b.isTrue(&f, f.value) != holds {
			return nil
		}
		given[holds] = f.value
	}
	return given
}

// findLens returns nil if no operator tells the zeros of a float type apart.
func (b *batch) findLens(operators []*operator, s *stock) *lens {
	// A power would do, but is likelier to be wrong itself.
	isPower := func(op *operator) bool { return slices.ContainsFunc(op.Rules, (*spec.Rule).Rounds) }
	for _, op := range append(slices.DeleteFunc(slices.Clone(operators), isPower), operators...) {
		for _, constant := range s.edges {
			for place := range 2 {
				l := &lens{op: op, constant: constant, place: place, shows: map[bool]term{}}
				for _, zero := range []float64{0, math.Copysign(0, -1)} {
					operands := []term{constant, constant}
					operands[place].value, _ = b.Convert(value.Float(zero), s.typ)
					f := b.foresee(op.Operator, operands)
					if op.Control == spec.Eager && f.sound() && !f.inexact && s.spelled[f.value] != nil && !isNaN(f.value) {
						l.shows[math.Signbit(zero)] = term{Node: s.spelled[f.value], value: f.value}
					}
				}
				if len(l.shows) == 2 && l.shows[true].value.Float() != l.shows[false].value.Float() {
					return l
				}
			}
		}
	}
	return nil
}
