package cases

import (
	"slices"
	"strconv"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// Choices are all that a random case depends on. A *rand.Rand of math/rand/v2 is one.
type Choices interface {
	IntN(n int) int
	Uint64() uint64
}

// A Writer writes one case, by its choices. A choice of 0 is the plainest.
type Writer struct {
	*Profile
	Choices
	Mix Mix // the sort of value that it favours

	statements []*syntax.Statement
	variables  int                  // made so far
	settings   []compose.SettingUse // that the case is to be written in
	usual      bool                 // it spells each constant in the usual way
	undeclared bool                 // it declares no variable, so that a setting can put them elsewhere
	packing    bool                 // the case is a pack
	held       int                  // in a pack, a bit for each operand that is read from a variable
	offset     int                  // where a shuffled list starts, under the plan's seed
}

// NewWriter returns the writer of one case.
func (p *Profile) NewWriter(choices Choices) *Writer {
	return &Writer{Profile: p, Choices: choices}
}

// OneIn reports whether a chance of one in n has come up.
func (w *Writer) OneIn(n int) bool { return w.IntN(n) == n-1 }

// Write returns an expression for v, at times in an unusual spelling; or for another value of its type if v cannot be written.
func (w *Writer) Write(v value.Value) Term {
	var t Term
	switch forms := w.values[v.Type()].wholes; {
	case w.usual:
		t = w.Constant(v)
	case !w.packing && w.OneIn(8):
		t = w.respell(v, w)
	case len(forms) > 0 && isWhole(v): // engines keep 5 and 5.0 apart, even where the language does not
		t = w.whole(v, pick(w, forms))
	default:
		t = w.Constant(v)
	}
	if t.Node == nil {
		return w.Constant(pick(w, w.values[v.Type()].boundaries))
	}
	return t
}

// letters are the names that settings leave to cases, and that no host gives a meaning.
var letters = []string{"a", "b", "c", "d", "x", "y", "e"}

// variables are all that one case may have: the letters, and then v7, v8 and so on.
var variables = each(indexes(2*packSize), func(i int) *syntax.Node {
	if i < len(letters) {
		return syntax.Name(letters[i])
	}
	return syntax.Name("v" + strconv.Itoa(i))
})

var a, b, c = variables[0], variables[1], variables[2]

// mostVariables returns how many one case may have.
func (p *Profile) mostVariables() int {
	switch {
	case !p.HasVariables():
		return 0
	case !p.grammar.Statements && !slices.ContainsFunc(p.operators, isSequence): // each one nests the program deeper
		return len(letters)
	default:
		return len(variables)
	}
}

func isSequence(op *Operator) bool { return op.Control == spec.Sequence }

// hold returns a new variable with the term's value, or the term itself if there is no room for one.
func (w *Writer) hold(t Term) Term {
	if w.variables == w.mostHeld || t.Value.Type() == nil || t.Node == nil {
		return t
	}
	name := variables[w.variables]
	w.variables++
	var s *syntax.Statement
	if w.undeclared {
		s = w.Assign(name.Text, t.Node)
	}
	if s == nil {
		s = w.Bind(name.Text, t.Value.Type(), t.Node)
	}
	w.run(s)
	return Term{name, t.Value}
}

func (w *Writer) run(s *syntax.Statement) { w.statements = append(w.statements, s) }

// checkpoint returns a function that takes back the statements written after it.
func (w *Writer) checkpoint() func() {
	statements, variables := len(w.statements), w.variables
	return func() { w.statements, w.variables = w.statements[:statements], variables }
}

// program returns the text of the statements so far and a result, or "" if there is no result.
func (w *Writer) program(result *syntax.Node) string {
	if result == nil {
		return ""
	}
	return w.Text(&syntax.Program{Statements: w.statements, Result: result}, syntax.Style{})
}

// verbatim returns an expression that is printed as it is, with no parentheses but those that its statements need.
func (w *Writer) verbatim(text string) *syntax.Node {
	return &syntax.Node{Text: text, Parens: int16(count(!w.grammar.Statements && len(w.statements) > 0))}
}

// inAnySetting asks for the case to be written in one of the dialect's settings.
func (w *Writer) inAnySetting() {
	if len(w.uses) > 0 {
		w.in(pick(w, pick(w, w.uses)))
	}
}

func (w *Writer) in(use compose.SettingUse) {
	w.settings, w.undeclared = []compose.SettingUse{use}, use.Setting.Variable != ""
}

// inVariables asks for a setting that hides the operands, as an implementation may fold constants by other code than it runs.
func (w *Writer) inVariables() {
	if i := slices.IndexFunc(w.uses, func(uses []compose.SettingUse) bool { return uses[0].Setting.Operand != "" || uses[0].Setting.Host }); i < 0 || w.OneIn(5) {
		w.inAnySetting()
	} else if hiding := w.Hiding(); hiding != nil && w.OneIn(2) {
		w.in(pick(w, hiding))
	} else {
		w.in(pick(w, w.uses[i]))
	}
}

// bind returns the statement that gives a new variable a constant.
func (p *Profile) bind(name *syntax.Node, v value.Value) *syntax.Statement {
	return p.Bind(name.Text, v.Type(), p.Constant(v).Node)
}

// plain returns the i'th ordinary value of the plainest type.
func (p *Profile) plain(i int) Term { return p.Constant(p.ordinary(p.types[0], i)) }
