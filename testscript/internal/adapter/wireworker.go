package adapter

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/fixity-kit/fixity/spec/wire"
)

// searchWays is how many parts a group is split into, where each part takes a process.
const searchWays = 16

// A wireWorker pipelines programs to a process, and finds the culprit when the process fails.
type wireWorker struct {
	*launcher
	history *history
	live    *session // nil until it is needed
}

func (w *wireWorker) answer(ctx context.Context, programs []string, answers []wire.Answer) error {
	return w.answerBy(ctx, len(programs), programs, answers)
}

// checkSecondRequest fails if a process answers only once, which would make every program look like a crash.
func (w *wireWorker) checkSecondRequest(ctx context.Context) (err error) {
	for range 2 {
		if _, err = w.try(ctx, []string{w.Probes[0].Program}, make([]wire.Answer, 1)); err == nil {
			break
		}
	}
	return err
}

// answerBy answers programs, sending at most window of them at a time.
func (w *wireWorker) answerBy(ctx context.Context, window int, programs []string, answers []wire.Answer) error {
	step := window
	for at := 0; at < len(programs); {
		end := min(at+step, len(programs))
		step = window
		alone := w.live == nil && end-at == 1
		n, err := w.try(ctx, programs[at:end], answers[at:end])
		w.journal.answered(n)
		at += n
		f, failed := errors.AsType[*failure](err)
		if !failed {
			if err != nil {
				return err
			}
			continue
		}

		guilty := true
		if answers[at] = f.answer(); !alone || f.ungreeted {
			if answers[at], guilty, err = w.retryAlone(ctx, programs[at], f); err != nil {
				return err
			}
		}
		if err := w.journal.settled(answers[at]); err != nil {
			return err
		}
		at++
		if guilty {
			if !w.oneShot {
				step = 1 // failures come in runs, and one that is alone needs no retry
			}
			continue
		}

		// The culprit, if there is one, may be further on, behind answers lost in a buffer.
		narrower := 1
		if w.oneShot {
			narrower = max((end-at)/searchWays, 1)
		}
		if err := w.answerBy(ctx, narrower, programs[at:end], answers[at:end]); err != nil {
			return err
		}
		at = end
	}
	return nil
}

// retryAlone gives a new process the program that was due when another one failed.
func (w *wireWorker) retryAlone(ctx context.Context, program string, first *failure) (a wire.Answer, guilty bool, err error) {
	if first.ungreeted { // see that the command still works, and how long it now takes to start
		if _, err := w.restart(ctx); err != nil {
			return a, false, err
		}
	}
	programs := []string{program}
	if first.skipped { // with a request after it, another skip shows without a time-out
		programs = append(programs, w.Probes[0].Program)
	}
	answers := make([]wire.Answer, len(programs))
	n, err := w.try(ctx, programs, answers)
	f, failed := errors.AsType[*failure](err)
	switch {
	case failed && n == 0:
		return f.answer(), true, nil
	case !failed && err != nil:
		return a, false, err
	}
	w.journal.restarts.add(func() string { return first.how })
	if first.class == wire.Timeout {
		return answers[0], false, w.journal.hung()
	}
	return answers[0], false, nil
}

// try gives programs to one process, and returns how many it answered.
// The error is a *failure if the process is at fault.
func (w *wireWorker) try(ctx context.Context, programs []string, answers []wire.Answer) (int, error) {
	s, err := w.submit(ctx, programs)
	if err != nil {
		return 0, err
	}
	n, err := s.receive(ctx, answers, w.Timeout)
	w.history.add(s.number, programs[:n])
	if w.live = s; err != nil {
		w.live = nil
	} else if w.oneShot {
		w.close()
	}
	return n, err
}

// submit returns a session that has answered the trivial program and been given programs.
func (w *wireWorker) submit(ctx context.Context, programs []string) (s *session, err error) {
	if w.oneShot {
		if s, err = w.launch(programs); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrGivenUp, err)
		}
		// A hang may hold back the first answer too, so it must not get the whole start-up allowance.
		return s, s.greeted(ctx, w.Timeout+2*time.Duration(w.overhead.Load()))
	}
	if s = w.live; s == nil {
		if s, err = w.restart(ctx); err != nil {
			return nil, err
		}
	}
	s.send(programs, false)
	return s, nil
}

func (w *wireWorker) close() {
	if w.live != nil {
		w.live.stop(exitGrace)
		w.live = nil
	}
}
