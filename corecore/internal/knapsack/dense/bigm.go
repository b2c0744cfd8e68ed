package dense

// A big-M column has an entry far larger than the rest of its row, and turns that row on or off. While it is
// free the LP all but ignores the row, and the other entries may be below the tolerances. No rule for
// branching within a tableau sees that, so these columns are fixed first, and the row is then scaled afresh.

import (
	"slices"

	"cipc/corecore/internal/engine"
)

func findBigMs(p *engine.Binary) (bigMs []int) {
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		least := leastBigM(weights)
		if least == 0 {
			continue
		}
		for k, j := range cols {
			if max(weights[k], -weights[k]) >= least && !slices.Contains(bigMs, int(j)) {
				bigMs = append(bigMs, int(j))
			}
		}
	}
	return bigMs
}

// leastBigM returns the size of the smallest big M in a row, or 0. A short row has none.
func leastBigM(weights []int64) int64 {
	if len(weights) <= 2*bigMsInRow {
		return 0
	}
	var top [bigMsInRow + 1]int64 // rising
	for _, w := range weights {
		if size := max(w, -w); size > top[0] {
			top[0] = size
			for k := 1; k < len(top) && top[k] < size; k++ {
				top[k-1], top[k] = top[k], size
			}
		}
	}
	for k, size := range top[1:] {
		if size >= bigMRatio*top[k] {
			return size
		}
	}
	return 0
}

// freeBigM returns a big-M column that f leaves free.
func (f *frame) freeBigM() (col int, ok bool) {
	for _, j := range f.bigMs {
		if _, free := slices.BinarySearch(f.free, j); free {
			return j, true
		}
	}
	return 0, false
}
