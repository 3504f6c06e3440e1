package syntax

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec"
)

// declarationsGrammar reads macro definitions, then typed declarations, loops
// and expressions. A semicolon is a line break, and either ends a statement,
// except after an infix operator and inside parentheses. The last expression is the result.
//
//	define { N = 3 }; T i, s = 1; while i++ < $N { s *= 2 }; s
var declarationsGrammar = grammar{
	symbols: []string{"define", "while", "{", "}", "=", ",", ";"},
	sigil:   macroSigil[0], parse: parseDeclarations, print: printDeclarations,
}

const macroSigil = "$"

func parseDeclarations(p *parser, program *Program) {
	for i, t := range p.tokens {
		switch text := p.text(t); {
		case text == ";":
			p.tokens[i+1].newline = true
		case t.isName() && len(text) > 1 && strings.HasSuffix(text, macroSigil):
			p.tokens[i].end-- // $N$ is $N
		}
	}
	p.tokens = slices.DeleteFunc(p.tokens, func(t token) bool { return p.text(t) == ";" })
	p.lines = true

	var macros []*Statement
	for p.accept("define") {
		macros = append(macros, p.macros())
	}
	p.block(program)
	if p.atEnd() && program.Result == nil {
		p.outside("a program that does not end in an expression")
	}
	program.Statements = append(macros, program.Statements...)
}

func (p *parser) macros() *Statement {
	p.use(spec.FormDefine)
	s := &Statement{Kind: Define, Constant: true}
	p.expect("{", spec.FormDefine)
	for !p.atEnd() && !p.at("}") {
		name := p.name(spec.FormDefine)
		name.Text = macroSigil + name.Text
		if !p.accept("=") {
			p.outside("a macro without a value")
		}
		body := p.expression()
		if body.Literal == nil {
			p.outside("a macro that is not one literal")
		}
		s.Names, s.Values = append(s.Names, name), append(s.Values, body)
		p.endStatement()
	}
	p.expect("}", spec.FormDefine)
	return s
}

// block reads statements up to a closing brace or the end.
func (p *parser) block(block *Program) {
	p.depth++
	p.within(p.depth)
	for !p.atEnd() && !p.at("}") {
		p.discardResult(block)
		switch {
		case p.at("{") || p.at("define"):
			p.outside("a block that is no loop's body")
		case p.accept("while"):
			block.Statements = append(block.Statements, p.loop())
			continue
		case p.dialect.Type(p.text(p.peek())) != nil && p.peek().symbol != nil && p.lookAhead() != "(":
			block.Statements = append(block.Statements, p.declaration())
		default:
			if block.Result = p.expression(); p.at(",") {
				p.outside("a comma expression")
			}
		}
		p.endStatement()
	}
	p.depth--
}

func (p *parser) endStatement() {
	if !p.peek().newline && !p.at("}") {
		p.unexpected(spec.FormProgram, "the end of the statement")
	}
}

func (p *parser) loop() *Statement {
	p.use(spec.FormWhile)
	s := &Statement{Kind: While, Values: []*Node{p.expression()}}
	var body Program
	p.expect("{", spec.FormWhile)
	p.block(&body)
	p.expect("}", spec.FormWhile)
	p.discardResult(&body)
	s.Body = body.Statements
	return s
}

func (p *parser) declaration() *Statement {
	p.use(spec.FormVariable)
	s := &Statement{Kind: Declare, Type: p.dialect.Type(p.text(p.take()))}
	s.Names = p.list(func() *Node {
		if p.dialect.Type(p.text(p.peek())) != nil {
			p.outside("a second type in one declaration")
		}
		name, initial := p.name(spec.FormVariable), (*Node)(nil)
		if strings.HasPrefix(name.Text, macroSigil) {
			p.outside("a macro as a variable's name")
		}
		if !p.peek().newline && p.accept("=") {
			initial = p.expression()
		}
		s.Values = append(s.Values, initial)
		return name
	})
	if t := p.peek(); t.isName() && !t.newline {
		p.outside("a declaration without commas")
	}
	return s
}

func printDeclarations(p *printer, program *Program) {
	for _, s := range program.Statements {
		p.declarationsStatement(s)
		p.token(";")
		p.space()
	}
	p.result(program)
}

func (p *printer) declarationsStatement(s *Statement) {
	switch s.Kind {
	case Define:
		p.spacedToken("define")
		p.braces(len(s.Names), func(i int) {
			p.binding(&Statement{Names: []*Node{Name(strings.TrimPrefix(s.Names[i].Text, macroSigil))}, Values: s.Values[i : i+1]})
		})
	case While:
		p.spacedToken("while")
		p.list(s.Values)
		p.braces(len(s.Body), func(i int) { p.declarationsStatement(s.Body[i]) })
	case Declare:
		if s.Type != nil {
			p.spacedToken(s.Type.Name())
		}
		for i, name := range s.Names {
			if i > 0 {
				p.token(",")
				p.space()
			}
			if p.expression(name); i < len(s.Values) && s.Values[i] != nil {
				p.spacedToken("=")
				p.expression(s.Values[i])
			}
		}
	default:
		p.list(s.Values)
	}
}

// braces writes n statements between braces.
func (p *printer) braces(n int, statement func(i int)) {
	p.spacedToken("{")
	for i := range n {
		if i > 0 {
			p.token(";")
			p.space()
		}
		statement(i)
	}
	p.space()
	p.token("}")
}
