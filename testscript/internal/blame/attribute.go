package blame

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

func prefixed[T ~string](prefix string, names ...T) []string {
	ids := make([]string, len(names))
	for i, name := range names {
		ids[i] = prefix + string(name)
	}
	return ids
}

const adoption = event + string(spec.Adopted)

var (
	orderEvents = prefixed(event, spec.Changed, spec.Reassigned, spec.Overwritten, spec.Order)
	rareForms   = prefixed("syntax.", spec.FormUneven, spec.FormMultiple, spec.FormWhile, spec.FormDefine, spec.FormDump, spec.FormNoResult, spec.FormEmpty)

	// A program that is as small as it can be meets these only if it needs them to fail. The first that it meets is to blame.
	rareRules = slices.Concat(orderEvents, prefixed(event, spec.Duplicate, spec.Parenthesized, spec.Empty), rareForms, prefixed(event, spec.Redeclared, spec.Adopted))

	// The forms that any program with variables has, the least common first.
	basicForms = []spec.Form{spec.FormDiscard, spec.FormConstant, spec.FormAssignment, spec.FormAnnotation, spec.FormVariable}
)

func ids(rules []*spec.Rule) []string {
	names := make([]string, len(rules))
	for i, rule := range rules {
		names[i] = rule.ID
	}
	return names
}

// attribute names the suspects that a failure's own program points at. It asks nothing.
func (b *Blamer) attribute(f failure) Cause {
	cause := Cause{Trial: f.Trial}
	if f.tree == nil || f.trace.Err != nil && len(f.trace.Steps) == 0 {
		if cause.Suspects = []string{Unexplained}; f.trace.Err.Rule != nil {
			cause.Suspects[0] = f.trace.Err.Rule.ID
		}
	}
	if f.tree == nil {
		return cause
	}
	step, hasOperation := b.outermost(f)
	cause.arguments, cause.Outline, cause.Everyday = b.operandsOf(f), outline(f.tree), b.isEveryday(f)
	copy(cause.Operands[:], cause.arguments)
	if cause.Suspects == nil {
		cause.suspect(b.suspects(f)...)
	}
	if len(cause.Suspects) == 0 { // it may be a minus and a literal that make one constant
		cause.suspect(literalSuspects(f.trace.Rules)...)
	}
	if len(cause.Suspects) == 0 {
		cause.Suspects = []string{Unexplained}
	}
	if hasOperation {
		if cause.operation = step.Node.Op; servesSeveral(b.Dialect, cause.Suspects[0]) {
			cause.Operator = step.Node.Op.Name
		}
	} else if root := b.raised(f.tree).Result; root != nil && len(f.trace.Steps) == 0 {
		cause.operation = root.Op
	}
	if around, mended := b.aroundError(f); around != nil {
		cause.Suspects, cause.Operator, cause.operation = []string{f.trace.Err.Rule.ID}, around.Name, nil
		if step, ok := b.outermost(mended); ok {
			cause.suspect(decider(step)...)
			cause.Operands = [2]value.Value{}
			copy(cause.Operands[:], b.operandsOf(mended))
		}
		cause.theory = theory("an error is lost under " + firstToken(around))
	} else if b.skipsEffect(f) {
		cause.theory = "a skipped operand runs"
	} else if isLoneLiteral(f.tree) && f.Costly() {
		cause.theory = theory("a literal of type " + f.Want.Type + " crashes")
	}
	if strings.HasSuffix(cause.Suspects[0], ".mismatch") && f.Got.Error.IsLanguageError() {
		cause.suspect(ErrorClass)
	}
	return cause
}

// firstToken is what the forms of one operator share, as those for an empty list and for any other do.
func firstToken(op *spec.Operator) string {
	return op.Patterns[0][slices.IndexFunc(op.Patterns[0], func(p spec.Part) bool { return p.Token != "" })].Token
}

