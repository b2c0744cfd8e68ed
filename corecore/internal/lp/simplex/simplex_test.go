package simplex

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
)

var unlimited = Limits{Cutoff: -engine.Inf}

// checkOptimal checks that x is feasible, and that the duals bound the LP by the value of x.
// Both hold to the given share of the magnitudes involved.
func checkOptimal(p *engine.Problem, fixed map[int]bool, x []float64, dual func(int) float64, share float64) error {
	reduced := make([]float64, p.Cols())
	var gap, mass float64
	for j, c := range p.Profit {
		if v, ok := fixed[j]; x[j] < 0 || x[j] > 1 || ok && x[j] != float64(bit(v)) {
			return fmt.Errorf("x[%d] = %g is out of bounds", j, x[j])
		}
		reduced[j], gap, mass = c, gap-c*x[j], mass+math.Abs(c)
	}
	for i := range p.Rows() {
		var activity, size float64
		y := dual(i)
		cols, weights := p.Row(i)
		for k, j := range cols {
			w := weights[k]
			activity, size, reduced[j] = activity+w*x[j], size+math.Abs(w), reduced[j]-y*w
		}
		lower, upper := p.Lower[i], p.Upper[i]
		if activity < lower-share*size || activity > upper+share*size {
			return fmt.Errorf("row %d is %g, outside %g..%g", i, activity, lower, upper)
		}
		gap, mass = gap+max(y*max(lower, -size), y*min(upper, size)), mass+math.Abs(y)*size
	}
	for j, d := range reduced {
		if v, ok := fixed[j]; v || !ok && d > 0 {
			gap += d
		}
	}
	if math.Abs(gap) > share*mass {
		return fmt.Errorf("the duality gap is %g, against magnitudes of %g", gap, mass)
	}
	return nil
}

func bit(v bool) int64 {
	if v {
		return 1
	}
	return 0
}

func checkRelaxation(t *testing.T, p *engine.Binary) engine.Relaxation {
	t.Helper()
	r := Relax(t.Context(), p.General(), 0)
	if r.Status != engine.Solved {
		t.Fatalf("status %d", r.Status)
	}
	if err := checkOptimal(p.General(), nil, r.X, func(i int) float64 { return r.Dual[i] }, 1e-7); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRelaxationsMeetTheOptimalityConditions(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		shape := enginetest.Shape(seed % uint64(enginetest.Shapes))
		p := shape.Make(rng, 1+rng.IntN(150), rng.IntN(80))
		for i := range p.Rows() { // the centre of the box becomes feasible
			_, weights := p.Row(i)
			var total int64
			for _, w := range weights {
				total += w
			}
			p.Lower[i], p.Upper[i] = min(p.Lower[i], total>>1), max(p.Upper[i], (total+1)>>1)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkRelaxation(t, p) })
	}
}

// assignment returns an assignment problem whose only best point is the diagonal, worth 0.
func assignment(rng *rand.Rand, size int) *engine.Binary {
	p := &engine.Binary{Profit: make([]int64, size*size)}
	prices, ones := make([]int64, size), slices.Repeat([]int64{1}, size)
	for i := range prices {
		prices[i] = rng.Int64N(100)
	}
	for i := range size {
		var across, down []int32
		for j := range size {
			across, down = append(across, int32(i*size+j)), append(down, int32(j*size+i))
			p.Profit[i*size+j] = prices[i] - prices[j] - bit(i != j)*(1+rng.Int64N(20))
		}
		p.AddRow(across, ones, 1, 1)
		p.AddRow(down, ones, 1, 1)
	}
	return p
}

func TestWideProblemsAreSiftedToTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 5 {
		p := assignment(rng, 90)
		if r := checkRelaxation(t, p); r.Bound != 0 {
			t.Fatalf("bound %g, want 0", r.Bound)
		}
		p.Lower[0], p.Upper[0] = 2, 2
		if r := Relax(t.Context(), p.General(), 0); r.Status != engine.Infeasible {
			t.Fatalf("an unbalanced assignment has status %d", r.Status)
		}
	}
}

func TestLimitsStopASolveWithAValidBound(t *testing.T) {
	p := assignment(rand.New(rand.NewPCG(3, 3)), 90)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if r := Relax(ended, p.General(), 0); r.Status != engine.Unsolved || r.Bound < 0 {
		t.Fatalf("after the context: status %d, bound %g", r.Status, r.Bound)
	}
	for _, lim := range []Limits{{Iterations: 3}, {Iterations: 70}, {Work: 1}} {
		lp := New(p.General())
		lim.Cutoff = -engine.Inf
		if s := lp.Solve(t.Context(), lim); s != Stopped || lp.Bound() < 0 || lp.Iterations() != int64(lim.Iterations) {
			t.Fatalf("%+v: status %d, bound %g, %d iterations", lim, s, lp.Bound(), lp.Iterations())
		}
		if s := lp.Solve(t.Context(), unlimited); s != Optimal || lp.Bound() != 0 {
			t.Fatalf("resumed after %+v: status %d, bound %g", lim, s, lp.Bound())
		}
	}
}

func TestCrossedSidesAreInfeasible(t *testing.T) {
	p := &engine.Binary{Profit: []int64{1, 1}}
	p.AddRow([]int32{0, 1}, []int64{3, 3}, 4, 2)
	if r := Relax(t.Context(), p.General(), 0); r.Status != engine.Infeasible {
		t.Fatalf("status %d", r.Status)
	}
}

func TestASingularBasisIsRepaired(t *testing.T) {
	p := &engine.Binary{Profit: []int64{3, 2}}
	p.AddRow([]int32{0, 1}, []int64{1, 1}, engine.NoLower, 1)
	p.AddRow([]int32{0, 1}, []int64{2, 2}, engine.NoLower, 3)
	lp := New(p.General())
	lp.Restore(&Basis{members: []member{{0, 1}, {1, 1}}, nextRow: 2})
	if s := lp.Solve(t.Context(), unlimited); s != Optimal || lp.Bound() != 3 {
		t.Fatalf("status %d, bound %g", s, lp.Bound())
	}
}

func TestWarmSolvesDoNotAllocate(t *testing.T) {
	lp := New(enginetest.Demand.Make(rand.New(rand.NewPCG(4, 4)), 200, 20).General())
	dive := func() {
		for j := range 100 {
			fix(lp, engine.Fix(j, j%2 == 0))
			lp.Solve(t.Context(), unlimited)
			lp.Probe(t.Context(), engine.Branch{Literal: engine.Fix(j+100, true)}, unlimited)
		}
		for j := range 100 {
			lp.Free(j)
		}
	}
	for range 5 {
		dive()
	}
	if allocations := testing.AllocsPerRun(10, dive); allocations > 0 {
		t.Fatalf("%v allocations in a dive", allocations)
	}
}
