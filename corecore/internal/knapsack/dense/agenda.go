package dense

import (
	"container/heap"
	"sync"
	"sync/atomic"

	"cipc/corecore/internal/engine"
)

// coreBytes bounds the root tableaus held at once. Past it, cores are finished before more parts are opened.
const coreBytes = 32 << 20

// job is a part to open or, if it has a core, a step to search.
type job struct {
	part  engine.BinaryPart
	step  step
	bound int64
	order int
}

// jobs is a heap with the best bound on top, and among equals the newest.
type jobs []job

func (h jobs) Len() int      { return len(h) }
func (h jobs) Swap(a, b int) { h[a], h[b] = h[b], h[a] }
func (h jobs) Less(a, b int) bool {
	return h[a].bound > h[b].bound || h[a].bound == h[b].bound && h[a].order > h[b].order
}
func (h *jobs) Push(j any) { *h = append(*h, j.(job)) }
func (h *jobs) Pop() any {
	last := len(*h) - 1
	j := (*h)[last]
	(*h)[last], *h = job{}, (*h)[:last]
	return j
}

func (h jobs) bound() int64 {
	if len(h) == 0 {
		return engine.NoCutoff
	}
	return h[0].bound
}

// agenda is the work that the threads share. Together with what each worker holds, it
// always covers every point that could reach the cutoff.
type agenda struct {
	board engine.BinaryIncumbent
	// hungry is set while a worker waits, so that a busy one gives away part of its stack.
	hungry atomic.Bool

	mu      sync.Mutex
	changed sync.Cond
	parts   jobs
	steps   jobs
	bytes   int
	added   int
	held    [][]engine.BinaryPart // by each worker, as it last said
	busy    int
	stopped bool
	widest  int // the most columns that a step has freed
}

func newAgenda(board engine.BinaryIncumbent, workers int) *agenda {
	a := &agenda{board: board, held: make([][]engine.BinaryPart, workers)}
	a.changed.L = &a.mu
	return a
}

func (a *agenda) addParts(parts ...engine.BinaryPart) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, part := range parts {
		a.push(&a.parts, job{part: part, bound: part.Bound})
	}
}

func (a *agenda) addStep(s step) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.bytes += s.bytes()
	a.push(&a.steps, job{step: s, bound: s.bound()})
}

func (a *agenda) push(h *jobs, j job) {
	a.added++
	j.order = a.added
	heap.Push(h, j)
	a.hungry.Store(false)
	a.changed.Signal()
}

func (c *core) bytes() int { return 64*len(c.root.Cells) + 32*c.cols }

// take waits for the job with the best bound, for a worker that holds none. It returns false
// when the search is over.
func (a *agenda) take(worker int) (job, bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for !a.stopped {
		if j, ok := a.pop(); ok {
			a.busy++
			a.held[worker] = []engine.BinaryPart{j.part}
			return j, true
		}
		if a.busy == 0 {
			break
		}
		a.hungry.Store(true)
		a.changed.Wait()
	}
	a.changed.Broadcast()
	return job{}, false
}

func (a *agenda) pop() (job, bool) {
	cutoff := a.board.Cutoff()
	if a.parts.bound() < cutoff {
		a.parts = nil
	}
	if a.steps.bound() < cutoff {
		a.steps, a.bytes = nil, 0
	}
	switch {
	case len(a.parts) > 0 && a.parts.bound() > a.steps.bound() && a.bytes < coreBytes, len(a.parts) > 0 && len(a.steps) == 0:
		return heap.Pop(&a.parts).(job), true
	case len(a.steps) == 0:
		return job{}, false
	}
	j := heap.Pop(&a.steps).(job)
	j.part = j.step.asPart()
	a.widest = max(a.widest, j.step.col+1)
	if next := (step{j.step.core, j.step.col + 1}); !j.step.isLast() && next.bound() >= cutoff {
		a.push(&a.steps, job{step: next, bound: next.bound()})
	} else {
		a.bytes -= j.step.bytes()
	}
	return j, true
}

// hold says what remains of a worker's job.
func (a *agenda) hold(worker int, parts []engine.BinaryPart) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.held[worker] = parts
}

// finish says that a worker has done all of its job.
func (a *agenda) finish(worker int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.held[worker] = nil
	a.busy--
}

func (a *agenda) stop() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.stopped = true
	a.changed.Broadcast()
}

func (a *agenda) progress() engine.BinaryProgress {
	a.mu.Lock()
	defer a.mu.Unlock()
	bound := max(a.parts.bound(), a.steps.bound())
	for _, parts := range a.held {
		for _, part := range parts {
			bound = max(bound, part.Bound)
		}
	}
	return engine.BinaryProgress{Bound: bound, Core: a.widest}
}

// frontier returns the parts that remain.
func (a *agenda) frontier() []engine.BinaryPart {
	a.mu.Lock()
	defer a.mu.Unlock()
	cutoff := a.board.Cutoff()
	frontier := []engine.BinaryPart{}
	keep := func(part engine.BinaryPart) bool {
		if part.Bound >= cutoff {
			frontier = append(frontier, part)
		}
		return part.Bound >= cutoff
	}
	for _, parts := range a.held {
		for _, part := range parts {
			keep(part)
		}
	}
	for _, j := range a.parts {
		keep(j.part)
	}
	for _, j := range a.steps {
		for s := j.step; keep(s.asPart()) && !s.isLast(); {
			s.col++
		}
	}
	return frontier
}
