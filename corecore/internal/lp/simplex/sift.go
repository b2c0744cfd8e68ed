package simplex

// Sifting. With many more columns than rows, an iteration spends its time on columns that are far
// from entering. So a solve that turns out long keeps a working set of those with the least reduced
// costs, and fixes the others, the inactive ones, on their bounds. The set is chosen anew every so often, before the
// duals have moved far, and its size follows the number of inactive columns that turn out to have been needed.

import (
	"cmp"
	"context"
	"math"

	"cipc/corecore/internal/lp/lu"
)

const (
	// A solve starts to sift, and then chooses its working set anew, after so many ticks for each
	// entry of the matrix. Both steps cost a few ticks an entry, so neither can lose much.
	siftAfter  = 12
	siftPeriod = 8
	// The working set shrinks if under fewMisses inactive columns were needed for each iteration,
	// and grows if over manyMisses were.
	fewMisses  = 0.25
	manyMisses = 1
	// The working set has at least siftStep columns for each row, and spareColumns more. It
	// shrinks by that factor at a time, and is not worth having unless it can shrink once.
	siftStep     = 3
	spareColumns = 200
)

// sift is optimize, with a working set if that pays.
func (lp *LP) sift(ctx context.Context, r *run) Status {
	size, least := len(lp.priced.Members), siftStep*len(lp.basis)+spareColumns
	best, period := math.Inf(1), siftAfter
	for siftStep*least < len(lp.priced.Members)+len(lp.inactive) {
		start := lp.iterations
		status := lp.solveWorkingSet(ctx, r, int64(period*len(lp.problem.Col)), least/8)
		if status != Stopped && len(lp.inactive) == 0 {
			return status
		}
		if status == Infeasible || !lp.factored || lp.hopeless(r) || lp.limitReached(ctx, r) {
			break
		}
		missed := lp.rank()
		if len(lp.pivotRow) <= least || missed == 0 && (status == Optimal || lp.objective < r.trigger) {
			break
		}
		if lp.objective >= best { // this ends sifting, if nothing else does
			least += least / 8
		}
		switch share := float64(missed) / float64(lp.iterations-start+1); {
		case share > manyMisses:
			size *= 2
		case share < fewMisses:
			size /= siftStep
		}
		best, period, size = min(best, lp.objective), siftPeriod, min(max(size, least), len(lp.pivotRow))
		lp.chooseWorkingSet(size)
	}
	if len(lp.inactive) > 0 {
		lp.activateAll()
	}
	if !lp.factored {
		return Stopped
	}
	return lp.optimize(ctx, r)
}

// solveWorkingSet optimises over the working set for the given ticks. It returns Infeasible only if
// no inactive column could help, and otherwise activates them, a batch at a time.
func (lp *LP) solveWorkingSet(ctx context.Context, r *run, ticks int64, batch int) Status {
	for {
		start := lp.spent()
		r.pause = start + ticks
		status := lp.optimize(ctx, r)
		r.pause, ticks = math.MaxInt64, ticks-(lp.spent()-start)
		if status != Infeasible || len(lp.inactive) == 0 || !lp.priceFarkas(batch) {
			return status
		}
	}
}

// rank lists the free nonbasic columns in the pivot row, each with the loss from moving it.
// It returns the number of inactive columns that would gain.
func (lp *LP) rank() (missed int) {
	ranked := lp.pivotRow[:0]
	for _, j := range lp.priced.Members {
		if lp.width(j) < math.MaxFloat64 { // the others could not flip on their return
			ranked = append(ranked, lu.Entry{Index: j, Value: -float64(lp.direction[j]) * lp.reduced[j]})
		}
	}
	for _, j := range lp.inactive {
		if !lp.isInactive(j) {
			continue
		}
		loss := lp.loss(j)
		ranked = append(ranked, lu.Entry{Index: j, Value: loss})
		if loss < -dualTolerance {
			missed++
		}
	}
	lp.pivotRow = ranked
	return missed
}

func (lp *LP) isInactive(j int32) bool { return lp.lower[j] == lp.upper[j] && !lp.Fixed(int(j)) }

// heading returns the direction in which the inactive column j could move.
func (lp *LP) heading(j int32) float64 {
	if lp.point[j] == lp.wanted[j].lower {
		return 1
	}
	return -1
}

func (lp *LP) activate(j int32) {
	lower, upper := lp.scaledBounds(j)
	lp.setBounds(j, lower, upper)
}

// loss returns by how much the objective would fall if the inactive column j moved.
func (lp *LP) loss(j int32) float64 {
	return -lp.heading(j) * lp.reducedCost(j)
}

// priceFarkas follows a proof that the working set is infeasible. It activates up to count inactive columns,
// those that the failed ratio test would have met first, and reports whether there were any.
func (lp *LP) priceFarkas(count int) bool {
	terms := lp.combine()
	ranked := terms[:0]
	for _, e := range terms {
		if pivot := -lp.heading(e.Index) * e.Value; pivot > pivotTolerance && lp.isInactive(e.Index) {
			ranked = append(ranked, lu.Entry{Index: e.Index, Value: lp.loss(e.Index) / pivot})
		}
	}
	lp.selectLeast(ranked, count)
	for _, e := range ranked[:min(count, len(ranked))] {
		lp.activate(e.Index)
	}
	lp.resume()
	return len(ranked) > 0
}

// chooseWorkingSet makes the size best of the ranked columns the working set.
func (lp *LP) chooseWorkingSet(size int) {
	ranked := lp.pivotRow
	lp.selectLeast(ranked, size)
	lp.loaded = len(lp.inactive) > 0 // at first, building the rows anew beats moving most of their entries
	for _, e := range ranked[size:] {
		lp.setBounds(e.Index, lp.x[e.Index], lp.x[e.Index])
	}
	for _, e := range ranked[:size] {
		lp.activate(e.Index)
	}
	lp.inactive = lp.inactive[:0]
	for j := range int32(lp.n) { // in order, as the inactive columns are priced through memory
		if lp.isInactive(j) {
			lp.inactive = append(lp.inactive, j)
		}
	}
	lp.resume()
}

func (lp *LP) activateAll() {
	lp.loaded = false
	for _, j := range lp.inactive {
		lp.activate(j)
	}
	lp.inactive = lp.inactive[:0]
	lp.resume()
}

// selectLeast moves the count entries of least value to the front.
func (lp *LP) selectLeast(entries []lu.Entry, count int) {
	lp.tick(15 * len(entries))
	for count > 0 && count < len(entries) {
		pivot, low, high := entries[len(entries)/2].Value, 0, len(entries)-1
		for low <= high {
			for cmp.Less(entries[low].Value, pivot) {
				low++
			}
			for cmp.Less(pivot, entries[high].Value) {
				high--
			}
			if low <= high {
				entries[low], entries[high] = entries[high], entries[low]
				low, high = low+1, high-1
			}
		}
		if count <= high {
			entries = entries[:high+1]
		} else {
			entries, count = entries[low:], count-low
		}
	}
}
