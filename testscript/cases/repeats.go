package cases

import (
	"slices"

	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// listLengths are how often an operand is repeated. From some length on, an optimizer makes a set, a table or a search of a list.
var listLengths = []int{3, 2, 1, 5, 4, 12, 8, 6, 9, 7, 11, 10, 17, 33}

// A filling is what the items of a list have in common.
type filling int

const (
	unrelated   filling = iota // values of one type, of the writer's mix
	consecutive                // which may be taken for a range
	duplicated                 // two values, over and over
	ofAnyType
	fillings
)

// repeatStreams give an operand that may repeat lists of every length, for each signature.
func (p *Profile) repeatStreams(op *Operator) []*stream {
	if op.Repeats() < 0 {
		return nil
	}
	const budget, fewest = 2400, 48
	weights := totalWeight(op.Signatures)
	return each(op.Signatures, func(s *Signature) *stream {
		size := max(budget*s.weight/weights, min(fewest, budget/len(op.Signatures)), 1)
		return &stream{start: 0.1 * float64(count(s.isMixed())), size: size, depth: 4 * size, term: func(w *Writer, i int) Term {
			return w.repeated(op, w.list(op, s, i))
		}}
	})
}

// Lengthened returns a signature with more repetitions of op's last operand, at times of other types that it takes there.
func (w *Writer) Lengthened(op *Operator, s *Signature, more int) *Signature {
	return w.lengthened(op, s, more, w.OneIn(3))
}

func (w *Writer) lengthened(op *Operator, s *Signature, more int, mixed bool) *Signature {
	longer, last := *s, op.Repeats()
	longer.Operands = slices.Clone(s.Operands)
	for range more {
		like := s
		if mixed {
			like = w.Signature(op, func(other *Signature) bool { return slices.Equal(other.Operands[:last], s.Operands[:last]) })
		}
		longer.Operands = append(longer.Operands, like.Operands[last])
	}
	return &longer
}

// list returns the operands of the i'th case. The first operand is among the items last, nowhere, first, and anywhere, in turn.
func (w *Writer) list(op *Operator, s *Signature, i int) []value.Value {
	const positions = 4
	length, fill := at(listLengths, i/positions), filling(w.IntN(int(fillings)))
	w.Mix = Mix(w.IntN(int(Mixed) + 1))
	s = w.lengthened(op, s, length-1, fill == ofAnyType)
	values, from := make([]value.Value, len(s.Operands)), w.IntN(5)-2
	for j, t := range s.Operands {
		switch item := j - op.Repeats(); {
		case item >= 0 && fill == consecutive && compose.IsNumber(t):
			values[j] = w.fitted(value.Int(int64(from+item)), t)
		case item >= 2 && fill == duplicated:
			values[j] = values[j-1-w.IntN(2)]
		default:
			values[j] = w.Operand(op, s, j, values[0])
		}
	}
	items := values[op.Repeats():]
	match := []int{length - 1, -1, 0, w.IntN(length)}[i%positions]
	switch twin := w.fitted(values[0], items[max(match, 0)].Type()); {
	case match < 0 && fill == consecutive: // between two of them, or just beyond
		values[0] = w.fitted(value.Float(float64(from-1+w.IntN(length+2))+0.5), values[0].Type())
	case match < 0:
	case fill == consecutive || w.OneIn(2):
		values[0] = w.fitted(items[match], values[0].Type())
	default:
		items[match] = twin
	}
	if odd := w.IntN(length); odd != match && w.OneIn(4) { // such as NaN, which upsets a sort or a hash
		items[odd] = pick(w, w.values[items[odd].Type()].edges)
	}
	return values
}

// repeated returns op on constants, or with its first operand or one item hidden from an optimizer, or with an item that fails.
func (w *Writer) repeated(op *Operator, values []value.Value) Term {
	if w.packing || w.usual {
		return w.applyTo(op, values)
	}
	operands, item := each(values, w.Write), op.Repeats()+w.IntN(len(values)-op.Repeats())
	switch failures, way := w.Failures(values[item].Type()), w.IntN(8); {
	case way < 2 && w.HasVariables():
		operands[0] = w.hold(operands[0])
	case way == 2 && w.HasVariables():
		operands[item] = w.hold(operands[item])
	case way < 4:
		w.inVariables()
	case way == 4 && len(failures) > 0:
		operands[item] = Term{Node: pick(w, first(failures, 2))}
	}
	return w.Operate(op, operands...)
}
