package blame

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A misreading is a wrong way to take a number, which an implementation may apply under many operators.
type misreading struct {
	name string
	bits int // of the integer that it takes a number for, which also masks the count of a shift
	take func(*spec.Dialect, value.Value) value.Value
}

var misreadings = []misreading{
	wrapping(8, false), wrapping(8, true), wrapping(16, false), wrapping(16, true), wrapping(32, false), wrapping(32, true), wrapping(64, false), wrapping(64, true),
	rounding(32, false), rounding(32, true), rounding(64, false), rounding(64, true),
	{name: "in the type of the other signedness", take: otherSignedness},
	{name: "without their fraction", take: onFloats(math.Trunc)},
	{name: "rounded down", take: onFloats(math.Floor)},
	{name: "rounded to whole ones", take: onFloats(math.Round)},
	{name: "without their sign", take: withoutSign},
	{name: "with subnormal ones as 0", take: withoutSubnormals},
	{name: "with -0 below 0", take: onFloats(func(f float64) float64 {
		if f == 0 && math.Signbit(f) {
			return -0x1p-126
		}
		return f
	})},
	{name: "with NaN as 0", take: onFloats(func(f float64) float64 {
		if math.IsNaN(f) {
			return 0
		}
		return f
	})},
}

// whole returns the integer that v is, if it is one, in a type of either kind.
func whole(v value.Value) (_ value.Value, ok bool) {
	if v.Kind() != value.KindFloat {
		return v, v.Kind() == value.KindInt
	}
	if f := v.Float(); f == 0 || f != math.Trunc(f) || math.IsInf(f, 0) { // a zero would lose its sign
		return v, false
	}
	n, _ := big.NewFloat(v.Float()).Int(nil)
	return value.Big(n), true
}

func wrapping(bits int, unsigned bool) misreading {
	narrow := value.NewType("", value.KindInt, bits, unsigned)
	return misreading{fmt.Sprintf("wrapped to %d bits, unsigned: %t", bits, unsigned), bits, func(_ *spec.Dialect, v value.Value) value.Value {
		if n, ok := whole(v); ok {
			n, _ = narrow.Fit(n)
			v, _ = v.Type().Fit(n)
		}
		return v
	}}
}

// rounding takes a number for the nearest float of some bits. An integer stays one, unless it widens to the dialect's float.
func rounding(bits int, widens bool) misreading {
	narrow := value.NewType("", value.KindFloat, bits, false)
	return misreading{name: fmt.Sprintf("as floats of %d bits", bits), take: func(d *spec.Dialect, v value.Value) value.Value {
		t := v.Type()
		if !compose.IsNumber(t) {
			return v
		}
		if i := slices.IndexFunc(d.Types, func(t *value.Type) bool { return t.Kind() == value.KindFloat && t.Bits() == 64 }); widens && i >= 0 {
			t = d.Types[i]
		}
		rounded, _ := narrow.Fit(v)
		if n, ok := whole(rounded); ok {
			rounded = n
		}
		if t.Accepts(rounded.Kind()) {
			v, _ = t.Fit(rounded)
		}
		return v
	}}
}

func otherSignedness(d *spec.Dialect, v value.Value) value.Value {
	for _, t := range d.Types {
		if v.Kind() == value.KindInt && t.Kind() == value.KindInt && t.Bits() == v.Type().Bits() && t.Unsigned() != v.Type().Unsigned() {
			other, _ := t.Fit(v)
			return other
		}
	}
	return v
}

func withoutSign(d *spec.Dialect, v value.Value) value.Value {
	if v.Kind() == value.KindInt {
		v, _ = v.Type().Fit(value.Big(new(big.Int).Abs(v.Big())))
	}
	return onFloats(math.Abs)(d, v)
}

func withoutSubnormals(_ *spec.Dialect, v value.Value) value.Value {
	if compose.IsSubnormal(v) {
		v, _ = v.Type().Fit(value.Float(math.Copysign(0, v.Float())))
	}
	return v
}

func onFloats(change func(float64) float64) func(*spec.Dialect, value.Value) value.Value {
	return func(_ *spec.Dialect, v value.Value) value.Value {
		if v.Kind() == value.KindFloat {
			v, _ = v.Type().Fit(value.Float(change(v.Float())))
		}
		return v
	}
}
