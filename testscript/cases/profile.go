package cases

import (
	"cmp"
	"slices"
	"sync"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A Profile describes the part of a dialect that a composer keeps to. It and all
// that its methods return are read-only, and safe for concurrent use.
type Profile struct {
	*compose.Composer

	types     []*value.Type
	values    map[*value.Type]*typeValues
	operators []*Operator
	bySpec    map[*spec.Operator]*Operator
	assigners []*Operator // those that a program can use
	compounds []*Operator // the assignments that are statements, and so none of the above
	failures  map[*value.Type][]*syntax.Node
	checks    checks
	streams   func() []*stream
	keywords  func() []string
	uses      [][]compose.SettingUse // by setting
	grammar   syntax.Abilities
	mostHeld  int // variables in one case

	skipping      map[*spec.Rule]bool   // the rules of operators that may skip an operand
	shortCircuits map[*spec.Clause]bool // in their place, for and and or: the clauses that do

	adopts     bool // some literals take the type of the operand beside them
	hasOutside bool // some operations are outside the dialect
}

// New learns the profile of a composer's dialect, without what the composer leaves out.
// A testscript.Kit has one ready.
func New(c *compose.Composer) *Profile {
	p := &Profile{Composer: c, types: compose.PlainTypes(c), values: map[*value.Type]*typeValues{}, bySpec: map[*spec.Operator]*Operator{}}
	p.adopts = slices.ContainsFunc(c.Literals(), func(l *spec.Literal) bool { return len(l.Adopts) > 0 })
	p.hasOutside = c.Dialect.Event(spec.Unset) == nil
	for _, t := range p.types {
		p.values[t] = p.learnValues(t)
	}
	for _, op := range compose.ByName(c) {
		p.bySpec[op] = p.learnOperator(op)
		p.operators = append(p.operators, p.bySpec[op])
	}
	for _, op := range compose.Compounds(c) {
		p.bySpec[op] = p.learnOperator(op)
		p.compounds = append(p.compounds, p.bySpec[op])
	}
	p.compounds = where(p.compounds, p.usable)
	p.grammar, p.uses = c.Reference.Syntax().Abilities(), each(c.Settings(), c.SettingUses)
	p.skipping, p.shortCircuits = map[*spec.Rule]bool{}, map[*spec.Clause]bool{}
	p.assigners, p.mostHeld = p.operatorsWhere(func(op *Operator) bool { return op.Assigns() }), p.mostVariables()
	for _, op := range where(p.operators, func(op *Operator) bool { return op.IsLazy() || op.Control == spec.Lazy || op.Group == spec.Chain }) {
		p.noteSkipping(op.base())
	}
	p.learnFailures()
	p.learnChecks()
	p.streams, p.keywords = sync.OnceValue(p.families), sync.OnceValue(p.findKeywords)
	return p
}

// Types returns the types whose values can be written, the plainest first: numbers
// before strings, and among them the one that a bare 7 has. There may be none.
func (p *Profile) Types() []*value.Type { return p.types }

// Operators returns the operators, sorted by name.
func (p *Profile) Operators() []*Operator { return p.operators }

// Compounds returns the compound assignments that are statements, sorted by name. None may be an operand.
func (p *Profile) Compounds() []*Operator { return p.compounds }

// Operator returns what is known of op, or nil if it is left out.
func (p *Profile) Operator(op *spec.Operator) *Operator { return p.bySpec[op] }

// An Identity is an operator with the right operand that makes it give back its left one, as in x + 0.
type Identity struct {
	Op      *spec.Operator
	Operand *syntax.Node
}

// Identities returns those that hold for ordinary numbers of type t. One may not hold for an edge, such as -0.
func (p *Profile) Identities(t *value.Type) []Identity {
	numbers := p.Writable(t, integers(0, 1, 2, 9))
	if len(numbers) < 4 {
		return nil
	}
	var identities []Identity
	for _, op := range p.operators {
		for _, operand := range numbers[:2] {
			keeps := func(x value.Value) bool { return p.gives(op, x, operand) == x }
			if op.Arity == 2 && op.Control == spec.Eager && keeps(numbers[2]) && keeps(numbers[3]) {
				identities = append(identities, Identity{op.Operator, p.Spell(operand)})
			}
		}
	}
	return identities
}

// Failures returns expressions that may stand for a value of type t, and that are
// an error only if they run, such as 7 / 0. The plainest come first. There may be none.
func (p *Profile) Failures(t *value.Type) []*syntax.Node { return p.failures[t] }

func (p *Profile) learnFailures() {
	p.failures = map[*value.Type][]*syntax.Node{}
	add := func(t *value.Type, n *syntax.Node) {
		for _, other := range p.standIns(t) {
			if other == t || t == nil || !p.Dialect.Checked { // a checker may refuse the rest, and then nothing runs
				p.failures[other] = append(p.failures[other], n)
			}
		}
	}
	eager := p.operatorsWhere(isEager)
	for _, op := range eager {
		for _, s := range op.Signatures {
			for _, operands := range p.failingOperands(op, s) {
				add(s.Results[0], p.Operate(op, p.constants(operands)...).Node)
			}
		}
	}
	for _, nodes := range p.failures {
		slices.SortStableFunc(nodes, func(a, b *syntax.Node) int { return cmp.Compare(len(p.print(a)), len(p.print(b))) })
	}
	for _, op := range eager { // a type that no operator fails in gets one through an operand
		for _, s := range op.Signatures {
			if t := s.Operands[0]; len(p.failures[t]) > 0 && len(p.failures[s.Results[0]]) == 0 {
				operands := p.constants(p.plainest(s))
				operands[0].Node = p.failures[t][0]
				add(s.Results[0], p.Operate(op, operands...).Node)
			}
		}
	}
	for _, op := range where(eager, func(op *Operator) bool { return op.Level == nil && op.Arity == 1 }) { // an optimizer may make a call early
		for _, s := range op.Signatures {
			edges := p.values[s.Operands[0]].edges
			if i := slices.IndexFunc(edges, func(v value.Value) bool { return p.failure(op, []value.Value{v}) != nil }); i >= 0 {
				add(s.Results[0], p.Operate(op, p.Constant(edges[i])).Node)
			}
		}
	}
	if unset := p.Plain(syntax.Name(unsetName)).Want; unset.Error == wire.Runtime && unset.Open == "" {
		add(nil, syntax.Name(unsetName))
	}
	for _, op := range eager {
		for _, s := range first(op.Refused, 1) {
			if operands := p.plainest(s); !p.Dialect.Static && p.failure(op, operands) != nil {
				add(nil, p.Operate(op, p.constants(operands)...).Node)
			}
		}
	}
}

// failingOperands returns, for each rule that makes op fail on two numbers of one type, operands that meet it.
func (p *Profile) failingOperands(op *Operator, s *Signature) [][]value.Value {
	t := s.Operands[0]
	if op.Arity != 2 || s.isMixed() || !compose.IsNumber(t) {
		return nil
	}
	var found [][]value.Value
	var rules []*spec.Rule
	for _, edge := range p.values[t].edges {
		operands := []value.Value{p.ordinary(t, 0), edge}
		if rule := p.failure(op, operands); rule != nil && !slices.Contains(rules, rule) {
			found, rules = append(found, operands), append(rules, rule)
		}
	}
	return found
}

// failure returns the rule by which op is surely an error when it runs on the operands, or nil.
func (p *Profile) failure(op *Operator, operands []value.Value) *spec.Rule {
	if outcome, _ := p.Reference.Apply(op.Operator, operands...); outcome.Err != nil && outcome.Err.Class == wire.Runtime && outcome.Open == nil {
		return outcome.Err.Rule
	}
	return nil
}

// standIns returns the types that an operand of type t may stand for.
func (p *Profile) standIns(t *value.Type) []*value.Type {
	return where(p.types, func(other *value.Type) bool { return other == t || !p.Dialect.Static })
}

func (p *Profile) operatorsWhere(holds func(*Operator) bool) []*Operator {
	return where(p.operators, func(op *Operator) bool { return p.usable(op) && holds(op) })
}

// usable reports whether a program can give op operands that it takes.
func (p *Profile) usable(op *Operator) bool {
	return len(op.Signatures) > 0 && (!op.Assigns() || p.HasVariables())
}

func (p *Profile) isTrue(v value.Value) bool { return compose.IsTrue(p.Composer, v) }
