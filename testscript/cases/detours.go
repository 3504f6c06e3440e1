package cases

import (
	"math/big"
	"slices"

	"github.com/fixity-kit/fixity/spec/value"
)

// An implementation keeps an unbounded integer in a machine word or in digits, and a computed one
// need not be kept as its literal is: a zero may have digits and a sign, and the least word may have shrunk into one.

// detourStreams gives an operator integers at the ends of a word that are the difference of two large ones, or its negation.
func (p *Profile) detourStreams(op *Operator) []*stream {
	power := func(exponent uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), exponent) }
	edges := []*big.Int{new(big.Int)}
	for _, exponent := range []uint{63, 31, 62, 30} {
		edges = append(edges, new(big.Int).Neg(power(exponent)), new(big.Int).Sub(power(exponent), big.NewInt(1)))
	}
	large := power(70)
	partners := []*big.Int{big.NewInt(2), large, big.NewInt(-1), new(big.Int).Neg(large)}
	// An edge, a partner, the edge's place, and whether it is negated.
	ways := product([][]int{indexes(len(edges)), indexes(len(partners)), indexes(op.Arity), {0, 1}})

	var streams []*stream
	for _, t := range where(p.types, isUnbounded) {
		fit := func(n *big.Int) value.Value {
			v, _ := t.Fit(value.Big(n)) // the type has no bounds
			return v
		}
		subtract := p.operatorGiving(fit(big.NewInt(22)), fit(big.NewInt(33)), fit(big.NewInt(11)))
		negate := p.operatorGiving(fit(big.NewInt(-7)), fit(big.NewInt(7)))
		if subtract == nil || negate == nil || op.Arity > 2 || !isEager(op) || !op.takes(t, 0) {
			continue
		}
		streams = append(streams, &stream{start: 0.1, size: len(ways), pace: 24, term: func(w *Writer, i int) Term {
			way := at(ways, i)
			near, far := w.Constant(fit(large)), w.Constant(fit(new(big.Int).Add(large, edges[way[0]])))
			operands := slices.Repeat([]Term{w.Constant(fit(partners[way[1]]))}, op.Arity)
			if operands[way[2]] = w.Operate(subtract, far, near); way[3] == 1 {
				operands[way[2]] = w.Operate(negate, w.Operate(subtract, near, far))
			}
			return w.Operate(op, operands...)
		}})
	}
	return streams
}

// operatorGiving returns the first operator, if any, that makes a result of those operands and has no other effect.
func (p *Profile) operatorGiving(result value.Value, operands ...value.Value) *Operator {
	for _, op := range p.operatorsWhere(isEager) {
		if op.Arity == len(operands) && p.gives(op, operands...) == result {
			return op
		}
	}
	return nil
}
