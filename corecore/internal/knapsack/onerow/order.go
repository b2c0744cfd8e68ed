package onerow

// The split item is found by quickselect, in linear time. That leaves the other items in runs
// that are in order among themselves, and each run is sorted only when the core reaches it.

import (
	"math/rand/v2"
	"slices"
)

// relaxation is the solution of the LP.
type relaxation struct {
	packed   tally   // the items before the split item
	slope    item    // the dual of the row is its efficiency
	fraction float64 // of slope that the LP adds
	// The ends of the runs before and after the split item, the farthest first.
	before, after []int
}

// relax solves the LP, and moves the items that it packs whole to the front.
func relax(items []item, lower, upper int64) relaxation {
	var gainful int64
	for _, it := range items {
		if it.profit > 0 {
			gainful += it.weight
		}
	}
	target := min(max(gainful, lower), upper)
	lp := relaxation{slope: item{weight: 1}}
	pivots := rand.NewPCG(1, 1)
	first, end := 0, len(items)
	for first < end {
		middle := first + 1
		if end-first > 1 {
			middle = first + partition(items[first:end], int(pivots.Uint64()%uint64(end-first)))
		}
		sum := lp.packed
		for _, it := range items[first:middle] {
			sum = sum.plus(tally{it.profit, it.weight, 1})
		}
		if sum.weight <= target {
			lp.packed, lp.before, first = sum, append(lp.before, first), middle
			continue
		}
		lp.after = append(lp.after, end)
		if end-first == 1 {
			break
		}
		end = middle
	}
	if target != gainful && first < len(items) {
		lp.slope = items[first]
		lp.fraction = float64(target-lp.packed.weight) / float64(lp.slope.weight)
	}
	return lp
}

// partition splits two or more items into two runs, and returns the length of the first.
// It is Hoare's, which shares ties evenly.
func partition(items []item, at int) int {
	items[0], items[at] = items[at], items[0]
	pivot := items[0]
	for i, j := 0, len(items)-1; ; i, j = i+1, j-1 {
		for byEfficiency(items[i], pivot) < 0 {
			i++
		}
		for byEfficiency(items[j], pivot) > 0 {
			j--
		}
		if i >= j {
			return j + 1
		}
		items[i], items[j] = items[j], items[i]
	}
}

// ordering hands out the items by their distance from the split. An item that it has handed out never moves again.
type ordering struct {
	items                  []item
	split                  int
	first, end             int // of the core
	sortedFirst, sortedEnd int
	before, after          []int
}

func newOrdering(items []item, lp relaxation) ordering {
	split := int(lp.packed.count)
	return ordering{
		items: items, split: split, before: lp.before, after: lp.after,
		first: split, end: split, sortedFirst: split, sortedEnd: split,
	}
}

func (o *ordering) size() int { return o.end - o.first }

// next widens the core by one item, and returns its position.
func (o *ordering) next() int {
	o.neighbours()
	if o.first > 0 && (o.end == len(o.items) || o.split-o.first < o.end-o.split) {
		o.first--
		return o.first
	}
	o.end++
	return o.end - 1
}

// neighbours returns the least efficient item before the core and the most efficient after it.
// Where there is none, an infinite efficiency forbids the move.
func (o *ordering) neighbours() (packed, unpacked item) {
	packed, unpacked = item{profit: 1}, item{profit: -1}
	if o.first > 0 {
		if o.first == o.sortedFirst {
			o.sortedFirst = pop(&o.before)
			slices.SortFunc(o.items[o.sortedFirst:o.first], byEfficiency)
		}
		packed = o.items[o.first-1]
	}
	if o.end < len(o.items) {
		if o.end == o.sortedEnd {
			o.sortedEnd = pop(&o.after)
			slices.SortFunc(o.items[o.end:o.sortedEnd], byEfficiency)
		}
		unpacked = o.items[o.end]
	}
	return packed, unpacked
}

func pop(stack *[]int) int {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
