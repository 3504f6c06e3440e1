package compose

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A Pick says which operands, or variables, a setting applies to. It is a policy
// rather than a list, so that it still has a meaning once the program has shrunk.
type Pick uint8

// The picks.
const (
	PickAll   Pick = iota
	PickLeft       // first operands; or half of the variables
	PickRight      // the other operands; or the other half
)

// Picks returns the picks that make a difference to a setting.
func Picks(s *spec.Setting) []Pick {
	if s.Operand == "" && s.Variable == "" {
		return []Pick{PickAll}
	}
	return []Pick{PickAll, PickLeft, PickRight}
}

// A Dressing is one use of a setting.
type Dressing struct {
	Setting *spec.Setting
	Pick    Pick
}

// Dress returns a plain program written in settings, the first of them innermost.
// It reports false if one of them does not suit the program.
func (c *Composer) Dress(plain string, dress ...Dressing) (Case, bool) {
	trace := c.Reference.Trace(plain)
	if trace.Tree == nil || trace.Err != nil && trace.Err.Class != wire.Runtime {
		return Case{}, false
	}
	t := tailor{Composer: c, trace: trace, tree: trace.Tree}
	layers := make([]layer, len(dress))
	var names []string
	var style syntax.Style
	outside := false
	for i, d := range dress {
		var ok bool
		if layers[i], ok = t.cut(d, i == 0); !ok {
			return Case{}, false
		}
		names, style.Tight, outside = append(names, d.Setting.Name), style.Tight || d.Setting.Tight, outside || d.Setting.Outside
	}
	k := caseOf(t.sew(layers, style), trace.Outcome)
	k.Plain, k.Setting, k.Dress = plain, strings.Join(names, "+"), dress
	if k.Program == plain || !outside && !sameOutcome(c.Reference.Eval(t.abridged(k.Program, layers, style)), trace.Outcome) {
		return Case{}, false
	}
	return k, true
}

// abridged returns a dressed program with each repeat written only twice, which is enough to show what it does.
func (t *tailor) abridged(whole string, layers []layer, style syntax.Style) string {
	const enough = 2
	if !slices.ContainsFunc(layers, func(l layer) bool { return l.Times > enough }) {
		return whole
	}
	layers = slices.Clone(layers)
	for i, l := range layers {
		brief := *l.Setting
		brief.Times = min(l.Times, enough)
		layers[i].Setting = &brief
	}
	return t.sew(layers, style)
}

func sameOutcome(a, b ref.Outcome) bool {
	sameError := a.Err == nil && b.Err == nil || a.Err != nil && b.Err != nil && a.Err.Class == b.Err.Class
	return sameError && a.Value == b.Value && a.Open == b.Open && a.Approx == b.Approx
}

// A tailor fits settings to one program.
type tailor struct {
	*Composer
	trace *ref.Trace
	tree  *syntax.Program // with the replacements made so far
	taken []string        // the fresh names given out
	moved []string        // the variables replaced
}

// A layer is one setting with the operands or variables that it has taken.
type layer struct {
	*spec.Setting
	items  []item
	target string
}

type item struct {
	name, text string
	value      value.Value // of an operand
}

func (i item) fill(template string) string {
	typeName := ""
	if i.value.Type() != nil {
		typeName = i.value.Type().Name()
	}
	return fill(template, func(placeholder string) (string, bool) {
		text, ok := map[string]string{"name": i.name, "value": i.text, "type": typeName}[placeholder]
		return text, ok
	})
}

// fill replaces the placeholders that lookUp knows, in one pass, so that what it puts in stays text.
func fill(template string, lookUp func(placeholder string) (string, bool)) string {
	var text strings.Builder
	for {
		before, rest, found := strings.Cut(template, "{")
		if text.WriteString(before); !found {
			return text.String()
		}
		placeholder, after, closed := strings.Cut(rest, "}")
		if filled, ok := lookUp(placeholder); ok && closed {
			text.WriteString(filled)
			template = after
		} else {
			text.WriteString("{")
			template = rest
		}
	}
}

// cut replaces what the setting picks, and reports whether it suits the program.
func (t *tailor) cut(d Dressing, innermost bool) (layer, bool) {
	l := layer{Setting: d.Setting}
	if results := strings.Count(l.Program, "{result}"); results > 0 &&
		(!innermost || t.tree.Result == nil || results > 1 && HasEffects(t.tree.Result)) {
		return l, false
	}
	if l.Holds != nil && (t.trace.Err != nil || t.trace.Approx != nil || t.IsTrue(t.trace.Value) != *l.Holds) {
		return l, false
	}
	switch {
	case l.Operand != "":
		t.cutOperands(&l, d.Pick)
	case l.Variable != "":
		t.cutVariables(&l, d.Pick)
	default:
		return l, true
	}
	for _, item := range l.items {
		fits := !t.Dialect.Static || item.value.Type() == t.trace.Value.Type()
		if fits && (l.target == "" || d.Pick == PickRight) {
			l.target = item.name
		}
	}
	return l, len(l.items) > 0 && (l.target != "" || !strings.Contains(l.Program, "{target}"))
}

