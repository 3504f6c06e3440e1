package gen

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// An operator is one of the dialect's, with the operands that its clauses take.
type operator struct {
	*spec.Operator
	spellings  []string
	signatures lottery[*signature]
	giving     map[*value.Type]*lottery[*signature]
	misfits    []*signature // those that it refuses, or leaves open
	thresholds []value.Value
}

// A signature is the types of an operator's operands.
type signature struct {
	operands []*value.Type
	numerals bool // its strings must look like numbers
	gives    []*value.Type
}

func (s *signature) isMixed() bool { return s.operands[0] != s.operands[len(s.operands)-1] }

// variety weighs a type by how much can go wrong with its values.
func variety(t *value.Type) int {
	return [...]int{value.KindNil: 1, value.KindBool: 2, value.KindInt: 6, value.KindFloat: 5, value.KindString: 3}[t.Kind()]
}

func (g *Generator) surveyOperators() {
	g.givers = map[*value.Type][]*operator{}
	for _, o := range g.Operators() {
		op := &operator{Operator: o, spellings: g.Spellings(o), giving: map[*value.Type]*lottery[*signature]{}, thresholds: g.thresholds(o)}
		for _, types := range g.combinations(o) {
			s := &signature{operands: types}
			if s.gives = g.results(o, s); s.gives == nil && slices.ContainsFunc(types, g.ReadsNumerals) {
				s.numerals = true
				s.gives = g.results(o, s)
			}
			g.admit(op, s)
		}
		if !op.signatures.empty() {
			if g.operators = append(g.operators, op); shortCircuits(op) {
				g.branching = append(g.branching, op)
			}
		}
	}
}

func (g *Generator) admit(op *operator, s *signature) {
	if s.gives == nil || s.numerals {
		op.misfits = append(op.misfits, &signature{operands: s.operands})
	}
	if s.gives == nil {
		return
	}
	weight := variety(s.operands[0]) * variety(s.operands[len(s.operands)-1])
	if !s.isMixed() && !s.numerals {
		weight *= len(g.types)
	}
	op.signatures.add(weight, s)
	for _, t := range s.gives {
		if op.giving[t] == nil {
			op.giving[t], g.givers[t] = new(lottery[*signature]), append(g.givers[t], op)
		}
		op.giving[t].add(weight, s)
	}
}

// combinations returns the types that op's operands might have. A conditional's branches share theirs.
func (g *Generator) combinations(op *spec.Operator) [][]*value.Type {
	var all [][]*value.Type
	for _, s := range g.types {
		if op.Arity == 1 {
			all = append(all, []*value.Type{s})
			continue
		}
		for _, t := range g.types {
			types := slices.Repeat([]*value.Type{t}, op.Arity)
			types[op.Condition] = s
			all = append(all, types)
		}
	}
	return all
}

// results returns the types that op gives for a few plain operands, or nil if it refuses their types.
func (g *Generator) results(op *spec.Operator, s *signature) []*value.Type {
	var gives []*value.Type
	b := batch{Generator: g}
	for _, operands := range g.trials(s) {
		switch f := b.foresee(op, operands); {
		case f.err == wire.Type || f.open && op.Control != spec.Eager:
			return nil
		case f.sound() && !slices.Contains(gives, f.value.Type()):
			gives = append(gives, f.value.Type())
		}
	}
	return gives
}

// trials returns operands of the signature's types: each is a true value, and a false one if its type has any.
func (g *Generator) trials(s *signature) [][]term {
	trials := make([][]term, 1<<len(s.operands))
	for bits := range trials {
		for i, t := range s.operands {
			plain := g.stocks[t].plain
			if s.numerals && t.Kind() == value.KindString {
				plain = g.stocks[t].numeral
			}
			trials[bits] = append(trials[bits], plain[bits>>i&1])
		}
	}
	return trials
}

