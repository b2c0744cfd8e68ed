package simplex

// Strong branching. The state is copied once for a series of probes, and copied back after
// each. The factors need no copy, as their updates can be undone.

import (
	"context"

	"cipc/corecore/internal/engine"
)

// checkpoint is the LP as it was before a series of probes.
type checkpoint struct {
	taken bool
	state
	raisedCost float64
	spare      certificate // space for the probes' own
	moved      []int32     // the columns that the current probe has touched
	running    bool
}

// Probe solves with one more bound, and then puts everything back. It follows an Optimal Solve.
// The value is the approximate objective reached, which is an estimate of the bound.
func (lp *LP) Probe(ctx context.Context, b engine.Branch, lim Limits) (value float64, status Status) {
	if !lp.factored || !lp.takeCheckpoint(ctx) {
		return lp.Value(), Stopped
	}
	c, j := &lp.probe, int32(b.Literal.Col())
	lower, upper, unit := lp.lower[j], lp.upper[j], lp.unit[j]
	narrowed := b.Narrow(engine.Domain{Lower: lower * unit, Upper: upper * unit})
	if narrowed.Lower > narrowed.Upper {
		return lp.Value(), Infeasible
	}
	if lim.Cutoff < lp.box.cutoff {
		lp.implyBox(lim.Cutoff)
	}
	saved, updates, generation, updateTicks := lp.result, lp.factors.Updates(), lp.generation, lp.updateTicks
	lp.certificate, c.running = c.spare, true

	r := lp.newRun(lim)
	r.probing = true
	lp.setBounds(j, narrowed.Lower/unit, narrowed.Upper/unit)
	lp.resume()
	status = lp.optimize(ctx, &r)
	value = (saved.value + min(0, lp.objective-c.objective)) / lp.scale

	c.spare, c.running = lp.certificate, false
	lp.result, lp.lower[j], lp.upper[j], lp.updateTicks = saved, lower, upper, updateTicks
	lp.copyFrom(&c.state)
	for _, j := range c.moved {
		lp.classify(j)
	}
	c.moved, lp.raised.cost = c.moved[:0], c.raisedCost
	lp.tick(len(lp.x) + 2*len(lp.basis))
	if lp.generation == generation {
		lp.factors.Undo(updates)
	} else {
		lp.factor(ctx)
	}
	return value, status
}

// takeCheckpoint saves the state, unless an earlier probe has. As each probe pays for the
// updates of the factors again, it first renews factors that are half way to being due.
func (lp *LP) takeCheckpoint(ctx context.Context) bool {
	if lp.probe.taken {
		return true
	}
	if (2*lp.updateTicks > lp.factorTicks || 2*lp.factors.Updates() > lp.factors.Capacity()) && !lp.factor(ctx) {
		return false
	}
	lp.probe.copyFrom(&lp.state)
	lp.probe.taken, lp.probe.raisedCost = true, lp.raised.cost
	lp.tick(len(lp.x) + 2*len(lp.basis))
	return true
}
