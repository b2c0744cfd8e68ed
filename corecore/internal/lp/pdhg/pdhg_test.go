package pdhg

import (
	"math"
	"math/rand/v2"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/lp/efficiency"
	"cipc/corecore/internal/lp/simplex"
)

func converge(t *testing.T, s *Solver) (value float64) {
	for epoch := range 20 {
		s.Epoch(t.Context(), 50*(1+epoch))
	}
	for j, x := range s.X {
		value += x * s.problem.Profit[j]
	}
	return value
}

func TestAgreesWithTheSimplexMethod(t *testing.T) {
	for _, shape := range []enginetest.Shape{enginetest.Correlated, enginetest.Signed, enginetest.Equality, enginetest.Covering} {
		for seed := range uint64(10) {
			p := shape.Make(rand.New(rand.NewPCG(seed, 1)), 30, 8)
			lp, s := simplex.New(p.General()), New(p.General())
			agrees := func(got float64) bool { return math.Abs(got-lp.Value()) <= 1e-3*(1+math.Abs(lp.Value())) }
			lp.Solve(t.Context(), simplex.Limits{Cutoff: -engine.Inf})
			if value := converge(t, s); !agrees(value) || !agrees(efficiency.Bound(p.General(), s.Dual)) {
				t.Errorf("shape %d, seed %d: the value %g and the bound %g, want %g", shape, seed, value, efficiency.Bound(p.General(), s.Dual), lp.Value())
			}

			before, fixed, l := s.X[0], s.Clone(), engine.Fix(0, s.X[0] < 0.5)
			fixed.Fix(l)
			lp.SetBounds(l.Col(), float64(l&1), float64(l&1))
			if lp.Solve(t.Context(), simplex.Limits{Cutoff: -engine.Inf}) != simplex.Optimal {
				continue
			}
			if value := converge(t, fixed); !agrees(value) || s.X[0] != before {
				t.Errorf("shape %d, seed %d: the value %g with a fixing, want %g; the original has %g for %g", shape, seed, value, lp.Value(), s.X[0], before)
			}
		}
	}
}

// The duals of an infeasible problem grow without limit.
func TestStaysInTheBoxOnAnyProblem(t *testing.T) {
	for seed := range uint64(500) {
		s := New(enginetest.Random(rand.New(rand.NewPCG(seed, 2)), 10).General())
		for range 60 {
			s.Epoch(t.Context(), 20)
		}
		for j, x := range s.X {
			if !(x >= 0 && x <= 1 && math.Abs(s.Reduced()[j]) < math.Inf(1)) {
				t.Fatalf("seed %d: column %d is at %g, with the reduced cost %g", seed, j, x, s.Reduced()[j])
			}
		}
	}
}

func TestReachesAnOptimumWithOpenBounds(t *testing.T) {
	// The rows meet at (−3, 8), where the profit is their sum.
	p := &engine.Problem{Profit: []float64{1, 3}, Domains: []engine.Domain{{Lower: -engine.Inf, Upper: engine.Inf}, {Lower: 2, Upper: engine.Inf}}}
	p.AddRow([]int32{0, 1}, []float64{2, 1}, -engine.Inf, 2)
	p.AddRow([]int32{0, 1}, []float64{1, -2}, -19, engine.Inf)
	s := New(p)
	if value := converge(t, s); math.Abs(value-21) > 1e-6 || math.Abs(s.Dual[0]-1) > 1e-6 || math.Abs(s.Dual[1]+1) > 1e-6 {
		t.Fatalf("the value is %g, at %v with the duals %v", value, s.X, s.Dual)
	}
}
