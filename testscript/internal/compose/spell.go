package compose

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// Spell returns the plainest expression whose value is v, or nil if it finds none.
func (c *Composer) Spell(v value.Value) *syntax.Node {
	n, ok := c.spellings.Get(v)
	if ok || v.Type() == nil {
		return n
	}
	for n = range Expressions(c, v) {
		break
	}
	c.spellings.Add(v, n)
	return n
}

// Expressions yields expressions whose value is v, with nothing open about them, the plainest first.
func Expressions(c *Composer, v value.Value) iter.Seq[*syntax.Node] {
	return func(yield func(*syntax.Node) bool) {
		for n := range c.confirmed(v) {
			if !yield(n) {
				return
			}
		}
		if i := slices.IndexFunc(c.made(), func(m made) bool { return m.value == v }); i >= 0 {
			yield(c.made()[i].node)
		}
	}
}

// confirmed yields the guesses at v that the reference agrees with.
func (c *Composer) confirmed(v value.Value) iter.Seq[*syntax.Node] {
	return func(yield func(*syntax.Node) bool) {
		adopted := !slices.ContainsFunc(c.literals, func(l *spec.Literal) bool { return l.Type == v.Type() }) &&
			slices.ContainsFunc(c.literals, func(l *spec.Literal) bool { return slices.Contains(l.Adopts, v.Type()) })
		for n := range c.guesses(v) {
			if adopted {
				n = Typed(n, v.Type())
			}
			if c.valueOf(n) == v && !yield(n) {
				return
			}
		}
	}
}

// Typed returns n, asking to be stored in a variable of type t first.
func Typed(n *syntax.Node, t *value.Type) *syntax.Node {
	typed := *n
	typed.Type = t
	return &typed
}

// valueOf returns the value of n, or no value unless that is settled and exact, and n uses nothing that is left out.
func (c *Composer) valueOf(n *syntax.Node) value.Value {
	text := c.Text(&syntax.Program{Result: n}, syntax.Style{})
	if outcome := c.Reference.Eval(text); outcome.Open == nil && outcome.Approx == nil && c.Allows(Case{Program: text}) {
		return outcome.Value
	}
	return value.Value{}
}

// guesses yields expressions that many languages give the value v: literals,
// then one operator on literals, then those that make the least integer and NaN.
func (c *Composer) guesses(v value.Value) iter.Seq[*syntax.Node] {
	return func(yield func(*syntax.Node) bool) {
		all := func(nodes []*syntax.Node) bool {
			return !slices.ContainsFunc(nodes, func(n *syntax.Node) bool { return !yield(n) })
		}
		own := c.literalsFor(v, v.Type())
		negative := IsNumber(v.Type()) && math.Signbit(v.Float())
		if !negative && !all(own) || v.Kind() == value.KindNil {
			return
		}
		ops, magnitude := c.arithmetic(), firstOfEachType(own)
		if v.Kind() == value.KindString {
			all(c.applyAll(ops.giving[v.Type()], magnitude))
			return
		}
		like := func(n value.Value) []*syntax.Node { return firstOfEachType(c.literalsFor(n, v.Type())) }
		if v.Kind() == value.KindBool {
			zero, one := like(value.Int(0)), like(value.Int(1))
			all(slices.Concat(c.applyAll(ops.giving[v.Type()], zero, one), c.applyAll(ops.giving[v.Type()], zero, zero)))
			return
		}
		negated := c.applyAll(ops.negate, magnitude)
		if !all(negated) || !all(c.applyAll(ops.converting[v.Type()], slices.Concat(magnitude, negated))) {
			return
		}
		zero, one := like(value.Int(0)), like(value.Int(1))
		minus := func(x, y []*syntax.Node) []*syntax.Node { return c.applyAll(ops.subtract, x, y) }
		if v.Kind() == value.KindInt {
			lesser := like(value.Big(new(big.Int).Not(v.Big())))
			all(slices.Concat(
				minus(zero, magnitude),                      // 0 - 7
				minus(c.applyAll(ops.negate, lesser), one),  // -127 - 1
				minus(minus(zero, lesser), one),             // 0 - 127 - 1
				c.applyAll(ops.giving[v.Type()], magnitude), // (_Bool)0
				c.applyAll(ops.giving[v.Type()], lesser),    // ~127
			))
			return
		}
		huge, minusOne := like(value.Float(math.Inf(1))), minus(zero, one)
		dividends := slices.Concat(zero, one, c.applyAll(ops.negate, one), minusOne)
		if !all(slices.Concat(
			minus(zero, magnitude),                   // 0 - 1.5
			c.applyAll(ops.divide, dividends, zero),  // NaN and the infinities
			minus(huge, huge),                        // NaN
			c.applyAll(ops.multiply, zero, minusOne), // -0
		)) || isFinite(v.Float()) {
			return
		}
		// Where a zero divisor is an error and a literal may not overflow, a product still may.
		large := like(value.Float(map[int]float64{32: 1e30, 64: 1e300}[v.Type().Bits()]))
		overflow := c.applyAll(ops.multiply, large, large)
		all(slices.Concat(overflow, c.applyAll(ops.negate, overflow), minus(overflow, overflow)))
	}
}

