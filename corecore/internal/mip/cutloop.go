package mip

// The cut loop runs at the root with growing effort, for as long as each run closes a fair part
// of the gap. The first runs come before any node; the rest wait until the tree has cost enough to be
// worth them. Cuts make every node dearer, so if they gain little for their size, they all go.

import (
	"context"

	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/mip/cuts"
)

const (
	// The first run may cost as much as the plain LP, and a base more. Each doubles the last.
	cutWorkBase = 2000
	earlyRuns   = 2
	maxRuns     = 8
	// A later run waits until the tree has cost this many times as much.
	treePerRun = 2

	// fairGain is the part of the remaining gap that earns another run.
	fairGain = 0.1
	// gainPerDoubling is about the part of the gap that pays for doubling the nonzeros.
	gainPerDoubling = 0.2
	// The gap to a poor incumbent says little, so it counts as at most this multiple of the gain.
	widestGap = 3
)

// cutLoop is the record of the runs so far.
type cutLoop struct {
	plain   *simplex.Basis // before any cut
	runs    int
	gain    float64
	stalled bool // no more runs will come
}

func (r *root) cutBudget() int64 { return (cutWorkBase + r.lpWork) << r.cuts.runs }

// cutsDue reports whether it is time for more cuts.
func (t *tree) cutsDue() bool {
	r := &t.root
	return !r.cuts.stalled && (r.cuts.runs < earlyRuns || t.work > treePerRun*r.cutBudget())
}

// runCutLoop starts from the solved root LP, and decides whether another run may follow.
func (t *tree) runCutLoop(ctx context.Context) {
	s, lp, c := t.state, t.lp.Simplex, &t.root.cuts
	if c.runs == 0 {
		c.plain = t.root.basis
	}
	before, cutoff := lp.Value(), t.incumbent.Cutoff()
	status, work := cuts.Strengthen(ctx, lp, simplex.Limits{Cutoff: cutoff, Work: s.Afford(min(t.root.cutBudget(), s.Remaining()/4))})
	c.runs++
	t.lp.Charge(work)
	if status == simplex.Infeasible || status == simplex.CutOff {
		s.Finish()
		return
	}
	s.Tighten(lp.Bound())
	t.root.basis = lp.Basis()

	gain, gap := max(before-lp.Value(), 0), lp.Value()-cutoff
	c.gain += gain
	if c.runs < maxRuns && status == simplex.Optimal && gain > fairGain*min(gap, widestGap*c.gain)+simplex.Integrality {
		return
	}
	c.stalled = true
	if !s.HasCutoff() {
		gap = widestGap * c.gain
	}
	t.dropPoorCuts(gap)
}

// dropPoorCuts goes back to the plain LP unless the cuts pay for themselves, given the gap they leave.
func (t *tree) dropPoorCuts(gap float64) {
	p, c := t.state.Problem, &t.root.cuts
	growth := float64(len(t.lp.Simplex.Problem().Col)-len(p.Col)) / float64(len(p.Col)+1)
	// The price levels off, as a large enough gain is worth any number of nonzeros.
	if price := gainPerDoubling * growth / (1 + growth/2); growth > 0 && c.gain <= price*(gap+c.gain) {
		t.lp.Replace(simplex.New(p))
		t.lp.Simplex.Restore(c.plain)
		t.root.basis = c.plain
	}
}
