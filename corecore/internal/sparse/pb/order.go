package pb

// Columns are ranked by activity: each conflict adds to the columns in it, and old conflicts
// fade because the amount added keeps growing. A binary heap finds the most active.

import (
	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

const (
	activityDecay = 0.95
	maxActivity   = 1e100 // beyond this, all are scaled down before they can overflow
)

type order struct {
	activity  []float64
	increment float64
	heap      []int32
	place     []int32 // in the heap, or -1
}

func newOrder(cols int) order {
	return order{activity: make([]float64, cols), increment: 1, heap: lists.UpTo(cols), place: lists.UpTo(cols)}
}

// Pick returns the most active free column, at its phase. There must be a free one.
func (s *Solver) Pick() engine.Literal {
	for {
		if col := int(s.order.heap[0]); s.Free(col) {
			return engine.Fix(col, s.Phase[col])
		}
		s.order.pop()
		s.ticks += 12
	}
}

// Activity returns about how many of the last twenty conflicts involved a column.
func (s *Solver) Activity(col int) float64 { return s.order.activity[col] / s.order.increment }

// Favour raises a column's activity by the worth of so many conflicts.
func (s *Solver) Favour(col int, conflicts float64) {
	s.order.raise(int32(col), conflicts*s.order.increment)
}

func (o *order) bump(col int32) { o.raise(col, o.increment) }

func (o *order) raise(col int32, amount float64) {
	o.activity[col] += amount
	if at := o.place[col]; at >= 0 {
		o.siftUp(col, at)
	}
}

func (o *order) decay() {
	if o.increment /= activityDecay; o.increment > maxActivity {
		for j := range o.activity {
			o.activity[j] /= maxActivity
		}
		o.increment /= maxActivity
	}
}

func (o *order) insert(col int32) {
	if o.place[col] < 0 {
		o.heap = append(o.heap, col)
		o.siftUp(col, int32(len(o.heap)-1))
	}
}

func (o *order) siftUp(col, at int32) {
	for at > 0 {
		parent := (at - 1) / 2
		if o.activity[o.heap[parent]] >= o.activity[col] {
			break
		}
		o.put(o.heap[parent], at)
		at = parent
	}
	o.put(col, at)
}

func (o *order) pop() {
	size := int32(len(o.heap) - 1)
	top, last := o.heap[0], o.heap[size]
	at := int32(0)
	for child := int32(1); child < size; child = 2*at + 1 {
		if child+1 < size && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[last] {
			break
		}
		o.put(o.heap[child], at)
		at = child
	}
	o.put(last, at)
	o.heap, o.place[top] = o.heap[:size], -1
}

func (o *order) put(col, at int32) { o.heap[at], o.place[col] = col, at }
