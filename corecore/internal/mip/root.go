package mip

// The first worker takes the root through its stages, with a turn for the heuristics after
// each: the plain LP, then cuts, then the release of the LP to the other workers. It comes back
// whenever the cutoff rises, to fix more columns by reduced cost and to consider a restart,
// and for later bursts of cuts.

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

// root is how far the first worker has got there.
type root struct {
	relaxed  bool // the plain LP is done
	released bool // the other workers have the LP with the present cuts
	basis    *simplex.Basis
	cutoff   int64 // at the last visit
	first    int64 // the work of the plain LP, so far
	work     int64 // until the first release

	plain  *simplex.Basis // before any cut
	bursts int
	gain   float64 // of all the cuts
	cutOut bool    // no more bursts will come
}

// rootDue reports whether the first worker must go to the root before it takes more nodes.
func (t *tree) rootDue() bool {
	return t.id == 0 && (!t.root.released || t.burstDue() || t.board.Cutoff() > t.root.cutoff)
}

// visitRoot takes the root one stage on.
func (t *tree) visitRoot(ctx context.Context, budget int64) {
	r := &t.root
	if !r.relaxed {
		t.relax(ctx, budget)
		return
	}
	r.cutoff = t.board.Cutoff()
	switch {
	case !t.resolveRoot(ctx) || t.restartIfSmaller():
	case t.burstDue():
		t.cut(ctx)
		r.released = false
	case !r.released:
		if r.released = true; t.treeWork == 0 {
			r.work = t.cursor.work()
		}
		if t.team.Threads > 1 {
			t.team.rootLP.Store(unfixed(t.cursor.lp))
		}
	}
}

// unfixed returns a copy of lp over the whole unit box.
func unfixed(lp *simplex.LP) *simplex.LP {
	lp = lp.Clone()
	for j := range lp.Cols() {
		lp.Free(j)
	}
	return lp
}

// relax works on the plain LP. It uses no fact, since its value is reported as the relaxation.
func (t *tree) relax(ctx context.Context, budget int64) {
	lp := t.cursor.lp
	// The turns grow with the LP's work, so that being stopped costs it little.
	limits := simplex.Limits{Cutoff: -engine.Inf, Work: t.team.afford(max(budget, lp.Work()/2, 20*t.team.passWork()))}
	if t.team.Work > 0 {
		limits.Cutoff = engine.Widen(t.board.Cutoff())
	}
	end := lp.Work() + limits.Work
	status := lp.Solve(ctx, limits)
	if status == simplex.Infeasible || status == simplex.CutOff {
		t.team.finish()
		return
	}
	t.team.tighten(engine.WholeBound(lp.Bound()))
	t.root.first = lp.Work()
	if status == simplex.Stopped && (ctx.Err() != nil || lp.Work() >= end) {
		// The duals of a long LP say much well before its end.
		t.publishGuide()
		return
	}
	t.root.relaxed, t.root.basis = true, lp.Basis()
	if status == simplex.Optimal {
		progress := t.team.progress()
		progress.Relaxation, progress.Relaxed = lp.Value(), true
		t.board.Report(progress)
		t.publishGuide()
	}
}

// resolveRoot solves the root LP under the present facts and cutoff, and reports whether the search goes on.
func (t *tree) resolveRoot(ctx context.Context) bool {
	c := t.cursor
	if !c.moveTo(nil) {
		return false
	}
	if t.warm != nil || t.disturbed {
		c.lp.Restore(t.root.basis)
	}
	t.warm, t.disturbed = nil, false
	switch c.solve(ctx, t.patience()) {
	case empty:
		t.team.finish()
		return false
	case solved:
		t.root.basis = c.lp.Basis()
		t.publishGuide()
		if len(c.fractions()) == 0 {
			c.offerRounded()
		}
	}
	t.team.tighten(engine.WholeBound(c.lp.Bound()))
	return c.refresh() && ctx.Err() == nil
}

const patienceBase = 100_000

// patience returns the work after which one LP is given up: far more than a sound one needs.
func (t *tree) patience() int64 {
	var first int64
	if g := t.team.guide.Load(); g != nil {
		first = g.work
	}
	return t.team.afford(patienceBase + 10*first + 100*t.team.passWork())
}

func (t *tree) publishGuide() {
	lp := t.cursor.lp
	g := &guide{x: t.cursor.lpPoint(nil), reduced: make([]float64, lp.Cols()), work: t.root.first}
	if t.root.relaxed {
		g.source = solvedLP
	}
	for j := range g.reduced {
		if !lp.Fixed(j) {
			g.reduced[j] = lp.Reduced(j)
		}
	}
	t.cursor.extra += int64(lp.Cols()) / 100
	t.team.propose(g)
}
