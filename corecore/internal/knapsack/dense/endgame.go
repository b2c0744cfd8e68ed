package dense

import (
	"math"

	"cipc/corecore/internal/knapsack/kernel"
)

// The sieve takes a node that has between fewestSets and mostSets sets of columns to flip. Below, it is
// not worth setting up, and above, branching prunes more than it costs. With more than
// sieveRows rows, too many sets pass its tests.
const (
	sieveRows  = 8
	fewestSets = 1000
	mostSets   = 3e7
	// listFactor times the root of the number of sets is how many go in trays.
	listFactor = 1.25
)

// Branching gets a first try at each such node, with a share of what the sieve would cost. The share
// grows while three tries in four succeed, so a model on which the LP prunes well loses little.
const (
	leastShare   = 1.0 / 128
	shareSuccess = 1.26
	shareFailure = 0.5
	// patience is how many times its forecast the sieve may spend before the node is left to branching.
	patience = 16
)

// outlook is what the sieve makes of a node.
type outlook int

const (
	tooLarge outlook = iota // a descendant may suit it
	unsuited                // and no descendant will
	closed
)

// endgame tries to finish n, which is at depth, with the sieve.
func (w *worker) endgame(n *node, depth int) outlook {
	if n.columns()-n.Frozen > mostItems+len(n.Basic) {
		return tooLarge
	}
	w.spent += int64(n.columns()) * gatherCost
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
	w.deadline = w.spent + int64(w.share*forecast)
	w.dive(child, depth+1, kernel.Feasible, false)
	finished := !w.overdue()
	if finished {
		w.share = min(w.share*shareSuccess, 1)
	} else {
		w.share = max(w.share*shareFailure, leastShare)
		w.deadline = w.spent + int64(patience*forecast)
		finished = w.sift(sets, depth+1)
	}
	w.deadline = 0
	if finished {
		return closed
	}
	return unsuited
}

// overdue reports whether a try has used up its work. Tries are short, so they run without polling.
func (w *worker) overdue() bool { return w.deadline > 0 && w.spent > w.deadline }
