package syntax

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/fixity-kit/fixity/ref/internal/slab"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A parser reads a program's tokens. After an error it sees only the end of the
// program, so its callers need not check for one.
type parser struct {
	scanner
	next   int
	depth  int    // of the operators and blocks that are open
	parens int    // that are open
	lines  bool   // a line break ends an expression here
	bare   int    // where a result starts that lacks its keyword, or -1
	lists  []bool // for each token, whether it opens a list; made when first needed

	nodes slab.Slab[Node]
	args  slab.Slab[*Node]
}

// Parsers that lend their programs are kept apart, as only they keep the memory for one.
var (
	parsers = sync.Pool{New: func() any { return new(parser) }}
	lenders = sync.Pool{New: parsers.New}
)

// Parse returns the program in source. Its error is an [*Error].
func (l *Language) Parse(source string) (*Program, error) {
	p := parsers.Get().(*parser)
	defer parsers.Put(p)
	program, err := p.parse(l, source)
	*p = parser{scanner: scanner{tokens: p.tokens}} // the rest is the program's now
	if err != nil {
		return nil, err
	}
	return program, nil
}

// Borrow is like Parse, but faster: it lends the program to use, and then reuses its memory.
func (l *Language) Borrow(source string, use func(*Program, *Error)) {
	p := lenders.Get().(*parser)
	defer lenders.Put(p)
	use(p.parse(l, source))
}

// Complete returns source with the keyword that [Language.Loose] lets a result go without.
func (l *Language) Complete(source string) string {
	var p parser
	if _, _ = p.parse(l.Loose(), source); p.bare >= 0 { // even a faulty program may show where its result starts
		end := max(p.bare, int(p.tokens[max(len(p.tokens)-2, 0)].end))
		return source[:p.bare] + l.grammar.ResultKeyword + " " + source[p.bare:end] + l.grammar.resultEnd + source[end:]
	}
	return source
}

// parse reads a program, in the memory that p already has.
func (p *parser) parse(l *Language, source string) (*Program, *Error) {
	const usualRules = 16
	*p = parser{
		scanner: scanner{Language: l, source: source, tokens: p.tokens[:0], met: slices.Grow(p.met[:0], usualRules)},
		nodes:   p.nodes.Reset(), args: p.args.Reset(), bare: -1,
	}
	p.scan()
	scanErr := p.err
	if scanErr != nil && !l.loose {
		return nil, scanErr
	}
	// A loose parse goes as far as it can, to find where the result starts.
	p.err = nil
	program := new(Program)
	p.meet(l.dialect.Form(spec.FormProgram))
	if !p.atEnd() || !p.raise(spec.Empty) {
		l.grammar.parse(p, program)
	}
	if !p.atEnd() {
		p.unexpected(spec.FormProgram, "the end of the program")
	}
	if scanErr != nil {
		return nil, scanErr
	}
	if p.err != nil && p.err.Class == wire.Syntax && p.split != nil && p.split.Open {
		p.err.Rule = p.split // the symbol might have parsed whole
	}
	program.Met = p.met
	return program, p.err
}

func (p *parser) peek() token { return p.tokens[p.next] }

// lookAhead returns the text of the token after the next.
func (p *parser) lookAhead() string { return p.text(p.tokens[min(p.next+1, len(p.tokens)-1)]) }

// breaksLine reports whether a line ends before the next token, even inside a comment.
func (p *parser) breaksLine() bool {
	return p.next > 0 && strings.ContainsAny(p.source[p.tokens[p.next-1].end:p.peek().start], "\n\r\u2028\u2029")
}

func (p *parser) atEnd() bool { return p.next == len(p.tokens)-1 }

func (p *parser) at(text string) bool {
	t := p.peek()
	return t.symbol != nil && (t.symbol.text == text || p.lexicon.AnyCase && p.key(t.symbol.text) == p.key(text))
}

// take consumes a token as what it is, rather than as a literal.
func (p *parser) take() token {
	t := p.peek()
	if t.symbol != nil {
		for _, rule := range t.symbol.rules {
			if rule.Rule.Error == "" && !rule.Split {
				p.meet(rule.Rule)
			}
		}
	}
	p.next = min(p.next+1, len(p.tokens)-1)
	return t
}

func (p *parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.take()
	}
	return found
}

func (p *parser) expect(text string, form spec.Form) {
	if !p.accept(text) {
		p.unexpected(form, fmt.Sprintf("%q", text))
	}
}

// node returns a node for a token.
func (p *parser) node(t token, op *spec.Operator, args ...*Node) *Node {
	n := p.nodes.New()
	n.Op, n.Text, n.Args, n.Offset = op, p.text(t), p.keep(args), t.start
	return n
}

// keep returns a copy of some nodes that lasts as long as the program.
func (p *parser) keep(nodes []*Node) []*Node { return append(p.args.Take(len(nodes))[:0], nodes...) }

func (p *parser) name(form spec.Form) *Node {
	if t := p.peek(); t.literal != nil && t.literal.Assignable {
		p.outside("a variable called " + p.text(t))
	} else if !t.isName() {
		p.unexpected(form, "a name")
	}
	return p.node(p.take(), nil)
}

// list reads items with commas between them.
func (p *parser) list(item func() *Node) []*Node {
	nodes := append(make([]*Node, 0, 4), item())
	for p.accept(",") {
		nodes = append(nodes, item())
	}
	return p.keep(nodes)
}

// within checks a height or a depth against the limit.
func (p *parser) within(height int) {
	if height > maxHeight {
		p.refuse(wire.Unsupported, nil, fmt.Sprintf("the nesting is past the limit of %d", maxHeight))
	}
}