// aroundError returns the operator, if there is one, whose operand is an error. That is right
// on its own, or the program would be smaller. It also returns the program with a value in that operand's place.
func (b *Blamer) aroundError(f failure) (around *spec.Operator, mended failure) {
	if f.trace.Err == nil || f.trace.Err.Rule == nil || len(f.trace.Steps) == 0 {
		return nil, f
	}
	failing := f.trace.Steps[len(f.trace.Steps)-1].Node
	for parent := range f.tree.All() {
		place := slices.Index(parent.Args, failing)
		if place < 0 || parent.Op.Assigns() && (parent.Op.Base == nil || parent.Op.Base.Control == spec.Eager) || isBinding(parent) || parent.Op.Control == spec.Sequence && (place > 0 || failing.Op != nil && failing.Op.Assigns()) {
			continue
		}
		for _, t := range b.Types() {
			if mended = b.examine(Trial{Case: compose.Case{Program: b.Text(f.tree.Replace(failing, b.Spell(b.Ordinary(t)[0])), syntax.Style{})}}); mended.trace.Err == nil {
				return parent.Op, mended
			}
		}
		return parent.Op, f
	}
	return nil, f
}

// skipsEffect reports whether a program skips an operand that would fail, or assign, if it ran.
func (b *Blamer) skipsEffect(f failure) bool {
	return f.trace.Err == nil && slices.ContainsFunc(f.trace.Steps, func(step ref.Step) bool {
		return !compose.IsConstant(step.Node) && slices.ContainsFunc(step.Node.Args, func(arg *syntax.Node) bool { // a minus may be one with its literal
			_, ran := f.values[arg]
			return !ran && !step.Node.Op.Assigns() && (b.HasEffects(arg) || b.Reference.Eval(b.Text(withResult(b.raised(f.tree), arg), syntax.Style{})).Err != nil)
		})
	})
}

func (b *Blamer) suspects(f failure) []string {
	met := ids(f.trace.Rules)
	step, hasOperation := b.outermost(f)
	if i := slices.IndexFunc(rareRules, func(id string) bool { return slices.Contains(met, id) }); i >= 0 {
		suspects := rareRules[i : i+1 : i+1]
		if hasOperation && rareRules[i] == adoption {
			return append(suspects, decider(step)...)
		}
		for _, s := range f.trace.Steps { // an increment that takes effect too late upsets every kind of order
			if s.Node.Op != nil && s.Node.Op.Control == spec.Increment && i < len(orderEvents) {
				return append(suspects, decider(s)...)
			}
		}
		return suspects
	}
	if err := f.trace.Err; hasOperation && compose.IsStore(step.Node) && err != nil && err.Rule != nil && strings.HasPrefix(err.Rule.ID, event) {
		return []string{err.Rule.ID} // the variable refuses the store, once the operator has done its part
	}
	if hasOperation {
		return b.operationSuspects(f, step)
	}
	if isLoneLiteral(f.tree) {
		return literalSuspects(f.trace.Rules)
	}
	var suspects []string
	for _, step := range slices.Backward(f.trace.Steps) {
		if step.Node.IsName() { // it is stored, or read without a value
			suspects = append(suspects, ids(step.Rules)...)
		}
	}
	for _, form := range basicForms {
		if rule := b.Dialect.Form(form); slices.Contains(f.trace.Rules, rule) {
			return append(suspects, rule.ID)
		}
	}
	return suspects
}

// isLoneLiteral reports whether a program is one literal, perhaps with the variable that gives it its type.
func isLoneLiteral(p *syntax.Program) bool {
	nodes := slices.Collect(p.All())
	if len(nodes) == 3 && nodes[1].Literal != nil && len(nodes[1].Literal.Adopts) > 0 && nodes[0].Text == "k" {
		return true
	}
	return len(nodes) == 1 && nodes[0].Literal != nil
}

// literalSuspects returns a lone literal's escapes, its own rules and then its overflow, each from the last met.
func literalSuspects(met []*spec.Rule) []string {
	var suspects []string
	for _, prefix := range []string{"escape.", "literal.", event} {
		for _, rule := range slices.Backward(met) {
			if strings.HasPrefix(rule.ID, prefix) {
				suspects = append(suspects, rule.ID)
			}
		}
	}
	return suspects
}

