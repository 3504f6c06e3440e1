package gen

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A script is a program's tokens, each with the gap before it. The last has no token.
type script []struct{ gap, token string }

func (d *draft) scriptOf(text string) script {
	tokens, _ := d.Reference.Syntax().Tokens(text) // what it cannot read stays in the last gap
	s, at := make(script, len(tokens)+1), 0
	for i, t := range tokens {
		s[i].gap, s[i].token = text[at:t.Offset], t.Text
		at = int(t.Offset) + len(t.Text)
	}
	s[len(tokens)].gap = text[at:]
	return s
}

func (s script) String() string {
	var text strings.Builder
	for _, part := range s {
		text.WriteString(part.gap + part.token)
	}
	return text.String()
}

// respaced returns a small program with other blanks, comments and separators between its tokens.
// These may change its meaning, as a line break may: the reference reads it afresh.
func (d *draft) respaced() (Case, bool) {
	d.careless, d.palette = false, smallValues
	p := &syntax.Program{Result: d.expression(nil, 1+d.IntN(2)).Node}
	if d.HasVariables() && d.oneIn(2) {
		p = d.withStatements()
	}
	s := d.scriptOf(d.Text(p, syntax.Style{}))
	separators, strict := 0, true
	for range 1 + d.IntN(3) {
		i := d.IntN(len(s))
		switch choice := d.IntN(8); {
		case choice < 2:
			s[i].gap = pick(d, d.gaps)
			strict = strict && strings.TrimSpace(s[i].gap) == ""
		case choice < 5:
			s[i].gap = pick(d, []string{"", " "}) + d.comment(i == len(s)-1) + pick(d, []string{"", " "})
			strict = false
		case choice == 5 && d.HasForm(spec.FormNewline):
			s[i].gap = pick(d, []string{"\n", "\n\n", " \n "})
		default:
			separators++
		}
	}
	for range separators {
		d.reseparate(s)
	}
	k := d.Composer.Case(s.String())
	if k.Want.Error == wire.Syntax { // only where a statement's own rule asks for the separator that it lacks
		return k, strict && separators == 1 && k.Want.Open == "" && (meetsAny(k, "event.") || d.lacksSeparator(k))
	}
	return k, k.Want.Error == "" && k.Want.Open == ""
}

func (d *draft) lacksSeparator(k Case) bool {
	outcome := d.Reference.Eval(k.Program)
	return d.Dialect.Grammar == spec.Lets && outcome.Err.Rule == d.Dialect.Form(spec.FormVariable) && !strings.Contains(k.Program, ";;")
}

// reseparate drops a semicolon, doubles it or puts a line break in its place, or else adds one.
func (d *draft) reseparate(s script) {
	start := d.IntN(len(s))
	for i := range s {
		if part := &s[(start+i)%len(s)]; part.token == ";" && !d.oneIn(4) {
			part.token = pick(d, []string{"", "", "\n", "\n", "; ;"})
			return
		}
	}
	if d.Dialect.Grammar != spec.BareExpression {
		s[start].gap = ";" + s[start].gap
	}
}

// comment returns one that holds the makings of others. At the end of a program, it may not be closed.
func (d *draft) comment(last bool) string {
	comments := d.Dialect.Lexicon.Comments
	if len(comments) == 0 {
		return " "
	}
	pieces := []string{" + 1", " + 1", " ", "a", `"`, "'", ";", "é", "\r", "\n", "\t"}
	for _, c := range comments {
		if !c.Alone {
			pieces = append(pieces, c.Start, c.End, c.Start[:1], c.Start[len(c.Start)-1:])
		}
	}
	c := pick(d, comments)
	start, end := c.Start, c.End
	switch level := strings.Repeat("=", d.IntN(3)); {
	case c.Alone:
		return start
	case c.Long:
		start, end, pieces = start+"["+level+"[", "]"+level+"]", append(pieces, "]", "]]", "]=]")
	case end == "":
		end = pick(d, []string{"\n", "\n", "\r\n", "\r"})
	case c.Nested && d.oneIn(3):
		pieces = append(pieces, start+" "+end, start+start+" "+end+end)
	}
	for range d.IntN(4) {
		start += pick(d, pieces)
	}
	if last && d.oneIn(2) {
		return start
	}
	return start + end
}

// planNestedComments adds each comment that nests, a few levels deep, with an operation inside each level.
func (p *planner) planNestedComments() {
	for _, c := range p.Dialect.Lexicon.Comments {
		for depth := 2; depth <= 5 && c.Nested; depth++ {
			p.singles.add(0, func(d *draft) (Case, bool) {
				comment := strings.Repeat(c.Start+" ", depth) + strings.Repeat(" + 1 "+c.End, depth)
				k := d.Composer.Case(d.Plain(d.stocks[d.types[0]].plain[0].Node).Program + " " + comment)
				return k, k.Want.Error == ""
			})
		}
	}
}

