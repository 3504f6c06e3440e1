package ref_test

import (
	"testing"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
)

func TestAnErrorThatDependsOnAnOpenOrderIsOpen(t *testing.T) {
	d, err := spec.Load("sh")
	if err != nil {
		t.Fatal(err)
	}
	for program, open := range map[string]bool{
		"1 / a + (a = 2)":                true,
		"(a = 1) ? (a = 0) + 1 / a : 0":  true,
		"1 / a + (b = 2)":                false,
		"(a = 1) ? (a = 0) || 1 / a : 0": false,
	} {
		if outcome := ref.New(d).Eval(program); outcome.Err == nil || (outcome.Open != nil) != open {
			t.Errorf("%s gives %+v", program, outcome.Answer())
		}
	}
}
