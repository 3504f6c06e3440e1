package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// planMisfits adds each combination of types that op refuses, first those that are likeliest to slip through.
func (p *planner) planMisfits(op *operator) {
	if !op.computes() || op.Assigns() && !p.HasVariables() {
		return
	}
	for _, s := range op.misfits {
		var r row
		for i, t := range s.operands {
			r.operands[i] = p.stocks[t].plain[0].value
		}
		rank := 0
		if s.operands[0].Kind() != s.operands[op.Arity-1].Kind() {
			rank++
		}
		if op.Assigns() && s.isMixed() {
			rank++
		}
		p.singles.add(rank, drill{op: op, signature: s, rows: []row{r}}.single)
	}
}

// planSkippedMisfits adds a mistake of type in each operand that op may skip, which a checker must see all the same.
func (p *planner) planSkippedMisfits(op *operator) {
	if !shortCircuits(op) || !p.Dialect.Static {
		return
	}
	for at := range op.Arity {
		for decider := range 2 {
			if at != op.Condition {
				misuse := func(d *draft) (Case, bool) { return d.skippedMisfit(op, at, decider) }
				p.singles.add(0, misuse, misuse, misuse)
			}
		}
	}
}

func (d *draft) skippedMisfit(op *operator, at, decider int) (Case, bool) {
	s := op.signatures.draw(d)
	if i := slices.IndexFunc(op.signatures.items, func(s *signature) bool { return s.operands[op.Condition].Kind() == value.KindBool }); i >= 0 && d.oneIn(2) {
		s = op.signatures.items[i]
	}
	operands := nodes(d.trials(s)[decider<<op.Condition])
	candidates := slices.DeleteFunc(slices.Clone(d.givers[s.operands[at]]), func(inner *operator) bool { return inner.Assigns() || len(inner.misfits) == 0 })
	if len(candidates) == 0 {
		return Case{}, false
	}
	inner := pick(d, candidates)
	operands[at] = d.Operation(inner.Operator, nodes(d.trials(pick(d, inner.misfits))[0])...)
	k := d.Plain(d.Operation(op.Operator, operands...))
	return k, k.Want.Error == wire.Type
}

// planTargets adds an assignment to each thing that is not a variable, or not yet one.
func (p *planner) planTargets(op *operator) {
	if !op.Assigns() || !p.HasVariables() {
		return
	}
	s := op.signatures.items[max(0, slices.IndexFunc(op.signatures.items, func(s *signature) bool { return !s.isMixed() }))]
	operands := nodes(p.trials(s)[0])
	add := func(target *syntax.Node, statements ...*syntax.Statement) {
		p.singles.add(0, func(d *draft) (Case, bool) {
			k := d.Plain(d.Operation(op.Operator, []*syntax.Node{target, untyped(operands[op.Arity-1])}[:op.Arity]...), statements...)
			return k, k.Want.Error != wire.Syntax || meetsAny(k, "event.")
		})
	}
	add(untyped(operands[0]))
	add(syntax.Name(unsetName))
	add(&syntax.Node{Text: names[0], Parens: 1}, p.Bind(names[0], s.operands[0], operands[0]))
	if p.HasForm(spec.FormConstant) {
		constant := p.Bind(names[0], s.operands[0], operands[0])
		constant.Constant = true
		add(syntax.Name(names[0]), constant)
	}
	if op.Control != spec.Assign || op.Base != nil {
		return
	}
	for _, other := range p.operators {
		if !other.Assigns() && other.Fixity != spec.Postfix {
			p.singles.add(1, func(d *draft) (Case, bool) { return d.assignedAfter(other, op) })
		}
	}
}

// assignedAfter returns an assignment as the last operand of op, without the parentheses that it may need there.
func (d *draft) assignedAfter(op, assign *operator) (Case, bool) {
	s, operands := &sheet{draft: d}, d.trials(op.signatures.draw(d))[0]
	args, last := nodes(operands), operands[op.Arity-1]
	assignment := d.Operation(assign.Operator, s.hold(last).Node, untyped(last.Node))
	args[op.Arity-1] = syntax.Name(d.Reference.Syntax().PrintExpression(assignment, syntax.Style{})) // the printer never encloses a name
	k := d.Plain(d.Operation(op.Operator, args...), s.statements...)
	return k, k.Want.Open == "" && (k.Want.Error == "" || meetsAny(k, "event."))
}
