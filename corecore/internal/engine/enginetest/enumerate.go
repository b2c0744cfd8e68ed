package enginetest

import (
	"context"
	"iter"
	"math/bits"

	"cipc/corecore/internal/engine"
)

// Points yields every feasible point of p with its value, in one slice that it reuses.
// It walks a Gray code, so each step changes one column.
func Points(p *engine.Binary) iter.Seq2[[]bool, int64] {
	m := p.Rows()
	columns := make([]int64, p.Cols()*m)
	for i := range m {
		cols, weights := p.Row(i)
		for k, j := range cols {
			columns[int(j)*m+i] = weights[k]
		}
	}
	return func(yield func([]bool, int64) bool) {
		x, activity, value := make([]bool, p.Cols()), make([]int64, m), int64(0)
		for step := uint64(1); ; step++ {
			if within(p, activity) && !yield(x, value) {
				return
			}
			j := bits.TrailingZeros64(step)
			if j == len(x) {
				return
			}
			sign := int64(1)
			if x[j] {
				sign = -1
			}
			x[j] = !x[j]
			value += sign * p.Profit[j]
			for i, w := range columns[j*m:][:m] {
				activity[i] += sign * w
			}
		}
	}
}

func within(p *engine.Binary, activity []int64) bool {
	for i, a := range activity {
		if a < p.Lower[i] || a > p.Upper[i] {
			return false
		}
	}
	return true
}

// Optimum returns the best value among the feasible points that keep accepts, if there are any.
// A nil keep accepts all.
func Optimum(p *engine.Binary, keep func(x []bool) bool) (best int64, feasible bool) {
	for x, value := range Points(p) {
		if (!feasible || value > best) && (keep == nil || keep(x)) {
			best, feasible = value, true
		}
	}
	return best, feasible
}

// Enumerate is an engine.BinarySearch that tries every point, and heeds no limit.
func Enumerate(_ context.Context, task engine.BinaryTask) engine.Outcome {
	for x, value := range Points(task.Problem) {
		if value >= task.Incumbent.Cutoff() {
			task.Incumbent.Try(x)
		}
	}
	return engine.Outcome{Finished: true, Work: 1}
}

// OnPath reports whether x has every fixing of path.
func OnPath(path *engine.Path, x []bool) bool {
	for ; path != nil; path = path.Parent {
		if x[path.Literal.Col()] != path.Literal.Value() {
			return false
		}
	}
	return true
}

// Key packs a point into a string, for use in a map.
func Key(x []bool) string {
	packed := make([]byte, (len(x)+7)/8)
	for j, on := range x {
		if on {
			packed[j/8] |= 1 << (j % 8)
		}
	}
	return string(packed)
}
