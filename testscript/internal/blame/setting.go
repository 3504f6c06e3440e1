package blame

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

func (q *inquiry) tryDressed(plain string, dress []compose.Dressing) Trial {
	if len(dress) == 0 {
		return q.try(q.Case(plain))
	}
	if k, ok := q.Dress(plain, dress...); ok {
		return q.try(k)
	}
	return Trial{}
}

// setting explains a case whose plain program passes.
func (q *inquiry) setting(t Trial) Cause {
	if t.Dress != nil { // a saved case cannot be dressed anew, but is small already
		t = q.fewestSettings(t)
		dress := t.Dress
		t = q.reduce(t, func(p *syntax.Program) (Trial, bool) {
			plain := q.Text(withoutParentheses(p), syntax.Style{})
			smaller := q.tryDressed(plain, dress)
			return smaller, smaller.Failed() && q.try(q.Case(plain)).Passed()
		})
		t = q.plainestSetting(q.fewestSettings(t))
		if respelled, ok := q.respelled(t); ok {
			return q.layout(respelled)
		}
		if held := q.held(append(constantsOf(q.trace(t)), q.trace(t).Value), 1); held.Failed() && !t.Hung() {
			return q.attribute(held)
		}
	}
	cause := q.attribute(t)
	cause.Within = cause.Suspects[0]
	cause.Suspects = []string{Setting + t.Setting[strings.LastIndexByte(t.Setting, '+')+1:]}
	return cause
}

// respelled returns a trial whose setting only drops spaces as a plain one, if it then meets a further rule of the dialect's own.
func (q *inquiry) respelled(t Trial) (Trial, bool) {
	if s := t.Dress[0].Setting; len(t.Dress) > 1 || s.Program+s.Operand+s.Variable != "" {
		return Trial{}, false
	}
	plain := q.try(q.Case(t.Program))
	return plain, plain.Failed() && len(plain.Rules) > len(t.Rules)
}

// constantsOf returns the values of a program's first few constants.
func constantsOf(trace *ref.Trace) []value.Value {
	const most = 4
	var constants []value.Value
	if trace.Tree == nil {
		return nil
	}
	values := valuesOf(trace.Steps)
	trace.Tree.Rewrite(func(n *syntax.Node) *syntax.Node {
		if !compose.IsConstant(n) {
			return nil
		}
		if v := values[n]; v.Type() != nil && len(constants) < most {
			constants = append(constants, v)
		}
		return n
	})
	return constants
}

func (q *inquiry) fewestSettings(t Trial) Trial {
	for i := len(t.Dress) - 1; i >= 0 && len(t.Dress) > 1; i-- {
		if fewer := q.tryDressed(t.Plain, slices.Delete(slices.Clone(t.Dress), i, i+1)); fewer.Failed() {
			t = fewer
		}
	}
	return t
}

// plainestSetting returns the trial in the dialect's first setting that shows
// the fault, so that one fault in many settings is one cause.
func (q *inquiry) plainestSetting(t Trial) Trial {
	for _, s := range q.Settings() {
		for _, pick := range compose.Picks(s) {
			dress := []compose.Dressing{{Setting: s, Pick: pick}}
			if slices.Equal(dress, t.Dress) {
				return t
			}
			if plainer := q.tryDressed(t.Plain, dress); plainer.Failed() {
				return plainer
			}
		}
	}
	return t
}

// composite returns the cause of a failure that needs more than one operation on constants.
// If all that it needs is operands in variables, and a setting does as much, that setting is to blame.
func (q *inquiry) composite(t Trial) Cause {
	trace := q.trace(t)
	if inlined := inline(trace.Tree); inlined != nil {
		plain := q.try(q.Case(q.Text(inlined, syntax.Style{})))
		if dressed := q.plainestSetting(Trial{Case: compose.Case{Plain: plain.Program}}); plain.Passed() && dressed.Failed() {
			return q.setting(dressed)
		}
	}
	if held := q.held(constantsOf(trace), 2); held.Failed() && !t.Hung() {
		return q.attribute(held)
	}
	return q.attribute(t)
}

// inline returns the program with constants for its variables, or nil unless
// it only binds constants and then computes with them.
func inline(p *syntax.Program) *syntax.Program {
	if p == nil || len(p.Statements) == 0 || p.Result == nil || p.Result.Op == nil || compose.HasEffects(p.Result) {
		return nil
	}
	constants := map[string]*syntax.Node{}
	for _, s := range p.Statements {
		if len(s.Names) != 1 || len(s.Values) != 1 || s.Values[0] == nil || constants[s.Names[0].Text] != nil {
			return nil
		}
		if v := s.Values[0]; !compose.IsConstant(v) && (v.Op == nil || !isSpelling(v)) {
			return nil
		}
		constants[s.Names[0].Text] = s.Values[0]
	}
	return (&syntax.Program{Result: p.Result}).Rewrite(func(n *syntax.Node) *syntax.Node {
		if n.IsName() {
			return constants[n.Text]
		}
		return nil
	})
}
