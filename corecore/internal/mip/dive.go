package mip

// A dive rounds fractional columns, propagating and solving the LP again each time, until the
// point is whole. It rounds as many at once as it must to arrive within its budget. When a batch
// fails it tries the first half, when one fixing fails the other value, and when both do it backs
// up, a few times at most. Dives start from the worker's node, and take the rules in turn.

import (
	"cmp"
	"context"
	"slices"

	"cipc/corecore/internal/engine"
)

const (
	// A dive that must beat a cutoff seldom recovers from failures.
	maxDiveFailures   = 10
	maxCutoffFailures = 3
	// A dive aims to cost the root LP and a base, and more after each that runs out.
	diveWorkBase = 3000
	// diveOverrun is the multiple of its aim at which a dive is given up.
	diveOverrun = 3
)

// rounding is a fixing that a rule proposes.
type rounding struct {
	literal    engine.Literal
	x, penalty float64
}

// batch is the roundings between two solves.
type batch struct {
	start   int   // in the route
	ends    []int // of each rounding, which for an integer takes several fixings
	flipped bool
}

// diver is the tactic of diving. It borrows the cursor of its tree.
type diver struct {
	*tree
	inherited bool // the task came with a cutoff, which a dive from the root seldom beats
	dives     int
	grace     int64 // added to the aim
	locks     []int32
	best      []bool

	landing []float64 // the last LP point of the last dive
	landed  bool      // it is not whole, and the learner has not yet tried to complete it

	route     []engine.Literal
	batches   []batch
	roundings []rounding
}

func (d *diver) claim() claim {
	switch {
	case !d.ready():
		return claim{}
	case d.board.Cutoff() == engine.NoCutoff:
		return claim{0.15, 0.6}
	// A dive costs as much as the root LP did, so it waits if it is unlikely to help or descents can.
	case d.treeWork < d.team.guide.Load().work && (d.inherited || d.team.estimate.Load() != nil):
		return claim{}
	}
	return claim{0.03, 0.3}
}

func (d *diver) ready() bool { return d.cursor != nil && d.team.solvedGuide() != nil }

func (d *diver) step(ctx context.Context, _ int64) int64 {
	start := d.cursor.work()
	d.dive(ctx, 0)
	return 10 + d.cursor.work() - start
}

// dive stops early, and returns true, at a solved LP with no more than the given number of free columns.
func (d *diver) dive(ctx context.Context, free int) bool {
	c := d.cursor
	start, aim := c.work(), diveWorkBase+d.team.guide.Load().work+d.grace
	defer func() {
		if c.work()-start >= diveOverrun*aim {
			d.grace += aim
		}
	}()
	if !d.depart() {
		return false
	}
	r := rules[(d.dives+d.id)%len(rules)]
	d.dives++
	end := start + d.team.afford(diveOverrun*aim)
	for failures, pace := 0, 0.0; c.work() < end && ctx.Err() == nil; {
		found, before := empty, c.work()
		if c.moveTo(d.route) {
			found = c.solve(ctx, end-c.work())
		}
		switch {
		case found == empty:
			if failures++; failures > d.tolerance() || !d.backUp() {
				return false
			}
		case found != solved:
			return false
		case len(c.fractions()) == 0:
			c.offerRounded()
			d.landed = false
			return false
		case c.FreeCount() <= free:
			return true
		default:
			d.landing, d.landed = c.lpPoint(d.landing), true
			if len(d.batches) > 0 {
				pace += (float64(c.work()-before) - pace) / min(float64(len(d.batches)), 3)
			}
			d.round(r, pace/float64(max(start+aim-c.work(), aim/4)))
		}
	}
	return false
}

func (d *diver) tolerance() int {
	if d.board.Cutoff() == engine.NoCutoff {
		return maxDiveFailures
	}
	return maxCutoffFailures
}

// depart moves the cursor to the start of the dive, and reports whether any point may be there.
func (d *diver) depart() bool {
	c := d.cursor
	if d.locks == nil {
		d.locks = countLocks(d.team.Problem)
	}
	if d.node == nil && d.root.basis != nil && d.disturbed {
		c.lp.Restore(d.root.basis)
	}
	if d.node != nil && !d.enter(d.node) || d.node == nil && !c.moveTo(nil) {
		return false
	}
	d.best, d.disturbed = d.team.incumbent(), true
	d.route, d.batches = append(d.route[:0], c.path[:c.Level()]...), d.batches[:0]
	return true
}

// round adds a batch to the route. Haste is the part of the remaining budget that one solve costs.
func (d *diver) round(r rule, haste float64) {
	c := d.cursor
	d.roundings = d.roundings[:0]
	var mass float64
	for _, f := range c.fractions() {
		l, penalty := r(d, f.col, f.x)
		d.roundings, mass = append(d.roundings, rounding{l, f.x, penalty}), mass+min(f.x, 1-f.x)
	}
	slices.SortFunc(d.roundings, func(a, b rounding) int { return cmp.Compare(a.penalty, b.penalty) })
	c.extra += 1 + int64(len(d.roundings))/12

	// The batch takes away that part of the distance to a whole point.
	d.batches = append(d.batches, batch{start: len(d.route)})
	b := &d.batches[len(d.batches)-1]
	quota := min(haste, 0.5) * mass
	for at, next := range d.roundings {
		l := next.literal
		if !c.Free(l.Col()) {
			continue
		}
		if quota -= min(next.x, 1-next.x); at > 0 && quota < 0 {
			return
		}
		from := len(d.route)
		d.route = append(c.approach(d.route, l.Col()), l)
		if c.follow(d.route[from:]) {
			b.ends = append(b.ends, len(d.route))
			continue
		}
		// A rounding that propagation refutes is left out, unless it would be the only one.
		if len(b.ends) == 0 {
			b.ends = append(b.ends, len(d.route))
			return
		}
		if d.route = d.route[:from]; !c.moveTo(d.route) {
			return
		}
	}
}

// backUp changes the route after a failure, and reports whether there is another to try.
func (d *diver) backUp() bool {
	for last := len(d.batches) - 1; last >= 0; last-- {
		b := &d.batches[last]
		switch size, end := len(b.ends), len(d.route)-1; {
		case size > 1:
			b.ends = b.ends[:size/2]
			d.route = d.route[:b.ends[size/2-1]]
			return true
		case size == 1 && !b.flipped:
			d.route[end], b.flipped = d.route[end].Not(), true
			return true
		}
		d.route, d.batches = d.route[:b.start], d.batches[:last]
	}
	return false
}
