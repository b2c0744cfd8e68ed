package dense

// A column whose entry dwarfs the rest of its row, as a big M does, switches that row on or off. While it is
// free the LP all but ignores the row, and the other entries may be below the tolerances. No rule for
// branching within a tableau sees that, so these columns are fixed first, and the row is then scaled afresh.

import (
	"slices"

	"cipc/corecore/internal/engine"
)

const (
	// A row's switches are its largest entries, at most switchesInRow, if they are dwarfing times all the others.
	switchesInRow = 4
	dwarfing      = 8
	// mostSwitches bounds the parts that they make. A problem with more does not suit this engine.
	mostSwitches = 12
)

func findSwitches(p *engine.Binary) (switches []int) {
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		least := leastSwitch(weights)
		if least == 0 {
			continue
		}
		for k, j := range cols {
			if max(weights[k], -weights[k]) >= least && !slices.Contains(switches, int(j)) {
				switches = append(switches, int(j))
			}
		}
	}
	return switches
}

// leastSwitch returns the size of the smallest switch in a row, or 0. A short row has none.
func leastSwitch(weights []int64) int64 {
	if len(weights) <= 2*switchesInRow {
		return 0
	}
	var top [switchesInRow + 1]int64 // rising
	for _, w := range weights {
		if size := max(w, -w); size > top[0] {
			top[0] = size
			for k := 1; k < len(top) && top[k] < size; k++ {
				top[k-1], top[k] = top[k], size
			}
		}
	}
	for k, size := range top[1:] {
		if size >= dwarfing*top[k] {
			return size
		}
	}
	return 0
}

// freeSwitch returns a switch that f leaves free.
func (f *frame) freeSwitch() (col int, ok bool) {
	for _, j := range f.switches {
		if _, free := slices.BinarySearch(f.free, j); free {
			return j, true
		}
	}
	return 0, false
}
