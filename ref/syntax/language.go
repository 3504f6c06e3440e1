package syntax

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec"
)

// Limits on a program. Past one, the answer is "unsupported".
const (
	maxSource = 4 << 20
	maxTokens = 1_250_000
	maxHeight = 120_000 // of an expression's tree, of nested parentheses and of nested blocks
	maxDigits = 20_000  // of one number
)

// A symbol is a token with a fixed text, and all that the dialect says of it.
type symbol struct {
	text     string
	reserved bool   // if not, it is scanned as a name
	leading  *state // the operators that it starts where an operand should start
	trailing *state // those that it starts after an operand
	rules    []*spec.Token
	suffix   bool // a rule that looks at the token before names it
}

// A Language is a dialect's syntax, ready for use. It is safe for concurrent use.
type Language struct {
	dialect *spec.Dialect
	lexicon *spec.Lexicon
	grammar *grammar
	loose   bool

	otherStatements []string

	symbols    map[string]*symbol       // by their key
	unreserved bool                     // a word that is not reserved starts an operator
	places     map[*spec.Part]*state    // where the parser stands before each operand of a pattern
	words      map[string]*spec.Literal // by their text, in lower case if any case will do
	anyCase    bool
	byFirst    *[256]opening
	runs       []*spec.Token
	touches    []*spec.Token
	opaque     []*spec.Token
	stray      *symbol       // stands for each character that starts no token, if a rule speaks of those
	suffixes   []*spec.Token // the token rules that look at the token before
}

// An opening lists what may start with one byte.
type opening struct {
	blank    bool            // a blank may start with it; beyond ASCII, so may other characters
	comments []*spec.Comment // longest start first
	literals []*spec.Literal
	symbols  []*symbol // longest first; words are found through Language.symbols
}

// New returns the syntax of d.
func New(d *spec.Dialect) *Language {
	l := &Language{
		dialect: d, lexicon: &d.Lexicon, grammar: grammarOf(d), otherStatements: d.FormShape(spec.FormProgram).OtherStatements,
		symbols: map[string]*symbol{}, places: map[*spec.Part]*state{}, words: map[string]*spec.Literal{}, byFirst: new([256]opening),
	}
	for _, text := range append([]string{"(", ")"}, l.grammar.symbols...) {
		l.symbol(text)
	}
	if l.grammar.reservesTypes {
		for _, t := range d.Types {
			l.symbol(t.Name())
		}
	}
	for _, op := range d.Operators {
		l.addOperator(op)
	}
	l.limitOperands()
	for _, rule := range l.lexicon.Tokens {
		l.addTokenRule(rule)
	}
	for _, literal := range l.lexicon.Literals {
		l.addLiteral(literal)
	}
	for _, c := range l.lexicon.Comments {
		l.byFirst[c.Start[0]].comments = append(l.byFirst[c.Start[0]].comments, c)
	}
	for i := range l.byFirst {
		o := &l.byFirst[i]
		o.blank = strings.IndexByte(l.lexicon.Blanks, byte(i)) >= 0
		slices.SortStableFunc(o.symbols, func(a, b *symbol) int { return cmp.Compare(len(b.text), len(a.text)) })
		slices.SortStableFunc(o.comments, func(a, b *spec.Comment) int { return cmp.Compare(reach(b), reach(a)) })
	}
	return l
}

// reach is the length of the shortest text that opens the comment.
func reach(c *spec.Comment) int {
	if c.Long {
		return len(c.Start) + len("[[")
	}
	return len(c.Start)
}

// Loose returns the language as people type it at a prompt, where a last
// expression needs no keyword before it.
func (l *Language) Loose() *Language {
	loose := *l
	loose.loose = true
	return &loose
}

// key returns what a symbol is looked up by: its text, in lower case if keywords may be in any.
func (l *Language) key(text string) string {
	if !l.lexicon.AnyCase {
		return text
	}
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r - 'A' + 'a'
		}
		return r
	}, text)
}

// symbol returns the reserved symbol with that text.
func (l *Language) symbol(text string) *symbol {
	s := l.unreservedSymbol(text)
	s.reserved = true
	return s
}

// unreservedSymbol returns the symbol with that text. If it is a word, it may still be a name.
func (l *Language) unreservedSymbol(text string) *symbol {
	s := l.symbols[l.key(text)]
	if s == nil {
		s = &symbol{text: text, reserved: l.nameLength(text) != len(text)}
		if l.symbols[l.key(text)] = s; s.reserved {
			l.byFirst[text[0]].symbols = append(l.byFirst[text[0]].symbols, s)
		}
	}
	return s
}

func (l *Language) addTokenRule(rule *spec.Token) {
	if rule.Run[0] != "" {
		l.runs = append(l.runs, rule)
	}
	if rule.Touching != "" {
		l.touches = append(l.touches, rule)
	}
	if rule.Opaque {
		l.opaque = append(l.opaque, rule)
	}
	if len(rule.After) > 0 {
		l.suffixes = append(l.suffixes, rule)
	}
	for _, text := range rule.Text {
		var s *symbol
		switch text {
		case spec.AnyName, spec.AnyNumber, spec.AnyString, spec.AnyWord:
			continue
		case spec.AnyStray:
			l.stray = cmp.Or(l.stray, &symbol{text: text})
			s = l.stray
		default:
			s = l.symbol(text)
		}
		if len(rule.After) == 0 {
			s.rules = append(s.rules, rule)
		} else {
			s.suffix = true
		}
	}
}

func (l *Language) addLiteral(literal *spec.Literal) {
	var firsts []byte
	switch {
	case len(literal.Words) > 0:
		for _, word := range literal.Words {
			if literal.AnyCase {
				word, l.anyCase = strings.ToLower(word), true
			}
			l.words[word] = literal
			if l.nameLength(word) != len(word) {
				firsts = append(firsts, word[0])
			}
		}
	case literal.Long:
		firsts = []byte("[")
	case len(literal.Quotes) > 0 || len(literal.Prefix) > 0:
		for _, start := range slices.Concat(literal.Quotes, literal.Prefix) {
			firsts = append(firsts, start[0])
		}
	default:
		firsts = []byte("0123456789.")
	}
	for _, first := range firsts {
		if o := &l.byFirst[first]; !slices.Contains(o.literals, literal) {
			o.literals = append(o.literals, literal)
		}
	}
}
