package greedy

import (
	"fmt"
	"testing"

	"cipc/corecore/internal/dispatch/lower"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/internal/randmodel"
	"cipc/internal/standard"
)

func TestPointsAreFeasibleAndUsuallyFound(t *testing.T) {
	feasible, found := 0, 0
	for seed := range uint64(2000) {
		form, _ := standard.New(t.Context(), randmodel.Model(seed, randmodel.Options{Cols: 8}), standard.Options{})
		low, _ := lower.ForSearch(t.Context(), form.Core(nil))
		p := low.Problem
		if _, ok := enginetest.Optimum(p.View(), nil); ok && !low.Infeasible {
			feasible++
		}
		if x := Point(t.Context(), p, make([]float64, len(p.Profit))); x != nil && !low.Infeasible {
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
func problem(profits []float64, rows ...[]float64) *engine.Problem {
	p := &engine.Problem{Profit: profits}
	for range profits {
		p.Domains = append(p.Domains, engine.Domain{Upper: 1})
	}
	for _, row := range rows {
		for j, w := range row[:len(profits)] {
			if w != 0 {
				p.Col, p.Weight = append(p.Col, int32(j)), append(p.Weight, w)
			}
		}
		p.AddRow(nil, nil, -engine.Inf, row[len(profits)])
	}
	return p
}

func TestUsualShapes(t *testing.T) {
	for name, c := range map[string]struct {
		p    *engine.Problem
		want string
	}{
		"packing takes the most for its weight": {problem([]float64{7, 6, 6}, []float64{3, 2, 2, 4}), "[0 1 1]"},
		"covering drops what it no longer needs": {
			problem([]float64{-1, -4}, []float64{-1, -1, -1}, []float64{0, -1, -1}), "[0 1]",
		},
		"a customer needs an open site, so all start open": {
			problem([]float64{-1, -5, -2, -2}, []float64{1, 1, 0, 0, 1}, []float64{-1, -1, 0, 0, -1}, []float64{1, 0, -1, 0, 0}, []float64{0, 1, 0, -1, 0}),
			"[1 0 1 0]",
		},
	} {
		if got := fmt.Sprint(Point(t.Context(), c.p, make([]float64, len(c.p.Profit)))); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
