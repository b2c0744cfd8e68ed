package mixed

// The rules that look at one row.

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
	"cipc/internal/num"
)

// tidy removes the fixed columns and applies the rules to the queued rows, until there are none.
// Long rows wait until the short ones are done, or a chain of those would revisit them at every link.
func (s *state) tidy() {
	var waiting []int32
	for s.alive() && len(s.queue)+len(s.settled)+len(waiting) > 0 {
		for _, j := range s.settled {
			s.removeFixed(j)
		}
		queue, longest := s.queue, longRow
		if len(queue) == 0 {
			queue, waiting, longest = waiting, nil, math.MaxInt
		}
		s.queue, s.settled = nil, s.settled[:0]
		for _, i := range queue {
			r := &s.rows[i]
			r.queued = r.size > longest
			if r.queued {
				waiting = append(waiting, i)
			} else if s.alive() && !r.dropped() {
				s.tidyRow(i)
			}
		}
	}
}

func (s *state) tidyRow(i int32) {
	r := &s.rows[i]
	s.spend(10)
	if r.size == 0 {
		s.infeasible = excludesZero(r.side[lower], r.side[upper], s.Rules)
		s.dropRow(i)
		return
	}
	s.scale(r)
	s.uncross(r)
	if s.infeasible {
		return
	}
	if x := r.entries()[0]; r.size == 1 && (r.whole && math.Abs(x.weight) == 1 || s.Tolerant && s.cols[x.col].continuous()) {
		s.tighten(x.col, x.across(lower), r.side[lower]/x.weight)
		s.tighten(x.col, x.across(upper), r.side[upper]/x.weight)
		s.dropRow(i)
		return
	}
	s.measure(r)
	for _, e := range ends {
		if !r.equality() && !isOpen(r.side[e]) && s.redundant(r, e) {
			r.side[e] = e.open()
			s.changes++
		}
	}
	if isOpen(r.side[lower]) && isOpen(r.side[upper]) {
		s.dropRow(i)
		return
	}
	s.propagate(r)
	if r.whole && r.equality() {
		s.boundByResidues(r)
	}
	if !r.queued {
		s.tightenWeights(i)
	}
}

// excludesZero reports whether an empty row with these sides is broken.
func excludesZero(lower, upper float64, rules engine.Rules) bool {
	if rules.Tolerant {
		return lower > clearly || upper < -clearly
	}
	return lower > 0 || upper < 0
}

// uncross deals with sides that have crossed, or have all but met.
func (s *state) uncross(r *row) {
	gap, size := r.side[upper]-r.side[lower], math.Abs(r.side[upper])
	switch {
	case isOpen(gap):
	case !s.Tolerant || r.whole:
		s.infeasible = s.infeasible || gap < 0
	case gap < -clearly*max(1, size):
		s.infeasible = true
	case gap <= engine.Noise*size:
		r.side[lower] = r.side[upper]
	}
}

// excess returns how far the activity of a row can pass a side, and the error of that. It is infinite if that is not known.
func (s *state) excess(r *row, e end) (excess, margin float64) {
	a := r.activity[e]
	if a.open > 0 {
		return engine.Inf, 0
	}
	a.Add(-1, r.side[e])
	return e.sign() * a.Value, s.Margin(a.Sum)
}

func (s *state) redundant(r *row, e end) bool {
	excess, margin := s.excess(r, e)
	return excess+margin <= 0 || s.Tolerant && excess <= min(margin, negligible*max(1, math.Abs(r.side[e])))
}

