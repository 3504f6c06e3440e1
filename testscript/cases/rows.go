package cases

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A row is two operands, of which a unary operator takes the first. A conditional takes its condition and one branch.
type row [2]value.Value

// cross returns every pair, those of the earlier values first.
func cross(lefts, rights []value.Value) []row {
	rows := make([]row, 0, len(lefts)*len(rights))
	for reach := range max(len(lefts), len(rights)) {
		for i := 0; reach < len(rights) && i < min(reach, len(lefts)); i++ {
			rows = append(rows, row{lefts[i], rights[reach]})
		}
		for i := 0; reach < len(lefts) && i < min(reach+1, len(rights)); i++ {
			rows = append(rows, row{lefts[reach], rights[i]})
		}
	}
	return rows
}

// A typePair says which rows a signature needs. right is nil for one operand.
type typePair struct {
	left, right *value.Type
	numerals    bool
}

func pairOf(op *Operator, s *Signature) typePair {
	if op.Arity == 1 {
		return typePair{s.Operands[0], nil, s.Numerals}
	}
	return typePair{s.Operands[op.Condition], s.Operands[op.partner()], s.Numerals}
}

// A table is the rows that all operators share for a pair of types. Each part is made when it is first needed.
type table struct {
	core func() []row // ordinary values, the commonest boundaries with one another, and each other one with an ordinary partner
	wide func() []row // many more, shuffled
}

func (p *Profile) newTable(pair typePair) *table {
	left, right := p.values[pair.left], p.values[pair.right]
	if right == nil {
		alone := func(lists ...[]value.Value) []row { return cross(distinct(slices.Concat(lists...)), []value.Value{{}}) }
		return &table{
			sync.OnceValue(func() []row {
				return alone(left.partners(pair.numerals)[:1], left.boundaries, left.numerals, p.besideTies(pair.left))
			}),
			sync.OnceValue(func() []row {
				return shuffled(alone(p.between(pair.left, -130, 260), p.powersOfTwo(pair.left), left.boundaries))
			}),
		}
	}
	const commonest = 8
	lefts, rights := left.partners(pair.numerals), right.partners(pair.numerals)
	return &table{
		sync.OnceValue(func() []row {
			return distinct(slices.Concat(
				cross(first(lefts, 2), append(slices.Clone(rights[1:]), rights[0])),
				cross(first(left.boundaries, commonest), first(right.boundaries, commonest)), cross(left.edges, right.edges),
				withPartners(slices.Concat(left.boundaries, left.numerals), slices.Concat(right.boundaries, right.numerals), lefts, rights),
			))
		}),
		sync.OnceValue(func() []row {
			return shuffled(distinct(slices.Concat(
				cross(left.common, right.common), cross(p.between(pair.left, -10, 10), p.between(pair.right, -10, 10)),
				cross(left.boundaries, right.edges), cross(left.edges, right.boundaries), p.twins(pair),
				withPartners(p.between(pair.left, -130, 260), p.between(pair.right, -130, 260), lefts, rights),
				withPartners(p.powersOfTwo(pair.left), p.powersOfTwo(pair.right), first(left.boundaries, commonest), first(right.boundaries, commonest)),
			)))
		}),
	}
}

func shuffled(rows []row) []row {
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return rows
}

// withPartners pairs every value, on its own side, with one of the other side's partners.
func withPartners(lefts, rights, leftPartners, rightPartners []value.Value) []row {
	var rows []row
	for i := range max(len(lefts), len(rights)) {
		if i < len(lefts) && len(rightPartners) > 0 {
			rows = append(rows, row{lefts[i], at(rightPartners, i)})
		}
		if i < len(rights) && len(leftPartners) > 0 {
			rows = append(rows, row{at(leftPartners, i), rights[i]})
		}
	}
	return rows
}

