package domain

// Columns are ranked by activity: each conflict adds to the columns in it, and old conflicts
// fade because the amount added keeps growing. A binary heap finds the most active.

import (
	"math"
	"math/bits"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

const (
	activityDecay = 0.95
	maxActivity   = 1e100 // beyond this, all are scaled down before they can overflow

	wideDomain = 16 // from this width on, single steps towards a better value are too slow
	maxSplit   = 1 << 52
)

type order struct {
	lists.Heap // by activity; it has every free column, and some others
	increment  float64
	leap       float64 // the gain of profit that the next first decision asks for
}

func newOrder(f *Formula) order {
	o := order{Heap: lists.NewHeap(f.cols), increment: 1}
	for j, d := range f.domains {
		if d.Kind == engine.Implied && f.kinds[j] != binary {
			o.Key[j] = -engine.Inf // last, whatever its conflicts
		}
		if f.kinds[j] != continuous && !d.Fixed() {
			o.Add(int32(j))
		}
	}
	return o
}

// Pick returns a branch on the most active Free column, towards its Phase. There must be a Free one.
// It returns false if that column has only values too large for a float64 to tell apart.
func (s *Solver) Pick() (engine.Branch, bool) {
	if b, ok := s.leap(); ok {
		return b, true
	}
	for !s.Free(int(s.order.Members[0])) {
		s.order.Remove(s.order.Members[0])
		s.meter.Ticks += 12
	}
	col := int(s.order.Members[0])
	if s.f.kinds[col] == binary {
		return engine.Branch{Literal: engine.Fix(col, s.Phase[col] > 0.5)}, true
	}
	s.meter.Ticks += 12
	d := s.Domain(col)
	// The branch may cut off an end that is open or too large, but must split what is left.
	lower, upper := max(d.Lower, -maxSplit), min(d.Upper, maxSplit)
	if lower >= upper {
		return engine.Branch{}, false
	}
	target := min(max(math.Round(s.target(col, d)), lower), upper)
	s.Phase[col] = target
	if near := 2*math.Abs(target) + 1; upper-lower > 2*near {
		lower, upper = max(lower, -near), min(upper, near)
	}
	floor := roundest(int64(lower), int64(upper)) - 1
	return engine.Branch{Literal: engine.Fix(col, target > float64(floor)), Floor: float64(floor)}, true
}

// leap returns, once after each rise of the cutoff, a branch that asks the widest column of the objective
// for twice that rise. Saved values alone would bring a makespan down by 1 at a time.
func (s *Solver) leap() (engine.Branch, bool) {
	gain := s.order.leap
	if gain == 0 || s.Level() > 0 {
		return engine.Branch{}, false
	}
	s.order.leap = 0
	t := s.f.rows.At(objectiveRow)[0]
	v := t.view.Not()
	lower := s.bounds.lower[v]
	step := math.Floor(min(gain/t.weight, (s.bounds.upper(v)-lower)/2))
	return branchOf(v, lower+step), s.f.kinds[v.Col()] == integer && step >= 1 && math.Abs(lower)+step < maxSplit
}

// target returns the value to aim a column at. An Implied one takes its better bound. One that has lost its
// Phase to better values goes well beyond, since otherwise each solution might be better by only 1.
func (s *Solver) target(col int, d engine.Domain) float64 {
	phase, sign, worse, better := s.Phase[col], 1.0, d.Lower, d.Upper
	if s.f.profit[col] < 0 {
		sign, worse, better = -1, d.Upper, d.Lower
	}
	switch {
	case s.f.profit[col] == 0:
		return phase
	case d.Kind == engine.Implied && !math.IsInf(better, 0):
		return better
	case sign*phase >= sign*worse || d.Upper-d.Lower < wideDomain:
		return phase
	case math.IsInf(better, 0):
		return worse + sign*math.Abs(worse)
	}
	return (worse + better) / 2
}

// roundest returns the number above lower and up to upper that has the most trailing zeros.
// Halving domains there makes the same few literals serve again and again.
func roundest(lower, upper int64) int64 {
	if lower < 0 && upper >= 0 {
		return 0
	}
	return upper &^ (1<<(bits.Len64(uint64(lower^upper))-1) - 1)
}

// Activity returns about how many of the last twenty conflicts involved a column.
func (s *Solver) Activity(col int) float64 { return max(s.order.Key[col], 0) / s.order.increment }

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
