package compose_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
	"github.com/fixity-kit/fixity/testscript/internal/feature"
)

func composerOf(t *testing.T, dialect string, without ...feature.Feature) *compose.Composer {
	t.Helper()
	d, err := spec.Load(dialect)
	if err != nil {
		t.Fatal(err)
	}
	set := feature.Set{}
	for _, f := range without {
		set[f] = true
	}
	return compose.Without(compose.New(d), set)
}

func TestAValueWithoutALiteralIsSpelledWithOperators(t *testing.T) {
	for _, test := range []struct {
		dialect, typ, want string
		value              value.Value
		without            []feature.Feature
	}{
		{"sh", "integer", "-9223372036854775807 - 1", value.Int(math.MinInt64), nil},
		{"sh", "integer", "0 - 7", value.Int(-7), []feature.Feature{"neg"}},
		{"lua54", "float", "return 0.0 / 0.0", value.Float(math.NaN()), nil},
		{"c", "_Bool", "(_Bool)0", value.Int(0), nil},
		{"whistle", "u64", "var k: u64 = 7 k", value.Int(7), nil},
	} {
		c := composerOf(t, test.dialect, test.without...)
		v, _ := c.Convert(test.value, c.Dialect.Type(test.typ))
		if got := c.Plain(c.Spell(v)).Program; got != test.want {
			t.Errorf("%s: %v is spelled %q, want %q", test.dialect, v, got, test.want)
		}
	}
}

func TestEachGrammarBindsAVariable(t *testing.T) {
	for _, dialect := range spec.Names() {
		c := composerOf(t, dialect)
		if !c.HasVariables() && compose.HostSetting(c.Dialect) != nil { // only its host has them
			continue
		}
		v := c.Values(compose.PlainTypes(c)[0])[1]
		if k := c.Plain(syntax.Name("a"), c.Bind("a", v.Type(), c.Spell(v))); k.Want.Value != v.Text() || k.Want.Open != "" {
			t.Errorf("%s: %q gives %v, want %v", dialect, k.Program, k.Want, v)
		}
	}
}

func TestASettingKeepsThePlainAnswerOrDoesNotSuit(t *testing.T) {
	c := composerOf(t, "lua54")
	local := c.SettingUses(c.Settings()[0])
	if k, ok := c.InSettings("return 7 - 2", local[1]); !ok || k.Program != "local a = 7 return a - 2" || k.Want.Value != "5" {
		t.Errorf("got %q, which should give %v", k.Program, k.Want)
	}
	if k, ok := c.InSettings("return 7 -", local[0]); ok {
		t.Errorf("a malformed program is written as %q", k.Program)
	}
}

func TestASettingDoesNotSuitAProgramThatItWouldChange(t *testing.T) {
	c := composerOf(t, "js")
	for _, test := range []struct {
		setting, program string
		suits            bool
	}{
		{"field-target", "x = 1; typeof x", true},
		{"field-target", "x + 1", false},
		{"field-target", "typeof x + (x = 1)", false},
		{"hot-loop", "x = 1; x + 2", true},
		{"hot-loop", "typeof x + (x = 1)", false},
		{"hot-loop", "var a = 7n; a << a * (3n - 3n)", true},
		{"hot-loop", "var a = 9999n; a << a * (3n - 3n) | a << a * (3n - 3n)", false},
	} {
		i := slices.IndexFunc(c.Settings(), func(s *spec.Setting) bool { return s.Name == test.setting })
		if k, suits := c.InSettings(test.program, c.SettingUses(c.Settings()[i])[0]); suits != test.suits {
			t.Errorf("%s suits %q: %v, as %q", test.setting, test.program, suits, k.Program)
		}
	}
}

func TestSettingsOfACompiledLanguage(t *testing.T) {
	c := composerOf(t, "c")
	for _, test := range []struct{ settings, plain, want string }{
		{"local", "(unsigned char)1 + 2u", "unsigned char a = (unsigned char)1; unsigned b = 2u; a + b"},
		{"static", "int x = 5; x - x", "static int a = 5; int x = a; x - x"},
		{"static-initializer", "1ul + 2", "static unsigned long folded = (1ul + 2); folded"},
		{"static-initializer", "0 && (1, 2)", "static int folded = (0 && (1, 2)); folded"},
		{"static-initializer", "1, 2", ""},
		{"static-initializer", "1 / 0", ""},
		{"static-initializer", "int x = 1; x + 2", ""},
		{"static-initializer local", "1 + 2", ""},
		{"parameter local", "1 + 2", ""},
	} {
		var uses []compose.SettingUse
		for name := range strings.FieldsSeq(test.settings) {
			i := slices.IndexFunc(c.Settings(), func(s *spec.Setting) bool { return s.Name == name })
			uses = append(uses, c.SettingUses(c.Settings()[i])[0])
		}
		if k, suits := c.InSettings(test.plain, uses...); suits != (test.want != "") || suits && k.Program != test.want {
			t.Errorf("%q in %s is %q, want %q", test.plain, test.settings, k.Program, test.want)
		}
	}
}

func TestAMinusIsKeptApartFromALiteralThatItMayNotTouch(t *testing.T) {
	c := composerOf(t, "cel")
	tree, err := c.Reference.Syntax().Parse("-(1u)")
	if err != nil {
		t.Fatal(err)
	}
	tree.Result.Args[0].Parens = 0
	if got := c.Text(tree, syntax.Style{}); got != "-(1u)" {
		t.Errorf("got %q", got)
	}
}

func TestAnOutsideSettingDoesNotExcuseTheOneInsideIt(t *testing.T) {
	c := composerOf(t, "cel")
	uses := slices.DeleteFunc(slices.Clone(c.Settings()), func(s *spec.Setting) bool { return s.Name != "condition" && s.Name != "loop" })
	for program, want := range map[string]bool{"1 < 2": true, "1 + 2": false} {
		if k, suits := c.InSettings(program, compose.SettingUse{Setting: uses[0]}, compose.SettingUse{Setting: uses[1]}); suits != want {
			t.Errorf("a condition in a loop suits %q: %v, as %q", program, suits, k.Program)
		}
	}
}

func TestAProgramGetsPastACheckerIfHiddenTypesCanDoThat(t *testing.T) {
	c := composerOf(t, "cel")
	for _, test := range []struct {
		program string
		sides   compose.Sides
		want    string
	}{
		{"1 < 2", compose.BothSides, "1 < 2"},
		{"-1 < 2u", compose.FirstSide, "dyn(-1) < 2u"},
		{"1 in [2u, 3u]", compose.OtherSides, "1 in [dyn(2u), dyn(3u)]"},
		{"-(1u)", compose.FirstSide, "-dyn(1u)"},
		{"null < 1", compose.OtherSides, "dyn(null) < dyn(1)"},
		{"x + 1", compose.BothSides, "x + 1"},
	} {
		if got := compose.PastChecker(c, test.program, test.sides); got != test.want {
			t.Errorf("%q becomes %q, want %q", test.program, got, test.want)
		}
	}
}
