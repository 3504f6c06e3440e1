package cases

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
)

// layoutFamily writes programs with other blanks, comments, separators and parentheses, and with tokens that touch.
// Any of these may change a program's meaning, so the reference reads it afresh.
func (p *Profile) layoutFamily(samples samples) []*stream {
	const topic = "layout"
	lacksSeparator := func(k Case) bool {
		rule := p.Reference.Eval(k.Program).Err.Rule
		endsStatement := rule == p.Dialect.Form(spec.FormVariable) || rule == p.Dialect.Form(spec.FormProgram) && p.Dialect.Statements.Separator != ""
		return meets(k, "event.") || p.grammar.Terminates && endsStatement
	}
	streams := []*stream{
		p.touching(topic), texts(topic, valid, p.withBreaks()),
		{topic: topic, start: 0.2, size: 600, keep: valid, text: func(w *Writer, i int) string { return w.respaced(samples.program(w, i)) }},
		{topic: topic, start: 0.2, size: 100 * count(p.grammar.Statements), text: func(w *Writer, i int) string { return w.reseparated(samples.program(w, i)) },
			keep: func(k Case) bool { return valid(k) || malformed(k) && lacksSeparator(k) }},
	}
	small := p.smallPrograms()
	for _, gap := range p.Gaps() {
		var programs []string
		for _, program := range small {
			plain := p.Text(program, syntax.Style{})
			programs = append(programs, p.Text(program, syntax.Style{Gap: gap}), gap+plain, plain+gap, plain+strings.TrimRight(gap, " \n"))
		}
		streams = append(streams, texts(topic, valid, programs))
	}
	var programs []string
	for _, pairs := range []int16{2, 1, 20} {
		for _, program := range small {
			programs = append(programs, p.Text(program.Rewrite(enclose(pairs)), syntax.Style{}))
		}
	}
	var nested []string
	for _, c := range where(p.Dialect.Lexicon.Comments, func(c *spec.Comment) bool { return c.Nested }) {
		for _, depth := range []int{3, 2, 5, 4} {
			nested = append(nested, p.Text(small[0], syntax.Style{})+" "+strings.Repeat(c.Start+" ", depth)+strings.Repeat(" + 1 "+c.End, depth))
		}
	}
	return append(streams, texts(topic, valid, programs), texts(topic, valid, nested), p.parted(topic), p.inOtherCases(topic, samples))
}

