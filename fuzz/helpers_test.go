package fuzz_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/testscript"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func kitOf(d *spec.Dialect) *testscript.Kit { return must(testscript.New(d, testscript.Selection{})) }

// kits returns one for each built-in dialect.
var kits = sync.OnceValue(func() []*testscript.Kit {
	var all []*testscript.Kit
	for _, name := range dialects {
		all = append(all, kitOf(must(spec.Load(name))))
	}
	return all
})

func inEveryDialect(t *testing.T, test func(*testing.T, *testscript.Kit)) {
	for _, kit := range kits() {
		t.Run(kit.Composer().Dialect.Name, func(t *testing.T) {
			t.Parallel()
			test(t, kit)
		})
	}
}

// shape writes a tree without what printing may change: offsets, parentheses and empty statements.
func shape(p *syntax.Program) string {
	var text strings.Builder
	var node func(*syntax.Node)
	node = func(n *syntax.Node) {
		if n == nil {
			text.WriteString(" -")
			return
		}
		fmt.Fprintf(&text, " (%q %t", n.Text, n.Chained)
		if n.Op != nil {
			text.WriteString(" " + n.Op.Name)
		}
		for _, arg := range n.Args {
			node(arg)
		}
		text.WriteString(")")
	}
	var block func([]*syntax.Statement)
	block = func(statements []*syntax.Statement) {
		for _, s := range statements {
			if s.Kind == syntax.Empty {
				continue
			}
			fmt.Fprintf(&text, " {%d %t", s.Kind, s.Constant && s.Kind == syntax.Declare)
			if s.Type != nil {
				text.WriteString(" " + s.Type.Name())
			}
			for _, list := range [][]*syntax.Node{s.Names, {nil}, s.Values} {
				for _, n := range list {
					node(n)
				}
			}
			block(s.Body)
			text.WriteString("}")
		}
	}
	block(p.Statements)
	node(p.Result)
	return text.String()
}

// dialects are those that each general test runs in.
var dialects = spec.Names()
