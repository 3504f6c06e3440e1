package blame

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// These probes ask whether the fault lies in a value, and not in the operator that meets it.

func (q *inquiry) shownResult(f failure, _ Cause) (Cause, bool) {
	if f.trace.Err != nil || f.Got.Error != "" || q.Spell(f.trace.Value) == nil {
		return Cause{}, false
	}
	shown := q.tryAlone(q.Spell(f.trace.Value))
	if shown.Program == f.Program || !shown.Failed() || shown.Got.Type != f.Got.Type || shown.Got.Value != f.Got.Value {
		return Cause{}, false
	}
	for _, step := range q.wrongSteps(q.examine(shown), 1) {
		return q.Guess(step.Trial), true
	}
	return Cause{}, false
}

func (q *inquiry) heldValues(f failure, _ Cause) (Cause, bool) {
	held := q.held(q.constantsOf(f), false)
	for _, step := range slices.Backward(f.trace.Steps) {
		if step.Stored && !held.Failed() {
			if held = q.held([]value.Value{step.Value}, true); !held.Failed() && step.Operands[0] != step.Value {
				held = q.stored(step.Operands[0], step.Value.Type())
			}
			break
		}
	}
	if !held.Failed() || f.Hung() || q.failsInAnOperation(held) {
		return Cause{}, false
	}
	return q.Guess(held), true
}

// stored tries to give a new variable of type t a value that has to be converted for it.
func (q *inquiry) stored(v value.Value, t *value.Type) Trial {
	if q.spelling(v) == nil || t == nil || !q.HasVariables() {
		return Trial{}
	}
	return q.tryAlone(syntax.Name("a"), q.Bind("a", t, q.spelling(v)))
}

// failsInAnOperation reports whether a probe's own program uses an operator that is wrong, and so shows nothing else.
func (q *inquiry) failsInAnOperation(t Trial) bool {
	f := q.examine(t)
	return f.tree != nil && slices.ContainsFunc(q.wrongSteps(f, 1), func(step wrongStep) bool { return step.node.Op != nil && !q.writesValue(f, step.node) })
}

// constantsOf returns the first few values that a program's text settles, which a compiler may keep in a table: not that of its whole result.
func (q *inquiry) constantsOf(f failure) []value.Value {
	const most = 8
	var values []value.Value
	f.tree.Rewrite(func(n *syntax.Node) *syntax.Node {
		v, ran := f.values[n]
		if !ran && compose.IsConstant(n) {
			v = q.Reference.Eval(q.Text(&syntax.Program{Result: n}, syntax.Style{})).Value
		}
		settled := compose.IsConstant(n) || n != f.tree.Result && namesOf(&syntax.Program{Result: n}) == nil
		if settled && v.Type() != nil && len(values) < most && !slices.Contains(values, v) {
			values = append(values, v)
		}
		if compose.IsConstant(n) {
			return n
		}
		return nil
	})
	return values
}

// held looks for a failure in merely keeping values in variables and reading one back: each alone if
// that is asked for, and then any two that are equal as numbers, such as 0 and -0. A table of constants may keep just one.
func (q *inquiry) held(values []value.Value, alone bool) Trial {
	values = slices.DeleteFunc(slices.Clone(values), func(v value.Value) bool { return !q.HasVariables() || q.spelling(v) == nil })
	bind := func(name string, v value.Value) *syntax.Statement { return q.Bind(name, v.Type(), q.spelling(v)) }
	kept := func(v value.Value) Trial { return q.tryAlone(syntax.Name("a"), bind("a", v)) }
	for i, x := range values {
		if alone && kept(x).Failed() {
			return kept(x)
		}
		for _, y := range values[:i] {
			if twins := x.Text() == y.Text() || compose.IsNumber(x.Type()) && compose.IsNumber(y.Type()) && x.Float() == y.Float(); !twins || !kept(x).Passed() || !kept(y).Passed() {
				continue
			}
			for _, name := range []string{"b", "a"} {
				if both := q.tryAlone(syntax.Name(name), bind("a", y), bind("b", x)); both.Failed() {
					return both
				}
			}
		}
	}
	return Trial{}
}

