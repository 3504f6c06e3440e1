package testscript_test

import (
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

// sums returns programs that differ from one another, and from any that a run asks by itself.
func sums(n int) (programs []string) {
	for i := range n {
		programs = append(programs, "41000 + "+strconv.Itoa(i))
	}
	return programs
}

func TestTheNextRoundRunsWhileTheLastIsCounted(t *testing.T) {
	t.Parallel()
	kit, programs := newKit("trik"), sums(200)
	const inSecondRound = 16
	asked := make(chan struct{})
	noteAsked := sync.OnceFunc(func() { close(asked) })
	var counted []string
	run(t, kit, func(program string) wire.Answer {
		if program == programs[inSecondRound] {
			noteAsked()
		}
		return trik(program)
	}, casesOf(kit, programs...), testscript.Options{Record: func(r corpus.Record) {
		if counted = append(counted, r.Program); len(counted) > 1 {
			return
		}
		select {
		case <-asked:
		case <-time.After(time.Minute):
			t.Error("the second round waited for the first to be counted")
		}
	}})
	if !slices.Equal(counted, programs) {
		t.Errorf("the cases were counted as %q", counted)
	}
}

func TestARoundThatHungIsCountedBeforeTheNextIsSent(t *testing.T) {
	t.Parallel()
	kit, programs := newKit("trik"), sums(200)
	const lastInFirstRound = 15
	var counted sync.Map
	run(t, kit, func(program string) wire.Answer {
		if _, ok := counted.Load(programs[lastInFirstRound]); !ok && program == programs[lastInFirstRound+1] {
			t.Error("the second round was sent before the hang was looked into")
		}
		if program == programs[lastInFirstRound] {
			return wire.Answer{Error: wire.Timeout}
		}
		return trik(program)
	}, casesOf(kit, programs...), testscript.Options{Record: func(r corpus.Record) { counted.Store(r.Program, true) }})
}
