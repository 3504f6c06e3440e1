package formula

import (
	"errors"
	"math"
	"math/big"
	"math/bits"

	"github.com/fixity-kit/fixity/spec/value"
)

var errNotFinite = errors.New("the float is infinite or NaN")

var singleType = value.NewType("single", value.KindFloat, 32, false)

func isNaN(x value.Value) bool { return x.Kind() == value.KindFloat && math.IsNaN(x.Float()) }

func isInf(x value.Value) bool { return x.Kind() == value.KindFloat && math.IsInf(x.Float(), 0) }

func isFinite(x value.Value) bool { return !isNaN(x) && !isInf(x) }

func isWhole(x value.Value) bool {
	return x.Kind() == value.KindInt || isFinite(x) && x.Float() == math.Trunc(x.Float())
}

// rounding returns the forms of a way to round, which leaves integers alone.
func rounding(round func(float64) float64) []form {
	return []form{unary(integer, value.KindInt, bare), onFloat(round)}
}

// truncate returns the integer part of a number.
func truncate(x value.Value) (value.Value, error) {
	switch {
	case x.Kind() == value.KindInt:
		return bare(x), nil
	case !isFinite(x):
		return value.Value{}, errNotFinite
	case -1<<63 <= x.Float() && x.Float() < 1<<63:
		return value.Int(int64(x.Float())), nil
	default:
		n, _ := big.NewFloat(x.Float()).Int(nil)
		return value.Big(n), nil
	}
}

func floatBits(x value.Value) value.Value {
	switch narrow := x.Type().Bits() == 32; {
	case narrow && isNaN(x):
		return value.Int(0x7fc << 20)
	case narrow:
		return value.Int(int64(math.Float32bits(float32(x.Float()))))
	case isNaN(x):
		return value.Int(0x7ff8 << 48)
	case math.Signbit(x.Float()):
		return value.Big(new(big.Int).SetUint64(math.Float64bits(x.Float())))
	default:
		return value.Int(int64(math.Float64bits(x.Float())))
	}
}

// split returns m and e such that the finite |x| is m·2^e, where m is 0 or has 53 bits.
func split(x float64) (m uint64, e int) {
	fraction, e := math.Frexp(math.Abs(x))
	return uint64(math.Ldexp(fraction, 53)), e - 53
}

// fmod is [math.Mod], but takes 64 bits of the quotient at a step instead of one.
func fmod(x, y float64) float64 {
	switch {
	case math.Abs(x) < math.Abs(y):
		return x
	case y == 0 || math.IsInf(x, 0) || math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	}
	r, high := split(x)
	m, low := split(y)
	r %= m
	for gap := high - low; gap > 0; gap -= 64 {
		step := min(gap, 64)
		_, r = bits.Div64(r>>(64-step), r<<step, m)
	}
	return math.Copysign(math.Ldexp(float64(r), low), x)
}
