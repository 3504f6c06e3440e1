package spec_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fixity-kit/fixity/spec"
)

const parent = `format = 1
authority = "page"
levels = [{ name = "product" }]
type = [{ name = "int", kind = "integer", bits = 32 }]
literal = [{ name = "decimal", type = "int", doc = "Digits." }]
sets = { number = "int" }
adapter = { template = "print({program})", extension = ".a" }
rule = [{ id = "large", for = ["div", "mul"], when = "a > 99", open = true, doc = "Large." }]

[[operator]]
name = "mul"
infix = ["*"]
level = "product"
error = "runtime"
doc = "Multiplies."

[[operator]]
name = "div"
infix = ["/"]
level = "product"
rule = [
  { id = "zero", when = "b == 0", error = "runtime", open = true, doc = "Zero." },
  { id = "quotient", gives = "int", is = "quo(a, b)", doc = "Cuts.", examples = ["7 / 2 => int 3"] },
]
`

func variant(t *testing.T, d *spec.Dialect, keys string) *spec.Dialect {
	t.Helper()
	v, err := d.Variant("variant.toml", []byte("format = 1\nauthority = 'implementation'\n"+keys))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func summary(d *spec.Dialect) []string {
	var lines []string
	for _, r := range d.Operator("div").Rules {
		lines = append(lines, fmt.Sprintf("%s [%s] %s%s open=%t %s", r.ID, r.When, r.Is, r.Error, r.Open, r.Authority))
	}
	return lines
}

func TestVariantsOverrideRules(t *testing.T) {
	const (
		large    = "large [a > 99]  open=true page"
		zero     = "div.zero [b == 0] runtime open=true page"
		quotient = "div.quotient [] quo(a, b) open=false page"
	)
	d := parse(t, parent)
	rule := func(keys string) string { return "operator = [{ name = 'div', rule = [{ " + keys + " }] }]" }
	for keys, want := range map[string][]string{
		"": {large, zero, quotient},
		rule("id = 'quotient', is = 'div(a, b)'"):        {large, zero, "div.quotient [] div(a, b) open=false page"},
		rule("id = 'quotient', error = 'type'"):          {large, zero, "div.quotient [] type open=false page"},
		rule("id = 'quotient', doc = 'New.'"):            {large, zero, "div.quotient [] quo(a, b) open=false implementation"},
		rule("id = 'zero', gives = 'int', is = '0'"):     {large, "div.zero [b == 0] 0 open=false page", quotient},
		rule("id = 'zero', when = 'true', open = false"): {large, "div.zero [] runtime open=false page", quotient},
		rule("id = 'new', doc = 'd'"):                    {large, zero, quotient, "div.new []  open=false implementation"},
		rule("id = 'new', doc = 'd', before = 'zero'"):   {large, "div.new []  open=false implementation", zero, quotient},
		"drop = ['div.zero', 'large']":                   {quotient},
		"drop = ['mul']":                                 {large, zero, quotient},
		"rule = [{ id = 'large', for = ['mul'] }]":       {zero, quotient},

		"drop = ['div.zero']\n" + rule("id = 'zero', doc = 'd'"): {large, quotient, "div.zero []  open=false implementation"},
	} {
		if diff := cmp.Diff(want, summary(variant(t, d, keys))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", keys, diff)
		}
	}
	if diff := cmp.Diff([]string{large, zero, quotient}, summary(variant(t, d, ""))); diff != "" {
		t.Errorf("the variants changed their parent (-want +got):\n%s", diff)
	}
}

func TestVariantsMergeTheRest(t *testing.T) {
	d := parse(t, parent)
	child := variant(t, d, `
grammar = "lets"
type = [{ name = "int", bits = 8 }]
sets = { whole = "number" }
adapter = { extension = ".b" }
operator = [{ name = "div", infix = ["div"], rule = [{ id = "quotient", examples = ["1 div 2 => int 0"] }] }]`)
	grandchild := variant(t, child, "")

	var examples []string
	for _, e := range grandchild.Rule("div.quotient").Examples {
		file, line := e.Position()
		examples = append(examples, fmt.Sprintf("%s:%d %d %s", file, line, e.Generation, e.Program))
	}
	if diff := cmp.Diff([]string{"x.toml:23 2 7 / 2", "variant.toml:8 1 1 div 2"}, examples); diff != "" {
		t.Errorf("examples (-want +got):\n%s", diff)
	}
	if diff := cmp.Diff(spec.Adapter{Template: "print({program})", Extension: ".b"}, grandchild.Adapter); diff != "" {
		t.Errorf("adapter (-want +got):\n%s", diff)
	}
	if grandchild.Type("whole").Bits() != 8 || d.Type("int").Bits() != 32 || child.Parent().Type("int").Bits() != 32 {
		t.Error("a type's width is not overridden in the variants alone")
	}
	if grandchild.Form(spec.FormDump) == nil || grandchild.Operator("div").Spellings[0] != "div" {
		t.Error("the grammar or a spelling is not inherited")
	}
	if child.Digest == d.Digest || child.Digest == grandchild.Digest {
		t.Error("a variant has its parent's digest")
	}
}