// IsTrue reports whether a condition with the value v holds.
func (c *Composer) IsTrue(v value.Value) bool {
	if truth := c.Dialect.Truth(); truth != nil {
		var operands spec.Operands
		operands.Set(v, value.Value{})
		for _, clause := range truth.Clauses(v.Type(), nil) {
			if clause.Gives != nil && clause.Applies(&operands) {
				return clause.Compute(&operands).Bool()
			}
		}
	}
	return v.Bool()
}

func (t *tailor) cutOperands(l *layer, pick Pick) {
	const mostOperands = 12
	picked := map[*syntax.Node]bool{}
	for n := range t.tree.All() {
		for i, arg := range n.Args {
			picked[arg] = pick == PickAll || (i == 0) == (pick == PickLeft)
		}
	}
	t.tree = t.tree.Rewrite(func(n *syntax.Node) *syntax.Node {
		// A sign on a literal is one operand, unless it is all that there is to test.
		if !IsConstant(n) || n == t.tree.Result && n.Op != nil {
			return nil
		}
		i := slices.IndexFunc(t.trace.Steps, func(s ref.Step) bool { return s.Node == n })
		if !picked[n] || i < 0 || t.trace.Steps[i].Value.Type() == nil || len(l.items) == mostOperands {
			return n
		}
		bare := *n
		bare.Parens = 0
		operand := item{t.freshName(), t.Reference.Syntax().PrintExpression(&bare, syntax.Style{}), t.trace.Steps[i].Value}
		l.items = append(l.items, operand)
		return syntax.Name(operand.fill(l.Operand))
	})
}

func (t *tailor) freshName() string {
	if t.taken == nil {
		t.taken = []string{}
		for n := range t.trace.Tree.All() {
			if n.IsName() {
				t.taken = append(t.taken, n.Text)
			}
		}
	}
	const letters = "abcdxyz"
	for i := 0; ; i++ {
		name := "v" + strconv.Itoa(i+1-len(letters))
		if i < len(letters) {
			name = letters[i : i+1]
		}
		if !slices.Contains(t.taken, name) {
			t.taken = append(t.taken, name)
			return name
		}
	}
}

func (t *tailor) cutVariables(l *layer, pick Pick) {
	fixed := slices.Concat(declaredNames(t.trace.Tree.Statements), t.moved)
	own := slices.Collect(t.trace.Tree.All())
	t.tree = t.tree.Rewrite(func(n *syntax.Node) *syntax.Node {
		if !n.IsName() || slices.Contains(fixed, n.Text) || !slices.Contains(own, n) ||
			pick != PickAll && (n.Text[0]%2 == 1) != (pick == PickLeft) {
			return nil
		}
		variable := item{name: n.Text}
		if !slices.Contains(l.items, variable) {
			l.items, t.moved = append(l.items, variable), append(t.moved, n.Text)
		}
		return &syntax.Node{Text: variable.fill(l.Variable), Parens: n.Parens}
	})
}

func declaredNames(statements []*syntax.Statement) []string {
	var names []string
	for _, s := range statements {
		for _, name := range s.Names {
			if s.Kind != syntax.Assign {
				names = append(names, name.Text)
			}
		}
		names = append(names, declaredNames(s.Body)...)
	}
	return names
}

// sew prints the tree, and wraps it in each layer's template.
func (t *tailor) sew(layers []layer, style syntax.Style) string {
	language := t.Reference.Syntax()
	program := language.Print(t.tree, style)
	for _, l := range layers {
		joined := func(separator string, text func(item) string) (string, bool) {
			texts := make([]string, len(l.items))
			for i, item := range l.items {
				texts[i] = text(item)
			}
			return strings.Join(texts, separator), true
		}
		template := cmp.Or(l.Program, "{program}")
		if len(t.tree.Statements) == 0 {
			template = strings.ReplaceAll(template, "{statements} ", "")
		}
		program = fill(template, func(placeholder string) (string, bool) {
			switch placeholder {
			case "program":
				return program, true
			case "statements":
				return language.Print(&syntax.Program{Statements: t.tree.Statements}, style), true
			case "result":
				return language.PrintExpression(t.tree.Result, style), true
			case "each":
				return joined("", func(i item) string { return i.fill(l.Each) })
			case "names":
				return joined(", ", func(i item) string { return i.name })
			case "values":
				return joined(", ", func(i item) string { return i.text })
			case "others":
				return joined(", ", t.other)
			case "target":
				return l.target, true
			case "repeat":
				return repeated(l.Repeat, l.Times), true
			default:
				return "", false
			}
		})
	}
	return strings.TrimSpace(program)
}

func repeated(template string, times int) string {
	parts := strings.Split(template, "{n}")
	text := make([]byte, 0, times*len(template))
	for n := range int64(times) {
		for i, part := range parts {
			if i > 0 {
				text = strconv.AppendInt(text, n+1, 10)
			}
			text = append(text, part...)
		}
	}
	return string(text)
}

// other returns the text of an ordinary value of an operand's type, which the operand decides.
func (t *tailor) other(i item) string {
	if i.value.Type() == nil {
		return i.name
	}
	values := t.Values(i.value.Type())
	if len(values) == 0 {
		return i.text
	}
	const ordinary = 6
	hash := fnv.New32a()
	hash.Write([]byte(i.name + i.text))
	other := values[int(hash.Sum32()>>8)%min(ordinary, len(values))]
	return t.Reference.Syntax().PrintExpression(t.Spell(other), syntax.Style{})
}