// thresholdRows puts each operand at and beside the numbers in op's formulas.
func (p *Profile) thresholdRows(op *Operator, pair typePair) []row {
	sides := func(t *value.Type) (thresholds, partners []value.Value) {
		if t == nil {
			return nil, []value.Value{{}}
		}
		return p.Thresholds(op.Thresholds, t), distinct([]value.Value{p.values[t].partners(pair.numerals)[0], p.values[t].boundaries[0]})
	}
	lefts, leftPartners := sides(pair.left)
	rights, rightPartners := sides(pair.right)
	return slices.Concat(cross(lefts, rightPartners), cross(leftPartners, rights))
}

// Thresholds returns the values of type t that are at or beside some numbers, with either sign.
func (p *Profile) Thresholds(numbers []value.Value, t *value.Type) []value.Value {
	var near []value.Value
	for _, number := range numbers {
		for _, v := range compose.Neighbours(number, t) {
			negated := value.Float(-v.Float())
			if v.Kind() == value.KindInt {
				negated = value.Big(new(big.Int).Neg(v.Big()))
			}
			near = append(near, v, negated)
		}
	}
	return p.converted(t, near)
}

// roleRows returns the rows that matter to an operator for what it does.
func (p *Profile) roleRows(op *Operator, pair typePair) []row {
	if pair.right == nil {
		return nil
	}
	patterns := p.converted(pair.left, integers(-0x5A3C1E976B2D4F81, 0x5A3C1E976B2D4F81, -0x5A3C1E97, 0x5A3C1E97, -0x5A3D, 0x5A3D, 0x5B))
	var rows []row
	switch op.Role {
	case Shift: // a fault may show at a few counts alone
		rows = shuffled(cross(first(patterns, 2), p.between(pair.right, -4, 66)))
	case Power:
		rows = withPartners(nil, p.between(pair.right, -4, 66), p.converted(pair.left, integers(3, 2, -3, 10, 7)), nil)
		rows = append(rows, cross(p.converted(pair.left, integers(4, 9, 64, 100)), p.converted(pair.right, floats(0.5, 2.5, -1.5)))...)
	case Division: // a shift or a mask rounds a negative number the other way
		rows = cross(first(patterns, 1), p.converted(pair.right, integers(4, 8, 256, 1<<16, 1<<30, 1<<32)))
		rows = append(rows, cross(p.converted(pair.left, floats(1e-200, -1e-200, 1e200)), p.converted(pair.right, floats(-3e-200, 3e-200, 3)))...)
		rows = append(rows, cross(p.converted(pair.left, integers(1<<53+1, -(1<<53+1), 1<<62+1)), p.converted(pair.right, integers(3, 7)))...) // too wide for a float
	case Equality, Order:
		rows = slices.Concat(p.closeRows(pair), p.ladder(pair))
	case NoRole:
	}
	if op.Role == NoRole && op.Arity == 2 { // a search may stop at the first match, or skip past a partial one
		rows = append(rows, cross(p.Writable(pair.left, words("aab", "abab", "ab", "a")), p.Writable(pair.right, words("ab", "a", "aab", "abab", "b")))...)
	}
	if pair.left.UTF16() && pair.right.UTF16() { // two halves may be joined, or be found in a whole
		rows = append(cross(p.Writable(pair.left, compose.Surrogates()), p.Writable(pair.right, compose.Surrogates())), rows...)
	}
	return distinct(append(rows, p.narrowEdges(pair)...))
}

