package gen

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A role is what an operand does to show whether it runs, when, and how often.
type role int

const (
	givesZero role = iota // which tempts an implementation to skip the other operands
	givesOne
	reads   // the counter
	changes // the counter
	fails
)

// assigners returns the operators that change a variable.
func (g *Generator) assigners() []*operator {
	return slices.DeleteFunc(slices.Clone(g.operators), func(op *operator) bool { return !g.HasVariables() || !op.Assigns() })
}

// planOrder adds op with an operand that fails or changes a variable, in each place and beside each kind of operand.
func (p *planner) planOrder(op *operator) {
	for place := range op.Arity {
		for _, own := range []role{changes, fails} {
			for _, other := range first([]role{givesZero, givesOne, reads, changes}, 1+3*(op.Arity-1)) {
				cast := slices.Repeat([]role{other}, op.Arity)
				cast[place] = own
				if (place > 0 || !op.Assigns()) && (own == changes || other < reads) {
					play := func(d *draft) (Case, bool) { return d.ordered(op, cast) }
					p.singles.add(0, play)
					p.singles.add(1, play, play)
				}
			}
		}
	}
	if op.Arity == 1 || p.both == nil || len(p.assigners()) == 0 {
		return
	}
	races := bundle(func(d *draft) *syntax.Program {
		d.palette = smallValues
		return d.stage(op, op.signatures.draw(d), d.castAround(changes, op))
	})
	p.packs.add(0, races, races)
	p.packs.add(1, races, races)
}

// race returns an operator whose operands have random roles.
func (d *draft) race() (Case, bool) {
	op := pick(d, d.operators)
	if len(d.branching) > 0 && d.oneIn(4) {
		op = pick(d, d.branching)
	}
	return d.ordered(op, d.castAround(pick(d, []role{changes, changes, fails}), op))
}

// castAround gives one of op's operands a role, and the others random ones.
func (d *draft) castAround(lead role, op *operator) []role {
	cast := make([]role, op.Arity)
	for i := range cast {
		cast[i] = pick(d, []role{givesZero, givesOne, reads, reads, reads, changes, fails})
	}
	cast[d.IntN(len(cast))] = lead
	return cast
}

// ordered returns op on operands in these roles. The program's result is the operation's, or the counter afterwards.
func (d *draft) ordered(op *operator, cast []role) (Case, bool) {
	const mostDraws = 4
	for range mostDraws {
		d.variables, d.palette = nil, smallValues
		p := d.stage(op, op.signatures.draw(d), cast)
		if p == nil {
			continue
		}
		k := d.Composer.Case(d.Text(p, syntax.Style{}))
		if k.Want.Open == "" && (k.Want.Error == "" || k.Want.Error == wire.Runtime && slices.Contains(cast, fails)) {
			return k, true
		}
	}
	return Case{}, false
}

// stage returns nil if some role cannot be played by an operand of its type.
func (d *draft) stage(op *operator, s *signature, cast []role) *syntax.Program {
	p, counts := new(syntax.Program), slices.Contains(cast, changes)
	if (counts || op.Assigns() || slices.Contains(cast, reads)) && !d.HasVariables() {
		return nil
	}
	declare := func(name string, t *value.Type) *syntax.Node {
		initial := d.spellUsually(d.stocks[t].plain[0].value)
		if seven, ok := d.Convert(value.Int(7), t); ok && d.oneIn(2) {
			initial = d.spellUsually(seven)
		}
		p.Statements = append(p.Statements, d.Bind(name, t, initial.Node))
		return d.set(name, initial).Node
	}
	var counter *syntax.Node
	if counts || slices.Contains(cast, reads) {
		t := s.operands[max(0, slices.Index(cast, changes))]
		if !isNumber(t) && d.oneIn(2) {
			t = d.types[0]
		}
		counter = declare(names[0], t)
	}
	args := make([]*syntax.Node, op.Arity)
	for i, t := range s.operands {
		switch plain := d.stocks[t].boundaries; {
		case i == 0 && op.Assigns() && counter != nil && cast[0] >= reads:
			args[i] = counter
		case i == 0 && op.Assigns():
			initial := plain[min(int(cast[0]), 1, len(plain)-1)]
			args[i], p.Statements = syntax.Name(names[1]), append(p.Statements, d.Bind(names[1], t, initial.Node))
		case cast[i] == reads:
			args[i] = d.asType(d.variables[0].term, t)
		case cast[i] == changes:
			args[i] = d.asType(d.change(), t)
		case cast[i] == fails && len(d.failures[t]) > 0:
			args[i] = pick(d, d.failures[t])
		case cast[i] != fails:
			args[i] = plain[min(int(cast[i]), len(plain)-1)].Node
		}
		if args[i] == nil {
			return nil
		}
	}
	p.Result = d.Operation(op.Operator, args...)
	if counts && (!slices.Contains(cast, reads) && !d.oneIn(8) || d.oneIn(4)) {
		p.Statements = append(p.Statements, &syntax.Statement{Kind: syntax.Evaluate, Values: []*syntax.Node{p.Result}})
		p.Result = counter
	}
	return p
}

// change returns an expression that changes the first variable, if it can one that would change it again. It may be none.
func (d *draft) change() term {
	const mostDraws = 12
	assigners, counter := d.assigners(), d.variables[0]
	var found term
	for draw := 0; draw < mostDraws && len(assigners) > 0; draw++ {
		op, t := pick(d, assigners), counter.value.Type()
		i := slices.IndexFunc(op.signatures.items, func(s *signature) bool { return s.operands[0] == t && !s.isMixed() })
		if i < 0 {
			continue
		}
		operands := []term{counter.term, d.spellUsually(d.value(place{typ: t}))}[:op.Arity]
		once := d.foresee(op.Operator, operands)
		if !once.sound() || once.value == counter.value {
			continue
		}
		found = term{Node: (&sheet{draft: d}).operation(op, operands, holdsNone), value: once.value}
		if operands[0].value = once.value; d.foresee(op.Operator, operands).value != once.value || d.oneIn(6) {
			break
		}
	}
	return found
}

// asType returns x, or if it is not of type t an operation on it that is, or nil.
func (d *draft) asType(x term, t *value.Type) *syntax.Node {
	if x.Node == nil || x.value.Type() == t {
		return x.Node
	}
	var bridges []*syntax.Node
	for _, op := range d.givers[t] {
		takesIt := func(s *signature) bool { return s.operands[0] == x.value.Type() && !s.isMixed() }
		if op.Control == spec.Eager && slices.ContainsFunc(op.giving[t].items, takesIt) {
			bridges = append(bridges, d.Operation(op.Operator, []*syntax.Node{x.Node, untyped(d.stocks[x.value.Type()].plain[0].Node)}[:op.Arity]...))
		}
	}
	if bridges == nil {
		return nil
	}
	return pick(d, bridges)
}
