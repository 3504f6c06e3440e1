package formula

import "math"

// A wide is a double-double: the unevaluated sum of two floats, good to about
// 104 bits. Products are converted explicitly, so that no compiler fuses them.
type wide struct{ hi, lo float64 }

var wideLn2 = wide{0x1.62e42fefa39efp-1, math.Ln2 - 0x1.62e42fefa39efp-1}

// exactSum returns a+b without error.
func exactSum(a, b float64) wide {
	sum := a + b
	fromB := sum - a
	return wide{sum, (a - (sum - fromB)) + (b - fromB)}
}

// normalized returns hi+lo without error, given that lo is the smaller.
func normalized(hi, lo float64) wide {
	sum := hi + lo
	return wide{sum, lo - (sum - hi)}
}

// add errs in proportion to its operands, not to their sum.
func (a wide) add(b wide) wide {
	sum := exactSum(a.hi, b.hi)
	return normalized(sum.hi, sum.lo+(a.lo+b.lo))
}

func (a wide) mul(b wide) wide {
	product := exactProduct(a.hi, b.hi)
	return normalized(product.hi, product.lo+(float64(a.hi*b.lo)+float64(a.lo*b.hi)))
}

func quotient(a float64, b wide) wide {
	q := a / b.hi
	product := exactProduct(q, b.hi)
	return wide{q, (a - product.hi - product.lo - float64(q*b.lo)) / b.hi}
}

// exactProduct is Dekker's: halves of 26 bits multiply without rounding. The operands must be below 2^996.
func exactProduct(a, b float64) wide {
	x, y, product := halves(a), halves(b), float64(a*b)
	return wide{product, float64(x.hi*y.hi) - product + float64(x.hi*y.lo) + float64(x.lo*y.hi) + float64(x.lo*y.lo)}
}

func halves(a float64) wide {
	scaled := float64(a * (1<<27 + 1))
	hi := scaled - (scaled - a)
	return wide{hi, a - hi}
}

// wideLog returns the logarithm of the positive, finite x.
func wideLog(x float64) wide {
	f, e := math.Frexp(x)
	if f < math.Sqrt2/2 {
		f, e = f+f, e-1
	}
	// log f = 2s + 2s³/3 + 2s⁵/5 + ..., where |s| < 0.172.
	s := quotient(f-1, exactSum(f, 1))
	square := s.mul(s)
	var sum wide
	for n := 33.0; n > 0; n -= 2 {
		sum = sum.mul(square).add(quotient(2, wide{hi: n}))
	}
	return sum.mul(s).add(wideLn2.mul(wide{hi: float64(e)}))
}

// wideExp returns exp(t) as w·2^e, with w between 0.7 and 1.42.
func wideExp(t wide) (w wide, e int) {
	twos := math.Round(t.hi / math.Ln2)
	r := t.add(wideLn2.mul(wide{hi: -twos}))
	// exp r = 1 + r + r²/2! + ..., where |r| < 0.347. Floats hold 19! exactly.
	const terms, lastFactorial = 19, 121645100408832000
	factorial := float64(lastFactorial)
	for n := float64(terms); n > 0; n-- {
		w = w.add(quotient(1, wide{hi: factorial})).mul(r)
		factorial /= n
	}
	return w.add(wide{hi: 1}), int(twos)
}
