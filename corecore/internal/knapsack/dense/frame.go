package dense

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/kernel"
)

// frame is the LP of one part: its free columns, and its rows as scale·(Wx − upper) + slack = 0.
type frame struct {
	*matrix
	rest  []bool    // the value of each fixed or non-basic column at the root
	free  []int     // the columns that the part leaves free
	upper []int64   // for each row
	scale []float64 // a power of two, so that scaling is exact
	width []float64 // the range of each slack, and then of each continuous column
	base  int64     // values are measured from this, which keeps them small and accurate

	widest   float64 // the largest range of any variable
	allWidth float64 // the sum of all ranges
}

// newFrame returns nil if the part's fixings contradict each other or break a row.
func newFrame(a *matrix, part engine.BinaryPart) *frame {
	f := &frame{matrix: a, rest: make([]bool, a.cols), free: make([]int, 0, a.cols)}
	fixed := make([]bool, a.cols)
	for p := part.Path; p != nil; p = p.Parent {
		j := p.Literal.Col()
		if fixed[j] && f.rest[j] != p.Literal.Value() {
			return nil
		}
		fixed[j], f.rest[j] = true, p.Literal.Value()
	}
	least, most, largest := make([]int64, a.rows), make([]int64, a.rows), make([]int64, a.rows)
	a.activities(f.rest, least)
	copy(most, least)
	for j := range a.cols {
		if fixed[j] {
			continue
		}
		f.free = append(f.free, j)
		for i, w := range a.column(j) {
			least[i], most[i], largest[i] = least[i]+min(w, 0), most[i]+max(w, 0), max(largest[i], w, -w)
		}
	}
	for k, c := range a.Continuous {
		for i, w := range c.Weight {
			least[i], most[i] = least[i]+min(w, 0), most[i]+max(w, 0)
			largest[i] = max(largest[i], max(w, -w)/int64(a.widths[k]))
		}
	}

	f.upper, f.scale, f.width = most, make([]float64, a.rows), append(make([]float64, a.rows), a.widths...)
	f.widest, f.allWidth = 1, float64(len(f.free))
	for i := range a.rows {
		lower, upper := least[i], most[i]
		if i < a.countRow() {
			lower, upper = max(lower, a.Lower[i]), min(upper, a.Upper[i])
		} else if part.Counted {
			lower, upper = max(lower, int64(part.Least)-a.unpacked), min(upper, int64(part.Most)-a.unpacked)
		}
		if lower > upper {
			return nil
		}
		_, exponent := math.Frexp(float64(largest[i]) - 0.5)
		f.upper[i], f.scale[i] = upper, math.Ldexp(1, -exponent)
		f.width[i] = float64(upper-lower) * f.scale[i]
	}
	for _, width := range f.width {
		f.widest, f.allWidth = max(f.widest, width), f.allWidth+width
	}
	return f
}

// enter makes f the frame of the worker's tableaus.
func (w *worker) enter(f *frame) {
	w.frame = f
	copy(w.shared.Widths[:], f.width)
	w.shared.IndexMask = 0 // the root's LP needs none
	w.shared.NoiseError, w.shared.PivotError = noise*f.allWidth, roundoff*f.widest
	w.refresh()
}

// scaledColumn sets out to the coefficients of a tagged distance, and returns its profit.
func (f *frame) scaledColumn(tag kernel.Tag, out []float64) (profit float64) {
	sign, j := direction(tag), tag.Index()
	if k, ok := f.continuous(tag); ok {
		sign /= f.widths[k]
		out[f.countRow()] = 0
		for i, w := range f.Continuous[k].Weight {
			out[i] = sign * float64(w) * f.scale[i]
		}
		return sign * float64(f.Continuous[k].Profit)
	}
	if tag < 0 {
		clear(out)
		out[j] = sign
		return 0
	}
	for i, w := range f.column(j) {
		out[i] = sign * float64(w) * f.scale[i]
	}
	return sign * float64(f.Profit[j])
}

// slackBasis makes n the tableau in which every free column rests where its profit is best.
func (f *frame) slackBasis(n *node) {
	n.Blocks = max((len(f.free)+len(f.Continuous)+kernel.Lanes-1)/kernel.Lanes, 1)
	n.reserve(n.Blocks)
	clear(n.Cells[:n.Blocks*n.Stride()])
	n.Bound, n.Frozen = kernel.Bound{}, 0
	entries, activity, col := make([]float64, f.rows), make([]int64, f.rows), 0
	put := func(tag kernel.Tag) {
		*n.At(kernel.TagRow, col) = float64(tag)
		*n.At(kernel.CostRow, col) = math.Abs(f.scaledColumn(tag, entries))
		for i, e := range entries {
			*n.At(kernel.FirstRow+i, col) = e
		}
		col++
	}
	for _, j := range f.free {
		f.rest[j] = f.Profit[j] > 0
		put(kernel.ColumnTag(j, f.rest[j]))
	}
	f.base = f.Value(f.rest)
	f.activities(f.rest, activity)
	for k, c := range f.Continuous {
		tag := kernel.SlackTag(f.rows + k)
		if c.Profit > 0 {
			tag = tag.Turned()
			n.Value += float64(f.raise(k, activity))
		}
		put(tag)
	}
	for ; col < n.columns(); col++ {
		n.freeze(col)
	}
	for i := range n.Basic {
		slack := float64(f.upper[i]-activity[i]) * f.scale[i]
		n.Basic[i] = kernel.Basic{
			Room: [2]float64{slack, f.width[i] - slack}, Width: f.width[i], Tag: kernel.SlackTag(i),
		}
	}
}
