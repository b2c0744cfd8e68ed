// Package greedy finds a first point of a large problem in a few passes, with little memory.
//
// From a given point, it flips each column that eases a broken row and harms none, where a row is
// harmed if it ends up broken and worse than before. If that mends every row, it then makes each
// harmless flip that gains. Columns take their turns by gain for their weight. That is enough for
// packing, covering and most assignments, and what it cannot do is left to the engines.
package greedy

import (
	"context"
	"math"
	"slices"

	"cipc/internal/lists"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// pollEvery is the number of columns between two looks at the context.
const pollEvery = 1 << 12

// entry is a place in the matrix, which takes less memory than its weight would.
type entry struct{ row, at int32 }

type search struct {
	*standard.Problem
	columns lists.Flat[entry]
	x       []bool
	slack   []num.Rat
	broken  int // the rows whose slack is negative
}

// Point returns the better feasible point of p that it reaches from origin and from its opposite, or nil.
func Point(ctx context.Context, p *standard.Problem, origin []bool) (best []bool) {
	s := &search{Problem: p, x: make([]bool, len(origin)), slack: make([]num.Rat, len(p.Capacity))}
	s.columns = lists.Gather(len(origin), func(put func(int32, entry)) {
		var at int32
		for i, end := range p.Weights.End {
			for ; int(at) < end; at++ {
				put(p.Weights.Col[at], entry{int32(i), at})
			}
		}
	})
	order := s.order()
	for _, opposite := range [...]bool{false, true} {
		for j, on := range origin {
			s.x[j] = on != opposite
		}
		s.measure()
		if s.repair(ctx, order); s.broken > 0 {
			continue
		}
		if s.improve(ctx, order); best == nil || p.Value(s.x).Cmp(p.Value(best)) > 0 {
			best = slices.Clone(s.x)
		}
	}
	return best
}

// order returns the columns by increasing magnitude of profit for weight, each row counting for the same in all.
func (s *search) order() []int32 {
	weight := make([]float64, len(s.x))
	for i := range s.Capacity {
		cols, weights := s.Weights.Row(i)
		total := 0.0
		for _, w := range weights {
			total += math.Abs(w.Float())
		}
		for k, j := range cols {
			weight[j] += math.Abs(weights[k].Float()) / total
		}
	}
	// The bits of floats that are not negative sort as the floats do.
	keys := make([]uint64, len(s.x))
	for j, profit := range s.Profit {
		keys[j] = uint64(math.Float32bits(float32(math.Abs(profit.Float()/weight[j]))))<<32 | uint64(j)
	}
	slices.Sort(keys)
	order := make([]int32, len(keys))
	for k, key := range keys {
		order[k] = int32(key)
	}
	return order
}

func (s *search) measure() {
	s.broken = 0
	for i, capacity := range s.Capacity {
		if s.slack[i] = capacity.Sub(s.Activity(i, s.x)); s.slack[i].Sign() < 0 {
			s.broken++
		}
	}
}

// repair tries the flips that gain, the best first, and then the others, the cheapest first.
func (s *search) repair(ctx context.Context, order []int32) {
	for k, j := range slices.Backward(order) {
		if s.broken == 0 || k%pollEvery == 0 && ctx.Err() != nil {
			return
		}
		if s.gains(j) && s.eases(j) && s.harmless(j) {
			s.flip(j)
		}
	}
	for k, j := range order {
		if s.broken == 0 || k%pollEvery == 0 && ctx.Err() != nil {
			return
		}
		if s.eases(j) && s.harmless(j) {
			s.flip(j)
		}
	}
}

func (s *search) improve(ctx context.Context, order []int32) {
	for k, j := range slices.Backward(order) {
		if k%pollEvery == 0 && ctx.Err() != nil {
			return
		}
		if s.gains(j) && s.harmless(j) {
			s.flip(j)
		}
	}
}

// change returns what flipping column j adds to a sum in which it has this coefficient.
func (s *search) change(j int32, coef num.Rat) num.Rat {
	if s.x[j] {
		return coef.Neg()
	}
	return coef
}

func (s *search) gains(j int32) bool { return s.change(j, s.Profit[j]).Sign() > 0 }

func (s *search) eases(j int32) bool {
	return slices.ContainsFunc(s.columns.At(j), func(e entry) bool {
		return s.slack[e.row].Sign() < 0 && s.change(j, s.Weights.Coef[e.at]).Sign() < 0
	})
}

func (s *search) harmless(j int32) bool {
	return !slices.ContainsFunc(s.columns.At(j), func(e entry) bool {
		used := s.change(j, s.Weights.Coef[e.at])
		return used.Sign() > 0 && used.Cmp(s.slack[e.row]) > 0
	})
}

// flip takes a harmless column, so that no row breaks.
func (s *search) flip(j int32) {
	for _, e := range s.columns.At(j) {
		before := s.slack[e.row]
		if s.slack[e.row] = before.Sub(s.change(j, s.Weights.Coef[e.at])); before.Sign() < 0 && s.slack[e.row].Sign() >= 0 {
			s.broken--
		}
	}
	s.x[j] = !s.x[j]
}
