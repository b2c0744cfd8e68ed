package external

// Nothing in the program's relaxation is taken on trust. Any duals give a safe bound, and a point
// that is feasible and reaches that bound is optimal. Where that check fails, or the program finds
// no point, the built-in simplex method decides.

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/efficiency"
	"cipc/corecore/internal/lp/simplex"
	"cipc/internal/format/solfile"
)

// accuracy is the relative error allowed in what a program prints: ten times its own tolerances.
const accuracy = 1e-5

// Relax implements dispatch.Backend. The work of a program cannot be counted, so it has no limit but ctx.
func (b *Backend) Relax(ctx context.Context, p *engine.Problem, work int64) (engine.Relaxation, error) {
	m := newModel(p)
	var solution *solfile.Solution
	err := b.run(ctx, m, request{relaxed: true, threads: 1}, func(s *solfile.Solution) { solution = s })
	switch {
	case ctx.Err() != nil:
		return engine.Relaxation{Bound: engine.Inf}, nil
	case err != nil && tame(p):
		return engine.Relaxation{}, err
	case err != nil:
		b.Warn("%v", err)
	default:
		if lp, ok := m.relaxation(p, solution); ok {
			return lp, nil
		}
	}
	lp := simplex.Relax(ctx, p, work)
	// With an open bound, duals that are printed to a few digits bound nothing, through no fault of the program.
	open := slices.ContainsFunc(p.Domains, func(d engine.Domain) bool { return math.IsInf(d.Upper-d.Lower, 0) })
	if lp.Status == engine.Solved && !open {
		b.Warn("the relaxation from %s does not pass the check: using the built-in one", b.program.name())
	}
	return lp, nil
}

// relaxation returns the solution of the LP, if it is one.
func (m *model) relaxation(p *engine.Problem, solution *solfile.Solution) (lp engine.Relaxation, ok bool) {
	x, err := m.values(solution)
	if err != nil || solution.Status != solfile.Optimal || !solution.HasDuals || len(solution.Rows) < len(m.origin) {
		return lp, false
	}
	lp = engine.Relaxation{Status: engine.Solved, X: x, Dual: make([]float64, p.Rows())}
	for k, i := range m.origin {
		lp.Dual[i] += solution.Rows[k].Dual
	}
	for i, dual := range lp.Dual {
		if dual < 0 && p.Lower[i] == -engine.Inf || dual > 0 && p.Upper[i] == engine.Inf {
			lp.Dual[i] = 0
		}
	}
	size := 1.0
	for j := range x {
		x[j] = min(max(x[j], p.Domains[j].Lower), p.Domains[j].Upper)
		term := p.Profit[j] * x[j]
		lp.Value, size = lp.Value+term, size+math.Abs(term)
	}
	bound := efficiency.Bound(p, lp.Dual)
	if !nearlyFeasible(p, x) || !(math.Abs(bound-lp.Value) <= accuracy*size) {
		return lp, false
	}
	lp.Bound = bound
	return lp, true
}

func nearlyFeasible(p *engine.Problem, x []float64) bool {
	for i := range p.Rows() {
		activity, size := 0.0, 1.0
		cols, weights := p.Row(i)
		for k, j := range cols {
			term := weights[k] * x[j]
			activity, size = activity+term, size+math.Abs(term)
		}
		if max(activity-p.Upper[i], p.Lower[i]-activity) > accuracy*size {
			return false
		}
	}
	return true
}
