package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// withStatements returns a program that sets a few variables, works on them, and looks at the outcome.
func (d *draft) withStatements() *syntax.Program {
	p := new(syntax.Program)
	add := func(statements ...*syntax.Statement) { p.Statements = append(p.Statements, statements...) }
	if d.HasForm(spec.FormDefine) && d.oneIn(6) {
		add(d.macros()...)
	}
	if d.unset.Type() != nil && d.oneIn(4) {
		d.set(unsetName, term{value: d.unset})
	}
	for range pick(d, []int{1, 1, 2, 2, 2, 3}) {
		add(d.introduce(d.expression(nil, d.IntN(6)/5)))
	}
	steps := pick(d, []int{0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 3, 5})
	for range steps {
		add(d.statement()...)
	}
	switch {
	case d.HasForm(spec.FormDump) && d.oneIn(4):
		add(&syntax.Statement{Kind: syntax.Dump})
	case d.HasForm(spec.FormNoResult) && d.oneIn(40):
	case steps > 0 && !d.oneIn(4):
		p.Result = d.witness().Node
	default:
		p.Result = d.expression(nil, pick(d, []int{1, 1, 2, 2, 3, 4})).Node
	}
	return p
}

// statement returns one statement, or a few that belong together, or none.
func (d *draft) statement() []*syntax.Statement {
	var s *syntax.Statement
	switch form := d.IntN(12); {
	case form == 11 && d.HasForm(spec.FormEmpty):
		s = &syntax.Statement{Kind: syntax.Empty}
	case form >= 9 && d.HasForm(spec.FormMultiple):
		s = d.multiple()
	case form >= 10 && d.HasForm(spec.FormWhile) && d.block == 0:
		return d.loop()
	case form == 9 && d.Dialect.Grammar == spec.Declarations:
		s = d.declarations()
	case form == 8:
		s = d.introduce(d.expression(nil, d.IntN(3)))
	case form >= 3 && (d.HasForm(spec.FormDiscard) || d.Dialect.Grammar == spec.BareExpression):
		s = d.effect()
	default:
		s = d.assignment()
	}
	if s == nil {
		return nil
	}
	return []*syntax.Statement{s}
}

// introduce gives a value to a new variable, or to an old name again where that is allowed.
func (d *draft) introduce(initial term) *syntax.Statement {
	name := d.newName()
	if d.Dialect.Grammar == spec.Locals && d.HasForm(spec.FormAssignment) && d.oneIn(4) {
		d.set(name, initial)
		d.undeclared = true
		return d.Assign(name, initial.Node)
	}
	return d.bind(name, initial)
}

func (d *draft) bind(name string, initial term) *syntax.Statement {
	t := initial.value.Type()
	s := d.Bind(name, t, initial.Node)
	switch {
	case d.HasForm(spec.FormAnnotation) && d.oneIn(3):
		if s.Type = t; d.oneIn(2) {
			s.Values[0] = untyped(s.Values[0]) // its literals adopt the declared type
		}
	case d.Dialect.Grammar == spec.Declarations && d.oneIn(4):
		other := d.anyType.draw(d)
		if stored := d.convert(new(forecast), d.Dialect.Store(), initial.value, other.Zero()); stored.Type() == other {
			s.Type, initial.value = other, stored
		}
	}
	s.Constant = d.HasForm(spec.FormConstant) && d.oneIn(6)
	d.set(name, initial).constant = s.Constant
	return s
}

// declarations declares several variables of one type, some without a value.
func (d *draft) declarations() *syntax.Statement {
	s := &syntax.Statement{Kind: syntax.Declare, Type: d.home}
	for range 1 + d.IntN(3) {
		initial := term{value: s.Type.Zero()}
		if d.oneIn(2) {
			initial = d.expression(s.Type, d.IntN(2))
		}
		s.Names, s.Values = append(s.Names, d.set(d.newName(), initial).Node), append(s.Values, initial.Node)
	}
	return s
}

func (d *draft) assignment() *syntax.Statement {
	v := d.findVariable(nil, true)
	if v == nil {
		return nil
	}
	d.target = v
	given := d.valueFor(v, pick(d, []int{0, 1, 1, 2, 2, 2, 3}))
	d.target = nil
	return d.Assign(d.set(v.Text, given).Text, given.Node)
}

// valueFor returns an expression that the variable can most likely hold.
func (d *draft) valueFor(v *variable, size int) term {
	held := v.value
	if !d.Dialect.Static && d.oneIn(2) {
		return d.expression(nil, size)
	}
	if d.oneIn(6) {
		var f forecast
		other := d.expression(nil, size)
		if other.value = d.convert(&f, d.Dialect.Store(), other.value, held); f.sound() || d.careless {
			return other
		}
	}
	return d.expression(held.Type(), size)
}

// effect returns an expression as a statement: one that assigns, if a few draws give one.
func (d *draft) effect() *syntax.Statement {
	var n *syntax.Node
	for range 4 {
		if n = d.expression(nil, pick(d, []int{1, 1, 2, 2, 3})).Node; d.HasEffects(n) {
			break
		}
	}
	return &syntax.Statement{Kind: syntax.Evaluate, Values: []*syntax.Node{n}}
}

