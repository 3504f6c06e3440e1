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
			p.packs.add(rank, slices.Repeat([]shape{d.runs}, fullPack/min(fullPack, p.mostHeld()))...)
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
		return d.Plain(s.operation(drill.op, []term{x, x}, holdsNone), s.statements...), true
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
				checks = append(checks, d.check(s.operation(drill.op, []term{x, x}, holdsNone), v.Type(), right))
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
			rest[slices.IndexFunc(rest, func(t term) bool { return t.Node == nil })].Node = s.operation(inner, operands[:2], holdsLeft)
			checks = append(checks, d.check(s.operation(drill.op, rest, holdsNone), t, right))
		}
	}
	return d.packed(checks, s.statements)
}

// planWraps adds an operation on variables as the operand of each other operator, where the two may be fused into one.
func (p *planner) planWraps(d drill) {
	if p.both == nil || d.op.Assigns() {
		return
	}
	if !d.signature.isMixed() {
		p.packs.add(0, d.wrapped)
	}
	p.packs.add(1, d.wrapped)
}

// wrapped checks the operation, often on edges, inside one operator after another. Those that
// are unary or branch come twice as often, as they are the ones that fuse with a comparison.
func (drill drill) wrapped(d *draft) (Case, bool) {
	s := &sheet{draft: d}
	var checks []*syntax.Node
	for range 2 * fullPack {
		var r row
		for i, t := range drill.signature.operands {
			if d.oneIn(3) {
				r.operands[i] = pick(d, d.stocks[t].edges).value
			} else if d.oneIn(2) {
				r.operands[i] = d.foldable(t).value
			}
		}
		operands, result := drill.complete(d, r)
		if result.Type() == nil || !d.spellAll(operands) {
			continue
		}
		outer, around := d.around(result)
		if outer == nil {
			continue
		}
		f := d.foresee(outer.Operator, around)
		if right := d.checkable(f.value); right.Node != nil && f.sound() && !f.inexact {
			args := nodes(around)
			args[slices.Index(args, nil)] = s.operation(drill.op, operands, pick(d, []holding{holdsLeft, holdsLeft, holdsBoth, holdsNone}))
			checks = append(checks, d.check(d.Operation(outer.Operator, args...), nil, right))
		}
	}
	return d.packed(checks, s.statements)
}

// around returns an operator that takes v, or nil, with its operands: v without an expression, and small constants.
func (d *draft) around(v value.Value) (*operator, []term) {
	const mostDraws = 12
	fusing := d.oneIn(2)
	for range mostDraws {
		op := pick(d, d.operators)
		if op.Assigns() || isSequence(op) || fusing && op.Arity > 1 && !shortCircuits(op) {
			continue
		}
		at := d.IntN(op.Arity)
		if shortCircuits(op) && d.oneIn(2) {
			at = op.Condition
		}
		signatures := slices.DeleteFunc(slices.Clone(op.signatures.items), func(s *signature) bool { return s.operands[at] != v.Type() || s.numerals })
		if len(signatures) == 0 {
			continue
		}
		operands := make([]term, op.Arity)
		for i, t := range pick(d, signatures).operands {
			operands[i] = pick(d, first(d.stocks[t].boundaries, 2+3*d.IntN(2)))
		}
		operands[at] = term{value: v}
		return op, operands
	}
	return nil, nil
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
