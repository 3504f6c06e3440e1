package spec

// A Grouping says how a run of operators of one level is read.
type Grouping string

// The groupings.
const (
	Left  Grouping = "left"  // a - b - c is (a - b) - c
	Right Grouping = "right" // a ^ b ^ c is a ^ (b ^ c)
	None  Grouping = "none"  // a < b < c is a syntax error
	Chain Grouping = "chain" // a < b < c is a < b and b < c, with b run once
)

// A Level is one row of the precedence table. Lower numbers bind tighter.
type Level struct {
	Name  string   `toml:"name"`
	Group Grouping `toml:"group"`
	// Precedence is the level's number, by default its place in the table.
	Precedence int `toml:"precedence"`
	// Active, if it is not zero, is the number that an operator of this level
	// shows to the operators on its left.
	Active int `toml:"active"`
	// Barred keeps the level's prefix operators from following a tighter operator.
	Barred bool `toml:"barred"`
	// Apart lists the levels whose operators need parentheses to be this level's operands.
	Apart []string `toml:"apart"`
}

// Yields reports whether an operand that stands between an operator of level l
// and a following one of level next belongs to the following one.
func (l *Level) Yields(next *Level) bool {
	switch {
	case next.Active != 0:
		return next.Active <= l.Precedence
	case next.Precedence == l.Precedence:
		return next.Group == Right
	default:
		return next.Precedence < l.Precedence
	}
}

// A Fixity says where an operator stands among its operands.
type Fixity string

// The fixities.
const (
	Prefix  Fixity = "prefix"  // -a
	Infix   Fixity = "infix"   // a + b
	Postfix Fixity = "postfix" // a++
	Ternary Fixity = "ternary" // c ? a : b, or a if c else b
	Call    Fixity = "call"    // int(a), or ?(c, a, b)
)

// A Control says how an operator runs its operands.
type Control string

// The controls.
const (
	Eager       Control = ""            // all operands, left to right
	And         Control = "and"         // the right operand only if the left is true
	Or          Control = "or"          // the right operand only if the left is false
	Conditional Control = "conditional" // the condition, then one branch
	Sequence    Control = "sequence"    // the left operand, with all its effects, then the right
	Assign      Control = "assign"      // stores its result in its left operand
	Increment   Control = "increment"   // stores its result in its only operand
)

// An Operator is a way to write an operation, with the rules that give it meaning.
type Operator struct {
	Block

	Fixity    Fixity
	Spellings []string
	Second    string // a ternary operator's second token
	Arity     int
	Level     *Level // nil for a call
	Middle    *Level // the loosest that a ternary operator's middle operand holds without parentheses; nil for any
	Control   Control

	As        []*Block  // conversions that each operand passes first, in order
	Test      *Block    // decides, in place of the dialect's truth, whether a right operand runs; may be nil
	Condition int       // which operand of a conditional is the condition
	Base      *Operator // op, for the compound assignment op=

	ReadsLast   bool // a compound assignment reads its target after its right side has run
	GivesResult bool // an assignment gives its rule's result, not the value as stored
}

// Assigns reports whether op stores into its first operand.
func (op *Operator) Assigns() bool { return op.Control == Assign || op.Control == Increment }
