package gen

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

// nearMiss returns a program with one mistake. A real language holds more than
// its dialect, so the mistakes are those that no further feature could excuse.
func (d *draft) nearMiss() (testscript.Case, bool) {
	d.careless = false
	switch d.IntN(8) {
	case 0:
		return d.malformedNumber()
	case 1:
		return d.unbalanced()
	case 2:
		return d.missingOperand()
	default:
		return d.illTyped()
	}
}

// illTyped applies an operator to operands that it does not take, at times where it would not run.
func (d *draft) illTyped() (testscript.Case, bool) {
	if len(d.operators) == 0 {
		return testscript.Case{}, false
	}
	op := pick(d, d.operators)
	if len(op.misfits) == 0 || op.Assigns() && !d.HasVariables() {
		return testscript.Case{}, false
	}
	s, p := pick(d, op.misfits), new(syntax.Program)
	if op.Assigns() {
		p.Statements = append(p.Statements, d.bind(names[0], d.constant(place{typ: s.operands[0]})))
	}
	p.Result = d.operation(op, s, d.IntN(2)).Node
	if outer := pick(d, d.operators); shortCircuits(outer) {
		around := d.operation(outer, outer.signatures.draw(d), 0).Node
		around.Args[len(around.Args)-1], p.Result = p.Result, around
	}
	k := d.Composer.Case(d.Text(p, syntax.Style{}))
	return k, k.Want.Error != wire.Syntax
}

func (d *draft) unbalanced() (testscript.Case, bool) {
	text := d.Reference.Syntax().PrintExpression(untyped(d.expression(nil, d.IntN(3)).Node), syntax.Style{})
	return d.malformed(pick(d, []string{"(" + text, text + ")", "((" + text + ")"}))
}

func (d *draft) missingOperand() (testscript.Case, bool) {
	n := untyped(d.expression(nil, 1+d.IntN(2)).Node)
	if n.Op == nil || n.Op.Fixity != spec.Infix || n.Op.Control == spec.Sequence {
		return testscript.Case{}, false
	}
	text := d.Reference.Syntax().PrintExpression(n.Args[0], syntax.Style{}) + " " + n.Text
	return d.malformed(pick(d, []string{text, "(" + text + ")"}))
}

func (d *draft) malformed(expression string) (testscript.Case, bool) {
	k := d.Composer.Case(d.Reference.Syntax().Complete(expression))
	return k, k.Want.Error == wire.Syntax && k.Want.Open == ""
}

// malformedNumber lets a number touch a character that its own form forbids there.
func (d *draft) malformedNumber() (testscript.Case, bool) {
	l := pick(d, d.Literals())
	if !l.IsNumber() || l.NotBefore == "" {
		return testscript.Case{}, false
	}
	tail := pick(d, []string{"e", "E", "e+", "e-", "x", "9", "g", "_", "p", "."})
	k := d.Plain(&syntax.Node{Literal: l, Text: oneOf(d, first(d.Texts(l, value.Int(int64(1+d.IntN(20)))), 1)) + tail})
	isOwn := slices.ContainsFunc(k.Rules, func(r *spec.Rule) bool { return strings.HasPrefix(r.ID, "literal.") })
	return k, k.Want.Error == wire.Syntax && k.Want.Open == "" && isOwn
}
