package lower

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/standard"
)

func magnitude(values []int64) int64 {
	least, most := activityRange(values)
	return most - least
}

func TestLoweringLosesNoPoint(t *testing.T) {
	rounded := 0
	for seed := range uint64(1000) {
		p := randmodel.Problem(seed, randmodel.Options{Cols: 7})
		low, _ := lower(t.Context(), p, seed%2 == 0)
		for i := range low.Rows() {
			if _, weights := low.Row(i); magnitude(weights) > engine.MaxSum || magnitude(low.Profit) > engine.MaxSum || slices.Contains(weights, 0) {
				t.Fatalf("seed %d: row %d is not fit for an engine: %+v", seed, i, low.Binary)
			}
		}
		points := 0
		for x, value := range randmodel.Points(p) {
			points++
			bound := low.Exact(low.Value(x))
			if low.Infeasible || !low.Feasible(x) || bound.Cmp(value) < 0 || !low.KeepAll && !bound.Equal(value) {
				t.Fatalf("seed %d: %v, worth %v, is lost or valued at %v", seed, x, value, bound)
			}
			if just := value.Sub(num.Frac(1, 1<<62)); low.Cutoff(just) > low.Value(x) || !low.KeepAll && low.Cutoff(value) != low.Value(x)+1 {
				t.Fatalf("seed %d: the cutoff is wrong at %v", seed, value)
			}
		}
		if low.KeepAll {
			rounded++
		} else if !low.Infeasible {
			for range enginetest.Points(low.Binary) {
				points--
			}
			if points != 0 {
				t.Fatalf("seed %d: lowering let in %d points", seed, -points)
			}
		}
	}
	if rounded < 50 {
		t.Errorf("only %d problems were rounded", rounded)
	}
}

func TestRowsAreScaledAndMerged(t *testing.T) {
	p := &standard.Problem{Profit: []num.Rat{num.Frac(3, 2), num.Frac(9, 4), {}}}
	for _, row := range [][4]int64{{2, 4, 6, 9}, {1, 1, 1, 3}, {-10, -20, -30, -15}, {3, 6, 9, 15}} {
		for _, j := range rand.New(rand.NewPCG(uint64(row[3]), 0)).Perm(3) {
			p.Weights.Add(int32(j), num.Frac(row[j], 10))
		}
		p.Weights.EndRow()
		p.Capacity = append(p.Capacity, num.Frac(row[3], 10))
	}
	low, _ := ForSearch(t.Context(), p)
	if low.Rows() != 1 || low.Lower[0] != 2 || low.Upper[0] != 4 || magnitude(low.Weight) != 6 || !slices.Equal(low.Profit, []int64{2, 3, 0}) {
		t.Fatalf("got %+v", low.Binary)
	}
}
