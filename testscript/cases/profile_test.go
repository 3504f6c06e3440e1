package cases_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/cases"
)

func TestRolesAreFoundByWhatOperatorsGive(t *testing.T) {
	for dialect, want := range map[string]map[cases.Role][]string{
		"lua54": {
			cases.Equality: {"==", "~="}, cases.Order: {"<", "<=", ">", ">="},
			cases.Division: {"%", "/", "//"}, cases.Shift: {"<<", ">>"}, cases.Power: {"^"},
		},
		"cel": {cases.Equality: {"!=", "==", "a in [b, ...]"}}, // and not contains, which also tells 'a' from 'b'
		"bash": {
			cases.Equality: {"!=", "=="}, cases.Order: {"<", "<=", ">", ">="},
			cases.Division: {"%", "%=", "/", "/="}, cases.Shift: {"<<", "<<=", ">>", ">>="}, cases.Power: {"**"},
		},
	} {
		got := map[cases.Role][]string{}
		for _, op := range profileOf(dialect).Operators() {
			got[op.Role] = append(got[op.Role], op.Spellings[0])
		}
		for role, spellings := range want {
			if slices.Sort(got[role]); !slices.Equal(got[role], spellings) {
				t.Errorf("%s: role %d has %q, want %q", dialect, role, got[role], spellings)
			}
		}
	}
}

func TestThePlainestTypeIsThatOfABareNumber(t *testing.T) {
	for dialect, want := range map[string]string{"lua51": "number", "lua54": "integer", "whistle": "i32", "gentee": "uint"} {
		if got := profileOf(dialect).Types()[0].Name(); got != want {
			t.Errorf("%s: the plainest type is %s, want %s", dialect, got, want)
		}
	}
}

func TestIdentitiesGiveBackTheirOperand(t *testing.T) {
	p := profileOf("lua54")
	var got []string
	for _, identity := range p.Identities(p.Types()[0]) {
		got = append(got, identity.Op.Spellings[0]+identity.Operand.Text)
	}
	if want := []string{"+0", "|0", "~0", "//1", "*1", "<<0", ">>0", "-0"}; !slices.Equal(got, want) {
		t.Errorf("the identities are %q, want %q", got, want)
	}
}

func TestFailuresFailAndConstantsHaveTheirValues(t *testing.T) {
	for _, dialect := range []string{"lua54", "whistle", "gentee", "sh", "trik"} {
		p, random := profileOf(dialect), rand.New(rand.NewPCG(1, 1))
		if len(p.Failures(p.Types()[0])) == 0 {
			t.Errorf("%s: no expression fails", dialect)
		}
		for _, typ := range p.Types() {
			for _, n := range p.Failures(typ) {
				if k := p.Plain(n); k.Want.Error != wire.Runtime || k.Want.Open != "" {
					t.Errorf("%s: %q gives %v", dialect, k.Program, k.Want)
				}
			}
			for range 200 {
				v := p.Random(typ, random)
				text := p.Text(&syntax.Program{Result: p.Constant(v).Node}, syntax.Style{})
				if got := p.Reference.Eval(text).Value; got != v {
					t.Errorf("%s: %q gives %v, want %v", dialect, text, got, v)
				}
			}
		}
	}
}
