package ref_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
)

// oddities are entries that make little sense, but that a variant of either test dialect may hold.
var oddities = map[string][]string{
	"drop": {`"event.unset"`, `"event.mismatch"`, `"literal.float"`, `"neg"`, `"syntax.empty-statement"`, `"syntax.no-result"`, `"syntax.while"`},
	"event": {
		`{ name = "unset", gives = "float", is = "1", doc = "d" }`,
		`{ name = "unset", is = "quo(1, 0)", gives = "int", doc = "d" }`,
		`{ name = "mismatch", gives = "a", is = "a", doc = "d" }`,
		`{ name = "overflow", gives = "float", is = "a", doc = "d" }`,
		`{ name = "overflow", is = "a * a", doc = "d" }`,
		`{ name = "target", gives = "int", is = "1", doc = "d" }`,
		`{ name = "constant", open = true, doc = "d" }`,
		`{ name = "branches", gives = "int", is = "1", doc = "d" }`,
		`{ name = "order", error = "syntax", doc = "d" }`,
		`{ name = "compound", outside = true, doc = "d" }`,
		`{ name = "redeclared", when = "true && true", error = "runtime", doc = "d" }`,
	},
	"conversion": {
		`{ name = "truth", error = "type", on = "float", doc = "d" }`,
		`{ name = "truth", open = true, doc = "d" }`,
		`{ name = "truth", gives = "float", is = "nan", doc = "d" }`,
		`{ name = "store", gives = "float", is = "1", on = "any", doc = "d" }`,
	},
	"literal": {
		`{ name = "int", is = "quo(6, a)" }`,
		`{ name = "int", adopts = "float" }`,
		`{ name = "float", error = "runtime" }`,
		`{ name = "word", type = "int", words = ["(", "while", "-", "let"], is = "len(a)", doc = "d" }`,
		`{ name = "infinite", type = "float", words = ["inf"], any-case = true, doc = "d" }`,
		`{ name = "quoted", type = "int", quotes = ["1", ";", "x"], is = "len(a)", doc = "d" }`,
		`{ name = "long", type = "int", long = true, is = "len(a)", doc = "d" }`,
	},
	"escape": {
		`{ name = "skip", prefix = "'", skip = true, doc = "d" }`,
		`{ name = "other", other = true, is = "char(256)", doc = "d" }`,
	},
	"comment": {
		`{ name = "same", start = "(", end = "(", nested = true, unclosed = true, doc = "d" }`,
		`{ name = "alone", start = "=", alone = true, doc = "d" }`,
	},
	"token": {
		`{ name = "split", text = ["(", "x", ":=", "return"], split = true, doc = "d" }`,
		`{ name = "run", run = ["-x1", "-+("], open = true, doc = "d" }`,
		`{ name = "names", names = ["*"], open = true, doc = "d" }`,
		`{ name = "after", text = ["<name>", ";"], after = ["<number>"], error = "type", doc = "d" }`,
	},
	"operator": {
		`{ name = "marks", infix = ["var", "'", ")", "="], level = "sum", open = true, doc = "d" }`,
		`{ name = "leads", prefix = ["(", "local", "{", ";", "int", "$"], level = "comparison", gives = "a", is = "a", doc = "d" }`,
		`{ name = "link", infix = ["@"], level = "comparison", form = "or", gives = "int", is = "1", compound = "@=", doc = "d" }`,
		`{ name = "link", infix = ["@"], level = "comparison", form = "assign", gives = "float", is = "1", reads-last = true, doc = "d" }`,
		`{ name = "bump", postfix = ["@", "}"], level = "comparison", form = "increment", on = "int", error = "runtime", doc = "d" }`,
		`{ name = "pick", spelled = "c @ a @ b", level = "comparison", on = "int, int", gives = "a", is = "a", doc = "d" }`,
		`{ name = "call", spelled = "@(c, a, b)", gives = "b", is = "b", doc = "d" }`,
	},
}

// No dialect that loads may make the reference panic, or give neither a value nor an error.
func TestOddDialects(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var expression func(depth int) string
	expression = func(depth int) string {
		if depth == 0 {
			return pick("0", "1", "1", "x", "y", "1.5", "2147483647", "'a'", `'\''`, "İnf", "[[a]]")
		}
		shape := pick("E", "E", "E + E", "E < E", "E < E < E", "E @ E", "E @ E @ E", "E@", "@(E, E, E)", "-E", "(E)", "x = E", "(x := E)",
			"x += E", "x @= E", "x--", "E if E else E", "E ? E : E", "E and E", "E && E", "E, E", "E ** E")
		for strings.Contains(shape, "E") {
			shape = strings.Replace(shape, "E", expression(random.IntN(depth)), 1)
		}
		return shape
	}

	bases := []*spec.Dialect{load(t, supple), load(t, strict)}
	loaded := 0
	for range 1500 {
		text := fmt.Sprintf("format = 1\nletters = 'unicode'\ngrammar = %q\ntyping = %q\n",
			pick("expression", "assignments", "locals", "vars", "lets", "declarations"), pick("static", "dynamic"))
		for _, key := range []string{"drop", "event", "conversion", "literal", "escape", "comment", "token", "operator"} {
			if random.IntN(3) == 0 {
				text += key + " = [" + pick(oddities[key]...) + "]\n"
			}
		}
		d, err := bases[random.IntN(len(bases))].Variant("odd.toml", []byte(text))
		if err != nil {
			continue
		}
		loaded++
		r := ref.New(d).Loose()
		for range 40 {
			program := pick("", "", "", "x = 1; ", "x, y = 1; ", "local x, x ", "val x: int = 1 ", "let x = 1; ", "int x; while x { x = 0 }; ") + expression(3)
			if random.IntN(8) == 0 {
				program = program[:random.IntN(len(program))] + pick("", ";", "process Constants with ConstantDumper;")
			}
			checkSurvives(t, r, text, program)
		}
	}
	if loaded < 500 {
		t.Errorf("only %d dialects loaded", loaded)
	}
}

func checkSurvives(t *testing.T, r *ref.Reference, dialect, program string) {
	t.Helper()
	defer func() {
		if fault := recover(); fault != nil {
			t.Fatalf("%q panics with %v, in\n%s", program, fault, dialect)
		}
	}()
	trace := r.Trace(program)
	if (trace.Err == nil) == (trace.Value.Type() == nil) {
		t.Fatalf("%q gives %v and %v, in\n%s", program, trace.Value, trace.Err, dialect)
	}
	if trace.Tree != nil {
		r.Syntax().Print(trace.Tree, syntax.Style{Tight: true})
	}
}
