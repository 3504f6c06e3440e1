package ref

import (
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// maxPasses bounds the passes through all of a run's loops together.
const maxPasses = 100_000

// A machine is one run of a program. After an error it does nothing more.
type machine struct {
	applier
	variables []operand
	access    access
	shared    operand // the operand that a chain of comparisons uses twice
	passes    int
	failed    *term          // the innermost expression that the error arose in
	decided   [2]value.Value // when tracing, the operands that an operator's rules last saw
	recorded  *Error         // when tracing, the error that the last step ended in
	history   []Step         // when tracing, the steps so far
}

// wholeProgram is where an error is placed that belongs to no one node.
var wholeProgram = &syntax.Node{}

// run runs p with the caller's values.
// The outcome's lists are the machine's own, which its next run overwrites.
func (m *machine) run(p *Program, values []value.Value, tracing bool) Outcome {
	rules, clauses := m.Rules[:0], m.Clauses[:0]
	*m = machine{applier: applier{Program: p, Outcome: p.checked, steps: p.spent, tracing: tracing}, variables: m.variables[:0], history: m.history[:0]}
	m.Rules, m.Clauses = rules, clauses
	m.Rules, m.Clauses = append(m.Rules, p.checked.Rules...), append(m.Clauses, p.checked.Clauses...)
	if m.Err == nil {
		m.variables = append(m.variables, make([]operand, p.slots)...)
		m.bind(values)
	}
	result := m.block(p.body)
	switch {
	case m.Err != nil:
	case p.result != nil:
		result = m.eval(p.result)
	case result.Type() == nil:
		result = m.noResult()
	}
	switch {
	case m.Err == nil:
		m.Value, m.Approx = result.Value, result.approx
	case m.Err.Class == wire.Unsupported:
		m.Open, m.Refusable = nil, false
	case m.Err.Class == wire.Runtime && m.failed != nil && m.failed.unused:
		m.raise(spec.Unused, m.failed.Node)
	}
	return m.Outcome
}

// bind stores the caller's values in the first slots.
func (m *machine) bind(values []value.Value) {
	if len(values) != len(m.vars) {
		m.fail(wholeProgram, wire.Type, nil, "the program has %d variables, but was given %d values", len(m.vars), len(values))
		return
	}
	for i, v := range values {
		t, fits := m.vars[i].Type, false
		if v.Type() != nil && t.Accepts(v.Kind()) && (v.Kind() != value.KindBool || t.Kind() == value.KindBool) {
			m.variables[i].Value, fits = t.Fit(v)
		}
		if !fits {
			m.fail(wholeProgram, wire.Type, nil, "variable %s has type %s, which cannot hold %s", m.vars[i].Name, t.Name(), v)
		}
	}
}

// noResult returns the value of a program that gives none: the dialect's for an empty one, or else nil.
func (m *machine) noResult() operand {
	if len(m.body) == 0 {
		if v, _ := m.raise(spec.Empty, wholeProgram); v.Type() != nil {
			return operand{Value: v}
		}
	}
	return m.zero(value.KindNil)
}

// zero returns the zero of the dialect's first type of a kind.
func (m *machine) zero(kind value.Kind) operand {
	i := slices.IndexFunc(m.dialect.Types, func(t *value.Type) bool { return t.Kind() == kind })
	if i < 0 {
		m.silent(wholeProgram, "a result of kind "+kind.String())
		return operand{}
	}
	return operand{Value: m.dialect.Types[i].Zero()}
}

// block runs statements, and returns the result that one of them gives, if any does.
func (m *machine) block(statements []statement) (result operand) {
	for i := 0; i < len(statements) && m.Err == nil; i++ {
		switch s := &statements[i]; s.Kind {
		case syntax.Assign, syntax.Declare, syntax.Define:
			m.binding(s)
		case syntax.Evaluate:
			m.eval(&s.values[0])
		case syntax.While:
			m.loop(s)
		case syntax.Dump:
			result = m.dump(s.listed)
		case syntax.Empty:
		}
	}
	return result
}

func (m *machine) binding(s *statement) {
	valueAt := func(i int) operand {
		switch {
		case m.Err != nil:
			return operand{}
		case s.source(i) != nil:
			return m.eval(s.source(i))
		case s.Type != nil:
			return operand{Value: s.Type.Zero()}
		default:
			return m.zero(value.KindNil)
		}
	}
	ready := make([]operand, 0, 4)
	if s.Together {
		for i := range max(len(s.values), len(s.targets)) {
			ready = append(ready, valueAt(i))
		}
	}
	if s.Chained {
		ready = slices.Repeat([]operand{valueAt(0)}, len(s.targets))
	}
	for i := range s.targets {
		if target := &s.targets[i]; s.Together || s.Chained {
			m.store(target, ready[i])
		} else if s.Kind != syntax.Declare || !target.variable.valueless {
			m.store(target, valueAt(i))
		}
	}
}

func (m *machine) loop(s *statement) {
	condition := &s.values[0]
	for m.isTrue(condition.Node, m.eval(condition)) {
		if m.passes++; m.passes > maxPasses {
			m.fail(condition.Node, wire.Unsupported, nil, "the run is past the limit of %d loop passes", maxPasses)
			return
		}
		if m.block(s.body); m.Err != nil {
			return
		}
	}
}

// record counts a step, and adds it to the trace.
func (m *machine) record(n *syntax.Node, result operand, stored bool) {
	m.spend(n, 1)
	if !m.tracing {
		return
	}
	if len(m.history) < maxTraceSteps && (m.Err == nil || m.Err != m.recorded) {
		m.recorded = m.Err
		m.history = append(m.history, Step{
			Node: n, Value: result.Value, Rules: m.recent, Operands: m.decided, Stored: stored, Approx: result.approx != nil,
		})
	}
	m.recent, m.decided = nil, [2]value.Value{}
}
