package cases

import (
	"math"
	"slices"
	"sync"

	"github.com/fixity-kit/fixity/spec/value"
)

// tupleBudget is the cases that an operator with three operands or more gets, beyond its rows.
const tupleBudget = 2400

// tupleStreams vary all the operands of such an operator at once, as rows vary only two.
// They try refused types too, which a rule may take for a few unusual values.
func (p *Profile) tupleStreams(op *Operator) []*stream {
	if !isWide(op.Operator) {
		return nil
	}
	const fewest = 8
	weights := max(1, totalWeight(op.Signatures))
	var streams []*stream
	for _, s := range slices.Concat(op.Signatures, op.Refused) {
		unlike := sync.OnceValue(func() [][]value.Value { return p.unlikeTuples(op, p.tuples(s)) })
		size, start := max(fewest, tupleBudget*s.weight/weights), 0.0
		if s.Results == nil {
			size, start = fewest/2+tupleBudget/16*count(!s.isMixed()), 0.5
		}
		streams = append(streams, &stream{start: start, size: size, depth: 4 * size * len(first(s.Results, 1)), term: func(w *Writer, i int) Term {
			if i > 0 {
				w.sometimesInVariables()
			}
			if i < len(unlike()) {
				return w.applyTo(op, unlike()[i])
			}
			return w.applyTo(op, w.randomTuple(op, s))
		}})
	}
	return streams
}

// tuples returns operands for a signature: each ordinary or zero, and then a few values of each type in every order, ties included.
func (p *Profile) tuples(s *Signature) [][]value.Value {
	const most = 256
	width := 1
	for math.Pow(float64(width+1), float64(len(s.Operands))) <= most {
		width++
	}
	pools := each(s.Operands, func(t *value.Type) []value.Value {
		v := p.values[t]
		return first(distinct(slices.Concat(v.partners(s.Numerals), where(v.edges, isNaN), v.edges)), width)
	})
	return slices.Concat(p.trials(s), product(pools))
}

// randomTuple returns operands that are often equal or near to one another. It draws again, a few times, if they give no value.
func (w *Writer) randomTuple(op *Operator, s *Signature) []value.Value {
	const draws = 4
	w.Mix = Mix(w.IntN(int(Mixed) + 1))
	tuple := make([]value.Value, len(s.Operands))
	for range draws {
		for i, t := range s.Operands {
			other := tuple[w.IntN(max(1, i))]
			if tuple[i] = w.Operand(op, s, i, other); i > 0 && w.OneIn(4) {
				tuple[i] = w.fitted(other, t)
			}
		}
		if w.OneIn(2) {
			w.joinStrings(tuple)
		}
		if w.gives(op, tuple...).Type() != nil {
			break
		}
	}
	return tuple
}

// joinStrings makes a tuple's strings single characters, and then one of them a run of the others, as a pattern is of its text and its marks.
func (w *Writer) joinStrings(tuple []value.Value) {
	var places []int
	for i, v := range tuple {
		if v.Kind() != value.KindString {
			continue
		}
		if single := where(w.values[v.Type()].boundaries, func(v value.Value) bool { return len(v.Text()) == 1 }); len(single) > 0 {
			tuple[i], places = pick(w, single), append(places, i)
		}
	}
	if len(places) < 2 {
		return
	}
	var text string
	for range 1 + w.IntN(3) {
		text += tuple[pick(w, places)].Text()
	}
	i := pick(w, places)
	tuple[i] = w.fitted(value.String(text), tuple[i].Type())
}
