package formula

import (
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/fixity-kit/fixity/spec/value"
)

// forAll checks a property, which returns "" or a complaint, from a fixed seed.
func forAll[A, B any](t *testing.T, tries int, draw func(*rand.Rand) (A, B), property func(A, B) string) {
	t.Helper()
	type pair struct {
		a A
		b B
	}
	pairs := gopter.Gen(func(p *gopter.GenParameters) *gopter.GenResult {
		a, b := draw(p.Rng)
		return gopter.NewGenResult(pair{a, b}, gopter.NoShrinker)
	})
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = tries
	result := prop.ForAll(func(p pair) string { return property(p.a, p.b) }, pairs).Check(parameters)
	if !result.Passed() {
		t.Errorf("%v: %v %v", result.Status, result.Labels, result.Error)
	}
}

func both[A, B any](a func(*rand.Rand) A, b func(*rand.Rand) B) func(*rand.Rand) (A, B) {
	return func(r *rand.Rand) (A, B) { return a(r), b(r) }
}

func pick[T any](r *rand.Rand, pool ...T) T { return pool[r.Intn(len(pool))] }

func anyInteger(r *rand.Rand) *big.Int {
	n := new(big.Int).Lsh(big.NewInt(1), pick[uint](r, 0, 1, 31, 32, 53, 62, 63, 64, 65, 130))
	if r.Intn(4) == 0 {
		n.Rand(r, n)
	}
	n.Add(n, big.NewInt(r.Int63n(5)-2))
	return n.Mul(n, big.NewInt(pick[int64](r, 1, -1)))
}

func anyCount(r *rand.Rand) *big.Int {
	return big.NewInt(pick(r, 0, 1, 2, 31, 32, 62, 63, 64, 65, r.Int63n(140)))
}

func anyFloat(r *rand.Rand) float64 {
	whole, _ := anyInteger(r).Float64()
	edge := pick(r, 0, 0.1, 0.5, 5e-324, 0x1p-1022, math.MaxFloat64, math.Inf(1), math.NaN())
	return pick(r, whole, whole+0.5, edge, -edge, math.Float64frombits(r.Uint64()))
}

// differs evaluates source, and complains unless it gives want. No value stands for a failure.
func differs(source string, want value.Value, operands ...value.Value) string {
	code, _, env, err := prepare(source, operands...)
	if err != nil {
		return err.Error()
	}
	got := code(env)
	if env.Err != nil {
		got = value.Value{}
	}
	if got != want {
		return fmt.Sprintf("%s of %v is %v, want %v", source, operands, got, want)
	}
	return ""
}

