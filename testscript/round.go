package testscript

import (
	"iter"
	"slices"
	"time"
)

// A round is the cases that are sent together, before their failures are looked into.
type round struct {
	size    int    // its cases, whether or not they were sent
	tasks   []task // those that were
	replies func() []replies
}

// The sizes of a round, and the time that it should take.
const (
	smallestRound = 16
	largestRound  = 4096
	roundTime     = 250 * time.Millisecond
)

// runAll runs the cases in rounds. So that the implementation is never left idle,
// it is sent the next round before the last is judged, unless that one has cost a process.
func (r *runner) runAll(cases iter.Seq[Case]) {
	batches, began := r.batches(cases), time.Now()
	finish := func(last round) {
		if last.size > 0 {
			r.finishRound(last)
			r.roundSize.Store(int64(r.nextRoundSize(last.size, time.Since(began))))
			began = time.Now()
		}
	}
	if r.builds() { // its rounds are long, and a budget of time counts cases as they are drawn
		for batch := range batches {
			finish(r.startRound(batch))
		}
		return
	}
	var last round
	for batch := range r.drawnAhead(batches) {
		for len(batch) > 0 && r.ctx.Err() == nil {
			if last.size > 0 && slices.ContainsFunc(last.replies(), replies.costProcess) { // it may show what to hold back
				finish(last)
				last = round{}
			}
			size := min(len(batch), r.currentRoundSize())
			next := r.startRound(batch[:size])
			finish(last)
			last, batch = next, batch[size:]
		}
	}
	finish(last)
}

func (r *runner) currentRoundSize() int { return max(smallestRound, int(r.roundSize.Load())) }

// nextRoundSize follows a round that had so many cases and took so long.
func (r *runner) nextRoundSize(size int, took time.Duration) int {
	const overheads = 10 // a round may take as long as this many starts of a process
	switch pool := r.impls[0].pool; {
	case pool.Builds(): // early rounds are small, so that what a tool refuses is learnt before it spoils a large batch
		return min(4*size, pool.Capacity())
	case took < max(roundTime, overheads*pool.Overhead()):
		return min(2*size, largestRound)
	default:
		return size * 2 / 3
	}
}

// batches yields the cases, a round's worth at a time, until the run ends.
func (r *runner) batches(cases iter.Seq[Case]) iter.Seq[[]Case] {
	return func(yield func([]Case) bool) {
		var batch []Case
		for k := range cases {
			if batch = append(batch, k); len(batch) < r.currentRoundSize() {
				continue
			}
			if !yield(batch) || r.ctx.Err() != nil {
				return
			}
			batch = make([]Case, 0, len(batch))
		}
		yield(batch)
	}
}

// drawnAhead draws batches on another goroutine, while earlier ones run.
func (r *runner) drawnAhead(batches iter.Seq[[]Case]) <-chan []Case {
	drawn := make(chan []Case, 1)
	go func() {
		defer close(drawn)
		for batch := range batches {
			select {
			case drawn <- batch:
			case <-r.ctx.Done():
				return
			}
		}
	}()
	return drawn
}

func (r *runner) startRound(cases []Case) round {
	return r.send(r.rationed(r.sendable(tasksOf(cases))), len(cases))
}

// send starts a round of that size with those of the tasks that are not held back.
func (r *runner) send(tasks []task, size int) round {
	tasks = r.withoutPredicted(tasks)
	return round{size, tasks, r.startAsking(tasks)}
}

// finishRound counts each of a round's tasks. A time-out cuts a pass short, so that those like it can be held back from the next.
func (r *runner) finishRound(sent round) {
	for {
		left := r.pass(sent.tasks, r.results(sent.tasks, sent.replies()))
		if len(left) == 0 || r.ctx.Err() != nil {
			break
		}
		sent = r.send(left, sent.size)
	}
	r.settleStrays()
	if r.progress != nil && sent.size > 0 {
		r.progress(sent.size)
	}
}
