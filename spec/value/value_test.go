package value_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/fixity-kit/fixity/spec/value"
)

var (
	i8      = value.NewType("i8", value.KindInt, 8, false)
	i64     = value.NewType("i64", value.KindInt, 64, false)
	u64     = value.NewType("u64", value.KindInt, 64, true)
	bignum  = value.NewType("big", value.KindInt, 0, false)
	f32     = value.NewType("f32", value.KindFloat, 32, false)
	f64     = value.NewType("f64", value.KindFloat, 64, false)
	boolean = value.NewType("boolean", value.KindBool, 0, false)
	null    = value.NewType("null", value.KindNil, 0, false)
	str     = value.NewType("str", value.KindString, 0, false)
)

func power(n uint, plus int64) *big.Int {
	p := new(big.Int).Lsh(big.NewInt(1), n)
	return p.Add(p, big.NewInt(plus))
}

// integers are near a power of two, of either sign.
var integers = gopter.CombineGens(gen.UIntRange(0, 130), gen.Int64Range(-2, 2), gen.Bool()).Map(func(parts []any) *big.Int {
	n := power(parts[0].(uint), parts[1].(int64))
	if parts[2].(bool) {
		n.Neg(n)
	}
	return n
})

func check(t *testing.T, name string, p gopter.Prop) {
	t.Helper()
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 3000
	properties := gopter.NewProperties(parameters)
	properties.Property(name, p)
	properties.TestingRun(t)
}

func TestIdentity(t *testing.T) {
	for _, c := range []struct {
		a, b value.Value
		same bool
	}{
		{value.Float(math.NaN()), value.Float(math.Float64frombits(0xfff8 << 48)), true},
		{value.Float(0), value.Float(math.Copysign(0, -1)), false},
		{value.Int(math.MaxInt64), value.Big(power(63, -1)), true},
		{value.Big(power(64, 0)), value.Big(power(64, 0)), true},
		{value.Big(power(64, 0)), value.Big(new(big.Int).Neg(power(64, 0))), false},
		{value.Int(0), i8.Zero(), false},
		{value.Int(1), value.Bool(true), false},
		{value.Nil(), value.Value{}, false},
	} {
		if same := c.a == c.b; same != c.same {
			t.Errorf("%v == %v is %t", c.a, c.b, same)
		}
	}
}

func TestBool(t *testing.T) {
	for v, want := range map[value.Value]bool{
		value.Nil(): false, value.Bool(false): false, value.Int(0): false, value.String(""): false,
		value.Float(0): false, value.Float(math.Copysign(0, -1)): false,
		value.Bool(true): true, value.Int(-1): true, value.Big(power(64, 0)): true,
		value.Float(math.NaN()): true, value.String("0"): true,
	} {
		if v.Bool() != want {
			t.Errorf("%v is %t", v, v.Bool())
		}
	}
}

func TestNewTypeDropsWhatDoesNotApply(t *testing.T) {
	if typ := value.NewType("t", value.KindString, 8, true); typ.Bits() != 0 || typ.Unsigned() {
		t.Errorf("a string type has %d bits and unsigned %t", typ.Bits(), typ.Unsigned())
	}
	if value.NewType("t", value.KindInt, 0, true).Unsigned() {
		t.Error("an unbounded type is unsigned, yet it holds negative values")
	}
}

func TestFit(t *testing.T) {
	for _, c := range []struct {
		typ  *value.Type
		v    value.Value
		want string
		fits bool
	}{
		{i8, value.Int(128), "i8 -128", false},
		{i8, value.Bool(true), "i8 1", true},
		{u64, value.Int(-1), "u64 18446744073709551615", false},
		{bignum, value.Big(power(64, 0)), "big 18446744073709551616", true},
		{f64, value.Bool(true), "f64 1", true},
		{f64, value.Big(power(1024, 0)), "f64 inf", true},
		{f32, value.Float(0.1), "f32 0.1", true},
		{f32, value.Float(-1e39), "f32 -inf", true},
		// Through float64, these two would land on a tie and round down.
		{f32, value.Int(1<<60 + 1<<36 + 1), "f32 1.1529216e+18", true},
		{f32, value.Big(power(70, 1<<46+1)), "f32 1.1805918e+21", true},
		{str, value.String("a\n"), `str "a\n"`, true},
	} {
		if got, fits := c.typ.Fit(c.v); got.String() != c.want || fits != c.fits {
			t.Errorf("%s.Fit(%v) = %v, %t; want %s, %t", c.typ.Name(), c.v, got, fits, c.want, c.fits)
		}
	}
}

