package compose

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"

	"github.com/fixity-kit/fixity/spec/value"
)

// Random returns a value of type t that can be written, with numbers of every
// size equally likely. It panics if t is not among [Composer.Types].
func (c *Composer) Random(t *value.Type, random *rand.Rand) value.Value {
	values := c.Values(t)
	if v, ok := convert(draw(t, values, random), t); ok && c.Spell(v) != nil {
		return v
	}
	return values[random.IntN(len(values))]
}

func draw(t *value.Type, boundaries []value.Value, random *rand.Rand) value.Value {
	sign := int64(1)
	if random.IntN(3) == 0 && !t.Unsigned() {
		sign = -1
	}
	switch t.Kind() {
	case value.KindInt:
		bits := t.Bits()
		if bits == 0 {
			bits = 64
		}
		if random.IntN(2) == 0 {
			bits = min(bits, 11)
		}
		return value.Int(sign * int64(random.Uint64()>>(63-random.IntN(max(1, bits-1)))))
	case value.KindFloat:
		digits := float64(sign * (1 + random.Int64N(int64(math.Pow10(1+random.IntN(4))))))
		switch random.IntN(8) {
		case 0:
			return value.Float(math.Ldexp(float64(sign)*(1+float64(random.Float64())), random.IntN(140)-70))
		case 1:
			return value.Float(math.Ldexp(digits, random.IntN(2000)-1000))
		case 2, 3:
			return value.Float(digits / math.Pow10(random.IntN(5)))
		default:
			return value.Float(math.Ldexp(digits, -random.IntN(4)))
		}
	case value.KindString:
		var text strings.Builder
		for range 1 + random.IntN(3) {
			text.WriteString(boundaries[random.IntN(len(boundaries))].Text())
		}
		return value.String(text.String())
	default:
		return boundaries[random.IntN(len(boundaries))]
	}
}

// Neighbours returns the value of type t that is nearest to the number v, and those on each side of it.
func Neighbours(v value.Value, t *value.Type) []value.Value {
	middle, ok := convert(v, t)
	switch {
	case !ok || !IsNumber(t):
		return nil
	case t.Kind() == value.KindInt:
		one := big.NewInt(1)
		return []value.Value{middle, value.Big(new(big.Int).Sub(middle.Big(), one)), value.Big(new(big.Int).Add(middle.Big(), one))}
	case t.Bits() == 32:
		f := float32(middle.Float())
		below, above := math.Nextafter32(f, float32(math.Inf(-1))), math.Nextafter32(f, float32(math.Inf(1)))
		return []value.Value{middle, value.Float(float64(below)), value.Float(float64(above))}
	default:
		f := middle.Float()
		return []value.Value{middle, value.Float(math.Nextafter(f, math.Inf(-1))), value.Float(math.Nextafter(f, math.Inf(1)))}
	}
}
