package gen

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

func (d *draft) loneLiteral() (Case, bool) {
	l := pick(d, d.Literals())
	if len(l.Words) > 0 && !d.oneIn(4) { // there are few, and other programs hold them
		return Case{}, false
	}
	if n := d.literal(l); n != nil {
		return d.Plain(n), true
	}
	return Case{}, false
}

// literal writes one from its form rather than from a value, so that it may be overlong or out of range.
// It returns nil if what it wrote is not one token.
func (d *draft) literal(l *spec.Literal) *syntax.Node {
	n := &syntax.Node{Literal: l}
	switch {
	case len(l.Words) > 0:
		n.Text = d.anyCase(pick(d, d.Texts(l, value.Nil())), l.AnyCase)
	case l.Long:
		n.Text = d.longText()
	case l.IsText():
		n.Text = d.quotedText(l)
	default:
		n.Text = d.numberText(l)
	}
	if tokens, err := d.Reference.Syntax().Tokens(n.Text); err != nil || len(tokens) != 1 {
		return nil
	}
	if len(l.Adopts) > 0 && d.oneIn(2) {
		n.Type = pick(d, l.Adopts)
	}
	return n
}

// anyCase now and then changes the case of some letters, if that is allowed.
func (d *draft) anyCase(text string, allowed bool) string {
	if !allowed || !d.oneIn(3) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if d.oneIn(2) {
			return unicode.ToUpper(r)
		}
		return unicode.ToLower(r)
	}, text)
}

func (d *draft) numberText(l *spec.Literal) string {
	if d.oneIn(3) {
		if text := oneOf(d, d.Texts(l, d.magnitude(l))); text != "" {
			return text
		}
	}
	text, radix := oneOf(d, l.Prefix), l.Radix
	if l.RadixMark != "" {
		radix = pick(d, []int{2 + d.IntN(63), 2 + d.IntN(63), 10, 16, 36, 37, 64})
		text += strconv.Itoa(radix) + l.RadixMark
	}
	whole := d.digits(radix)
	if l.Point != "" && !d.oneIn(4) {
		fraction := d.digits(radix)
		switch {
		case (l.Point == spec.PointAfter || l.Point == spec.PointEither) && d.oneIn(6):
			fraction = ""
		case (l.Point == spec.PointBefore || l.Point == spec.PointEither) && d.oneIn(6):
			whole = ""
		}
		whole += "." + fraction
	}
	text += whole
	if len(l.Exponent) > 0 && !d.oneIn(4) {
		text += pick(d, l.Exponent) + pick(d, []string{"", "", "-", "-", "+", "0", "-0"}) + strconv.Itoa(d.IntN(pick(d, []int{4, 25, 50, 330, 1100})))
	}
	return text + oneOf(d, l.Suffix)
}

// magnitude returns a number at which the reading of a literal may change.
func (d *draft) magnitude(l *spec.Literal) value.Value {
	if constants := pick(d, l.Rules).Constants(); len(constants) > 0 && d.oneIn(4) {
		return d.akin(pick(d, constants), l.Type)
	}
	if s := d.stocks[l.Type]; s != nil && l.IsFloat() {
		return pick(d, s.boundaries).value
	}
	n := new(big.Int).Lsh(big.NewInt(1), pick(d, []uint{7, 8, 15, 16, 24, 31, 32, 53, 63, 64, 65, 128}))
	return value.Big(n.Add(n, big.NewInt(int64(d.IntN(3)-1))))
}

const alphabet = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_"

func (d *draft) digits(radix int) string {
	digits := make([]byte, 1+d.IntN(pick(d, []int{1, 3, 3, 10, 24, max(30, 140/radix)})))
	for i := range digits {
		digits[i] = alphabet[d.IntN(radix)]
	}
	text := d.anyCase(string(digits), radix <= 36)
	if radix <= 36 && d.oneIn(4) {
		text = strings.ToUpper(text)
	}
	if d.oneIn(6) {
		text = strings.Repeat("0", 1+d.IntN(pick(d, []int{1, 24}))) + text
	}
	return text
}

var characters = []string{"a", "Z", "0", "9", "f", " ", "-", "%", "/", "#", ";", "(", "{", "é", "я", "日", "😀"}

