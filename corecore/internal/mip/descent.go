package mip

// A descent is a dive on the estimate of the LP, which needs no basis. Each round fixes many
// columns, with propagation, and runs a short epoch. What is still in doubt at the end is a core.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

const (
	maxRounds  = 40
	roundShare = 0.15 // of the distance to a whole point
	roundEpoch = 20   // iterations
	roundNoise = 0.1  // in the order of the roundings, so that descents differ

	// blur is about the error of an estimated value: one that is nearer to 0 or 1 counts as whole.
	blur = 1e-3
)

// descender is the tactic of descents. They cost far more than other cores, so they answer for their own gains.
type descender struct {
	*cores
	kind     kind
	descents int
	extra    int64 // the work of the present one, outside the propagator
}

func newDescender(c *cores) *descender {
	d := &descender{cores: c}
	d.kind.carve = func(_ *cores, ctx context.Context) *reasoner { return d.descend(ctx) }
	return d
}

func (d *descender) claim() claim {
	if d.team.estimate.Load() == nil {
		return claim{}
	}
	return claim{0.08, 0.5}
}

func (d *descender) step(ctx context.Context, _ int64) int64 {
	d.extra = 0
	work := d.search(ctx, &d.kind)
	return work + d.extra
}

// descend carves the core around the point that a descent reaches.
func (d *descender) descend(ctx context.Context) *reasoner {
	lp := d.team.estimate.Load().Clone()
	d.descents++
	for round, applied := 0, 0; round < maxRounds && ctx.Err() == nil; round++ {
		doubtful, mass := d.listRoundings(lp.X)
		if 2*doubtful < d.size || !d.roundOff(roundShare*mass) {
			break
		}
		trail := d.solver.Trail()
		for _, l := range trail[applied:] {
			lp.Fix(l)
		}
		applied = len(trail)
		d.extra += lp.Epoch(ctx, roundEpoch) + int64(len(lp.X))/20
	}
	return planned(func(c *cores) { c.around(lp.X, lp.Reduced()) })(d.cores, ctx)
}

// listRoundings lists fixings of the free columns to the value that is the rarer in x, as that settles
// more. The nearest come first; in every other descent, so do those in many rows. It returns how many
// of the columns are fractional, and their distance from a whole point.
func (d *descender) listRoundings(x []float64) (doubtful int, mass float64) {
	var total float64
	for _, v := range x {
		total += v
	}
	rarer := 2*total < float64(len(x))
	d.roundings = d.roundings[:0]
	for j, v := range x {
		l := engine.Fix(j, rarer)
		away := distance(v, l)
		if !d.solver.Free(j) || away > 1-blur {
			continue
		}
		if away > blur {
			doubtful, mass = doubtful+1, mass+min(v, 1-v)
		}
		penalty := away + roundNoise*d.rng.Float64() - 1
		if d.descents%2 == 1 {
			penalty *= math.Sqrt(float64(len(d.team.columns().At(int32(j)))))
		}
		d.roundings = append(d.roundings, rounding{l, v, penalty})
	}
	slices.SortFunc(d.roundings, func(a, b rounding) int { return cmp.Compare(a.penalty, b.penalty) })
	return doubtful, mass
}

// roundOff makes the listed roundings, or their opposites, until it has
// taken so much off the distance. It returns false if a column can have neither value.
func (d *descender) roundOff(quota float64) bool {
	for _, r := range d.roundings {
		if d.solver.Free(r.literal.Col()) && !d.try(r.literal) && !d.try(r.literal.Not()) {
			return false
		}
		if quota -= min(r.x, 1-r.x); quota < 0 {
			break
		}
	}
	return true
}
