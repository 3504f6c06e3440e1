package stock

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func sign(negative bool) string {
	if negative {
		return "$MINUS"
	}
	return "$PLUS?"
}

// float matches the usual spellings of f, and no decimal that reads back as another float of that width.
func float(f float64, bits int) string {
	prefix := sign(math.Signbit(f))
	switch {
	case math.IsNaN(f):
		return "(?:$PLUS|$MINUS)?" + folded("nan") + "(?:" + folded("(ind)") + ")?"
	case math.IsInf(f, 0):
		return prefix + folded("inf") + "(?:" + folded("inity") + ")?"
	case f == 0:
		return prefix + "$0(?:$POINT$0*)?(?:$EXP(?:$PLUS|$MINUS)?$0+)?"
	}
	var patterns []string
	for _, d := range decimals(math.Abs(f), bits) {
		patterns = append(patterns, d.plain(), d.scientific())
	}
	return prefix + either(patterns...)
}

// A decimal is the number d.ddd times ten to the exponent.
type decimal struct {
	digits   string
	exponent int
	endless  bool // any digits may follow, not only zeros
}

// decimals returns the ways to round the positive f that read back as it.
func decimals(f float64, bits int) []decimal {
	const enough, exact = 17, 800 // digits that tell any two floats apart, and that spell any in full
	rounded := func(precision, bits int) decimal {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', precision, bits), "e")
		n, _ := strconv.Atoi(exponent) // FormatFloat wrote it
		return decimal{digits: strings.TrimRight(strings.Replace(mantissa, ".", "", 1), "0"), exponent: n}
	}
	readsBack := func(digits string, exponent int) bool {
		g, err := strconv.ParseFloat(fmt.Sprintf("0.%se%d", digits, exponent+1), bits)
		return err == nil && g == f
	}
	var all []decimal
	add := func(d decimal) {
		if readsBack(d.digits, d.exponent) && !slices.Contains(all, d) {
			all = append(all, d)
		}
	}
	add(rounded(-1, bits))
	add(rounded(-1, 64))
	for precision := range enough {
		add(rounded(precision, 64))
	}
	// Longer spellings start as the exact one does, and past some point their digits do not matter.
	full := rounded(exact, 64)
	for n := enough; n < len(full.digits); n++ {
		if head := full.digits[:n]; readsBack(head, full.exponent) && readsBack(head+strings.Repeat("9", exact), full.exponent) {
			return append(all, decimal{head, full.exponent, true})
		}
	}
	add(full)
	return all
}

// filler matches one of the digits that may follow d's own.
func (d decimal) filler() string {
	if d.endless {
		return "$DIGIT"
	}
	return "$0"
}

// fraction matches the point and what follows it.
func (d decimal) fraction(digits string) string {
	if digits == "" {
		return "(?:$POINT" + d.filler() + "*)?"
	}
	return "$POINT" + text(digits) + d.filler() + "*"
}

func (d decimal) scientific() string {
	exponent := sign(d.exponent < 0) + "$0*" + text(strconv.Itoa(max(d.exponent, -d.exponent)))
	return text(d.digits[:1]) + d.fraction(d.digits[1:]) + "$EXP" + exponent
}

func (d decimal) plain() string {
	switch whole := d.exponent + 1; {
	case whole <= 0:
		return "$0?$POINT" + repeat("$0", -whole) + text(d.digits) + d.filler() + "*"
	case whole < len(d.digits):
		return text(d.digits[:whole]) + d.fraction(d.digits[whole:])
	default:
		return text(d.digits) + repeat(d.filler(), whole-len(d.digits)) + d.fraction("")
	}
}

func repeat(pattern string, n int) string {
	if n <= 1 {
		return strings.Repeat(pattern, n)
	}
	return fmt.Sprintf("%s{%d}", pattern, n)
}