func (d *draft) quotedText(l *spec.Literal) string {
	quote, pieces := pick(d, l.Quotes), 1
	if !l.Char {
		pieces += d.IntN(4)
	}
	text := quote
	for range pieces {
		switch escapes := d.Dialect.Lexicon.Escapes; {
		case len(escapes) > 0 && !d.oneIn(3):
			text += pick(d, []string{"", "", "", "", `\`}) + d.escape(pick(d, escapes))
		case l.Multiline && d.oneIn(8):
			text += "\n"
		case len(d.Dialect.Lexicon.Comments) > 0 && !l.Char && d.oneIn(6):
			text += pick(d, d.Dialect.Lexicon.Comments).Start
		case d.oneIn(2):
			text += string(rune(' ' + d.IntN('~'-' '+1)))
		default:
			text += pick(d, characters)
		}
	}
	return text + quote
}

// planEscapes adds each escape before a digit, and after an escaped backslash, where it is none.
func (p *planner) planEscapes() {
	i := slices.IndexFunc(p.Literals(), func(l *spec.Literal) bool { return l.IsText() && !l.Long && !l.Char })
	if i < 0 {
		return
	}
	l := p.Literals()[i]
	for _, e := range p.Dialect.Lexicon.Escapes {
		var escapes []string
		for _, key := range slices.Sorted(maps.Keys(e.Table)) {
			escapes = append(escapes, `\`+e.Prefix+key)
		}
		for i := 0; e.Radix > 0 && i < len(codeBoundaries); i++ {
			escapes = append(escapes, p.newDraft().codeEscape(e, codeBoundaries[i]-1), p.newDraft().codeEscape(e, codeBoundaries[i]))
		}
		if escapes == nil {
			escapes = []string{p.newDraft().escape(e)}
		}
		for _, escape := range escapes {
			for _, text := range []string{escape + "1", `\` + escape} {
				p.singles.add(0, func(d *draft) (Case, bool) {
					k := d.Plain(&syntax.Node{Literal: l, Text: l.Quotes[0] + text + l.Quotes[0]})
					return k, k.Want.Error == ""
				})
			}
		}
	}
}

// planNumerals adds each string that may be a number, as an operand that is converted. A pack would not see the result's type.
func (p *planner) planNumerals() {
	for _, t := range p.types {
		var drills []drill
		for _, op := range p.operators {
			for _, s := range op.signatures.items {
				if s.numerals && s.operands[0] == t && op.Control == spec.Eager {
					drills = append(drills, drill{op: op, signature: s})
				}
			}
		}
		for rank := 0; rank < 4 && drills != nil; rank++ {
			for _, text := range p.stocks[t].boundaries {
				d := pick(p, drills)
				other := p.stocks[d.signature.operands[d.op.Arity-1]].numeral[0]
				p.singles.add(rank/2, d.on([]row{pair(text.value, other.value)}).single)
			}
		}
	}
}

func (d *draft) escape(e *spec.Escape) string {
	start := `\` + e.Prefix
	switch {
	case e.Skip:
		return start + pick(d, []string{"", " ", " \t ", "\n  "})
	case e.Other:
		return start + pick(d, []string{"q", "%"})
	case e.Radix == 0:
		return start + oneOf(d, slices.Sorted(maps.Keys(e.Table)))
	}
	code := d.Uint64() >> (63 - d.IntN(pick(d, []int{8, 10, 22, 33})))
	if d.oneIn(3) {
		code = pick(d, codeBoundaries) - uint64(d.IntN(2))
	}
	return d.codeEscape(e, code)
}

// codeBoundaries are where a code starts to take more bytes, or starts or ceases to be a character.
var codeBoundaries = []uint64{1, 0x80, 0x100, 0x800, 0xD800, 0xE000, 0x10000, 0x110000, 1 << 31}

// codeEscape writes a code as a numeric escape, with as many of its digits as that takes.
func (d *draft) codeEscape(e *spec.Escape, code uint64) string {
	digits := strconv.FormatUint(code, e.Radix)
	digits = digits[:min(len(digits), e.Digits[1])]
	digits = strings.Repeat("0", max(0, min(e.Digits[0]+d.IntN(pick(d, []int{4, 4, 20})), e.Digits[1])-len(digits))) + digits
	if d.oneIn(2) {
		digits = strings.ToUpper(digits)
	}
	return `\` + e.Prefix + digits + e.Suffix
}

func (d *draft) longText() string {
	level, text := strings.Repeat("=", d.IntN(3)), ""
	for range d.IntN(5) {
		text += pick(d, []string{"a", "é", " ", "\n", "\r\n", "\r", "\n\r", "]", "]]", "]=]", "[", `\n`, `"`, "'"})
	}
	return "[" + level + "[" + text + "]" + level + "]"
}
