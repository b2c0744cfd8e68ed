package cuts

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/lp/simplex"
)

var unlimited = simplex.Limits{Cutoff: -engine.Inf}

// instance is a random problem with some fixings and at-most-one rows, and all its points.
type instance struct {
	lp     *simplex.LP
	points [][]bool
}

func addAtMostOne(p *engine.Binary, literals []engine.Literal) {
	cols, weights, upper := make([]int32, len(literals)), make([]int64, len(literals)), int64(1)
	for k, l := range literals {
		if cols[k], weights[k] = int32(l.Col()), 1; !l.Value() {
			weights[k], upper = -1, upper-1
		}
	}
	p.AddRow(cols, weights, engine.NoLower, upper)
}

func randomInstance(rng *rand.Rand) instance {
	p := enginetest.Random(rng, 11)
	literals := func(count int) (picked []engine.Literal) {
		for _, j := range rng.Perm(p.Cols())[:min(count, p.Cols())] {
			picked = append(picked, engine.Fix(j, rng.IntN(4) > 0))
		}
		return picked
	}
	for range rng.IntN(2) * rng.IntN(6) {
		addAtMostOne(p, literals(2+rng.IntN(3)))
	}
	in := instance{lp: simplex.New(p.General())}
	fixed := literals(rng.IntN(3))
	for _, l := range fixed {
		in.lp.SetBounds(l.Col(), float64(l&1), float64(l&1))
	}
	for x := range enginetest.Points(p) {
		if !slices.ContainsFunc(fixed, func(l engine.Literal) bool { return x[l.Col()] != l.Value() }) {
			in.points = append(in.points, slices.Clone(x))
		}
	}
	return in
}

func (in instance) check(t *testing.T, seed uint64, rows *engine.Binary) {
	t.Helper()
	for _, x := range in.points {
		if !rows.Feasible(x) {
			t.Fatalf("seed %d: %v is cut off by %+v", seed, x, rows)
		}
	}
}

func TestEveryCutOfEachFamilyIsValid(t *testing.T) {
	for name, family := range map[string]func(*Separator, context.Context){
		"knapsack": (*Separator).separateKnapsacks, "clique": (*Separator).separateCliques, "row": (*Separator).separateRows,
		"zero-half": (*Separator).separateZeroHalf, "gomory": (*Separator).separateGomory,
	} {
		t.Run(name, func(t *testing.T) {
			total := 0
			for seed := range uint64(3000) {
				in := randomInstance(rand.New(rand.NewPCG(seed, 1)))
				for round := 0; round < 4 && in.lp.Solve(t.Context(), unlimited) == simplex.Optimal; round++ {
					s := New(in.lp)
					s.read(t.Context())
					s.begin()
					s.deadline = math.MaxInt64
					family(s, t.Context())
					for _, c := range s.found {
						in.lp.AddRow(c.Row)
					}
					total += len(s.found)
				}
				in.check(t, seed, in.lp.Problem().View())
			}
			if total < 200 {
				t.Fatalf("only %d cuts were tested", total)
			}
		})
	}
}

func TestStrengthenKeepsEveryPoint(t *testing.T) {
	for seed := range uint64(3000) {
		in := randomInstance(rand.New(rand.NewPCG(seed, 2)))
		status, _ := New(in.lp).Strengthen(t.Context(), unlimited)
		if seed%4 == 0 { // a second separator meets the cuts of the first
			status, _ = New(in.lp).Strengthen(t.Context(), unlimited)
		}
		in.check(t, seed, in.lp.Problem().View())
		for _, x := range in.points {
			if status == simplex.Infeasible || in.lp.Problem().Value(engine.Floats(x)) > in.lp.Bound() {
				t.Fatalf("seed %d: status %d and bound %g, in spite of %v", seed, status, in.lp.Bound(), x)
			}
		}
	}
}
