// Package syntax reads and writes the programs of any dialect: one scanner, one
// expression parser and one printer, driven by the dialect's tables, and a short
// grammar for each shape of statement.
package syntax

import (
	"iter"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// A Node is an expression: an operation, a literal or a name. Trees may share
// nodes, so a node is not changed once it is made.
type Node struct {
	Op      *spec.Operator // nil unless it is an operation
	Literal *spec.Literal  // nil unless it is a literal
	Text    string         // the operator's spelling, the literal's text, or the name
	Args    []*Node        // the operands, in the order written

	// Type, in a tree made for printing, asks for the expression to be stored first
	// in a variable of that type: the only way to write some types' values.
	Type *value.Type

	Offset  int32 // of Text in the source
	Parens  int16 // pairs of parentheses around it
	Chained bool  // it continues the comparison on its left, as in a < b < c
}

// Operation returns op, in its first spelling, applied to the operands.
func Operation(op *spec.Operator, args ...*Node) *Node {
	return &Node{Op: op, Text: op.Spellings[0], Args: args}
}

// Name returns the variable of that name.
func Name(name string) *Node { return &Node{Text: name} }

// IsName reports whether n is a variable.
func (n *Node) IsName() bool { return n.Op == nil && n.Literal == nil }

// All yields n's operands, innermost first and left to right, and then n.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	for _, arg := range n.Args {
		if !arg.walk(yield) {
			return false
		}
	}
	return yield(n)
}

// Rewrite returns n with each outermost node for which replace returns another
// replaced by it. What does not change is shared.
func (n *Node) Rewrite(replace func(*Node) *Node) *Node {
	if other := replace(n); other != nil {
		return other
	}
	rewritten := n
	for i, arg := range n.Args {
		other := arg.Rewrite(replace)
		if other == arg {
			continue
		}
		if rewritten == n {
			rewritten = new(*n)
			rewritten.Args = slices.Clone(n.Args)
		}
		rewritten.Args[i] = other
	}
	return rewritten
}

func rewriteAll(nodes []*Node, replace func(*Node) *Node) []*Node {
	rewritten := slices.Clone(nodes)
	for i, n := range nodes {
		if n != nil {
			rewritten[i] = n.Rewrite(replace)
		}
	}
	return rewritten
}

// A Kind says what a statement does.
type Kind uint8

// The kinds of statement.
const (
	Evaluate Kind = iota // runs Values[0] for its effects
	Assign               // stores Values in Names, making the variables that are new
	Declare              // makes the variables Names; a nil among Values is a missing one
	Define               // makes the macros Names
	While                // runs Body for as long as Values[0] is true
	Dump                 // lists every variable, as the program's result
	Empty                // does nothing
)

// A Statement is anything in a program before its result.
type Statement struct {
	Kind     Kind
	Names    []*Node
	Values   []*Node
	Body     []*Statement
	Type     *value.Type // the declared type, if there is one
	Constant bool
	Together bool   // all of Values run before any is stored
	Chained  bool   // its one value is stored in each of Names
	Keyword  string // how a declaration starts, where a dialect has several ways; empty for the usual one
}

// A Program is statements and then, in most grammars, a result.
type Program struct {
	Statements []*Statement
	Result     *Node
	Met        []*spec.Rule // the rules of syntax that parsing it met
}

// Roots yields the program's whole expressions and its statements' targets, in the order written.
func (p *Program) Roots() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		if roots(p.Statements, yield) && p.Result != nil {
			yield(p.Result)
		}
	}
}

func roots(statements []*Statement, yield func(*Node) bool) bool {
	for _, s := range statements {
		for _, nodes := range [...][]*Node{s.Names, s.Values} {
			for _, n := range nodes {
				if n != nil && !yield(n) {
					return false
				}
			}
		}
		if !roots(s.Body, yield) {
			return false
		}
	}
	return true
}

// All yields every node of the program, each expression's innermost first.
func (p *Program) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for root := range p.Roots() {
			if !root.walk(yield) {
				return
			}
		}
	}
}

// Rewrite returns the program with [Node.Rewrite] applied to each of its roots.
func (p *Program) Rewrite(replace func(*Node) *Node) *Program {
	rewritten := &Program{Statements: rewriteStatements(p.Statements, replace)}
	if p.Result != nil {
		rewritten.Result = p.Result.Rewrite(replace)
	}
	return rewritten
}

func rewriteStatements(statements []*Statement, replace func(*Node) *Node) []*Statement {
	var rewritten []*Statement
	for _, s := range statements {
		changed := *s
		changed.Names, changed.Values = rewriteAll(s.Names, replace), rewriteAll(s.Values, replace)
		changed.Body = rewriteStatements(s.Body, replace)
		rewritten = append(rewritten, &changed)
	}
	return rewritten
}

// Replace returns the program with one node, wherever it stands, replaced by another.
func (p *Program) Replace(old, with *Node) *Program {
	return p.Rewrite(func(n *Node) *Node {
		if n == old {
			return with
		}
		return nil
	})
}
