package testscript_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func newKit(dialect string, skip ...string) *testscript.Kit {
	return must(testscript.New(must(spec.Load(dialect)), testscript.Selection{Skip: skip}))
}

// planted returns an implementation of a dialect with the faults that the overrides describe.
func planted(dialect, overrides string) func(string) wire.Answer {
	r := ref.New(must(must(spec.Load(dialect)).Variant("planted.toml", []byte("format = 1\n"+overrides))))
	return func(program string) wire.Answer { return r.Eval(program).Answer() }
}

func briefSuite(kit *testscript.Kit, topics string) []testscript.Case {
	return must(kit.Suite(testscript.SuiteOptions{Brief: true, Run: regexp.MustCompile(topics)})).Cases
}

func run(t *testing.T, kit *testscript.Kit, answer func(string) wire.Answer, cases []testscript.Case, opts testscript.Options) *testscript.Report {
	t.Helper()
	impl := testscript.InProcess(answer, 1)
	defer impl.Close()
	r := must(kit.Run(t.Context(), impl, slices.Values(cases), opts))
	if sum := r.Passed + r.Failed + r.Known + r.Open + r.Unsupported; sum != r.Cases {
		t.Errorf("the counts add up to %d of %d cases", sum, r.Cases)
	}
	return r
}

func casesOf(kit *testscript.Kit, programs ...string) []testscript.Case {
	var cases []testscript.Case
	for _, program := range programs {
		cases = append(cases, kit.Composer().Case(program))
	}
	return cases
}

func rulesOf(findings []testscript.Finding) []string {
	var rules []string
	for _, f := range findings {
		rules = append(rules, f.Rule)
	}
	slices.Sort(rules)
	return rules
}

func known(entries string) *corpus.Known {
	return must(corpus.ParseKnown("known.toml", []byte("format = 1\n"+entries)))
}

const (
	flooredRemainder = `
[[operator]]
name = "mod"
rule = [{ id = "remainder", is = "mod(a, b)" }]
`
	logicalShift = `
[[operator]]
name = "shr"
is = "signed(unsigned(a, 32) >> (b & 31), 32)"
`
)
