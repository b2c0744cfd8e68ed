package domain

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
	lists.Heap // by activity; it has every free column, and some others
	increment  float64
}

func newOrder(cols int) order {
	o := order{lists.NewHeap(cols), 1}
	for j := range int32(cols) {
		o.Add(j)
	}
	return o
}

// Pick returns the most active free column, at its phase. There must be a free one.
func (s *Solver) Pick() engine.Literal {
	for {
		top := s.order.Members[0]
		if s.Free(int(top)) {
			return engine.Fix(int(top), s.Phase[top])
		}
		s.order.Remove(top)
		s.meter.Ticks += 12
	}
}

// Activity returns about how many of the last twenty conflicts involved a column.
func (s *Solver) Activity(col int) float64 { return s.order.Key[col] / s.order.increment }

// Favour raises a column's activity by the worth of so many conflicts.
func (s *Solver) Favour(col int, conflicts float64) {
	s.order.raise(int32(col), conflicts*s.order.increment)
}

func (o *order) bump(col int32) { o.raise(col, o.increment) }

func (o *order) raise(col int32, amount float64) { o.Set(col, o.Key[col]+amount) }

func (o *order) decay() {
	o.increment /= activityDecay
	if o.increment > maxActivity {
		for j := range o.Key {
			o.Key[j] /= maxActivity
		}
		o.increment /= maxActivity
	}
}

func (o *order) insert(col int32) {
	if !o.Has(col) {
		o.Add(col)
	}
}
