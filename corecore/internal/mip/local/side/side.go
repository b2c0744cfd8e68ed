// Package side reads each side of a row as a knapsack on literals with positive weights.
// In that form a row looks the same whichever of its columns were complemented or negated.
package side

import (
	"iter"
	"math"

	"cipc/corecore/internal/engine"
)

// Side requires that the weights of its true literals add up to at most Capacity.
type Side struct {
	Row      int
	Literals []engine.Literal
	Weights  []int64
	Capacity int64
	Floor    int64 // the least sum that the other side of the row allows

	total          int64
	lightest, next int64 // the two least weights
	heaviest       int64
}

// Rows yields, for each row of p that some point breaks, the side with less capacity.
// The side is overwritten by the next one.
func Rows(p *engine.Binary) iter.Seq[*Side] {
	return func(yield func(*Side) bool) {
		var s Side
		for i := range p.Rows() {
			if s.load(p, i); s.total-s.Floor < s.Capacity {
				s.turn()
			}
			if s.Capacity < s.total && !yield(&s) {
				return
			}
		}
	}
}

// All is Rows with the other sides too, where some point breaks them.
func All(p *engine.Binary) iter.Seq[*Side] {
	return func(yield func(*Side) bool) {
		for s := range Rows(p) {
			if !yield(s) {
				return
			}
			if s.Floor > 0 {
				if s.turn(); !yield(s) {
					return
				}
			}
		}
	}
}

// load makes s the upper side of row i.
func (s *Side) load(p *engine.Binary, i int) {
	*s = Side{
		Row: i, Literals: s.Literals[:0], Weights: s.Weights[:0], Capacity: p.Upper[i], Floor: p.Lower[i],
		lightest: math.MaxInt64 / 4, next: math.MaxInt64 / 4,
	}
	cols, weights := p.Row(i)
	for k, w := range weights {
		s.Literals = append(s.Literals, engine.Fix(int(cols[k]), w > 0))
		if w < 0 {
			w = -w
			s.Capacity, s.Floor = s.Capacity+w, s.Floor+w
		}
		s.Weights = append(s.Weights, w)
		s.total += w
		s.lightest, s.next, s.heaviest = min(s.lightest, w), min(s.next, max(s.lightest, w)), max(s.heaviest, w)
	}
}

// turn makes s the other side of its row.
func (s *Side) turn() {
	for k, l := range s.Literals {
		s.Literals[k] = l.Not()
	}
	s.Capacity, s.Floor = s.total-s.Floor, s.total-s.Capacity
}

// Clause reports whether the side says just that some literal is false.
func (s *Side) Clause() bool { return len(s.Literals) > 0 && s.total-s.lightest <= s.Capacity }

// AtMostOne reports whether the side says just that no two literals are true.
func (s *Side) AtMostOne() bool {
	return len(s.Literals) > 1 && s.heaviest <= s.Capacity && s.lightest+s.next > s.Capacity
}

// ExactlyOne reports whether the whole row says just that one literal is true.
func (s *Side) ExactlyOne() bool { return s.AtMostOne() && 0 < s.Floor && s.Floor <= s.lightest }

// Uniform reports whether the weights are all the same, so that the side only counts literals.
func (s *Side) Uniform() bool { return s.lightest == s.heaviest }

// MeanWeight returns the mean of the weights, or 1 if there are none.
func (s *Side) MeanWeight() float64 {
	return float64(max(s.total, 1)) / float64(max(len(s.Weights), 1))
}

// Cost returns the profit that is lost by making l true instead of false.
func Cost(p *engine.Binary, l engine.Literal) int64 {
	if l.Value() {
		return -p.Profit[l.Col()]
	}
	return p.Profit[l.Col()]
}
