// Package lower turns an exact standard form into the machine integers that engines take.
//
// Each row is scaled to coprime integers, and its capacity rounded down. A row that no point
// can break is dropped, and rows that are parallel or opposite become one ranged row. Numbers that
// are too wide are split into tiers where that is exact. Otherwise they are rounded outwards, weights
// down and profits up, so that no point is lost or undervalued.
package lower

import (
	"context"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// Problem is an engine's view of an exact problem, over the same columns.
type Problem struct {
	*engine.Binary

	// The exact value of a point is Constant + Unit·value, or less if the problem is Rounded or Tiered.
	Constant, Unit num.Rat
	// Infeasible says that a row, or a pair of rows, cannot hold. The rows are then incomplete.
	Infeasible bool

	sources []sources // for each row
	tiers   *tiers    // or nil
}

// sources are the exact rows behind the two sides of a ranged row.
type sources struct{ lower, upper source }

// source is an exact row, and what it was divided by.
type source struct {
	row  int
	unit num.Rat
}

// ForSearch lowers p. It fails only when ctx ends.
func ForSearch(ctx context.Context, p *standard.Problem) (*Problem, error) {
	return lower(ctx, p, false)
}

// ForRelaxation lowers p without rounding capacities down, so that the LP is that of the rows as written.
func ForRelaxation(ctx context.Context, p *standard.Problem) (*Problem, error) {
	return lower(ctx, p, true)
}

// pollEvery is the number of entries between two looks at the context.
const pollEvery = 1 << 12

func lower(ctx context.Context, p *standard.Problem, keepLP bool) (*Problem, error) {
	profit, unit, exact := scale(make([]int64, 0, len(p.Profit)), p.Profit, num.Rat{}, num.Rat.Ceil)
	entries := likelyEntries(&p.Weights)
	low := &Problem{Constant: p.Constant, Unit: unit, Binary: &engine.Binary{
		Profit: profit, KeepAll: !exact,
		Start: []int{0}, Col: make([]int32, 0, entries), Weight: make([]int64, 0, entries),
	}}
	if !exact && !keepLP {
		low.tryTiers(p)
	}
	rows := newMerger(low, len(p.Capacity))
	var scaled []int64
	sincePoll := 0
	for i, capacity := range p.Capacity {
		cols, weights := p.Weights.Row(i)
		if sincePoll += 1 + len(cols); sincePoll >= pollEvery {
			if sincePoll = 0; ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		var extra num.Rat
		if keepLP {
			extra = capacity
		}
		scaled, unit, exact = scale(scaled[:0], weights, extra, num.Rat.Floor)
		room := capacity.Quo(unit)
		if !exact && !keepLP {
			if narrow, t := splitTiers(weights, num.Rat{}); t != nil {
				scaled, room, exact = narrow, t.floor(capacity), true
			}
		}
		low.KeepAll = low.KeepAll || !exact
		least, most := activityRange(scaled)
		upper := floorWithin(room, least-1, most)
		if upper < least || upper < most && !rows.add(cols, scaled, upper, source{i, unit}) {
			low.Infeasible = true
			break
		}
	}
	return low, nil
}

// likelyEntries counts the entries of m, but not those of a row that looks like the other side of the one before.
func likelyEntries(m *linear.Matrix) int {
	entries := len(m.Col)
	for i := 1; i < m.Len(); i++ {
		before, weightsBefore := m.Row(i - 1)
		if cols, weights := m.Row(i); len(cols) > 0 && slices.Equal(cols, before) && weights[0].Equal(weightsBefore[0].Neg()) {
			entries -= len(cols)
		}
	}
	return entries
}

// tryTiers replaces the rounded profits by tiered ones, if it can.
func (p *Problem) tryTiers(exact *standard.Problem) {
	if profit, t := splitTiers(exact.Profit, exact.Constant); t != nil {
		p.Profit, p.KeepAll, p.tiers = profit, false, t
		p.Constant, p.Unit = t.line()
	}
}

// Tiered reports whether the profits order the points as the exact ones do, but not in proportion.
// The LP is then not that of the exact problem.
func (p *Problem) Tiered() bool { return p.tiers != nil }

func activityRange(weights []int64) (least, most int64) {
	for _, w := range weights {
		least, most = least+min(w, 0), most+max(w, 0)
	}
	return least, most
}

// place returns where an exact value lies among the values here.
func (p *Problem) place(exact num.Rat) num.Rat {
	if p.Tiered() {
		return p.tiers.floor(exact)
	}
	return exact.Sub(p.Constant).Quo(p.Unit)
}

// Cutoff returns the least value that a point has here if its exact value is more than beat.
func (p *Problem) Cutoff(beat num.Rat) int64 {
	return floorWithin(p.place(beat), -engine.MaxSum-1, engine.MaxSum) + 1
}

// Bound returns a bound here, given one on exact values. It is rounded up, as
// in a Rounded problem the exact values need not be multiples of the unit.
func (p *Problem) Bound(exact num.Rat) int64 {
	return floorWithin(p.place(exact).Ceil(), -engine.MaxSum-1, engine.MaxSum)
}

// Exact returns a bound on exact values, given one on the values here.
func (p *Problem) Exact(bound int64) num.Rat {
	if p.Tiered() {
		return p.tiers.exact(num.Int(bound))
	}
	return p.Constant.Add(p.Unit.Mul(num.Int(bound)))
}

// Approximate returns an LP value, which must be finite, in the scale of the exact problem.
func (p *Problem) Approximate(value float64) float64 {
	return p.Constant.Add(p.Unit.Mul(num.FromFloat(value))).Float()
}

// Duals returns the dual of each row of the exact problem, which has that many, from those of the ranged rows.
func (p *Problem) Duals(ranged []float64, rows int) []float64 {
	duals := make([]float64, rows)
	for i, dual := range ranged {
		switch s := p.sources[i]; {
		case dual > 0:
			duals[s.upper.row] = dual * p.Unit.Quo(s.upper.unit).Float()
		case dual < 0 && p.Lower[i] != engine.NoLower:
			duals[s.lower.row] = -dual * p.Unit.Quo(s.lower.unit).Float()
		}
	}
	return duals
}

// Lift returns p in standard form, with the same columns and values.
func Lift(p *engine.Binary) *standard.Problem {
	lifted := &standard.Problem{
		Profit:  make([]num.Rat, p.Cols()),
		Weights: linear.Matrix{Col: make([]int32, 0, len(p.Col)), Coef: make([]num.Rat, 0, len(p.Col))},
	}
	for j, profit := range p.Profit {
		lifted.Profit[j] = num.Int(profit)
	}
	addSide := func(i int, sign, side int64) {
		cols, weights := p.Row(i)
		for k, j := range cols {
			lifted.Weights.Add(j, num.Int(sign*weights[k]))
		}
		lifted.Weights.EndRow()
		lifted.Capacity = append(lifted.Capacity, num.Int(sign*side))
	}
	for i := range p.Rows() {
		addSide(i, 1, p.Upper[i])
		if p.Lower[i] != engine.NoLower {
			addSide(i, -1, p.Lower[i])
		}
	}
	return lifted
}
