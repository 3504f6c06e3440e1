package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fixity-kit/fixity/testscript"
)

func shardOf(t *testing.T, shard string) Run {
	r := sample(t)
	r.Shard = shard
	return r
}

func TestMergeAddsUp(t *testing.T) {
	a, b := shardOf(t, "1/2"), shardOf(t, "2/2")
	a.Stale, b.Stale = []string{"add.sum", "sub.difference"}, []string{"sub.difference"}
	b.Findings[0].Program, b.Findings[0].Reproduce, b.Findings[0].Examples = "-1//2", "the smaller", nil
	a.Rules[0].Passed, a.Rules[0].Failed = 0, 4 // by another rule's fault
	runs, warnings, err := Merge([]Run{b, a})
	if err != nil || warnings != nil || len(runs) != 1 {
		t.Fatalf("got %d runs, warnings %q, error %v", len(runs), warnings, err)
	}
	m := runs[0]
	f := m.Findings[slices.IndexFunc(m.Findings, func(f testscript.Finding) bool { return f.Rule == "idiv.quotient" })]
	got := []any{
		m.Cases, m.Passed, m.Failed, m.Known, m.Open, m.Unsupported, len(m.Findings), m.KnownFindings[0].Count, fmt.Sprint(m.Rules[1].Cases, m.Rules[1].Passed, m.Rules[1].Failed, m.Rules[0].Failed), m.Stale, m.Shard, m.Skip,
		f.Count, f.Program, f.Reproduce, len(f.Examples), f.Examples[0].Kind, strings.Join(m.Command, " "),
	}
	want := []any{
		42, 20, 10, 6, 4, 2, 3, 6, "12 6 6 0", []string{"sub.difference"}, "", "shl",
		6, "-1//2", "the smaller", 2, testscript.Crash, "fixity diff calc.toml -- ./calc",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestMergeInSteps(t *testing.T) {
	runs, warnings, err := Merge([]Run{shardOf(t, "3/3"), shardOf(t, "1/3")})
	if err != nil || len(warnings) != 1 || !strings.HasSuffix(warnings[0], "missing: 2.") {
		t.Fatalf("warnings %q, error %v", warnings, err)
	}
	runs, warnings, err = Merge(append(read(t, rendered(t, Summarize(runs).JSON)), shardOf(t, "2/3")))
	if err != nil || warnings != nil || len(runs) != 1 || runs[0].Cases != 63 {
		t.Errorf("got %d runs, warnings %q, error %v", len(runs), warnings, err)
	}
}

func TestWhatIsNotMerged(t *testing.T) {
	for name, test := range map[string]struct {
		change  func(Run)
		refusal string
	}{
		"label":   {change: func(r Run) { r.Label = "calc 0.2" }},
		"seed":    {change: func(r Run) { *r.Seed = 1 }},
		"dialect": {change: func(r Run) { r.Dialect = "other" }},
		"whole":   {change: func(r Run) { r.Shard = "" }},
		"doubled": {func(r Run) { r.Shard = "1/2" }, "given twice"},
		"count":   {func(r Run) { r.Shard = "2/3" }, "may overlap"},
		"version": {func(r Run) { r.Digest = "0" }, "different versions"},
	} {
		second := shardOf(t, "2/2")
		test.change(second)
		runs, _, err := Merge([]Run{shardOf(t, "1/2"), second})
		if test.refusal == "" && len(runs) != 2 || test.refusal != "" && (err == nil || !strings.Contains(err.Error(), test.refusal)) {
			t.Errorf("%s: got %d runs, error %v", name, len(runs), err)
		}
	}
}
