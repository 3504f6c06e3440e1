package mutate

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"

	"github.com/fixity-kit/fixity/spec/value"
)

// nodes returns the parts of a formula, or none if there is no formula.
func nodes(formula string) []ast.Node {
	root, err := parser.ParseExpr(formula)
	if err != nil {
		return nil
	}
	return slices.Collect(ast.Preorder(root))
}

// splice returns the formula with the text between two positions replaced.
func splice(formula string, from, to token.Pos, text string) string {
	return formula[:from-1] + text + formula[to-1:] // positions count from 1
}

func callee(n ast.Node) string {
	if call, ok := n.(*ast.CallExpr); ok {
		if name, ok := call.Fun.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}

// boundaries returns the formula with each comparison, in turn, taking in or leaving out its boundary.
// In a guard, an equality also comes to take what lies on one side of it.
func boundaries(formula string, isGuard bool) []string {
	moves := map[token.Token][]token.Token{token.LSS: {token.LEQ}, token.LEQ: {token.LSS}, token.GTR: {token.GEQ}, token.GEQ: {token.GTR}}
	if isGuard {
		moves[token.EQL] = []token.Token{token.LEQ, token.GEQ}
	}
	var changed []string
	for _, n := range nodes(formula) {
		if comparison, ok := n.(*ast.BinaryExpr); ok {
			for _, op := range moves[comparison.Op] {
				changed = append(changed, splice(formula, comparison.OpPos, comparison.OpPos+token.Pos(len(comparison.Op.String())), op.String()))
			}
		}
	}
	return changed
}

// roundings returns the formula with each step that rounds doing so in another way,
// and if it computes a 64-bit float, with the whole rounded to 32 bits.
func roundings(formula string, results []*value.Type) []string {
	others := map[string]string{
		"quo": "div", "div": "quo", "rem": "mod", "mod": "rem", "floor": "trunc", "ceil": "trunc", "trunc": "floor", "round": "trunc",
	}
	var changed []string
	for _, n := range nodes(formula) {
		switch name := callee(n); {
		case others[name] != "":
			changed = append(changed, splice(formula, n.Pos(), n.Pos()+token.Pos(len(name)), others[name]))
		case name == "int":
			changed = append(changed, splice(formula, n.Pos(), n.End(), "int(floor"+formula[n.(*ast.CallExpr).Lparen-1:n.End()-1]+")"))
		}
	}
	if slices.ContainsFunc(results, func(t *value.Type) bool { return t.Kind() == value.KindFloat && t.Bits() == 64 }) {
		changed = append(changed, "single("+formula+")")
	}
	return changed
}

// mayGrow reports whether a formula has a step that can take an integer out of its range.
func mayGrow(formula string) bool {
	return slices.ContainsFunc(nodes(formula), func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.BinaryExpr:
			return slices.Contains([]token.Token{token.ADD, token.SUB, token.MUL, token.SHL}, n.Op)
		case *ast.UnaryExpr:
			_, isConstant := n.X.(*ast.BasicLit)
			return n.Op == token.SUB && !isConstant
		default:
			return slices.Contains([]string{"quo", "div", "ipow", "powmod", "abs", "int"}, callee(n))
		}
	})
}