// smallPrograms returns an operation, a constant and a variable, as far as the dialect has them.
func (p *Profile) smallPrograms() (l listing) {
	for _, op := range first(p.operatorsWhere(func(op *Operator) bool { return op.Fixity == spec.Infix && isEager(op) }), 1) {
		l.add(p.Operate(op, p.plainOperands(op)...).Node)
	}
	if l.add(p.plain(0).Node); p.HasVariables() {
		l.add(a, p.bind(a, p.plain(0).Value))
	}
	return l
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

// A spacing is a program's tokens, each with the gap before it. The last has no token.
type spacing []struct{ gap, token string }

func (p *Profile) spacingOf(text string) spacing {
	tokens, _ := p.Reference.Syntax().Tokens(text) // what it cannot read stays in the last gap
	s, at := make(spacing, len(tokens)+1), 0
	for i, t := range tokens {
		s[i].gap, s[i].token = text[at:t.Offset], t.Text
		at = int(t.Offset) + len(t.Text)
	}
	s[len(tokens)].gap = text[at:]
	return s
}

func (s spacing) String() string {
	var text strings.Builder
	for _, part := range s {
		text.WriteString(part.gap + part.token)
	}
	return text.String()
}

// withBreaks returns each operator with a line break before it, and with one after it.
func (p *Profile) withBreaks() []string {
	var programs []string
	for _, op := range p.operatorsWhere(func(op *Operator) bool { return !op.Assigns() && p.HasForm(spec.FormNewline) }) {
		n := p.Operate(op, p.plainOperands(op)...).Node
		for side := range 2 {
			s := p.spacingOf(p.Plain(n).Program)
			for i := range len(s) - 1 {
				if s[i].token == n.Text {
					s[i+side].gap = "\n"
				}
			}
			programs = append(programs, s.String())
		}
	}
	return programs
}

// respaced returns a program with a few other gaps between its tokens.
func (w *Writer) respaced(program string) string {
	s, gaps := w.spacingOf(program), w.Gaps()
	for range 1 + w.IntN(3) {
		i := w.IntN(len(s))
		if s[i].gap = pick(w, gaps); len(w.Dialect.Lexicon.Comments) > 0 && w.OneIn(2) {
			s[i].gap = pick(w, []string{"", " "}) + w.comment(i == len(s)-1) + pick(w, []string{"", " "})
		}
	}
	return s.String()
}

// reseparated drops a separator, doubles it or puts a line break in its place, or else adds one.
func (w *Writer) reseparated(program string) string {
	s, separator := w.spacingOf(program), cmp.Or(w.Dialect.Statements.Separator, ";")
	start := w.IntN(len(s))
	for i := range s {
		if part := &s[(start+i)%len(s)]; part.token == separator && !w.OneIn(4) {
			part.token = pick(w, []string{"", "", "\n", "\n", separator + " " + separator})
			return s.String()
		}
	}
	s[start].gap = separator + s[start].gap
	if k := w.Case(s.String()); valid(k) {
		return k.Program
	}
	return ""
}

// comment returns one that holds the makings of others. At the end of a program, it may not be closed.
func (w *Writer) comment(last bool) string {
	comments := w.Dialect.Lexicon.Comments
	pieces := []string{" + 1", " + 1", " ", "a", `"`, "'", ";", "é", "\r", "\n", "\t"}
	for _, c := range where(comments, func(c *spec.Comment) bool { return !c.Alone }) {
		pieces = append(pieces, c.Start, c.End, c.Start[:1], c.Start[len(c.Start)-1:])
	}
	c := pick(w, comments)
	start, end := strings.Repeat("\n", count(c.StartsLine))+c.Start, c.End
	switch level := strings.Repeat("=", w.IntN(3)); {
	case c.Alone:
		return start
	case c.Long:
		start, end, pieces = start+"["+level+"[", "]"+level+"]", append(pieces, "]", "]]", "]=]")
	case end == "":
		end = pick(w, []string{"\n", "\n", "\r\n", "\r"})
	case c.Nested && w.OneIn(3):
		pieces = append(pieces, start+" "+end, start+start+" "+end+end)
	}
	for range w.IntN(4) {
		start += pick(w, pieces)
	}
	if last && w.OneIn(2) {
		return start
	}
	return start + end
}

// touching writes operators in a row that would be another token, or a comment, without the blanks between
// them. Each comes with its blanks, for a minifier to drop, and then without them, for a scanner to read.
func (p *Profile) touching(topic string) *stream {
	all := p.spelledOperators()
	prefixes := where(all, func(op spelled) bool { return op.Fixity == spec.Prefix })
	var fusing, others [][]spelled
	for _, before := range all {
		for _, after := range all {
			switch pair := []spelled{before, after}; {
			case before.Fixity == spec.Postfix && after.Fixity != spec.Infix, before.Fixity != spec.Postfix && after.Fixity != spec.Prefix:
			case before.Fixity == spec.Mixfix && !before.OpensRight():
			case p.fuses(pair...):
				fusing = append(fusing, pair)
			default:
				others = append(others, pair)
				for _, third := range where(prefixes, func(third spelled) bool { return p.fuses(before, after, third) && !p.fuses(after, third) }) {
					fusing = append(fusing, []spelled{before, after, third})
				}
			}
		}
	}
	runs := slices.Concat(fusing, others, each(where(all, func(op spelled) bool { return op.Fixity == spec.Infix }), func(op spelled) []spelled { return []spelled{op} }))
	const ways = 3 // with blanks on variables, without them, and without them on constants
	return &stream{topic: topic, size: ways * len(runs), pace: float64(ways*len(fusing) + 20), keep: ruledBy("token.", "comment."), text: func(w *Writer, i int) string {
		text := w.program(w.inARow(at(runs, i/ways), i%ways < 2).Node)
		if i%ways == 0 {
			return text
		}
		return w.crowded(text)
	}}
}

// fuses reports whether operators are read as something else once they touch.
func (p *Profile) fuses(run ...spelled) bool {
	spellings := each(run, func(op spelled) string { return op.tokens()[0] })
	spellings[0] = run[0].tokens()[len(run[0].tokens())-1]
	tokens, err := p.Reference.Syntax().Tokens(strings.Join(spellings, ""))
	return !slices.ContainsFunc(spellings, isWord) && (err != nil || !slices.Equal(each(tokens, func(t syntax.Node) string { return t.Text }), spellings))
}

// inARow returns an expression in which the operators follow one another with nothing between.
func (w *Writer) inARow(run []spelled, onVariables bool) Term {
	operands := func(op spelled) []Term {
		return each(w.ordinaries(op.Signatures[0]), func(t Term) Term {
			if onVariables || op.Assigns() {
				return w.hold(t)
			}
			return w.endingInLetter(t)
		})
	}
	if run[0].Fixity == spec.Postfix {
		return w.operateAs(run[1], w.operateAs(run[0], operands(run[0])...), operands(run[1])[1])
	}
	var t Term
	for i, op := range slices.Backward(run) {
		terms := operands(op)
		if i < len(run)-1 {
			terms[len(terms)-1] = t
		}
		t = w.operateAs(op, terms...)
	}
	return t
}

// endingInLetter at times swaps a number for one such as 0x1e, which a sign could continue as an exponent.
func (w *Writer) endingInLetter(t Term) Term {
	for _, l := range where(w.Literals(), func(l *spec.Literal) bool { return l.Radix == 16 && l.Type == t.Value.Type() && !l.IsFloat() }) {
		if w.OneIn(2) {
			return w.alone(&syntax.Node{Literal: l, Text: w.oneOf(l.Prefix) + pick(w, []string{"1e", "1E"}) + w.oneOf(l.Suffix)})
		}
	}
	return t
}

// crowded drops the blanks beside a program's symbols. It returns "" if that doubles
// a symbol and the dialect is silent on it: the real language may have a token such as --.
func (w *Writer) crowded(program string) string {
	isSymbol := func(c byte) bool { return strings.IndexByte(`!%&()*+,-/:;<=>?\^|~`, c) >= 0 }
	s, doubled := w.spacingOf(program), false
	for i := 1; i < len(s)-1; i++ {
		if end, start := s[i-1].token[len(s[i-1].token)-1], s[i].token[0]; isSymbol(end) || isSymbol(start) {
			s[i].gap, doubled = "", doubled || end == start && s[i].gap != "" && !strings.HasSuffix(s[i-1].token, string([]byte{end, end}))
		}
	}
	if k := w.Case(s.String()); k.Want.Open == "" && (!doubled || meets(k, "token.", "comment.")) {
		return k.Program
	}
	return ""
}