// operationSuspects returns the rule that decided a step, the others that it met, and
// those that decided the operands that had to stay operations. Truth, and conversions
// that all operands of a type meet, are suspected only by their own probes. A name that was never declared would fail without the operation.
func (b *Blamer) operationSuspects(f failure, step ref.Step) []string {
	suspects := slices.Concat(decider(step), ids(slices.DeleteFunc(slices.Clone(step.Rules), func(r *spec.Rule) bool {
		return r.ID == event+string(spec.Undeclared) || converts(b.Dialect, r) && (r.When == "" || b.Dialect.Truth() != nil && slices.Contains(b.Dialect.Truth().Rules, r))
	})))
	for _, s := range f.trace.Steps {
		if slices.Contains(step.Node.Args, s.Node) && s.Node.Op != nil && !b.writesValue(f, s.Node) {
			suspects = append(suspects, decider(s)...)
		}
	}
	return suspects
}

// decider returns the operator's own rule that gave the step its result, or else the last rule met.
func decider(step ref.Step) []string {
	for _, rule := range slices.Backward(step.Rules) {
		if slices.Contains(step.Node.Op.Rules, rule) {
			return []string{rule.ID}
		}
	}
	return ids(step.Rules[max(0, len(step.Rules)-1):])
}

// writesValue reports whether n is no more than the way to write its value: a constant, or such as 0 / 0 and -127 - 1.
func (b *Blamer) writesValue(f failure, n *syntax.Node) bool {
	v := f.values[n]
	if compose.IsConstant(n) || v.Type() == nil || n.Op == nil || !b.writesValue(f, n.Args[0]) || !compose.IsConstant(n.Args[len(n.Args)-1]) {
		return compose.IsConstant(n)
	}
	if usual := b.Spell(v); usual != nil && usual.Literal != nil {
		return false
	}
	for spelled := range b.spellings(v) {
		if spelled.Op == n.Op && b.Reference.Syntax().PrintExpression(spelled, syntax.Style{}) == b.Reference.Syntax().PrintExpression(bare(n), syntax.Style{}) {
			return true
		}
	}
	return false
}

// isOnConstants reports whether a program is one operation on constants.
func (b *Blamer) isOnConstants(f failure) bool {
	root := f.tree.Result
	return root != nil && len(f.tree.Statements) == 0 && !slices.ContainsFunc(root.Args, func(n *syntax.Node) bool { return !b.writesValue(f, n) })
}

// outermost returns the last operation to run that is more than the way to write a constant or to bind a variable.
func (b *Blamer) outermost(f failure) (step ref.Step, ok bool) {
	const spelling, binding, store, operation = 1, 2, 3, 4
	best := 0
	for _, s := range slices.Backward(f.trace.Steps) {
		if s.Node.Op == nil || best == operation {
			continue
		}
		rank := operation
		switch {
		case s.Node != f.tree.Result && b.writesValue(f, s.Node):
			rank = spelling
		case s.Node.Op.Control == spec.Sequence, isBinding(s.Node):
			rank = binding
		case compose.IsStore(s.Node):
			rank = store
		}
		if rank > best {
			step, best = s, rank
		}
	}
	return step, best > spelling
}

// operandsOf returns those of a program's outermost operation, or the value of its lone literal.
func (b *Blamer) operandsOf(f failure) []value.Value {
	n := f.tree.Result
	if step, ok := b.outermost(f); ok {
		n = step.Node
	} else if len(f.trace.Steps) > 0 || n == nil {
		return []value.Value{f.trace.Value}
	}
	operands := make([]value.Value, len(n.Args))
	for i, arg := range n.Args {
		if operands[i] = f.values[arg]; len(f.trace.Steps) == 0 { // it is refused before the run
			operands[i] = b.Reference.Eval(b.Text(withResult(f.tree, arg), syntax.Style{})).Value
		}
	}
	return operands
}

// isBinding reports whether n is only there to make a statement of an assignment, as in (a = b) || 1 ? c : 0.
func isBinding(n *syntax.Node) bool {
	switch {
	case n.Op == nil:
		return false
	case n.Op.Control == spec.Conditional:
		return compose.IsStore(n.Args[n.Op.Condition]) || isBinding(n.Args[n.Op.Condition])
	default:
		return n.Op.Control == spec.Or && compose.IsStore(n.Args[0]) && n.Args[1].Literal != nil
	}
}
