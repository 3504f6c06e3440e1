package value

import (
	"math"
	"math/big"
)

// A Value is an immutable value with its type. Two values are == when they have
// the same type and the same content: every NaN is one value, and 0 is not -0.
// The zero Value has no type and stands for "no value".
type Value struct {
	typ  *Type
	word uint64 // a boolean, an int64, a float's bits, or the sign of a larger integer
	text string // a string, or the magnitude of an integer too large for int64
}

// Nil returns the nil that belongs to no dialect.
func Nil() Value { return KindNil.Type().Zero() }

// Bool returns a boolean that belongs to no dialect.
func Bool(b bool) Value {
	if b {
		return Value{typ: KindBool.Type(), word: 1}
	}
	return KindBool.Type().Zero()
}

// Int returns an integer that belongs to no dialect.
func Int(n int64) Value { return Value{typ: KindInt.Type(), word: uint64(n)} }

// Big returns an integer of any size that belongs to no dialect.
func Big(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return Value{typ: KindInt.Type(), word: uint64(n.Sign()), text: string(n.Bytes())}
}

// Float returns a 64-bit float that belongs to no dialect.
func Float(f float64) Value {
	if f != f {
		f = math.NaN()
	}
	return Value{typ: KindFloat.Type(), word: math.Float64bits(f)}
}

// String returns a string of bytes that belongs to no dialect.
func String(s string) Value { return Value{typ: KindString.Type(), text: s} }

func fromUint64(n uint64) Value {
	if n <= math.MaxInt64 {
		return Int(int64(n))
	}
	return Big(new(big.Int).SetUint64(n))
}

func (v Value) as(t *Type) Value {
	v.typ = t
	return v
}

// Type returns v's type, which is nil for the zero Value.
func (v Value) Type() *Type { return v.typ }

// Size returns the bytes in a string, or in an integer too large for int64. It is 0 for all else.
func (v Value) Size() int { return len(v.text) }

// Kind returns the kind of v's type. It panics on the zero Value.
func (v Value) Kind() Kind { return v.typ.kind }

// Bool reports whether v is anything but nil, false, zero or the empty string.
func (v Value) Bool() bool {
	if v.Kind() == KindFloat {
		return v.Float() != 0
	}
	return v.word != 0 || v.text != ""
}

// Int64 returns v if it is an integer that int64 holds.
func (v Value) Int64() (n int64, ok bool) {
	if v.Kind() != KindInt || v.text != "" {
		return 0, false
	}
	return int64(v.word), true
}

// Big returns the integer v as a number that the caller may change.
func (v Value) Big() *big.Int {
	if v.text == "" {
		return big.NewInt(int64(v.word))
	}
	n := new(big.Int).SetBytes([]byte(v.text))
	if int64(v.word) < 0 {
		n.Neg(n)
	}
	return n
}

// Float returns the float64 nearest to the number v.
func (v Value) Float() float64 {
	switch {
	case v.Kind() == KindFloat:
		return math.Float64frombits(v.word)
	case v.text == "":
		return float64(int64(v.word))
	default:
		f, _ := new(big.Float).SetInt(v.Big()).Float64()
		return f
	}
}

// float32 rounds an integer once: going through float64 would round it twice.
func (v Value) float32() float32 {
	if n, ok := v.Int64(); ok {
		return float32(n)
	}
	if v.Kind() == KindInt {
		f, _ := new(big.Float).SetInt(v.Big()).Float32()
		return f
	}
	return float32(v.Float())
}