// edgeTrials returns a plain left operand with each edge on the right, for two numbers of one type.
func (g *Generator) edgeTrials(s *signature) [][]term {
	if len(s.operands) != 2 || s.isMixed() || !isNumber(s.operands[0]) {
		return nil
	}
	var trials [][]term
	stock := g.stocks[s.operands[0]]
	for _, edge := range stock.edges {
		trials = append(trials, []term{stock.plain[0], edge})
	}
	return trials
}

// thresholds returns the numbers, and the widths of types, in the formulas that op may apply.
func (g *Generator) thresholds(op *spec.Operator) []value.Value {
	if op.Base != nil {
		op = op.Base
	}
	blocks := append([]*spec.Block{&op.Block}, op.As...)
	if truth := g.Dialect.Truth(); truth != nil && op.Control != spec.Eager {
		blocks = append(blocks, truth)
	}
	var numbers []value.Value
	for _, block := range blocks {
		for _, rule := range block.Rules {
			if numbers = append(numbers, rule.Constants()...); strings.Contains(rule.When+rule.Is, "bits(") {
				for _, t := range g.types {
					numbers = append(numbers, value.Int(int64(t.Bits())))
				}
			}
		}
	}
	return slices.DeleteFunc(numbers, func(v value.Value) bool { return !v.Bool() })
}

// surveyFailures finds, for each type that it can, expressions that may stand for one of its values and fail when they run.
func (g *Generator) surveyFailures() {
	g.failures = map[*value.Type][]*syntax.Node{}
	b := batch{Generator: g}
	eager := slices.DeleteFunc(slices.Clone(g.operators), func(op *operator) bool { return op.Control != spec.Eager })
	for _, op := range eager {
		for _, s := range op.signatures.items {
			var broken []*spec.Rule
			for _, operands := range append(g.trials(s), g.edgeTrials(s)...) {
				if f := b.foresee(op.Operator, operands); f.err == wire.Runtime && !f.open && !slices.Contains(broken, f.last) {
					g.addFailure(s.gives[0], g.Operation(op.Operator, nodes(operands)...))
					broken = append(broken, f.last)
				}
			}
		}
	}
	for _, op := range eager {
		for _, s := range op.signatures.items {
			operands := nodes(g.trials(s)[0])
			for i, t := range s.operands {
				if len(g.failures[t]) > 0 && len(g.failures[s.gives[0]]) == 0 {
					operands[i] = g.failures[t][0]
					g.addFailure(s.gives[0], g.Operation(op.Operator, operands...))
				}
			}
		}
	}
	if unset := g.Plain(syntax.Name(unsetName)).Want; unset.Error == wire.Runtime && unset.Open == "" {
		g.addFailure(nil, syntax.Name(unsetName))
	}
	for _, op := range eager {
		for _, s := range first(op.misfits, 1) {
			if operands := g.trials(s)[0]; !g.Dialect.Static && b.foresee(op.Operator, operands).err == wire.Runtime {
				g.addFailure(nil, g.Operation(op.Operator, nodes(operands)...))
			}
		}
	}
}

func (g *Generator) addFailure(t *value.Type, n *syntax.Node) {
	for _, other := range g.standIns(t) {
		g.failures[other] = append(g.failures[other], n)
	}
}

func nodes(terms []term) []*syntax.Node {
	list := make([]*syntax.Node, len(terms))
	for i, t := range terms {
		list[i] = t.Node
	}
	return list
}

func (g *Generator) surveyFalsehoods() {
	g.falsehoods = map[*value.Type][]term{}
	b := batch{Generator: g}
	for _, t := range g.types {
		for _, edge := range g.stocks[t].edges {
			if f := new(forecast); !b.isTrue(f, edge.value) && f.sound() {
				for _, other := range g.standIns(t) {
					g.falsehoods[other] = append(g.falsehoods[other], edge)
				}
			}
		}
	}
}

// standIns returns the types that an operand of type t may stand for.
func (g *Generator) standIns(t *value.Type) []*value.Type {
	return slices.DeleteFunc(slices.Clone(g.types), func(other *value.Type) bool { return other != t && g.Dialect.Static })
}
