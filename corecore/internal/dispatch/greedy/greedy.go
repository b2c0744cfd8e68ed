// Package greedy finds a first point of a large problem in a few passes, with little memory.
//
// From a given point, it moves each column that eases a broken row and harms none, where a row is
// harmed if it ends up broken and worse than before. If that mends every row, it then makes each
// harmless move that gains. Columns take their turns by gain for their weight. That is enough for
// packing, covering and most assignments, and what it cannot do is left to the engines.
package greedy

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

// pollEvery is the number of columns between two looks at the context.
const pollEvery = 1 << 12

type search struct {
	*engine.Problem
	columns  lists.Flat[engine.Entry]
	x        []float64
	activity []float64
}

// Point returns the better feasible point of p that it reaches from origin and from the opposite bounds, or nil.
func Point(ctx context.Context, p *engine.Problem, origin []float64) (best []float64) {
	s := &search{Problem: p, columns: engine.Transpose(p.Start, p.Col, p.Cols()), activity: make([]float64, p.Rows())}
	order, opposite := s.order(), slices.Clone(origin)
	for j, d := range p.Domains {
		if !math.IsInf(d.Upper-d.Lower, 0) {
			opposite[j] = d.Lower + d.Upper - origin[j]
		}
	}
	for _, from := range [...][]float64{origin, opposite} {
		s.x = make([]float64, len(from))
		clear(s.activity)
		for j, v := range from {
			s.move(int32(j), v)
		}
		// The repairs that gain come first, the best leading, and then the others, the cheapest leading.
		s.sweep(ctx, slices.Backward(order), func(j int32) { s.repair(j, sign(p.Profit[j])) })
		s.sweep(ctx, slices.All(order), func(j int32) { s.repair(j, 1); s.repair(j, -1) })
		if !p.Feasible(s.x) {
			continue
		}
		s.sweep(ctx, slices.Backward(order), func(j int32) { s.advance(j, sign(p.Profit[j]), engine.Inf) })
		if best == nil || p.Value(s.x) > p.Value(best) {
			best = s.x
		}
	}
	return best
}

func sign(v float64) float64 {
	if v == 0 {
		return 0
	}
	return math.Copysign(1, v)
}

func (s *search) sweep(ctx context.Context, order func(func(int, int32) bool), visit func(int32)) {
	for k, j := range order {
		if k%pollEvery == 0 && ctx.Err() != nil {
			return
		}
		visit(j)
	}
}

// order returns the columns by increasing magnitude of profit for weight, each row counting for the same in all.
func (s *search) order() []int32 {
	weight := make([]float64, s.Cols())
	for i := range s.Rows() {
		cols, weights := s.Row(i)
		total := 0.0
		for _, w := range weights {
			total += math.Abs(w)
		}
		for k, j := range cols {
			weight[j] += math.Abs(weights[k]) / total
		}
	}
	// The bits of floats that are not negative sort as the floats do.
	keys := make([]uint64, s.Cols())
	for j, profit := range s.Profit {
		keys[j] = uint64(math.Float32bits(float32(math.Abs(profit/weight[j]))))<<32 | uint64(j)
	}
	slices.Sort(keys)
	order := make([]int32, len(keys))
	for k, key := range keys {
		order[k] = int32(key)
	}
	return order
}

// reach returns how far a column must go in a direction to meet the two sides of the row of e.
func (s *search) reach(e engine.Entry, direction float64) (near, far float64) {
	w, activity := direction*s.Weight[e.At], s.activity[e.Row]
	a, b := (s.Lower[e.Row]-activity)/w, (s.Upper[e.Row]-activity)/w
	return min(a, b), max(a, b)
}

// repair moves column j in a direction for as long as that eases a broken row.
func (s *search) repair(j int32, direction float64) {
	if direction == 0 {
		return
	}
	var needed float64
	for _, e := range s.columns.At(j) {
		near, _ := s.reach(e, direction)
		needed = max(needed, math.Ceil(near))
	}
	s.advance(j, direction, needed)
}

// advance moves column j in a direction, in whole steps, as far as is wanted and harmless.
func (s *search) advance(j int32, direction, wanted float64) {
	if direction == 0 || wanted == 0 {
		return
	}
	_, farthest := s.Domains[j].Times(direction)
	wanted = min(wanted, farthest-direction*s.x[j])
	for _, e := range s.columns.At(j) {
		if wanted < 1 {
			return
		}
		_, far := s.reach(e, direction)
		wanted = min(wanted, far)
	}
	if wanted >= 1 && wanted < engine.Inf {
		s.move(j, direction*math.Floor(wanted))
	}
}

func (s *search) move(j int32, change float64) {
	if change != 0 {
		s.x[j] += change
		for _, e := range s.columns.At(j) {
			s.activity[e.Row] += change * s.Weight[e.At]
		}
	}
}
