package testscript

import (
	"cmp"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/testscript/internal/blame"
	"github.com/fixity-kit/fixity/testscript/internal/judge"
)

// Check judges recorded answers. It has nobody to ask, so its causes are an
// estimate: the rules that are common in the lines that fail, and rare in the rest.
func (k *Kit) Check(records []corpus.Record, opts Options) (*Report, error) {
	t, err := newTally(k, opts)
	if err != nil {
		return nil, err
	}
	j := judge.Judge{Dialect: k.composer.Dialect, Untyped: opts.Untyped, Digits: opts.Digits}
	var trials []blame.Trial
	for _, record := range records {
		c := k.storedCase(record.Program, record.Plain, cmp.Or(record.Setting, "unnamed"))
		c.Source = record.Source
		if k.composer.Allows(c) {
			trials = append(trials, blame.Trial{Case: c, Got: record.Answer, Verdict: j.Verdict(c.Want, record.Answer, c.Ulps)})
		}
	}
	causes := blame.Estimate(k.composer, trials)
	for _, trial := range trials {
		if trial.Failed() {
			t.add(trial, causes[:1])
			causes = causes[1:]
		} else {
			t.add(trial, nil)
		}
	}
	report := t.report(nil)
	report.Estimated = true
	return report, nil
}
