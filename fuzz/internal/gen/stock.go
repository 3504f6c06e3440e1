package gen

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// A stock is one type's ready-made constants, and the means to write others
// without the search that Composer.Spell makes.
type stock struct {
	typ            *value.Type
	boundaries     []term        // the most telling first
	edges          []term        // those where rules change: zeros, ones, extremes and NaN
	common         []value.Value // the edges and the most telling of the others
	plain, numeral [2]term
	spelled        map[value.Value]*syntax.Node
	moulds         map[mouldKey]mould
	quoted         []*spec.Literal // for a string type: the forms that hold any text
}

type mouldKey struct{ negative, large bool }

// A mould is the expression for one number, such as -int(7), whose literal can give way to another.
type mould struct {
	node, literal *syntax.Node
	forms         []*spec.Literal // of that literal's type
}

func (g *Generator) newStock(t *value.Type) *stock {
	s := &stock{typ: t, spelled: map[value.Value]*syntax.Node{}, moulds: map[mouldKey]mould{}}
	for _, v := range g.Values(t) {
		constant := term{Node: g.Spell(v), value: v}
		if s.boundaries, s.spelled[v] = append(s.boundaries, constant), constant.Node; isEdge(v) {
			s.edges = append(s.edges, constant)
		}
	}
	if len(s.edges) == 0 {
		s.edges = first(s.boundaries, 4)
	}
	const telling = 14
	for i, b := range s.boundaries {
		if i < telling || s.isEdge(b.value) {
			s.common = append(s.common, b.value)
		}
	}
	like := func(candidates ...value.Value) term {
		for _, v := range g.Writable(t, candidates) {
			return term{Node: g.Spell(v), value: v}
		}
		return s.boundaries[0]
	}
	s.plain = [2]term{like(value.Int(2), value.String("a"), value.Bool(true)), s.boundaries[0]}
	s.numeral = [2]term{like(value.String("2")), like(value.String("0"))}

	switch t.Kind() {
	case value.KindInt:
		g.addMoulds(s, t, false, value.Int(7), value.Int(-7))
		g.addMoulds(s, t, true, value.Int(1<<40), value.Int(-1<<40))
	case value.KindFloat:
		g.addMoulds(s, t, false, value.Float(2.5), value.Float(-2.5))
	case value.KindString:
		s.quoted = g.forms(t, func(l *spec.Literal) bool { return l.IsText() && !l.Char })
	default:
	}
	return s
}

func (s *stock) isEdge(v value.Value) bool {
	return slices.ContainsFunc(s.edges, func(edge term) bool { return edge.value == v })
}

func isEdge(v value.Value) bool {
	if !isNumber(v.Type()) {
		return false
	}
	least, greatest, _ := v.Type().Range()
	f := math.Abs(v.Float())
	return f == 0 || f == 1 || v.Float() == 2 || f-f != 0 || v == least || v == greatest
}

func isNumber(t *value.Type) bool {
	return t != nil && (t.Kind() == value.KindInt || t.Kind() == value.KindFloat)
}

func (g *Generator) addMoulds(s *stock, t *value.Type, large bool, numbers ...value.Value) {
	for _, v := range g.Writable(t, numbers) {
		m := mould{node: g.Spell(v)}
		for n := range m.node.All() {
			if n.Literal != nil {
				m.literal = n
			}
		}
		if m.literal != nil {
			m.forms = g.forms(m.literal.Literal.Type, (*spec.Literal).IsNumber)
		}
		if len(m.forms) > 0 {
			s.moulds[mouldKey{v.Float() < 0, large}] = m
		}
	}
}

// forms returns the settled forms of literal that have type t and a shape.
func (g *Generator) forms(t *value.Type, shaped func(*spec.Literal) bool) []*spec.Literal {
	return slices.DeleteFunc(slices.Clone(g.Literals()), func(l *spec.Literal) bool {
		return l.Type != t || !shaped(l) || slices.ContainsFunc(l.Rules, func(r *spec.Rule) bool { return r.Open && r.When == "" })
	})
}

// write returns an expression that should have the value v, or nil.
func (d *draft) write(v value.Value, unusual bool) *syntax.Node {
	s := d.stocks[v.Type()]
	usual := s.spelled[v]
	if usual != nil && !unusual {
		return usual
	}
	var n *syntax.Node
	switch {
	case isNumber(v.Type()):
		n = d.cast(s, v, unusual)
	case len(s.quoted) > 0 && unusual:
		n = d.literalOf(pick(d, s.quoted), v, unusual)
	case len(s.quoted) > 0:
		n = d.literalOf(s.quoted[0], v, unusual)
	}
	if n == nil {
		return usual
	}
	return n
}

// cast writes a number with one of its type's moulds.
func (d *draft) cast(s *stock, v value.Value, unusual bool) *syntax.Node {
	f := v.Float()
	m, ok := s.moulds[mouldKey{math.Signbit(f), math.Abs(f) >= 1<<31}]
	if !ok {
		m, ok = s.moulds[mouldKey{negative: math.Signbit(f)}]
	}
	if least, _, _ := v.Type().Range(); !ok || f-f != 0 || v == least && f < 0 {
		return nil
	}
	form := m.literal.Literal
	if unusual {
		form = pick(d, m.forms)
	} else if i := slices.IndexFunc(m.forms, func(l *spec.Literal) bool { return isUsual(l, v) }); i >= 0 {
		form = m.forms[i]
	}
	literal := d.literalOf(form, v, unusual)
	if literal == nil {
		return nil
	}
	literal.Type = m.literal.Type
	return m.node.Rewrite(func(n *syntax.Node) *syntax.Node {
		if n == m.literal {
			return literal
		}
		return nil
	})
}

// isUsual reports whether people would write the number v in the form l.
func isUsual(l *spec.Literal, v value.Value) bool {
	f := math.Abs(v.Float())
	switch moderate := isModerate(f); {
	case l.Radix != 10 || len(l.Prefix) > 0 || l.RadixMark != "":
		return false
	case l.IsFloat():
		return moderate || len(l.Exponent) > 0
	default:
		return v.Kind() == value.KindInt || moderate && f == math.Trunc(f)
	}
}

func (d *draft) literalOf(l *spec.Literal, v value.Value, unusual bool) *syntax.Node {
	if !unusual && l.IsNumber() && isUsual(l, v) {
		return &syntax.Node{Literal: l, Text: usualDigits(l, v) + oneOf(d, l.Suffix)}
	}
	texts := d.Texts(l, v)
	if !unusual {
		texts = first(texts, 1)
	}
	if len(texts) == 0 {
		return nil
	}
	return &syntax.Node{Literal: l, Text: pick(d, texts)}
}

// usualDigits writes the magnitude of v in a form that is usual for it. It spares most literals the cost of Composer.Texts.
func usualDigits(l *spec.Literal, v value.Value) string {
	f := math.Abs(v.Float())
	switch {
	case !l.IsFloat() && v.Kind() == value.KindInt:
		return strings.TrimPrefix(v.Text(), "-")
	case !l.IsFloat():
		return strconv.FormatFloat(f, 'f', 0, 64)
	case v.Kind() == value.KindInt:
		v = value.Float(f)
	}
	if !isModerate(f) || l.Point == "" {
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, v.Type().Bits()), "e")
		return digits + l.Exponent[0] + strings.TrimPrefix(exponent, "+")
	}
	digits := strconv.FormatFloat(f, 'f', -1, v.Type().Bits())
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	return digits
}

func isModerate(magnitude float64) bool {
	return magnitude == 0 || magnitude >= 1e-5 && magnitude < 1e16
}