// crowded returns a small expression without the blanks beside its symbols, so that its tokens may run together.
func (d *draft) crowded() (Case, bool) {
	d.careless, d.enclosing, d.unusual, d.palette = false, false, d.oneIn(2), pick(d, []palette{smallValues, mixedValues})
	n := d.expression(nil, 1+d.IntN(4)/3).Node
	if prefix := pick(d, d.operators); prefix.Fixity == spec.Prefix && !prefix.Assigns() && n.Op != nil {
		operands := slices.Clone(n.Args)
		operands[len(operands)-1] = d.Operation(prefix.Operator, operands[len(operands)-1])
		n = d.Operation(n.Op, operands...)
	}
	return d.crowd(&syntax.Program{Result: n})
}

func (d *draft) crowd(p *syntax.Program) (Case, bool) {
	s, doubled := d.scriptOf(d.Text(p, syntax.Style{})), false
	for i := 1; i < len(s)-1; i++ {
		end, start := s[i-1].token[len(s[i-1].token)-1], s[i].token[0]
		if isSymbol(end) || isSymbol(start) {
			s[i].gap, doubled = "", doubled || end == start && s[i].gap != "" && !strings.HasSuffix(s[i-1].token, string([]byte{end, end}))
		}
	}
	// A real language may have a token such as -- that its dialect is silent on.
	k := d.Composer.Case(s.String())
	ruled := meetsAny(k, "token.", "comment.")
	return k, k.Want.Open == "" && (k.Want.Error == "" && !doubled || ruled && (k.Want.Error == "" || k.Want.Error == wire.Syntax))
}

func isSymbol(c byte) bool { return strings.IndexByte(`!%&()*+,-/:;<=>?\^|~`, c) >= 0 }

// planCrowds adds each infix operator touching each prefix one, and touching numbers that end in a letter.
func (p *planner) planCrowds(op *operator) {
	if op.Fixity != spec.Infix || op.Assigns() {
		return
	}
	for _, unary := range p.operators {
		switch {
		case unary.Fixity == spec.Prefix && !unary.Assigns():
			p.singles.add(1, func(d *draft) (Case, bool) {
				operands := d.smallOperands(op)
				return d.crowd(&syntax.Program{Result: d.Operation(op.Operator, operands[0], d.Operation(unary.Operator, operands[1]))})
			})
		case unary.Control == spec.Increment && unary.Fixity == spec.Postfix && p.HasVariables() && op.spellings[0][0] == unary.spellings[0][0]:
			p.singles.add(0, func(d *draft) (Case, bool) { return d.crowdedIncrement(op, unary) })
		}
	}
	for _, l := range p.Literals() {
		for _, mark := range p.exponentMarks(l, op) {
			p.singles.add(0, func(d *draft) (Case, bool) {
				number := &syntax.Node{Literal: l, Text: oneOf(d, l.Prefix) + "1" + mark + oneOf(d, l.Suffix)}
				return d.crowd(&syntax.Program{Result: d.Operation(op.Operator, number, number)})
			})
		}
	}
}

// crowdedIncrement returns op between two variables, touching an increment of the first.
func (d *draft) crowdedIncrement(op, increment *operator) (Case, bool) {
	s, plain := &sheet{draft: d}, d.stocks[d.types[0]].plain
	result := d.Operation(op.Operator, d.Operation(increment.Operator, s.hold(plain[0]).Node), s.hold(plain[1]).Node)
	return d.crowd(&syntax.Program{Statements: s.statements, Result: result})
}

// planBreaks adds op with a line break before it, and with one after it.
func (p *planner) planBreaks(op *operator) {
	if op.Assigns() || !p.HasForm(spec.FormNewline) {
		return
	}
	for side := range 2 {
		p.singles.add(0, func(d *draft) (Case, bool) {
			n := d.Operation(op.Operator, d.smallOperands(op)...)
			s := d.scriptOf(d.Plain(n).Program)
			for i := range len(s) - 1 {
				if s[i].token == n.Text {
					s[i+side].gap = "\n"
				}
			}
			k := d.Composer.Case(s.String())
			return k, k.Want.Error == "" && k.Want.Open == ""
		})
	}
}

// exponentMarks returns those that are digits in the form l, if op could be taken for the exponent's sign.
func (g *Generator) exponentMarks(l *spec.Literal, op *operator) []string {
	if l.Radix < 15 || !slices.Contains(op.spellings, "+") && !slices.Contains(op.spellings, "-") {
		return nil
	}
	return []string{"e", "E"}
}
