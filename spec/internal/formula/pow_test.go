package formula

import (
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"testing"

	"github.com/ALTree/bigfloat"
)

func precise(f float64) *big.Float { return big.NewFloat(f).SetPrec(200) }

func powDiffers(x, y, want float64, wantExact bool) string {
	if got, exact := new(Env).pow(x, y); got != want || exact != wantExact {
		return fmt.Sprintf("pow(%x, %x) is %x, exact %t; want %x, exact %t", x, y, got, exact, want, wantExact)
	}
	return ""
}

// Raising root**(2^k) to n/2^k gives root**n, which rationals compute exactly.
func TestRationalPowers(t *testing.T) {
	type base struct {
		root    float64
		squares int
	}
	draw := func(r *rand.Rand) (base, int64) {
		k := r.Intn(4)
		root := math.Ldexp(float64(1+r.Int63n(1<<r.Intn(53>>k))), pick(r, 0, r.Intn(100)-60))
		return base{root, k}, pick(r, 2, 3, r.Int63n(80)-40)
	}
	forAll(t, 20000, draw, func(b base, n int64) string {
		x, y := b.root, float64(n)
		for range b.squares {
			x, y = x*x, y/2
		}
		root, count := new(big.Rat).SetFloat64(b.root), big.NewInt(max(n, -n))
		power := new(big.Rat).SetFrac(new(big.Int).Exp(root.Num(), count, nil), new(big.Int).Exp(root.Denom(), count, nil))
		if n < 0 {
			power.Inv(power)
		}
		want, exact := power.Float64()
		// Rat.Float64 calls some results exact that underflow to zero.
		return powDiffers(x, y, want, exact && want != 0)
	})
}

// anyPower draws a base, and an exponent that spreads results over all floats and just beyond.
func anyPower(r *rand.Rand) (x, y float64) {
	x = pick(r, 100*r.Float64(), 1+math.Ldexp(r.Float64()-0.5, -r.Intn(40)), math.Ldexp(1+r.Float64(), r.Intn(2090)-1070))
	log := pick(r, r.NormFloat64(), 1460*r.Float64()-748, -746+40*r.Float64(), 709+r.Float64())
	return x, log / wideLog(x).hi
}

func TestPowAgreesWithBigfloat(t *testing.T) {
	forAll(t, 400, anyPower, func(x, y float64) string {
		// Squaring keeps the oracle away from the subnormals, where it is weak.
		root := bigfloat.Pow(precise(x), precise(y/2))
		want, _ := root.Mul(root, root).Float64()
		if slow := slowPow(x, y); slow != want {
			return fmt.Sprintf("slowPow(%x, %x) is %x, want %x", x, y, slow, want)
		}
		return powDiffers(x, y, want, false)
	})
}

func TestWideErrorIsWellWithinTheMargin(t *testing.T) {
	forAll(t, 400, anyPower, func(x, y float64) string {
		w, e := wideExp(wideLog(x).mul(wide{hi: y}))
		want := bigfloat.Pow(precise(x), precise(y/2))
		want.SetMantExp(want.Mul(want, want), -e)
		if miss, _ := want.Sub(want, precise(w.hi)).Sub(want, precise(w.lo)).Float64(); math.Abs(miss) > 0x1p-78 {
			return fmt.Sprintf("%x ** %x is out by %x", x, y, miss)
		}
		return ""
	})
}

// The square roots of the floats next to 1 are within 2^-106 of a halfway point.
func TestPowNearHalfway(t *testing.T) {
	for _, x := range []float64{1 + 0x1p-52, 1 + 0x3p-52, 1 - 0x1p-53, math.MaxFloat64} {
		if _, ok := quickPow(x, 0.5); ok {
			t.Errorf("quickPow is sure of the root of %x", x)
		}
		if complaint := powDiffers(x, 0.5, math.Sqrt(x), false); complaint != "" {
			t.Error(complaint)
		}
	}
}

func BenchmarkPow(b *testing.B) {
	for b.Loop() {
		new(Env).pow(12.345, 6.789)
	}
}
