package compose

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/feature"
)

// Texts returns ways to write v, or its magnitude, in the literal form l, the
// plainest first. The dialect may read them as something else, or refuse them.
func (c *Composer) Texts(l *spec.Literal, v value.Value) []string {
	switch {
	case len(l.Words) > 0:
		return wordTexts(l)
	case l.Char && v.Kind() == value.KindString && utf8.RuneCountInString(v.Text()) != 1: // a language may give those another meaning
	case l.IsText() && v.Kind() == value.KindString:
		return c.stringTexts(l, v.Text())
	case l.Char && v.Kind() == value.KindInt:
		if n, ok := v.Int64(); ok && n > 0 && n <= unicode.MaxRune {
			return c.stringTexts(l, string(rune(n)))
		}
	case !l.IsNumber() || !IsNumber(v.Type()):
	case l.IsFloat():
		return affixed(l, floatDigits(l, v))
	default:
		return affixed(l, integerDigits(l, v))
	}
	return nil
}

func wordTexts(l *spec.Literal) []string {
	texts := slices.Clone(l.Words)
	for _, word := range l.Words {
		if l.AnyCase {
			texts = append(texts, strings.ToUpper(word), strings.ToUpper(word[:1])+word[1:])
		}
	}
	return texts
}

// affixed puts each of the form's prefixes and suffixes around each body.
func affixed(l *spec.Literal, bodies []string) []string {
	orNothing := func(affixes []string) []string {
		if len(affixes) == 0 {
			return []string{""}
		}
		return affixes
	}
	var texts []string
	for _, body := range bodies {
		for _, prefix := range orNothing(l.Prefix) {
			for _, suffix := range orNothing(l.Suffix) {
				if text := prefix + body + suffix; !slices.Contains(texts, text) {
					texts = append(texts, text)
				}
			}
		}
	}
	return texts
}

func integerDigits(l *spec.Literal, v value.Value) []string {
	whole, ok := convert(v, value.KindInt.Type())
	if !ok || whole.Float() != v.Float() {
		return nil
	}
	n := new(big.Int).Abs(whole.Big())
	if l.RadixMark == "" {
		digits := n.Text(l.Radix)
		return []string{digits, strings.ToUpper(digits)}
	}
	var bodies []string
	for _, radix := range []int{2, 8, 10, 16, 36, 37, 62} {
		bodies = append(bodies, strconv.Itoa(radix)+l.RadixMark+n.Text(radix))
	}
	return bodies
}

func floatDigits(l *spec.Literal, v value.Value) []string {
	f, bits := math.Abs(v.Float()), 64
	if v.Kind() == value.KindFloat {
		bits = v.Type().Bits()
	}
	const longestPlain = 24
	var mantissa, exponent, plain string
	switch {
	case math.IsNaN(f):
		return nil
	case math.IsInf(f, 0):
		mantissa, exponent = "1", "999"
		if l.Radix == 16 { // its exponent is of two
			exponent = "9999"
		}
	case l.Radix == 16:
		mantissa, exponent, _ = strings.Cut(strconv.FormatFloat(f, 'x', -1, 64)[len("0x"):], "p")
		if exponent == "+00" {
			plain = mantissa
		}
	default:
		mantissa, exponent, _ = strings.Cut(strconv.FormatFloat(f, 'e', -1, bits), "e")
		plain = strconv.FormatFloat(f, 'f', -1, bits)
		if len(plain) > longestPlain && len(l.Exponent) > 0 {
			plain = ""
		}
	}
	var bodies []string
	if plain != "" {
		bodies = pointed(l, plain)
	}
	power, _ := strconv.Atoi(exponent)
	for _, mark := range l.Exponent {
		for _, digits := range append([]string{mantissa}, pointed(l, mantissa)...) {
			bodies = append(bodies, digits+mark+strconv.Itoa(power), digits+mark+exponent)
		}
	}
	return bodies
}

// pointed returns the ways to write digits, which may have a point, with the point that the form allows.
func pointed(l *spec.Literal, digits string) []string {
	whole, fraction, _ := strings.Cut(digits, ".")
	bodies := []string{digits}
	if fraction == "" {
		bodies = []string{whole + ".0", whole}
	}
	if fraction == "" && (l.Point == spec.PointAfter || l.Point == spec.PointEither) {
		bodies = append(bodies, whole+".")
	}
	if whole == "0" && fraction != "" && (l.Point == spec.PointBefore || l.Point == spec.PointEither) {
		bodies = append(bodies, "."+fraction)
	}
	return bodies
}

func (c *Composer) stringTexts(l *spec.Literal, s string) []string {
	if l.Long {
		if !utf8.ValidString(s) || strings.ContainsFunc(s, func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) }) {
			return nil
		}
		var texts []string
		for _, level := range []string{"", "=", "=="} {
			opening, closing := "["+level+"[", "]"+level+"]"
			if level == "==" || strings.HasPrefix(s, "\n") { // a first line break is dropped
				opening += "\n"
			}
			if strings.Index(s+closing, closing) == len(s) {
				texts = append(texts, opening+s+closing)
			}
		}
		return texts
	}
	var texts []string
	for _, quote := range l.Quotes {
		if body, ok := c.escaped(s, quote); ok {
			texts = append(texts, quote+body+quote)
		}
	}
	if len(l.Quotes) > 0 && l.Multiline && strings.Contains(s, "\n") && !strings.ContainsAny(s, `\'"`) && utf8.ValidString(s) {
		texts = append(texts, l.Quotes[0]+s+l.Quotes[0])
	}
	slices.SortStableFunc(texts, func(a, b string) int { return strings.Count(a, `\`) - strings.Count(b, `\`) })
	return texts
}

// escaped returns s with an escape for each character that cannot, or should not, stand between the quotes.
func (c *Composer) escaped(s, quote string) (string, bool) {
	var body strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		piece := s[:size]
		s = s[size:]
		isByte := r == utf8.RuneError && size == 1
		startsEscape := r == '\\' && len(c.Dialect.Lexicon.Escapes) > 0
		if isByte || startsEscape || unicode.IsControl(r) || strings.HasPrefix(quote, piece) {
			escapes := c.escapes(piece)
			if len(escapes) == 0 {
				return "", false
			}
			piece = escapes[0]
		}
		body.WriteString(piece)
	}
	return body.String(), true
}

// escapes returns escapes, with their backslash, that should stand for one character or byte.
func (c *Composer) escapes(piece string) []string {
	var named, numeric []string
	code, size := utf8.DecodeRuneInString(piece)
	if size == 1 {
		code = rune(piece[0])
	}
	for _, e := range c.Dialect.Lexicon.Escapes {
		if !c.has(feature.Feature("escape." + e.Name)) {
			continue
		}
		for _, key := range slices.Sorted(maps.Keys(e.Table)) {
			if e.Table[key] == piece && !strings.ContainsAny(key, "\r\n") {
				named = append(named, `\`+e.Prefix+key)
			}
		}
		if e.Radix != 0 {
			digits := strconv.FormatInt(int64(code), e.Radix)
			if e.Suffix == "" { // at full length, so that a digit may follow
				digits = strings.Repeat("0", max(0, min(e.Digits[1], 8)-len(digits))) + digits
			}
			numeric = append(numeric, `\`+e.Prefix+digits+e.Suffix)
		}
	}
	return append(named, numeric...)
}
