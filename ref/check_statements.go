package ref

import (
	"maps"
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

const maxStatements = 250_000

func (c *checker) block(statements []*syntax.Statement) []statement {
	if c.statementCount += len(statements); c.statementCount > maxStatements {
		c.fail(wholeProgram, wire.Unsupported, nil, "the program is past the limit of %d statements", maxStatements)
		return nil
	}
	checked := c.statements.Take(len(statements))
	for i, s := range statements {
		checked[i] = statement{Statement: s, targets: c.terms.Take(len(s.Names)), values: c.terms.Take(len(s.Values))}
		c.statement(&checked[i])
	}
	return checked
}

func (c *checker) statement(s *statement) {
	switch s.Kind {
	case syntax.Assign, syntax.Declare, syntax.Define:
		c.binding(s)
	case syntax.Evaluate:
		c.expression(&s.values[0], s.Values[0], nil)
	case syntax.While:
		c.expression(&s.values[0], s.Values[0], nil)
		c.convertType(s.Values[0], c.dialect.Truth(), s.values[0].typ, nil)
		s.body = c.innerBlock(s.Body)
	case syntax.Dump:
		s.listed = maps.Clone(c.scope)
		for _, name := range c.dialect.FormShape(spec.FormDump).Unlisted {
			delete(s.listed, name)
		}
	case syntax.Empty:
	}
}

// innerBlock checks statements whose declarations end with them.
func (c *checker) innerBlock(statements []*syntax.Statement) []statement {
	outer := len(c.declared)
	c.depth++
	body := c.block(statements)
	c.depth--
	for _, name := range slices.Backward(c.declared[outer:]) {
		c.scope[name] = c.scope[name].hides
	}
	c.declared = c.declared[:outer]
	return body
}

// binding checks a statement that gives values to names.
func (c *checker) binding(s *statement) {
	checkValue := func(i int) {
		if i < len(s.Values) && s.Values[i] != nil {
			c.expression(&s.values[i], s.Values[i], s.Type)
		}
	}
	if s.Together {
		for i := range s.Values {
			checkValue(i)
		}
	}
	assigned := map[*variable]bool{}
	for i, name := range s.Names {
		if !s.Together {
			checkValue(i)
		}
		given := s.Type
		source := s.source(i)
		if source != nil {
			given = source.typ
		}
		target := &s.targets[i]
		if s.Kind == syntax.Assign {
			c.assignTo(target, name, given)
		} else {
			c.declareFor(s, target, name, given)
			target.variable.valueless = source == nil && c.language.Abilities().LeavesUnset
		}
		if assigned[target.variable] {
			c.raise(spec.Duplicate, name)
		}
		assigned[target.variable] = true
	}
}

// source returns the expression whose value target i gets, or nil if it is missing.
func (s *statement) source(i int) *term {
	if s.Chained {
		i = 0
	}
	if i >= len(s.values) || s.values[i].Node == nil {
		return nil
	}
	return &s.values[i]
}

// assignTo resolves the target of an assignment statement, which makes its variable if it is new.
func (c *checker) assignTo(target *term, name *syntax.Node, given *value.Type) {
	if name.IsName() && c.lookUp(name) == nil {
		c.declare(name.Text, nil, false).undeclared = true
	}
	c.resolve(target, name)
	c.checkTarget(target)
	if target.variable != nil {
		c.storeType(target, given)
	}
}

func (c *checker) declareFor(s *statement, target *term, name *syntax.Node, given *value.Type) {
	if old := c.scope[name.Text]; old != nil && old.depth == c.depth && s.Kind == syntax.Declare {
		c.raise(spec.Redeclared, name)
	}
	target.Node, target.variable = name, c.declare(name.Text, s.Type, s.Constant)
	c.storeType(target, given)
}
