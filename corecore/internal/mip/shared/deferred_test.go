package shared

import (
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
)

func TestDigitsAndImpliedColumnsAreDeferred(t *testing.T) {
	// Columns 1 to 3 are digits, one with a tightened weight. Column 4 doubles column 3, but lacks a row.
	p := &engine.Problem{Profit: []float64{5, 3, 6, 12, 24}, Domains: slices.Repeat([]engine.Domain{{Upper: 1}}, 5)}
	p.AddRow([]int32{0, 1, 2, 3, 4}, []float64{1, 1, 2, 4, 8}, -engine.Inf, 9)
	p.AddRow([]int32{0, 1, 2, 3, 4}, []float64{7, -5, -10, -20, -40}, -engine.Inf, 0)
	p.AddRow([]int32{0, 1, 2, 3}, []float64{2, 2, 4, 5}, 5, engine.Inf)
	if got, want := deferred(p), []bool{false, true, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("digits: got %v, want %v", got, want)
	}
	p.Domains[4].Upper = 3
	if got := deferred(p); got != nil {
		t.Errorf("a general integer and no implied one: got %v", got)
	}
	p.Domains[0].Kind = engine.Implied
	if got, want := deferred(p), []bool{true, false, false, false, false}; !slices.Equal(got, want) {
		t.Errorf("an implied column: got %v, want %v", got, want)
	}
}
