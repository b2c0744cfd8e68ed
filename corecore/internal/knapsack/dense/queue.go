package dense

import (
	"container/heap"
	"sync"
	"sync/atomic"

	"cipc/corecore/internal/engine"
)

// job is a part to open or, if it has an expansion, a step to search.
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

// queue is the work that the threads share. Together with what each worker holds, it
// always covers every point that could reach the cutoff.
type queue struct {
	incumbent engine.BinaryIncumbent
	// idle is set while a worker waits for a job, so that a busy one gives away part of its stack.
	idle atomic.Bool

	mu      sync.Mutex
	changed sync.Cond
	parts   jobs
	steps   jobs
	bytes   int
	added   int
	held    [][]engine.BinaryPart // by each worker, at its last poll
	busy    int
	stopped bool
	widest  int // the most columns that a step has freed
}

func newQueue(incumbent engine.BinaryIncumbent, workers int) *queue {
	q := &queue{incumbent: incumbent, held: make([][]engine.BinaryPart, workers)}
	q.changed.L = &q.mu
	return q
}

func (q *queue) addParts(parts ...engine.BinaryPart) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, part := range parts {
		q.push(&q.parts, job{part: part, bound: part.Bound})
	}
}

func (q *queue) addStep(s step) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.bytes += s.bytes()
	q.push(&q.steps, job{step: s, bound: s.bound()})
}

func (q *queue) push(h *jobs, j job) {
	q.added++
	j.order = q.added
	heap.Push(h, j)
	q.idle.Store(false)
	q.changed.Signal()
}

func (e *expansion) bytes() int { return 64*len(e.root.Cells) + 32*e.cols }

// take waits for the job with the best bound, for a worker that holds none. It returns false
// when the search is over.
func (q *queue) take(worker int) (job, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for !q.stopped {
		if j, ok := q.pop(); ok {
			q.busy++
			q.held[worker] = []engine.BinaryPart{j.part}
			return j, true
		}
		if q.busy == 0 {
			break
		}
		q.idle.Store(true)
		q.changed.Wait()
	}
	q.changed.Broadcast()
	return job{}, false
}

func (q *queue) pop() (job, bool) {
	cutoff := q.incumbent.Cutoff()
	if q.parts.bound() < cutoff {
		q.parts = nil
	}
	if q.steps.bound() < cutoff {
		q.steps, q.bytes = nil, 0
	}
	switch {
	case len(q.parts) > 0 && q.parts.bound() > q.steps.bound() && q.bytes < rootBytes, len(q.parts) > 0 && len(q.steps) == 0:
		return heap.Pop(&q.parts).(job), true
	case len(q.steps) == 0:
		return job{}, false
	}
	j := heap.Pop(&q.steps).(job)
	j.part = j.step.asPart()
	q.widest = max(q.widest, j.step.col+1)
	if next := (step{j.step.expansion, j.step.col + 1}); !j.step.isLast() && next.bound() >= cutoff {
		q.push(&q.steps, job{step: next, bound: next.bound()})
	} else {
		q.bytes -= j.step.bytes()
	}
	return j, true
}

// hold says what remains of a worker's job.
func (q *queue) hold(worker int, parts []engine.BinaryPart) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.held[worker] = parts
}

// finish says that a worker has done all of its job.
func (q *queue) finish(worker int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.held[worker] = nil
	q.busy--
}

func (q *queue) stop() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.stopped = true
	q.changed.Broadcast()
}

func (q *queue) progress() engine.BinaryProgress {
	q.mu.Lock()
	defer q.mu.Unlock()
	bound := max(q.parts.bound(), q.steps.bound())
	for _, parts := range q.held {
		for _, part := range parts {
			bound = max(bound, part.Bound)
		}
	}
	return engine.BinaryProgress{Bound: bound, Core: q.widest}
}

// frontier returns the parts that remain.
func (q *queue) frontier() []engine.BinaryPart {
	q.mu.Lock()
	defer q.mu.Unlock()
	cutoff := q.incumbent.Cutoff()
	frontier := []engine.BinaryPart{}
	keep := func(part engine.BinaryPart) bool {
		if part.Bound >= cutoff {
			frontier = append(frontier, part)
		}
		return part.Bound >= cutoff
	}
	for _, parts := range q.held {
		for _, part := range parts {
			keep(part)
		}
	}
	for _, j := range q.parts {
		keep(j.part)
	}
	for _, j := range q.steps {
		for s := j.step; keep(s.asPart()) && !s.isLast(); {
			s.col++
		}
	}
	return frontier
}
