package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// A place is where an operand goes, with all that helps to choose a telling one.
type place struct {
	typ     *value.Type
	op      *operator   // nil outside an operation
	numeral bool        // a string should look like a number
	beside  value.Value // the other operand, if it is known
}

// expression returns one with about size operators, of type t unless that is nil.
func (d *draft) expression(t *value.Type, size int) term {
	return d.operand(place{typ: t}, size)
}

func (d *draft) operand(p place, size int) term {
	if size > 0 {
		if op, s := d.chooseOperation(p); op != nil {
			return d.enclosed(d.operation(op, s, size-1))
		}
	}
	if d.stocks[p.typ] == nil { // any type, or one that only operators give
		if p.typ = d.home; d.oneIn(3) {
			p.typ = d.anyType.draw(d)
		}
	}
	return d.enclosed(d.leaf(p))
}

func (d *draft) enclosed(t term) term {
	if d.enclosing && d.oneIn(3) {
		n := *t.Node
		n.Parens = int16(1 + d.IntN(4)/3)
		t.Node = &n
	}
	return t
}

// chooseOperation returns an operator and a signature that suit the place, or nil.
func (d *draft) chooseOperation(p place) (*operator, *signature) {
	candidates := d.operators
	if p.typ != nil {
		candidates = d.givers[p.typ]
	}
	const mostTries = 8
	for try := 0; try < mostTries && len(candidates) > 0; try++ {
		op := pick(d, candidates)
		switch {
		case len(d.favourites) > 0 && d.oneIn(2):
			op = pick(d, d.favourites)
		case len(d.branching) > 0 && (p.op != nil && d.oneIn(8) || d.target != nil && d.oneIn(6)): // jumps are the hardest to compile
			op = pick(d, d.branching)
		case p.op != nil && d.oneIn(4): // operators that share a level are the likeliest to be grouped wrongly
			op = d.neighbour(p.op, candidates)
		}
		signatures := &op.signatures
		if p.typ != nil {
			signatures = op.giving[p.typ]
		}
		if signatures.empty() || op.Assigns() && (len(d.variables) == 0 || d.pure) {
			continue
		}
		s := signatures.draw(d)
		for i := 0; i < mostTries && len(d.variables) > 0 && !d.holds(s.operands[0]) && (op.Assigns() || i < 2); i++ {
			s = signatures.draw(d)
		}
		if !op.Assigns() || d.findVariable(s.operands[0], true) != nil {
			return op, s
		}
	}
	return nil, nil
}

// neighbour returns op, or a candidate of its level or its kind of control.
func (d *draft) neighbour(op *operator, candidates []*operator) *operator {
	start := d.IntN(len(candidates))
	for i := range candidates {
		other := candidates[(start+i)%len(candidates)]
		if other.Level == op.Level || shortCircuits(op) && shortCircuits(other) {
			return other
		}
	}
	return op
}

func shortCircuits(op *operator) bool {
	return op.Control == spec.And || op.Control == spec.Or || op.Control == spec.Conditional
}

// operation applies op to operands that hold about size operators between them.
func (d *draft) operation(op *operator, s *signature, size int) term {
	var target *variable
	var sizes [3]int
	operands, free := make([]term, op.Arity), 0 // the operands from free on may be any expression
	if op.Assigns() {
		if target = d.findVariable(s.operands[0], true); target == nil {
			return d.leaf(place{typ: s.operands[0]})
		}
		operands[0], free = target.term, 1
	}
	for i := 0; i < size && free < op.Arity; i++ {
		sizes[free+d.IntN(op.Arity-free)]++
	}
	for i := free; i < op.Arity; i++ {
		operands[i] = d.operand(placeOf(op, s, operands, i), sizes[i])
	}
	f := d.mend(op, s, operands, free)

	n := d.Operation(op.Operator, nodes(operands)...)
	if !d.pure { // a spelling may be open
		n.Text = pick(d, op.spellings)
	}
	d.vary(n, s)
	result := term{Node: n, value: f.value, inexact: f.inexact}
	result.doubtful = !f.sound() || n.Chained || slices.ContainsFunc(operands, func(t term) bool { return t.doubtful })
	if f.value.Type() == nil {
		result.value = s.operands[0].Zero()
	}
	if target != nil && f.err == "" {
		if op.Fixity == spec.Postfix {
			result.value = target.value
		}
		target.value = f.value
	}
	return result
}

