package blame

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// tryIn tries a program in some settings, or in none.
func (q *inquiry) tryIn(plain string, uses []compose.SettingUse) Trial {
	if len(uses) == 0 {
		return q.tryText(plain)
	}
	if k, ok := q.InSettings(plain, uses...); ok {
		return q.try(k)
	}
	return Trial{}
}

func (q *inquiry) setting(f failure) (Trial, bool) {
	if f.Setting == "" {
		return Trial{}, false
	}
	if !compose.HasPlainForm(f.Case) {
		return q.hostOnly(f.Trial), true
	}
	t, plain := f.Trial, q.tryText(f.Plain)
	if !plain.Judged() && t.SettingUses() != nil { // nothing shows that the setting is at fault, unless a part of the program passes without it
		t = q.shrink(t, treePasses(), func(k compose.Case) (Trial, bool) {
			smaller := q.tryIn(k.Program, f.SettingUses())
			return smaller, smaller.Failed()
		})
		plain = q.tryText(t.Plain)
	}
	switch {
	case plain.Failed():
		if repaired := q.explain(plain); repaired.Passed() {
			return q.tryIn(repaired.Program, t.SettingUses()), true
		}
	case plain.Judged():
		q.record(q.settingCause(t))
	default:
		q.record(q.Guess(t))
	}
	return Trial{}, true
}

// settingCause explains a case whose plain program passes.
func (q *inquiry) settingCause(t Trial) Cause {
	if t.SettingUses() != nil { // a saved case cannot be written anew, but is small already
		t = q.fewestSettings(t)
		uses := t.SettingUses()
		t = q.shrink(t, treePasses(), func(k compose.Case) (Trial, bool) {
			smaller := q.tryIn(k.Program, uses)
			return smaller, smaller.Failed() && q.try(k).Passed()
		})
		t = q.plainestSetting(q.fewestSettings(t))
		f := q.examine(t)
		if respelled, ok := q.respelled(t); ok {
			return q.layoutCause(respelled)
		}
		for _, values := range [][]value.Value{q.constantsOf(f), {f.trace.Value}} {
			if held := q.held(values, true); held.Failed() && !t.Hung() && !q.failsInAnOperation(held) {
				return q.Guess(held)
			}
		}
		if step, ok := q.wrongStepOfSetting(t); ok {
			return q.name(step)
		}
		if tree, err := q.Reference.Syntax().Parse(t.Program); err == nil && t.Vars.IsZero() && q.tryTree(tree).Failed() && q.tryEnclosed(tree).Passed() {
			cause, _ := q.groupingCause(q.tryTree(tree)) // of the operators that the setting adds
			return cause
		}
		if onlyAddsStatements(f) {
			t.Case = q.Case(t.Program)
			return q.Guess(q.smallest(t)) // the added statements may fail without the operation
		}
	}
	cause := q.Guess(t)
	cause.Within, cause.Operator = cause.Suspects[0], ""
	if !compose.HasPlainForm(t.Case) { // no rule is known to hold without the setting
		cause.Within = ""
	}
	cause.Suspects = []string{Setting + t.Setting[strings.LastIndexByte(t.Setting, '+')+1:]}
	return cause
}

// wrongStepOfSetting reads a case's whole text as a plain program, as its setting may be written with something that is broken.
// With the host's variables it reads the plain one, which may have passed only because two wrong steps cancel out.
func (q *inquiry) wrongStepOfSetting(t Trial) (Trial, bool) {
	text := t.Program
	if !t.Vars.IsZero() {
		text = t.Plain
	}
	if whole := q.examine(Trial{Case: q.Case(text), Got: t.Got}); whole.tree != nil {
		if wrong := q.wrongSteps(whole, 1); wrong != nil {
			return wrong[0].Trial, true
		}
	}
	return Trial{}, false
}

// respelled returns a trial whose setting only drops spaces as a plain one, if it then meets a further rule of the dialect's own.
func (q *inquiry) respelled(t Trial) (Trial, bool) {
	if s := t.SettingUses()[0].Setting; len(t.SettingUses()) > 1 || s.Program+s.Operand+s.Variable != "" || s.Host {
		return Trial{}, false
	}
	plain := q.tryText(t.Program)
	return plain, plain.Failed() && len(plain.Rules) > len(t.Rules)
}

func (q *inquiry) fewestSettings(t Trial) Trial {
	for i := len(t.SettingUses()) - 1; i >= 0 && len(t.SettingUses()) > 1; i-- {
		if fewer := q.tryIn(t.Plain, slices.Delete(slices.Clone(t.SettingUses()), i, i+1)); fewer.Failed() {
			t = fewer
		}
	}
	return t
}

// plainestSetting returns the trial in the dialect's first setting that shows
// the fault, so that one fault in many settings is one cause.
func (q *inquiry) plainestSetting(t Trial) Trial {
	for _, s := range q.Settings() {
		for _, use := range q.SettingUses(s) {
			uses := []compose.SettingUse{use}
			if slices.Equal(uses, t.SettingUses()) {
				return t
			}
			if plainer := q.tryIn(t.Plain, uses); plainer.Failed() {
				return plainer
			}
		}
	}
	return t
}

// onlyAddsStatements reports whether a failure's settings merely make another plain
// program with assignments, whose failure is then no different from that of any other.
func onlyAddsStatements(f failure) bool {
	assigns := len(f.tree.Statements) > 0
	for _, use := range f.SettingUses() {
		if use.Setting.Outside || use.Setting.Host || use.Setting.Tight || use.Setting.Repeat != "" {
			return false
		}
		assigns = assigns || strings.Contains(use.Setting.Program, "{target}")
	}
	return assigns
}

// variables blames the first setting that replaces operands, if all that a failure needs is operands that are not constants.
func (q *inquiry) variables(f failure, _ Cause) (Cause, bool) {
	step, ok := q.outermost(f)
	if !ok || q.isOnConstants(f) {
		return Cause{}, false
	}
	for _, n := range []*syntax.Node{q.isolate(step.Node, f.values), q.inlined(f)} {
		if t := q.onVariables(n); t.Failed() {
			return q.settingCause(t), true
		}
	}
	return Cause{}, false
}

// onVariables returns a failure of n, which may be nil, in the first setting that replaces operands, if n passes as it is.
func (q *inquiry) onVariables(n *syntax.Node) Trial {
	settings := q.Settings()
	i := slices.IndexFunc(settings, func(s *spec.Setting) bool { return s.Operand != "" })
	if n == nil || i < 0 {
		return Trial{}
	}
	if plain := q.tryAlone(n); plain.Passed() {
		for _, use := range q.SettingUses(settings[i]) {
			if t := q.tryIn(plain.Program, []compose.SettingUse{use}); t.Failed() {
				return t
			}
		}
	}
	return Trial{}
}

// inlined returns a program's result with constants in place of its variables, or nil if it has no result or assigns.
func (q *inquiry) inlined(f failure) *syntax.Node {
	result := q.raised(f.tree).Result
	if result == nil || q.HasEffects(result) {
		return nil
	}
	return result.Rewrite(func(n *syntax.Node) *syntax.Node {
		if !n.IsName() {
			return nil
		}
		return q.spelling(f.values[n])
	})
}
