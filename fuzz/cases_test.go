package fuzz_test

import (
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fixity-kit/fixity/fuzz"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

func programsOf(kit *testscript.Kit, plan fuzz.Plan) []string {
	var programs []string
	for k := range fuzz.Cases(kit, plan) {
		programs = append(programs, k.Program)
	}
	return programs
}

func TestCasesDependOnTheSeedAlone(t *testing.T) {
	d, plan := must(spec.Load("lua54")), fuzz.Plan{Seed: 7, Cases: 1000}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := programsOf(kitOf(d), plan)
	runtime.GOMAXPROCS(4)
	if diff := cmp.Diff(alone, programsOf(kitOf(d), plan)); diff != "" || len(alone) != plan.Cases {
		t.Errorf("one core gives %d cases, and four give others:\n%s", len(alone), diff)
	}
	if plan.Seed++; slices.Equal(alone, programsOf(kitOf(d), plan)) {
		t.Error("another seed gives the same cases")
	}
}

func TestShardsAddUp(t *testing.T) {
	kit := kitOf(must(spec.Load("malsys")))
	for _, cases := range []int{10, 8300} { // dealt singly, and by batches
		var all []string
		for shard := 1; shard <= 2; shard++ {
			share := programsOf(kit, fuzz.Plan{Cases: cases, Shard: shard, Shards: 2})
			if all = append(all, share...); len(share) < cases*2/5 {
				t.Errorf("shard %d has %d of %d cases", shard, len(share), cases)
			}
		}
		whole := programsOf(kit, fuzz.Plan{Cases: cases})
		slices.Sort(whole)
		if slices.Sort(all); !slices.Equal(all, whole) {
			t.Errorf("the shards of %d cases are not those cases", cases)
		}
	}
}

func TestCasesAreMostlySoundAndMeetTheRules(t *testing.T) {
	inEveryDialect(t, func(t *testing.T, kit *testscript.Kit) {
		const cases = 4000
		open, errors, fired := 0, 0, map[*spec.Rule]bool{}
		for k := range fuzz.Cases(kit, fuzz.Plan{Seed: 1, Cases: cases}) {
			switch {
			case k.Want.Error == wire.Unsupported:
				t.Fatalf("%q is outside the dialect", k.Program)
			case k.Want.Open != "":
				open++
			case k.Want.Error != "":
				errors++
			}
			for _, rule := range k.Rules {
				fired[rule] = true
			}
		}
		if open > cases*15/100 || errors > cases*20/100 || errors == 0 {
			t.Errorf("of %d cases, %d are open and %d are errors", cases, open, errors)
		}
		for _, op := range kit.Composer().Operators() {
			for _, rule := range op.Rules {
				if rule.Is != "" && !rule.Open && !fired[rule] {
					t.Errorf("no case meets %s", rule.ID)
				}
			}
		}
	})
}

func TestCasesKeepToTheSelection(t *testing.T) {
	kit := must(testscript.New(must(spec.Load("trik")), testscript.Selection{Only: []string{"add", "neg", "integer"}, Skip: []string{"comments"}}))
	programs := programsOf(kit, fuzz.Plan{Cases: 1000})
	for _, program := range programs {
		if strings.ContainsAny(program, `*/%<>~&|^#'"`) || strings.Contains(program, "--") {
			t.Fatalf("%q uses what is left out", program)
		}
	}
	if !slices.ContainsFunc(programs, func(p string) bool { return strings.Contains(p, "+") }) {
		t.Error("no case adds")
	}
}

func TestWhatOtherFeaturesLeanOnMayBeLeftOut(t *testing.T) {
	for dialect, skip := range map[string][]string{"lua54": {"boolean", "nil"}, "gentee": {"assign"}} {
		kit := must(testscript.New(must(spec.Load(dialect)), testscript.Selection{Skip: skip}))
		for k := range fuzz.Cases(kit, fuzz.Plan{Cases: 2000}) {
			if !kit.Composer().Allows(k) {
				t.Fatalf("%s: %q uses what is left out", dialect, k.Program)
			}
		}
	}
}