// literalsFor returns literals that may spell v or its magnitude: those of type
// t first, decimal before any other radix, and a point before an exponent.
func (c *Composer) literalsFor(v value.Value, t *value.Type) []*syntax.Node {
	var nodes []*syntax.Node
	for _, l := range c.literals {
		if len(l.Words) > 0 && (l.Type != t || v.Type() != t) {
			continue
		}
		for _, text := range c.Texts(l, v) {
			if l.IsNumber() && !ScansAs(c, l, text) {
				continue
			}
			if nodes = append(nodes, &syntax.Node{Literal: l, Text: text}); l.IsNumber() { // its other texts are no plainer
				break
			}
		}
	}
	slices.SortStableFunc(nodes, func(a, b *syntax.Node) int { return cmp.Compare(oddness(a, v, t), oddness(b, v, t)) })
	return nodes
}

// oddness ranks a literal as a way to write v in type t. Each flaw outweighs all those after it.
func oddness(n *syntax.Node, v value.Value, t *value.Type) int {
	const longest = 12 // beyond it, an exponent reads better than zeros
	l := n.Literal
	isDecimal := l.Radix == 10 && len(l.Prefix) == 0 && l.RadixMark == ""
	isCharCode := l.Char && v.Kind() != value.KindString
	flaws := [...]bool{
		l.Type != t && !slices.Contains(l.Adopts, t),
		len(l.Words) > 0 && v.Kind() == value.KindFloat && isFinite(v.Float()),
		!isDecimal || l.Long || isCharCode,
		len(n.Text) > 2*longest,
		len(n.Text) > longest && l.IsNumber(),
		len(l.Exponent) > 0,
	}
	rank := 0
	for _, flawed := range flaws {
		rank *= 2
		if flawed {
			rank++
		}
	}
	return rank
}

// ScansAs reports whether the scanner reads a text as one literal of the form l.
func ScansAs(c *Composer, l *spec.Literal, text string) bool {
	tokens, err := c.Reference.Syntax().Tokens(text)
	return err == nil && len(tokens) == 1 && tokens[0].Literal == l
}

func firstOfEachType(literals []*syntax.Node) []*syntax.Node {
	var firsts []*syntax.Node
	for _, n := range literals {
		if len(n.Literal.Words) > 0 || !slices.ContainsFunc(firsts, func(f *syntax.Node) bool { return f.Literal.Type == n.Literal.Type }) {
			firsts = append(firsts, n)
		}
	}
	return firsts
}

// applyAll applies each of the operators that takes that many operands to each choice of them.
func (c *Composer) applyAll(operators []*spec.Operator, choices ...[]*syntax.Node) []*syntax.Node {
	var nodes []*syntax.Node
	for _, op := range operators {
		if op.Arity != len(choices) {
			continue
		}
		for _, first := range choices[0] {
			if op.Arity == 1 {
				nodes = append(nodes, c.Operation(op, first))
				continue
			}
			for _, second := range choices[1] {
				nodes = append(nodes, c.Operation(op, first, second))
			}
		}
	}
	return nodes
}
