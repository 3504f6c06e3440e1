package gen

import (
	"math"
	"strconv"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// A drill is an operator with the operands to try it on, in one case.
type drill struct {
	op        *operator
	signature *signature
	rows      []row // random ones if nil
}

func (drill drill) on(rows []row) drill {
	drill.rows = rows
	return drill
}

// single returns the operation on the drill's only row.
func (drill drill) single(d *draft) (Case, bool) {
	s, operands := &sheet{draft: d, holds: drill.op.Assigns()}, drill.rows[0].terms(drill.op.Arity)
	if !d.spellAll(operands) {
		return Case{}, false
	}
	result := s.operation(drill.op, operands)
	return d.Plain(result, s.statements...), true
}

// pack checks the operation on each row whose result can be checked.
func (drill drill) pack(d *draft) (Case, bool) {
	if drill.rows == nil {
		drill.rows = make([]row, d.packSize(drill.op))
	}
	// An implementation may fold constants, so that only variables reach its arithmetic.
	s := &sheet{draft: d, holds: drill.op.Assigns() || d.HasVariables() && d.Dialect.Grammar != spec.BareExpression && d.oneIn(3)}
	checks := make([]*syntax.Node, 0, len(drill.rows))
	for _, r := range drill.rows {
		operands, result := drill.complete(d, r)
		if right := d.checkable(result); right.Node != nil && d.spellAll(operands) {
			checks = append(checks, d.check(s.operation(drill.op, operands), operands[0].value.Type(), right))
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

// A sheet is a program of operations on constants, in the making.
type sheet struct {
	*draft
	holds      bool // each operation's first operand is in a variable of its own
	statements []*syntax.Statement
}

// hold returns a new variable with the constant's value.
func (s *sheet) hold(constant term) term {
	name := "v" + strconv.Itoa(len(s.statements))
	if len(s.statements) < len(names) {
		name = names[len(s.statements)]
	}
	s.statements = append(s.statements, s.Bind(name, constant.value.Type(), constant.Node))
	constant.Node = syntax.Name(name)
	return constant
}

func (s *sheet) operation(op *operator, operands []term) *syntax.Node {
	args := nodes(operands)
	if s.holds {
		args[0] = s.hold(operands[0]).Node
	}
	left, right := operands[0], operands[len(operands)-1]
	switch {
	case len(args) == 2 && left.value.Type() == right.value.Type():
		args[1] = untyped(args[1]) // its literals adopt the other operand's type
	case left.value.Kind() == right.value.Kind() && left.Type != right.Type:
		for i, arg := range args { // lest they do
			if !arg.IsName() {
				typed := *arg
				typed.Type, args[i] = operands[i].value.Type(), &typed
			}
		}
	}
	return s.Operation(op.Operator, args...)
}
