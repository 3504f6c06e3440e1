package adapter

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/fixity-kit/fixity/spec/wire"
)

// idStep spaces the ids, so that one that is counted instead of repeated, or is
// off by a little, is never taken for another request's.
const idStep = 101

func requestID(number int64) string { return strconv.FormatInt(number*idStep, 10) }

// requestNumber undoes requestID, also for an id sent as a string or a float. Any other id gives 0.
func requestNumber(id string) int64 {
	f, err := strconv.ParseFloat(strings.Trim(id, `"`), 64)
	if err != nil || f < 0 || f > 1<<53 || math.Mod(f, idStep) != 0 {
		return 0
	}
	return int64(f) / idStep
}

// A session is one process that prints wire answers.
type session struct {
	*process
	number  int64 // tells it from the pool's other sessions
	journal *journal
	clipper *clipper
	sent    atomic.Int64
	oneShot bool             // its first answer may wait for its last
	resumed int64            // the requests that it was told to leave out
	served  int              // answers received, that to the trivial program included
	answers chan wire.Answer // in order and with no gap; closed when no more can come
	skipped bool             // a later request was answered first; set before answers is closed
	stopped chan struct{}

	longLineTurn chan struct{} // shared by the pool's sessions
}

// newSession returns a session that has no process yet.
func (impl *implementation) newSession(oneShot bool) *session {
	return &session{
		number: impl.sessions.Add(1), journal: impl.journal, clipper: &impl.clipper, longLineTurn: impl.longLineTurn, oneShot: oneShot,
		answers: make(chan wire.Answer, 256), stopped: make(chan struct{}),
	}
}

// A failure is why a request got no answer. The process is dead by then.
type failure struct {
	class     wire.Class // Crash or Timeout
	how       string
	session   *session
	waited    time.Duration
	skipped   bool // it went on to a later request
	ungreeted bool // not even the trivial program was answered
}

func (f *failure) reply() Reply {
	return Reply{Answer: wire.Answer{Error: f.class, Message: f.session.withStderr(f.how)}, Asked: true, Died: true, Waited: f.waited}
}

func (f *failure) Error() string { return f.how }

// send writes requests without waiting for the process to read them. If they are the last, its input then ends.
func (s *session) send(programs []wire.Request, last bool) {
	before := s.sent.Add(int64(len(programs))) - int64(len(programs))
	go func() {
		_ = writeRequests(s.stdin, programs, before) // what is not read is not answered, and that is noticed
		if last {
			s.closeInput()
		}
	}()
}

// writeRequests writes those of a process that has been sent so many before. It can start on the first while the rest are encoded.
func writeRequests(w io.Writer, programs []wire.Request, before int64) error {
	const part, spare = 16 << 10, 256
	lines := make([]byte, 0, min(part, spare*len(programs))+spare)
	for i, program := range programs {
		lines = wire.Line{ID: requestID(before + int64(i) + 1), Program: program.Program, Vars: program.Vars, HasProgram: true}.Append(lines)
		if len(lines) >= part || i == len(programs)-1 {
			if _, err := w.Write(lines); err != nil {
				return err
			}
			lines = lines[:0]
		}
	}
	return nil
}

// receive fills in replies, allowing each the time-out, and returns how many it
// got. If that is not all, it stops the process, and the error is a *failure or the context's.
func (s *session) receive(ctx context.Context, replies []Reply, timeout time.Duration) (n int, err error) {
	defer func() {
		if s.served += n; err != nil {
			s.stop(0)
		}
	}()
	timer := time.NewTimer(timeout)
	defer timer.Stop()
	source, ended := s.answers, (<-chan struct{})(nil)
	for last := time.Now(); n < len(replies); {
		select {
		case a, ok := <-source:
			switch {
			case ok:
				if s.served+n > 0 { // the first answer's time is the start's
					s.journal.answeredIn(time.Since(last))
				}
				replies[n], last = answered(a), time.Now()
				n++
				timer.Reset(timeout)
			case s.skipped:
				how := "the process went on to the next request without a well-formed answer that had the right id"
				return n, &failure{class: wire.Crash, how: how, session: s, skipped: true}
			default:
				source, ended = nil, s.done
			}
		case <-ended:
			return n, &failure{class: wire.Crash, how: s.ending(), session: s}
		case <-timer.C:
			if len(source) == 0 { // or else it was we who were slow
				if s.served+n > 0 || s.oneShot {
					s.journal.lose(timeout)
				}
				return n, &failure{class: wire.Timeout, how: noAnswerWithin(timeout), session: s, waited: timeout}
			}
		case <-ctx.Done():
			return n, ctx.Err()
		}
	}
	return n, nil
}