func placeOf(op *operator, s *signature, operands []term, i int) place {
	return place{typ: s.operands[i], op: op, numeral: s.numerals, beside: operands[(i+len(operands)-1)%len(operands)].value}
}

// mend redraws operands, constants first, until the operation is neither an error nor open.
func (d *draft) mend(op *operator, s *signature, operands []term, free int) forecast {
	const mostRedraws, sparing = 6, 3
	f := d.foresee(op.Operator, operands)
	for try := 0; try < mostRedraws && !f.sound() && !d.careless && free < op.Arity && s.gives != nil; try++ {
		if i := free + d.IntN(op.Arity-free); try >= sparing || operands[i].Op == nil || d.IsConstant(operands[i].Node) {
			operands[i] = d.leaf(placeOf(op, s, operands, i))
			f = d.foresee(op.Operator, operands)
		}
	}
	return f
}

// vary makes the changes to an operation that its forecast need not know of.
func (d *draft) vary(n *syntax.Node, s *signature) {
	op, last := n.Op, len(n.Args)-1
	if op.Base != nil {
		op = op.Base
	}
	switch left := n.Args[0]; {
	case (op.Control == spec.And || op.Control == spec.Or || op.Control == spec.Conditional) && !d.pure && d.oneIn(8):
		if op.Control == spec.Conditional && d.oneIn(2) {
			last = 1 - op.Condition
		}
		if failures := d.failures[s.operands[last]]; len(failures) > 0 {
			n.Args[last] = pick(d, failures)
		}
	case op.Fixity == spec.Infix && op.Level.Group == spec.Chain:
		n.Chained = left.Op != nil && left.Op.Fixity == spec.Infix && left.Op.Level == op.Level && left.Parens == 0 && !d.oneIn(3)
	case last == 1 && n.Args[1].Type != nil && s.operands[0] == s.operands[1] && !d.oneIn(3):
		n.Args[1] = untyped(n.Args[1]) // its literals adopt the other operand's type
	}
}

// untyped returns n without the variables that give its literals their types.
func untyped(n *syntax.Node) *syntax.Node {
	return n.Rewrite(func(inner *syntax.Node) *syntax.Node {
		if inner.Type == nil {
			return nil
		}
		bare := *inner
		bare.Type = nil
		return &bare
	})
}

// leaf returns a variable or a constant.
func (d *draft) leaf(p place) term {
	if len(d.variables) > 0 && !d.oneIn(3) {
		t := p.typ
		if p.op != nil && len(p.op.misfits) == 0 && !d.Dialect.Static { // it takes any type
			t = nil
		}
		if d.target != nil && p.op != nil && (t == nil || t == d.target.value.Type()) && d.oneIn(3) {
			return d.target.term
		}
		if v := d.findVariable(t, false); v != nil {
			return v.term
		}
	}
	if falsehoods := d.falsehoods[p.typ]; p.op != nil && shortCircuits(p.op) && len(falsehoods) > 0 && d.oneIn(3) {
		return pick(d, falsehoods)
	}
	if d.careless && d.oneIn(30) {
		return term{Node: syntax.Name(unsetName), value: p.typ.Zero()}
	}
	return d.constant(p)
}

// holds reports whether a variable has type t.
func (d *draft) holds(t *value.Type) bool {
	return slices.ContainsFunc(d.variables, func(v variable) bool { return v.value.Type() == t })
}