func TestFitWraps(t *testing.T) {
	check(t, "the result is in range and congruent", prop.ForAll(func(n *big.Int, bits uint, unsigned bool) bool {
		typ := value.NewType("t", value.KindInt, int(bits), unsigned)
		low, modulus := new(big.Int), power(bits, 0)
		if !unsigned {
			low.Neg(power(bits-1, 0))
		}
		want := new(big.Int).Sub(n, low)
		want.Mod(want, modulus).Add(want, low)
		got, fits := typ.Fit(value.Big(n))
		least, greatest, ok := typ.Range()
		return got.Type() == typ && got.Big().Cmp(want) == 0 && fits == (want.Cmp(n) == 0) &&
			ok && least.Big().Cmp(low) == 0 && greatest.Big().Cmp(new(big.Int).Add(low, power(bits, -1))) == 0
	}, integers, gen.UIntRange(1, 64), gen.Bool()))
}

func TestParse(t *testing.T) {
	const refused = "refused"
	for _, c := range []struct {
		typ        *value.Type
		text, want string
	}{
		{null, "None", "nil"}, {null, "0", refused},
		{boolean, "True", "true"}, {boolean, "false", "false"}, {boolean, "1", refused}, {boolean, "falſe", refused},
		{i8, "-128", "-128"}, {i8, "128", refused}, {i8, "-0", refused}, {i8, "", refused}, {i8, "1.0", refused},
		{i64, "9223372036854775808", refused}, {u64, "9223372036854775808", "9223372036854775808"}, {u64, "-1", refused},
		{bignum, "1_0", refused}, {bignum, "0x10", refused}, {bignum, strings.Repeat("9", 100_001), refused},
		{f64, "+Inf", "inf"}, {f64, "-Infinity", "-inf"}, {f64, "-nan", "nan"}, {f64, "NaN", "nan"}, {f64, "1e999", "inf"},
		{f64, "-0.0", "-0"}, {f64, "1E16", "1e+16"}, {f64, "0.0001", "0.0001"}, {f64, "0.00001", "1e-05"},
		{f64, "0x1p0", refused}, {f64, "1_0", refused}, {f64, "", refused},
		{f32, "0.10000000149011612", "0.1"}, {str, "\xff\x00", "\xff\x00"},
	} {
		got := refused
		if v, ok := c.typ.Parse(c.text); ok && v.Type() == c.typ {
			got = v.Text()
		}
		if got != c.want {
			t.Errorf("%s.Parse(%.30q) is %.30q, want %q", c.typ.Name(), c.text, got, c.want)
		}
	}
}

func TestTextReadsBack(t *testing.T) {
	readsBack := func(typ *value.Type, v value.Value) bool {
		v, _ = typ.Fit(v)
		got, ok := typ.Parse(v.Text())
		return ok && got == v
	}
	check(t, "integers", prop.ForAll(func(n *big.Int) bool {
		v := value.Big(n)
		return v.Big().Cmp(n) == 0 && readsBack(bignum, v) && readsBack(u64, v) && readsBack(f32, v) && readsBack(f64, v)
	}, integers))
	check(t, "floats", prop.ForAll(func(bits uint64) bool {
		return readsBack(f64, value.Float(math.Float64frombits(bits))) && readsBack(f32, value.Float(float64(math.Float32frombits(uint32(bits)))))
	}, gen.UInt64()))
}
