package domain

// A row with columns that are not binary is kept as Σ weight·view ≤ upper, with positive weights, and is
// propagated from its least activity. That is in floating point, and every step rounds towards a weaker
// bound. An error below 1 is lost when an integer's bound is rounded, so small whole rows propagate exactly.

import (
	"math"

	"cipc/corecore/internal/engine"
)

const (
	// A row up to this length may move a continuous bound by any amount.
	shortRow = 8
	// A term that shrinks by this factor leaves its rounding error behind, so its row is summed afresh.
	cancellation = 1 << 20

	// Any other step of a bound must take minGain of the width of its domain. So must every step after
	// freeSteps on one level, since rows can push each other's bounds for as long as the domains last.
	minGain   = 0.1
	freeSteps = 16
	minStep   = 1e-6 // of a continuous bound, relative to its size or to 1

	// maxBound keeps derived bounds well within the whole numbers of a float64.
	maxBound = 1 << 50
)

// linearTerm is a view with a positive weight.
type linearTerm struct {
	view   view
	weight float64
	reach  float64 // the weight times the width of the column in the problem
}

// rowOccurrence is a linearTerm as seen from its view.
type rowOccurrence struct {
	row    int32
	weight float64
}

// activity is the changing part of a linear row.
type activity struct {
	least    float64 // at most the sum of the finite terms at their lower bounds
	upper    float64
	reach    float64 // the row forces nothing while it has this much slack
	saved    int64   // the epoch in which it was last saved
	infinite int32   // terms without a lower bound
	stale    bool    // least has lost precision
}

// slack returns at least the room that the finite terms leave.
func (a *activity) slack() float64 {
	return a.upper - a.least + engine.Roundoff*(math.Abs(a.upper)+math.Abs(a.least))
}

type savedActivity struct {
	row int32
	activity
}

// streak counts the steps of one bound in an epoch.
type streak struct{ epoch, steps int64 }

type rowStore struct {
	activities []activity
	saved      []savedActivity // what Backtrack restores
	epoch      int64           // changes whenever the level or the cutoff does
	streaks    []streak        // by view

	queue  []int32 // a ring with room for every row
	queued []bool
	first  int
	count  int
}

func (s *Solver) loadRows() {
	n := len(s.f.uppers)
	s.rows = rowStore{activities: make([]activity, n), streaks: make([]streak, 2*s.f.cols), queue: make([]int32, n), queued: make([]bool, n)}
	for row, upper := range s.f.uppers {
		s.rows.activities[row] = activity{upper: upper, reach: engine.Inf}
		s.sum(int32(row))
		s.rows.push(int32(row))
	}
}

func (r *rowStore) push(row int32) {
	if !r.queued[row] {
		r.queued[row], r.queue[(r.first+r.count)%len(r.queue)] = true, row
		r.count++
	}
}

func (r *rowStore) pop() int32 {
	row := r.queue[r.first]
	r.queued[row], r.first = false, (r.first+1)%len(r.queue)
	r.count--
	return row
}

// undo keeps so many saved activities.
func (r *rowStore) undo(keep int) {
	for at := len(r.saved) - 1; at >= keep; at-- {
		r.activities[r.saved[at].row] = r.saved[at].activity
	}
	r.saved = r.saved[:keep]
	for r.count > 0 {
		r.pop()
	}
}

// edit returns the activity of a row, after saving it for Backtrack.
func (s *Solver) edit(row int32) *activity {
	r := &s.rows
	a := &r.activities[row]
	if a.saved != r.epoch && s.Level() > 0 {
		r.saved = append(r.saved, savedActivity{row, *a})
		a.saved = r.epoch
	}
	return a
}

// below returns at most weight·value, whatever the error in the weight.
func (f *Formula) below(weight, value float64) float64 {
	product := weight * value
	return product - f.termError*math.Abs(product)
}

// above returns at least value, whatever its error.
func (f *Formula) above(value float64) float64 { return value + f.termError*math.Abs(value) }

// sumError bounds the rounding error of a sum of n numbers, given the sum of their magnitudes.
func sumError(n int, magnitude float64) float64 { return float64(n+4) * engine.Roundoff * magnitude }

