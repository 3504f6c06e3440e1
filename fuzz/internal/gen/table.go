package gen

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/fixity-kit/fixity/spec/value"
)

// A row is the operands of one operation, or else the result to aim at. An operand without a value is drawn at random.
type row struct {
	operands [2]value.Value
	aim      value.Value
}

func pair(left, right value.Value) row { return row{operands: [2]value.Value{left, right}} }

func (r row) terms(arity int) []term {
	return []term{{value: r.operands[0]}, {value: r.operands[1]}}[:arity]
}

// A need says which tables an operation needs.
type need struct {
	left, right *stock // right is nil for one operand
	compares    bool
}

// tables returns rows of operands in a few tables, the most telling first.
func (g *Generator) tables(n need) [][]row {
	left, right, drawn := n.left, n.right, []value.Value{{}}
	if right == nil {
		return [][]row{
			cross(slices.Concat(valuesOf(left.boundaries), g.besideTies(left.typ)), drawn),
			cross(g.wholeNumbers(left.typ, -10, 70), drawn),
			cross(g.powersOfTwo(left.typ), drawn),
			cross(g.wholeNumbers(left.typ, -130, 260), drawn),
		}
	}
	// eitherSide pairs each of a list of values, on the left and then on the right, with each of a list of partners.
	eitherSide := func(list, partners func(*stock) []value.Value) []row {
		return slices.Concat(cross(list(left), partners(right)), cross(partners(left), list(right)))
	}
	between := func(least, greatest int64) func(*stock) []value.Value {
		return func(s *stock) []value.Value { return g.wholeNumbers(s.typ, least, greatest) }
	}
	boundaries := func(s *stock) []value.Value { return valuesOf(s.boundaries) }
	powers := func(s *stock) []value.Value { return g.powersOfTwo(s.typ) }
	plain := func(s *stock) []value.Value { return valuesOf(s.plain[:1]) }
	edges := func(s *stock) []value.Value { return valuesOf(s.edges) }
	random := func(*stock) []value.Value { return drawn }
	small, counts, wide := between(-10, 10), between(-4, 66), between(-130, 260)

	if n.compares {
		return [][]row{ladder(left, right), cross(left.common, right.common), cross(small(left), small(right)), eitherSide(boundaries, edges)}
	}
	return [][]row{
		slices.Concat(cross(left.common, right.common), cross(drawn, counts(right)), aims(boundaries(left)), g.twins(left, right), g.narrowEdges(left, right)),
		slices.Concat(eitherSide(boundaries, plain), cross(plain(left), counts(right)), cross(counts(left), drawn)),
		slices.Concat(cross(small(left), small(right)), eitherSide(powers, random)),
		slices.Concat(ladder(left, right), eitherSide(boundaries, edges)),
		slices.Concat(eitherSide(wide, random), aims(wide(left))),
	}
}

// aims returns a row for each finite number, which is to be the result.
func aims(results []value.Value) []row {
	var rows []row
	for _, v := range results {
		if isNumber(v.Type()) && v.Float()-v.Float() == 0 {
			rows = append(rows, row{aim: v})
		}
	}
	return rows
}

// twins pairs each boundary with the same value in the other type.
func (g *Generator) twins(left, right *stock) []row {
	var rows []row
	for _, b := range left.boundaries {
		if twin, ok := g.Convert(b.value, right.typ); ok {
			rows = append(rows, pair(b.value, twin))
		}
	}
	return rows
}

// narrowEdges pairs the extremes of narrower integers with each other and with 1 and -1, where a short cut through such a type overflows.
func (g *Generator) narrowEdges(left, right *stock) []row {
	var rows []row
	for bits := 8; left == right && left.typ.Kind() == value.KindInt && bits <= 32 && bits != left.typ.Bits(); bits *= 2 {
		half := int64(1) << (bits - 1)
		extremes := g.Writable(left.typ, []value.Value{value.Int(-half), value.Int(half - 1), value.Int(2*half - 1)})
		rows = append(rows, cross(extremes, append(g.Writable(left.typ, []value.Value{value.Int(1), value.Int(-1)}), extremes...))...)
	}
	return rows
}

// ladder sorts the boundaries of both types, and pairs each with itself and with the next.
// An order that is wrong anywhere among them is wrong between two neighbours.
func ladder(left, right *stock) []row {
	ordered := isNumber(left.typ) && isNumber(right.typ) || left.typ.Kind() == value.KindString && left == right
	if !ordered {
		return nil
	}
	rungs := slices.DeleteFunc(valuesOf(slices.Concat(left.boundaries, right.boundaries)), isNaN)
	slices.SortStableFunc(rungs, compare)
	rungs = slices.Compact(rungs)
	var rows []row
	for i, low := range rungs {
		for _, high := range first(rungs[i:], 2) {
			for _, r := range slices.Compact([]row{pair(low, high), pair(high, low)}) {
				if r.operands[0].Type() == left.typ && r.operands[1].Type() == right.typ {
					rows = append(rows, r)
				}
			}
		}
	}
	return rows
}

// compare orders two strings, or two numbers other than NaN, exactly.
func compare(a, b value.Value) int {
	if a.Kind() == value.KindString {
		return cmp.Compare(a.Text(), b.Text())
	}
	exact := func(v value.Value) *big.Float {
		if v.Kind() == value.KindInt {
			return new(big.Float).SetInt(v.Big())
		}
		return big.NewFloat(v.Float())
	}
	return cmp.Or(cmp.Compare(a.Float(), b.Float()), exact(a).Cmp(exact(b)))
}

func isNaN(v value.Value) bool { return v.Kind() == value.KindFloat && math.IsNaN(v.Float()) }

// wholeNumbers returns those of a range that type t holds.
func (g *Generator) wholeNumbers(t *value.Type, least, greatest int64) []value.Value {
	var values []value.Value
	for n := least; n <= greatest; n++ {
		if v, ok := g.Convert(value.Int(n), t); ok {
			values = append(values, v)
		}
	}
	return values
}

func (g *Generator) powersOfTwo(t *value.Type) []value.Value {
	var values []value.Value
	for exponent := 4; exponent <= 64; exponent++ {
		if v, ok := g.Convert(value.Float(math.Ldexp(1, exponent)), t); ok {
			values = append(values, v)
		}
	}
	return values
}

// besideTies returns integers that lie just off a tie between two floats of 32 bits, and on it once they are rounded to 64.
func (g *Generator) besideTies(t *value.Type) []value.Value {
	const tie, next = 1<<60 + 1<<36, 1<<60 + 3<<36
	if t.Kind() != value.KindInt {
		return nil
	}
	return g.Writable(t, []value.Value{value.Int(tie + 1), value.Int(next - 1)})
}

func cross(lefts, rights []value.Value) []row {
	rows := make([]row, 0, len(lefts)*len(rights))
	for _, left := range lefts {
		for _, right := range rights {
			rows = append(rows, pair(left, right))
		}
	}
	return rows
}

func valuesOf(terms []term) []value.Value {
	values := make([]value.Value, len(terms))
	for i, t := range terms {
		values[i] = t.value
	}
	return values
}
