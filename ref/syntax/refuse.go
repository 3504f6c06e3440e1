package syntax

// This file decides what becomes of text that the parser cannot read: a syntax
// error, or outside the dialect. A token rule speaks first, then an event, then the form.

import (
	"fmt"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

func (p *parser) refuse(class wire.Class, rule *spec.Rule, message string) {
	p.stop(int(p.peek().start), class, rule, message)
	p.next = len(p.tokens) - 1
}

// malformed reports a syntax error at the next token, however much more the language has than the dialect.
func (p *parser) malformed(form spec.Form, message string) {
	p.refuse(wire.Syntax, p.dialect.Form(form), message)
}

// outside reports that what starts at the next token is not part of the dialect.
func (p *parser) outside(what string) {
	p.refuse(wire.Unsupported, nil, what+" is outside the dialect")
}

// fail reports that the text does not fit a form. That is a syntax error only if the dialect has all of the form.
func (p *parser) fail(form spec.Form, message string) {
	if p.dialect.FormShape(form).Partial {
		p.refuse(wire.Unsupported, nil, fmt.Sprintf("%s; the rest of syntax.%s is outside the dialect", message, form))
	}
	p.malformed(form, message)
}

// use notes a form of syntax, and refuses it if the dialect has dropped it.
func (p *parser) use(form spec.Form) {
	rule := p.dialect.Form(form)
	if rule == nil {
		p.fail(spec.FormProgram, "the dialect has no "+string(form))
	}
	p.meet(rule)
}

// raise meets the dialect's rule for an event at the next token, if it has one.
// It reports whether that rule gives a value.
func (p *parser) raise(event spec.Event) bool {
	block := p.dialect.Event(event)
	if block == nil {
		return false
	}
	rule := lastRule(block)
	if p.meet(rule); rule.Error != "" {
		p.checkToken(false)
		p.refuse(rule.Error, rule, rule.Doc)
	}
	return rule.Is != ""
}

// checkStatement refuses the next token if it starts one of the statements that the dialect leaves out.
func (p *parser) checkStatement() {
	if slices.ContainsFunc(p.otherStatements, p.at) {
		p.outside("a statement that starts with " + p.text(p.peek()))
	}
}

const anOperand = "an operand"

// unexpected refuses the next token, by the dialect's rule for it if there is one.
func (p *parser) unexpected(form spec.Form, wanted string) {
	if p.err != nil {
		p.next = len(p.tokens) - 1
		return
	}
	found := "the end of the program"
	if !p.atEnd() {
		found = fmt.Sprintf("%.20q", p.text(p.peek()))
	}
	p.checkToken(wanted == anOperand)
	if p.peek().isName() && p.lookAhead() == "[" && isOutside(p.tokens[p.next+1]) { // as in 1 in [1], where in is no operator
		p.outside("a word between an operand and a list")
	}
	message := "expected " + wanted + ", found " + found
	switch rule := p.afterQuotedOperator(); {
	case rule != nil && wanted == anOperand:
		p.refuse(wire.Syntax, rule, message)
	case p.lacksPart(wanted == anOperand):
		p.malformed(form, message)
	default:
		p.fail(form, message)
	}
}

// lacksPart reports whether the unexpected next token shows that a part is missing: the
// program or a parenthesis ends too soon, or an operator has no operand on its left.
func (p *parser) lacksPart(wantsOperand bool) bool {
	before := ""
	if p.next > 0 {
		before = p.text(p.tokens[p.next-1])
	}
	switch t := p.peek(); {
	case before == ",": // a list may end in one
		return false
	case p.atEnd():
		return p.next > 0
	case p.at(")"):
		return before != "(" // () may be a value
	case wantsOperand && t.symbol != nil && t.symbol.trailing != nil:
		return !slices.ContainsFunc(p.tokens[p.next:], isOutside) // which may give it a use, as in *a, b = c
	default:
		return false
	}
}

// isOutside reports whether a rule puts a token outside the dialect wherever it stands.
func isOutside(t token) bool {
	return t.symbol != nil && slices.ContainsFunc(t.symbol.rules, func(rule *spec.Token) bool {
		return rule.Rule.Error == wire.Unsupported && !rule.Starts
	})
}

// checkToken refuses the next token, for which the parser has no use, if a rule says what it is.
func (p *parser) checkToken(wantsOperand bool) {
	t := p.peek()
	if t.symbol == nil {
		return
	}
	for _, rule := range t.symbol.rules {
		if rule.Rule.Error != "" && (!rule.Starts || wantsOperand) {
			p.refuse(rule.Rule.Error, rule.Rule, fmt.Sprintf("%.20q: %s", p.text(t), rule.Rule.Doc))
		}
	}
}

// checkLeading refuses a conditional that went wrong, if its first token may instead start something outside the dialect.
func (p *parser) checkLeading(first token) {
	for _, rule := range p.symbolOf(first).rules {
		if rule.Starts && rule.Rule.Error == wire.Unsupported {
			p.stop(int(first.start), wire.Unsupported, rule.Rule, fmt.Sprintf("%.20q: %s", p.text(first), rule.Rule.Doc))
		}
	}
}

// afterQuotedOperator returns the rule for the token before the next, if that can be a literal as well as an operator.
func (p *parser) afterQuotedOperator() *spec.Rule {
	if t := p.tokens[max(p.next-1, 0)]; t.literal != nil && t.symbol != nil && len(t.symbol.rules) > 0 {
		return t.symbol.rules[0].Rule
	}
	return nil
}

// checkSuffix refuses the next token if a rule gives it a meaning, such as a call, after the operand just read.
func (p *parser) checkSuffix() {
	if p.atEnd() || p.next == 0 {
		return
	}
	before, t := p.tokens[p.next-1], p.peek()
	if t.symbol != nil && t.literal == nil && !t.symbol.suffix {
		return
	}
	for _, rule := range p.suffixes {
		if rule.Rule.Error != "" && p.isOneOf(t, rule.Text) && p.isOneOf(before, rule.After) {
			p.refuse(rule.Rule.Error, rule.Rule, fmt.Sprintf("%.20q: %s", p.text(t), rule.Rule.Doc))
		}
	}
}
