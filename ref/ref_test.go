package ref_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

const (
	supple = "testdata/supple.toml"
	strict = "testdata/strict.toml"
)

func TestFeaturesOfTheFormat(t *testing.T) {
	for _, path := range []string{supple, strict, "testdata/lenient.toml"} {
		t.Run(path, func(t *testing.T) { checkExamples(t, load(t, path)) })
	}
}

func id(rule *spec.Rule) string {
	if rule == nil {
		return ""
	}
	return rule.ID
}

func ids(rules []*spec.Rule) string {
	var list []string
	for _, rule := range rules {
		list = append(list, rule.ID)
	}
	return strings.Join(list, " ")
}

func TestErrorsNameTheirPlaceAndRule(t *testing.T) {
	for _, c := range []struct{ dialect, program, want string }{
		{supple, "1 +\n  7 // 0", "2:5 runtime div.zero"},
		{supple, "'éé' + 1", "1:6 runtime add.mismatch"},
		{supple, "a = 1\r\na + b", "2:5 runtime event.unset"},
		{supple, "1 +", "1:4 syntax syntax.expression"},
		{supple, "(1 + 2", "1:7 syntax syntax.parentheses"},
		{supple, "1 + 'a", "1:5 syntax literal.str"},
		{supple, "1 \xff", "1:3 syntax syntax.program"},
		{supple, "1 == not 2", "1:6 syntax syntax.expression"},
		{supple, "1 := 2", "1:1 unsupported "},
		{"malsys", "İnfinity", "1:1 runtime event.unset"},
		{strict, "1 < 2 < 3", "1:7 syntax syntax.expression"},
		{strict, "1 /* 2", "1:3 syntax comment.block"},
		{strict, "1, 2147483647 + 1", "1:15 runtime event.overflow"},
		{strict, "1u << 32", "1:4 runtime shl.result"},

		// The earliest phase wins, and within a phase the first error.
		{strict, "2147483647 + 1, 1.5 << 1", "1:21 type shl.mismatch"},
		{strict, "1.5 << 1, 2.5 << 1", "1:5 type shl.mismatch"},
		{strict, "1.5 << 1, 1 = 2", "1:11 syntax event.target"},
		{"trik", "f(1) 'a", "1:6 syntax literal.string"},
	} {
		got := "no error"
		if err := ref.New(load(t, c.dialect)).Eval(c.program).Err; err != nil {
			got = fmt.Sprintf("%d:%d %s %s", err.Line, err.Column, err.Class, id(err.Rule))
		}
		if got != c.want {
			t.Errorf("%q gives %s, want %s", c.program, got, c.want)
		}
	}
}

func TestOpenAndApproximateSpread(t *testing.T) {
	r := ref.New(load(t, supple))
	for _, c := range []struct{ program, open, approx string }{
		{"4 ** 0.5 + 1", "", ""},
		{"2 ** 0.5", "", "pow.float"},
		{"10.0 ** 400", "", "pow.float"},
		{"10.0 ** -400", "", "pow.float"},

		// Parentheses, storing and choosing keep a value approximate.
		{"((2 ** 0.5))", "", "pow.float"},
		{"a = 2 ** 0.5; b = a; b", "", "pow.float"},
		{"a := 2 ** 0.5", "", "pow.float"},
		{"2 ** 0.5 if 1 else 0", "", "pow.float"},
		{"0 or 2 ** 0.5", "", "pow.float"},
		{"a = 2 ** 0.5; 1", "", ""},
		{"a = 2 ** 0.5; a := 1", "", ""},

		// Any operator on one is open.
		{"-(2 ** 0.5)", "pow.float", ""},
		{"a = 2 ** 0.5; 1 + a", "pow.float", ""},
		{"1 if 2 ** 0.5 else 0", "pow.float", ""},
		{"0 < 2 ** 0.5 < 2", "pow.float", ""},

		// An open point stays open, if it is met.
		{"a = 1 // -1; 2", "div.negative", ""},
		{"1 // -1 + 1 // 0", "div.negative", ""},
		{"1 // 0 + 1 // -1", "", ""},
		{"1 or 1 // -1", "", ""},
		{"1 // -1 +", "", ""},
	} {
		outcome := r.Eval(c.program)
		if open, approx := id(outcome.Open), id(outcome.Approx); open != c.open || approx != c.approx {
			t.Errorf("%q is open by %q and approximate by %q, want %q and %q", c.program, open, approx, c.open, c.approx)
		}
	}
}

func TestOutcomeListsEachRuleOnce(t *testing.T) {
	got := ids(ref.New(load(t, supple)).Eval("1 + 2 + 0.5 or 1 // 0").Rules)
	if want := "syntax.program literal.int literal.float add.result widen.result or.left"; got != want {
		t.Errorf("the rules are %s, want %s", got, want)
	}
}

func TestTrace(t *testing.T) {
	r := ref.New(load(t, supple))
	for program, want := range map[string][]string{
		"a = 7 // 2; a + 0.5": {
			"7: int 7", "2: int 2", "//: int 3 div.floor", "store a: int 3", "a: int 3", "0.5: float 0.5", "+: float 3.5 widen.result add.result",
		},
		"0 and 1":    {"0: int 0", "and: int 0 and.left"},
		"1 // 0 + 2": {"1: int 1", "0: int 0", "//: fails div.zero"},
		"1 +":        nil,
	} {
		trace := r.Trace(program)
		var got []string
		for _, step := range trace.Steps {
			place, result := step.Node.Text, "fails"
			if step.Stored {
				place = "store " + place
			}
			if step.Value.Type() != nil {
				result = step.Value.String()
			}
			got = append(got, strings.TrimSpace(place+": "+result+" "+ids(step.Rules)))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("the steps of %q (-want +got):\n%s", program, diff)
		}
		if plain := r.Eval(program); trace.Answer() != plain.Answer() || !slices.Equal(trace.Rules, plain.Rules) {
			t.Errorf("tracing changes the outcome of %q", program)
		}
	}
	if steps := r.Trace(strings.Repeat("1 + ", 20_000) + "1").Steps; len(steps) != 10_000 {
		t.Errorf("a long trace keeps %d steps, want 10000", len(steps))
	}
}

func TestRunChecksTheCallersValues(t *testing.T) {
	d := load(t, strict)
	program, err := ref.New(d).Compile("n += 1, n + x", ref.Var{Name: "n", Type: d.Type("int")}, ref.Var{Name: "x", Type: d.Type("float")})
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		if got := program.Run(value.Int(1), value.Int(2)).Answer().String(); got != "float 4" {
			t.Errorf("got %s, want float 4", got)
		}
	}
	for _, values := range [][]value.Value{
		{value.Int(1)},
		{value.Float(1), value.Float(1)},
		{value.Int(1 << 40), value.Float(1)},
		{value.Bool(true), value.Float(1)},
		{value.Int(1), value.String("1")},
		{value.Int(1), {}},
	} {
		if got := program.Run(values...).Answer(); got.Error != wire.Type {
			t.Errorf("%v gives %s, want a type error", values, got)
		}
	}
	if _, err := ref.New(d).Compile("n", ref.Var{Name: "n", Type: load(t, supple).Type("int")}); err == nil {
		t.Error("a variable may have another dialect's type")
	}
}
