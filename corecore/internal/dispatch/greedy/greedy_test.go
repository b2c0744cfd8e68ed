package greedy

import (
	"fmt"
	"testing"

	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/standard"
)

func TestPointsAreFeasibleAndUsuallyFound(t *testing.T) {
	feasible, found := 0, 0
	for seed := range uint64(2000) {
		p := randmodel.Problem(seed, randmodel.Options{Cols: 8})
		if _, ok := randmodel.Optimum(p); ok {
			feasible++
		}
		if x := Point(t.Context(), p, make([]bool, len(p.Profit))); x != nil {
			if found++; !p.Feasible(x) {
				t.Fatalf("seed %d: %v is infeasible", seed, x)
			}
		}
	}
	if 2*found < feasible {
		t.Errorf("found a point of %d problems among %d that have one", found, feasible)
	}
}

// problem takes each row as its weights and then its capacity.
func problem(profits []int64, rows ...[]int64) *standard.Problem {
	p := &standard.Problem{}
	for _, profit := range profits {
		p.Profit = append(p.Profit, num.Int(profit))
	}
	for _, row := range rows {
		for j, w := range row[:len(profits)] {
			if w != 0 {
				p.Weights.Add(int32(j), num.Int(w))
			}
		}
		p.Weights.EndRow()
		p.Capacity = append(p.Capacity, num.Int(row[len(profits)]))
	}
	return p
}

func TestUsualShapes(t *testing.T) {
	for name, c := range map[string]struct {
		p    *standard.Problem
		want string
	}{
		"packing takes the most for its weight": {problem([]int64{7, 6, 6}, []int64{3, 2, 2, 4}), "[false true true]"},
		"covering drops what it no longer needs": {
			problem([]int64{-1, -4}, []int64{-1, -1, -1}, []int64{0, -1, -1}), "[false true]",
		},
		"a customer needs an open site, so all start open": {
			problem([]int64{-1, -5, -2, -2}, []int64{1, 1, 0, 0, 1}, []int64{-1, -1, 0, 0, -1}, []int64{1, 0, -1, 0, 0}, []int64{0, 1, 0, -1, 0}),
			"[true false true false]",
		},
	} {
		if got := fmt.Sprint(Point(t.Context(), c.p, make([]bool, len(c.p.Profit)))); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
