package onerow

import (
	"cmp"
	"math/bits"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

// item is a column, complemented if need be so that its weight is positive.
type item struct {
	profit, weight int64
	col            int32
}

// tally sums a set of items.
type tally struct{ profit, weight, count int64 }

func (t tally) plus(u tally) tally {
	return tally{t.profit + u.profit, t.weight + u.weight, t.count + u.count}
}

// instance is: maximise offset plus the profit of the items packed, with their weight in lower..upper.
// If lower is 0, every profit is positive.
type instance struct {
	items        []item
	lower, upper int64
	offset       int64
	base         []bool // the point at which nothing is packed
}

func newInstance(p *engine.Binary) *instance {
	in := &instance{base: make([]bool, p.Cols()), lower: p.Lower[0], upper: p.Upper[0]}
	cols, weights := p.Row(0)
	var most int64
	for _, w := range weights {
		most += max(w, 0)
	}
	sign := int64(1)
	if in.upper >= most { // only the lower side can bind, so make it the upper
		sign, in.lower, in.upper = -1, -most, -in.lower
	}
	for j, profit := range p.Profit {
		in.base[j] = profit > 0 // which stands for the columns that are not in the row
	}
	in.items = make([]item, len(cols))
	for k, j := range cols {
		it := item{profit: p.Profit[j], weight: sign * weights[k], col: j}
		in.base[j] = it.weight < 0
		if in.base[j] {
			it.profit, it.weight = -it.profit, -it.weight
			in.lower, in.upper = in.lower+it.weight, in.upper+it.weight
		}
		in.items[k] = it
	}
	in.offset = p.Value(in.base)
	in.simplify()
	return in
}

// simplify drops the items that are never packed, and makes the weights coprime.
func (in *instance) simplify() {
	in.lower = max(in.lower, 0)
	var total, unit int64
	kept := in.items[:0]
	for _, it := range in.items {
		if it.weight <= in.upper && (it.profit > 0 || in.lower > 0) {
			kept, total = append(kept, it), total+it.weight
			if unit != 1 {
				unit = num.GCD64(it.weight, unit)
			}
		}
	}
	in.items, in.upper = kept, min(in.upper, total)
	if unit > 1 {
		for k := range kept {
			kept[k].weight /= unit
		}
		in.lower, in.upper = (in.lower+unit-1)/unit, in.upper/unit
	}
}

// byEfficiency orders items by falling profit for their weight.
func byEfficiency(a, b item) int { return compareProducts(b.profit, a.weight, a.profit, b.weight) }

// compareProducts returns the sign of a·b − c·d.
func compareProducts(a, b, c, d int64) int {
	leftHigh, leftLow := multiply(a, b)
	rightHigh, rightLow := multiply(c, d)
	if leftHigh != rightHigh {
		return cmp.Compare(leftHigh, rightHigh)
	}
	return cmp.Compare(leftLow, rightLow)
}

// multiply returns a·b in 128 bits of two's complement.
func multiply(a, b int64) (high int64, low uint64) {
	h, low := bits.Mul64(uint64(a), uint64(b))
	return int64(h) - a>>63&b - b>>63&a, low
}
