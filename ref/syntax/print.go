package syntax

import (
	"slices"
	"strconv"
	"strings"
	"sync"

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
	return l.print(style, func(p *printer) { l.grammar.print(p, declareTyped(program)) })
}

// PrintExpression returns the text of one expression.
func (l *Language) PrintExpression(n *Node, style Style) string {
	return l.print(style, func(p *printer) { p.expression(n) })
}

var printers = sync.Pool{New: func() any { return new(printer) }}

func (l *Language) print(style Style, write func(*printer)) string {
	p := printers.Get().(*printer)
	defer printers.Put(p)
	*p = printer{Language: l, Style: style, out: p.out[:0]}
	write(p)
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
		return start == '.' && !p.hasMethods() || start == '#'
	case isWord(start):
		return false
	}
	s := scanner{Language: p.Language, source: p.last + next}
	if at, _ := s.skip(0); at > 0 || p.completesComment(next) {
		return true
	}
	length, _, _ := s.token(0)
	return length != len(p.last) || s.err != nil
}

// completesComment reports whether next would finish the start of a comment that several tokens have begun, as in a<!--b.
func (p *printer) completesComment(next string) bool {
	for _, c := range p.lexicon.Comments {
		for begun := len(p.last) + 1; begun < len(c.Start) && begun <= len(p.out); begun++ {
			if string(p.out[len(p.out)-begun:]) == c.Start[:begun] && strings.HasPrefix(next, c.Start[begun:]) {
				return true
			}
		}
	}
	return false
}

// hasMethods reports whether a point and a word make an operator, as in a.size().
func (l *Language) hasMethods() bool {
	point := l.symbols["."]
	return point != nil && point.trailing != nil && point.trailing.operand == nil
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
	if parens == 0 && (enclose || n.Op != nil && n.Op.Enclosed || regroups(n, before, after)) {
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
	op := n.Op
	switch {
	case op == nil || op.Level == nil:
		return false
	case !op.OpensLeft() && barred(op, before), op.OpensLeft() && before != nil && !before.Yields(op.Level):
		return true
	default:
		return after != nil && (op.OpensRight() || endsInList(op)) && op.Last.Yields(after)
	}
}

func (p *printer) operation(n *Node, before, after *spec.Level) {
	op, first, last := n.Op, n.Args[0], n.Args[len(n.Args)-1]
	if op.OpensLeft() {
		group := grouping(first, op)
		apart := p.encloses(first) && op.Control != spec.Increment || group != spec.Left || keptApart(op, first)
		p.operand(first, before, op.Level, apart && (!n.Chained || group != spec.Chain))
	}
	switch op.Fixity {
	case spec.Prefix:
		p.token(n.Text)
		if p.nameLength(n.Text) > 0 || !p.encloses(first) && first.Parens == 0 && first.Op != nil && first.Op.Fixity == spec.Prefix {
			p.space()
		}
	case spec.Postfix:
		p.spaced = p.nameLength(n.Text) > 0
		p.token(n.Text)
	case spec.Infix:
		p.spaced = n.Text != ","
		p.token(n.Text)
		p.space()
	default:
		p.pattern(n)
	}
	if op.OpensRight() {
		p.operand(last, op.Last, after, p.encloses(last) || p.extends(n, last) || signs(n, last) || op.Fixity != spec.Prefix && keptApart(op, last) && last.Op.OpensLeft())
	}
}

// signs reports whether n is a minus that would stand directly before a literal, where the dialect does not let it.
func signs(n, last *Node) bool {
	if n.Op.Fixity != spec.Prefix || n.Text != "-" {
		return false
	}
	last = leftmost(last)
	return last.Parens == 0 && last.Literal != nil && last.Literal.Minus == spec.MinusOutside
}

// leftmost returns the part of n whose text comes first.
func leftmost(n *Node) *Node {
	for n.Op != nil && n.Op.OpensLeft() && n.Parens == 0 {
		n = n.Args[0]
	}
	return n
}

// extends reports whether the first token of n's last operand could be read as part of a longer operator, as in a is not b.
func (p *printer) extends(n, last *Node) bool {
	parts := patternOf(n)
	s := p.places[&parts[len(parts)-1]]
	if s == nil || len(s.tokens) == 0 {
		return false
	}
	last = leftmost(last)
	text := last.Text
	if last.Op != nil {
		text = patternOf(last)[0].Token
	}
	return last.Parens == 0 && s.after(p.symbols[p.key(text)]) != nil
}

func patternOf(n *Node) []spec.Part {
	return n.Op.Patterns[max(0, slices.Index(n.Op.Spellings, n.Text))]
}

// pattern writes an operation's tokens, and the operands between them.
func (p *printer) pattern(n *Node) {
	op, operand := n.Op, 0
	parts := patternOf(n)
	for i, part := range parts {
		if part.Spaced {
			p.space()
		}
		switch {
		case part.Token != "":
			p.token(part.Token)
			continue
		case i == 0 || i == len(parts)-1:
		case operand == op.Repeats():
			for j, arg := range n.Args[operand:] {
				if j > 0 {
					p.token(op.Separator)
					p.space()
				}
				p.inner(op, p.places[&parts[i]], arg)
			}
		default:
			p.inner(op, p.places[&parts[i]], n.Args[operand])
		}
		operand++
	}
}

// inner writes an operand that stands between tokens of op, after the state s.
func (p *printer) inner(op *spec.Operator, s *state, n *Node) {
	if s == nil { // op is another dialect's
		p.operand(n, p.comma(), nil, p.encloses(n))
		return
	}
	// Where a shorter operator could end, one that n ends in could take the next token.
	dangles := s.operand.ends != nil && n.Op != nil && n.Op.OpensRight()
	bracketed := op.Level == nil || op.Separator != ""
	p.operand(n, s.limit, s.limit, p.encloses(n) && !bracketed || tooLoose(op, n) || dangles)
}

// encloses reports whether the style alone puts an operand in parentheses.
func (p *printer) encloses(n *Node) bool { return p.Full && n.Op != nil && n.Op.Level != nil }
