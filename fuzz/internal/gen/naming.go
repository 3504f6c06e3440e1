package gen

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// vocabulary returns words that a scanner may mistake, as names, for something else. The dialect may refuse them.
func (g *Generator) vocabulary() []string {
	switch {
	case !g.HasVariables():
		return nil
	case g.Dialect.Grammar == spec.BareExpression: // its host may give longer names a meaning
		return []string{"A", "X"}
	}
	long := strings.Repeat("name", 20)
	words := []string{"A", "a1", "a1b", "_", "_a", "a_", "a_b", "e1", "x0", "é", "aя", "Яa", long[:9], long[:33], long}
	for _, mark := range g.Dialect.Lexicon.NameMarks {
		words = append(words, "a"+string(mark), "a"+string(mark)+"b", "a"+string(mark)+string(mark))
	}
	for _, word := range g.keywords() {
		words = append(words, word, word+"x", word+"1", word+"_", "x"+word, swapCase(word))
	}
	for _, t := range g.Dialect.Lexicon.Tokens {
		for _, word := range t.Text {
			if isWord(word) && t.Rule.Error == wire.Syntax {
				words = append(words, word, swapCase(word))
			}
		}
	}
	words = append(words, g.namesInExamples()...)
	slices.Sort(words)
	return slices.Compact(words)
}

// keywords returns the words of operators, literals and statements.
func (g *Generator) keywords() []string {
	var words []string
	for _, op := range g.Operators() {
		words = append(append(words, op.Spellings...), op.Second)
	}
	for _, l := range g.Literals() {
		words = append(words, l.Words...)
	}
	plain := g.stocks[g.types[0]].plain[0]
	variable, constant := g.Bind(names[0], g.types[0], plain.Node), g.Bind(names[1], g.types[0], plain.Node)
	constant.Constant = g.HasForm(spec.FormConstant)
	words = append(words, strings.Fields(g.Plain(plain.Node, variable, constant).Program)...)
	return slices.DeleteFunc(words, func(word string) bool { return len(word) < 2 || !isWord(word) })
}

// namesInExamples returns those that the dialect's examples give a value, as some may be special to a rule.
func (g *Generator) namesInExamples() []string {
	var found []string
	for _, rule := range g.Dialect.Rules() {
		for _, example := range rule.Examples {
			tree, err := g.Reference.Syntax().Parse(example.Program)
			if err != nil || example.Want.Error != "" {
				continue
			}
			for _, s := range tree.Statements {
				for _, name := range s.Names {
					if utf8.RuneCountInString(name.Text) > 1 && isWord(name.Text) || name.Text[0] >= utf8.RuneSelf {
						found = append(found, name.Text)
					}
				}
			}
		}
	}
	return found
}

func isWord(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(first) && !strings.Contains(text, " ")
}

// swapCase changes the case of a word's first letter.
func swapCase(word string) string {
	first, size := utf8.DecodeRuneInString(word)
	return string(unicode.SimpleFold(first)) + word[size:]
}

// surveyNames keeps the words of the vocabulary that are ordinary names.
func (g *Generator) surveyNames() {
	g.words = g.vocabulary()
	if unset := g.Reference.Eval(g.Plain(syntax.Name(unsetName)).Program); unset.Open == nil && g.stocks[unset.Value.Type()] != nil {
		g.unset = unset.Value
	}
	plain := g.stocks[g.types[0]].plain[0]
	g.oddNames = slices.DeleteFunc(slices.Clone(g.words), func(name string) bool {
		const longest = 12
		want := g.Plain(syntax.Name(name), g.Bind(name, g.types[0], plain.Node)).Want
		return len(name) > longest || want.Error != "" || want.Open != "" || want.Value != plain.value.Text()
	})
}

// planNames adds each word as a name: alone, and beside one that differs in case or in its last character.
func (p *planner) planNames() {
	for _, word := range p.words {
		_, size := utf8.DecodeLastRuneInString(word)
		twins := []string{swapCase(word), word[:len(word)-size], word[:len(word)-size] + "q"}
		if p.Dialect.Grammar == spec.BareExpression {
			twins = twins[:1]
		}
		p.singles.add(0, func(d *draft) (Case, bool) { return d.named(word, twins, false) })
		p.singles.add(1, func(d *draft) (Case, bool) { return d.named(word, nil, false) })
		if p.HasForm(spec.FormDump) {
			p.singles.add(0, func(d *draft) (Case, bool) { return d.named(word, twins, true) })
		}
	}
}

// named gives a name a value, and each of its twins that is a name too another. It then reads the name, or lists them all.
func (d *draft) named(name string, twins []string, dump bool) (Case, bool) {
	s := d.stocks[d.types[0]]
	p := &syntax.Program{Statements: []*syntax.Statement{d.Bind(name, s.typ, s.plain[0].Node)}, Result: syntax.Name(name)}
	for _, twin := range twins {
		other := d.Bind(twin, s.typ, s.plain[1].Node)
		if want := d.Plain(s.plain[0].Node, other).Want; twin != name && twin != "" && want.Error == "" && want.Open == "" {
			p.Statements = append(p.Statements, other)
		}
	}
	if dump {
		p.Statements, p.Result = append(p.Statements, &syntax.Statement{Kind: syntax.Dump}), nil
	}
	k := d.Composer.Case(d.Text(p, syntax.Style{}))
	return k, k.Want.Error == "" || !dump && k.Want.Error == wire.Syntax && meetsAny(k, "token.")
}

// listing dumps many variables, with names that are hard to sort and values that are hard to print.
func (d *draft) listing() (Case, bool) {
	var statements []*syntax.Statement
	for range 1 + d.IntN(12) {
		name, t := pick(d, names), d.anyType.draw(d)
		if len(d.oddNames) > 0 && d.oneIn(2) {
			name = pick(d, d.oddNames)
		}
		d.palette = pick(d, []palette{boundaryValues, randomValues})
		v := d.value(place{typ: t})
		if long, ok := d.Convert(d.longDecimal(), t); ok && d.oneIn(2) {
			v = long
		}
		statements = append(statements, d.Bind(name, t, d.spellUsually(v).Node))
	}
	k := d.Plain(nil, append(statements, &syntax.Statement{Kind: syntax.Dump})...)
	return k, k.Want.Error == ""
}
