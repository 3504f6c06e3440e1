package adapter

import (
	"fmt"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/fixity-kit/fixity/spec/wire"
)

// Each hang takes a whole time-out, so there are two limits: one for an
// implementation that hangs more often than it answers, and a far higher one for
// one that hangs too often to be worth waiting for.
const (
	hangsIfMost    = 50
	hangsIfMany    = 500
	answersPerHang = 10 // this many answers make up for a hang, against hangsIfMany
)

// A journal records what happened besides the answers, and says when to give up.
type journal struct {
	remarks  []string // fixed once the pool has started
	noise    tally
	overlong tally
	wrongIDs tally
	restarts tally // for which no program was to blame
	stderr   tail

	mu                   sync.Mutex
	answers, hangs, debt int
}

// A tally counts events and keeps a sample of the first.
type tally struct {
	count  atomic.Int64
	sample atomic.Pointer[string]
}

func (t *tally) add(sample func() string) {
	if t.sample.Load() == nil {
		s := sample()
		t.sample.CompareAndSwap(nil, &s)
	}
	t.count.Add(1)
}

// note appends a sentence, whose format takes the count and the sample, if there were any events.
func (t *tally) note(notes []string, format string) []string {
	if n := t.count.Load(); n > 0 {
		return append(notes, fmt.Sprintf(format, n, *t.sample.Load()))
	}
	return notes
}

func (j *journal) answered(n int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.answers += n
	j.debt = max(j.debt-n, 0)
}

// settled records a program's final answer, and fails if it is one hang too many.
func (j *journal) settled(a wire.Answer) error {
	if a.Error == wire.Timeout {
		return j.hung()
	}
	j.answered(1)
	return nil
}

func (j *journal) hung() error {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.hangs++
	j.debt += answersPerHang
	mostlyHangs := j.hangs >= hangsIfMost && j.hangs > j.answers
	if !mostlyHangs && j.debt < hangsIfMany*answersPerHang {
		return nil
	}
	mend := "If it is only slow, raise --timeout; if one feature hangs, leave it out with --skip."
	if sample := j.wrongIDs.sample.Load(); sample != nil {
		mend = fmt.Sprintf("It gave wrong ids (%s). %s", *sample, mendIDs)
	}
	return fmt.Errorf("%w: it ran out of time %d times and answered %d programs\n%s", ErrGivenUp, j.hangs, j.answers, mend)
}

func (j *journal) notes() []string {
	notes := slices.Clone(j.remarks)
	notes = j.noise.note(notes, "Output lines that were not answers were ignored as noise: %d, the first %s.")
	notes = j.overlong.note(notes, "Lines past the limit of "+strconv.Itoa(wire.MaxLine>>20)+" MiB for an answer: %d, the first %s.")
	notes = j.wrongIDs.note(notes, "Answers with a wrong id were ignored: %d, the first %s.")
	notes = j.restarts.note(notes, "Restarts after which the waiting program was answered, and so not blamed: %d. The first time, %s.")
	if text := j.stderr.lastLines(); text != "" {
		notes = append(notes, "Standard error, which is not judged, ended with:\n"+indent(text))
	}
	return notes
}
