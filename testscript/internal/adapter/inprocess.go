package adapter

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/fixity-kit/fixity/spec/wire"
)

const funcGroupSize = 64

// InProcess returns a Pool whose implementation is f. Ask calls it from up to
// jobs goroutines, and Fresh from as many more. A panic is a crash. A call that
// outlasts timeout is a time-out, and is left running: Go cannot stop it.
func InProcess(f func(program string) wire.Answer, jobs int, timeout time.Duration) *Pool {
	w := &funcWorker{f: f, timeout: cmp.Or(timeout, defaultTimeout), journal: new(journal)}
	return newPool(max(jobs, 1), funcGroupSize, w.journal, func(*history) worker { return w })
}

// A funcWorker calls a Go function. One serves all jobs.
type funcWorker struct {
	f       func(program string) wire.Answer
	timeout time.Duration
	journal *journal
}

func (w *funcWorker) close() {}

func (w *funcWorker) answer(ctx context.Context, programs []string, answers []wire.Answer) error {
	for len(programs) > 0 {
		n, err := w.answerUntilStuck(ctx, programs, answers)
		if err != nil {
			return err
		}
		programs, answers = programs[n:], answers[n:]
	}
	return nil
}

// answerUntilStuck calls f in one goroutine until a call crashes or hangs, and returns how many programs have their answers.
func (w *funcWorker) answerUntilStuck(ctx context.Context, programs []string, answers []wire.Answer) (int, error) {
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	results := make(chan wire.Answer, len(programs))
	go w.callEach(ctx, slices.Clone(programs), results)

	timer := time.NewTimer(w.timeout)
	defer timer.Stop()
	for n := 0; ; {
		select {
		case a, ok := <-results:
			if !ok {
				w.journal.answered(n)
				return n, ctx.Err()
			}
			answers[n] = a
			n++
			timer.Reset(w.timeout)
		case <-timer.C:
			if len(results) == 0 && n < len(programs) { // or else it was we who were slow
				w.journal.answered(n)
				answers[n] = wire.Answer{Error: wire.Timeout, Message: noAnswerWithin(w.timeout)}
				return n + 1, w.journal.hung()
			}
		case <-ctx.Done():
			return n, ctx.Err()
		}
	}
}

func (w *funcWorker) callEach(ctx context.Context, programs []string, results chan<- wire.Answer) {
	defer close(results)
	returned := false
	defer func() {
		if r := recover(); r != nil {
			results <- wire.Answer{Error: wire.Crash, Message: fmt.Sprint("panic: ", r)}
		} else if !returned {
			results <- wire.Answer{Error: wire.Crash, Message: "the function ended its goroutine"}
		}
	}()
	for i := 0; i < len(programs) && ctx.Err() == nil; i++ {
		results <- w.f(programs[i])
	}
	returned = true
}
