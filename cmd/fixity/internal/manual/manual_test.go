package manual

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/screen"
	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
)

const specDir = "../../../../spec"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// manuals are shared, as spelling a dialect's boundary values takes a while.
var manuals = map[string]*Manual{}

func manualOf(name string) *Manual {
	if manuals[name] == nil {
		manuals[name] = must(New(must(spec.Load(name))))
	}
	return manuals[name]
}

func TestPagesAreFresh(t *testing.T) {
	readme := string(must(os.ReadFile(filepath.Join(specDir, "README.md"))))
	for _, name := range spec.Names() {
		path, want := filepath.Join(specDir, "manual", name+".md"), manualOf(name).Whole().Markdown()
		if os.Getenv("FIXITY_UPDATE") != "" {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		got, _ := os.ReadFile(path) // a missing page differs
		if diff := cmp.Diff(want, strings.ReplaceAll(string(got), "\r\n", "\n")); diff != "" {
			t.Errorf("spec/manual/%s.md is stale; run this test with FIXITY_UPDATE=1 (-want +got):\n%.2000s", name, diff)
		}
		if !strings.Contains(readme, "(manual/"+name+".md)") {
			t.Errorf("spec/README.md has no link to manual/%s.md", name)
		}
	}
	if pages := must(os.ReadDir(filepath.Join(specDir, "manual"))); len(pages) != len(spec.Names()) {
		t.Errorf("spec/manual has %d pages for %d dialects", len(pages), len(spec.Names()))
	}
}

func TestTableOfPagesCountsTheNotes(t *testing.T) {
	lines := strings.Split(string(must(os.ReadFile(filepath.Join(specDir, "README.md")))), "\n")
	for _, name := range []string{"trik", "whistle", "malsys", "gentee"} {
		counts := map[spec.NoteKind]int{}
		for _, n := range must(spec.Load(name)).Notes {
			counts[n.Kind]++
		}
		want := fmt.Sprintf("| %d | %d |", counts[spec.NoteErratum], counts[spec.NoteOpen])
		if !slices.ContainsFunc(lines, func(line string) bool {
			return strings.Contains(line, "/"+name+"/page.txtar") && strings.HasSuffix(strings.TrimSpace(line), want)
		}) {
			t.Errorf("in spec/README.md, the row of %s should end in %s", name, want)
		}
	}
}

func TestEveryIDIsFound(t *testing.T) {
	for _, name := range spec.Names() {
		m := manualOf(name)
		ids := append(m.IDs(), "scenario.division")
		for _, feature := range m.kit.Features() {
			if m.dialect.Operator(feature) == nil || feature == "add" { // each operator is in IDs, and slow to sample
				ids = append(ids, "missing."+feature)
			}
		}
		for _, id := range ids {
			if op := m.dialect.Operator(id); op != nil && m.dialect.Parent() != nil {
				continue
			}
			page, err := m.Find(id)
			if err != nil {
				t.Error(err)
			} else if text := page.Text(screen.Palette{}); !strings.Contains(text, id) {
				t.Errorf("%s: the page for %s does not name it:\n%s", name, id, text)
			}
		}
	}
}

func TestWordsAndSymbolsFindTheirOperators(t *testing.T) {
	for _, tt := range []struct{ dialect, query, want string }{
		{"trik", "-", "sub neg"},
		{"trik", "modulo", "mod"},
		{"trik", "Shifts", "shl shr"},
		{"whistle", "remainder", "mod"},
		{"whistle", ">>=", "shr-assign shr"},
		{"whistle", "if", "conditional"},
		{"whistle", "power", "pow"},
		{"malsys", `\`, "idiv"},
		{"malsys", "exclusive or", "xor"},
		{"gentee", "--", "pre-dec post-dec"},
		{"gentee", "?", "choose"},
		{"gentee", "xor", "bxor"},
		{"bash", "modulo", "rem"},
		{"bash", "if", "choose"},
	} {
		page := must(manualOf(tt.dialect).Find(tt.query))
		if got := strings.Join(each(page.Operators, func(op Operator) string { return op.Name }), " "); got != tt.want {
			t.Errorf("%s %s finds %q, want %q", tt.dialect, tt.query, got, tt.want)
		}
	}
}

func TestSignaturesCountConversions(t *testing.T) {
	for _, tt := range []struct{ dialect, operator, operands, want string }{
		{"lua54", "add", "string integer", "integer float"},
		{"lua53", "add", "string integer", "float"},
		{"lua52", "add", "string number", "number"},
		{"lua54", "band", "string integer", ""},
		{"lua53", "band", "string float", "integer"},
		{"lua54", "and", "integer string", "string"},
		{"lua54", "or", "boolean nil", "boolean nil"},
		{"trik", "and", "real integer", "boolean"},
		{"trik", "idiv", "real integer", ""},
		{"gentee", "add", "uint int", "int"},
		{"gentee", "band", "int int", "uint"},
		{"gentee", "add-assign", "uint int", "int"},
		{"whistle", "add", "i32 i64", ""},
	} {
		m, types, got := manualOf(tt.dialect), strings.Fields(tt.operands), ""
		for _, s := range m.operator(m.dialect.Operator(tt.operator)).Signatures {
			if slices.Contains(s.Operands[0], types[0]) && slices.Contains(s.Operands[1], types[1]) {
				got += strings.Join(s.Results, " ")
			}
		}
		if got != tt.want {
			t.Errorf("%s: %s on %s gives %q, want %q", tt.dialect, tt.operator, tt.operands, got, tt.want)
		}
	}
}

func TestShownExamplesHold(t *testing.T) {
	for _, name := range spec.Names() {
		m := manualOf(name)
		reference := ref.New(m.dialect).Loose()
		for _, r := range m.dialect.Rules() {
			for _, e := range m.rule(r).Examples {
				got := reference.Eval(e.Program).Answer()
				if got.Type != e.Want.Type || got.Error != e.Want.Error || got.Value != e.Want.Value && !got.Approx || (got.Open == "") != (e.Want.Open == "") {
					t.Errorf("%s: %s shows %q => %v, but the reference gives %v", name, r.ID, e.Program, e.Want, got)
				}
			}
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for _, tt := range []struct {
		line    line
		inTable bool
		want    string
	}{
		{plain("<b>a|b</b> `c` [d](e) &amp;"), false, "\\<b>a\\|b\\</b> \\`c\\` \\[d\\](e) \\&amp;"},
		{plain("- 1"), false, `\- 1`},
		{plain("12. a"), false, `12\. a`},
		{plain("a\x1b[2J"), false, `a\\x1b\[2J`},
		{code("", "a || b"), true, "`a \\|\\| b`"},
		{code("", "a || b"), false, "`a || b`"},
		{code("", "`a``"), false, "``` `a`` ```"},
		{code("", "1\n# 2"), false, "`\"1\\n# 2\"`"},
	} {
		if got := tt.line.markdown(tt.inTable); got != tt.want {
			t.Errorf("%v in Markdown is %s, want %s", tt.line, got, tt.want)
		}
	}
}