func noAnswerWithin(d time.Duration) string {
	return fmt.Sprintf("no answer came within %v", d.Round(time.Millisecond))
}

// greeted waits for the answer to the first request, the trivial program. Any answer will do.
func (s *session) greeted(ctx context.Context, timeout time.Duration) error {
	_, err := s.receive(ctx, make([]Reply, 1), timeout)
	if f, ok := errors.AsType[*failure](err); ok {
		f.ungreeted = true
	}
	return err
}

// stop is called once, by receive if that fails.
func (s *session) stop(grace time.Duration) {
	close(s.stopped)
	s.process.stop(grace)
}

// read passes on the answers whose ids are the ones due, and counts all other lines.
func (s *session) read(output io.Reader) {
	defer copyAll(io.Discard, output)
	defer close(s.answers)
	due := s.resumed + 1
	in := bufio.NewReaderSize(&pausingReader{Reader: output, backlog: func() int64 { return s.sent.Load() - due }}, 64<<10)
	for more := true; more; {
		var text []byte
		if text, more = s.nextLine(in); len(text) == 0 {
			continue
		}
		line, err := wire.ParseLine(text)
		if echo := line.HasProgram && !line.HasAnswer; err != nil || line.ID == "" || echo {
			s.journal.noise.add(func() string { return sample(text) })
			continue
		}
		number, sent := requestNumber(line.ID), s.sent.Load()
		if 0 < number && number <= s.resumed { // it has started from the first all the same
			continue
		}
		if number != due || number > sent {
			s.journal.wrongIDs.add(func() string { return fmt.Sprintf("%s when id %s was due", sample(text), requestID(due)) })
			if s.skipped = due < number && number <= sent; s.skipped {
				return
			}
			continue
		}
		if len(text) > spareText {
			line.Answer = s.clipper.clip(line.Answer)
		}
		select {
		case s.answers <- line.Answer:
			due++
		case <-s.stopped:
			return
		}
	}
}

// nextLine returns a line without the space around it. Of a long line that
// cannot be an answer it keeps only the start, so that a flood costs no memory.
func (s *session) nextLine(in *bufio.Reader) (line []byte, more bool) {
	part, err := in.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		if part = bytes.Clone(part); bytes.HasPrefix(bytes.TrimSpace(part), []byte("{")) {
			part, err = s.gather(part, in)
		}
		for errors.Is(err, bufio.ErrBufferFull) {
			_, err = in.ReadSlice('\n')
		}
	}
	return bytes.TrimSpace(part), err == nil
}

// gather returns the line that begins with start, or else start and bufio.ErrBufferFull.
// Sessions take turns at very long lines, so that more jobs need no more memory.
func (s *session) gather(start []byte, in *bufio.Reader) ([]byte, error) {
	const partsBeforeTurn = 16
	parts := [][]byte{start}
	for size := len(start); size <= wire.MaxLine; {
		if len(parts) == partsBeforeTurn {
			select {
			case s.longLineTurn <- struct{}{}:
				defer func() { <-s.longLineTurn }()
			case <-s.stopped:
				return start, bufio.ErrBufferFull
			}
		}
		part, err := in.ReadSlice('\n')
		if !errors.Is(err, bufio.ErrBufferFull) {
			return bytes.Join(append(parts, part), nil), err
		}
		parts, size = append(parts, bytes.Clone(part)), size+len(part)
	}
	s.journal.overlong.add(func() string { return sample(start) })
	return start, bufio.ErrBufferFull
}
