package derive

import (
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
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// raw returns a node that prints as the text, whatever the dialect makes of it.
func raw(l *spec.Literal, text string) *syntax.Node { return &syntax.Node{Literal: l, Text: text} }

// literal writes boundary values, and those beyond, in every way that the form l allows.
func (d *deriver) literal(l *spec.Literal) {
	seen := map[string]bool{}
	opens := 0
	for i, v := range d.literalValues(l) {
		texts := d.Texts(l, v)
		if i > 8 || d.brief && i > 1 { // past the first values, the variations take turns
			texts = first(texts[min(len(texts), i%max(1, len(texts))):], 1)
		}
		for _, text := range texts {
			k := d.Plain(raw(l, text))
			if opens += weigh(k.Want.Open != ""); seen[text] || k.Want.Open != "" && opens > 12 || !d.meetsOwn(k, l) {
				continue
			}
			seen[text] = true
			d.add(k)
			for _, t := range l.Adopts {
				if t != l.Type && !d.brief {
					d.add(d.Plain(compose.Typed(raw(l, text), t)))
				}
			}
		}
	}
	if l.IsNumber() && len(l.Prefix) == 0 && l.RadixMark == "" {
		for _, text := range first(d.Texts(l, value.Int(10)), 1) {
			d.add(d.Plain(raw(l, "0"+text)))
			d.add(d.Plain(raw(l, "00"+strings.Replace(text, "10", "9", 1))))
		}
	}
}

// meetsOwn reports whether the dialect reads a lone literal as being of the form l.
func (d *deriver) meetsOwn(k compose.Case, l *spec.Literal) bool {
	return slices.ContainsFunc(k.Rules, func(r *spec.Rule) bool { return slices.Contains(l.Rules, r) })
}

func (d *deriver) literalValues(l *spec.Literal) []value.Value {
	var values []value.Value
	switch {
	case len(l.Words) > 0:
		return []value.Value{value.Nil()}
	case l.IsText():
		values = corpus.Boundaries(value.KindString)
		values[0], values[1] = values[1], values[0]
	case l.IsFloat():
		values = append([]value.Value{value.Float(2.5), value.Float(1000)}, corpus.Boundaries(value.KindFloat)...)
		for range 20 {
			values = append(values, value.Float(math.Ldexp(1+float64(d.random.Float64()), d.random.IntN(120)-60)))
		}
	default:
		for _, n := range []int64{7, 171, 0, 1, 8, 9, 10, 14, 15, 16, 35, 63, 100, 0xABCDEF, 1234567890} {
			values = append(values, value.Int(n))
		}
		for _, exponent := range []uint{8, 16, 24, 31, 32, 53, 63, 64, 65, 128} {
			power := value.Big(new(big.Int).Lsh(big.NewInt(1), exponent))
			values = append(values, compose.Neighbours(power, value.KindInt.Type())...)
		}
	}
	for _, rule := range l.Rules {
		for _, constant := range rule.Constants() {
			values = append(values, compose.Neighbours(constant, constant.Type())...)
		}
	}
	return values
}

// escapes writes each escape of each form, at the ends of its range and beside other characters.
func (d *deriver) escapes() {
	i := slices.IndexFunc(d.Literals(), func(l *spec.Literal) bool { return len(l.Quotes) > 0 && !l.Char })
	for _, e := range d.Dialect.Lexicon.Escapes {
		for j, l := range d.Literals() {
			if len(l.Quotes) == 0 || j != i && !l.Char {
				continue
			}
			for n, body := range escapeBodies(e) {
				quote, escape := at(l.Quotes, n), `\`+e.Prefix+body
				if k := d.Plain(raw(l, quote+escape+quote)); !l.Char || k.Want.Error == "" {
					d.add(k)
				}
				if !l.Char && !d.brief {
					d.add(d.Plain(raw(l, quote+"z"+escape+"1"+quote)))
				}
			}
		}
	}
}

// escapeBodies returns texts to follow an escape's backslash and prefix.
func escapeBodies(e *spec.Escape) []string {
	switch {
	case e.Skip:
		return []string{"", " \n\t a"}
	case e.Other:
		return []string{"q", "%"}
	case e.Radix == 0:
		return slices.Sorted(maps.Keys(e.Table))
	}
	var bodies []string
	for _, n := range []int64{65, 0, 9, 10, 127, 128, 171, 255, 256, 0x7FF, 0x800, 0xD800, 0xFFFF, 0x10000, 0x10FFFF, 0x110000, 1<<31 - 1, 1 << 31} {
		digits := strconv.FormatInt(n, e.Radix)
		if len(digits) <= e.Digits[1] {
			padded := strings.Repeat("0", max(0, min(e.Digits[1], 4)-len(digits))) + strings.ToUpper(digits)
			bodies = append(bodies, padded+e.Suffix, digits+e.Suffix)
		}
	}
	return bodies
}

// malformed adds texts that lack a part: an operand, a parenthesis, a quote or a number's digits.
func (d *deriver) malformed() {
	language := d.Reference.Syntax()
	x := language.PrintExpression(d.Spell(d.plainValue(0)), syntax.Style{})
	texts := []string{"(" + x, x + ")", "((" + x + ")", x + " " + x}
	for _, op := range d.Operators() {
		for _, spelling := range d.Spellings(op) {
			switch op.Fixity {
			case spec.Infix:
				if op.Control != spec.Sequence {
					texts = append(texts, x+" "+spelling, "("+x+" "+spelling+")", spelling+" "+x, x+" "+spelling+" "+spelling+" "+x)
				}
			case spec.Prefix:
				texts = append(texts, spelling)
			case spec.Ternary:
				texts = append(texts, x+" "+spelling+" "+x, x+" "+spelling+" "+x+" "+op.Second)
			default:
			}
		}
	}
	for _, l := range d.Literals() {
		for _, quote := range l.Quotes {
			texts = append(texts, quote+"a")
		}
		if l.IsFloat() && l.Radix == 10 {
			texts = append(texts, "1.", ".5", "1.2.3")
		}
	}
	for _, text := range texts {
		if k := d.Case(language.Complete(text)); k.Want.Error == wire.Syntax && k.Want.Open == "" {
			d.add(k)
		}
	}
	d.malformedNumbers()
}

// malformedNumbers adds numbers that touch a further character, where the literal form itself forbids that.
func (d *deriver) malformedNumbers() {
	for _, l := range d.Literals() {
		if !l.IsNumber() || l.NotBefore == "" {
			continue
		}
		for _, text := range first(d.Texts(l, value.Int(1)), 1) {
			for _, tail := range []string{"e", "e+", "x", "9", "g", "_", "p", "."} {
				k := d.Plain(raw(l, text+tail))
				isOwn := slices.ContainsFunc(k.Rules, func(r *spec.Rule) bool { return strings.HasPrefix(r.ID, "literal.") })
				if k.Want.Error == wire.Syntax && k.Want.Open == "" && isOwn {
					d.add(k)
				}
			}
		}
	}
}

// layout writes a plain program with each blank and comment between its tokens, and with needless parentheses.
func (d *deriver) layout() {
	operand := d.Spell(d.plainValue(0))
	programs := []*syntax.Program{{Result: operand}}
	for _, op := range d.Operators() {
		n := d.Operation(op, operand, d.Spell(d.plainValue(1)))
		if op.Fixity == spec.Infix && op.Control == spec.Eager && len(programs) == 1 && isValid(d.Plain(n)) {
			programs = append(programs, &syntax.Program{Result: n})
		}
	}
	if d.HasVariables() {
		programs = append(programs, &syntax.Program{Statements: []*syntax.Statement{d.bind("a", d.plainValue(0))}, Result: syntax.Name("a")})
	}
	for _, p := range programs {
		plain := d.Text(p, syntax.Style{})
		texts := []string{d.Text(p.Rewrite(enclose(1)), syntax.Style{}), d.Text(p.Rewrite(enclose(20)), syntax.Style{})}
		for _, gap := range d.Gaps() {
			texts = append(texts, d.Text(p, syntax.Style{Gap: gap}), gap+plain, plain+gap, plain+strings.TrimRight(gap, " \n"))
		}
		for _, text := range texts {
			if k := d.Case(text); isValid(k) {
				d.add(k)
			}
		}
	}
}

// enclose puts each literal in that many pairs of parentheses.
func enclose(pairs int16) func(*syntax.Node) *syntax.Node {
	return func(n *syntax.Node) *syntax.Node {
		if n.Literal == nil {
			return nil
		}
		enclosed := *n
		enclosed.Parens = pairs
		return &enclosed
	}
}
