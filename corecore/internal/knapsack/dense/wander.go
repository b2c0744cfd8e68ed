package dense

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/tabu"
)

// guide is the LP solution of the whole problem, from which every thread's tabu search starts.
type guide struct{ x, duals []float64 }

// wander gives the tabu search its share, after the proof has done the given work.
func (w *worker) wander(work, total int64) {
	if total < headStart || w.noTabu {
		return
	}
	share := w.effort.tabuShare(w.agenda, total)
	if w.credit += float64(work) * share / (1 - share); w.credit < pollTicks {
		return
	}
	if w.tabu == nil {
		if w.tabu = w.newTabu(); w.tabu == nil {
			w.noTabu = true
			return
		}
	}
	for w.credit > 0 && !w.exhausted(w.total.Load()) {
		nanoseconds, improved := w.tabu.Run(w.task.Incumbent, int64(min(w.credit, longestTurn))/ticksPerNanosecond+1)
		w.credit -= float64(nanoseconds * ticksPerNanosecond)
		w.total.Add(nanoseconds * ticksPerNanosecond)
		if improved {
			w.effort.improved(true)
		}
	}
}

// newTabu may return nil.
func (w *worker) newTabu() *tabu.Search {
	g := w.guide.Load()
	if g == nil { // only parts of the problem have been opened
		f := newFrame(w.matrix, engine.BinaryPart{})
		if f == nil {
			return nil
		}
		scout := newWorker(w.run, w.id) // w is in the middle of a search
		scout.enter(f)
		scout.relax(scout.stack[0], math.Inf(-1))
		w.total.Add(scout.spent)
		g = f.newGuide(scout.stack[0])
		w.guide.Store(g)
	}
	return tabu.New(w.matrix.Binary, g.x, g.duals, w.kind, w.task.Seed+uint64(w.id)<<32)
}

func (f *frame) newGuide(n *node) *guide {
	g := &guide{x: make([]float64, f.cols), duals: make([]float64, f.rows)}
	for j, on := range f.rest {
		if on {
			g.x[j] = 1
		}
	}
	for i, b := range n.Basic {
		if b.Tag < 0 {
			continue
		}
		g.x[b.Tag.Index()] = b.Room[b.Tag.Side()]
		// The slacks' own costs would not do for duals, as those of equalities are hidden.
		profit := direction(b.Tag) * float64(f.Profit[b.Tag.Index()])
		for col := range n.columns() {
			if tag := n.tag(col); tag < 0 {
				g.duals[tag.Index()] += direction(tag) * profit * n.entry(i, col) * f.scale[tag.Index()]
			}
		}
	}
	return g
}

// relaxed makes use of the LP of the whole problem. With its fractional items
// left out it is a first solution, at least for a plain knapsack.
func (w *worker) relaxed(n *node) {
	w.task.Incumbent.Report(engine.BinaryProgress{Bound: engine.NoBound, Relaxation: float64(w.frame.base) + n.Value, Relaxed: true})
	g := w.frame.newGuide(n)
	w.guide.Store(g)
	for j, v := range g.x {
		w.x[j] = v > 1-whole || v > whole && w.matrix.column(j)[w.matrix.countRow()] < 0
	}
	w.offerPoint(w.x)
}
