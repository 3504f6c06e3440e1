package gen

import (
	"math"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec/value"
)

// A pack is one program that checks many results itself: 7 * 3 == 21 and 7 * 4 == 28 and so on.
// It reaches far more operands than a case of one operation does, but is blind to types, NaN and errors.

const fullPack = 32

// packSize returns how many of op's operations one pack holds, which may be none.
func (g *Generator) packSize(op *operator) int {
	switch {
	case g.both == nil || op.Assigns() && !g.HasVariables():
		return 0
	case op.Assigns():
		return min(fullPack, g.mostHeld())
	default:
		return fullPack
	}
}

// packed returns the case that is true if all the checks are.
func (d *draft) packed(checks []*syntax.Node, statements []*syntax.Statement) (Case, bool) {
	if len(checks) == 0 {
		return Case{}, false
	}
	k := d.Plain(d.conjunction(checks), statements...)
	return k, k.Want.Error == "" && k.Want.Open == ""
}

// conjunction joins the checks in a balanced tree, which a failure can be traced through by halves.
func (d *draft) conjunction(checks []*syntax.Node) *syntax.Node {
	if len(checks) == 1 {
		return checks[0]
	}
	half := len(checks) / 2
	return d.Operation(d.both.Operator, d.conjunction(checks[:half]), d.conjunction(checks[half:]))
}

// checkable returns v with its usual expression, or with none if a pack cannot check it.
func (d *draft) checkable(v value.Value) term {
	if !d.canCheck(v) {
		return term{}
	}
	return term{Node: d.write(v, false), value: v}
}

// check returns an expression that is true if n has the right value. The literals
// that it adds adopt their type from n, if that is the type of n's own.
func (d *draft) check(n *syntax.Node, adopted *value.Type, right term) *syntax.Node {
	adopting := func(constant term) *syntax.Node {
		if constant.value.Type() == adopted {
			return untyped(constant.Node)
		}
		return constant.Node
	}
	switch v, l := right.value, d.lenses[right.value.Type()]; {
	case v == d.verdicts[true] && v.Kind() == value.KindBool:
		return n
	case l != nil && v.Float() == 0:
		operands := []*syntax.Node{adopting(l.constant), adopting(l.constant)}
		operands[l.place] = n
		n, right = d.Operation(l.op.Operator, operands...), l.shows[math.Signbit(v.Float())]
	}
	return d.Operation(d.equals[right.value.Type()].Operator, n, adopting(right))
}

// nestPack checks expressions of two or three operators on constants and a few variables, where
// an implementation may group wrongly, or fold and rewrite what it should not.
func (d *draft) nestPack() (Case, bool) {
	var statements []*syntax.Statement
	var checks []*syntax.Node
	d.careless, d.enclosing, d.pure = false, false, true
	for i := 0; i < 3 && d.mostHeld() >= fullPack; i++ {
		initial := d.expression(nil, 0)
		statements = append(statements, d.Bind(d.set(names[i], initial).Text, initial.value.Type(), initial.Node))
	}
	for range fullPack * 2 / 3 { // its checks are longer than others
		d.palette = pick(d, []palette{smallValues, smallValues, edgeValues, mixedValues})
		t := d.expression(nil, 2+d.IntN(4)/3)
		if right := d.checkable(t.value); right.Node != nil && !t.doubtful && !t.inexact {
			checks = append(checks, d.check(t.Node, nil, right))
		}
	}
	return d.packed(checks, statements)
}

// literalPack checks random literals against the usual way to write their values.
func (d *draft) literalPack() (Case, bool) {
	var checks []*syntax.Node
	l := pick(d, d.Literals())
	for i := 0; i < 2*fullPack && len(l.Words) == 0; i++ {
		n := d.literal(l)
		if n == nil {
			continue
		}
		outcome := d.Reference.Eval(d.Text(&syntax.Program{Result: n}, syntax.Style{}))
		if right := d.checkable(outcome.Value); right.Node != nil && outcome.Open == nil {
			checks = append(checks, d.check(n, n.Type, right))
		}
	}
	return d.packed(checks, nil)
}
