package gen

import (
	"math"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec/value"
)

// A drill is an operator with the operands to try it on, in one case.
type drill struct {
	op        *operator
	signature *signature
	rows      []row // random ones if nil
	thorough  bool  // a pack checks each row on constants, and then with more and more variables
}

func (drill drill) on(rows []row) drill {
	drill.rows = rows
	return drill
}

// single returns the operation on the drill's only row.
func (drill drill) single(d *draft) (Case, bool) {
	s, operands := &sheet{draft: d}, drill.rows[0].terms(drill.op.Arity)
	if !d.spellAll(operands) {
		return Case{}, false
	}
	result := s.operation(drill.op, operands, holdsNone)
	return d.Plain(result, s.statements...), true
}

// pack checks the operation on each row whose result can be checked.
func (drill drill) pack(d *draft) (Case, bool) {
	if drill.rows == nil {
		drill.rows = make([]row, d.packSize(drill.op))
	}
	s, holdings := &sheet{draft: d}, []holding{pick(d, []holding{holdsNone, holdsNone, holdsLeft, holdsRight, holdsBoth})}
	if drill.thorough && !drill.op.Assigns() && d.mostHeld() >= fullPack {
		holdings = []holding{holdsNone, holdsLeft, holdsBoth}[:drill.op.Arity+1]
	}
	checks := make([]*syntax.Node, 0, len(drill.rows))
	for _, r := range drill.rows {
		operands, result := drill.complete(d, r)
		right := d.checkable(result)
		if right.Node == nil || !d.spellAll(operands) {
			continue
		}
		for _, held := range holdings {
			checks = append(checks, d.check(s.operation(drill.op, operands, held), operands[0].value.Type(), right))
		}
	}
	return d.packed(checks, s.statements)
}

// randomPack returns a pack of one operator on random operands.
func (d *draft) randomPack() (Case, bool) {
	op := pick(d, d.operators)
	if !op.computes() {
		return Case{}, false
	}
	return drill{op: op, signature: op.signatures.draw(d)}.pack(d)
}

// complete returns a row's operands, with those that it lacks drawn so that the result is settled and exact,
// and that result. If there is none, it returns no value.
func (drill drill) complete(d *draft, r row) ([]term, value.Value) {
	if r.aim.Type() != nil {
		return drill.aimed(d, r.aim)
	}
	const mostDraws = 3
	for draw := range mostDraws {
		operands, drew := r.terms(drill.op.Arity), false
		for i, t := range drill.signature.operands {
			switch {
			case operands[i].value.Type() != nil:
			case r != row{} && draw == 0 && isNumber(t):
				operands[i].value, drew = d.denseNumber(t), true
			default:
				d.palette = palette(d.IntN(int(palettes)))
				operands[i].value, drew = d.value(placeOf(drill.op, drill.signature, operands, i)), true
			}
		}
		if f := d.foresee(drill.op.Operator, operands); f.sound() && !f.inexact {
			return operands, f.value
		} else if !drew {
			break
		}
	}
	return nil, value.Value{}
}

// aimed returns operands that give the result, if undoing one of the usual operations finds any.
func (drill drill) aimed(d *draft, result value.Value) ([]term, value.Value) {
	for _, n := range []int64{2 + int64(d.IntN(9)), 2, 1} {
		small, r := float64(n), result.Float()
		partners := []value.Value{value.Float(r / small), value.Float(r * small), value.Float(math.Round(math.Log2(r) / math.Log2(small)))}
		for _, offset := range []int64{-n, n} {
			partners = append(partners, plus(result, offset))
		}
		for _, partner := range partners {
			for _, r := range [][2]value.Value{{partner, value.Int(n)}, {value.Int(n), partner}} {
				operands, fit := make([]term, 2), true
				for i, t := range drill.signature.operands {
					var ok bool
					operands[i].value, ok = d.Convert(r[i], t)
					fit = fit && ok
				}
				if !fit {
					continue
				}
				if f := d.foresee(drill.op.Operator, operands); f.sound() && !f.inexact && f.value == result {
					return operands, result
				}
			}
		}
	}
	return nil, value.Value{}
}

// spellAll gives each term the usual expression for its value, and reports whether all have one.
func (d *draft) spellAll(terms []term) bool {
	for i := range terms {
		if terms[i].Node = d.write(terms[i].value, false); terms[i].Node == nil {
			return false
		}
	}
	return true
}
