package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// planStores adds a value of each type to a variable of each other: as its first value, and over an earlier one.
func (p *planner) planStores() {
	if !p.HasVariables() {
		return
	}
	for _, held := range p.types {
		for spared := range 3 {
			p.singles.add(0, bystander(held, spared))
		}
		if p.HasForm(spec.FormUneven) && p.HasForm(spec.FormVariable) {
			p.singles.add(0, redeclared(held))
		}
		for _, given := range p.types {
			p.singles.add(0, stored(held, given, nil), copiedOver(held, given))
			if held == given {
				continue
			}
			if p.HasForm(spec.FormAnnotation) || p.Dialect.Grammar == spec.Declarations {
				p.singles.add(0, declared(held, given))
			}
			if p.Dialect.Static && held.Kind() != given.Kind() {
				p.planUses(held, given)
			}
		}
	}
}

// planUses adds, after a store, operators that take just one of the two types. They show which a checker remembers.
func (p *planner) planUses(held, given *value.Type) {
	var f forecast
	if p.convert(&f, p.Dialect.Store(), p.stocks[given].plain[0].value, held.Zero()); !f.sound() {
		return
	}
	takes := func(op *operator, t *value.Type) bool {
		return slices.ContainsFunc(op.signatures.items, func(s *signature) bool { return s.operands[0] == t && !s.isMixed() })
	}
	choosy := slices.DeleteFunc(slices.Clone(p.operators), func(op *operator) bool {
		return op.Control != spec.Eager || takes(op, held) == takes(op, given)
	})
	shuffle(p.random, choosy)
	for rank, op := range first(choosy, 2) {
		p.singles.add(rank, stored(held, given, op))
	}
}

// stored gives a variable of one type a value of another. It then reads it, or applies an operator to it.
func stored(held, given *value.Type, op *operator) shape {
	return func(d *draft) (Case, bool) {
		s := &sheet{draft: d}
		target := s.hold(d.stocks[held].plain[0])
		result, second := target.Node, d.constant(place{typ: given})
		if op != nil {
			result, second = d.Operation(op.Operator, slices.Repeat([]*syntax.Node{result}, op.Arity)...), d.stocks[given].plain[0]
		}
		return s.after(result, d.Assign(target.Text, second.Node))
	}
}

// copiedOver gives a variable of one type the value of a variable of another.
func copiedOver(held, given *value.Type) shape {
	return func(d *draft) (Case, bool) {
		s := &sheet{draft: d}
		target, source := s.hold(d.stocks[held].plain[0]), s.hold(d.constant(place{typ: given}))
		return s.after(target.Node, d.Assign(target.Text, source.Node))
	}
}

// bystander stores a type's plainest value into two of three variables, which may be merged into one store, and reads the third.
func bystander(t *value.Type, spared int) shape {
	return func(d *draft) (Case, bool) {
		s, initial := &sheet{draft: d}, d.stocks[t].plain[0]
		if !d.Dialect.Static {
			initial = d.stocks[pick(d, d.types)].plain[0]
		}
		variables := []term{s.hold(initial), s.hold(initial), s.hold(initial)}
		reset := func(i int) *syntax.Statement { return d.Assign(variables[i%3].Text, d.stocks[t].boundaries[0].Node) }
		return s.after(variables[spared].Node, reset(spared+2), reset(spared+1))
	}
}

// redeclared declares a variable again, this time without a value.
func redeclared(t *value.Type) shape {
	return func(d *draft) (Case, bool) {
		s := &sheet{draft: d}
		v := s.hold(d.stocks[t].plain[0])
		return s.after(v.Node, &syntax.Statement{Kind: syntax.Declare, Names: []*syntax.Node{v.Node}})
	}
}

// after returns the case that gives a result after some further statements. One that the dialect lacks is nil.
func (s *sheet) after(result *syntax.Node, statements ...*syntax.Statement) (Case, bool) {
	if slices.Contains(statements, nil) {
		return Case{}, false
	}
	k := s.Plain(result, append(s.statements, statements...)...)
	return k, k.Want.Error != wire.Syntax
}

// declared names one type for a new variable, and gives it a value of another.
func declared(named, given *value.Type) shape {
	return func(d *draft) (Case, bool) {
		s := d.Bind(names[0], given, d.stocks[given].plain[0].Node)
		s.Type = named
		k := d.Plain(syntax.Name(names[0]), s)
		return k, k.Want.Error != wire.Syntax
	}
}

// planDemands adds op as the value of a variable whose declared type its literals must adopt.
func (p *planner) planDemands(op *operator) {
	if op.Assigns() || !p.HasForm(spec.FormAnnotation) {
		return
	}
	for _, t := range p.types {
		if op.giving[t].empty() || p.stocks[t].plain[0].Type == nil { // its literals have that type anyway
			continue
		}
		for rank := range 2 {
			p.singles.add(rank, func(d *draft) (Case, bool) { return d.demanded(op, t) })
		}
	}
}

// demanded keeps each operand of another type in a variable, where it has no say in the literals' type.
func (d *draft) demanded(op *operator, t *value.Type) (Case, bool) {
	s, operands := &sheet{draft: d}, d.trials(op.giving[t].draw(d))[0]
	for i, operand := range operands {
		if operands[i].Node = untyped(operand.Node); operand.value.Type() != t {
			operands[i] = s.hold(operand)
		}
	}
	result := s.hold(term{Node: d.Operation(op.Operator, nodes(operands)...), value: t.Zero()})
	s.statements[len(s.statements)-1].Type = t
	k := d.Plain(result.Node, s.statements...)
	return k, k.Want.Error != wire.Syntax
}

// copied changes a copy of a variable, and reads the original, which may share its storage.
func (drill drill) copied(d *draft) (Case, bool) {
	t, original, other := drill.signature.operands[0], syntax.Name(names[0]), syntax.Name(names[1])
	statements := []*syntax.Statement{d.Bind(original.Text, t, d.stocks[t].plain[0].Node), d.Bind(other.Text, t, original)}
	if d.oneIn(3) {
		original, other = other, original
	}
	operands := []*syntax.Node{other, untyped(d.stocks[t].plain[0].Node)}[:drill.op.Arity]
	change := &syntax.Statement{Kind: syntax.Evaluate, Values: []*syntax.Node{d.Operation(drill.op.Operator, operands...)}}
	k := d.Plain(original, append(statements, change)...)
	return k, k.Want.Error == ""
}
