package compose

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/feature"
)

// Types returns the types that are not left out and whose values can be written.
func (c *Composer) Types() []*value.Type {
	return slices.DeleteFunc(slices.Clone(c.Dialect.Types), func(t *value.Type) bool { return len(c.Values(t)) == 0 })
}

// PlainTypes returns [Composer.Types] with the plainest first: numbers before strings, and then the one whose 7 is the shortest to write.
func PlainTypes(c *Composer) []*value.Type { return c.plainTypes() }

func (c *Composer) sortTypes() []*value.Type {
	kinds := []value.Kind{value.KindInt, value.KindFloat, value.KindString, value.KindBool, value.KindNil}
	types, length := c.Types(), map[*value.Type]int{}
	for _, t := range types {
		length[t] = math.MaxInt
		for _, v := range c.Writable(t, []value.Value{value.Int(7), value.String("7")}) {
			length[t] = len(c.Text(&syntax.Program{Result: c.Spell(v)}, syntax.Style{}))
		}
	}
	kind := func(t *value.Type) int { return slices.Index(kinds, t.Kind()) }
	slices.SortFunc(types, func(s, t *value.Type) int {
		return cmp.Or(max(1, kind(s))-max(1, kind(t)), cmp.Compare(length[s], length[t]), kind(s)-kind(t), cmp.Compare(s.Name(), t.Name()))
	})
	return types
}

// Values returns the boundary values of t that can be written, those that find the most bugs first.
func (c *Composer) Values(t *value.Type) []value.Value {
	c.mu.Lock()
	values, ok := c.values[t]
	c.mu.Unlock()
	if ok || !c.has(feature.OfType(t)) {
		return values
	}
	candidates := slices.Concat(c.boundaries(t), c.Dialect.Samples(t))
	for _, m := range c.made() {
		if m.value.Type() == t {
			candidates = append(candidates, m.value)
		}
	}
	values = c.Writable(t, candidates)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.values[t] = values
	return values
}

// Writable returns, once each, those of the candidates that are values of type t and can be written.
func (c *Composer) Writable(t *value.Type, candidates []value.Value) []value.Value {
	var values []value.Value
	for _, candidate := range candidates {
		if v, ok := convert(candidate, t); ok && !slices.Contains(values, v) && c.Spell(v) != nil {
			values = append(values, v)
		}
	}
	return values
}

// Convert returns the value of type t that is nearest to v, if v is of its kind or both are numbers within its range.
func (c *Composer) Convert(v value.Value, t *value.Type) (value.Value, bool) { return convert(v, t) }

func convert(v value.Value, t *value.Type) (value.Value, bool) {
	switch {
	case v.Kind() == value.KindFloat && t.Kind() == value.KindInt:
		if f := v.Float(); isFinite(f) {
			whole, _ := big.NewFloat(f).Int(nil)
			return t.Fit(value.Big(whole))
		}
	case v.Kind() == t.Kind(), v.Kind() == value.KindInt && t.Kind() == value.KindFloat:
		return t.Fit(v)
	}
	return value.Value{}, false
}

func (c *Composer) boundaries(t *value.Type) []value.Value {
	switch t.Kind() {
	case value.KindInt:
		return integerBoundaries(t)
	case value.KindBool:
		return []value.Value{value.Bool(false), value.Bool(true)}
	case value.KindNil:
		return []value.Value{value.Nil()}
	case value.KindString:
		values := slices.Concat(corpus.Boundaries(value.KindString), c.numerals(t))
		if t.UTF16() {
			values = append(values, Surrogates()...)
		}
		return values
	default:
		return floatBoundaries(t)
	}
}

// floatBoundaries gives a type of 32 bits its own extremes, in place of those that it would round to zero or infinity.
func floatBoundaries(t *value.Type) []value.Value {
	const narrower = 1024 / 128 // the ratio of the two types' exponents
	values := corpus.Boundaries(value.KindFloat)
	for i, v := range values {
		if fitted, _ := t.Fit(v); isFinite(v.Float()) && (!isFinite(fitted.Float()) || v.Bool() && !fitted.Bool()) {
			fraction, exponent := math.Frexp(v.Float())
			values[i] = value.Float(math.Ldexp(fraction, exponent/narrower))
		}
	}
	return values
}

func integerBoundaries(t *value.Type) []value.Value {
	var values []value.Value
	small := func(ns ...int64) {
		for _, n := range ns {
			values = append(values, value.Int(n))
		}
	}
	beside := func(v value.Value, offsets ...int64) {
		for _, offset := range offsets {
			values = append(values, value.Big(new(big.Int).Add(v.Big(), big.NewInt(offset))))
		}
	}
	least, greatest, bounded := t.Range()
	bits := int64(t.Bits())
	if !bounded {
		least, greatest, _ = value.NewType("", value.KindInt, 64, false).Range()
		bits = 64
	}
	small(0, 1, -1, 2, 7, -7)
	beside(greatest, 0)
	beside(least, 0)
	small(3, -2, 6, bits-1, bits)
	beside(greatest, -1)
	beside(least, 1)
	small(-3, 4, 5, -6, 8, 10, 12, 100, -100, 1000, bits+1, -bits, bits/2, 2*bits, 123456789)
	// Around each power of two at which a narrower integer, a float or a square ends.
	for _, exponent := range []uint{7, 8, 15, 16, 24, 30, 31, 32, 53, 62, 63, 64, 100} {
		power := new(big.Int).Lsh(big.NewInt(1), exponent)
		beside(value.Big(power), -1, 0, 1)
		beside(value.Big(power.Neg(power)), 0, -1)
	}
	beside(value.Big(new(big.Int).Sqrt(greatest.Big())), 0, 1)
	return values
}

// numerals returns strings that look like numbers, if the dialect has a rule that reads numbers from type t.
func (c *Composer) numerals(t *value.Type) []value.Value {
	if !c.ReadsNumerals(t) {
		return nil
	}
	var values []value.Value
	for _, numeral := range corpus.Numerals() {
		values = append(values, value.String(numeral), value.String("-"+numeral))
	}
	for _, mark := range []string{"+", "- ", "--", " ", "\t", "\n", "\r", "\v", "\f", "\x00", "\u00a0"} {
		values = append(values, value.String(mark+"1"), value.String("1"+mark))
	}
	return values
}

// ReadsNumerals reports whether a conversion turns some values of the string type t into numbers.
func (c *Composer) ReadsNumerals(t *value.Type) bool {
	return t.Kind() == value.KindString && slices.ContainsFunc(c.Dialect.Conversions, func(conversion *spec.Block) bool {
		return slices.ContainsFunc(conversion.Clauses(t, nil), func(clause spec.Clause) bool {
			return clause.Gives != nil && IsNumber(clause.Gives) && conversion != c.Dialect.Truth()
		})
	})
}

func isFinite(f float64) bool { return !math.IsNaN(f) && !math.IsInf(f, 0) }

// IsNumber reports whether t is an integer or a float type.
func IsNumber(t *value.Type) bool { return t.Kind() == value.KindInt || t.Kind() == value.KindFloat }

// IsSubnormal reports whether v is a float that is too near zero to have all its digits.
func IsSubnormal(v value.Value) bool {
	least := 0x1p-1022
	if v.Type().Bits() == 32 {
		least = 0x1p-126
	}
	return v.Kind() == value.KindFloat && v.Bool() && math.Abs(v.Float()) < least
}

// IsTrue reports whether a condition with the value v holds.
func IsTrue(c *Composer, v value.Value) bool {
	truth := c.Reference.Truth(v)
	return truth.Err == nil && truth.Value.Bool()
}
