package wire

import (
	"encoding/hex"
	"strings"
	"unicode/utf8"
)

// Append appends l to dst as one compact JSON object and a newline, using only
// the escapes that JSON requires. A value that is not UTF-8 is written as hex.
func (l Line) Append(dst []byte) []byte {
	o := append(object(dst), '{')
	if l.ID != "" {
		o = append(o.key("id"), l.ID...)
	}
	if l.HasProgram {
		o = o.text("program", l.Program)
	}
	if !l.Vars.IsZero() {
		o = append(o.key("vars"), l.Vars.text...)
	}
	if l.HasAnswer {
		o = o.answer(l.Answer)
	}
	return append(o.optional("plain", l.Plain).optional("setting", l.Setting), '}', '\n')
}

// MarshalJSON returns the answer as it stands on the wire, without an id.
func (a Answer) MarshalJSON() ([]byte, error) {
	return append(object("{").answer(a), '}'), nil
}

// An object is a buffer that ends in an unclosed JSON object.
type object []byte

func (o object) answer(a Answer) object {
	o = o.optional("type", readable(a.Type))
	switch {
	case a.Error != "":
		o = o.text("error", readable(string(a.Error)))
	case utf8.ValidString(a.Value):
		o = o.text("value", a.Value)
	default:
		o = o.text("hex", hex.EncodeToString([]byte(a.Value)))
	}
	o = o.optional("message", readable(a.Message)).optional("open", a.Open)
	if a.Approx {
		o = append(o.key("approx"), "true"...)
	}
	if a.Refusable {
		o = append(o.key("refusable"), "true"...)
	}
	if a.Nil {
		o = append(o.key("nil"), "true"...)
	}
	return o
}

func readable(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }

func (o object) comma() object {
	if o[len(o)-1] == '{' {
		return o
	}
	return append(o, ',')
}

func (o object) key(name string) object {
	return append(append(append(o.comma(), '"'), name...), '"', ':')
}

func (o object) optional(name, s string) object {
	if s == "" {
		return o
	}
	return o.text(name, s)
}

func (o object) text(name, s string) object { return o.key(name).quoted(s) }

func (o object) quoted(s string) object {
	const digits = "0123456789abcdef"
	o = append(o, '"')
	plain := 0 // where the bytes start that need no escape
	for i := range len(s) {
		c := s[i]
		if c >= ' ' && c != '"' && c != '\\' {
			continue
		}
		o, plain = append(o, s[plain:i]...), i+1
		switch c {
		case '"', '\\':
			o = append(o, '\\', c)
		case '\n':
			o = append(o, `\n`...)
		case '\r':
			o = append(o, `\r`...)
		case '\t':
			o = append(o, `\t`...)
		default:
			o = append(o, '\\', 'u', '0', '0', digits[c>>4], digits[c&15])
		}
	}
	return append(append(o, s[plain:]...), '"')
}
