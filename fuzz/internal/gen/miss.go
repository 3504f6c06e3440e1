package gen

import (
	"strconv"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// nearMiss returns a program with one mistake. A real language holds more than
// its dialect, so the mistakes are those that no further feature could excuse.
func (d *draft) nearMiss() (Case, bool) {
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
func (d *draft) illTyped() (Case, bool) {
	if len(d.operators) == 0 {
		return Case{}, false
	}
	op := pick(d, d.operators)
	if len(op.misfits) == 0 || op.Assigns() && !d.HasVariables() {
		return Case{}, false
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

func (d *draft) unbalanced() (Case, bool) {
	text := d.Reference.Syntax().PrintExpression(untyped(d.expression(nil, d.IntN(3)).Node), syntax.Style{})
	return d.malformed(pick(d, []string{"(" + text, text + ")", "((" + text + ")"}))
}

func (d *draft) missingOperand() (Case, bool) {
	n := untyped(d.expression(nil, 1+d.IntN(2)).Node)
	if n.Op == nil || n.Op.Fixity != spec.Infix || n.Op.Control == spec.Sequence {
		return Case{}, false
	}
	text := d.Reference.Syntax().PrintExpression(n.Args[0], syntax.Style{}) + " " + n.Text
	return d.malformed(pick(d, []string{text, "(" + text + ")"}))
}

func (d *draft) malformed(expression string) (Case, bool) {
	k := d.Composer.Case(d.Reference.Syntax().Complete(expression))
	return k, k.Want.Error == wire.Syntax && k.Want.Open == ""
}

// malformedNumber lets a number touch a character that its own form forbids there.
func (d *draft) malformedNumber() (Case, bool) {
	l := pick(d, d.Literals())
	if l.RadixMark != "" {
		radix := 2 + d.IntN(len(alphabet)-2)
		return d.malformed(oneOf(d, l.Prefix) + strconv.Itoa(radix) + l.RadixMark + alphabet[radix:radix+1])
	}
	if !l.IsNumber() || l.NotBefore == "" {
		return Case{}, false
	}
	tail := pick(d, []string{"e", "E", "e+", "e-", "x", "9", "g", "_", "p", "."})
	k := d.Plain(&syntax.Node{Literal: l, Text: oneOf(d, first(d.Texts(l, value.Int(int64(1+d.IntN(20)))), 1)) + tail})
	return k, k.Want.Error == wire.Syntax && k.Want.Open == "" && meetsAny(k, "literal.")
}

// slip returns a program with statements in which one name or constant has given way
// to another, so that a variable may be unset, out of scope, of the wrong type or no variable at all.
func (d *draft) slip() (Case, bool) {
	d.careless, d.palette = false, smallValues
	p := d.withStatements()
	var leaves, targets []*syntax.Node
	p = p.Rewrite(func(n *syntax.Node) *syntax.Node {
		if n.Op != nil && !d.IsConstant(n) {
			return nil
		}
		leaf := *n // names share their nodes
		leaves = append(leaves, &leaf)
		return &leaf
	})
	for n := range p.All() {
		if n.Op != nil && n.Op.Assigns() {
			targets = append(targets, n.Args[0])
		}
	}
	if len(targets) > 0 && d.oneIn(2) {
		leaves = targets
	}
	leaf := pick(d, leaves)
	switch d.IntN(4) {
	case 0:
		leaf.Parens = 1
	case 1:
		*leaf = *d.constant(place{typ: d.anyType.draw(d)}).Node
	default:
		*leaf = *syntax.Name(pick(d, append([]string{unsetName}, first(names, len(d.variables))...)))
	}
	k := d.Composer.Case(d.Text(p, syntax.Style{}))
	return k, k.Want.Error != wire.Syntax
}
