package formula

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/fixity-kit/fixity/spec/value"
)

// maxModulusBits bounds the time of powmod, which grows with the square of it.
const maxModulusBits = 1024

var (
	errIntTooLarge      = fmt.Errorf("the integer would have more than %d bits", MaxIntBits)
	errModulus          = fmt.Errorf("the modulus must be positive and have at most %d bits", maxModulusBits)
	errZeroDivisor      = errors.New("the divisor is zero")
	errNegativeCount    = errors.New("the number of bits is negative")
	errNegativeExponent = errors.New("the exponent is negative")
)

// small returns two integers if int64 holds both.
func small(x, y value.Value) (a, b int64, ok bool) {
	a, okA := x.Int64()
	b, okB := y.Int64()
	return a, b, okA && okB
}

func capped(n *big.Int) (value.Value, error) {
	if n.BitLen() > MaxIntBits {
		return value.Value{}, errIntTooLarge
	}
	return value.Big(n), nil
}

// saturate returns the integer x if it is within ±limit, or else the nearer of the two.
func saturate(x value.Value, limit int64) int64 {
	if n, ok := x.Int64(); ok {
		return min(max(n, -limit), limit)
	}
	return sign(x) * limit
}

func add(x, y value.Value) (value.Value, error) {
	if a, b, ok := small(x, y); ok && (a+b > a) == (b > 0) {
		return value.Int(a + b), nil
	}
	return capped(new(big.Int).Add(x.Big(), y.Big()))
}

func subtract(x, y value.Value) (value.Value, error) {
	if a, b, ok := small(x, y); ok && (a-b < a) == (b > 0) {
		return value.Int(a - b), nil
	}
	return capped(new(big.Int).Sub(x.Big(), y.Big()))
}

func negate(x value.Value) (value.Value, error) { return subtract(value.Int(0), x) }

func complement(x value.Value) (value.Value, error) { return subtract(value.Int(-1), x) }

func absolute(x value.Value) (value.Value, error) {
	if sign(x) < 0 {
		return negate(x)
	}
	return bare(x), nil
}

