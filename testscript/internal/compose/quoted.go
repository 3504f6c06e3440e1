package compose

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/feature"
)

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
		if body, ok := c.escaped(l, s, quote); ok {
			texts = append(texts, quote+body+quote)
		}
	}
	if len(l.Quotes) > 0 && l.Multiline && strings.Contains(s, "\n") && !strings.ContainsAny(s, `\'"`) && utf8.ValidString(s) {
		texts = append(texts, l.Quotes[0]+s+l.Quotes[0])
	}
	slices.SortStableFunc(texts, func(a, b string) int { return strings.Count(a, `\`) - strings.Count(b, `\`) })
	return affixed(l, texts)
}

// escaped returns s with an escape for each character that cannot, or should not, stand between the quotes.
func (c *Composer) escaped(l *spec.Literal, s, quote string) (string, bool) {
	var body strings.Builder
	for len(s) > 0 {
		code, size, plain := firstCharacter(s, l.Type)
		piece := s[:size]
		s = s[size:]
		switch startsEscape := code == '\\' && len(l.Escapes) > 0; {
		case l.Doubled && piece == quote:
			piece += quote
		case !plain || startsEscape || strings.HasPrefix(quote, piece):
			escapes := c.escapes(l, piece, code)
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
func (c *Composer) escapes(l *spec.Literal, piece string, code rune) []string {
	var named, numeric []string
	for _, e := range l.Escapes {
		if !c.has(feature.Feature("escape." + e.Name)) {
			continue
		}
		first := len(named)
		for key, meaning := range e.Table {
			if meaning == piece && !strings.ContainsAny(key, "\r\n") {
				named = append(named, `\`+e.Prefix+key)
			}
		}
		slices.Sort(named[first:])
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

// firstCharacter returns the code that s starts with, its length, and whether it can stand in a program as it is.
// It cannot if it is a stray byte, or half of a surrogate pair in a string of UTF-16 units.
func firstCharacter(s string, t *value.Type) (code rune, size int, plain bool) {
	code, size = utf8.DecodeRuneInString(s)
	switch {
	case code != utf8.RuneError || size > 1:
		return code, size, !unicode.IsControl(code)
	case t.UTF16() && len(s) >= 3 && s[0] == 0xED && s[1]&0xE0 == 0xA0:
		return 0xD000 | rune(s[1]&0x3F)<<6 | rune(s[2]&0x3F), 3, false
	default:
		return rune(s[0]), 1, false
	}
}

// Surrogates returns strings on which UTF-16 units and characters disagree: the halves
// of a pair, the pair, and characters that sort after it by units. A half is in WTF-8.
func Surrogates() []value.Value {
	const high, low = "\xed\xa0\xbd", "\xed\xb8\x80"
	var values []value.Value
	for _, s := range []string{high, low, "\U0001F600", "\uE000", "\uFFFF", "\uD7FF", low + high, "a" + high, low + "a"} {
		values = append(values, value.String(s))
	}
	return values
}
