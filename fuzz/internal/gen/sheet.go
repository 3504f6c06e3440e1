package gen

import (
	"slices"
	"strconv"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// A holding says which of an operation's operands are read from variables. An implementation
// may fold two constants, and may have a special instruction for a variable and a constant.
type holding int

const (
	holdsNone  holding = 0
	holdsLeft  holding = 1
	holdsRight holding = 2
	holdsBoth          = holdsLeft | holdsRight
)

// A sheet is a program of operations on constants, in the making.
type sheet struct {
	*draft
	statements []*syntax.Statement
	shared     map[value.Value]term
}

// mostHeld returns how many variables one sheet may have.
func (g *Generator) mostHeld() int {
	switch {
	case !g.HasVariables():
		return 0
	case g.Dialect.Grammar == spec.BareExpression && !slices.ContainsFunc(g.operators, isSequence): // each one nests the program deeper
		return len(names)
	default:
		return 2 * fullPack
	}
}

func isSequence(op *operator) bool { return op.Control == spec.Sequence }

// nthName returns a different name for each number.
func nthName(n int) string {
	if n < len(names) {
		return names[n]
	}
	return "v" + strconv.Itoa(n)
}

// hold returns a new variable with the constant's value.
func (s *sheet) hold(constant term) term {
	name := nthName(len(s.statements))
	s.statements = append(s.statements, s.Bind(name, constant.value.Type(), constant.Node))
	constant.Node = syntax.Name(name)
	return constant
}

// share returns a variable with the constant's value that must not be changed, or the constant if there is no room for one.
func (s *sheet) share(constant term) term {
	if v, ok := s.shared[constant.value]; ok {
		return v
	}
	if len(s.statements) >= s.mostHeld() {
		return constant
	}
	if s.shared == nil {
		s.shared = map[value.Value]term{}
	}
	s.shared[constant.value] = s.hold(constant)
	return s.shared[constant.value]
}

// operation applies op to one or two operands. A target gets a variable of its own.
func (s *sheet) operation(op *operator, operands []term, held holding) *syntax.Node {
	args := nodes(operands)
	for i, operand := range operands {
		switch {
		case operand.IsName():
		case i == 0 && op.Assigns():
			args[i] = s.hold(operand).Node
		case held&(holdsLeft<<i) != 0:
			args[i] = s.share(operand).Node
		}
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
