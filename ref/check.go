package ref

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/internal/slab"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A term is an expression with its names resolved and its literals read.
type term struct {
	*syntax.Node
	args     []term
	typ      *value.Type // in a static dialect; nil where an error has left it unknown
	constant value.Value // of a literal
	variable *variable   // of a name
	joined   bool        // it is a minus and a literal, which make one constant
	flexible bool        // it is made of literals that adopt the type their place demands
	unused   bool        // nothing would use its value; known only if the dialect speaks of that
}

// A statement is a [syntax.Statement] made of terms.
type statement struct {
	*syntax.Statement
	targets []term
	values  []term // one without a node stands for a missing value
	body    []statement
	listed  map[string]*variable // for a dump
}

type variable struct {
	slot       int
	typ        *value.Type
	constant   bool
	valueless  bool      // its declaration gives it no value
	undeclared bool      // its first use made it
	assigned   bool      // some assignment, anywhere in the program, has it as its target
	read       bool      // some expression uses its value; known only if the dialect speaks of unused values
	depth      int       // of the block that declares it
	hides      *variable // the one of its name outside that block
}

// A checker does all that comes before the run. It goes on after an error, as
// one of an earlier phase may follow.
type checker struct {
	applier
	language *syntax.Language
	scope    map[string]*variable
	declared []string // in order, so that a block's end can undo them
	depth    int

	terms      slab.Slab[term]
	variables  slab.Slab[variable]
	statements slab.Slab[statement]

	statementCount int
	early          []*syntax.Node // the first use of each name that is used before it is set
}

// check completes p from what the parser made of its source, in the memory that c already has.
func (c *checker) check(p *Program, language *syntax.Language, tree *syntax.Program, fault *Error) {
	*c = checker{
		applier: applier{Program: p}, language: language, declared: c.declared[:0],
		terms: c.terms.Reset(), variables: c.variables.Reset(), statements: c.statements.Reset(),
	}
	if fault != nil {
		p.checked.Err = c.refusal(fault)
		p.checked.meet(p.checked.Err.Rule)
		return
	}
	p.tree = tree
	c.Rules = p.tree.Met[:0]
	for _, rule := range p.tree.Met {
		c.meet(rule)
	}
	for _, v := range p.vars {
		c.declare(v.Name, v.Type, false)
	}
	p.body = c.block(p.tree.Statements)
	if p.tree.Result != nil {
		p.result = c.terms.New()
		c.expression(p.result, p.tree.Result, nil)
	}
	for _, name := range c.early {
		if v := c.scope[name.Text]; v == nil || v.undeclared && !v.assigned {
			c.raise(spec.Unbound, name)
		}
	}
	if c.Err == nil && c.dialect.Event(spec.Unused) != nil {
		p.markUnused()
	}
	c.finish()
}

// finish gives the program what checking it has met.
func (c *checker) finish() {
	if c.Err == nil && c.dialect.Checked {
		c.checkOptionally()
	}
	if c.Err != nil && c.Err.Class == wire.Runtime {
		c.Err.Class = wire.Type // it was found before the run
	}
	if c.Err != nil && c.Err.Class == wire.Syntax && !c.Err.Rule.Open {
		c.Open = nil // however an open point is read, nothing comes before this
	}
	c.checked, c.spent = c.Outcome, c.steps
}

// refusal returns the parser's error, unless that only says that the program is
// outside the dialect: a malformed literal anywhere in it then comes first.
func (c *checker) refusal(fault *Error) *Error {
	if fault.Class != wire.Unsupported {
		return fault
	}
	tokens, err := c.language.Tokens(c.source)
	for i := range tokens {
		if n := &tokens[i]; n.Literal != nil && err == nil && (n.Literal.Minus == "" || i == 0 || tokens[i-1].Text != "-" && tokens[i-1].Text != "(") {
			c.literal(n, n.Literal.Type)
		}
	}
	if c.Err != nil && c.Err.Class == wire.Syntax {
		return c.Err
	}
	return fault
}

// expression makes t the term for n, whose place demands the type want, if that is not nil.
func (c *checker) expression(t *term, n *syntax.Node, want *value.Type) {
	c.resolve(t, n)
	if c.dialect.Static {
		c.infer(t, want)
	}
}

func (c *checker) resolve(t *term, n *syntax.Node) {
	t.Node = n
	switch {
	case n.Literal != nil:
		if t.flexible = c.dialect.Static && len(n.Literal.Adopts) > 0; !t.flexible {
			t.constant = c.literal(n, n.Literal.Type)
		}
	case n.IsName():
		if t.variable = c.lookUp(n); t.variable == nil {
			t.variable = c.undeclared(n)
		}
	case c.joinMinus(t):
	default:
		t.args, t.flexible = c.terms.Take(len(n.Args)), true
		for i, arg := range n.Args {
			c.resolve(&t.args[i], arg)
			if slices.Contains(n.Op.Excludes, arg.Op) {
				c.fail(arg, wire.Unsupported, nil, "%q as an operand of %q is outside the dialect", arg.Text, n.Text)
			}
			isCondition := n.Op.Control == spec.Conditional && i == n.Op.Condition
			t.flexible = t.flexible && (t.args[i].flexible || isCondition)
		}
		if n.Op.Assigns() {
			c.checkTarget(&t.args[0])
		}
	}
}

