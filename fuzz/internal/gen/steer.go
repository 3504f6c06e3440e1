package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A goal is a rule that only some values meet, with the operations that may meet it.
type goal struct {
	rule   *spec.Rule
	routes []route
}

type route struct {
	op        *operator
	signature *signature
}

func (g *Generator) surveyGoals() {
	routes := map[*spec.Rule][]route{}
	for _, op := range g.operators {
		if op.Assigns() {
			continue
		}
		for _, s := range op.signatures.items {
			for _, clause := range g.clauses(op.Operator, s) {
				routes[clause.Rule] = append(routes[clause.Rule], route{op, s})
			}
		}
	}
	for _, rule := range g.Dialect.Rules() {
		if rule.When != "" && rule.Error != wire.Unsupported && routes[rule] != nil {
			g.goals = append(g.goals, goal{rule, routes[rule]})
		}
	}
}

// clauses returns those of op, and of its conversions, that take the signature's types as they are.
func (g *Generator) clauses(op *spec.Operator, s *signature) []spec.Clause {
	x := s.operands[op.Condition]
	clauses := slices.Clone(op.Clauses(x, nil))
	if op.Arity == 1 {
		for _, conversion := range op.As {
			clauses = append(clauses, conversion.Clauses(x, nil)...)
		}
		return clauses
	}
	y := s.operands[op.Arity-1]
	for _, conversion := range op.As {
		clauses = slices.Concat(clauses, conversion.Clauses(x, y), conversion.Clauses(y, x))
	}
	return append(clauses, op.Clauses(x, y)...)
}

// steered searches for operands that meet a rule which the batch has not fired yet. It returns nil if it finds none.
func (d *draft) steered() *syntax.Node {
	const mostGoals, mostTries = 4, 32
	goal := pick(d, d.goals)
	for i := 0; i < mostGoals && d.fired[goal.rule] > 0; i++ {
		goal = pick(d, d.goals)
	}
	d.sought = goal.rule
	var space [3]term
	for range mostTries {
		r := pick(d, goal.routes)
		operands := space[:r.op.Arity]
		clear(operands)
		d.palette = pick(d, []palette{mixedValues, boundaryValues})
		for i, first := 0, d.IntN(len(operands)); i < len(operands); i++ {
			at := (first + i) % len(operands)
			operands[at].value = d.value(placeOf(r.op, r.signature, operands, at))
		}
		if d.foresee(r.op.Operator, operands).metSought {
			for i, operand := range operands {
				operands[i] = d.spell(operand.value)
			}
			return &syntax.Node{Op: r.op.Operator, Text: pick(d, r.op.spellings), Args: nodes(operands)}
		}
	}
	return nil
}
