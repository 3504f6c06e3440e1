package testscript

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/blame"
	"github.com/fixity-kit/fixity/testscript/internal/judge"
)

// A tally counts verdicts and gathers causes, in memory that does not grow with the number of cases.
type tally struct {
	kit     *Kit
	judge   judge.Judge
	counts  Report
	partial bool
	fault   func(blame.Trial) Fault // not nil when two implementations are compared

	known    []*knownEntry
	groups   map[string]*group // by their suspects
	failures map[string]int    // cases, by the keys of all their groups, one to a line
	coverage map[*spec.Rule]*Coverage
}

func newTally(k *Kit, opts Options) (*tally, error) {
	d := k.composer.Dialect
	t := &tally{
		kit: k, judge: judge.Judge{Dialect: d, Printed: true, Untyped: opts.Untyped, Digits: opts.Digits},
		partial: opts.Partial || k.partial, groups: map[string]*group{}, failures: map[string]int{},
		coverage: map[*spec.Rule]*Coverage{},
	}
	// No case may go outside the dialect, so the rules that say where that begins are not counted.
	rules := slices.DeleteFunc(slices.Clone(d.Rules()), func(r *spec.Rule) bool { return r.Error == wire.Unsupported })
	t.counts.Rules = make([]Coverage, len(rules))
	for i, rule := range rules {
		t.counts.Rules[i].Rule = rule.ID
		t.coverage[rule] = &t.counts.Rules[i]
	}
	var err error
	t.known, err = k.compileKnown(opts.Known)
	return t, err
}

// add counts one trial. A failure is known only if every one of its causes is.
func (t *tally) add(trial blame.Trial, causes []blame.Cause) {
	var known []*knownEntry
	var unknown []string
	for _, cause := range causes {
		if e := t.entryFor(cause); e != nil {
			e.matched = true
			e.causes.keep(cause)
			if !slices.Contains(known, e) {
				e.causes.count, known = e.causes.count+1, append(known, e)
			}
			continue
		}
		key := strings.Join(cause.Suspects, " ")
		if t.groups[key] == nil {
			t.groups[key] = &group{suspects: cause.Suspects}
		}
		t.groups[key].keep(cause)
		unknown = append(unknown, key)
	}
	if slices.Sort(unknown); unknown != nil {
		t.failures[strings.Join(slices.Compact(unknown), "\n")]++
	}
	t.counts.Cases++
	switch {
	case trial.Passed():
		t.counts.Passed++
	case trial.Verdict == judge.Open:
		t.counts.Open++
	case !trial.Failed():
		t.counts.Unsupported++
		return
	case unknown == nil:
		t.counts.Known++
	default:
		t.counts.Failed++
	}
	for _, rule := range trial.Rules {
		if c := t.coverage[rule]; c != nil {
			c.Cases++
			if trial.Passed() {
				c.Passed++
			} else if trial.Failed() {
				c.failing++
			}
		}
	}
}

// forgetFailures drops the causes gathered so far, so that the next report has only new ones.
func (t *tally) forgetFailures() {
	clear(t.groups)
	clear(t.failures)
}

// entryFor returns the known entry that matches a cause, or nil. Of several, the one for the likeliest suspect counts.
func (t *tally) entryFor(cause blame.Cause) *knownEntry {
	for _, id := range cause.Suspects {
		for _, e := range t.known {
			if e.Rule == id && e.matches(cause, t.judge) {
				return e
			}
		}
	}
	return nil
}

// report merges the causes into findings. finish, if not nil, may improve the case that shows each.
func (t *tally) report(finish func(blame.Cause) blame.Cause) *Report {
	d := t.kit.composer.Dialect
	r := t.counts
	r.Format, r.Dialect, r.Digest, r.Partial, r.Findings = ReportFormat, d.Name, d.Digest, t.partial, []Finding{}
	for _, e := range t.known {
		if e.causes.count > 0 {
			finding := t.finding(e.Rule, &e.causes, nil)
			if e.own != nil && e.own.Setting == "" {
				finding.Failure = t.failure(*e.own)
			}
			finding.Reason = strings.Join(strings.Fields(e.Reason), " ")
			r.KnownFindings = append(r.KnownFindings, finding)
		}
		if e.matched || t.partial {
			r.updated = append(r.updated, e)
		}
		if !e.matched && (!t.partial || e.cleared) {
			r.Stale = append(r.Stale, e.Rule)
		}
	}
	merged := t.merge()
	for _, id := range sortedKeys(merged) {
		finding := t.finding(id, merged[id], finish)
		r.Findings = append(r.Findings, finding)
		if id != blame.Unexplained {
			r.updated = append(r.updated, newEntry(finding, merged[id]))
		}
	}
	slices.SortStableFunc(r.Findings, func(a, b Finding) int { return cmp.Compare(urgency(a), urgency(b)) })
	for _, finding := range slices.Concat(r.Findings, r.KnownFindings) {
		if c := t.coverage[d.Rule(cmp.Or(finding.Within, finding.Rule))]; c != nil {
			c.Failed += finding.Count
		}
	}
	for i, c := range r.Rules {
		if c.Passed == 0 && c.Failed == 0 && !d.Rule(c.Rule).Open {
			r.Rules[i].Failed = c.failing
		}
		r.Rules[i].failing = 0
	}
	return &r
}

