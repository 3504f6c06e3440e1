package gen

import (
	"math/rand/v2"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript"
)

// A pairing is an operator with two constants.
type pairing struct {
	op          *operator
	left, right *term
}

// How many of a type's boundary values are tried with a plain partner, and how many with one another.
const (
	partnered = 16
	crossed   = 12
)

// sweep lists the pairs of operands that are too telling to leave to chance, and then some that are less so.
func (g *Generator) sweep(random *rand.Rand) []pairing {
	const most = 1 << 15
	var telling, others []pairing
	for _, op := range g.operators {
		if op.Arity != 2 || op.Assigns() || op.Control == spec.Sequence {
			continue
		}
		for _, s := range op.signatures.items {
			left, right := g.stocks[s.operands[0]], g.stocks[s.operands[1]]
			switch {
			case s.numerals || len(others) > most:
			case left == right && op.Control == spec.Eager:
				telling = append(telling, g.mostlySound(edgePairs(op, left))...)
				others = cross(others, op, first(left.boundaries, crossed), first(left.boundaries, crossed))
			default:
				telling = append(telling, g.mostlySound(g.roundedPairs(op, left, right))...)
				others = cross(others, op, left.edges, right.edges)
			}
		}
	}
	for _, list := range [][]pairing{telling, others} {
		random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	}
	return slices.Concat(telling, others)
}

// edgePairs returns every pair of a type's edges, and its next boundaries on each side of a plain value.
func edgePairs(op *operator, s *stock) []pairing {
	pairs := cross(nil, op, s.edges, s.edges)
	for i := range first(s.boundaries, partnered) {
		if boundary := &s.boundaries[i]; isNumber(boundary.value.Type()) && !isEdge(boundary.value) {
			pairs = append(pairs, pairing{op, boundary, &s.plain[0]}, pairing{op, &s.plain[0], boundary})
		}
	}
	return pairs
}

// roundedPairs returns a few numbers of one type, each with the number of the other type that it rounds to.
func (g *Generator) roundedPairs(op *operator, left, right *stock) []pairing {
	if op.Control != spec.Eager {
		return nil
	}
	var pairs []pairing
	for _, pair := range g.rounded(left, right) {
		pairs = append(pairs, pairing{op, pair[0], pair[1]})
	}
	for _, pair := range g.rounded(right, left) {
		pairs = append(pairs, pairing{op, pair[1], pair[0]})
	}
	return pairs
}

// rounded returns an integer that rounds up to a float among the other stock's boundaries, and one that rounds down.
func (g *Generator) rounded(integers, floats *stock) [][2]*term {
	if integers.typ.Kind() != value.KindInt || floats.typ.Kind() != value.KindFloat {
		return nil
	}
	var pairs [][2]*term
	var seen []int
	for i := range integers.boundaries {
		exact := &integers.boundaries[i]
		near, _ := g.Convert(exact.value, floats.typ)
		if back, ok := g.Convert(near, value.KindInt.Type()); ok && floats.spelled[near] != nil {
			if way := back.Big().Cmp(exact.value.Big()); way != 0 && !slices.Contains(seen, way) {
				pairs, seen = append(pairs, [2]*term{exact, {Node: floats.spelled[near], value: near}}), append(seen, way)
			}
		}
	}
	return pairs
}

// mostlySound drops the pairs that are errors or open, once there have been a few.
func (g *Generator) mostlySound(pairs []pairing) []pairing {
	const enough = 12
	b, unsound := batch{Generator: g}, 0
	return slices.DeleteFunc(pairs, func(p pairing) bool {
		if f := b.foresee(p.op.Operator, []term{*p.left, *p.right}); !f.sound() {
			unsound++
			return unsound > enough
		}
		return false
	})
}

func cross(list []pairing, op *operator, lefts, rights []term) []pairing {
	for i := range lefts {
		for j := range rights {
			list = append(list, pairing{op, &lefts[i], &rights[j]})
		}
	}
	return list
}

func first[T any](list []T, n int) []T { return list[:min(n, len(list))] }

func (b *batch) swept(p pairing) testscript.Case {
	return b.Plain(b.Operation(p.op.Operator, p.left.Node, p.right.Node))
}
