package stock

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// Every pattern here is one unquoted word of a script: it holds no space, # or ', and $ starts a variable.

// vocabulary returns the lines that define the variables which patterns use.
func vocabulary() string {
	var w writer
	define := func(name, pattern, comment string) { w.line("env %s=%s # %s", name, pattern, comment) }
	w.WriteString("env")
	for digit := range 10 {
		fmt.Fprintf(&w, ` %d=(?:(?:\\u003)?%[1]d)`, digit)
	}
	w.line(" # a digit, however JSON writes it")
	define("DIGIT", `(?:(?:\\u003)?\d)`, "any digit")
	define("PLUS", char('+'), "+")
	define("MINUS", char('-'), "-")
	define("POINT", char('.'), ".")
	define("EXP", folded("e"), "e or E")
	define("SP", `[\x20\t\r]*`, "spaces within a line")
	define("STRING", `"(?:[^"\\\n]|\\.)*"`, "any string")
	define("OTHERS", `(?:[^"{}\n]|$STRING|\{.*\})*`, "any fields")
	define("OPEN", `^\x{feff}?$SP\{(?:$OTHERS,)?$SP`, "a line, up to one of its fields")
	define("AND", `$SP,(?:$OTHERS,)?$SP`, "from one field to a later one")
	define("CLOSE", `$SP(?:,$OTHERS)?\}$SP$$`, "from a field to the end of the line")
	for _, key := range []string{"id", "type", "value", "hex", "error"} {
		define(strings.ToUpper(key)+"_IS", `"`+text(key)+`"$SP:$SP`, `"`+key+`":`)
	}
	define("FAILURE", `${ERROR_IS}(?:"(?:[^"\\\n]|\\.)+"|true|\{.*\})`, "an error of any class")
	return w.String()
}

func either(patterns ...string) string {
	if len(patterns) == 1 {
		return patterns[0]
	}
	return "(?:" + strings.Join(patterns, "|") + ")"
}

// withID matches a line that holds both $ID and the field, in either order.
func withID(field string) string {
	return "$OPEN" + either("$ID$AND"+field, field+"$AND$ID") + "$CLOSE"
}

// scalar matches a JSON string or, as the wire allows, the same text with no quotes.
func scalar(pattern string) string { return either(`"`+pattern+`"`, pattern) }

// wanted matches the field that holds an answer.
func wanted(t *value.Type, want wire.Answer) string {
	if want.Error != "" {
		var classes []string
		for _, class := range []wire.Class{wire.Syntax, wire.Type, wire.Runtime, wire.Unknown} {
			if class == want.Error || class == wire.Unknown || want.Error == wire.Unknown {
				classes = append(classes, text(string(class)))
			}
		}
		return `${ERROR_IS}"` + either(classes...) + `"`
	}
	switch v, ok := t.Parse(want.Value); {
	case ok && t.Kind() == value.KindBool:
		return "${VALUE_IS}" + scalar(folded(v.Text()))
	case ok && t.Kind() == value.KindInt:
		magnitude, negative := strings.CutPrefix(v.Text(), "-")
		return "${VALUE_IS}" + scalar(sign(negative)+text(magnitude))
	case ok && t.Kind() == value.KindFloat:
		return "${VALUE_IS}" + scalar(float(v.Float(), t.Bits()))
	}
	inHex := `${HEX_IS}"` + folded(hex.EncodeToString([]byte(want.Value))) + `"`
	if !utf8.ValidString(want.Value) {
		return inHex
	}
	return either(`${VALUE_IS}"`+text(want.Value)+`"`, inHex)
}

// notBlank matches a field whose value is not t's nil or empty string.
func notBlank(t *value.Type) string {
	const nonEmpty = `"(?:[^"\\\n]|\\.)+"`
	wrong := nonEmpty
	if t.Kind() == value.KindNil {
		wrong = `"(?i:` + anyBut("nil", "null", "none", "undefined") + `)"`
	}
	return either("${VALUE_IS}"+either(wrong, `[^"n\s][^,\n]*`), "${HEX_IS}"+nonEmpty)
}

// anyBut matches the inside of a string that is not empty and cannot be one of these words of letters.
func anyBut(words ...string) string {
	next := map[string]string{} // the letters that may follow each prefix
	var prefixes, patterns []string
	for _, word := range words {
		for i := range len(word) + 1 {
			if !slices.Contains(prefixes, word[:i]) {
				prefixes = append(prefixes, word[:i])
			}
			next[word[:i]] += word[i:min(i+1, len(word))]
		}
	}
	for _, prefix := range prefixes {
		patterns = append(patterns, prefix+`[^"\\\n`+next[prefix]+`](?:[^"\\\n]|\\.)*`)
		if prefix != "" && !slices.Contains(words, prefix) {
			patterns = append(patterns, prefix)
		}
	}
	return either(patterns...)
}

// text matches s inside a JSON string, however that is escaped.
func text(s string) string {
	var pattern strings.Builder
	for _, r := range s {
		pattern.WriteString(char(r))
	}
	return pattern.String()
}

// folded is like text, for ASCII in either case.
func folded(s string) string {
	var pattern strings.Builder
	for _, r := range strings.ToLower(s) {
		if upper := unicode.ToUpper(r); upper != r {
			pattern.WriteString(either(fmt.Sprintf("[%c%c]", r, upper), escaped(r), escaped(upper)))
		} else {
			pattern.WriteString(char(r))
		}
	}
	return pattern.String()
}

func char(r rune) string {
	if '0' <= r && r <= '9' {
		return "$" + string(r)
	}
	var ways []string
	switch {
	case r < utf8.RuneSelf && unicode.IsLetter(r):
		ways = append(ways, string(r))
	case r >= ' ' && r != '"' && r != '\\':
		ways = append(ways, fmt.Sprintf(`\x{%x}`, r))
	}
	if i := strings.IndexRune("\"\\/\b\f\n\r\t", r); i >= 0 {
		ways = append(ways, `\\`+[]string{`"`, `\\`, "/", "b", "f", "n", "r", "t"}[i])
	}
	return "(?:" + strings.Join(append(ways, escaped(r)), "|") + ")"
}

// escaped matches r as one \u escape, or two.
func escaped(r rune) string {
	var pattern strings.Builder
	for _, unit := range utf16.AppendRune(nil, r) {
		digits := fmt.Sprintf("%04x", unit)
		if strings.ContainsAny(digits, "abcdef") {
			digits = "(?i:" + digits + ")"
		}
		pattern.WriteString(`\\u` + digits)
	}
	return pattern.String()
}