// unskipped tries the first operation that skips an assignment, on constants and with an error to skip instead.
// That shows a faulty short circuit without the operators that it takes to look at a variable.
func (q *inquiry) unskipped(f failure, _ Cause) (Cause, bool) {
	for _, step := range f.trace.Steps {
		skipped := slices.IndexFunc(step.Node.Args, func(arg *syntax.Node) bool {
			_, ran := f.values[arg]
			return !ran && q.HasEffects(arg)
		})
		if skipped < 0 || len(q.Failures(step.Value.Type())) == 0 {
			continue
		}
		if n := q.isolate(step.Node, f.values); n != nil {
			n.Args[skipped] = q.Failures(step.Value.Type())[0]
			if t := q.tryAlone(n); t.Failed() && t.Want.Error == "" {
				return q.Guess(t), true
			}
		}
	}
	return Cause{}, false
}

// withoutError puts values in place of an operand that fails, as the operator around it may be refused, or skip it, whatever it is.
func (q *inquiry) withoutError(f failure, _ Cause) (Cause, bool) {
	if around, _ := q.aroundError(f); around == nil {
		return Cause{}, false
	}
	failing := f.trace.Steps[len(f.trace.Steps)-1].Node
	for _, t := range q.Types() {
		if n := q.spelling(q.Ordinary(t)[0]); n != nil {
			if mended := q.tryTree(f.tree.Replace(failing, n)); mended.Failed() && mended.Want.Error == "" && mended.Got.Error == f.Got.Error && mended.Got.Value == f.Got.Value {
				for _, step := range q.wrongSteps(q.examine(mended), 1) {
					mended = step.Trial
				}
				return q.name(mended), true
			}
		}
	}
	return Cause{}, false
}

// withOperand tries a failure with one operand of its operation replaced.
func (q *inquiry) withOperand(f failure, operation *syntax.Node, i int, operand *syntax.Node) (Trial, *syntax.Node) {
	n := *operation
	n.Args = slices.Clone(n.Args)
	n.Args[i] = operand
	return q.tryTree(f.tree.Replace(operation, &n)), &n
}

// truth blames the rule for a value's truth, if the failure needs that value and another operator misjudges it too.
func (q *inquiry) truth(f failure, cause Cause) (Cause, bool) {
	step, ok := q.outermost(f)
	if !ok || !q.asksTruth(step.Node.Op) {
		return Cause{}, false
	}
	for i, arg := range step.Node.Args {
		v := f.values[arg]
		if v.Type() == nil || step.Node.Op.Control == spec.Conditional && i != step.Node.Op.Condition {
			continue
		}
		outcome, written := q.Reference.Truth(v), q.spelling(v)
		for n := range f.tree.All() {
			if written == nil && compose.IsConstant(n) && f.values[n] == v { // it has passed alone
				written = bare(n)
			}
		}
		misjudges := func(op *cases.Operator) bool {
			return op.Operator != step.Node.Op && q.asksTruth(op.Operator) && q.misjudges(op, v, written)
		}
		if outcome.Err == nil && q.misjudges(q.Operator(step.Node.Op), v, written) && slices.ContainsFunc(q.Operators(), misjudges) {
			if len(outcome.Rules) > 0 { // a dialect need not have rules of truth
				cause.Suspects, cause.Operator = ids(outcome.Rules[len(outcome.Rules)-1:]), ""
			}
			cause.misjudged = v.Type().Name() + " " + textClass(v.Text())
			return cause, true
		}
	}
	return Cause{}, false
}

// asksTruth reports whether op acts on nothing but the truth of an operand.
func (b *Blamer) asksTruth(o *spec.Operator) bool {
	op := b.Operator(o)
	return op != nil && !op.Assigns() && (op.IsLazy() || slices.Contains(op.As, b.Dialect.Truth()) || op.Arity == 1 && b.followsTruth(op))
}

// followsTruth reports whether a unary operator gives one value for every true operand, and another for every false one.
func (b *Blamer) followsTruth(op *cases.Operator) bool {
	results := map[bool]value.Value{}
	for _, s := range op.Signatures {
		for _, v := range b.Ordinary(s.Operands[0]) {
			result, _ := b.Reference.Settle(op.Operator, v)
			holds := compose.IsTrue(b.Composer, v)
			if earlier, seen := results[holds]; result.Type() == nil || seen && earlier.Text() != result.Text() {
				return false
			}
			results[holds] = result
		}
	}
	return len(results) == 2 && results[true] != results[false]
}

