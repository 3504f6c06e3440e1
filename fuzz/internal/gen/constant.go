package gen

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/spec/value"
)

// A palette is the sort of value that a program favours, as faults often need two operands of one sort.
type palette int

const (
	smallValues palette = iota // which hide no mistake of grouping or order
	edgeValues
	boundaryValues
	randomValues
	mixedValues
	moreMixedValues
	palettes
)

var numerals = corpus.Numerals()

// constant returns a literal, or the few operators that it takes to write a value.
func (d *draft) constant(p place) term { return d.spell(d.value(p)) }

// spell returns an expression for v, now and then in an unusual form.
func (d *draft) spell(v value.Value) term { return d.spellAs(v, d.unusual || !d.pure && d.oneIn(8)) }

func (d *draft) spellUsually(v value.Value) term { return d.spellAs(v, false) }

// spellAs returns an expression for v, or for another value of its type if v cannot be written.
func (d *draft) spellAs(v value.Value, unusual bool) term {
	if n := d.write(v, unusual); n != nil {
		return term{Node: n, value: v}
	}
	return pick(d, d.stocks[v.Type()].boundaries)
}

// value returns one of the place's type.
func (d *draft) value(p place) value.Value {
	s, sort := d.stocks[p.typ], d.palette
	if sort >= mixedValues || d.oneIn(5) {
		sort = palette(d.IntN(int(mixedValues)))
	}
	var v value.Value
	switch kind := p.typ.Kind(); {
	case p.numeral && kind == value.KindString && !d.oneIn(20):
		v = value.String(d.numeral())
	case p.beside.Type() != nil && d.oneIn(6), isNumber(p.beside.Type()) && p.beside.Type() != p.typ && d.oneIn(6):
		v = d.akin(p.beside, p.typ)
	case p.op != nil && len(p.op.thresholds) > 0 && isNumber(p.typ) && d.oneIn(8):
		v = d.akin(pick(d, p.op.thresholds), p.typ)
	case sort == edgeValues:
		v = pick(d, s.edges).value
	case sort == boundaryValues && d.oneIn(2):
		v = pick(d, s.boundaries).value
	case sort == boundaryValues || kind == value.KindBool || kind == value.KindNil:
		v = pickEarly(d, s.boundaries).value
	case kind == value.KindString:
		v = d.randomString(s, sort)
	case sort == smallValues:
		v = d.smallNumber(p.typ)
	case kind == value.KindInt:
		v = d.randomInteger(p.typ)
	default:
		v = d.randomFloat()
	}
	if v, ok := d.Convert(v, p.typ); ok {
		return v
	}
	return pick(d, s.boundaries).value
}

func (d *draft) sign(t *value.Type) int64 {
	if !t.Unsigned() && d.oneIn(3) {
		return -1
	}
	return 1
}

func (d *draft) smallNumber(t *value.Type) value.Value {
	n := d.sign(t) * int64(d.IntN(pick(d, []int{4, 10, 10, 17, 70})))
	if t.Kind() == value.KindFloat && d.oneIn(3) {
		return value.Float(float64(n) / pick(d, []float64{2, 2, 4, 10}))
	}
	return value.Int(n)
}

// randomInteger returns one of any size, or one near a power of two or ten.
func (d *draft) randomInteger(t *value.Type) value.Value {
	bits := t.Bits()
	if bits == 0 {
		bits = 100
	}
	if !t.Unsigned() {
		bits = max(1, bits-1)
	}
	n := new(big.Int)
	switch d.IntN(7) {
	case 6:
		n = d.nearTie(bits)
	case 0, 1:
		bits = min(bits, 13)
		fallthrough
	case 2, 3:
		size := 1 + d.IntN(bits)
		n.SetUint64(d.Uint64()|1<<63).Lsh(n, uint(size)).Rsh(n, 64)
	case 4:
		n.Lsh(big.NewInt(1), uint(d.IntN(bits))).Add(n, big.NewInt(int64(d.IntN(3)-1)))
	default:
		n.Exp(big.NewInt(10), big.NewInt(int64(d.IntN(1+bits*3/10))), nil).Add(n, big.NewInt(int64(d.IntN(3)-1)))
	}
	return value.Big(n.Mul(n, big.NewInt(d.sign(t))))
}

// nearTie returns an integer of at most that many bits, at or beside a point halfway between two floats of either width.
func (d *draft) nearTie(bits int) *big.Int {
	precision := pick(d, []int{24, 53})
	if precision >= bits {
		precision = min(24, bits-1)
	}
	n := new(big.Int).SetUint64((d.Uint64()|1<<63)>>(63-precision) | 1)
	n.Lsh(n, uint(d.IntN(bits-precision)))
	return n.Add(n, big.NewInt(int64(d.IntN(3)-1)))
}

// longDecimal returns a number with about as many digits as printing keeps: all nines, or random ones that end in 5.
func (d *draft) longDecimal() value.Value {
	length := pick(d, []int{6, 7, 14, 15, 15, 16, 16, 17})
	digits := strconv.FormatUint(d.Uint64()|1<<63, 10)[2:length] + "5"
	if digits = strconv.Itoa(1+d.IntN(8)) + digits; d.oneIn(4) {
		digits = strings.Repeat("9", length)
	}
	f, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(pick(d, []int{0, 0, -1, -1, d.IntN(30) - 24})), 64) // it is in range
	return value.Float(f * float64(d.sign(value.KindFloat.Type())))
}

// plus adds a small integer to a number, exactly if that is an integer too.
func plus(v value.Value, n int64) value.Value {
	if v.Kind() == value.KindInt {
		return value.Big(new(big.Int).Add(v.Big(), big.NewInt(n)))
	}
	return value.Float(v.Float() + float64(n))
}

