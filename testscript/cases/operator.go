package cases

import (
	"math"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// An Operator is one of the dialect's, with what running it has shown.
type Operator struct {
	*spec.Operator
	Role Role // a compound assignment has its base operator's

	// Signatures are the types for which it gives a value, the plainest first.
	// Refused are those for which it is an error, or open, whatever the values.
	Signatures, Refused []*Signature

	// Thresholds are the numbers in the formulas that it may apply, and the widths of the types if one asks for those.
	Thresholds []value.Value
}

// A Signature is the types of an operator's operands, in the order written. A conditional's branches share theirs.
type Signature struct {
	Operands []*value.Type
	Results  []*value.Type // for ordinary values
	Numerals bool          // its strings must look like numbers

	weight int // its share of the cases
}

func (s *Signature) isMixed() bool {
	return slices.ContainsFunc(s.Operands, func(t *value.Type) bool { return t != s.Operands[0] })
}

func totalWeight(signatures []*Signature) (total int) {
	for _, s := range signatures {
		total += s.weight
	}
	return total
}

// A Role is what an operator does with ordinary values, whatever it is called.
type Role int

// The roles.
const (
	NoRole   Role = iota
	Equality      // equal, or not equal
	Order         // less or greater, with or without equal
	Division      // a quotient or a remainder
	Shift
	Power
)

// IsLazy reports whether the truth of one operand decides if op runs another.
func (op *Operator) IsLazy() bool {
	control := op.base().Control
	return control == spec.And || control == spec.Or || control == spec.Conditional
}

// Spares reports whether op may give a value though operand i would fail: it skips it, or its rules take the error.
func (op *Operator) Spares(i int) bool {
	return op.Skips(i) || op.Catches(i, spec.FailedType) || op.Catches(i, spec.UnsetType)
}

// Branches reports whether op decides as it runs which of its operands count.
func (op *Operator) Branches() bool {
	return op.IsLazy() || op.base().Control == spec.Lazy && op.Arity > 1
}

// isEager reports whether op works a result out of all its operands, and changes none.
func isEager(op *Operator) bool { return op.Control == spec.Eager && !op.IsLazy() }

// isPure reports whether op changes no variable.
func isPure(op *Operator) bool { return !op.Assigns() }

// isWide reports whether op has three operands or more, each with a type of its own.
func isWide(op *spec.Operator) bool { return op.Arity > 2 && op.Control != spec.Conditional }

// isPaired reports whether a signature's types are those of a row: one for op's first operand, or its condition, and one for the rest.
func (op *Operator) isPaired(s *Signature) bool {
	return !isWide(op.Operator) || !slices.ContainsFunc(s.Operands[2:], func(t *value.Type) bool { return t != s.Operands[1] })
}

// partner returns the place of the operand that is paired with the first, or with a conditional's condition.
func (op *Operator) partner() int { return count(op.Condition == 0 && op.Arity > 1) }

// takes reports whether op gives a value for some operands with one of type t in that place.
func (op *Operator) takes(t *value.Type, place int) bool {
	return slices.ContainsFunc(op.Signatures, func(s *Signature) bool { return s.Operands[place] == t && !s.Numerals })
}

// gives reports whether op can give a value of type t.
func (op *Operator) gives(t *value.Type) bool {
	return slices.ContainsFunc(op.Signatures, func(s *Signature) bool { return slices.Contains(s.Results, t) })
}

// base returns the operator whose rules op applies.
func (op *Operator) base() *spec.Operator {
	if op.Base != nil {
		return op.Base
	}
	return op.Operator
}

// isStore reports whether op is an assignment that is not a compound one.
func (op *Operator) isStore() bool { return op.Control == spec.Assign && op.Base == nil }

func (p *Profile) learnOperator(o *spec.Operator) *Operator {
	op := &Operator{Operator: o}
	for _, operands := range combinations(o, p.types) {
		s := &Signature{Operands: operands}
		outside := p.learnResults(op, s)
		if p.hasOutside = p.hasOutside || outside; s.Results != nil {
			op.Signatures = append(op.Signatures, s)
			continue
		}
		if !outside {
			op.Refused = append(op.Refused, s)
		}
		if slices.ContainsFunc(operands, func(t *value.Type) bool { return len(p.values[t].numerals) > 0 }) {
			numeric := &Signature{Operands: operands, Numerals: true}
			if p.learnResults(op, numeric); numeric.Results != nil {
				op.Signatures = append(op.Signatures, numeric)
			}
		}
	}
	for _, s := range op.Signatures {
		s.weight = variety(s.Operands[o.Condition]) * variety(s.Operands[op.partner()])
		if !s.isMixed() && !s.Numerals {
			s.weight *= len(p.types)
			if isWide(o) { // far more of its signatures are mixed
				s.weight *= len(p.types)
			}
		}
	}
	oddness := func(s *Signature) int { return 2*count(s.Numerals) + count(s.isMixed()) }
	slices.SortStableFunc(op.Signatures, func(a, b *Signature) int { return oddness(a) - oddness(b) })
	slices.SortStableFunc(op.Refused, func(a, b *Signature) int { return oddness(a) - oddness(b) })
	op.Role = p.roleOf(&Operator{Operator: op.base()})
	p.learnThresholds(op)
	return op
}

// combinations returns the types that op's operands might have. A conditional's branches
// share theirs. Where there would be too many combinations, all operands but one do.
func combinations(op *spec.Operator, among []*value.Type) [][]*value.Type {
	const most = 512
	if op.Control != spec.Conditional && (op.Arity <= 2 || math.Pow(float64(len(among)), float64(op.Arity)) <= most) {
		return product(slices.Repeat([][]*value.Type{among}, op.Arity))
	}
	var all [][]*value.Type
	for odd := range op.Arity {
		for _, pair := range product([][]*value.Type{among, among}) {
			if odd == op.Condition || isWide(op) && pair[0] != pair[1] {
				types := slices.Repeat(pair[1:], op.Arity)
				types[odd] = pair[0]
				all = append(all, types)
			}
		}
	}
	return all
}

// learnResults fills in what op gives for the signature, and reports whether some operands of it are outside the dialect.
func (p *Profile) learnResults(op *Operator, s *Signature) (outside bool) {
	for _, operands := range p.trials(s) {
		switch outcome, _ := p.Reference.Apply(op.Operator, operands...); {
		case outcome.Err != nil && outcome.Err.Class == wire.Type, outcome.Open != nil && op.Control != spec.Eager && op.Control != spec.Lazy:
			s.Results = nil
			return outside
		case outcome.Err != nil:
			outside = outside || outcome.Err.Class == wire.Unsupported
		case outcome.Open == nil && !slices.Contains(s.Results, outcome.Value.Type()):
			s.Results = append(s.Results, outcome.Value.Type())
		}
	}
	return outside
}

// plainest returns ordinary operands for a signature, which differ from one another as far as they can.
func (p *Profile) plainest(s *Signature) []value.Value {
	operands := make([]value.Value, len(s.Operands))
	for i, t := range s.Operands {
		operands[i] = at(p.values[t].partners(s.Numerals), i)
	}
	return operands
}

// plainOperands returns those of op's first signature, as constants.
func (p *Profile) plainOperands(op *Operator) []Term {
	return p.constants(p.plainest(op.Signatures[0]))
}

// trials returns the plainest operands for a signature, and then those with a zero in each choice of places.
func (p *Profile) trials(s *Signature) [][]value.Value {
	return each(indexes(1<<len(s.Operands)), func(zeros int) []value.Value {
		operands := p.plainest(s)
		for i, t := range s.Operands {
			switch v := p.values[t]; {
			case zeros>>i&1 == 0:
			case s.Numerals && len(v.numerals) > 0:
				operands[i] = at(v.numerals, 3)
			default:
				operands[i] = v.boundaries[0]
			}
		}
		return operands
	})
}

func (p *Profile) roleOf(op *Operator) Role {
	if op.Arity != 2 || op.Control != spec.Eager {
		return NoRole
	}
	computes := func(x, y int64, results ...float64) bool {
		return slices.ContainsFunc(results, func(want float64) bool { return compose.Computes(p.Composer, op.Operator, want, x, y) })
	}
	switch {
	case computes(29, 8, 3, 3.625, 5) && computes(47, 4, 11, 11.75, 3):
		return Division
	case computes(12, 2, 48, 3) && computes(8, 3, 64, 1) && computes(7, 0, 7):
		return Shift
	case computes(3, 2, 9) && computes(2, 5, 32):
		return Power
	}
	for _, t := range p.types {
		samples := p.Writable(t, slices.Concat(integers(2, 9), words("a", "b", "ab"))) // a search tells strings apart too, unless one holds the other
		var roles []Role
		for i, x := range samples {
			for _, y := range samples[:i] {
				roles = append(roles, p.comparison(op, y, x))
			}
		}
		if roles = slices.Compact(roles); len(roles) == 1 && roles[0] != NoRole {
			return roles[0]
		}
	}
	return NoRole
}

// comparison returns the role of op if it compares the two values.
func (p *Profile) comparison(op *Operator, low, high value.Value) Role {
	below, above, same := p.gives(op, low, high), p.gives(op, high, low), p.gives(op, low, low)
	switch {
	case !isVerdict(below) || !isVerdict(above) || !isVerdict(same) || same != p.gives(op, high, high):
		return NoRole
	case below != above:
		return Order
	case same != below:
		return Equality
	default:
		return NoRole
	}
}

// isVerdict reports whether v is a boolean, or a number that may stand for one.
func isVerdict(v value.Value) bool {
	return v.Type() != nil && (v.Kind() == value.KindBool || compose.IsNumber(v.Type()) && (v.Float() == 0 || v.Float() == 1))
}

func (p *Profile) learnThresholds(op *Operator) {
	base := op.base()
	blocks := append([]*spec.Block{&base.Block, base.Test}, base.As...)
	if base.Control != spec.Eager {
		blocks = append(blocks, p.Dialect.Truth())
	}
	for _, block := range where(blocks, func(b *spec.Block) bool { return b != nil }) {
		for _, rule := range block.Rules {
			p.hasOutside = p.hasOutside || rule.Error == wire.Unsupported
			op.Thresholds = append(op.Thresholds, rule.Constants()...)
			for i := 0; i < len(p.types) && rule.Calls("bits"); i++ {
				op.Thresholds = append(op.Thresholds, value.Int(int64(p.types[i].Bits())))
			}
		}
	}
	op.Thresholds = distinct(op.Thresholds)
}

// gives returns what op gives for the operands, or no value unless that is settled and exact.
func (p *Profile) gives(op *Operator, operands ...value.Value) value.Value {
	result, _ := p.run(op, operands...)
	return result
}

// run is like gives, and also returns what an assignment stores.
func (p *Profile) run(op *Operator, operands ...value.Value) (result, stored value.Value) {
	if slices.Contains(operands, value.Value{}) {
		return value.Value{}, value.Value{}
	}
	return p.Reference.Settle(op.Operator, operands...)
}
