package cases

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// malformedFamily writes programs with one mistake. A real language holds more
// than its dialect, so the mistakes are those that no further feature could excuse.
func (p *Profile) malformedFamily() []*stream {
	const topic = "malformed"
	complete := p.Reference.Syntax().Complete
	streams := []*stream{
		texts(topic, malformed, each(p.unbalanced(), complete)),
		texts(topic, malformed, each(p.lackingOperands(), complete)),
		texts(topic, func(k Case) bool { return malformed(k) && meets(k, "literal.") }, p.badNumbers()),
	}
	for _, op := range slices.Concat(p.assigners, p.compounds) {
		streams = append(streams, p.badTargets(topic, op))
	}
	return streams
}

// unbalanced returns texts that lack a parenthesis, a quote or an operator.
func (p *Profile) unbalanced() []string {
	x := p.print(p.plain(0).Node)
	var all []string
	for _, program := range where(p.smallPrograms(), func(program *syntax.Program) bool { return program.Statements == nil }) {
		text := p.print(program.Result)
		all = append(all, "("+text, text+")", "(("+text+")")
	}
	all = append(all, x+" "+x)
	for _, l := range p.Literals() {
		all = append(all, each(l.Quotes, func(quote string) string { return prefixOf(l) + quote + "a" })...)
		if l.IsFloat() && l.Radix == 10 {
			all = append(all, "1.", ".5", "1.2.3")
		}
	}
	return all
}

// lackingOperands returns each operator without each of its operands.
func (p *Profile) lackingOperands() []string {
	x := p.print(p.plain(0).Node)
	var some, more []string
	for _, op := range p.spelledOperators() {
		switch s := op.text; {
		case op.Fixity == spec.Infix && op.Control != spec.Sequence:
			some, more = append(some, x+" "+s), append(more, "("+x+" "+s+")", s+" "+x, x+" "+s+" "+s+" "+x)
		case op.Fixity == spec.Prefix:
			some = append(some, s)
		case op.Fixity == spec.Ternary:
			some = append(some, x+" "+s+" "+x, x+" "+s+" "+x+" "+op.Second)
		}
	}
	// Between brackets, a real language may do without an operand. None does without the last token or operand.
	for _, op := range p.spelledWhere(func(op *Operator) bool { return op.Fixity == spec.Mixfix || op.Repeats() >= 0 }) {
		parts := op.Patterns[slices.Index(op.Spellings, op.text)]
		some = append(some, strings.Join(each(parts[:len(parts)-1], func(part spec.Part) string { return cmp.Or(part.Token, x) }), " "))
	}
	return append(some, more...)
}

// badNumbers lets numbers touch a character that their own form forbids there.
func (p *Profile) badNumbers() []string {
	var all []string
	for _, l := range where(p.Literals(), (*spec.Literal).IsNumber) {
		var bad []string
		for _, radix := range first([]int{2, 8, 10, 36, 37}, 5*count(l.RadixMark != "")) {
			bad = append(bad, prefixOf(l)+strconv.Itoa(radix)+l.RadixMark+alphabet[radix:radix+1])
		}
		for _, one := range first(p.Texts(l, value.Int(1)), count(l.NotBefore != "")) {
			bad = append(bad, each([]string{"e", "e+", "x", "9", "g", "_", "p", ".", "E", "e-"}, func(tail string) string { return one + tail })...)
		}
		for _, digits := range first([]string{"1__0", "1_", "1_.5", "1._5"}, 4*count(l.Separator != "")) {
			bad = append(bad, prefixOf(l)+strings.ReplaceAll(digits, "_", l.Separator)+strings.Join(first(l.Suffix, 1), ""))
		}
		all = append(all, each(bad, func(text string) string { return p.Plain(&syntax.Node{Literal: l, Text: text}).Program })...)
	}
	return all
}

// badTargets assigns to what is no variable: a constant, a name in parentheses, and the result of each operator, as in ++a++.
func (p *Profile) badTargets(topic string, op *Operator) *stream {
	inners := p.operatorsWhere(func(inner *Operator) bool { return inner.Assigns() || op.Base == nil || inner.Arity == 1 })
	slices.SortStableFunc(inners, func(x, y *Operator) int { return x.Arity - y.Arity })
	const simple = 2
	return &stream{topic: topic, size: simple + len(inners), pace: 8, keep: ruledBy("event."), term: func(w *Writer, i int) Term {
		operands := w.plainOperands(op)
		switch i %= simple + len(inners); i {
		case 0:
			operands[0].Node = compose.Typed(operands[0].Node, nil)
		case 1:
			operands[0].Node = &syntax.Node{Text: w.hold(operands[0]).Text, Parens: 1}
		default:
			inner := inners[i-simple]
			operands[0] = w.Operate(inner, each(w.plainOperands(inner), w.hold)...)
		}
		return w.Operate(op, operands...)
	}}
}
