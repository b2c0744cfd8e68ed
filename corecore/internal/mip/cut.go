package mip

// Cuts are added at the root in bursts of growing effort, for as long as each closes a fair part
// of the gap. The first come before any node; the rest wait until the tree has cost enough to be
// worth them. Cuts make every node dearer, so if they gain little for their size, they all go.

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/mip/cuts"
)

const (
	// The first burst may cost as much as the plain LP, and a base more. Each doubles the last.
	burstBase   = 2000
	earlyBursts = 2
	maxBursts   = 8
	// A later burst waits until the tree has cost this many times as much.
	treePerBurst = 2

	// fairGain is the part of the remaining gap that earns another burst.
	fairGain = 0.1
	// gainPerDoubling is about the part of the gap that pays for doubling the nonzeros.
	gainPerDoubling = 0.2
	// The gap to a poor incumbent says little, so it counts as at most this multiple of the gain.
	widestGap = 3
)

func (r *root) nextBurst() int64 { return (burstBase + r.first) << r.bursts }

// burstDue reports whether it is time for more cuts.
func (t *tree) burstDue() bool {
	r := &t.root
	return !r.cutOut && (r.bursts < earlyBursts || t.treeWork > treePerBurst*r.nextBurst())
}

// cut runs one burst, from the solved root LP, and decides whether another may follow.
func (t *tree) cut(ctx context.Context) {
	c, r := t.cursor, &t.root
	if r.bursts == 0 {
		r.plain = r.basis
	}
	budget := r.nextBurst()
	r.bursts++
	before, cutoff := c.lp.Value(), t.board.Cutoff()
	limits := simplex.Limits{Cutoff: engine.Widen(cutoff), Work: t.team.afford(min(budget, t.team.remaining()/4))}
	status, work := cuts.Strengthen(ctx, c.lp, limits)
	c.extra += work
	if status == simplex.Infeasible || status == simplex.CutOff {
		t.team.finish()
		return
	}
	t.team.tighten(engine.WholeBound(c.lp.Bound()))
	r.basis = c.lp.Basis()

	gain, gap := max(before-c.lp.Value(), 0), c.lp.Value()-float64(cutoff)
	r.gain += gain
	if r.bursts < maxBursts && status == simplex.Optimal && gain > fairGain*min(gap, widestGap*r.gain)+simplex.Integrality {
		return
	}
	r.cutOut = true
	if cutoff == engine.NoCutoff {
		gap = widestGap * r.gain
	}
	t.dropPoorCuts(gap)
}

// dropPoorCuts goes back to the plain LP unless the cuts pay for themselves, given the gap they leave.
func (t *tree) dropPoorCuts(gap float64) {
	c, r := t.cursor, &t.root
	given := len(t.team.Problem.Col)
	growth := float64(len(c.lp.Problem().Col)-given) / float64(given+1)
	// The price levels off, as a large enough gain is worth any number of nonzeros.
	if price := gainPerDoubling * growth / (1 + growth/2); growth > 0 && r.gain <= price*(gap+r.gain) {
		c.replace(simplex.New(t.team.Problem.General()))
		c.lp.Restore(r.plain)
		r.basis = r.plain
	}
}
