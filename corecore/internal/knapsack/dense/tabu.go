package dense

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/tabu"
)

// rootLP is the LP solution of the whole problem, from which every thread's tabu search starts.
type rootLP struct{ x, duals []float64 }

// tabuPhase gives the tabu search its share, after the proof has spent the given ticks.
func (w *worker) tabuPhase(ticks, total int64) {
	if total < headStart || w.noTabu {
		return
	}
	share := w.effort.tabuShare(w.queue, total)
	w.credit += float64(ticks) * share / (1 - share)
	if w.credit < float64(pollTicks) {
		return
	}
	if w.tabu == nil {
		w.tabu = w.newTabu()
		w.noTabu = w.tabu == nil
	}
	for !w.noTabu && w.credit > 0 && !w.exhausted(w.total.Load()) {
		nanoseconds, improved := w.tabu.Run(w.task.Incumbent, int64(min(w.credit, float64(longestTurn)))/ticksPerNanosecond+1)
		w.credit -= float64(nanoseconds * ticksPerNanosecond)
		w.total.Add(nanoseconds * ticksPerNanosecond)
		if improved {
			w.effort.improved(true)
		}
	}
}

// newTabu returns nil if the problem is plainly infeasible, or has no row that can be broken.
func (w *worker) newTabu() *tabu.Search {
	g := w.rootLP.Load()
	if g == nil { // only parts of the problem have been opened
		f := newFrame(w.matrix, engine.BinaryPart{})
		if f == nil {
			return nil
		}
		spare := newWorker(w.run, w.id) // the tableaus of w are in use
		spare.enter(f)
		spare.relax(spare.stack[0], math.Inf(-1))
		w.total.Add(spare.meter.Ticks)
		g = f.newRootLP(spare.stack[0])
		w.rootLP.Store(g)
	}
	return tabu.New(w.matrix.Binary, g.x, g.duals, w.kind, w.task.Seed+uint64(w.id)<<32)
}

func (f *frame) newRootLP(n *node) *rootLP {
	g := &rootLP{x: engine.Floats(f.rest), duals: make([]float64, f.rows)}
	for i, b := range n.Basic {
		if b.Tag < 0 {
			continue
		}
		g.x[b.Tag.Index()] = b.Room[b.Tag.Side()]
		// The duals are computed afresh, because the frozen slack of an equality has lost its cost.
		profit := direction(b.Tag) * float64(f.Profit[b.Tag.Index()])
		for col := range n.columns() {
			if tag := n.tag(col); tag < 0 {
				g.duals[tag.Index()] += direction(tag) * profit * n.entry(i, col) * f.scale[tag.Index()]
			}
		}
	}
	return g
}

// relaxed reports and keeps the LP of the whole problem. With its fractional items
// left out it is a first solution, at least for a plain knapsack.
func (w *worker) relaxed(n *node) {
	w.task.Incumbent.Report(engine.BinaryProgress{Bound: engine.NoBound, Relaxation: float64(w.frame.base) + n.Value, Relaxed: true})
	g := w.frame.newRootLP(n)
	w.rootLP.Store(g)
	for j, v := range g.x {
		w.x[j] = v > 1-whole || v > whole && w.matrix.column(j)[w.matrix.countRow()] < 0
	}
	w.try(w.x)
}
