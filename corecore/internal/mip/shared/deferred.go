package shared

// Some columns are poor to branch on. An Implied one comes out whole once the others are. And a 0/1 model
// may spell an integer as columns that double each other, its digits: fixing one makes the LP use the rest.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// deferred marks such columns, or returns nil if there are none.
func deferred(p *engine.Problem) []bool {
	if p.IsBinary() {
		return findDigits(p)
	}
	implied := make([]bool, p.Cols())
	for j, d := range p.Domains {
		implied[j] = d.Kind == engine.Implied
	}
	if !slices.Contains(implied, true) {
		return nil
	}
	return implied
}

// findDigits marks the neighbours that share all their rows, and of which the second has twice the profit
// of the first, and twice its weight in most rows: presolve may have tightened the rest. It returns nil if there are none.
func findDigits(p *engine.Problem) (digit []bool) {
	type tally struct{ rows, shared, doubled int32 } // the last two with the column before
	doubles := func(a, b float64) bool { return math.Abs(b) == 2*math.Abs(a) }
	tallies := make([]tally, p.Cols())
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		for k, j := range cols {
			t := &tallies[j]
			t.rows++
			if k > 0 && cols[k-1] == j-1 {
				t.shared++
				if doubles(weights[k-1], weights[k]) {
					t.doubled++
				}
			}
		}
	}
	for j := 1; j < p.Cols(); j++ {
		t := tallies[j]
		if t.shared != t.rows || t.shared != tallies[j-1].rows || 2*t.doubled <= t.rows || !doubles(p.Profit[j-1], p.Profit[j]) {
			continue
		}
		if digit == nil {
			digit = make([]bool, p.Cols())
		}
		digit[j-1], digit[j] = true, true
	}
	return digit
}
