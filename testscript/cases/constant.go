package cases

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A Term is an expression with the value that it is expected to have. The value
// only helps to choose programs: the reference alone says what a case should give.
type Term struct {
	*syntax.Node
	Value value.Value // the zero Value if it is an error, open, approximate or not known
}

// A template is the expression for one value, such as -int(7), whose literal can give
// way to another. It writes values without the search that Composer.Spell makes.
type template struct {
	node, literal *syntax.Node
	forms         []*spec.Literal // the settled ones of that literal's type
	typ           *value.Type     // that the literal has, which may be a wider one
}

type templateKey struct{ negative, large bool }

func keyOf(v value.Value) templateKey {
	if v.Kind() == value.KindString {
		return templateKey{}
	}
	return templateKey{math.Signbit(v.Float()), v.Kind() == value.KindInt && math.Abs(v.Float()) >= 1<<31}
}

func (p *Profile) learnTemplates(t *value.Type) map[templateKey]template {
	samples := slices.Concat(integers(7, -7, 1<<40, -1<<40), words("ab"))
	if t.Kind() == value.KindFloat {
		samples = floats(2.5, -2.5)
	}
	templates := map[templateKey]template{}
	for _, v := range p.Writable(t, samples) {
		n := p.Spell(v)
		literal := n
		for len(literal.Args) > 0 {
			literal = literal.Args[len(literal.Args)-1]
		}
		forms := where(p.Literals(), func(l *spec.Literal) bool {
			isOpen := slices.ContainsFunc(l.Rules, func(r *spec.Rule) bool { return r.Open && r.When == "" })
			return l.Type == literal.Literal.Type && len(l.Words) == 0 && !l.Char && !isOpen
		})
		if slices.Contains(forms, literal.Literal) && strings.Contains(literal.Text, strings.TrimPrefix(v.Text(), "-")) {
			templates[keyOf(v)] = template{n, literal, forms, p.alone(literal).Value.Type()}
		}
	}
	return templates
}

// Constant returns the usual expression for v. It is quicker than
// Composer.Spell, as the reference does not check it. Its node is nil if there is none.
func (p *Profile) Constant(v value.Value) Term {
	if p.values[v.Type()] == nil {
		return Term{Value: v}
	}
	if n := p.values[v.Type()].spelled[v]; n != nil {
		return Term{n, v}
	}
	t, ok := p.templateFor(v)
	if !ok {
		return Term{p.Spell(v), v}
	}
	if i := slices.IndexFunc(t.forms, func(l *spec.Literal) bool { return isUsual(l, v) && t.keepsType(l, v) }); i >= 0 {
		return Term{t.with(t.forms[i], usualDigits(t.forms[i], v)), v}
	}
	if texts := p.Texts(t.literal.Literal, v); len(texts) > 0 && t.keepsType(t.literal.Literal, v) {
		return Term{t.with(t.literal.Literal, texts[0]), v}
	}
	return Term{p.Spell(v), v}
}

// respell is like Constant, but writes the value in any form that can hold it, and in any way that the form allows.
func (p *Profile) respell(v value.Value, choices Choices) Term {
	if t, ok := p.templateFor(v); ok {
		l := pick(choices, t.forms)
		if texts := p.Texts(l, v); len(texts) > 0 && t.keepsType(l, v) {
			if text := pick(choices, texts); compose.ScansAs(p.Composer, l, text) {
				return Term{t.with(l, text), v}
			}
		}
	}
	return p.Constant(v)
}

// alone returns an expression, which may be nil, with the value that it has as a whole program.
func (p *Profile) alone(n *syntax.Node) Term {
	if n == nil {
		return Term{}
	}
	outcome := p.Reference.Eval(p.Text(&syntax.Program{Result: n}, syntax.Style{}))
	if outcome.Open != nil || outcome.Approx != nil {
		return Term{Node: n}
	}
	return Term{n, outcome.Value}
}

// A wholeForm is a form of literal, and what follows the digits of a whole number in it.
type wholeForm struct {
	literal *spec.Literal
	ending  string
}

func (p *Profile) learnWholes(t *value.Type) []wholeForm {
	var forms []wholeForm
	for _, ending := range []string{"", ".0"} {
		for _, l := range p.Literals() {
			if t.Kind() == value.KindFloat && compose.ScansAs(p.Composer, l, "7"+ending) && p.alone(&syntax.Node{Literal: l, Text: "7" + ending}).Value.Type() == t {
				forms = append(forms, wholeForm{l, ending})
			}
		}
	}
	return first(forms, 2*count(len(forms) == 2))
}

func isWhole(v value.Value) bool {
	return isModerate(math.Abs(v.Float())) && v.Float() == math.Trunc(v.Float())
}

// whole writes a whole number in one of its type's two ways.
func (p *Profile) whole(v value.Value, form wholeForm) Term {
	if t, ok := p.templateFor(v); ok {
		return Term{t.with(form.literal, strconv.FormatFloat(math.Abs(v.Float()), 'f', 0, 64)+form.ending), v}
	}
	return p.Constant(v)
}

func (p *Profile) constants(values []value.Value) []Term { return each(values, p.Constant) }

