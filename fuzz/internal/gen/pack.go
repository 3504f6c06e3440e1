package gen

import (
	"math"
	"strconv"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript"
)

// packSize returns how many of op's operations one case can check, which may be none.
func (g *Generator) packSize(op *operator) int {
	const most = 32
	switch {
	case g.both == nil || op.Assigns() && !g.HasVariables():
		return 0
	case op.Assigns() && g.Dialect.Grammar == spec.BareExpression: // each needs a name
		return len(names)
	default:
		return most
	}
}

// randomPack returns a pack of one operator on random operands.
func (d *draft) randomPack() (testscript.Case, bool) {
	op := pick(d, d.operators)
	if !op.isSwept() {
		return testscript.Case{}, false
	}
	return d.pack(drill{op, op.signatures.draw(d), make([]row, d.packSize(op))})
}

// pack returns one program that is true if each of a drill's rows gives its right
// result: 7 * 3 == 21 and 7 * 4 == 28. It leaves out those that equality cannot check.
func (d *draft) pack(drill drill) (testscript.Case, bool) {
	// An implementation may fold constants, so that only variables reach its arithmetic.
	p := d.newPage(drill.op.Assigns() || d.HasVariables() && d.Dialect.Grammar != spec.BareExpression && d.oneIn(3))
	checks := make([]*syntax.Node, 0, len(drill.rows))
	for _, r := range drill.rows {
		if operands, result, ok := d.complete(drill, r); ok {
			checks = append(checks, d.check(p.operation(drill.op, operands), operands[0].value.Type(), result))
		}
	}
	if len(checks) == 0 {
		return testscript.Case{}, false
	}
	return d.Plain(d.conjunction(checks), p.statements...), true
}

// conjunction joins the checks in a balanced tree, which a failure can be traced through by halves.
func (d *draft) conjunction(checks []*syntax.Node) *syntax.Node {
	if len(checks) == 1 {
		return checks[0]
	}
	half := len(checks) / 2
	return d.Operation(d.both.Operator, d.conjunction(checks[:half]), d.conjunction(checks[half:]))
}

// complete returns a row's operands, with those that it lacks drawn so that the result can be checked, and that result.
func (d *draft) complete(drill drill, r row) (operands []term, result term, ok bool) {
	const mostDraws = 3
	operands = make([]term, drill.op.Arity)
	given := r[0].Type() != nil || r[1].Type() != nil
	for draw := range mostDraws {
		for i := range operands {
			operands[i].value = r[i]
		}
		drew := false
		for i, t := range drill.signature.operands {
			switch {
			case r[i].Type() != nil:
			case given && draw == 0 && isNumber(t):
				operands[i].value, drew = d.denseNumber(t), true
			default:
				d.palette = palette(d.IntN(int(palettes)))
				operands[i].value, drew = d.value(placeOf(drill.op, drill.signature, operands, i)), true
			}
		}
		if f := d.foresee(drill.op.Operator, operands); f.sound() && !f.inexact && d.canCheck(f.value) {
			result = term{Node: d.write(f.value, false), value: f.value}
			return operands, result, result.Node != nil && d.spellAll(operands)
		}
		if !drew {
			break
		}
	}
	return nil, term{}, false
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

// check returns an expression that is true if an operation, on an operand of the given type, has the right result.
func (d *draft) check(operation *syntax.Node, operand *value.Type, right term) *syntax.Node {
	adopting := func(constant term) *syntax.Node {
		if constant.value.Type() == operand {
			return untyped(constant.Node)
		}
		return constant.Node
	}
	switch v, l := right.value, d.lenses[right.value.Type()]; {
	case v == d.verdicts[true] && v.Kind() == value.KindBool:
		return operation
	case l != nil && v.Float() == 0:
		operands := []*syntax.Node{adopting(l.constant), adopting(l.constant)}
		operands[l.place] = operation
		operation, right = d.Operation(l.op.Operator, operands...), l.shows[math.Signbit(v.Float())]
	}
	return d.Operation(d.equals[right.value.Type()].Operator, operation, adopting(right))
}

// A page is a program of operations on constants, in the making.
type page struct {
	*draft
	holds      bool // each operation's first operand is in a variable of its own
	statements []*syntax.Statement
}

func (d *draft) newPage(holds bool) *page { return &page{draft: d, holds: holds} }

func (p *page) operation(op *operator, operands []term) *syntax.Node {
	args := nodes(operands)
	if p.holds {
		name := "v" + strconv.Itoa(len(p.statements))
		if len(p.statements) < len(names) {
			name = names[len(p.statements)]
		}
		p.statements = append(p.statements, p.Bind(name, operands[0].value.Type(), args[0]))
		args[0] = syntax.Name(name)
	}
	if len(args) == 2 {
		switch left, right := operands[0].value.Type(), operands[1].value.Type(); {
		case left == right:
			args[1] = untyped(args[1]) // its literals adopt the other operand's type
		case left.Kind() == right.Kind() && isNumber(left) && (operands[0].Type != nil || operands[1].Type != nil):
			for i, arg := range args { // lest they do
				if !arg.IsName() {
					typed := *arg
					typed.Type, args[i] = operands[i].value.Type(), &typed
				}
			}
		}
	}
	return p.Operation(op.Operator, args...)
}
