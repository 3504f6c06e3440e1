package cases

import (
	"math"
	"slices"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A behaviour is what sets one outcome of an operator apart from another, but for its exact value.
type behaviour struct {
	first, last                                           *spec.Rule
	rules                                                 int
	typ                                                   *value.Type
	open, approximate, zero, negative, special, subnormal bool
	limit                                                 value.Value // the result, if that is where a type or a machine word ends
}

func behaviourOf(o ref.Outcome) behaviour {
	b := behaviour{rules: len(o.Rules), typ: o.Value.Type(), open: o.Open != nil, approximate: o.Approx != nil}
	if b.rules > 0 {
		b.first, b.last = o.Rules[0], o.Rules[b.rules-1]
	}
	if b.typ != nil {
		b.zero = !o.Value.Bool()
		b.negative = compose.IsNumber(b.typ) && math.Signbit(o.Value.Float())
		if least, greatest, _ := b.typ.Range(); b.negative && o.Value == least || o.Value == greatest || compose.IsNumber(b.typ) && math.Abs(o.Value.Float()) == 1<<31 {
			b.limit = o.Value
		}
		b.subnormal = compose.IsSubnormal(o.Value)
		b.special = b.typ.Kind() == value.KindFloat && !isFinite(o.Value)
	}
	return b
}

// byBehaviour returns the first of the candidates for each behaviour, and then the first for each settled one in each class.
func byBehaviour[T any](candidates []T, try func(T) (_ ref.Outcome, class uint64)) (best, next []T) {
	classes := map[behaviour][]uint64{}
	for _, candidate := range candidates {
		outcome, class := try(candidate)
		switch b := behaviourOf(outcome); {
		case classes[b] == nil:
			best, classes[b] = append(best, candidate), []uint64{class}
		case !b.open && !slices.Contains(classes[b], class):
			next, classes[b] = append(next, candidate), append(classes[b], class)
		}
	}
	return best, next
}

// unlike returns the first row for each behaviour of op, and for each way in which its operands are signed, zero or special.
func (p *Profile) unlike(op *Operator, s *Signature, rows []row) []row {
	class := func(v value.Value) uint64 {
		if v.Type() == nil || !compose.IsNumber(v.Type()) {
			return 0
		}
		return uint64(count(isNegative(v)) + 2*count(!isFinite(v)) + 2*count(isNaN(v)) + 8*count(v.Float() == 0))
	}
	best, next := byBehaviour(rows, func(r row) (ref.Outcome, uint64) {
		outcome, _ := p.Reference.Apply(op.Operator, p.spread(op, s, r)...)
		return outcome, class(r[0])<<4 | class(r[1])
	})
	return slices.Concat(best, first(where(next, func(r row) bool { return isNaN(r[0]) || isNaN(r[1]) }), 2), next)
}

// unlikeTuples returns the first tuple for each behaviour of op, and then for each behaviour with each two operands equal.
func (p *Profile) unlikeTuples(op *Operator, tuples [][]value.Value) [][]value.Value {
	return slices.Concat(byBehaviour(tuples, func(tuple []value.Value) (outcome ref.Outcome, ties uint64) {
		outcome, _ = p.Reference.Apply(op.Operator, tuple...)
		for _, v := range tuple {
			ties = ties*uint64(len(tuple)+1) + uint64(slices.Index(tuple, v)+len(tuple)*count(isNaN(v)))
		}
		return outcome, ties
	}))
}
