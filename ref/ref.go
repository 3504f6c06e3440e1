// Package ref is the reference interpreter: a tree walker that gives a program
// the meaning that a dialect's rules give it, and says which rules it used.
//
//	syntax/scan.go, literal.go, number.go
//	                     text to tokens
//	syntax/expression.go, grammar_*.go
//	                     tokens to a tree: one parser for expressions, and a file for each shape of statement
//	syntax/pattern.go    the operators' patterns as trees, which that parser follows
//	syntax/grammar.go    what each grammar can do, for those who write programs in it
//	syntax/refuse.go     whether text that does not parse is a syntax error or outside the dialect
//	check.go, check_statements.go, infer.go
//	                     before the run: names, literals and, in a static dialect, types
//	optional.go, unused.go
//	                     also before it: what a checker may refuse, and which values nothing uses
//	run.go, eval.go, assign.go
//	                     the run: statements, operators and variables
//	general.go           operators with many, lazy or failed operands
//	apply.go             the one place where rules are tried
package ref

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// An Error says why a program has no value: its class, line and column, and the rule.
type Error = syntax.Error

// A Reference interprets one dialect. It is safe for concurrent use.
type Reference struct {
	dialect  *spec.Dialect
	language *syntax.Language
}

// New returns the reference for d.
func New(d *spec.Dialect) *Reference { return &Reference{d, syntax.New(d)} }

// Dialect returns the dialect that r interprets.
func (r *Reference) Dialect() *spec.Dialect { return r.dialect }

// Syntax returns the parser and printer of r's dialect.
func (r *Reference) Syntax() *syntax.Language { return r.language }

// Loose returns a reference that reads programs as [syntax.Language.Loose] does.
func (r *Reference) Loose() *Reference { return &Reference{r.dialect, r.language.Loose()} }

// A Var is a variable that the caller supplies. Its type is one of the dialect's.
type Var struct {
	Name string
	Type *value.Type
}

// A Program has been parsed and checked. It may be run many times, concurrently.
type Program struct {
	dialect *spec.Dialect
	source  string
	tree    *syntax.Program
	vars    []Var

	checked Outcome // what was met before the run, and any error
	body    []statement
	result  *term
	slots   int
	spent   int // the steps that checking took
}

// Compile parses and checks a program that may use the given variables.
// If the program is at fault, the error is an [*Error].
func (r *Reference) Compile(source string, vars ...Var) (*Program, error) {
	for _, v := range vars {
		if !slices.Contains(r.dialect.Types, v.Type) {
			return nil, fmt.Errorf("the type of variable %s is not one of dialect %s", v.Name, r.dialect.Name)
		}
	}
	p := &Program{dialect: r.dialect, source: source, vars: slices.Clone(vars)}
	r.compile(p, new(checker))
	if p.checked.Err != nil {
		return nil, p.checked.Err
	}
	return p, nil
}

// A workspace is the memory that checking and running a program need.
type workspace struct {
	program Program
	checker checker
	machine machine

	operation operation
}

// Only Compile keeps a checked program, so the others reuse the memory.
var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// compile parses a program and has c check it. The tree is the program's own, but the rest is in c's memory.
func (r *Reference) compile(p *Program, c *checker) {
	tree, err := r.language.Parse(p.source)
	fault, _ := errors.AsType[*Error](err)
	c.check(p, r.language, tree, fault)
}

// Run runs the program with one value for each of its variables, in order.
// An integer may stand for a float; any other mismatch is a type error.
func (p *Program) Run(values ...value.Value) Outcome { return new(machine).run(p, values, false) }

// Eval compiles and runs a program that has no variables of the caller's.
func (r *Reference) Eval(source string) Outcome { return r.eval(source, nil, nil) }

func (r *Reference) eval(source string, vars []Var, values []value.Value) (outcome Outcome) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	r.language.Borrow(source, func(tree *syntax.Program, fault *Error) {
		w.program = Program{dialect: r.dialect, source: source, vars: vars}
		w.checker.check(&w.program, r.language, tree, fault)
		outcome = w.machine.run(&w.program, values, false).detached()
	})
	return outcome
}

// Trace is like Eval, and also tells how the outcome came about.
func (r *Reference) Trace(source string) *Trace { return r.trace(source, nil, nil) }

func (r *Reference) trace(source string, vars []Var, values []value.Value) *Trace {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	w.program = Program{dialect: r.dialect, source: source, vars: vars}
	r.compile(&w.program, &w.checker)
	outcome := w.machine.run(&w.program, values, true).detached()
	return &Trace{Outcome: outcome, Tree: w.program.tree, Steps: slices.Clone(w.machine.history)}
}