func (p *Profile) templateFor(v value.Value) (template, bool) {
	if least, _, _ := v.Type().Range(); v.Kind() != value.KindString && (!isFinite(v) || v == least && v.Float() < 0) {
		return template{}, false
	}
	t, ok := p.values[v.Type()].templates[keyOf(v)]
	if !ok {
		t, ok = p.values[v.Type()].templates[templateKey{negative: keyOf(v).negative}]
	}
	return t, ok
}

// keepsType reports whether v, written in the form l, has the type of the template's own literal.
func (t template) keepsType(l *spec.Literal, v value.Value) bool {
	if len(l.Wider) == 0 && len(t.literal.Literal.Wider) == 0 || v.Kind() != value.KindInt {
		return true
	}
	magnitude := value.Big(new(big.Int).Abs(v.Big()))
	_, fits := l.TypeFor(magnitude).Fit(magnitude)
	return fits && l.TypeFor(magnitude) == t.typ
}

func (t template) with(l *spec.Literal, text string) *syntax.Node {
	literal := &syntax.Node{Literal: l, Text: text, Type: t.literal.Type}
	if t.node == t.literal {
		return literal
	}
	return t.node.Rewrite(func(n *syntax.Node) *syntax.Node {
		if n == t.literal {
			return literal
		}
		return nil
	})
}

// isUsual reports whether people would write the number v in the form l.
func isUsual(l *spec.Literal, v value.Value) bool {
	if !l.IsNumber() || l.Radix != 10 || len(l.Prefix) > 0 || l.RadixMark != "" {
		return false
	}
	f := math.Abs(v.Float())
	if l.IsFloat() {
		return isModerate(f) || len(l.Exponent) > 0
	}
	return v.Kind() == value.KindInt || isModerate(f) && f == math.Trunc(f)
}

// usualDigits writes the magnitude of v in a form that is usual for it.
func usualDigits(l *spec.Literal, v value.Value) string {
	f, bits, suffix := math.Abs(v.Float()), 64, strings.Join(first(l.Suffix, 1), "")
	if v.Kind() == value.KindFloat {
		bits = v.Type().Bits()
	}
	switch {
	case !l.IsFloat() && v.Kind() == value.KindInt:
		return strings.TrimPrefix(v.Text(), "-") + suffix
	case !l.IsFloat():
		return strconv.FormatFloat(f, 'f', 0, 64) + suffix
	case !isModerate(f) || l.Point == "" || l.Needs == spec.NeedsExponent:
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, bits), "e")
		if l.Needs == spec.NeedsPoint && !strings.Contains(digits, ".") {
			digits += ".0"
		}
		return digits + l.Exponent[0] + strings.TrimPrefix(exponent, "+") + suffix
	case f == math.Trunc(f):
		return strconv.FormatFloat(f, 'f', 1, bits) + suffix
	default:
		return strconv.FormatFloat(f, 'f', -1, bits) + suffix
	}
}

func isModerate(magnitude float64) bool {
	return magnitude == 0 || magnitude >= 1e-5 && magnitude < 1e16
}

// Operate returns op on the operands, each of which keeps its own type. Its node is nil if one of theirs is.
func (p *Profile) Operate(op *Operator, operands ...Term) Term {
	t := Term{Node: p.combine(op, operands...)}
	if t.Node != nil && (!op.Assigns() || operands[0].IsName()) && !slices.ContainsFunc(operands, op.excludes) {
		var few [3]value.Value
		values := few[:0]
		for _, operand := range operands {
			values = append(values, operand.Value)
		}
		t.Value = p.gives(op, values...)
	}
	return t
}

// excludes reports whether the dialect says nothing of op with this operand, for the operator that it is written with.
func (op *Operator) excludes(operand Term) bool { return slices.Contains(op.Excludes, operand.Op) }

// combine returns the node of [Profile.Operate].
func (p *Profile) combine(op *Operator, operands ...Term) *syntax.Node {
	args := nodes(operands)
	if slices.Contains(args, nil) {
		return nil
	}
	if x, y := 0, len(args)-1; p.adopts && y > 0 {
		if op.Control == spec.Conditional {
			x = op.partner()
		}
		switch s, t := operands[x].Value.Type(), operands[y].Value.Type(); {
		case s == t && !compose.IsConstant(args[x]) || s == t && args[x].Type != nil:
			args[y] = compose.Typed(args[y], nil) // it adopts the other's type
		case s != t && s != nil && t != nil && s.Kind() == t.Kind():
			for _, i := range []int{x, y} {
				if compose.IsConstant(args[i]) { // lest it do so
					args[i] = compose.Typed(args[i], operands[i].Value.Type())
				}
			}
		}
	}
	return p.Operation(op.Operator, args...)
}

func (p *Profile) print(n *syntax.Node) string {
	return p.Reference.Syntax().PrintExpression(n, syntax.Style{})
}

// unsetName is a name that no case gives a value.
const unsetName = "z"

// Written returns the plainest program that applies op to the operands, of which an assignment's first is put in a variable.
func (p *Profile) Written(op *spec.Operator, operands ...value.Value) string {
	w, terms := p.NewWriter(nil), p.constants(operands)
	if op.Assigns() {
		terms[0] = w.hold(terms[0])
	}
	return w.program(p.combine(&Operator{Operator: op}, terms...))
}