// misjudges reports whether op answers for the condition v just as it should for one of the opposite truth.
func (q *inquiry) misjudges(op *cases.Operator, v value.Value, written *syntax.Node) bool {
	byTruth := map[bool][]value.Value{}
	for _, other := range slices.Concat(q.Ordinary(v.Type()), q.Falsehoods(v.Type()), q.Ordinary(q.Types()[0])) {
		holds := compose.IsTrue(q.Composer, other)
		byTruth[holds] = append(byTruth[holds], other)
	}
	holds := compose.IsTrue(q.Composer, v)
	if len(byTruth[!holds]) == 0 || len(byTruth[true]) == 0 || written == nil {
		return false
	}
	for _, others := range [][]value.Value{byTruth[true], byTruth[false]} { // what decides between && and || may be either
		if len(others) == 0 {
			continue
		}
		with := func(condition *syntax.Node) Trial {
			operands := make([]*syntax.Node, op.Arity)
			for i := range operands {
				operands[i] = q.Spell(others[i%len(others)])
			}
			operands[op.Condition] = condition
			return q.tryAlone(q.Operation(op.Operator, operands...))
		}
		opposite := byTruth[!holds][0]
		t, other := with(written), with(q.Spell(opposite))
		// An operator that gives back its operand gives this one, where it would give the opposite.
		givesBack := t.Got.Value == v.Text() && slices.ContainsFunc(op.Rules, func(r *spec.Rule) bool { return r.Passes("a") && slices.Contains(other.Rules, r) })
		if t.Failed() && other.Passed() && (t.Got.Value == other.Got.Value || givesBack) {
			return true
		}
	}
	return false
}

