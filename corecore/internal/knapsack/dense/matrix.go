package dense

import "cipc/corecore/internal/engine"

// matrix is the problem with every entry stored, and one more row that counts the items packed.
type matrix struct {
	*engine.Binary
	rows, cols int
	weights    []int64 // by column
	unpacked   int64   // the count at x = 0
	bigMs      []int   // see findBigMs
}

func newMatrix(p *engine.Binary) *matrix {
	a := &matrix{Binary: p, rows: p.Rows() + 1, cols: p.Cols()}
	a.bigMs = findBigMs(p)
	a.bigMs = a.bigMs[:min(len(a.bigMs), mostBigMs)]
	a.weights = make([]int64, a.rows*a.cols)
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		for k, j := range cols {
			a.column(int(j))[i] = weights[k]
		}
	}
	for j, load := range a.loads() {
		switch {
		case load > 0:
			a.column(j)[a.countRow()] = 1
		case load < 0:
			a.column(j)[a.countRow()] = -1
			a.unpacked++
		}
	}
	return a
}

func (a *matrix) column(j int) []int64 { return a.weights[j*a.rows:][:a.rows] }

func (a *matrix) countRow() int { return a.rows - 1 }

// loads says how much each column adds to the knapsack as a whole. An item is packed at 1 if
// its load is positive, and at 0 if it is negative, as a complemented column's is. A row that
// runs against the others, as a negated demand does, counts with its sign turned.
//
// Saved parts depend on these signs, so they are computed in integers and must never change.
func (a *matrix) loads() []int64 {
	const levels = 256 // rows are compared at this resolution, whatever their scale
	loads := make([]int64, a.cols)
	for i := range a.Rows() {
		cols, weights := a.Row(i)
		var largest, agreement int64
		for _, w := range weights {
			largest = max(largest, w, -w)
		}
		for k, j := range cols {
			agreement += weights[k] * levels / largest * loads[j]
		}
		if agreement < 0 {
			largest = -largest
		}
		for k, j := range cols {
			loads[j] += weights[k] * levels / largest
		}
	}
	return loads
}

// activities sets out to the left side of every row at x.
func (a *matrix) activities(x []bool, out []int64) {
	clear(out)
	for j, on := range x {
		if on {
			for i, w := range a.column(j) {
				out[i] += w
			}
		}
	}
}
