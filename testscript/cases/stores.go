package cases

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// storeFamily keeps values in variables, stores each type over each other, and checks that other variables stay as they are.
func (p *Profile) storeFamily() []*stream {
	lists := []listing{p.unset()}
	if p.HasVariables() {
		lists = append(lists, p.kept(), p.storedOver(), p.bystanders(), p.demanded())
	}
	return each(lists, func(l listing) *stream { return l.stream("statements", wellFormed) })
}

// unset reads and assigns a name that has no value.
func (p *Profile) unset() (l listing) {
	l.add(a)
	for _, op := range slices.Concat(p.assigners, p.compounds) {
		l.add(p.Operation(op.Operator, []*syntax.Node{a, p.plain(0).Node}[:op.Arity]...))
	}
	for _, op := range p.operatorsWhere(isPure) {
		for place := range op.Arity {
			operands := nodes(p.plainOperands(op))
			operands[place] = syntax.Name(unsetName)
			l.add(p.Operation(op.Operator, operands...))
		}
	}
	return l
}

// kept reads each boundary back from a variable, alone and after one that equals it, such as 0 and -0.
func (p *Profile) kept() (l listing) {
	var zeros []value.Value
	for _, t := range p.types {
		l.add(a, p.bind(a, p.ordinary(t, 0)))
		zeros = append(zeros, where(p.values[t].edges, func(v value.Value) bool { return compose.IsNumber(t) && v.Float() == 0 })...)
	}
	for _, r := range cross(first(zeros, 6), first(zeros, 6)) {
		l.add(b, p.bind(a, r[0]), p.bind(b, r[1]))
	}
	for _, t := range p.types {
		for _, v := range p.values[t].boundaries {
			l.add(a, p.bind(a, v))
		}
	}
	return l
}

// storedOver gives a variable of each type a value of each other, and then uses it as either.
func (p *Profile) storedOver() (l listing) {
	namesTypes := p.grammar.NeedsTypes || p.HasForm(spec.FormAnnotation)
	for i := range 4 {
		for _, types := range product([][]*value.Type{p.types, p.types}) {
			held, given := p.bind(a, p.ordinary(types[0], i)), p.Constant(at(p.values[types[1]].boundaries, 2*i+2))
			l.add(a, held, p.Assign(a.Text, given.Node))
			if namesTypes {
				l.add(a, &syntax.Statement{Kind: syntax.Declare, Type: types[0], Names: []*syntax.Node{a}, Values: []*syntax.Node{given.Node}})
			}
			if i > 0 {
				continue
			}
			l.add(a, held, p.bind(b, given.Value), p.Assign(a.Text, b))
			// An operator that takes just one of the two types shows which a checker remembers.
			choosy := p.operatorsWhere(func(op *Operator) bool { return isEager(op) && op.takes(types[0], 0) != op.takes(types[1], 0) })
			for _, op := range first(choosy, 2*count(p.Dialect.Static)) {
				l.add(p.Operation(op.Operator, slices.Repeat([]*syntax.Node{a}, op.Arity)...), held, p.Assign(a.Text, p.Constant(p.ordinary(types[1], 1)).Node))
			}
		}
	}
	return l
}

// bystanders checks that variables keep their values while others change.
func (p *Profile) bystanders() (l listing) {
	x, y, t := p.plain(0), p.plain(1), p.types[0]
	for _, result := range []*syntax.Node{a, b} {
		l.add(result, p.bind(a, x.Value), p.bind(b, y.Value))
		l.add(result, p.bind(a, x.Value), p.Bind(b.Text, t, a), p.bind(a, y.Value))
		l.add(result, p.bind(a, x.Value), p.Bind(b.Text, t, a), p.Assign(a.Text, y.Node))
	}
	for _, op := range append(p.operatorsWhere(func(op *Operator) bool { return op.Arity <= 2 }), p.compounds...) {
		s := op.Signatures[0]
		operands := p.plainest(s)
		held := []*syntax.Statement{p.bind(a, operands[0]), p.bind(b, operands[op.Arity-1])}
		for _, pair := range product([][]*syntax.Node{{a, b}, {a, b}}) {
			if op.Assigns() { // on a copy, which may share its storage
				change := p.Operation(op.Operator, []*syntax.Node{pair[0], compose.Typed(p.Constant(operands[op.Arity-1]).Node, nil)}[:op.Arity]...)
				l.add(pair[1], held[0], p.Bind(b.Text, s.Operands[0], a), compose.Evaluate(change))
			} else {
				l.add(pair[1], held[0], held[1], p.Assign(pair[0].Text, p.Operation(op.Operator, []*syntax.Node{a, b}[:op.Arity]...)))
			}
		}
	}
	for _, t := range p.types { // two stores of one value may be merged
		zero, names := p.Constant(p.values[t].boundaries[0]).Node, []*syntax.Node{a, b, c}
		if !p.Dialect.Static {
			t = p.types[0]
		}
		for i, spared := range names {
			l.add(spared, p.bind(a, p.ordinary(t, 0)), p.bind(b, p.ordinary(t, 0)), p.bind(c, p.ordinary(t, 0)),
				p.Assign(at(names, i+2).Text, zero), p.Assign(at(names, i+1).Text, zero))
		}
	}
	return l
}

// demanded makes each operation the value of a variable whose declared type its literals must adopt.
func (p *Profile) demanded() (l listing) {
	for _, op := range p.operatorsWhere(func(op *Operator) bool { return !op.Assigns() && p.adopts && p.HasForm(spec.FormAnnotation) }) {
		for _, s := range op.Signatures {
			t := s.Results[0]
			operands, statements := p.constants(p.plainest(s)), []*syntax.Statement(nil)
			for i, operand := range operands {
				if operands[i].Node = compose.Typed(operand.Node, nil); operand.Value.Type() != t { // a variable has no say in the literals' type
					statements, operands[i].Node = append(statements, p.bind(syntax.Name(at(letters, i+1)), operand.Value)), syntax.Name(at(letters, i+1))
				}
			}
			if p.values[t] != nil && p.Constant(p.ordinary(t, 0)).Type != nil {
				l.add(a, append(statements, p.Bind(a.Text, t, compose.Typed(p.Operation(op.Operator, nodes(operands)...), t)))...)
			}
		}
	}
	return l
}
