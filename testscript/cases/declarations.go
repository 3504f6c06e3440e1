package cases

import (
	"cmp"
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// sortedHeads returns the ways to start a declaration, in an order that does not depend on that of the types.
func (p *Profile) sortedHeads() []spec.Head {
	heads := where(p.Dialect.Statements.Heads, func(h spec.Head) bool {
		return (h.Type == nil || p.values[h.Type] != nil) && (!h.Constant || p.HasForm(spec.FormConstant))
	})
	slices.SortFunc(heads, func(x, y spec.Head) int {
		return cmp.Or(count(x.Constant)-count(y.Constant), slices.Index(p.types, x.Type)-slices.Index(p.types, y.Type), cmp.Compare(x.Words, y.Words))
	})
	return heads
}

// Keywords returns the words that may start a declaration, if the dialect spells them.
func (p *Profile) Keywords(s *syntax.Statement) []string {
	suiting := where(p.Dialect.Statements.Heads, func(h spec.Head) bool { return h.Type == s.Type && h.Constant == s.Constant })
	return each(suiting, func(h spec.Head) string { return h.Words })
}

// declare returns the declaration of a, b and so on, one for each value. A value may be nil.
func declare(h spec.Head, values ...*syntax.Node) *syntax.Statement {
	names := each(letters[:len(values)], syntax.Name)
	return &syntax.Statement{Kind: syntax.Declare, Keyword: h.Words, Type: h.Type, Constant: h.Constant, Names: names, Values: values}
}

// initial returns the i'th ordinary value for a declaration that starts with h.
func (p *Profile) initial(h spec.Head, i int) *syntax.Node {
	return p.Constant(p.ordinary(cmp.Or(h.Type, p.types[0]), i)).Node
}

// heads starts a declaration in each way, and then reads, assigns and declares its variable again.
func (p *Profile) heads() (l listing) {
	heads := p.sortedHeads()
	for _, h := range heads {
		l.add(a, declare(h, p.initial(h, 0)))
	}
	for _, h := range heads {
		l.add(a, declare(h, p.initial(h, 0)), p.Assign(a.Text, p.initial(h, 1)))
		l.add(a, declare(h, p.initial(h, 0)), declare(h, p.initial(h, 1)))
		for _, v := range p.values[p.types[0]].edges { // which tell one type from another
			l.add(a, declare(h, p.Constant(v).Node))
		}
	}
	return l
}

// declarators declares several variables at once. Each sees those before it, and an operator in its value stops at the comma.
func (p *Profile) declarators() (l listing) {
	heads := p.sortedHeads()
	for _, h := range heads {
		x, y, z := p.initial(h, 0), p.initial(h, 1), p.initial(h, 2)
		for _, result := range []*syntax.Node{b, a} {
			l.add(result, declare(h, x, y))
		}
		l.add(c, declare(h, x, y, a))
		l.add(b, declare(h, x, a, z))
		l.add(c, declare(h, x, a, b))
		l.add(a, declare(h, x, y), p.Assign(b.Text, z))
		l.add(b, declare(h, x, y), p.Assign(b.Text, z))
	}
	for _, h := range first(heads, 1) {
		for _, op := range where(p.operators, p.usable) {
			operands := nodes(p.plainOperands(op))
			operation := p.Operation(op.Operator, append([]*syntax.Node{a}, operands[1:]...)...)
			for _, result := range []*syntax.Node{b, c} {
				l.add(result, declare(h, operands[0], operation, a))
			}
		}
	}
	return l
}

// valueless declares a variable without a value, and uses it before and after it gets one.
func (p *Profile) valueless() (l listing) {
	heads := where(p.sortedHeads(), func(h spec.Head) bool { return !h.Constant })
	for _, h := range heads {
		x := p.initial(h, 0)
		l.add(a, declare(h, nil), p.Assign(a.Text, x))
		l.add(a, declare(h, nil))
		l.add(x, declare(h, nil))
		for _, result := range first([]*syntax.Node{a, b}, 2*count(p.HasForm(spec.FormDeclarators))) { // the value is for one of them alone
			l.add(result, declare(h, nil, x))
			l.add(result, declare(h, x, nil))
		}
	}
	for _, h := range first(heads, 1) {
		for _, op := range slices.Concat(where(p.operators, p.usable), p.compounds) {
			for place := range op.Arity {
				operands := nodes(p.plainOperands(op))
				if operands[place] = a; place == 0 || !op.Assigns() {
					l.add(p.Operation(op.Operator, operands...), declare(h, nil))
				}
			}
		}
	}
	return l
}

// chained gives one value to several names. It runs once, before any of them changes, and they part ways afterwards.
func (p *Profile) chained() (l listing) {
	chain := func(v *syntax.Node, names ...*syntax.Node) *syntax.Statement {
		return &syntax.Statement{Kind: syntax.Assign, Chained: true, Names: names, Values: []*syntax.Node{v}}
	}
	for _, t := range p.types {
		x, y := p.ordinary(t, 0), p.Constant(p.ordinary(t, 1)).Node
		bound := []*syntax.Statement{p.bind(a, x), p.bind(b, x), p.bind(c, x)}
		for _, result := range []*syntax.Node{a, b} {
			after := func(statements ...*syntax.Statement) { l.add(result, slices.Concat(bound, statements)...) }
			l.add(result, chain(y, a, b))
			after(chain(y, a, b))
			after(chain(y, c, b, a))
			after(chain(y, a, a))
			after(chain(y, a, b), p.Assign(a.Text, c))
			for _, op := range p.operatorsWhere(func(op *Operator) bool { return !op.Assigns() && op.takes(t, 0) }) {
				after(chain(p.Operation(op.Operator, first([]*syntax.Node{a, b, a, b, a, b, a, b}, op.Arity)...), a, b))
			}
			for _, op := range p.compounds {
				after(chain(y, a, b), compose.Evaluate(p.Operation(op.Operator, a, y)))
			}
		}
	}
	return l
}

// undeclaredNames assigns a name that no declaration has made, where the dialect has a rule for that.
func (p *Profile) undeclaredNames() (l listing) {
	if p.Dialect.Event(spec.Undeclared) == nil {
		return nil
	}
	x, store := p.plain(0), p.Assign(b.Text, p.plain(1).Node)
	l.add(b, store)
	l.add(x.Node, store)
	l.add(a, p.bind(a, x.Value), store)
	for _, op := range p.operatorsWhere(func(op *Operator) bool { return op.Branches() && store != nil && store.Kind == syntax.Evaluate }) {
		for _, values := range p.unlikeTuples(op, p.tuples(op.Signatures[0])) {
			l.add(p.Operation(op.Operator, append(nodes(p.constants(values))[:op.Arity-1], store.Values[0])...))
		}
	}
	return l
}

// discarded runs expressions whose value nothing uses, some of which fail. Other families do so where an operator assigns.
func (p *Profile) discarded() (l listing) {
	if len(p.assigners) > 0 && p.Dialect.Event(spec.Unused) == nil {
		return nil
	}
	x, y := p.plain(0), p.plain(1).Node
	for _, n := range append([]*syntax.Node{y, a}, first(p.Failures(p.types[0]), 3)...) {
		l.add(a, p.bind(a, x.Value), compose.Evaluate(n))
		l.add(a, p.bind(a, x.Value), p.Bind(b.Text, p.types[0], n))
	}
	for _, op := range p.operatorsWhere(isPure) {
		operands := p.plainest(op.Signatures[0])
		l.add(a, p.bind(a, operands[0]), compose.Evaluate(p.Operation(op.Operator, append([]*syntax.Node{a}, nodes(p.constants(operands[1:]))...)...)))
	}
	return l
}
