package dense

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/kernel"
)

const (
	// dearShare is the share of the gap above which a non-basic column is branched on. Moving
	// it leaves a small gap and so few columns, and keeping it needs no pivot at all.
	dearShare = 0.65
	// softShare is the share of the gap added to each cost when rows are compared for branching.
	softShare = 0.5
	// stackBytes bounds the tableaus on one worker's stack. Past it, siblings go to the agenda.
	stackBytes = 32 << 20
)

// decision is one branching on the worker's path. While pending, its other side is still to come.
type decision struct {
	literal engine.Literal
	pending bool
	bound   float64 // of the node that branched, above frame.base
}

// choice is a column to fix: a non-basic one if col ≥ 0, and otherwise the basic one of row.
// It goes first to its far bound if far, and otherwise to the one it is measured from.
type choice struct {
	row, col int
	far      bool
}

// dive searches n depth first. The first side of each branching goes into a child, and the second overwrites n.
// If sifting, nodes of the right size go to the sieve.
func (w *worker) dive(n *node, depth int, verdict kernel.Verdict, sifting bool) {
	taken := len(w.decisions)
	for w.survives(n, verdict) && w.alive() && n.Gap() >= 0 {
		if n.Frozen >= kernel.Lanes {
			n.shrink()
		}
		if sifting {
			outlook := w.endgame(n, depth)
			if sifting = outlook == tooLarge; outlook == closed {
				break
			}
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
			if v := w.fix(n, child, c); v != kernel.Pruned {
				w.dive(child, depth+1, v, sifting)
			}
			if !w.decisions[at].pending || w.stopped || w.overdue() {
				break
			}
			c.far = !c.far
			w.decisions[at].literal, w.decisions[at].pending = n.fixing(c), false
		}
		verdict = w.fix(n, n, c)
	}
	w.decisions = w.decisions[:taken]
}

// choose picks the next branching, and offers the node's point if that is integral.
// It returns false if the node is closed.
func (w *worker) choose(n *node) (choice, bool) {
	gap := n.Gap()
	w.spent += surveyCost
	row, col := n.Survey(softShare*gap + tie)
	switch {
	case col >= 0 && n.cost(col) > dearShare*gap && row >= 0:
		return choice{col: col, far: true}, true
	case row >= 0:
		return choice{row: row, col: -1, far: n.Basic[row].Room[0] > 0.5}, true
	}

	w.offer(n)
	if n.Gap() < 0 {
		return choice{}, false
	}
	// The point was refused, or floats cannot tell it from a better one.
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

// offer rounds the basic columns of n, and offers the point.
func (w *worker) offer(n *node) {
	x := w.resting(n)
	for i := range n.Basic {
		if b := &n.Basic[i]; b.Tag > 0 && b.Width > 0 && b.Room[0] > 0.5 {
			rest(x, b.Tag.Turned())
		}
	}
	w.offerPoint(x)
}

// fixing returns the literal that c makes.
func (n *node) fixing(c choice) engine.Literal {
	var l engine.Literal
	if c.col >= 0 {
		l = literal(n.tag(c.col))
	} else {
		l = literal(n.Basic[c.row].Tag)
	}
	if c.far {
		return l.Not()
	}
	return l
}

// fix makes dst the node src with c applied, and reoptimises it.
func (w *worker) fix(src, dst *node, c choice) kernel.Verdict {
	switch {
	case c.col >= 0 && c.far:
		return w.flip(src, dst, c.col)
	case c.col >= 0: // always the second side, so dst is src
		dst.freeze(c.col)
		return kernel.Feasible
	}

	b, m := &src.Basic[c.row], &w.move
	m.Row, m.Col, m.Toll = c.row, -1, math.Inf(1)
	if c.far {
		m.Side, m.Distance, m.Tag = 0, b.Room[1], b.Tag.Turned()
	} else {
		m.Side, m.Distance, m.Tag = 1, b.Room[0], b.Tag
	}
	if before := src.Steps; m.Distance > feasible {
		if verdict := w.descend(src, dst, stepLimit(src)); verdict != kernel.Stuck || dst.Steps > before {
			return verdict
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
