package derive

import (
	"math"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// How many of a type's boundary values are crossed with one another: first, and then more widely.
const (
	coreValues = 8
	wideValues = 16
)

// rulesOf returns all the rules that op may apply.
func (d *deriver) rulesOf(op *spec.Operator) []*spec.Rule {
	if op.Base != nil {
		op = op.Base
	}
	rules := op.Rules
	for _, conversion := range append(slices.Clone(op.As), d.Dialect.Truth()) {
		if conversion != nil && (conversion != d.Dialect.Truth() || op.Control != spec.Eager || slices.Contains(op.As, conversion)) {
			rules = slices.Concat(rules, conversion.Rules)
		}
	}
	return rules
}

// thresholds returns the values of type t at and beside the numbers in op's formulas,
// and long numerals if t's strings are read as numbers.
func (d *deriver) thresholds(op *spec.Operator, t *value.Type) []value.Value {
	var candidates []value.Value
	for _, rule := range d.rulesOf(op) {
		for _, constant := range rule.Constants() {
			for _, neighbour := range compose.Neighbours(constant, t) {
				candidates = append(candidates, neighbour, value.Float(-neighbour.Float()))
			}
		}
	}
	if d.ReadsNumerals(t) { // none survives a 32-bit float
		for _, numeral := range []string{"123456789", "123456789012345678901234", "1.2345678901234567", "0x1234567", "0x1.23456789abcdep4"} {
			candidates = append(candidates, value.String(numeral))
		}
	}
	core := first(d.Values(t), coreValues)
	return slices.DeleteFunc(d.Writable(t, candidates), func(v value.Value) bool { return slices.Contains(core, v) })
}

// A pairList holds pairs of operands once each, in the order added.
type pairList struct {
	pairs [][2]value.Value
	seen  map[[2]value.Value]bool
}

func (l *pairList) add(a, b value.Value) {
	if pair := [2]value.Value{a, b}; !l.seen[pair] {
		l.seen[pair], l.pairs = true, append(l.pairs, pair)
	}
}

// cross adds every pair, those of the earlier values first.
func (l *pairList) cross(as, bs []value.Value) {
	for reach := range max(len(as), len(bs)) {
		for i, a := range first(as, reach+1) {
			for j, b := range first(bs, reach+1) {
				if i == reach || j == reach {
					l.add(a, b)
				}
			}
		}
	}
}

// pairs returns operands for op of the types s and t, the most telling first.
func (d *deriver) pairs(op *spec.Operator, s, t *value.Type, most int) [][2]value.Value {
	l := &pairList{seen: map[[2]value.Value]bool{}}
	as, bs := d.Values(s), d.Values(t)
	plainAs, plainBs := d.partners(s), d.partners(t)
	for _, stage := range []func(){
		func() { l.cross(first(plainAs, 2), first(plainBs[min(1, len(plainBs)-1):], 2)) },
		func() { l.cross(first(as, coreValues), first(bs, coreValues)) },
		func() {
			l.cross(d.thresholds(op, s), slices.Concat(first(plainBs, 1), first(bs, 1)))
			l.cross(slices.Concat(first(plainAs, 1), first(as, 1)), d.thresholds(op, t))
		},
		func() { d.closePairs(l, s, t, op) },
		func() { eachWithOne(l, as, bs, plainAs, plainBs, 0) },
		func() { d.counts(l, op, s, t) },
		func() { l.cross(first(as, wideValues), first(bs, wideValues)) },
		func() { d.equalPairs(l, as, t) },
		func() { eachWithOne(l, as, bs, first(as, coreValues), first(bs, coreValues), 2) },
		func() { d.randomPairs(l, s, t) },
		func() { eachWithOne(l, as, bs, first(as, wideValues), first(bs, wideValues), 5) },
	} {
		if len(l.pairs) < most {
			stage()
		}
	}
	pairs := first(l.pairs, most)
	for _, pair := range slices.Concat(d.shifts(op, s, t), d.divisors(op, s, t)) {
		if !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// shifts pairs a pattern of bits that fills its type with every count, if op shifts.
// No budget cuts these, since a fault may show at a few counts alone.
func (d *deriver) shifts(op *spec.Operator, s, t *value.Type) [][2]value.Value {
	shifting := slices.ContainsFunc(d.rulesOf(op), func(r *spec.Rule) bool {
		return strings.Contains(r.Is, "<<") || strings.Contains(r.Is, ">>")
	})
	if !shifting || d.brief || s != t || s.Kind() != value.KindInt {
		return nil
	}
	const wide, narrow = 0x5A3C1E976B2D4F81, 0x5A3C1E97
	patterns := d.Writable(s, []value.Value{value.Int(-wide), value.Int(wide), value.Int(-narrow), value.Int(narrow)})
	var pairs [][2]value.Value
	for n := int64(0); n < 64 && len(patterns) > 0; n++ {
		for _, count := range d.Writable(t, []value.Value{value.Int(n)}) {
			pairs = append(pairs, [2]value.Value{patterns[0], count})
		}
	}
	return pairs
}

// divisors pairs a negative odd number with powers of two, if op divides integers: a shift or a mask rounds it the other way.
func (d *deriver) divisors(op *spec.Operator, s, t *value.Type) [][2]value.Value {
	dividing := slices.ContainsFunc(d.rulesOf(op), func(r *spec.Rule) bool {
		return slices.Contains([]string{"quo(a, b)", "rem(a, b)", "div(a, b)", "mod(a, b)"}, r.Is)
	})
	if !dividing || d.brief || s != t || s.Kind() != value.KindInt {
		return nil
	}
	var pairs [][2]value.Value
	for _, a := range d.Writable(s, []value.Value{value.Int(-0x5A3C1E97)}) {
		for _, b := range d.Writable(t, []value.Value{value.Int(4), value.Int(8), value.Int(256), value.Int(1 << 16), value.Int(1 << 30)}) {
			pairs = append(pairs, [2]value.Value{a, b})
		}
	}
	return pairs
}

// partners returns plain values of t that hide little of the other operand: no zero, and numerals if strings are read as numbers.
func (d *deriver) partners(t *value.Type) []value.Value {
	if d.ReadsNumerals(t) {
		return d.Writable(t, []value.Value{value.String("7"), value.String("2"), value.String("3")})
	}
	return first(d.ordinary(t), 3)
}

// eachWithOne pairs every value, on its own side, with one of the partners.
func eachWithOne(l *pairList, as, bs, partnerAs, partnerBs []value.Value, offset int) {
	for i := range max(len(as), len(bs)) {
		if i < len(as) {
			l.add(as[i], at(partnerBs, i+offset))
		}
		if i < len(bs) {
			l.add(at(partnerAs, i+offset), bs[i])
		}
	}
}

// equalPairs pairs every value with the nearest one of the other type.
func (d *deriver) equalPairs(l *pairList, as []value.Value, t *value.Type) {
	for _, a := range as {
		for _, b := range d.Writable(t, []value.Value{a}) {
			l.add(a, b)
		}
	}
}

// closePairs adds numbers that differ ever less, and large ones that only exact arithmetic tells apart.
func (d *deriver) closePairs(l *pairList, s, t *value.Type, op *spec.Operator) {
	compares := slices.ContainsFunc(d.rulesOf(op), func(r *spec.Rule) bool {
		return slices.ContainsFunc([]string{"a < b", "a > b", "a <= b", "a >= b", "a == b", "a != b"}, func(test string) bool { return strings.Contains(r.Is, test) })
	})
	if !compose.IsNumber(s) || !compose.IsNumber(t) {
		if compares && s.Kind() == value.KindString && s == t {
			for i, a := range d.Values(s) {
				l.add(a, at(d.Values(s), i+1))
			}
		}
		return
	}
	both := func(x, y value.Value) {
		for _, order := range [][2]value.Value{{x, y}, {y, x}} {
			if a, b := d.Writable(s, order[:1]), d.Writable(t, order[1:]); a != nil && b != nil {
				l.add(a[0], b[0])
			}
		}
	}
	for _, exponent := range []int{24, 31, 53, 62} {
		both(value.Int(1<<exponent+1), value.Int(1<<exponent))
	}
	both(value.Int(math.MaxInt64), value.Float(1<<63))
	for digits := 1; digits <= 15 && compares; digits++ {
		both(value.Float(1), value.Float(1+math.Pow10(-digits)))
		if digits%2 == 1 {
			both(value.Float(0), value.Float(math.Pow10(-digits)))
			both(value.Int(int64(math.Pow10(digits))), value.Int(int64(math.Pow10(digits))+1))
		}
	}
}

// counts tries every small right operand, if op shifts by it or raises to it.
func (d *deriver) counts(l *pairList, op *spec.Operator, s, t *value.Type) {
	counted := slices.ContainsFunc(d.rulesOf(op), func(r *spec.Rule) bool {
		return strings.Contains(r.Is, "<<") || strings.Contains(r.Is, ">>") || strings.Contains(r.Is, "pow")
	})
	as := d.Writable(s, []value.Value{value.Int(3), value.Int(-0x5A3C1E97), value.Int(0x5A3C1E97), value.Int(2), value.Int(-3)})
	for n := int64(-4); n <= 66 && counted && len(as) > 0; n++ {
		for _, b := range d.Writable(t, []value.Value{value.Int(n)}) {
			l.add(at(as, int(n)+4), b)
		}
	}
}

func (d *deriver) randomPairs(l *pairList, s, t *value.Type) {
	const count = 120
	for range count {
		a, b := d.Random(s, d.random), d.Random(t, d.random)
		l.add(a, b)
	}
}
