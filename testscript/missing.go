package testscript

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/blame"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
	"github.com/fixity-kit/fixity/testscript/internal/feature"
	"github.com/fixity-kit/fixity/testscript/internal/judge"
)

// missing holds the features that an implementation refuses in every valid case.
type missing struct {
	composer *compose.Composer
	set      feature.Set
	order    []feature.Feature // those that others build on come first
	suspect  feature.Feature   // comes before them all
	shown    map[feature.Feature]blame.Trial
}

// A record is how one feature has fared in the survey.
type record struct {
	works    bool
	refused  []blame.Trial
	answered []blame.Trial // wrongly, or with a crash
}

// survey tries a plain, valid case of every feature, and a few more of those that fail it, to learn which are missing.
func (e *examiner) survey(plainCases func() map[feature.Feature][]Case, narrowed func(blame.Trial) blame.Trial) {
	if len(e.impls) > 1 {
		return
	}
	entries, candidates := compose.Catalog(e.composer).Entries, plainCases()
	records, sent := map[feature.Feature]*record{}, map[wire.Request]bool{}
	for _, entry := range entries {
		records[entry.Feature] = new(record)
	}
	for _, each := range []int{1, 3, 12} {
		var cases []Case
		for _, entry := range entries {
			for _, k := range candidates[entry.Feature][:min(each, len(candidates[entry.Feature]))] {
				if r := records[entry.Feature]; !r.works && len(r.answered) <= len(r.refused) && !sent[k.Request()] && e.canSend(k) {
					cases, sent[k.Request()] = append(cases, k), true
				}
			}
		}
		for _, t := range e.tryEach(cases) {
			for _, f := range compose.Uses(e.composer, t.Case) {
				records[f].add(t)
			}
		}
	}
	e.withoutSetting = 0

	e.missing = missing{composer: e.composer, set: feature.Set{}, shown: map[feature.Feature]blame.Trial{}}
	neverAnswered := func(f feature.Feature) bool { return !records[f].works && records[f].answered == nil }
	for _, entry := range entries {
		f, r := entry.Feature, records[entry.Feature]
		if r.answered != nil { // then a refusal tells against it only if no other feature accounts for that
			r.refused = slices.DeleteFunc(r.refused, func(t blame.Trial) bool { return slices.ContainsFunc(compose.Uses(e.composer, t.Case), neverAnswered) })
		}
		if r.works || len(r.refused) <= len(r.answered) {
			continue
		}
		// A wrong value may be refused further on, so the plainest case that fails for the feature must be refused too.
		failed := slices.SortedStableFunc(slices.Values(slices.Concat(r.refused, r.answered)), func(a, b blame.Trial) int { return len(a.Program) - len(b.Program) })
		i := slices.IndexFunc(failed, func(t blame.Trial) bool { return slices.Contains(compose.Uses(e.composer, narrowed(t).Case), f) })
		if i >= 0 && failed[i].Got.Error.IsLanguageError() {
			e.missing.set[f], e.missing.order, e.missing.shown[f] = true, append(e.missing.order, f), failed[i]
		}
	}
}

func (r *record) add(t blame.Trial) {
	switch {
	case t.Passed():
		r.works = true
	case t.Failed() && t.Got.Error.IsLanguageError():
		r.refused = append(r.refused, t)
	case t.Failed():
		r.answered = append(r.answered, t)
	}
}

// first returns the first missing feature that a case uses, or "".
func (m *missing) first(k Case) feature.Feature {
	used := compose.Uses(m.composer, k)
	if m.set[m.suspect] && slices.Contains(used, m.suspect) {
		return m.suspect
	}
	if i := slices.IndexFunc(m.order, func(f feature.Feature) bool { return slices.Contains(used, f) }); i >= 0 {
		return m.order[i]
	}
	return ""
}

// claim reports whether a missing feature accounts for a trial, which then fails:
// even if it expects an error, for it would get one whatever it asked.
func (m *missing) claim(t *blame.Trial) bool {
	refusedRightly := t.Passed() && t.Want.Error != ""
	isWrong := t.Failed() && t.Got.Error != wire.Crash && t.Got.Error != wire.Timeout
	if len(m.order) == 0 || !refusedRightly && !isWrong || m.first(t.Case) == "" {
		return false
	}
	t.Verdict = judge.Fail
	return true
}

func (m *missing) causeOf(t blame.Trial) []blame.Cause {
	f := m.first(t.Case)
	return []blame.Cause{{Trial: m.shown[f], Suspects: []string{blame.Missing + string(f)}}}
}

// skip returns the argument of --skip that leaves out what is missing, if the report has such a finding.
func (m *missing) skip(report *Report) string {
	var reported []string
	for _, finding := range report.Findings {
		if finding.Skip != "" {
			reported = append(reported, finding.Skip)
		}
	}
	if reported == nil {
		return ""
	}
	// A feature needs no word of its own if its plainest case already uses one that is named.
	var words []string
	for _, f := range m.order {
		if slices.Contains(reported, string(f)) || m.first(m.shown[f].Case) == f {
			words = append(words, string(f))
		}
	}
	return strings.Join(words, ",")
}
