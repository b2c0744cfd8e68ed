package heuristic

// A descent is a dive on the estimate of the LP, which needs no basis. Each round fixes many
// columns, with propagation, and runs a short epoch. What is still in doubt at the end is a sub-MIP.

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/node"
)

const (
	maxRounds  = 40
	roundShare = 0.15 // of the distance to a whole point
	roundEpoch = 20   // iterations
	roundNoise = 0.1  // in the order of the roundings, so that descents differ

	// estimateError is about the error of an estimated value: one that is nearer to a whole number counts as whole.
	estimateError = 1e-3
)

type descents struct {
	env           *Env
	neighbourhood neighbourhood
	count         int
	roundings     []rounding
}

// NewDescents returns the method of descents. They cost far more than other sub-MIPs, so they have their own share.
func NewDescents(env *Env) Method {
	d := &descents{env: env}
	d.neighbourhood.fix = d.descend
	return d
}

func (d *descents) Share() Share {
	if d.env.Estimate.Load() == nil {
		return Share{}
	}
	return Share{0.08, 0.5}
}

func (d *descents) Step(ctx context.Context, _ int64) int64 {
	return d.neighbourhood.search(ctx, d.env)
}

func (d *descents) descend(ctx context.Context, f *fixer) []engine.Domain {
	lp := d.env.Estimate.Load().Clone()
	d.count++
	for round := 0; round < maxRounds && ctx.Err() == nil; round++ {
		doubtful, mass := d.listRoundings(f, lp.X)
		if 2*doubtful < f.size || !d.roundOff(f, roundShare*mass) {
			break
		}
		for j, d := range f.solver.Domains() {
			lp.SetBounds(j, d.Lower, d.Upper)
		}
		f.extra += lp.Epoch(ctx, roundEpoch) + int64(len(lp.X))/20
	}
	return f.follow(func(f *fixer) { f.around(lp.X, lp.Reduced()) })
}

// listRoundings lists fixings of the free binary columns to the value that is the rarer in x, as that settles
// more, and roundings of the other integers. The nearest come first; in every other descent, so do those in many rows. It returns how many
// of the columns are fractional, and their distance from a whole point.
func (d *descents) listRoundings(f *fixer, x []float64) (doubtful int, mass float64) {
	var total float64
	for j, v := range x {
		if d.env.Problem.Domains[j].Binary() {
			total += v
		}
	}
	rarer := 2*total < float64(d.env.Decisions)
	d.roundings = d.roundings[:0]
	for j, v := range x {
		b := engine.Branch{Literal: engine.Fix(j, rarer)}
		if !d.env.Problem.Domains[j].Binary() {
			b = node.Toward(j, v, node.Fraction(v) > 0.5)
		}
		away := node.Distance(v, b)
		if !f.isFree(int32(j)) || away > 1-estimateError {
			continue
		}
		r := newRounding(b, v, away+roundNoise*d.env.rng.Float64()-1)
		if away > estimateError {
			doubtful, mass = doubtful+1, mass+r.doubt
		}
		if d.count%2 == 1 {
			r.score *= math.Sqrt(float64(len(d.env.Column(int32(j)))))
		}
		d.roundings = append(d.roundings, r)
	}
	sortRoundings(d.roundings)
	return doubtful, mass
}

// roundOff makes the listed roundings, or their opposites, until it has
// taken so much off the distance. It returns false if a column can have neither value.
func (d *descents) roundOff(f *fixer, quota float64) bool {
	for _, r := range d.roundings {
		if !f.solver.Attempt(r.branch) && !f.solver.Attempt(r.branch.Not()) {
			return false
		}
		quota -= r.doubt
		if quota < 0 {
			break
		}
	}
	return true
}