// closeRows returns numbers that differ ever less, and large ones that only exact arithmetic tells apart.
func (p *Profile) closeRows(pair typePair) []row {
	var rows []row
	both := func(x, y value.Value) {
		for _, r := range []row{{x, y}, {y, x}} {
			rows = append(rows, cross(p.converted(pair.left, r[:1]), p.converted(pair.right, r[1:]))...)
		}
	}
	both(value.Int(1<<32), value.Int(0)) // their low words are equal
	for _, exponent := range []int{24, 31, 53, 62} {
		both(value.Int(1<<exponent+1), value.Int(1<<exponent))
	}
	both(value.Int(math.MaxInt64), value.Float(1<<63))
	const dense = 0x5A3C1E976B2D4F81 // unlike a power of two, it rounds to another number at each width
	both(value.Int(dense), value.Float(dense))
	for digits := 1; digits <= 15; digits++ {
		both(value.Float(1), value.Float(1+math.Pow10(-digits)))
		if digits%2 == 1 {
			both(value.Float(0), value.Float(math.Pow10(-digits)))
			both(value.Int(int64(math.Pow10(digits))), value.Int(int64(math.Pow10(digits))+1))
		}
	}
	return rows
}

// ladder sorts the boundaries of both types, and pairs each with itself and with the next.
// An order that is wrong anywhere among them is wrong between two neighbours.
func (p *Profile) ladder(pair typePair) []row {
	if (!compose.IsNumber(pair.left) || !compose.IsNumber(pair.right)) && (pair.left.Kind() != value.KindString || pair.left != pair.right) {
		return nil
	}
	rungs := slices.DeleteFunc(distinct(slices.Concat(p.values[pair.left].boundaries, p.values[pair.right].boundaries)), isNaN)
	slices.SortStableFunc(rungs, compare)
	var rows []row
	for i, low := range rungs {
		for _, high := range first(rungs[i:], 2) {
			rows = append(rows, row{low, high}, row{high, low})
		}
	}
	return shuffled(where(rows, func(r row) bool { return r[0].Type() == pair.left && r[1].Type() == pair.right }))
}

// compare orders two strings, or two numbers other than NaN, exactly.
func compare(a, b value.Value) int {
	if a.Type().UTF16() {
		return slices.Compare(a.Units(), b.Units())
	}
	if a.Kind() == value.KindString {
		return cmp.Compare(a.Text(), b.Text())
	}
	exact := func(v value.Value) *big.Float {
		if v.Kind() == value.KindInt {
			return new(big.Float).SetInt(v.Big())
		}
		return big.NewFloat(v.Float())
	}
	return exact(a).Cmp(exact(b))
}

// twins pairs each boundary with the same value in the other type.
func (p *Profile) twins(pair typePair) []row {
	var rows []row
	for _, v := range p.values[pair.left].boundaries {
		rows = append(rows, cross([]value.Value{v}, p.converted(pair.right, []value.Value{v}))...)
	}
	return rows
}

// narrowEdges pairs the extremes of narrower integers with each other and with 1 and -1, where a short cut through such a type overflows.
func (p *Profile) narrowEdges(pair typePair) []row {
	var rows []row
	for bits := 32; pair.left == pair.right && compose.IsNumber(pair.left) && bits >= 8; bits /= 2 {
		if half := int64(1) << (bits - 1); pair.left.Bits() == 0 || bits < pair.left.Bits() {
			extremes := p.converted(pair.left, integers(-half, half-1, 2*half-1))
			rows = append(rows, cross(extremes, append(p.converted(pair.left, integers(-1, 1)), extremes...))...)
		}
	}
	return rows
}

// between returns the whole numbers of a range that type t holds.
func (p *Profile) between(t *value.Type, least, greatest int64) []value.Value {
	var values []value.Value
	for n := least; n <= greatest; n++ {
		values = append(values, value.Int(n))
	}
	return p.converted(t, values)
}

func (p *Profile) powersOfTwo(t *value.Type) []value.Value {
	var values []value.Value
	for exponent := 4; exponent <= 64; exponent++ {
		values = append(values, value.Float(math.Ldexp(1, exponent)))
	}
	return p.converted(t, values)
}

// besideTies returns integers that lie just off a tie between two floats of 32 bits, and on it once they are rounded to 64.
func (p *Profile) besideTies(t *value.Type) []value.Value {
	const tie, next = 1<<60 + 1<<36, 1<<60 + 3<<36
	return p.converted(t, integers(tie+1, next-1))
}
