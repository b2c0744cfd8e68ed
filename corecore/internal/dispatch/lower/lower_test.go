package lower

import (
	"fmt"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/standard"
)

func magnitude(values []int64) int64 {
	least, most := activityRange(values)
	return most - least
}

func formOf(t *testing.T, m *linear.Model) *standard.Form {
	t.Helper()
	form, err := standard.New(t.Context(), m, standard.Options{NoComplement: true})
	if err != nil {
		t.Fatal(err)
	}
	return form
}

func TestLoweringLosesNoPoint(t *testing.T) {
	rounded := 0
	for seed := range uint64(1000) {
		form := formOf(t, randmodel.Model(seed, randmodel.Options{Cols: 7}))
		low, _ := lower(t.Context(), form.Core(nil), seed%2 == 0)
		view := low.View()
		for i := range low.Rows() {
			if _, weights := view.Row(i); magnitude(weights) > engine.MaxSum || magnitude(view.Profit) > engine.MaxSum || slices.Contains(weights, 0) {
				t.Fatalf("seed %d: row %d is not fit for an engine: %+v", seed, i, view)
			}
		}
		points := 0
		for point, value := range randmodel.Points(form.Problem(nil)) {
			points++
			x := engine.Floats(point)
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
			for range enginetest.Points(view) {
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

// binaryModel maximises the profits subject to one row.
func binaryModel(profits, weights []num.Rat, row linear.Row) *linear.Model {
	m := &linear.Model{Objective: profits, Columns: slices.Repeat([]linear.Column{{Domain: linear.ZeroOne}}, len(profits)), Rows: []linear.Row{row}}
	for j, w := range weights {
		if !w.IsZero() {
			m.Matrix.Add(int32(j), w)
		}
	}
	m.Matrix.EndRow()
	return m
}

func TestARangeIsScaledAndStaysOneRow(t *testing.T) {
	m := binaryModel([]num.Rat{num.Frac(3, 2), num.Frac(9, 4), {}}, []num.Rat{num.Frac(2, 10), num.Frac(4, 10), num.Frac(6, 10)},
		linear.Row{Lower: num.Frac(3, 10), Upper: num.Frac(9, 10), HasLower: true, HasUpper: true})
	low, _ := ForSearch(t.Context(), formOf(t, m).Core(nil))
	if got := fmt.Sprint(low.Profit, low.Lower, low.Weight, low.Upper); got != "[2 3 0] [2] [1 2 3] [4]" {
		t.Fatalf("got %s", got)
	}
}

func TestABigMDoesNotDrownItsRow(t *testing.T) {
	m := binaryModel(make([]num.Rat, 3), []num.Rat{one, one, num.Int(-4e18)}, linear.Row{HasUpper: true})
	low, _ := ForSearch(t.Context(), formOf(t, m).Core(nil))
	if got := fmt.Sprint(low.KeepAll, low.Weight, low.Upper); got != "false [1 1 -2] [0]" {
		t.Fatalf("got %s", got)
	}
}
