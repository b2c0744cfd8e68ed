package dense

import (
	"math"

	"cipc/corecore/internal/knapsack/kernel"
)

// stepLimit is the most pivots at one node. More than that is stalling, and branching is the cure.
func stepLimit(n *node) int { return 8 * (len(n.Basic) + kernel.Lanes) }

// dualSimplex runs the kernel's dual simplex from src into dst, starting with the worker's move.
func (w *worker) dualSimplex(src, dst *node, limit int) kernel.Status {
	before := src.Steps
	w.growTrail(before + limit)
	w.move.Limit, dst.auditAbove = limit, src.auditAbove
	status := src.DualSimplex(&dst.Tableau, &w.move)
	w.meter.Ticks += simplexCost + int64(dst.Steps-before)*(stepCost+int64(src.Blocks*src.Stride())*vectorCost)
	return status
}

func (w *worker) growTrail(steps int) {
	if steps >= len(w.shared.Trail) {
		w.shared.Trail = append(w.shared.Trail, make([]kernel.Tag, steps+1)...)
	}
}

// flip makes dst the node in which column col of src is frozen at its other bound.
func (w *worker) flip(src, dst *node, col int) kernel.Status {
	if src.cost(col) > src.Gap() {
		return kernel.CutOff
	}
	w.move.Row, w.move.Col, w.move.Tag, w.move.AddedCost = -1, col, src.tag(col).Turned(), math.Inf(1)
	return w.dualSimplex(src, dst, stepLimit(src))
}

// reoptimise repairs n in place.
func (w *worker) reoptimise(n *node) kernel.Status {
	row, side := n.Worst()
	if n.Basic[row].Room[side] > -feasible {
		return kernel.Optimal
	}
	w.move.Repair(&n.Tableau, row, side)
	return w.dualSimplex(n, n, stepLimit(n))
}

// survives reports whether n is still open after the dual simplex method, and leaves it fit to branch on.
// It audits a node whose error bounds have grown enough to matter.
func (w *worker) survives(n *node, status kernel.Status) bool {
	if status == kernel.CutOff {
		return false
	}
	if status == kernel.AtLimit || n.Margin > n.auditAbove && n.Margin > 0.01+n.Gap()/256 {
		if !w.audit(n) {
			return false
		}
		status = w.reoptimise(n)
	}
	return status != kernel.CutOff && (status != kernel.AtLimit || w.audit(n))
}

// audit renews the error bounds of n. If the tableau is too inaccurate to use, the node goes back to the queue.
func (w *worker) audit(n *node) bool {
	w.meter.Ticks += w.auditCost(n)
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
