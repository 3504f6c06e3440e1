package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/spec"
)

// A Style says how a program is laid out. The zero Style puts a space around
// infix operators, and adds only the parentheses that the grouping needs.
type Style struct {
	Full  bool   // parentheses around every operation that is an operand
	Tight bool   // no needless spaces
	Gap   string // what stands for each space; blanks or comments
}

// A printer writes tokens, and keeps apart those that would run together.
type printer struct {
	*Language
	Style
	out    []byte
	last   string // the token before
	number bool   // it is a number
	spaced bool   // a space is wanted before the next one
}

// Print returns the text of a program. Parsing it gives the same tree, apart
// from offsets, added parentheses and the declarations that [Node.Type] asks for.
func (l *Language) Print(program *Program, style Style) string {
	p := printer{Language: l, Style: style, out: make([]byte, 0, 128)}
	l.grammar.print(&p, declareTyped(program))
	return string(p.out)
}

// PrintExpression returns the text of one expression.
func (l *Language) PrintExpression(n *Node, style Style) string {
	p := printer{Language: l, Style: style}
	p.expression(n)
	return string(p.out)
}

// declareTyped moves each expression that asks for a type into a declaration of its own, after any macros.
func declareTyped(program *Program) *Program {
	typed := false
	for n := range program.All() {
		typed = typed || n.Type != nil
	}
	if !typed {
		return program
	}
	taken := map[string]bool{}
	for n := range program.All() {
		taken[n.Text] = true
	}
	var declarations []*Statement
	program = program.Rewrite(func(n *Node) *Node {
		if n.Type == nil {
			return nil
		}
		name := "k"
		for i := 1; taken[name]; i++ {
			name = "k" + strconv.Itoa(i)
		}
		taken[name] = true
		initial := *n
		initial.Type, initial.Parens = nil, 0
		declarations = append(declarations, &Statement{Kind: Declare, Type: n.Type, Names: []*Node{Name(name)}, Values: []*Node{&initial}})
		return Name(name)
	})
	first := 0
	for first < len(program.Statements) && program.Statements[first].Kind == Define {
		first++
	}
	program.Statements = slices.Insert(program.Statements, first, declarations...)
	return program
}

// space asks for a space before the next token.
func (p *printer) space() { p.spaced = true }

func (p *printer) token(text string) {
	if p.last != "" && (p.spaced && !p.Tight || p.wouldJoin(text)) {
		if p.Gap == "" {
			p.out = append(p.out, ' ')
		}
		p.out = append(p.out, p.Gap...)
	}
	p.out, p.last, p.number, p.spaced = append(p.out, text...), text, false, false
}

// spacedToken writes a token with a space on each side.
func (p *printer) spacedToken(text string) {
	p.space()
	p.token(text)
	p.space()
}

// wouldJoin reports whether this or a related language could read the last token and next as other tokens.
func (p *printer) wouldJoin(next string) bool {
	end, start := p.last[len(p.last)-1], next[0]
	isWord := func(c byte) bool {
		return digit(c, 64) < 64 && c != '@' || c >= 0x80 || c == '\'' || c == '"' || c == '$'
	}
	switch {
	case strings.IndexByte("(),;", end) >= 0 || strings.IndexByte("(),;", start) >= 0:
		return false
	case isWord(end) && isWord(start), p.number && (start == '.' || isWord(start)), end == start:
		return true
	case p.number:
		return strings.IndexByte("eEpP", end) >= 0 && (start == '+' || start == '-')
	case isWord(end):
		return start == '.' || start == '#'
	case isWord(start):
		return false
	}
	s := scanner{Language: p.Language, source: p.last + next}
	if at, _ := s.skip(0); at > 0 {
		return true
	}
	length, _, _ := s.token(0)
	return length != len(p.last) || s.err != nil
}

func (p *printer) expression(n *Node) { p.operand(n, nil, nil, false) }

// list writes expressions with commas between them.
func (p *printer) list(nodes []*Node) {
	for i, n := range nodes {
		if i > 0 {
			p.token(",")
			p.space()
		}
		p.operand(n, p.comma(), nil, false)
	}
}

// operand writes n between operators of the levels before and after, either of which may be nil.
func (p *printer) operand(n *Node, before, after *spec.Level, enclose bool) {
	parens := int(n.Parens)
	if parens == 0 && (enclose || regroups(n, before, after)) {
		parens = 1
	}
	if parens > 0 {
		before, after = nil, nil
	}
	for range parens {
		p.token("(")
	}
	if n.Op == nil {
		p.token(n.Text)
		p.number = n.Literal != nil && n.Literal.IsNumber()
	} else {
		p.operation(n, before, after)
	}
	for range parens {
		p.token(")")
	}
}

// regroups reports whether n, without parentheses, would lose an operand to a neighbour.
func regroups(n *Node, before, after *spec.Level) bool {
	if n.Op == nil || n.Op.Fixity == spec.Call {
		return false
	}
	op := n.Op
	if op.Fixity == spec.Prefix && barred(op, before) || op.Fixity != spec.Prefix && before != nil && !before.Yields(op.Level) {
		return true
	}
	return op.Fixity != spec.Postfix && after != nil && op.Level.Yields(after)
}

func (p *printer) operation(n *Node, before, after *spec.Level) {
	op, first, last := n.Op, n.Args[0], n.Args[len(n.Args)-1]
	switch op.Fixity {
	case spec.Call:
		p.token(n.Text)
		p.token("(")
		for i, arg := range n.Args {
			if i > 0 {
				p.token(",")
				p.space()
			}
			p.operand(arg, p.between(op.Arity), nil, false)
		}
		p.token(")")
		return
	case spec.Prefix:
		p.token(n.Text)
		if p.nameLength(n.Text) > 0 || !p.encloses(first) && first.Parens == 0 && first.Op != nil && first.Op.Fixity == spec.Prefix {
			p.space()
		}
		p.operand(first, op.Level, after, p.encloses(first))
		return
	default:
	}

	sameLevel := first.Op != nil && first.Op.Fixity == spec.Infix && first.Op.Level == op.Level
	unchained := sameLevel && (op.Level.Group == spec.None || op.Level.Group == spec.Chain)
	p.operand(first, before, op.Level, (!n.Chained || !sameLevel) && (p.encloses(first) && op.Control != spec.Increment || unchained || keptApart(op, first)))
	if op.Fixity == spec.Postfix {
		p.token(n.Text)
		return
	}
	if n.Text != "," {
		p.space()
	}
	p.token(n.Text)
	p.space()
	if op.Fixity == spec.Ternary {
		p.operand(n.Args[1], nil, nil, p.encloses(n.Args[1]) || tooLoose(op, n.Args[1]))
		p.spacedToken(op.Second)
	}
	p.operand(last, op.Level, after, p.encloses(last) || keptApart(op, last) && last.Op.Fixity != spec.Prefix)
}

// encloses reports whether the style alone puts an operand in parentheses.
func (p *printer) encloses(n *Node) bool { return p.Full && n.Op != nil && n.Op.Fixity != spec.Call }
