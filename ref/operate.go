package ref

import (
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// An operation is the program "a op b" with its variables, made without any text.
type operation struct {
	root     term
	node     syntax.Node
	args     []term
	names    []syntax.Node
	declared []variable
	vars     []Var
}

// grow makes room for n operands, whose names are a, b and so on.
func (o *operation) grow(n int) {
	const letters = 26
	if n <= len(o.args) {
		return
	}
	o.args, o.names, o.declared, o.vars = make([]term, n), make([]syntax.Node, n), make([]variable, n), make([]Var, n)
	for i := range o.names {
		o.names[i].Text = string(rune('a' + i%letters))
	}
}

// Apply returns the outcome of op on variables that hold the operands, which are
// values of the dialect's types, in the order written. It also returns what the
// first variable holds afterwards, which an assignment changes.
// It panics unless there is one operand for each of op's, and any number more for one that repeats.
func (r *Reference) Apply(op *spec.Operator, operands ...value.Value) (outcome Outcome, first value.Value) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	outcome, first = r.apply(w, op, operands)
	return outcome.detached(), first
}

// Settle is a quicker Apply for a caller that needs only the values. They are
// zero unless the outcome is a value that is neither open nor approximate.
func (r *Reference) Settle(op *spec.Operator, operands ...value.Value) (result, first value.Value) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	if outcome, first := r.apply(w, op, operands); outcome.Open == nil && outcome.Approx == nil {
		return outcome.Value, first
	}
	return value.Value{}, value.Value{}
}

func (r *Reference) apply(w *workspace, op *spec.Operator, operands []value.Value) (outcome Outcome, first value.Value) {
	if n := len(operands); n < op.Arity || n > op.Arity && op.Repeats() < 0 {
		panic("ref: the wrong number of operands for " + op.Name)
	}
	o := &w.operation
	o.grow(len(operands))
	for i, v := range operands {
		o.vars[i], o.declared[i] = Var{o.names[i].Text, v.Type()}, variable{slot: i, typ: v.Type()}
		o.args[i] = term{Node: &o.names[i], variable: &o.declared[i]}
	}
	o.node = syntax.Node{Op: op, Text: op.Spellings[0]}
	o.root = term{Node: &o.node, args: o.args[:len(operands)]}
	p := &w.program
	*p = Program{dialect: r.dialect, vars: o.vars[:len(operands)], slots: len(operands), result: &o.root}
	if r.dialect.Static || r.dialect.Checked {
		w.checker.applier = applier{Program: p}
		if r.dialect.Static {
			w.checker.infer(p.result, nil)
		}
		w.checker.finish()
	}
	if outcome = w.machine.run(p, operands, false); outcome.Err == nil {
		first = w.machine.variables[0].Value
	}
	return outcome, first
}

// Truth returns the outcome of using v as a condition. Its value, if it has one, is a boolean that belongs to no dialect.
func (r *Reference) Truth(v value.Value) Outcome {
	m := machine{applier: applier{Program: &Program{dialect: r.dialect}}}
	if holds := m.isTrue(wholeProgram, operand{Value: v}); m.Err == nil {
		m.Value = value.Bool(holds)
	}
	return m.Outcome
}
