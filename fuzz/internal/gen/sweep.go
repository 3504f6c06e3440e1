package gen

import (
	"math/rand/v2"
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/testscript"
)

// A pairing is an operator with two constants.
type pairing struct {
	op          *operator
	left, right *syntax.Node
}

// sweep lists the pairs of operands that are too telling to leave to chance:
// the edges of one type, and then those of two types and other common values.
func (g *Generator) sweep(random *rand.Rand) []pairing {
	const common, most = 12, 1 << 16
	var edges, others []pairing
	for _, op := range g.operators {
		if op.Arity != 2 || op.Assigns() || op.Control == spec.Sequence {
			continue
		}
		for _, s := range op.signatures.items {
			left, right := g.stocks[s.operands[0]], g.stocks[s.operands[1]]
			switch {
			case s.numerals || len(others) > most:
			case left == right && op.Control == spec.Eager:
				edges = cross(edges, op, left.edges, left.edges)
				others = cross(others, op, first(left.boundaries, common), first(left.boundaries, common))
			default:
				others = cross(others, op, left.edges, right.edges)
			}
		}
	}
	for _, list := range [][]pairing{edges, others} {
		random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	}
	return slices.Concat(edges, others)
}

func cross(list []pairing, op *operator, lefts, rights []term) []pairing {
	for _, left := range lefts {
		for _, right := range rights {
			list = append(list, pairing{op, left.Node, right.Node})
		}
	}
	return list
}

func first[T any](list []T, n int) []T { return list[:min(n, len(list))] }

func (b *batch) swept(p pairing) testscript.Case {
	return b.Plain(b.Operation(p.op.Operator, p.left, p.right))
}