func TestIntegersAgreeWithBig(t *testing.T) {
	type operation func(z, a, b *big.Int) *big.Int
	one := big.NewInt(1)
	division := func(op operation) operation {
		return func(z, a, b *big.Int) *big.Int {
			if b.Sign() == 0 {
				return nil
			}
			return op(z, a, b)
		}
	}
	floored := func(z, a, b *big.Int) *big.Int {
		q := new(big.Rat).SetFrac(a, b)
		return z.Div(q.Num(), q.Denom())
	}
	unsigned := func(z, a, n *big.Int) *big.Int { return z.And(a, z.Sub(z.Lsh(one, uint(n.Int64())), one)) }
	for _, c := range []struct {
		source string
		right  func(*rand.Rand) *big.Int
		want   operation
	}{
		{"a + b", anyInteger, (*big.Int).Add},
		{"a - b", anyInteger, (*big.Int).Sub},
		{"a * b", anyInteger, (*big.Int).Mul},
		{"a & b", anyInteger, (*big.Int).And},
		{"a | b", anyInteger, (*big.Int).Or},
		{"a ^ b", anyInteger, (*big.Int).Xor},
		{"a &^ b", anyInteger, (*big.Int).AndNot},
		{"^a", anyInteger, func(z, a, _ *big.Int) *big.Int { return z.Not(a) }},
		{"-a", anyInteger, func(z, a, _ *big.Int) *big.Int { return z.Neg(a) }},
		{"abs(a)", anyInteger, func(z, a, _ *big.Int) *big.Int { return z.Abs(a) }},
		{"int(text(a))", anyInteger, func(_, a, _ *big.Int) *big.Int { return a }},
		{"int(a > b) - int(a < b)", anyInteger, func(z, a, b *big.Int) *big.Int { return z.SetInt64(int64(a.Cmp(b))) }},
		{"quo(a, b)", anyInteger, division((*big.Int).Quo)},
		{"rem(a, b)", anyInteger, division((*big.Int).Rem)},
		{"div(a, b)", anyInteger, division(floored)},
		{"mod(a, b)", anyInteger, division(func(z, a, b *big.Int) *big.Int { return z.Sub(a, z.Mul(floored(z, a, b), b)) })},
		{"powmod(a, abs(a), abs(b))", anyInteger, division(func(z, a, b *big.Int) *big.Int {
			return z.Exp(a, new(big.Int).Abs(a), new(big.Int).Abs(b))
		})},
		{"a << b", anyCount, func(z, a, n *big.Int) *big.Int { return z.Lsh(a, uint(n.Int64())) }},
		{"a >> b", anyCount, func(z, a, n *big.Int) *big.Int { return z.Rsh(a, uint(n.Int64())) }},
		{"ipow(a, b)", anyCount, func(z, a, n *big.Int) *big.Int { return z.Exp(a, n, nil) }},
		{"unsigned(a, b)", anyCount, unsigned},
		{"signed(a, b)", anyCount, func(z, a, n *big.Int) *big.Int {
			half := new(big.Int).Lsh(one, uint(n.Int64()))
			half.Rsh(half, 1)
			return z.Sub(unsigned(z, new(big.Int).Add(a, half), n), half)
		}},
	} {
		forAll(t, 2000, both(anyInteger, c.right), func(a, b *big.Int) string {
			var want value.Value
			if n := c.want(new(big.Int), a, b); n != nil {
				want = value.Big(n)
			}
			return differs(c.source, want, value.Big(a), value.Big(b))
		})
	}
}

func TestRatioAgreesWithBig(t *testing.T) {
	forAll(t, 3000, both(anyInteger, anyInteger), func(a, b *big.Int) string {
		var want value.Value
		if b.Sign() != 0 {
			f, _ := new(big.Float).SetPrec(53).Quo(new(big.Float).SetInt(a), new(big.Float).SetInt(b)).Float64()
			want = value.Float(f)
		}
		return differs("ratio(a, b)", want, value.Big(a), value.Big(b))
	})
}

func TestMixedComparisonIsExact(t *testing.T) {
	draw := func(r *rand.Rand) (*big.Int, float64) {
		n := anyInteger(r)
		near, _ := n.Float64()
		return n, pick(r, near, anyFloat(r))
	}
	forAll(t, 3000, draw, func(n *big.Int, f float64) (complaint string) {
		ordered, c := !math.IsNaN(f), 0
		if ordered {
			c = new(big.Float).SetInt(n).Cmp(big.NewFloat(f))
		}
		for source, want := range map[string]bool{"a < b": c < 0, "b < a": c > 0, "a == b": c == 0, "b >= a": c <= 0} {
			complaint += differs(source, value.Bool(ordered && want), value.Big(n), value.Float(f))
		}
		return complaint
	})
}

func TestFloatsAgreeWithMath(t *testing.T) {
	forAll(t, 3000, both(anyFloat, anyFloat), func(x, y float64) string {
		a, b := value.Float(x), value.Float(y)
		var whole value.Value
		if isFinite(a) {
			n, _ := big.NewFloat(x).Int(nil)
			whole = value.Big(n)
		}
		return differs("fmod(a, b)", value.Float(math.Mod(x, y)), a, b) +
			differs("int(a)", whole, a) +
			differs(`float(format("%.17g", a))`, a, a) +
			differs("float(a)", a, value.String(fmt.Sprintf("%x", x)))
	})
}
