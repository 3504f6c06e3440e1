package cases

import (
	"cmp"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// literalFamily writes boundary values, and those beyond, in every way that each form allows: alone, as operands and as conditions.
func (p *Profile) literalFamily() []*stream {
	places := p.places()
	conditions := where(places, func(at place) bool { return at.op.Arity == 1 || at.op.IsLazy() && at.index == at.op.Condition })
	var streams []*stream
	for _, l := range p.Literals() {
		listed := each(p.literalTexts(l), func(text string) *syntax.Node { return &syntax.Node{Literal: l, Text: text} })
		odd := listed
		zeros := where(first(listed, 40), func(n *syntax.Node) bool { v := p.alone(n).Value; return v.Type() != nil && !v.Bool() })
		for _, t := range l.Adopts {
			listed = append(listed, each(odd, func(n *syntax.Node) *syntax.Node { return compose.Typed(n, t) })...)
		}
		random := 60 * count(len(l.Words) == 0 || l.AnyCase)
		own := []*stream{
			{size: len(listed), pace: 2 * math.Sqrt(float64(len(listed))), keep: anything, term: func(_ *Writer, i int) Term { return Term{Node: at(listed, i)} }},
			{start: 0.5, size: random, depth: 16 * random, keep: anything, term: func(w *Writer, _ int) Term { return w.alone(w.randomLiteral(l)) }},
			{start: 0.1, size: len(conditions) * len(zeros), term: func(w *Writer, i int) Term {
				return w.asOperand(at(conditions, i), at(zeros, i+i/len(conditions)))
			}},
			{start: 0.2, size: len(places) * min(len(odd), 4), depth: 16 * len(places) * count(random > 0), term: func(w *Writer, i int) Term {
				if w.OneIn(4) {
					return w.asOperand(at(places, i), w.randomLiteral(l))
				}
				return w.asOperand(at(places, i), pick(w, odd))
			}},
		}
		if len(l.Wider) > 0 || l.Minus != "" {
			own = append(own, p.limitStream(l, places))
		}
		for _, s := range own {
			s.topic = "literal/" + l.Name
		}
		streams = append(streams, own...)
	}
	return streams
}

// limitStream writes the numbers around the end of each type that a form may take: alone, and then as every
// operand, with parentheses and without. A literal changes its type there, or is valid only after a minus.
func (p *Profile) limitStream(l *spec.Literal, places []place) *stream {
	var limits []*syntax.Node
	for _, t := range append([]*value.Type{l.Type}, l.Wider...) {
		if _, greatest, bounded := t.Range(); bounded {
			for _, offset := range []int64{1, 0, 2} {
				texts := p.Texts(l, value.Big(new(big.Int).Add(greatest.Big(), big.NewInt(offset))))
				limits = append(limits, each(first(texts, 1), func(text string) *syntax.Node { return &syntax.Node{Literal: l, Text: text} })...)
			}
		}
	}
	places = slices.SortedStableFunc(slices.Values(places), func(x, y place) int { return x.op.Arity - y.op.Arity })
	return &stream{start: 0.1, size: len(limits) * (1 + 2*len(places)), keep: ruledBy("literal."), term: func(w *Writer, i int) Term {
		literal, round := *at(limits, i), i/len(limits)
		if round == 0 || len(places) == 0 {
			return Term{Node: &literal}
		}
		literal.Parens = int16(1 - round%2)
		t := cmp.Or(w.alone(&literal).Value.Type(), l.Type)
		return w.inPlace(at(places, (round-1)/2), t, Term{Node: &literal})
	}}
}

// A place is one operand of one operator.
type place struct {
	op    *Operator
	index int
}

// places returns those where any expression may stand.
func (p *Profile) places() []place {
	var places []place
	for _, op := range p.operatorsWhere(isPure) {
		for index := range op.Arity {
			places = append(places, place{op, index})
		}
	}
	return places
}

// asOperand puts a literal in a place, if that takes its type, among ordinary operands.
func (w *Writer) asOperand(at place, literal *syntax.Node) Term {
	t := w.alone(literal)
	return w.inPlace(at, t.Value.Type(), t)
}

// inPlace is like asOperand, for a term that stands for a value of type typ.
func (w *Writer) inPlace(at place, typ *value.Type, t Term) Term {
	s := w.Signature(at.op, func(s *Signature) bool { return s.Operands[at.index] == typ })
	if s == nil {
		return Term{}
	}
	operands := w.ordinaries(s)
	if at.op.Control == spec.Conditional {
		operands = w.constants(w.plainest(s)) // its branches differ
	}
	operands[at.index] = t
	return w.Operate(at.op, operands...)
}

// literalTexts returns the first values in every way, and later ones in one way after another.
func (p *Profile) literalTexts(l *spec.Literal) []string {
	const inEveryWay = 8
	var all []string
	if l.IsNumber() && len(l.Exponent) > 0 { // too small for any float, though its digits are not zero
		all = append(all, strings.Join(slices.Concat(first(l.Prefix, 1), []string{"1", l.Exponent[0], "-9999"}, first(l.Suffix, 1)), ""))
	}
	for i, v := range literalValues(l) {
		texts := p.Texts(l, v)
		if i >= inEveryWay && len(texts) > 0 {
			texts = []string{at(texts, i)}
		}
		all = slices.Insert(all, len(all)*min(i, 1), texts...)
	}
	all = where(distinct(all), func(text string) bool { return compose.ScansAs(p.Composer, l, text) })
	if l.IsNumber() && len(l.Prefix) == 0 && l.RadixMark == "" {
		for _, text := range first(p.Texts(l, value.Int(10)), 1) {
			all = append(all, "0"+text, "00"+strings.Replace(text, "10", "9", 1))
		}
	}
	return all
}

func literalValues(l *spec.Literal) []value.Value {
	var values []value.Value
	switch {
	case len(l.Words) > 0:
		return []value.Value{value.Nil()}
	case l.IsText():
		values = append(words("a"), corpus.Boundaries(value.KindString)...)
		if l.Type.UTF16() {
			values = append(values, compose.Surrogates()...)
		}
		for _, quote := range first(l.Quotes, len(l.Quotes)*count(l.Doubled)) {
			values = append(values, words(quote+quote, "a"+quote+"b", quote+"a", "a"+quote, `\`+quote)...)
		}
	case l.IsFloat():
		values = append(floats(2.5, 1000), corpus.Boundaries(value.KindFloat)...)
	default:
		values = integers(7, 171, 0, 1, 8, 9, 10, 14, 15, 16, 35, 63, 100, 0xABCDEF, 1234567890)
		for _, exponent := range []uint{31, 32, 63, 64, 53, 8, 16, 24, 65, 128} {
			values = append(values, compose.Neighbours(value.Big(new(big.Int).Lsh(big.NewInt(1), exponent)), value.KindInt.Type())...)
		}
		if isFloat(l.Type) {
			values = slices.Insert(values, 1, pastTie(l.Type.Bits(), 12)) // for doubles, it is past 64 bits
		}
	}
	for _, rule := range l.Rules {
		for _, constant := range rule.Constants() {
			values = append(values, compose.Neighbours(constant, constant.Type())...)
		}
	}
	return values
}

// escapeFamily writes each escape of each form, at the ends of its range: alone, beside other characters, and after a backslash, where it is none.
func (p *Profile) escapeFamily() []*stream {
	var streams []*stream
	for _, l := range where(p.Literals(), func(l *spec.Literal) bool { return len(l.Quotes) > 0 }) {
		for _, e := range p.Dialect.Lexicon.Escapes {
			escapes, keep := escapeTexts(e), anything
			frames := [][2]string{{"", ""}, {"z", "1"}, {`\`, ""}}
			if l.Char {
				frames, keep = frames[:1], valid
			}
			if !slices.Contains(l.Escapes, e) { // it may be plain text here
				keep = valid
			}
			streams = append(streams, &stream{topic: "escapes", size: len(frames) * len(escapes), pace: 3 * float64(len(escapes)), keep: keep, term: func(_ *Writer, i int) Term {
				quote, frame := at(l.Quotes, i), at(frames, i/len(escapes))
				return Term{Node: &syntax.Node{Literal: l, Text: prefixOf(l) + quote + frame[0] + at(escapes, i) + frame[1] + quote}}
			}}, p.besideDigits(l, escapes))
		}
	}
	return streams
}

// prefixOf returns the first prefix of a form, or "".
func prefixOf(l *spec.Literal) string { return strings.Join(first(l.Prefix, 1), "") }

// besideDigits makes each escape an operand, beside a digit. A tool that joins the two literals may let the escape take the digit.
func (p *Profile) besideDigits(l *spec.Literal, escapes []string) *stream {
	takesText := func(s *Signature) bool { return !s.isMixed() && s.Operands[0] == l.Type }
	operators := p.operatorsWhere(func(op *Operator) bool {
		return op.Arity == 2 && isEager(op) && slices.ContainsFunc(op.Signatures, takesText) && !l.Char
	})
	slices.SortStableFunc(operators, func(x, y *Operator) int { return count(y.gives(l.Type)) - count(x.gives(l.Type)) })
	return &stream{topic: "escapes", start: 0.2, size: min(len(operators), 2) * len(escapes), term: func(w *Writer, i int) Term {
		literal := func(text string) Term {
			return w.alone(&syntax.Node{Literal: l, Text: prefixOf(l) + l.Quotes[0] + text + l.Quotes[0]})
		}
		return w.Operate(at(operators, i/len(escapes)), literal(at(escapes, i)), literal("1"))
	}}
}

// codes are characters to write as numbers: a letter, a digit, and where a code takes more bytes, or starts or ceases to be a character.
var codes = []uint64{
	65, 0, 49, 9, 10, 127, 128, 171, 255, 256, 0x7FF, 0x800, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0xFFFF, 0x10000, 0x10FFFF, 0x110000, 1<<31 - 1, 1 << 31,
}

// escapeTexts returns escapes of one form, with their backslash.
func escapeTexts(e *spec.Escape) []string {
	var bodies []string
	switch {
	case e.Skip:
		bodies = []string{"", " \n\t a"}
	case e.Other:
		bodies = []string{"q", "%"}
	case e.Radix == 0:
		bodies = slices.Sorted(maps.Keys(e.Table))
	}
	for _, code := range first(codes, len(codes)*count(e.Radix > 0)) {
		if digits := strconv.FormatUint(code, e.Radix); len(digits) <= e.Digits[1] {
			padded := strings.Repeat("0", max(0, max(e.Digits[0], min(e.Digits[1], 4))-len(digits))) + strings.ToUpper(digits)
			bodies = append(bodies, padded+e.Suffix, digits+e.Suffix)
		}
	}
	return each(distinct(bodies), func(body string) string { return `\` + e.Prefix + body })
}