// denseNumber returns one that fills its type with random bits, and so hides little of what is done to it.
func (d *draft) denseNumber(t *value.Type) value.Value {
	v := value.Int(int64(d.Uint64()))
	if t.Kind() == value.KindFloat {
		v = value.Float(math.Ldexp(v.Float(), d.IntN(16)-62))
	}
	v, _ = t.Fit(v)
	return v
}

func (d *draft) randomFloat() value.Value {
	sign := float64(d.sign(value.KindFloat.Type()))
	digits := sign * float64(1+d.IntN(pick(d, []int{9, 99, 999, 9999})))
	switch d.IntN(9) {
	case 8:
		return d.longDecimal()
	case 0:
		return value.Float(math.Ldexp(digits, -d.IntN(4)))
	case 1, 2:
		return value.Float(digits / math.Pow10(d.IntN(5)))
	case 3:
		return decimal(digits, d.IntN(44)-22)
	case 4:
		return decimal(digits, d.IntN(628)-324)
	case 5:
		return value.Float(math.Ldexp(sign*float64(d.Uint64()>>11|1<<52), d.IntN(140)-122))
	case 6:
		return value.Float(d.randomInteger(value.KindInt.Type()).Float() + float64(float64(d.IntN(4))/4))
	default:
		return value.Float(math.Ldexp(sign, d.IntN(140)-70))
	}
}

// decimal returns the float nearest to digits times a power of ten, which is short when written.
func decimal(digits float64, exponent int) value.Value {
	f, _ := strconv.ParseFloat(strconv.Itoa(int(digits))+"e"+strconv.Itoa(exponent), 64) // out of range, it is infinite
	return value.Float(f)
}

func (d *draft) randomString(s *stock, sort palette) value.Value {
	if sort == smallValues {
		return pick(d, first(s.boundaries, 12)).value
	}
	var text strings.Builder
	if d.oneIn(4) { // an implementation may keep short strings in another way
		text.WriteString(strings.Repeat("abcdefgh", 9)[:pick(d, []int{7, 8, 15, 16, 31, 32, 39, 40, 64})])
	}
	for range 1 + d.IntN(4) {
		if d.oneIn(2) {
			text.WriteByte(byte(' ' + d.IntN('~'-' '+1)))
		} else {
			text.WriteString(pickEarly(d, s.boundaries).value.Text())
		}
	}
	return value.String(text.String())
}

// numeral returns a string that some language reads as a number.
func (d *draft) numeral() string {
	var text string
	switch d.IntN(4) {
	case 0:
		text = d.smallNumber(value.KindFloat.Type()).Text()
	case 1:
		text = d.randomFloat().Text()
	case 2:
		text = pick(d, numerals)
	default:
		if l := pick(d, d.Literals()); l.IsNumber() {
			text = d.numberText(l)
		} else {
			text = d.randomInteger(value.KindInt.Type()).Text()
		}
	}
	if d.oneIn(8) {
		text = pick(d, []string{"-", "+"}) + text
	}
	if blanks := []string{"", "", " ", "  ", "\t", "\n", "\r", "\v", "\f"}; d.oneIn(8) {
		text = pick(d, blanks) + text + pick(d, blanks)
	}
	return text
}

// akin returns a value for type t that equals v, or nearly does, or is of its order of magnitude.
func (d *draft) akin(v value.Value, t *value.Type) value.Value {
	switch {
	case d.oneIn(4):
		return v
	case v.Kind() == value.KindString && t.Kind() == value.KindString:
		text := v.Text()
		_, last := utf8.DecodeLastRuneInString(text)
		stem := text[:len(text)-last]
		return value.String(pick(d, []string{
			text + "a", text + " ", stem, stem + "a", stem + "z", text[:len(text)/2], strings.ToUpper(text), strings.ToLower(text),
		}))
	case isNumber(v.Type()) && t.Kind() == value.KindString:
		return value.String(v.Text())
	case !isNumber(v.Type()):
		return v
	case t.Kind() == value.KindInt:
		return d.akinInteger(v)
	}
	switch f, sign := v.Float(), float64(1-2*d.IntN(2)); d.IntN(6) {
	case 0:
		return value.Float(-f)
	case 1:
		if t.Bits() == 32 {
			return value.Float(float64(math.Nextafter32(float32(f), float32(math.Inf(int(sign))))))
		}
		return value.Float(math.Nextafter(f, math.Inf(int(sign))))
	case 2:
		return value.Float(f + float64(sign*max(1, math.Abs(f))*math.Pow10(-d.IntN(16))))
	case 3:
		return value.Float(f / (sign * float64(1+d.IntN(10))))
	default:
		return value.Float(f * sign * float64(1+d.IntN(10)))
	}
}

func (d *draft) akinInteger(v value.Value) value.Value {
	whole, ok := d.Convert(v, value.KindInt.Type())
	if !ok {
		return v
	}
	n, sign := whole.Big(), int64(1-2*d.IntN(2))
	switch d.IntN(6) {
	case 0:
		n.Neg(n)
	case 1:
		n.Mul(n, big.NewInt(sign*int64(2+d.IntN(9))))
	case 2:
		n.Quo(n, big.NewInt(sign*int64(2+d.IntN(9))))
	case 3: // it differs only in what a narrower type would drop
		n.Add(n, big.NewInt(sign<<pick(d, []int{8, 16, 32})))
	default:
		n.Add(n, big.NewInt(sign))
	}
	return value.Big(n)
}