// scale divides a row over integer columns by the greatest common divisor of its weights, and rounds its sides inwards.
func (s *state) scale(r *row) {
	if r.kinds[engine.Continuous] > 0 {
		return
	}
	weights := s.scratch[:0]
	var noise float64 // the most that the errors of the weights move the row
	for _, x := range r.entries() {
		weights = append(weights, x.weight)
		if c := &s.cols[x.col]; s.Tolerant && !engine.IsWhole(x.weight) && !isOpen(c.width()) {
			noise += engine.Noise * math.Abs(x.weight) * max(-c.bound[lower], c.bound[upper])
		}
	}
	s.scratch = weights
	s.spend(2 * r.size)
	unit, ok := commonUnit(weights, s.Rules)
	if !ok || noise > clearly*unit && r.general {
		return
	}
	low, lowOK := wholeSide(r.side[lower], unit, lower, s.Rules)
	high, highOK := wholeSide(r.side[upper], unit, upper, s.Rules)
	if !lowOK || !highOK {
		return
	}
	if side := [2]float64{low, high}; unit != 1 || side != r.side {
		r.side = side
		s.changes++
	}
	for _, x := range r.entries() {
		x.weight = math.Round(x.weight / unit)
	}
	r.whole = true
}

// tightenWeights cuts each weight of an integer column down to the excess of a one-sided row. One step of the
// column away from its worst bound satisfies the row either way, and at that bound the row is kept the same.
func (s *state) tightenWeights(i int32) {
	r := &s.rows[i]
	e, ok := r.only()
	if !ok {
		return
	}
	excess, margin := s.excess(r, e)
	if !s.Tolerant || margin > negligible*excess {
		excess += margin
	}
	if !(excess > 0 && excess < r.widest) {
		return
	}
	s.spend(r.size)
	for _, x := range r.entries() {
		c := &s.cols[x.col]
		if !c.continuous() && math.Abs(x.weight) > excess*(1+clearly) {
			s.reweigh(x, e, math.Copysign(excess, x.weight), c.bound[x.across(e)])
		}
	}
}

// reweigh changes a weight, and moves the one side of its row so that the row stays the same where
// the column has the given value. It does nothing unless that is exact, or as good as exact.
func (s *state) reweigh(x *entry, e end, weight, at float64) {
	var load engine.Sum
	load.Add(x.weight, at)
	load.Add(-weight, at)
	side := load
	side.Add(-1, s.rows[x.row].side[e])
	margin := s.Margin(side)
	// The side may cancel later, so its rounding must be small in itself too.
	coarse := side.Error+engine.Roundoff*side.Fractional > clearly/10*max(math.Abs(weight), 1)
	if margin > 0 && (!s.Tolerant || coarse || margin > negligible*max(math.Abs(weight), math.Abs(side.Value))) {
		return
	}
	s.setWeight(x, weight)
	s.setSide(x.row, e, s.Subtract(s.rows[x.row].side[e], load, e.sign()))
	s.changes++
}

// boundByResidues uses a whole equation in which all the weights but one have a common divisor.
// That fixes the residue of the one column, and its bounds move in to values that have it.
func (s *state) boundByResidues(r *row) {
	const mostTries = 64 // values looked at from each bound
	entries := r.entries()
	after := lists.Zeros(s.scratch, len(entries)+1) // the divisor of the weights from each on
	s.scratch = after
	for k := len(entries) - 1; k >= 0; k-- {
		after[k] = 1
		if after[k+1] != 1 {
			after[k] = float64(num.GCD64(int64(after[k+1]), int64(entries[k].weight)))
		}
	}
	s.spend(2 * r.size)
	var before int64
	for k, x := range entries {
		divisor, c := num.GCD64(before, int64(after[k+1])), &s.cols[x.col]
		for _, e := range ends {
			if divisor <= 1 || divisor > mostWhole || math.Abs(c.bound[e]) > mostWhole || math.Abs(r.side[e]) > engine.MaxSum {
				continue
			}
			for step := range mostTries {
				value := c.bound[e] - e.sign()*float64(step)
				if (int64(x.weight)%divisor*int64(value)-int64(r.side[e]))%divisor == 0 {
					s.tighten(x.col, e, value)
					break
				}
			}
		}
		before = num.GCD64(before, int64(x.weight))
		if before == 1 {
			return
		}
	}
}
