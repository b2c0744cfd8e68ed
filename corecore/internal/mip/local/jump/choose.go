package jump

// A step compares a sample of moves that repair a few broken rows, or gain profit. A move sets one column
// to the value that just satisfies the row, or to its jump value. If that breaks another row, as it
// must in an equality, a second column may repair that one within the same move.

import (
	"cmp"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// The sizes of the samples trade the quality of a step for its cost.
const (
	rowSample    = 2
	firstSample  = 10 // columns, for each row
	secondSample = 3  // for each of those
	maxDepth     = 6  // of the derived columns that lie between a row and a column that can be moved
	derivedShare = 4  // a derived column passes on this part of the sample, if the row has other columns
)

// equalityPriority favours an equality as the row for a second column to repair, since no single move keeps one.
const equalityPriority = 4

// choose sets the best move that it finds. While rows are broken, a gain of profit is chosen only if it scores.
func (s *Search) choose() {
	s.best, s.score = s.best[:0], -engine.Inf
	broken := s.broken.Members
	if s.value < s.goal && (len(broken) == 0 || s.pressure > 0) {
		s.shift(s.objective(), s.goal-s.value, firstSample, 0)
	}
	if s.score <= 0 && len(broken) > 0 {
		s.best, s.score = s.best[:0], -engine.Inf
	}
	for k := range min(rowSample, len(broken)) {
		if len(broken) > rowSample {
			k = s.rng.IntN(len(broken))
		}
		s.shift(broken[k], s.rows[broken[k]].shortfall(), firstSample, 0)
	}
}

// shift considers moves of about so many columns, each to add an amount to the activity of a row.
func (s *Search) shift(i int32, amount float64, sample, depth int) {
	terms := s.terms.At(i)
	if len(terms) == 0 || depth > maxDepth {
		return
	}
	at := s.rng.IntN(len(terms))
	s.meter.Add(10)
	for left := len(terms); left > 0 && sample > 0; left-- {
		at++
		if at == len(terms) {
			at = 0
		}
		s.meter.Ticks += 2
		j, up := terms[at].index, amount > 0 == (terms[at].weight > 0)
		if d := &s.Domains[j]; up && s.x[j] >= d.Upper || !up && s.x[j] <= d.Lower {
			continue
		}
		step := amount / terms[at].weight
		switch {
		case !s.derived[j]:
			if s.freeAt[engine.Fix(int(j), up)] <= s.steps && (len(s.trial) == 0 || s.trial[0].index != j) {
				s.considerColumn(j, step)
				sample--
			}
		case s.defines[s.defining[j][0].index] != s.defines[i]:
			share, e := max(sample/min(left, derivedShare), 1), s.tightest(j)
			s.shift(e.index, -step*e.weight, share, depth+1)
			sample -= share
		}
	}
}

// tightest returns a defining row of a column that leaves it least room.
func (s *Search) tightest(j int32) (best entry) {
	rows, least := s.defining[j], engine.Inf
	first := s.rng.IntN(len(rows))
	for k := range rows {
		e := rows[(first+k)%len(rows)]
		r := &s.rows[e.index]
		if room := min(r.upper-r.activity, r.activity-r.lower) / math.Abs(e.weight); k == 0 || room < least {
			best, least = e, room
		}
	}
	s.meter.Add(10 + 8*len(rows))
	return best
}

// considerColumn considers a step of a column, and its jump in the same direction.
func (s *Search) considerColumn(j int32, step float64) {
	d := &s.Domains[j]
	if d.Kind != engine.Continuous {
		step = math.Copysign(max(math.Ceil(math.Abs(step)-tolerance), 1), step)
	}
	value := s.clamp(j, s.x[j]+step)
	s.consider(j, value)
	if len(s.trial) == 0 && (d.Kind == engine.Continuous || d.Upper-d.Lower > 1) {
		if jump := s.jump(j, math.Copysign(1, step)); jump != value {
			s.consider(j, jump)
		}
	}
}

// breakpoint is a distance at which a row starts or stops being broken, and the slope of the score falls.
type breakpoint struct{ distance, fall float64 }

// jump returns the value of a column, in one direction, with the best score if the penalties were linear.
// It goes at least to the first breakpoint. Rows that a derived column looks after are left out.
func (s *Search) jump(j int32, direction float64) float64 {
	points, slope := s.breakpoints[:0], direction*s.Profit[j]*s.profitWeight()
	whole := s.Domains[j].Kind != engine.Continuous
	for _, e := range s.entries.At(j) {
		r, rate := &s.rows[e.index], direction*e.weight
		if k := s.defines[e.index]; k != none && s.idle[k] && r.shortfall() == 0 {
			continue
		}
		enter, leave := (r.lower-r.activity)/rate, (r.upper-r.activity)/rate
		if rate < 0 {
			enter, leave = leave, enter
		}
		if whole {
			enter, leave = math.Ceil(enter-tolerance), math.Floor(leave+tolerance)
		}
		fall, near := r.weight*r.unit*math.Abs(rate), r.tolerance/math.Abs(rate)
		if enter > near {
			slope, points = slope+fall, append(points, breakpoint{enter, fall})
		}
		if leave <= near {
			slope -= fall
		} else if leave < engine.Inf {
			points = append(points, breakpoint{leave, fall})
		}
	}
	slices.SortFunc(points, func(a, b breakpoint) int { return cmp.Compare(a.distance, b.distance) })
	s.breakpoints = points
	s.meter.Add(20 + 10*len(s.entries.At(j)) + 15*len(points))
	for _, p := range points {
		slope -= p.fall
		if slope <= 0 {
			return s.clamp(j, s.x[j]+direction*p.distance)
		}
	}
	if end := s.clamp(j, direction*engine.Inf); math.Abs(end) < maxValue {
		return end
	}
	return s.x[j]
}

// consider scores the trial with one more setting, and keeps it if it is the best.
func (s *Search) consider(j int32, value float64) {
	if value == s.x[j] {
		return
	}
	before := s.mark()
	s.trial = append(s.trial, setting{j, value})
	s.move(j, value)
	if gain := math.Abs(s.value - before.value); gain > 0 {
		s.gains, s.gainCount = s.gains+gain, s.gainCount+1
	}
	score := s.relief + s.profitWeight()*(s.value-s.start)
	if s.value >= s.goal != (s.start >= s.goal) {
		score += math.Copysign(brokenCost*s.pressure, s.value-s.start)
	}
	if score > s.score {
		s.best, s.score = append(s.best[:0], s.trial...), score
	}
	if len(s.trial) == 1 && s.pairs {
		if i := s.worstBroken(); i != none {
			s.shift(i, s.rows[i].shortfall(), secondSample, 0)
		} else if s.value < s.start && s.pressure > 0 {
			s.shift(s.objective(), s.start-s.value, secondSample, 0)
		}
	}
	s.trial = s.trial[:len(s.trial)-1]
	s.undo(before)
	s.meter.Add(20)
}

// worstBroken returns the row with the highest penalty among those that the trial has broken, or none.
func (s *Search) worstBroken() int32 {
	worst, most := int32(none), 0.0
	for _, old := range s.oldRows {
		r := &s.rows[old.index]
		penalty := r.penalty()
		if r.lower == r.upper {
			penalty *= equalityPriority
		}
		if penalty > most && !s.broken.Has(old.index) {
			worst, most = old.index, penalty
		}
	}
	s.meter.Add(3 * len(s.oldRows))
	return worst
}
