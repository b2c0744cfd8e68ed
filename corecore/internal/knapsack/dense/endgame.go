package dense

import (
	"math"

	"cipc/corecore/internal/knapsack/kernel"
)

// outlook is what the sieve makes of a node.
type outlook int

const (
	tooLarge outlook = iota // a descendant may suit it
	unsuited                // and no descendant will
	closed
)

// endgame tries to finish n, which is at depth: by a little branching, and failing that with the sieve.
func (w *worker) endgame(n *node, depth int) outlook {
	if n.columns()-n.Frozen > mostItems+w.sieve.slacks {
		return tooLarge
	}
	w.meter.Ticks += int64(n.columns()) * gatherCost
	sets := w.sieve.gather(n)
	if sets > mostSets {
		return tooLarge
	}
	child := w.child(n, depth+1)
	if sets < fewestSets || child == nil {
		return unsuited
	}

	forecast := sieveCost + sets*setCost + math.Sqrt(sets)*listFactor*listCost
	child.copyFrom(n, n.Blocks)
	w.deadline = w.meter.Ticks + int64(w.branchShare*forecast)
	w.branch(child, depth+1, kernel.Optimal, false)
	finished := !w.overdue()
	if finished {
		w.branchShare = min(w.branchShare*shareSuccess, 1)
	} else {
		w.branchShare = max(w.branchShare*shareFailure, leastShare)
		w.deadline = w.meter.Ticks + int64(sieveOverrun*forecast)
		finished = w.sift(sets, depth+1)
	}
	w.deadline = 0
	if finished {
		return closed
	}
	return unsuited
}

// overdue reports whether a short search, which runs without polling, has passed its deadline.
func (w *worker) overdue() bool { return w.deadline > 0 && w.meter.Ticks > w.deadline }
