package cases

import (
	"math"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A leaf is what stands in one place of a nest.
type leaf int

const (
	constant leaf = iota
	target        // the variable that the result may be stored in
	other         // a second variable
	leafKinds
)

// A nest is one operation as an operand of another. Compilers and minifiers rewrite these.
type nest struct {
	outer, inner *Operator
	place        int

	leaves   []leaf // inner's operands and then outer's others; it starts over if it is short
	stores   bool
	truths   []bool      // if not nil, whether the constants, the target and the other variable are true
	negative bool        // the inner result is below zero, and so may need parentheses once it is folded
	numbers  *value.Type // if not nil, the type of every leaf
}

// patterns are the leaves that every nest gets: none a variable, one, and one twice in each two places.
var patterns = [][]leaf{
	{constant}, {target, constant, constant}, {constant, target, constant}, {constant, constant, target},
	{target, target, other}, {target, other, target}, {other, target, target}, {target},
}

// nestingFamily puts each operator in each place of each other.
func (p *Profile) nestingFamily() []*stream {
	pure := p.operatorsWhere(isPure)
	var streams []*stream
	for _, outer := range pure {
		var all []nest
		for _, inner := range pure {
			for place := range outer.Arity {
				if slices.ContainsFunc(inner.Signatures, func(s *Signature) bool { return outer.takes(s.Results[0], place) }) {
					all = append(all, nest{outer: outer, inner: inner, place: place})
				}
			}
		}
		own := slices.Concat([]*stream{p.patternStream(all), p.chainStream(all), p.negativeStream(all)}, p.branchingStreams(all), p.unaryStreams(outer), p.depthStreams(outer), p.detourStreams(outer))
		for _, s := range own {
			s.topic = "nesting/" + outer.Name
		}
		streams = append(streams, own...)
	}
	return streams
}

// patternStream tries each nest with each pattern of variables, stored in the target, and then with any.
func (p *Profile) patternStream(nests []nest) *stream {
	rounds := 1 + (len(patterns)-1)*count(p.HasVariables())
	return &stream{size: rounds * len(nests), depth: 24 * len(nests), term: func(w *Writer, i int) Term {
		n, round := at(nests, i), i/len(nests)
		// Neighbours start with different patterns, so that a short suite has some of each.
		n.leaves, n.stores = patterns[(round+i%len(nests))%rounds], true
		if round >= rounds {
			n.leaves, n.stores = w.anyLeaves(), w.OneIn(2)
			w.Mix = Mix(w.IntN(int(Mixed) + 1))
		}
		return w.nested(n)
	}}
}

func (w *Writer) anyLeaves() []leaf {
	return each(make([]leaf, 5), func(leaf) leaf { return leaf(w.IntN(int(leafKinds))) })
}

// chainStream tries x op c op k, where the constants may be put together though that rounds, overflows or passes a limit.
func (p *Profile) chainStream(nests []nest) *stream {
	computes := func(op *Operator) bool {
		return op.Arity == 2 && isEager(op) && op.Role != Equality && op.Role != Order
	}
	nests = where(nests, func(n nest) bool {
		return computes(n.inner) && (n.inner.Level == n.outer.Level || n.place == 0) && n.outer.Arity == 2 && isEager(n.outer) && p.HasVariables()
	})
	var chains []nest
	for _, n := range nests {
		for _, t := range where(p.types, compose.IsNumber) {
			if n.numbers = t; p.gives(n.inner, p.ordinary(t, 0), p.ordinary(t, 1)).Type() == t && n.outer.takes(t, n.place) {
				chains = append(chains, n)
			}
		}
	}
	alike := where(chains, func(n nest) bool { return n.inner.Level == n.outer.Level && n.place == 0 })
	chains = slices.Concat(slices.Repeat(alike, 12), chains)
	return &stream{start: 0.1, size: min(len(chains), 400), depth: 4 * len(chains), term: func(w *Writer, i int) Term {
		n := at(chains, i)
		n.leaves, w.Mix = patterns[1+w.IntN(4)/3], Mixed
		return w.nested(n)
	}}
}

// foldable returns a number that is as likely to round, or to reach a count's limit, as not.
func (w *Writer) foldable(t *value.Type) value.Value {
	if t.Kind() == value.KindFloat {
		return w.fitted(value.Float(float64(1+w.IntN(99))/10), t)
	}
	return w.fitted(value.Int(int64(w.IntN(64))), t)
}

// negativeStream tries nests whose inner constants give a number below zero, as in (1 - 2) ** 2.
func (p *Profile) negativeStream(nests []nest) *stream {
	nests = where(nests, func(n nest) bool {
		t := n.inner.Signatures[0].Operands[0]
		return isEager(n.inner) && n.inner.Arity <= 2 && isNegative(p.gives(n.inner, []value.Value{p.ordinary(t, 1), p.ordinary(t, 0)}[:n.inner.Arity]...))
	})
	return &stream{start: 0.1, size: 4 * len(nests), term: func(w *Writer, i int) Term {
		n := at(nests, i)
		n.leaves, n.negative = append(make([]leaf, n.inner.Arity), leaf(i/len(nests)%2)), true
		return w.nested(n)
	}}
}

func isNegative(v value.Value) bool {
	return v.Type() != nil && compose.IsNumber(v.Type()) && math.Signbit(v.Float()) && !isNaN(v)
}

// branchingStreams try nests that jump, with every arrangement of variables and of truths. Jumps are the hardest to compile.
func (p *Profile) branchingStreams(nests []nest) []*stream {
	const most, stride = 216, 47 // the stride is prime to the number of arrangements, so it meets each
	onTruth := func(op *Operator) bool { return op.Branches() || op.Arity == 1 && p.isVerdict(op) }
	nests = where(nests, func(n nest) bool { return onTruth(n.outer) && onTruth(n.inner) && p.HasVariables() })
	return each(nests, func(n nest) *stream {
		kinds := slices.Repeat([][]leaf{{target, other, constant}}, min(5, n.outer.Arity+n.inner.Arity-1))
		leaves, truths := product(kinds), product(slices.Repeat([][]bool{{true, false}}, int(leafKinds)))
		all := len(leaves) * len(truths)
		return &stream{start: 0.1, size: min(all, most), depth: all, term: func(w *Writer, i int) Term {
			n := n
			i = i * stride % all
			n.leaves, n.truths, n.stores = leaves[i/len(truths)], at(truths, i), true
			return w.nested(n)
		}}
	})
}

// isVerdict reports whether a unary operator gives a truth, as not does.
func (p *Profile) isVerdict(op *Operator) bool {
	return !slices.ContainsFunc(p.values[op.Signatures[0].Operands[0]].ordinary, func(v value.Value) bool { return !isVerdict(p.gives(op, v)) })
}

// nested returns a nest that has a settled value, if a few draws give one.
func (w *Writer) nested(n nest) Term {
	const draws = 8
	if !w.packing && w.OneIn(4) {
		w.inAnySetting()
	}
	for range draws {
		undo := w.checkpoint()
		if t := w.drawNest(n); t.Value.Type() != nil {
			return t
		}
		undo()
	}
	return Term{}
}

func (w *Writer) drawNest(n nest) Term {
	var variables [leafKinds]Term
	leaves := 0
	operand := func(op *Operator, s *Signature, i int) Term {
		kind, t := at(n.leaves, leaves), s.Operands[i]
		if leaves++; variables[kind].Node != nil && (!w.Dialect.Static || variables[kind].Value.Type() == t) {
			return variables[kind]
		}
		v := w.Operand(op, s, i, value.Value{})
		switch falsehoods := w.Falsehoods(t); {
		case n.truths != nil && !n.truths[kind] && len(falsehoods) > 0:
			v = pick(w, falsehoods)
		case n.truths != nil:
			v = w.truthy(t, leaves)
		case n.numbers != nil && !w.OneIn(4):
			v = w.foldable(t)
		case n.negative:
			v = w.ordinaries(s)[i].Value
		}
		if kind == constant || variables[kind].Node != nil {
			return w.Write(v)
		}
		variables[kind] = w.hold(w.Write(v))
		return variables[kind]
	}
	operands := func(op *Operator, s *Signature, place int, given Term) []Term {
		terms := make([]Term, op.Arity)
		for i := range terms {
			if terms[i] = given; i != place {
				terms[i] = operand(op, s, i)
			}
		}
		return terms
	}
	suits := func(s *Signature) bool { return n.numbers == nil || !s.isMixed() && s.Operands[0] == n.numbers }
	s := w.Signature(n.inner, func(s *Signature) bool { return suits(s) && n.outer.takes(s.Results[0], n.place) })
	if s == nil {
		return Term{}
	}
	inner := w.Operate(n.inner, operands(n.inner, s, -1, Term{})...)
	s = w.Signature(n.outer, func(s *Signature) bool { return suits(s) && s.Operands[n.place] == inner.Value.Type() })
	if s == nil || n.negative && !isNegative(inner.Value) {
		return Term{}
	}
	result := w.Operate(n.outer, operands(n.outer, s, n.place, inner)...)
	t := result.Value.Type()
	if !n.stores || w.values[t] == nil || !slices.ContainsFunc(variables[:], func(v Term) bool { return v.Node != nil }) {
		return result
	}
	if variables[target].Node == nil {
		variables[target] = w.hold(w.Constant(w.truthy(t, 0)))
	}
	v := variables[target]
	if store := w.Assign(v.Text, result.Node); store != nil && v.IsName() && (!w.Dialect.Static || v.Value.Type() == t) {
		w.run(store)
		return Term{v.Node, result.Value}
	}
	return result
}

// truthy returns the i'th ordinary value that is true, of type t if the dialect or a checker demands that.
func (p *Profile) truthy(t *value.Type, i int) value.Value {
	if !p.Dialect.Static && !p.Dialect.Checked {
		t = p.types[0]
	}
	if truths := where(p.values[t].ordinary, func(v value.Value) bool { return !slices.Contains(p.values[t].falsehoods, v) }); len(truths) > 0 {
		return at(truths, i)
	}
	return p.ordinary(t, i)
}

// unaryStreams put one unary operator on another, on every type. The two may cancel, and let through what each refuses.
func (p *Profile) unaryStreams(outer *Operator) []*stream {
	if outer.Arity != 1 || outer.Level == nil {
		return nil
	}
	var values []value.Value
	for _, t := range p.types {
		values = append(values, p.ordinary(t, 0))
	}
	for _, t := range p.types {
		values = append(values, p.values[t].edges...)
	}
	inners := p.operatorsWhere(func(op *Operator) bool { return op.Arity == 1 && op.Level != nil && !op.Assigns() })
	return each(inners, func(inner *Operator) *stream {
		size := min(len(values), 60)
		if compose.IsCast(inner.Operator) || compose.IsCast(outer.Operator) { // there are many such pairs
			size = len(p.types)
		}
		return &stream{start: 0.2 * float64(count(inner != outer)), size: size, term: func(w *Writer, i int) Term {
			if i >= len(p.types) {
				w.sometimesInVariables()
			}
			return w.Operate(outer, w.Operate(inner, w.Write(at(values, i))))
		}}
	})
}

// depthStreams apply op many times over, leaning each way, which outgrows a small stack or a few registers.
func (p *Profile) depthStreams(op *Operator) []*stream {
	const deepest = 30 // with a driver's own parentheses, the 32 that even C's first standard demands
	i := slices.IndexFunc(op.Signatures, func(s *Signature) bool { return !s.isMixed() && slices.Contains(s.Results, s.Operands[0]) })
	if i < 0 || op.Level == nil || op.Control == spec.Sequence {
		return nil
	}
	s := op.Signatures[i]
	return []*stream{{start: 1, size: min(2, op.Arity), keep: valid, term: func(w *Writer, i int) Term {
		place := (op.Arity - 1) * (1 - i%2)
		t := w.ordinaries(s)[place]
		for depth, draws := 0, 0; depth < deepest && draws < 3*deepest; draws++ {
			operands := w.ordinaries(s)
			operands[place] = t
			if deeper := w.Operate(op, operands...); deeper.Value.Type() == t.Value.Type() && deeper.Value.Size() < 256 {
				t, depth = deeper, depth+1
			}
		}
		return t
	}}}
}
