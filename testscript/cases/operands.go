package cases

import (
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// The cases that one operator gets in the suite, shared among the combinations of types that it takes, and that it refuses.
const (
	takenBudget   = 1100
	refusedBudget = 600
)

// operandFamily tries each operator on every combination of types.
func (p *Profile) operandFamily() []*stream {
	tables := map[typePair]*table{}
	var streams []*stream
	for _, op := range slices.Concat(p.operators, p.compounds) {
		if op.Assigns() && !p.HasVariables() {
			continue
		}
		lesser := 1 // an assignment mostly repeats another operator, a lazy one only asks for truth, and casts are many
		if !isEager(op) || compose.IsCast(op.Operator) {
			lesser = 4
		}
		var own []*stream
		paired := where(op.Signatures, func(s *Signature) bool { return op.isPaired(s) && !p.isMinor(op, s) })
		weights := totalWeight(paired)
		for _, s := range paired {
			pair := pairOf(op, s)
			if tables[pair] == nil {
				tables[pair] = p.newTable(pair)
			}
			floor := min(160, max(24, 2400/len(paired)))
			own = append(own, p.operandStreams(op, s, tables[pair], max(takenBudget*s.weight/weights, floor)/lesser)...)
		}
		for _, s := range where(op.Signatures, func(s *Signature) bool { return p.isMinor(op, s) }) {
			own = append(own, p.minorStream(op, s))
		}
		for i, s := range op.Refused {
			const few = 6 // those that mix types mostly meet the same check
			refused := p.refusedStream(op, s, max(refusedBudget/lesser/len(op.Refused), 3))
			refused.start = float64(count(i >= few/lesser)*lesser) * (0.1 + float64(i)/float64(len(op.Refused)))
			own = append(own, refused)
		}
		if len(op.Signatures) > 0 {
			own = slices.Concat(own, p.spellingStreams(op), p.branchStreams(op), p.sameOperandStreams(op), p.roundingStreams(op), p.simplifierStreams(op))
		}
		own = slices.Concat(own, p.tupleStreams(op), p.repeatStreams(op), []*stream{p.precisionStream(op)})
		for _, s := range own {
			s.topic = "operator/" + op.Name
		}
		streams = append(streams, own...)
	}
	return streams
}

// operandStreams shares a number of cases among the rows for one signature.
func (p *Profile) operandStreams(op *Operator, s *Signature, t *table, budget int) []*stream {
	pair := pairOf(op, s)
	special := sync.OnceValue(func() []row { return slices.Concat(p.thresholdRows(op, pair), p.roleRows(op, pair)) })
	unlike := sync.OnceValue(func() []row { return p.unlike(op, s, slices.Concat(t.core(), special())) })
	core := func(i int) row {
		switch {
		case i == 0:
			return t.core()[0]
		case i < len(unlike()):
			return unlike()[i]
		default:
			return at(t.core(), i-len(unlike()))
		}
	}
	const twice = 100 // the first rows come both on constants and on variables
	values := len(p.values[pair.left].boundaries) + len(p.values[pair.left].numerals)
	rows := values + values/4
	if right := p.values[pair.right]; right != nil {
		rows += len(right.boundaries) + len(right.numerals) + min(len(p.values[pair.left].common)*len(right.common), twice)
	}
	later := float64(count(s.isMixed()) + count(!isEager(op)))
	doubled, size := min(rows, twice), min(budget, rows+min(rows, twice))
	streams := []*stream{{size: size, pace: math.Sqrt(float64(size)) * 2 / (1 + later), depth: rows, term: func(w *Writer, i int) Term {
		switch {
		case w.packing:
		case i < 2*doubled:
			if (i%doubled+i/doubled)%2 == 1 {
				w.inVariables()
			}
			i %= doubled
		default:
			w.sometimesInVariables()
			i -= doubled
		}
		return w.apply(op, s, core(i))
	}}}
	add := func(start float64, size, depth int, rowAt func(w *Writer, i int) row) {
		streams = append(streams, &stream{start: start + float64(later/2), size: size, depth: depth, term: func(w *Writer, i int) Term {
			w.sometimesInVariables()
			return w.apply(op, s, rowAt(w, i))
		}})
	}
	if values < 4 && rows < 16 { // there are no other values to try
		return streams
	}
	if (len(op.Thresholds) > 0 || op.Role != NoRole || !s.isMixed()) && len(special()) > 0 {
		add(0.1, min(len(special()), budget), len(special()), func(_ *Writer, i int) row { return at(special(), i) })
	}
	if isUnbounded(pair.left) || isUnbounded(pair.right) {
		all := bigShapes * len(digitLengths)
		add(0.2, min(all, budget/2), all, func(w *Writer, i int) row { return w.bigRow(op, pair, i) })
	}
	spare := max(0, budget-streams[0].size)
	add(0.5, budget/8+spare*2/3, 12*rows, func(w *Writer, i int) row { return at(t.wide(), i+w.offset) })
	add(0.5, budget/8+spare/3, 2*rows, func(w *Writer, _ int) row { return w.randomRow(op, s) })
	return streams
}

func (w *Writer) sometimesInVariables() {
	if !w.packing && w.OneIn(3) {
		w.inVariables()
	}
}

// spread returns all of op's operands for a row. Those beyond two are ordinary, and differ from the second.
func (p *Profile) spread(op *Operator, s *Signature, r row) []value.Value {
	if op.Arity <= 2 {
		return r[:op.Arity]
	}
	operands := each(s.Operands, func(t *value.Type) value.Value { return p.ordinary(t, count(p.ordinary(t, 0) == r[1])) })
	operands[op.Condition], operands[op.partner()] = r[0], r[1]
	return operands
}

// apply returns op on a row.
func (w *Writer) apply(op *Operator, s *Signature, r row) Term {
	return w.applyTo(op, w.spread(op, s, r))
}

// applyTo returns op on the values. After an assignment, the result is at times its variable.
func (w *Writer) applyTo(op *Operator, values []value.Value) Term {
	const largest = 2048 // bytes of a result
	operands := each(values, w.Write)
	for i := range operands {
		if i == 0 && op.Assigns() || w.held>>i&1 == 1 {
			operands[i] = w.hold(operands[i])
		}
	}
	t := w.Operate(op, operands...)
	switch {
	case t.Value.Size() > largest, op.Assigns() && !operands[0].IsName():
		return Term{}
	case op.Assigns() && (slices.Contains(w.compounds, op) || w.OneIn(2)):
		w.run(compose.Evaluate(t.Node))
		_, stored := w.Profile.run(op, each(operands, func(t Term) value.Value { return t.Value })...)
		return Term{operands[0].Node, stored}
	default:
		return t
	}
}

// randomRow returns operands of any sort, or ones that give a boundary as the result.
func (w *Writer) randomRow(op *Operator, s *Signature) row {
	pair := pairOf(op, s)
	if w.Mix = Mix(w.IntN(int(Mixed) + 1)); pair.right == nil {
		return row{w.Operand(op, s, 0, value.Value{})}
	}
	if op.Arity == 2 && w.values[s.Results[0]] != nil && w.OneIn(3) {
		if r, ok := w.aimed(op, pair, pick(w, w.values[s.Results[0]].boundaries)); ok {
			return r
		}
	}
	left := w.Operand(op, s, op.Condition, value.Value{})
	r := row{left, w.Operand(op, s, op.partner(), left)}
	if side := w.IntN(2); w.OneIn(4) && !s.Numerals {
		r[side] = w.dense(r[side].Type())
	}
	return r
}

// aimed returns operands that give the result, if undoing one of the usual operations finds any.
func (w *Writer) aimed(op *Operator, pair typePair, result value.Value) (row, bool) {
	if !isFinite(result) {
		return row{}, false
	}
	for _, n := range []int64{2 + int64(w.IntN(9)), 2, 1} {
		small, f := float64(n), result.Float()
		partners := floats(f/small, f*small, math.Round(math.Log2(f)/math.Log2(small)), f-small, f+small)
		if result.Kind() == value.KindInt {
			partners = append(partners, value.Big(new(big.Int).Sub(result.Big(), big.NewInt(n))), value.Big(new(big.Int).Add(result.Big(), big.NewInt(n))))
		}
		rows := slices.Concat(
			cross(w.converted(pair.left, partners), w.converted(pair.right, integers(n))),
			cross(w.converted(pair.left, integers(n)), w.converted(pair.right, partners)))
		if i := slices.IndexFunc(rows, func(r row) bool { return w.gives(op, r[:]...) == result }); i >= 0 {
			return rows[i], true
		}
	}
	return row{}, false
}

// refusedStream tries types that op does not take, on their edges too: a short cut for a zero or a NaN may come before the check.
func (p *Profile) refusedStream(op *Operator, s *Signature, budget int) *stream {
	pair := pairOf(op, s)
	edges := func(t *value.Type) []value.Value {
		if t == nil {
			return []value.Value{{}}
		}
		edges := p.values[t].edges
		return distinct(slices.Concat([]value.Value{p.ordinary(t, 0), p.values[t].boundaries[0]}, where(edges, isNaN), edges))
	}
	lefts, rights := edges(pair.left), edges(pair.right)
	rows := sync.OnceValue(func() []row { return cross(lefts, rights) })
	size := min(budget, len(lefts)*len(rights)+1)
	return &stream{size: size, pace: math.Sqrt(float64(size)) / 2, term: func(w *Writer, i int) Term {
		if i >= len(rows()) {
			w.inVariables()
		}
		return w.apply(op, s, at(rows(), i))
	}}
}

// spellingStreams try each of op's other spellings.
func (p *Profile) spellingStreams(op *Operator) []*stream {
	return each(p.Spellings(op.Operator)[1:], func(spelling string) *stream {
		return &stream{size: 24, term: func(w *Writer, i int) Term {
			s := at(op.Signatures, i/2)
			operands := w.ordinaries(s)
			if op.Assigns() {
				operands[0] = w.hold(operands[0])
			}
			t := w.Operate(op, operands...)
			t.Text = spelling
			return t
		}}
	})
}

// branchStreams give a conditional branches of two types, and have it choose each.
func (p *Profile) branchStreams(op *Operator) []*stream {
	if op.Control != spec.Conditional {
		return nil
	}
	var conditions [2]value.Value // a false one and a true one
	for _, s := range slices.Backward(op.Signatures) {
		for _, v := range slices.Backward(p.values[s.Operands[op.Condition]].edges) {
			conditions[count(p.isTrue(v))] = v
		}
	}
	pairs := where(product([][]*value.Type{p.types, p.types}), func(types []*value.Type) bool { return types[0] != types[1] })
	return []*stream{{size: 6 * len(pairs) * count(!slices.Contains(conditions[:], value.Value{})), term: func(w *Writer, i int) Term {
		w.Mix = Boundaries
		types := at(pairs, i/2)
		operands := []Term{w.Write(w.Value(types[0])), w.Write(w.Value(types[1]))}
		return w.Operate(op, slices.Insert(operands, op.Condition, w.Constant(conditions[i%2]))...)
	}}}
}

// sameOperandStreams try x op x, which tempts an optimizer: it is not 0 for NaN, nor 1 for zero.
func (p *Profile) sameOperandStreams(op *Operator) []*stream {
	var values []value.Value
	for _, s := range op.Signatures {
		if (op.Arity == 2 || isWide(op.Operator)) && !s.isMixed() && !s.Numerals && p.HasVariables() {
			values = append(values, p.values[s.Operands[0]].edges...)
		}
	}
	return []*stream{{start: 0.2, size: len(values), term: func(w *Writer, i int) Term {
		x := w.hold(w.Write(at(values, i)))
		return w.Operate(op, slices.Repeat([]Term{x}, op.Arity)...)
	}}}
}

// roundingStreams set an inexact result in a narrow float against its own value, under each operator.
// An implementation that works in 64 bits, and narrows only what it shows, tells the two apart.
func (p *Profile) roundingStreams(op *Operator) []*stream {
	outer := p.operatorsWhere(func(op *Operator) bool { return op.Arity == 2 && isEager(op) })
	var streams []*stream
	for _, t := range p.types {
		operands := p.Writable(t, floats(0.1, 7))
		if t.Kind() != value.KindFloat || t.Bits() >= 64 || !slices.Contains(outer, op) || len(operands) < 2 || p.gives(op, operands...).Type() != t {
			continue
		}
		streams = append(streams, &stream{start: 0.2, size: len(outer), keep: valid, term: func(w *Writer, i int) Term {
			inner := w.Operate(op, w.constants(operands)...)
			return w.Operate(at(outer, i), inner, w.Constant(inner.Value))
		}})
	}
	return streams
}

func nodes(terms []Term) []*syntax.Node {
	return each(terms, func(t Term) *syntax.Node { return t.Node })
}
