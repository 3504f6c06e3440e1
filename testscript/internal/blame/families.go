package blame

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// families are the operators that are likely to share code, found by what they give.
type families struct {
	comparisons [2][]*spec.Operator // those of equality, and those of order
	identities  map[*value.Type][]identity
	failure     *syntax.Node // an operation that is an error when it runs, or nil
}

// An identity is an operator with the right operand that makes it give back its left one.
type identity struct {
	op      *spec.Operator
	operand *syntax.Node
}

func surveyFamilies(c *compose.Composer) families {
	f := families{identities: map[*value.Type][]identity{}}
	for _, t := range slices.DeleteFunc(c.Types(), func(t *value.Type) bool { return !compose.IsNumber(t) }) {
		const zero, one, low, high = 0, 1, 2, 3
		values := c.Writable(t, []value.Value{value.Int(0), value.Int(1), value.Int(2), value.Int(9)})
		for _, op := range c.Operators() {
			if op.Arity != 2 || op.Control != spec.Eager || len(values) <= high {
				continue
			}
			gives := func(x, y int) value.Value {
				return c.Reference.Eval(c.Plain(c.Operation(op, c.Spell(values[x]), c.Spell(values[y]))).Program).Value
			}
			for _, operand := range []int{zero, one} {
				if gives(high, operand) == values[high] && gives(low, operand) == values[low] {
					f.identities[t] = append(f.identities[t], identity{op, c.Spell(values[operand])})
				}
			}
			byZero := c.Operation(op, c.Spell(values[one]), c.Spell(values[zero]))
			if want := c.Plain(byZero).Want; f.failure == nil && want.Error == wire.Runtime && want.Open == "" {
				f.failure = byZero
			}
			below, above, same := gives(low, high), gives(high, low), gives(low, low)
			family := &f.comparisons[0]
			if below != above {
				family = &f.comparisons[1]
			}
			isComparison := isVerdict(below) && isVerdict(above) && isVerdict(same) && (same != below || same != above)
			if isComparison && !slices.Contains(*family, op) {
				*family = append(*family, op)
			}
		}
	}
	return f
}

// isVerdict reports whether v is a boolean, or a number that may stand for one.
func isVerdict(v value.Value) bool {
	return v.Type() != nil && (v.Kind() == value.KindBool || compose.IsNumber(v.Type()) && (v.Float() == 0 || v.Float() == 1))
}
