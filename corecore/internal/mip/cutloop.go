package mip

// The cut loop runs at the root with growing effort, for as long as each run closes a fair part
// of the gap. The first runs come before any node; the rest wait until the tree has cost enough to be
// worth them. Cuts make every node dearer, so if they gain little for their size, they all go.

import (
	"context"

	"cipc/corecore/internal/lp/simplex"
)

const (
	maxRuns = 8
	// A later run waits until the tree has cost this many times as much.
	treePerRun = 2

	// gainPerDoubling is about the part of the gap that pays for doubling the nonzeros.
	gainPerDoubling = 0.2
	// The gap to a poor incumbent says little, so it counts as at most this multiple of the gain.
	widestGap = 3
)

// cutEffort trades time at the root against nodes.
type cutEffort struct {
	base      int64   // the first run may cost this more than the plain LP, and each doubles the last
	earlyRuns int     // that may come before any node
	fairGain  float64 // the part of the remaining gap that earns another run
	trial     int64   // the tree's work before the cuts are judged, as a multiple of the root's
}

// Propagation and learning make up for many cuts on 0/1 problems, and for few on the others.
var (
	binaryCuts = cutEffort{base: 2000, earlyRuns: 2, fairGain: 0.1}
	mixedCuts  = cutEffort{base: 8000, earlyRuns: 5, fairGain: 0.03, trial: 1}
)

// cutLoop is the record of the runs so far.
type cutLoop struct {
	cutEffort
	plain   *simplex.Basis // before any cut
	runs    int
	gain    float64
	stalled bool // no more runs will come
	judged  bool // the cuts have been kept or dropped for good
}

func (r *root) cutBudget() int64 { return (r.cuts.base + r.lpWork) << r.cuts.runs }

// cutsDue reports whether it is time for more cuts, or to judge those there are.
func (t *tree) cutsDue() bool {
	r := &t.root
	if r.cuts.stalled {
		return !r.cuts.judged && t.work > r.cuts.trial*r.work && t.state.HasCutoff()
	}
	return r.cuts.runs < r.cuts.earlyRuns || t.work > treePerRun*r.cutBudget()
}

// runCutLoop starts from the solved root LP, and decides whether another run may follow.
func (t *tree) runCutLoop(ctx context.Context) {
	s, lp, c := t.state, t.lp.Simplex, &t.root.cuts
	if c.stalled {
		t.judgeCuts()
		return
	}
	before, cutoff := lp.Value(), t.incumbent.Cutoff()
	status, work := t.separator.Strengthen(ctx, simplex.Limits{Cutoff: cutoff, Work: s.Afford(min(t.root.cutBudget(), s.Remaining()/4))})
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
	c.stalled = c.runs == maxRuns || status != simplex.Optimal || gain <= c.fairGain*min(gap, widestGap*c.gain)+simplex.Integrality
	if c.stalled && c.trial == 0 {
		t.judgeCuts()
	}
}

// judgeCuts goes back to the plain LP unless the cuts pay for themselves, given the gap they leave.
func (t *tree) judgeCuts() {
	p, c := t.state.Problem, &t.root.cuts
	c.judged = true
	gap := widestGap * c.gain
	if t.state.HasCutoff() {
		gap = t.lp.Simplex.Value() - t.incumbent.Cutoff()
	}
	growth := float64(len(t.lp.Simplex.Problem().Col)-len(p.Col)) / float64(len(p.Col)+1)
	// The price levels off, as a large enough gain is worth any number of nonzeros.
	if price := gainPerDoubling * growth / (1 + growth/2); growth > 0 && c.gain <= price*(gap+c.gain) {
		t.lp.Replace(simplex.New(p))
		t.separator = nil
		t.lp.Simplex.Restore(c.plain)
		t.root.basis = c.plain
	}
}