func multiply(x, y value.Value) (value.Value, error) {
	if a, b, ok := small(x, y); ok {
		if high, low := bits.Mul64(magnitude(a), magnitude(b)); high == 0 && low <= math.MaxInt64 {
			return value.Int(a * b), nil
		}
	}
	a, b := x.Big(), y.Big()
	if a.Sign()*b.Sign() != 0 && a.BitLen()+b.BitLen()-1 > MaxIntBits {
		return value.Value{}, errIntTooLarge
	}
	return capped(a.Mul(a, b))
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

func quo(x, y value.Value) (value.Value, error) {
	switch a, b, ok := small(x, y); {
	case !y.Bool():
		return value.Value{}, errZeroDivisor
	case ok && (a != math.MinInt64 || b != -1):
		return value.Int(a / b), nil
	default:
		return capped(new(big.Int).Quo(x.Big(), y.Big()))
	}
}

func rem(x, y value.Value) (value.Value, error) {
	switch a, b, ok := small(x, y); {
	case !y.Bool():
		return value.Value{}, errZeroDivisor
	case ok:
		return value.Int(a % b), nil
	default:
		return capped(new(big.Int).Rem(x.Big(), y.Big()))
	}
}

func div(x, y value.Value) (value.Value, error) {
	r, err := rem(x, y)
	if err != nil {
		return r, err
	}
	q, err := quo(x, y)
	if err != nil || sign(r) != -sign(y) {
		return q, err
	}
	return subtract(q, value.Int(1))
}

func mod(x, y value.Value) (value.Value, error) {
	r, err := rem(x, y)
	if err != nil || sign(r) != -sign(y) {
		return r, err
	}
	return add(r, y)
}

func ratio(x, y value.Value) (value.Value, error) {
	switch a, b, ok := small(x, y); {
	case !y.Bool():
		return value.Value{}, errZeroDivisor
	case ok && max(magnitude(a), magnitude(b)) <= 1<<53:
		return divide(x, y), nil
	case !x.Bool():
		return value.Float(math.Copysign(0, y.Float())), nil
	default:
		f, _ := new(big.Rat).SetFrac(x.Big(), y.Big()).Float64()
		return value.Float(f), nil
	}
}

func bitwise(ofSmall func(a, b int64) int64, ofBig func(z, a, b *big.Int) *big.Int) form {
	return onIntegers(func(x, y value.Value) (value.Value, error) {
		if a, b, ok := small(x, y); ok {
			return value.Int(ofSmall(a, b)), nil
		}
		return capped(ofBig(new(big.Int), x.Big(), y.Big()))
	})
}

func shiftLeft(x, count value.Value) (value.Value, error) {
	n := saturate(count, MaxIntBits)
	if n < 0 {
		return value.Value{}, errNegativeCount
	}
	if a, ok := x.Int64(); ok && a<<n>>n == a {
		return value.Int(a << n), nil
	}
	a := x.Big()
	if a.BitLen()+int(n) > MaxIntBits {
		return value.Value{}, errIntTooLarge
	}
	return value.Big(a.Lsh(a, uint(n))), nil
}

func shiftRight(x, count value.Value) (value.Value, error) {
	n := saturate(count, math.MaxInt32)
	if n < 0 {
		return value.Value{}, errNegativeCount
	}
	if a, ok := x.Int64(); ok {
		return value.Int(a >> n), nil
	}
	return capped(new(big.Int).Rsh(x.Big(), uint(n)))
}

// lowBits returns the operation that wraps an integer to a number of bits.
func lowBits(signed bool) func(x, count value.Value) (value.Value, error) {
	return func(x, count value.Value) (value.Value, error) {
		n := saturate(count, MaxIntBits+1)
		spare := max(64-n, 0)
		switch a, ok := x.Int64(); {
		case n < 0:
			return value.Value{}, errNegativeCount
		case n > MaxIntBits:
			return value.Value{}, errIntTooLarge
		case ok && signed:
			return value.Int(a << spare >> spare), nil
		case ok && (a >= 0 || n < 64):
			return value.Int(int64(uint64(a) << spare >> spare)), nil
		}
		modulus := new(big.Int).Lsh(big.NewInt(1), uint(n))
		low := new(big.Int).Mod(x.Big(), modulus)
		if signed && n > 0 && low.Bit(int(n)-1) == 1 {
			low.Sub(low, modulus)
		}
		return value.Big(low), nil
	}
}

func ipow(base, exponent value.Value) (value.Value, error) {
	n := saturate(exponent, MaxIntBits)
	if n < 0 {
		return value.Value{}, errNegativeExponent
	}
	// Only 0, 1 and -1 survive so large an exponent, and only its parity matters to them.
	if n == MaxIntBits {
		n += int64(exponent.Big().Bit(0))
	}
	// No square exceeds the result, so the cap on products is the cap on powers.
	result := value.Int(1)
	var err error
	for ; n > 0 && err == nil; n >>= 1 {
		if n&1 == 1 {
			result, err = multiply(result, base)
		}
		if n > 1 && err == nil {
			base, err = multiply(base, base)
		}
	}
	return result, err
}

func bindPowMod(call *node, args []Func) (Func, error) {
	a, b, m := args[0], args[1], args[2]
	return func(e *Env) value.Value {
		base, exponent, modulus := a(e), b(e), m(e)
		e.Steps += max(64, 8*exponent.Size()) * (1 + modulus.Size()/2)
		v, err := powMod(base, exponent, modulus)
		if err != nil {
			return e.fail(call, value.KindInt, err)
		}
		return v
	}, nil
}

func powMod(base, exponent, modulus value.Value) (value.Value, error) {
	n, m, ok := small(exponent, modulus)
	switch {
	case sign(exponent) < 0:
		return value.Value{}, errNegativeExponent
	case sign(modulus) <= 0 || !ok && modulus.Big().BitLen() > maxModulusBits:
		return value.Value{}, errModulus
	}
	base, err := mod(base, modulus)
	if err != nil {
		return base, err
	}
	if !ok {
		return value.Big(new(big.Int).Exp(base.Big(), exponent.Big(), modulus.Big())), nil
	}
	times := func(a, b int64) int64 {
		high, low := bits.Mul64(uint64(a), uint64(b))
		return int64(bits.Rem64(high, low, uint64(m)))
	}
	result := 1 % m
	for a, _ := base.Int64(); n > 0; a, n = times(a, a), n>>1 {
		if n&1 == 1 {
			result = times(result, a)
		}
	}
	return value.Int(result), nil
}