// joinMinus makes one constant of a minus and a literal, if the literal's type holds only the two together.
func (c *checker) joinMinus(t *term) bool {
	n := t.Args[0]
	if n.Literal == nil || n.Literal.Minus == "" || t.Op.Fixity != spec.Prefix || t.Text != "-" || n.Parens > 0 && n.Literal.Minus != spec.MinusParenthesized {
		return false
	}
	least, _, _ := n.Literal.Type.Range()
	negative := c.read(n).Big()
	if t.joined = negative.Neg(negative).Cmp(least.Big()) == 0; t.joined {
		t.constant, _ = c.apply(n, n.Literal.Clauses(n.Literal.Type, nil), value.Big(negative), value.String("-"+n.Text))
	}
	return t.joined
}

// literal reads n as a value of type t, or of a wider one if that is its own.
func (c *checker) literal(n *syntax.Node, t *value.Type) value.Value {
	if !c.spend(n, 1) {
		return value.Value{}
	}
	read := c.read(n)
	if t == n.Literal.Type {
		t = n.Literal.TypeFor(read)
	}
	result, _ := c.apply(n, n.Literal.Clauses(t, nil), read, value.String(n.Text))
	return result
}

// read returns what the literal n spells, before its own rules see it.
func (c *checker) read(n *syntax.Node) value.Value {
	read := c.language.Read(n, func(e *spec.Escape, read value.Value) string {
		if text, _ := c.apply(n, e.Clauses(nil, nil), read, value.Value{}); text.Type() != nil {
			c.spend(n, text.Size())
			return text.Text()
		}
		return ""
	})
	c.spend(n, readingSteps(n, read))
	return read
}

// readingSteps is the extra work of reading a long or a subnormal number.
func readingSteps(n *syntax.Node, read value.Value) int {
	const short, slow, leastNormal = 24, 100, 0x1p-1022
	switch {
	case !n.Literal.IsNumber():
		return 0
	case read.Kind() == value.KindFloat && read.Bool() && read.Float() <= leastNormal:
		return 4*slow + len(n.Text)
	case len(n.Text) > short:
		return slow + 2*len(n.Text)
	default:
		return 0
	}
}

// lookUp returns the variable that the name n means, or nil if there is none yet.
func (c *checker) lookUp(n *syntax.Node) *variable {
	if v := c.scope[n.Text]; v != nil {
		return v
	}
	for _, rule := range c.dialect.Lexicon.Tokens {
		if slices.ContainsFunc(rule.Names, func(pattern string) bool {
			stem, open := strings.CutSuffix(pattern, "*")
			return n.Text == pattern || open && strings.HasPrefix(n.Text, stem)
		}) {
			c.apply(n, []spec.Clause{{Rule: rule.Rule}}, value.Value{}, value.Value{})
		}
	}
	return nil
}

// undeclared returns the variable for a name that is used before it is set.
// Only a static dialect can tell before the run that it has no value.
func (c *checker) undeclared(n *syntax.Node) *variable {
	v := c.declare(n.Text, nil, false)
	if c.dialect.Event(spec.Unbound) != nil {
		c.early = append(c.early, n)
	}
	if v.undeclared = true; !c.dialect.Static {
		return v
	}
	initial, handled := c.raise(spec.Unset, n)
	if !handled {
		c.silent(n, "a name without a value, such as "+n.Text)
	}
	v.typ = initial.Type()
	return v
}

func (c *checker) declare(name string, t *value.Type, constant bool) *variable {
	if c.scope == nil {
		c.scope = map[string]*variable{}
	}
	v := c.variables.New()
	*v = variable{slot: c.slots, typ: t, constant: constant, depth: c.depth, hides: c.scope[name]}
	c.slots++
	c.scope[name], c.declared = v, append(c.declared, name)
	return v
}

// endsInNamedBranch reports whether n is c ? a : x, where an assignment after it could be meant for x.
func endsInNamedBranch(n *syntax.Node) bool {
	if n.Op == nil || n.Op.Fixity != spec.Ternary || n.Parens > 0 {
		return false
	}
	return n.Args[2].IsName() || endsInNamedBranch(n.Args[2])
}

func (c *checker) checkTarget(t *term) {
	if t.variable != nil {
		t.variable.assigned = true
	}
	demand := func(event spec.Event, what string) {
		if _, handled := c.raise(event, t.Node); !handled || c.Err == nil {
			c.silent(t.Node, what)
		}
	}
	switch {
	case t.Op != nil && t.Op.Assignable, t.Literal != nil && t.Literal.Assignable:
		c.fail(t.Node, wire.Unsupported, nil, "assigning to %q is outside the dialect", t.Text)
	case endsInNamedBranch(t.Node) && c.dialect.Event(spec.LastBranch) != nil:
		demand(spec.LastBranch, "assigning to a conditional")
	case !t.IsName():
		demand(spec.Target, "assigning to what is not a name")
	case t.variable.constant:
		demand(spec.Constant, "assigning to a constant")
	case t.Parens > 0:
		c.raise(spec.Parenthesized, t.Node)
	}
}
