package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// These cases tempt an optimizer to use laws of arithmetic that do not hold in the dialect.

// planFolds adds an operator twice in a row on a variable, and with one variable on both its sides.
func (p *planner) planFolds(d drill) {
	if !p.HasVariables() || d.op.Arity != 2 || d.op.Assigns() || d.op.Control != spec.Eager || d.signature.isMixed() {
		return
	}
	s := p.stocks[d.signature.operands[0]]
	if p.both != nil && slices.Contains(d.signature.gives, s.typ) {
		for rank := range 3 {
			p.packs.add(rank, slices.Repeat([]shape{d.runs}, fullPack/p.mostHeld())...)
		}
	}
	var checkable []value.Value
	for _, edge := range s.edges {
		switch f := p.foresee(d.op.Operator, []term{edge, edge}); {
		case f.sound() && !f.inexact && p.canCheck(f.value):
			checkable = append(checkable, edge.value)
		case !f.open:
			p.singles.add(1, d.reflexive(edge))
		}
	}
	for values := range slices.Chunk(checkable, p.mostHeld()) {
		p.packs.add(0, d.reflexives(values))
	}
}

// reflexive returns x op x, for a variable that holds the constant.
func (drill drill) reflexive(constant term) shape {
	return func(d *draft) (Case, bool) {
		s := &sheet{draft: d}
		x := s.hold(constant)
		return d.Plain(s.operation(drill.op, []term{x, x}), s.statements...), true
	}
}

// reflexives checks x op x for each of the values.
func (drill drill) reflexives(values []value.Value) shape {
	return func(d *draft) (Case, bool) {
		s := &sheet{draft: d}
		var checks []*syntax.Node
		for _, v := range values {
			x := s.hold(d.spellUsually(v))
			if right := d.checkable(d.foresee(drill.op.Operator, []term{x, x}).value); right.Node != nil {
				checks = append(checks, d.check(s.operation(drill.op, []term{x, x}), v.Type(), right))
			}
		}
		return d.packed(checks, s.statements)
	}
}

// runs checks x op c op k, for a variable and two constants. The first operator may be another of op's level.
func (drill drill) runs(d *draft) (Case, bool) {
	s, t := &sheet{draft: d}, drill.signature.operands[0]
	var checks []*syntax.Node
	for draw := 0; draw < fullPack && len(s.statements) < d.mostHeld(); draw++ {
		inner := drill.op
		if other := d.neighbour(inner, d.givers[t]); d.oneIn(3) && other.Arity == 2 && other.Control == spec.Eager {
			inner = other
		}
		operands := []term{d.foldable(t), d.foldable(t), d.foldable(t)}
		half := d.foresee(inner.Operator, operands[:2])
		if !half.sound() || half.inexact || half.value.Type() != t {
			continue
		}
		rest := []term{{value: half.value}, operands[2]}
		if d.oneIn(4) {
			slices.Reverse(rest)
		}
		whole := d.foresee(drill.op.Operator, rest)
		if !whole.sound() || whole.inexact {
			continue
		}
		if right := d.checkable(whole.value); right.Node != nil {
			rest[slices.IndexFunc(rest, func(t term) bool { return t.Node == nil })].Node = s.operation(inner, []term{s.hold(operands[0]), operands[1]})
			checks = append(checks, d.check(s.operation(drill.op, rest), t, right))
		}
	}
	return d.packed(checks, s.statements)
}

// foldable returns a constant that is as likely to round, overflow or reach a count's limit as to do none of those.
func (d *draft) foldable(t *value.Type) term {
	v := value.Int(int64(d.IntN(64)))
	if t.Kind() == value.KindFloat {
		v = value.Float(float64(1+d.IntN(99)) / 10)
	}
	v, ok := d.Convert(v, t)
	if !ok || d.oneIn(3) {
		d.palette = mixedValues
		v = d.value(place{typ: t})
	}
	return d.spellUsually(v)
}
