package heuristic

// The feasibility pump (Fischetti, Glover and Lodi) rounds an LP point, finds the LP point nearest to
// the rounding, and repeats until the two meet. It rounds with propagation (Fischetti and Salvagnin), and
// keeps a fading part of the objective (Achterberg and Berthold). A general integer is drawn towards its
// rounding and bounded there, so the distance needs no further column.

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/mip/node"
)

const (
	objectiveFade = 0.8 // in each round
	pumpFlips     = 10  // about so many columns are rounded the other way when a rounding repeats
	pumpRounds    = 50  // before it starts again from the tree's point
)

type pump struct {
	env           *Env
	neighbourhood neighbourhood
	x             []float64
	basis         *simplex.Basis
	round         int
	seen          map[float64]bool // the fingerprints of the roundings
}

// NewPump returns the feasibility pump.
func NewPump(env *Env) Method {
	p := &pump{env: env, seen: map[float64]bool{}}
	p.neighbourhood.fix = p.pump
	return p
}

// Share leaves the dives, which find better points, the first try.
func (p *pump) Share() Share {
	if e := p.env; e.HasCutoff() || !e.Tree.HasLP() || e.Decisions == 0 || e.Spent.Load() < 4*(diveWorkBase+e.Guide().Work) {
		return Share{}
	}
	return Share{0.02, 0.4}
}

func (p *pump) Step(ctx context.Context, _ int64) int64 { return p.neighbourhood.search(ctx, p.env) }

// pump makes one round. Once the LP point is whole, it returns the domains with the Integer columns fixed there.
func (p *pump) pump(ctx context.Context, f *fixer) []engine.Domain {
	e := p.env
	if p.round%pumpRounds == 0 {
		p.x, p.basis, p.round = slices.Clone(e.recentPoint()), e.Guide().Basis, 0
		clear(p.seen)
	}
	p.round++
	domains := f.solver.Domains()
	f.plan(p.plan)
	whole := !slices.ContainsFunc(f.free, func(j int32) bool { return simplex.IsFractional(p.x[j]) })
	if f.fixAll() && whole {
		p.round = 0
		return f.solver.Domains()
	}
	lp := simplex.New(p.projection(f, domains))
	lp.Restore(p.basis)
	if lp.Solve(ctx, simplex.Limits{Cutoff: -engine.Inf, Work: e.Afford(leastSubWork(e) + 2*e.Guide().Work)}) == simplex.Optimal {
		p.x, p.basis = lp.X(), lp.Basis()
	} else {
		p.round = 0
	}
	f.extra += lp.Work()
	return nil
}

// plan rounds to the nearest, or at random if that would close a cycle.
func (p *pump) plan(f *fixer) {
	var fingerprint, doubt float64
	for _, j := range f.free {
		f.centre[j] = math.Round(p.x[j])
		f.trust[j] = -math.Abs(p.x[j] - f.centre[j])
		fingerprint, doubt = fingerprint+f.centre[j]*math.Sqrt(float64(j)+math.Pi), doubt-f.trust[j]
	}
	if !p.seen[fingerprint] {
		p.seen[fingerprint] = true
		return
	}
	for _, j := range f.free {
		if p.env.rng.Float64()*doubt < -f.trust[j]*pumpFlips && p.env.rng.IntN(2) == 0 {
			f.centre[j] += math.Copysign(1, 0.5-node.Fraction(p.x[j]))
		}
	}
}

// projection returns the LP for the point that is nearest to the centre.
func (p *pump) projection(f *fixer, domains []engine.Domain) *engine.Problem {
	q := *p.env.Problem
	var squares float64
	for _, profit := range q.Profit {
		squares += profit * profit
	}
	kept := math.Pow(objectiveFade, float64(p.round))
	q.Profit, q.Domains = slices.Clone(q.Profit), domains
	for j := range q.Profit {
		if q.Profit[j] != 0 {
			q.Profit[j] *= kept * math.Sqrt(float64(len(f.free))/squares)
		}
	}
	for _, j := range f.free {
		switch d, target := &domains[j], f.centre[j]; {
		case target == d.Upper || target > d.Lower && target > p.x[j]+simplex.Integrality:
			d.Upper, q.Profit[j] = target, q.Profit[j]+1-kept
		case target == d.Lower || target < p.x[j]-simplex.Integrality:
			d.Lower, q.Profit[j] = target, q.Profit[j]-1+kept
		default:
			d.Lower, d.Upper = target, target
		}
	}
	return &q
}
