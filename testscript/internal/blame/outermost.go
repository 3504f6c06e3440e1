package blame

import (
	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// operandsOf returns the first two operands of a program's outermost operation, or the value of its lone literal.
func operandsOf(trace *ref.Trace) (operands [2]value.Value) {
	step, ok := outermost(trace)
	if !ok {
		return [2]value.Value{trace.Value}
	}
	values := valuesOf(trace.Steps)
	for i, arg := range step.Node.Args[:min(len(step.Node.Args), len(operands))] {
		operands[i] = values[arg]
	}
	return operands
}

// outermost returns the last operation to run that is more than the way to write a constant or to bind a variable.
func outermost(trace *ref.Trace) (step ref.Step, ok bool) {
	const spelling, binding, store, operation = 1, 2, 3, 4
	best := 0
	for _, s := range trace.Steps {
		if s.Node.Op == nil {
			continue
		}
		rank := operation
		switch {
		case writesValue(s.Node) && s.Node != trace.Tree.Result:
			rank = spelling
		case s.Node.Op.Control == spec.Sequence, isBinding(s.Node):
			rank = binding
		case compose.IsStore(s.Node):
			rank = store
		}
		if rank >= best {
			step, best = s, rank
		}
	}
	return step, best > spelling
}

// isBinding reports whether n is only there to make a statement of an assignment, as in (a = b) || 1 ? c : 0.
func isBinding(n *syntax.Node) bool {
	switch {
	case n.Op == nil:
		return false
	case n.Op.Control == spec.Conditional:
		return compose.IsStore(n.Args[n.Op.Condition]) || isBinding(n.Args[n.Op.Condition])
	default:
		return n.Op.Control == spec.Or && compose.IsStore(n.Args[0]) && n.Args[1].Literal != nil
	}
}