// plainerNumeral leaves out the parts of a string that other rules of its conversion deal with.
func (q *inquiry) plainerNumeral(f failure, cause Cause) (Cause, bool) {
	step, ok := q.outermost(f)
	for i, written := range cause.Operands {
		if !ok || !isString(written) || step.Operands[i].Type() == nil || !compose.IsNumber(step.Operands[i].Type()) {
			continue
		}
		trimmed := strings.TrimFunc(written.Text(), func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
		for _, text := range []string{strings.TrimLeft(trimmed, "+-"), trimmed} {
			plainer, _ := written.Type().Parse(text)
			if plainer == written || q.spelling(plainer) == nil {
				continue
			}
			if t, _ := q.withOperand(f, step.Node, i, q.spelling(plainer)); t.Failed() && t.Got.Error == f.Got.Error {
				return q.name(t), true
			}
		}
	}
	return Cause{}, false
}

// conversion tells a fault of a conversion from one of the operator after it, by writing each operand in turn as what it converts to.
func (q *inquiry) conversion(f failure, cause Cause) (Cause, bool) {
	step, ok := q.outermost(f)
	if !ok || step.Node.Op.Control == spec.Conditional || step.Node.Op.Assigns() || len(step.Node.Args) > step.Node.Op.Arity { // the step of a list shows only its last operation
		return Cause{}, false
	}
	for i, written := range cause.Operands {
		seen := q.spelling(step.Operands[i])
		if seen == nil || written.Type() == nil || written == step.Operands[i] {
			continue
		}
		if constant := q.spelling(written); constant != nil && !q.writesValue(f, step.Node.Args[i]) {
			if t, _ := q.withOperand(f, step.Node, i, constant); t.Passed() { // it needs how the operand is written, and not its value
				continue
			}
		}
		direct, n := q.withOperand(f, step.Node, i, seen)
		if direct.Failed() && direct.Program != f.Program {
			return q.name(direct), true
		}
		rules := q.conversionsOf(step, i, direct)
		if rules == nil || !direct.Passed() {
			continue
		}
		if t := q.onVariables(n); t.Failed() && t.Got == f.Got { // a conversion only kept the operation from being folded
			return q.settingCause(t), true
		}
		cause.suspect(rules[0].ID)
		suspected := func(r *spec.Rule) bool {
			return !q.elsewhere(step.Node.Op, step.Node.Args[i], step.Operands[i].Type(), r).Passed()
		}
		if j := slices.IndexFunc(rules, suspected); j >= 0 {
			cause.Suspects, cause.Operator, cause.Operands = []string{rules[j].ID}, "", [2]value.Value{written, cause.Operands[1-i]}
		}
		if plainest := q.Writable(written.Type(), []value.Value{compose.Sample(written.Type())}); plainest != nil && cause.outcome() == refused {
			if t, _ := q.withOperand(f, step.Node, i, q.Spell(plainest[0])); t.Failed() && t.Got.Error == f.Got.Error {
				cause.theory = theory("no " + written.Type().Name() + " is converted")
			}
		}
		return cause, true
	}
	return Cause{}, false
}

// incremented blames a conversion for a wrong increment, if it fails on the variable's value without one.
func (q *inquiry) incremented(f failure, _ Cause) (Cause, bool) {
	step, ok := q.outermost(f)
	if !ok || step.Node.Op.Control != spec.Increment || step.Value.Type() == nil {
		return Cause{}, false
	}
	read := slices.IndexFunc(f.trace.Steps, func(s ref.Step) bool { return s.Node == step.Node.Args[0] })
	written := q.spelling(f.trace.Steps[max(read, 0)].Value)
	for _, rule := range step.Rules {
		if written == nil || !converts(q.Dialect, rule) {
			continue
		}
		if t := q.elsewhere(step.Node.Op, written, step.Value.Type(), rule); t.Failed() {
			return q.name(t), true
		}
	}
	return Cause{}, false
}

// elsewhere has a rule convert op's operand to type t for another operator, which merely gives it back, as x + 0 does. It takes
// the one that does the least else to it, as a further conversion may hide the fault or add one. There may be none.
func (q *inquiry) elsewhere(op *spec.Operator, written *syntax.Node, t *value.Type, rule *spec.Rule) Trial {
	var plainest compose.Case
	fewest := math.MaxInt
	for _, id := range q.Identities(t) {
		if id.Op == op || len(id.Op.As) >= fewest {
			continue
		}
		if k := q.Plain(q.Operation(id.Op, written, id.Operand)); slices.Contains(k.Rules, rule) {
			plainest, fewest = k, len(id.Op.As)
		}
	}
	if plainest.Program == "" || plainest.Want.Error != "" {
		return Trial{}
	}
	return q.try(plainest)
}

// conversionsOf returns the rules of conversions that one operand meets in a step, in order, and not in its direct form.
// Truth is left out: an operator that gives back its operand only seems to misjudge it.
func (q *inquiry) conversionsOf(step ref.Step, operand int, direct Trial) (rules []*spec.Rule) {
	remaining, _ := q.outermost(q.examine(direct))
	own := slices.Clone(step.Rules)
	if operand == 0 { // the other operand's rules come after its own
		slices.Reverse(own)
	}
	for _, rule := range remaining.Rules {
		if i := slices.Index(own, rule); i >= 0 {
			own = slices.Delete(own, i, i+1)
		}
	}
	if operand == 0 {
		slices.Reverse(own)
	}
	for _, rule := range own {
		if slices.ContainsFunc(step.Node.Op.As, func(c *spec.Block) bool { return c != q.Dialect.Truth() && slices.Contains(c.Rules, rule) }) {
			rules = append(rules, rule)
		}
	}
	return rules
}

// oddSpelling suspects a literal's form too, if the failure needs it. Whole numbers with and without a point are both usual.
func (q *inquiry) oddSpelling(f failure, cause Cause) (Cause, bool) {
	for n := range f.tree.All() {
		if n.Literal == nil || strings.Trim(n.Text, "0123456789.") == "" || n == f.tree.Result {
			continue
		}
		alone := q.examine(Trial{Case: q.Plain(literalAlone(n, f.values[n]))})
		if usual := q.spelling(alone.trace.Value); usual != nil && q.tryTree(f.tree.Replace(n, usual)).Passed() {
			cause.suspect(literalSuspects(alone.Rules)...)
			cause.theory = theory("it mistakes an unusual spelling of " + alone.Want.String())
			return cause, true
		}
	}
	return Cause{}, false
}

// withoutSeparators takes the separators out of a lone number, if the fault does not need them.
func (q *inquiry) withoutSeparators(f failure, _ Cause) (Cause, bool) {
	n := f.tree.Result
	if !isLoneLiteral(f.tree) || n == nil || n.Literal == nil || n.Literal.Separator == "" || !strings.Contains(n.Text, n.Literal.Separator) {
		return Cause{}, false
	}
	plain := *n
	plain.Text = unseparated(n)
	if t := q.tryAlone(&plain); t.Failed() && t.Want.Value == f.Want.Value {
		return q.name(t), true
	}
	return Cause{}, false
}