// urgency puts crashes first, and what is merely missing last.
func urgency(f Finding) int {
	kinds := []Kind{Crash, Timeout, Wrong}
	if f.Skip != "" {
		return len(kinds)
	}
	return slices.Index(kinds, f.Kind)
}

// markInterrupted says that the run was cut short, so that no known entry is stale.
func (r *Report) markInterrupted(t *tally) {
	r.Interrupted, r.Partial, r.Stale = true, true, nil
	r.updated = slices.Concat(t.known, slices.DeleteFunc(r.updated, func(e *knownEntry) bool { return slices.Contains(t.known, e) }))
}

func (t *tally) merge() map[string]*group {
	var lists [][]string
	keys := sortedKeys(t.groups)
	for _, key := range keys {
		lists = append(lists, t.groups[key].suspects)
	}
	merged, into := map[string]*group{}, map[string]*group{}
	for i, id := range blame.Merge(lists) {
		if merged[id] == nil {
			merged[id] = new(group)
		}
		merged[id].absorb(t.groups[keys[i]])
		into[keys[i]] = merged[id]
	}
	for keys, cases := range t.failures { // a case counts once, however many of its causes a finding has
		counted := map[*group]bool{}
		for key := range strings.SplitSeq(keys, "\n") {
			if g := into[key]; !counted[g] {
				g.count, counted[g] = g.count+cases, true
			}
		}
	}
	return merged
}

func (t *tally) finding(id string, g *group, finish func(blame.Cause) blame.Cause) Finding {
	causes := g.unlike(id)
	if finish != nil {
		causes[0] = finish(causes[0])
	}
	f := Finding{ID: t.stableID(id), Rule: id, Doc: t.kit.Describe(id), Count: g.count, Failure: t.failure(causes[0])}
	for _, cause := range causes[1:] {
		if cause.Program != f.Program {
			f.Examples = append(f.Examples, t.failure(cause))
		}
	}
	if name, ok := strings.CutPrefix(id, blame.Missing); ok {
		f.Skip = name
	}
	return f
}

func (t *tally) failure(c blame.Cause) Failure {
	f := Failure{
		Case: t.stableID(c.Program), Kind: kindOf(c.Got, c.Other), Program: c.Program, Want: c.Want, Got: c.Got,
		Setting: c.Setting, Plain: c.Plain, Within: c.Within, After: c.After, Source: c.Source,
	}
	f.Want.Message = ""
	if t.fault != nil {
		f.Against, f.Fault = &c.Other, t.fault(c.Trial)
	}
	return f
}

// stableID returns a short name for a rule or a program, the same in every run of the dialect.
func (t *tally) stableID(text string) string {
	sum := sha256.Sum256([]byte(t.kit.composer.Dialect.Name + " " + text))
	return hex.EncodeToString(sum[:5])
}

// isRuleOrSetting reports whether the blamer found a cause, so that it can be asked more about it.
func isRuleOrSetting(c blame.Cause) bool {
	id := c.Suspects[0]
	return id != blame.Unexplained && !strings.HasPrefix(id, blame.Missing) && !strings.HasPrefix(id, blame.Scenario)
}

// meets reports whether a case meets the rule, or is written in the setting, that id names.
func meets(k Case, id string) bool {
	if name, ok := strings.CutPrefix(id, blame.Setting); ok {
		return slices.Contains(strings.Split(k.Setting, "+"), name)
	}
	return slices.ContainsFunc(k.Rules, func(rule *spec.Rule) bool { return rule.ID == id })
}

// scenarioName returns the name of the script in a source such as "dir/name.txtar:12".
func scenarioName(source string) string {
	name := filepath.Base(source[:max(0, strings.LastIndexByte(source, ':'))])
	return strings.TrimSuffix(name, filepath.Ext(name))
}

func sortedKeys[K cmp.Ordered, V any](m map[K]V) []K { return slices.Sorted(maps.Keys(m)) }
