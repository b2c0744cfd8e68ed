package dense

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/kernel"
)

// decision is one branching on the worker's path. While pending, its other side is still to come.
type decision struct {
	literal engine.Literal
	pending bool
	bound   float64 // of the node that branched, above frame.base
}

// choice is a column to fix: a non-basic one if col ≥ 0, and otherwise the basic one of row.
// It goes first to its far bound if far, and otherwise to the bound that it is measured from.
type choice struct {
	row, col int
	far      bool
}

// branch searches n depth first. The first side of each branching goes into a child, and the second overwrites n.
// If sifting, nodes of the right size go to the sieve.
func (w *worker) branch(n *node, depth int, status kernel.Status, sifting bool) {
	taken := len(w.decisions)
	for w.survives(n, status) && w.alive() && n.Gap() >= 0 {
		if n.Frozen >= kernel.Lanes {
			n.shrink()
		}
		if sifting {
			outlook := w.endgame(n, depth)
			if outlook == closed {
				break
			}
			sifting = outlook == tooLarge
		}
		c, ok := w.choose(n)
		if !ok {
			break
		}
		at := len(w.decisions)
		w.decisions = append(w.decisions, decision{n.fixing(c), true, n.Value + n.Margin})
		child := w.child(n, depth+1)
		if child == nil {
			w.giveAway(at)
		} else {
			if v := w.fix(n, child, c); v != kernel.CutOff {
				w.branch(child, depth+1, v, sifting)
			}
			if !w.decisions[at].pending || w.stopped || w.overdue() {
				break
			}
			c.far = !c.far
			w.decisions[at].literal, w.decisions[at].pending = n.fixing(c), false
		}
		status = w.fix(n, n, c)
	}
	w.decisions = w.decisions[:taken]
}

// choose picks the next branching, and tries the node's point if that is integral.
// It returns false if the node is closed.
func (w *worker) choose(n *node) (choice, bool) {
	gap := n.Gap()
	w.meter.Ticks += candidatesCost
	row, col := n.Candidates(softShare*gap + w.matrix.tie)
	switch {
	case col >= 0 && n.cost(col) > costlyShare*gap && row >= 0:
		return choice{col: col, far: true}, true
	case row >= 0:
		return choice{row: row, col: -1, far: n.Basic[row].Room[0] > 0.5}, true
	}

	w.tryRounded(n)
	if n.Gap() < 0 {
		return choice{}, false
	}
	// The point was refused, or the margin leaves room for a better one.
	if col >= 0 {
		return choice{col: col, far: true}, true
	}
	for i := range n.Basic {
		if b := &n.Basic[i]; b.Tag > 0 && b.Width > 0 {
			return choice{row: i, col: -1, far: b.Room[0] > 0.5}, true
		}
	}
	return choice{}, false
}

// tryRounded rounds the basic columns of n, and tries the point.
func (w *worker) tryRounded(n *node) {
	x := w.resting(n)
	for i := range n.Basic {
		if b := &n.Basic[i]; b.Tag > 0 && b.Width > 0 && b.Room[0] > 0.5 {
			rest(x, b.Tag.Turned())
		}
	}
	w.try(x, n)
}

// fixing returns the literal that c makes.
func (n *node) fixing(c choice) engine.Literal {
	tag := n.Basic[c.row].Tag
	if c.col >= 0 {
		tag = n.tag(c.col)
	}
	return engine.Fix(tag.Index(), (tag.Side() == 1) != c.far)
}

// fix makes dst the node src with c applied, and reoptimises it.
func (w *worker) fix(src, dst *node, c choice) kernel.Status {
	switch {
	case c.col >= 0 && c.far:
		return w.flip(src, dst, c.col)
	case c.col >= 0: // always the second side, so dst is src
		dst.freeze(c.col)
		return kernel.Optimal
	}

	b, m := &src.Basic[c.row], &w.move
	m.Row, m.Col, m.AddedCost = c.row, -1, math.Inf(1)
	if c.far {
		m.Side, m.Distance, m.Tag = 0, b.Room[1], b.Tag.Turned()
	} else {
		m.Side, m.Distance, m.Tag = 1, b.Room[0], b.Tag
	}
	if before := src.Steps; m.Distance > feasible {
		if status := w.dualSimplex(src, dst, stepLimit(src)); status != kernel.NoPivot || dst.Steps > before {
			return status
		}
	}
	// The column stays basic, with its bounds closed up.
	dst.copyFrom(src, src.Blocks)
	if c.far {
		dst.turnRow(c.row)
	}
	b = &dst.Basic[c.row]
	b.Room[1], b.Width = -b.Room[0], 0
	return w.reoptimise(dst)
}

// child returns the node at depth with room for a copy of n, or nil if the stack is full.
func (w *worker) child(n *node, depth int) *node {
	if depth == len(w.stack) {
		w.stack = append(w.stack, w.newNode())
	}
	child := w.stack[depth]
	if need := n.Blocks * n.Stride(); need > len(child.Cells) {
		const vecBytes = 8 * kernel.Lanes
		if w.stackVecs+need > stackBytes/vecBytes {
			return nil
		}
		w.stackVecs -= len(child.Cells)
		child.reserve(n.Blocks)
		w.stackVecs += len(child.Cells)
	}
	return child
}
