package dense

import (
	"math"

	"cipc/corecore/internal/knapsack/kernel"
)

// stepLimit is the most pivots at one node. More than that is stalling, and branching is the cure.
func stepLimit(n *node) int { return 8 * (len(n.Basic) + kernel.Lanes) }

// descend runs the kernel's dual simplex from src into dst, starting with the worker's move.
func (w *worker) descend(src, dst *node, limit int) kernel.Verdict {
	before := src.Steps
	w.growTrail(before + limit)
	w.move.Limit, dst.alarm = limit, src.alarm
	verdict := src.Descend(&dst.Tableau, &w.move)
	w.spent += descentCost + int64(dst.Steps-before)*(stepCost+int64(src.Blocks*src.Stride())*vectorCost)
	return verdict
}

func (w *worker) growTrail(steps int) {
	if steps >= len(w.shape.Trail) {
		w.shape.Trail = append(w.shape.Trail, make([]kernel.Tag, steps+1)...)
	}
}

// flip makes dst the node in which column col of src is frozen at its other bound.
func (w *worker) flip(src, dst *node, col int) kernel.Verdict {
	if src.cost(col) > src.Gap() {
		return kernel.Pruned
	}
	w.move.Row, w.move.Col, w.move.Tag, w.move.Toll = -1, col, src.tag(col).Turned(), math.Inf(1)
	return w.descend(src, dst, stepLimit(src))
}

// reoptimise repairs n in place.
func (w *worker) reoptimise(n *node) kernel.Verdict {
	row, side := n.Worst()
	if n.Basic[row].Room[side] > -feasible {
		return kernel.Feasible
	}
	w.move.Repair(&n.Tableau, row, side)
	return w.descend(n, n, stepLimit(n))
}

// survives reports whether n is still open after a descent, and leaves it fit to branch on.
// It audits a node whose error bounds have grown enough to matter.
func (w *worker) survives(n *node, verdict kernel.Verdict) bool {
	if verdict == kernel.Pruned {
		return false
	}
	if verdict == kernel.Paused || n.Margin > n.alarm && n.Margin > 0.01+n.Gap()/256 {
		if !w.audit(n) {
			return false
		}
		verdict = w.reoptimise(n)
	}
	return verdict != kernel.Pruned && (verdict != kernel.Paused || w.audit(n))
}

// audit renews the accounts of n. If the tableau is past use, the node goes back to the agenda.
func (w *worker) audit(n *node) bool {
	w.spent += w.auditCost(n)
	if w.auditor.audit(w.frame, n, w.resting(n)) {
		return true
	}
	w.splitAfresh(w.current())
	return false
}

// resting returns the value from which each column of n is measured.
func (w *worker) resting(n *node) []bool {
	copy(w.x, w.frame.rest)
	for _, tag := range n.Trail[:n.Steps] {
		rest(w.x, tag)
	}
	for i := range n.Basic {
		rest(w.x, n.Basic[i].Tag)
	}
	return w.x
}

func rest(x []bool, tag kernel.Tag) {
	if tag > 0 {
		x[tag.Index()] = tag.Side() == 1
	}
}
