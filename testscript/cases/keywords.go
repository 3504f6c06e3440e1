package cases

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec"
)

// plainly returns a program that applies op to its plainest operands.
func (w *Writer) plainly(op spelled) string {
	operands := w.plainOperands(op.Operator)
	if op.Assigns() {
		operands[0] = w.hold(operands[0])
	}
	if op.Repeats() >= 0 {
		operands = append(operands, operands[0])
	}
	return w.program(w.operateAs(op, operands...).Node)
}

// parted puts each blank and comment between all the tokens of an operator that has several, as a scanner may read IS NOT as one.
func (p *Profile) parted(topic string) *stream {
	gaps := p.Gaps()
	all := where(p.spelledWhere(func(*Operator) bool { return true }), func(op spelled) bool {
		return op.Fixity != spec.Ternary && op.Fixity != spec.Call && len(op.tokens()) > 1 || op.Repeats() >= 0
	})
	return &stream{topic: topic, start: 0.1, size: len(all) * len(gaps), keep: valid, text: func(w *Writer, i int) string {
		s := w.spacingOf(w.plainly(at(all, i)))
		for j := 1; j < len(s)-1; j++ {
			s[j].gap = at(gaps, i/len(all)+i%len(all))
		}
		return s.String()
	}}
}

// inOtherCases writes each operator's words in lower case, in upper case and mixed, and then larger programs, if the dialect allows that.
func (p *Profile) inOtherCases(topic string, samples samples) *stream {
	const larger = 100
	all := where(p.spelledWhere(func(*Operator) bool { return true }), func(op spelled) bool { return slices.ContainsFunc(op.tokens(), isWord) })
	changes := []func(string) string{strings.ToLower, strings.ToUpper, swapCase}
	listed := len(changes) * len(all)
	return &stream{topic: topic, start: 0.1, size: (listed + larger) * count(p.Dialect.Lexicon.AnyCase), keep: valid, text: func(w *Writer, i int) string {
		if i >= listed {
			return w.InAnyCase(samples.program(w, i))
		}
		return w.withKeywords(w.plainly(at(all, i)), changes[i/len(all)])
	}}
}

// InAnyCase returns a program with some letters of its keywords in the other case.
func (w *Writer) InAnyCase(program string) string {
	return w.withKeywords(program, func(word string) string { return w.anyCase(word, true) })
}

// withKeywords returns a program with each word of an operator or a statement changed.
func (p *Profile) withKeywords(program string, change func(word string) string) string {
	s := p.spacingOf(program)
	for i, part := range s {
		if slices.Contains(p.keywords(), part.token) && !slices.ContainsFunc(p.Literals(), func(l *spec.Literal) bool { return slices.Contains(l.Words, part.token) }) {
			s[i].token = change(part.token)
		}
	}
	return s.String()
}