// sum works out the activity of a row from the bounds.
func (s *Solver) sum(row int32) {
	terms, a := s.f.rows.At(row), s.edit(row)
	var least, magnitude float64
	a.infinite = 0
	for _, t := range terms {
		if lower := s.bounds.lower[t.view]; lower == -engine.Inf {
			a.infinite++
		} else {
			part := s.f.below(t.weight, lower)
			least, magnitude = least+part, magnitude+math.Abs(part)
		}
	}
	a.least, a.stale = least-sumError(len(terms), magnitude), false
	s.meter.Add(len(terms))
}

// updateActivities takes in a rise of a lower bound, and queues the rows that may now force something.
func (s *Solver) updateActivities(v view, old, value float64) {
	occurrences := s.f.inRows.At(int32(v))
	s.meter.Add(8 + 3*len(occurrences))
	for _, o := range occurrences {
		a := s.edit(o.row)
		before, after := 0.0, s.f.below(o.weight, value)
		if old == -engine.Inf {
			a.infinite--
		} else {
			before = s.f.below(o.weight, old)
			a.stale = a.stale || math.Abs(before) > cancellation*(math.Abs(after)+1)
		}
		a.least += after - before - engine.Roundoff*(math.Abs(a.least)+2*(math.Abs(after)+math.Abs(before)))
		if a.upper < engine.Inf && (a.infinite == 1 || a.infinite == 0 && (a.stale || a.slack() < a.reach)) {
			s.rows.push(o.row)
		}
	}
}

// propagateRow gives each term no more than the room that the others leave.
func (s *Solver) propagateRow(row int32) bool {
	terms, a := s.f.rows.At(row), s.edit(row)
	short := len(terms) <= shortRow
	if a.stale {
		s.sum(row)
	}
	slack := a.slack()
	s.meter.Add(6)
	switch {
	case a.infinite > 1 || a.upper == engine.Inf:
		return true
	case a.infinite == 1:
		for _, t := range terms {
			s.meter.Ticks++
			if s.bounds.lower[t.view] == -engine.Inf {
				s.limit(t, slack, row, short)
				break
			}
		}
		return true
	case slack < 0:
		s.beginConflict()
		s.endConflict(s.citeRow(s.conflict, row, int32(len(s.bounds.changes)), none, 0))
		return false
	}
	var reach float64
	for _, t := range terms {
		if t.reach <= slack {
			reach = max(reach, t.reach)
			break
		}
		s.meter.Add(2)
		lower := s.bounds.lower[t.view]
		if t.weight*(s.bounds.upper(t.view)-lower) > slack {
			own := s.f.below(t.weight, lower)
			s.limit(t, slack+own+engine.Roundoff*(slack+math.Abs(own)), row, short)
		}
		left := t.weight * (s.bounds.upper(t.view) - lower)
		if !short && s.f.kinds[t.view.Col()] == continuous {
			left *= 1 - minGain
		}
		reach = max(reach, left)
	}
	a.reach = reach
	return true
}

// limit lowers the upper bound of a term so that it takes at most the given room, if that is worth a change.
func (s *Solver) limit(t linearTerm, room float64, row int32, short bool) {
	upper := s.f.above(s.f.above(room) / t.weight)
	if s.f.kinds[t.view.Col()] != continuous {
		upper = math.Floor(upper)
	}
	v, value := t.view.Not(), -max(upper, s.bounds.lower[t.view])
	if s.worthRaising(v, value, short) {
		s.raise(v, value, row, none)
	}
}

// worthRaising reports whether a new lower bound gains enough, and then counts the step.
func (s *Solver) worthRaising(v view, value float64, short bool) bool {
	old, run := s.bounds.lower[v], &s.rows.streaks[v]
	s.meter.Add(4)
	if !(value > old && math.Abs(value) <= maxBound) {
		return false
	}
	if run.epoch != s.rows.epoch {
		*run = streak{epoch: s.rows.epoch}
	}
	size, width, gain := max(math.Abs(value), 1), s.bounds.upper(v)-old, value-old
	if width == engine.Inf {
		width = size
	}
	free := run.steps < freeSteps
	if s.f.kinds[v.Col()] == continuous {
		// A new cutoff may be ever so slightly higher, and must still take effect.
		if gain < minStep*size && (s.Level() > 0 || run.steps > 0) {
			return false
		}
		free = free && (short || s.Level() == 0)
	}
	run.steps++
	return free || gain >= minGain*width
}
