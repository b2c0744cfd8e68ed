package dense

import (
	"math"

	"cipc/corecore/internal/knapsack/kernel"
)

// breakpoint is a column that a dual step may pass, by flipping it to its other bound.
type breakpoint struct {
	col         int
	rate, reach float64 // its cost for each unit that it moves the row, and how far it can move it
}

// relax solves the LP of the worker's frame in n, from the slack basis. It flips bounds in the ratio
// test, as hundreds of columns move at the root, and keeps no error bounds: an audit must follow.
// It stops early if the LP looks infeasible or too poor, which the audited tableau then shows.
func (w *worker) relax(n *node, cutoff float64) {
	w.frame.slackBasis(n)
	cutoff -= float64(w.frame.base)
	n.Cutoff = -math.MaxFloat64 / 2 // nothing is pruned or frozen
	for range 6 * stepLimit(n) {
		row, side := n.Worst()
		if n.Basic[row].Room[side] > -feasible || n.Value < cutoff-1 || w.ctx.Err() != nil {
			break
		}
		passed, col := w.longStep(n, row, side)
		if col < 0 {
			break
		}
		for _, b := range passed {
			n.turnColumn(b.col)
		}
		w.move.Repair(&n.Tableau, row, side)
		w.move.Col = col
		w.dualSimplex(n, n, 1)
		n.Bound = kernel.Bound{Value: n.Value}
		w.meter.Ticks += int64(n.columns()) * breakpointCost
	}
	for col := range n.columns() {
		rest(w.frame.rest, n.tag(col))
	}
	for i := range n.Basic {
		rest(w.frame.rest, n.Basic[i].Tag)
	}
	w.frame.base = w.frame.Value(w.frame.rest)
	w.refresh()
}

// longStep returns the cheapest columns that together cannot move the row far enough, and the
// next one, which enters the basis; or -1 if there is none. It takes linear time, by quickselect.
func (w *worker) longStep(n *node, row, side int) (passed []breakpoint, col int) {
	points := w.breakpoints[:0]
	for col := range n.columns() {
		if e := float64(2*side-1) * n.entry(row, col); e > leastPivot && !n.isFrozen(col) {
			points = append(points, breakpoint{col, (n.cost(col) + w.matrix.tie) / e, e * n.WidthOf(n.tag(col))})
		}
	}
	w.breakpoints = points
	distance := -n.Basic[row].Room[side] - feasible
	for lo, hi := 0, len(points); lo < hi; {
		points[(lo+hi)/2], points[hi-1] = points[hi-1], points[(lo+hi)/2]
		split, reach := lo, 0.0
		for k := lo; k < hi-1; k++ {
			// Equal rates go to either side in turn, so that ties cost no extra time.
			if p, at := points[k], points[hi-1].rate; p.rate < at || p.rate == at && k&1 == 0 {
				points[k], points[split] = points[split], p
				split, reach = split+1, reach+p.reach
			}
		}
		points[split], points[hi-1] = points[hi-1], points[split]
		switch {
		case reach >= distance:
			hi = split
		case reach+points[split].reach >= distance:
			return points[:split], points[split].col
		default:
			lo, distance = split+1, distance-reach-points[split].reach
		}
	}
	return nil, -1
}

// turnColumn moves a non-basic variable to its other bound. Its cost is negative until the next pivot.
func (n *node) turnColumn(col int) {
	width := n.WidthOf(n.tag(col))
	for i := range n.Basic {
		e := n.At(kernel.FirstRow+i, col)
		n.Basic[i].Room[0] -= *e * width
		n.Basic[i].Room[1] += *e * width
		*e = -*e
	}
	n.Value -= n.cost(col) * width
	*n.At(kernel.CostRow, col) *= -1
	*n.At(kernel.TagRow, col) = float64(n.tag(col).Turned())
}

// unreachable reports whether some row of the audited node n stays out of bounds however the columns move.
func (n *node) unreachable() bool {
	for i := range n.Basic {
		for side, room := range n.Basic[i].Room {
			if room >= 0 {
				continue
			}
			norm := 0.0
			for col := range n.columns() {
				e := n.entry(i, col) * float64(2*side-1)
				norm += math.Abs(e)
				if e > 0 && !n.isFrozen(col) {
					room += e * n.WidthOf(n.tag(col))
				}
			}
			if room < -n.RowError(norm) {
				return true
			}
		}
	}
	return false
}