// multiple gives values to several names at once, often one another's.
func (d *draft) multiple() *syntax.Statement {
	s := &syntax.Statement{Kind: syntax.Assign}
	if d.HasForm(spec.FormVariable) && (d.oneIn(4) || !d.HasForm(spec.FormAssignment)) {
		s.Kind = syntax.Declare
	}
	var given, targets []term
	for range 2 + d.IntN(4)/3 {
		v := d.findVariable(nil, true)
		if v != nil {
			targets = append(targets, v.term)
		}
		if v == nil || !d.careless && slices.ContainsFunc(s.Names, func(n *syntax.Node) bool { return n.Text == v.Text }) {
			v = &variable{term: term{Node: syntax.Name(d.newName(s.Names...)), value: d.home.Zero()}}
			d.undeclared = d.undeclared || s.Kind == syntax.Assign
		}
		s.Names, given = append(s.Names, v.Node), append(given, d.valueFor(v, d.IntN(4)/3))
	}
	for i := range given { // reading what the statement also stores is where its order shows
		if len(targets) > 0 && d.oneIn(3) {
			if read := pick(d, targets); read.Text != s.Names[i].Text && (!d.Dialect.Static || read.value.Type() == given[i].value.Type()) {
				given[i] = read
			}
		}
	}
	if d.oneIn(2) { // so that a new name may come first
		slices.Reverse(s.Names)
		slices.Reverse(given)
	}
	if d.HasForm(spec.FormUneven) && d.oneIn(4) {
		given = append(given, d.expression(nil, d.IntN(2)))[:d.IntN(len(given)+2)]
		if len(given) == 0 && s.Kind == syntax.Assign {
			return nil
		}
	}
	for i, v := range first(given, len(s.Names)) {
		d.set(s.Names[i].Text, v).changed = true
	}
	s.Values = nodes(given)
	return s
}

// loop counts a variable down to zero around a few statements.
func (d *draft) loop() []*syntax.Statement {
	t := d.types[0]
	one, isNumber := d.Convert(value.Int(1), t)
	i := slices.IndexFunc(d.operators, func(op *operator) bool {
		return isNumber && op.Control == spec.Increment && op.Fixity == spec.Postfix && d.foresee(op.Operator, []term{{value: one}}).value == t.Zero()
	})
	if i < 0 {
		return nil
	}
	passes, _ := d.Convert(value.Int(int64(d.IntN(5))), t)
	initial := term{Node: d.Spell(passes), value: passes}
	if initial.Node == nil {
		return nil
	}
	counter := d.set(d.newName(), initial)
	counter.constant = true
	start := d.Bind(counter.Text, t, initial.Node)
	loop := &syntax.Statement{Kind: syntax.While, Values: []*syntax.Node{d.Operation(d.operators[i].Operator, counter.Node)}}
	d.block = len(d.variables)
	if d.Dialect.Grammar == spec.Declarations && d.oneIn(3) {
		loop.Body = d.afresh()
	}
	for range d.IntN(4) {
		loop.Body = append(loop.Body, d.statement()...)
	}
	d.variables, d.block = d.variables[:d.block], 0
	return []*syntax.Statement{start, loop}
}

// afresh declares a variable without a value, changes it, and stores the result
// outside the loop, which shows whether each pass starts from zero.
func (d *draft) afresh() []*syntax.Statement {
	outer, assigners := d.findVariable(nil, true), d.assigners()
	if outer == nil || len(assigners) == 0 {
		return nil
	}
	name, t, op := outer.Node, outer.value.Type(), pick(d, assigners)
	if !slices.ContainsFunc(op.signatures.items, func(s *signature) bool { return s.operands[0] == t }) {
		return nil
	}
	if d.Assign(name.Text, name) == nil { // plain assignment is left out
		return nil
	}
	outer.changed = true
	local := d.set(d.newName(name), term{value: t.Zero()}).Node
	operands := []*syntax.Node{local, d.constant(place{typ: t}).Node}
	return []*syntax.Statement{
		{Kind: syntax.Declare, Type: t, Names: []*syntax.Node{local}, Values: []*syntax.Node{nil}},
		d.Assign(name.Text, d.Operation(op.Operator, operands[:op.Arity]...)),
	}
}

// macros defines a few, each as one literal.
func (d *draft) macros() []*syntax.Statement {
	s := &syntax.Statement{Kind: syntax.Define}
	for range 1 + d.IntN(3) {
		if body := d.constant(place{typ: d.anyType.draw(d)}); body.Literal != nil {
			macro := d.set(pick(d, []string{"$N", "$M"}), body)
			macro.constant = true
			s.Names, s.Values = append(s.Names, macro.Node), append(s.Values, body.Node)
		}
	}
	if len(s.Names) == 0 {
		return nil
	}
	return []*syntax.Statement{s}
}
