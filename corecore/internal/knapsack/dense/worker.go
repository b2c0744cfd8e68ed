package dense

import (
	"time"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/kernel"
	"cipc/corecore/internal/knapsack/tabu"
)

// worker is one thread of a search.
type worker struct {
	*run
	id      int
	shape   *kernel.Shape
	auditor *auditor

	part      engine.BinaryPart // the job in hand
	frame     *frame
	stack     []*node
	stackVecs int
	decisions []decision

	move        kernel.Move
	breakpoints []breakpoint
	x           []bool

	sieve sieve
	share float64 // see leastShare

	tabu   *tabu.Search // made when first needed
	noTabu bool
	credit float64 // ticks that the tabu search is owed

	spent    int64 // ticks since the last poll
	deadline int64 // for spent, during a try; else 0
	stopped  bool
	lastHold time.Time
}

func newWorker(r *run, id int) *worker {
	w := &worker{run: r, id: id, auditor: newAuditor(r.matrix.rows), x: make([]bool, r.matrix.cols)}
	w.shape = &kernel.Shape{
		Kind: r.kind,
		Tolerances: kernel.Tolerances{
			Noise: noise, Tie: tie, Feasible: feasible, Whole: whole, LeastPivot: leastPivot, MostResidual: mostResidual,
		},
	}
	w.sieve.Kind, w.sieve.bare, w.share = r.kind, w.newNode(), leastShare
	w.stack = []*node{w.newNode()}
	return w
}

func (w *worker) newNode() *node {
	return &node{Tableau: kernel.Tableau{Basic: make([]kernel.Basic, w.matrix.rows), Shape: w.shape}}
}

// work does jobs until none is left, or the search is stopped.
func (w *worker) work() {
	for !w.stopped {
		j, ok := w.agenda.take(w.id)
		if !ok {
			break
		}
		w.part = j.part
		if w.poll(); w.stopped {
			break
		}
		if j.step.core != nil {
			w.search(j.step)
		} else {
			w.open(j.part)
		}
		if !w.stopped {
			w.agenda.finish(w.id)
		}
	}
	w.total.Add(w.spent)
}

// alive reports whether to go on, and polls when that is due.
func (w *worker) alive() bool {
	if w.deadline > 0 {
		return !w.overdue()
	}
	if w.spent > pollTicks {
		w.poll()
		w.refresh()
	}
	return !w.stopped
}

// poll does everything that is too slow for each node: limits, sharing, saving and reporting.
func (w *worker) poll() {
	work, total := w.spent, w.total.Add(w.spent)
	w.spent = 0
	if w.exhausted(total) {
		w.stopped = true
		w.agenda.hold(w.id, w.remaining())
		w.agenda.stop()
		return
	}
	if w.agenda.hungry.Load() {
		for at := range w.decisions {
			if w.decisions[at].pending {
				w.giveAway(at)
				break
			}
		}
	}
	if w.task.Save != nil && time.Since(w.lastHold) > saveEvery/2 {
		w.lastHold = time.Now()
		w.agenda.hold(w.id, w.remaining())
		w.saveIfDue()
	}
	w.task.Incumbent.Report(w.agenda.progress())
	w.wander(work, total)
}

func (r *run) exhausted(total int64) bool {
	return r.ctx.Err() != nil || r.task.Work > 0 && total > r.task.Work*ticksPerUnit
}

// refresh reads the cutoff from the board.
func (w *worker) refresh() { w.shape.Cutoff = float64(w.task.Incumbent.Cutoff() - w.frame.base) }

func (w *worker) offerPoint(x []bool) {
	w.spent += int64(len(w.matrix.weights)) * vectorCost
	if w.matrix.Value(x) >= w.task.Incumbent.Cutoff() && w.matrix.Feasible(x) && w.task.Incumbent.Try(x) {
		w.effort.improved(false)
	}
	w.refresh()
}

// current returns the part that the worker's decisions lead to.
func (w *worker) current() engine.BinaryPart {
	parts := w.remaining()
	return parts[len(parts)-1]
}

// remaining returns the other side of each pending decision, from the top down, and then the current part.
func (w *worker) remaining() []engine.BinaryPart {
	var parts []engine.BinaryPart
	part := w.part
	for _, d := range w.decisions {
		part.Bound = min(part.Bound, w.frame.integerBound(d.bound))
		if d.pending {
			other := part
			other.Path = part.Path.With(d.literal.Not())
			parts = append(parts, other)
		}
		part.Path = part.Path.With(d.literal)
	}
	return append(parts, part)
}

// giveAway puts the other side of a pending decision on the agenda.
func (w *worker) giveAway(at int) {
	part := w.part
	for _, d := range w.decisions[:at] {
		part.Path = part.Path.With(d.literal)
	}
	d := &w.decisions[at]
	part.Path, part.Bound = part.Path.With(d.literal.Not()), min(part.Bound, w.frame.integerBound(d.bound))
	d.pending = false
	w.agenda.addParts(part)
}
