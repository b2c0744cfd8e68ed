// Package side reads a side of a row as a knapsack on literals with positive weights, and classifies it.
// In that form a row looks the same whichever of its columns were complemented or negated.
package side

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// Term is a literal with a positive weight.
type Term struct {
	Literal engine.Literal
	Weight  int64
}

// Sort puts the heaviest terms first.
func Sort(terms []Term) {
	slices.SortFunc(terms, func(a, b Term) int {
		if a.Weight != b.Weight {
			return cmp.Compare(b.Weight, a.Weight)
		}
		return cmp.Compare(a.Literal, b.Literal)
	})
}

// Side requires that the weights of its true literals add up to at most Capacity.
// Set and Read overwrite it, and use its memory again.
type Side struct {
	Row      int // as set by Rows and All
	Terms    []Term
	Capacity int64
	Floor    int64 // the least sum that the other side of the row allows
	Total    int64 // of the weights

	lightest, next int64 // the two least weights
	heaviest       int64
}

// Rows yields, for each row of p that some point breaks, the side with less capacity.
// The side is overwritten by the next one.
func Rows[P *engine.Problem | *engine.Binary](p P) iter.Seq[*Side] {
	return func(yield func(*Side) bool) {
		var s Side
		switch p := any(p).(type) {
		case *engine.Binary:
			for i := range p.Rows() {
				cols, weights := p.Row(i)
				s.Set(cols, weights, p.Lower[i], p.Upper[i])
				if s.orient(i) && !yield(&s) {
					return
				}
			}
		case *engine.Problem:
			for i := range p.Rows() {
				cols, weights := p.Row(i)
				s.Read(cols, weights, p.Lower[i], p.Upper[i], p.Domains)
				if s.orient(i) && !yield(&s) {
					return
				}
			}
		}
	}
}

// orient turns s to the side with less capacity, and reports whether that binds.
func (s *Side) orient(row int) bool {
	s.Row = row
	if s.Total-s.Floor < s.Capacity {
		s.Turn()
	}
	return s.Binds()
}

// All is Rows with the other sides too, where some point breaks them.
func All[P *engine.Problem | *engine.Binary](p P) iter.Seq[*Side] {
	return func(yield func(*Side) bool) {
		for s := range Rows(p) {
			if !yield(s) {
				return
			}
			if s.Floor > 0 {
				s.Turn()
				if !yield(s) {
					return
				}
			}
		}
	}
}

// open stands for a missing side, or a missing weight.
const open = -engine.NoLower

// Set makes s the upper side of lower ≤ Σ weights·x ≤ upper, over binary columns.
func (s *Side) Set(cols []int32, weights []int64, lower, upper int64) {
	*s = Side{Terms: s.Terms[:0], Capacity: upper, Floor: lower, lightest: open, next: open}
	for k, w := range weights {
		s.add(cols[k], w)
	}
}

// add takes in w·x, which is −w·(1 − x) + w.
func (s *Side) add(col int32, w int64) {
	l := engine.Fix(int(col), w > 0)
	if w < 0 {
		w = -w
		s.Capacity, s.Floor = s.Capacity+w, s.Floor+w
	}
	s.Terms, s.Total = append(s.Terms, Term{l, w}), s.Total+w
	s.lightest, s.next, s.heaviest = min(s.lightest, w), min(s.next, max(s.lightest, w)), max(s.heaviest, w)
}

// Read is Set for any row. It keeps the columns whose domain is binary, and puts each other one at the
// bound that leaves most room. Weights that are not whole are scaled and rounded so that no point is lost.
func (s *Side) Read(cols []int32, weights []float64, lower, upper float64, domains []engine.Domain) {
	var total, others float64 // magnitudes
	whole, exact := true, true
	for k, j := range cols {
		w, d := weights[k], domains[j]
		if d.Binary() {
			total, whole = total+math.Abs(w), whole && engine.IsWhole(w)
			continue
		}
		least, most := d.Times(w)
		lower, upper = lower-most, upper-least
		others += finite(least) + finite(most)
		exact = exact && engine.IsWhole(w) && engine.IsWhole(d.Lower) && engine.IsWhole(d.Upper)
	}
	scale := 1.0
	if !whole || total > engine.MaxSum {
		_, exponent := math.Frexp(total)
		scale, exact = math.Ldexp(1, min(scaledBits-exponent, maxScaleBits)), false
	}
	size := total + others + finite(lower) + finite(upper)
	if !exact || !engine.IsWhole(lower) || !engine.IsWhole(upper) || others > 0 && size > engine.MaxSum {
		margin := size * (DataError + float64(len(cols))*engine.Roundoff)
		lower, upper = lower-margin, upper+margin
	}
	s.Set(nil, nil, 0, 0)
	var lost float64 // the most that rounding moves the sum
	for k, j := range cols {
		if domains[j].Binary() {
			w := math.RoundToEven(weights[k] * scale)
			lost += math.Abs(w - weights[k]*scale)
			if w != 0 {
				s.add(j, int64(w))
			}
		}
	}
	s.Floor += int64(min(max(math.Ceil(lower*scale-lost), -open), open))
	s.Capacity += int64(min(max(math.Floor(upper*scale+lost), -open), open))
}

const (
	scaledBits   = 40  // in the total of weights that had to be scaled
	maxScaleBits = 200 // so that no side overflows
)

// DataError is the relative error allowed for in a number that is not whole. It is well above
// engine.Noise, as the rows may be cuts, and a weaker side costs little.
const DataError = 100 * engine.Noise

// finite returns the magnitude of v, or 0 if that is infinite.
func finite(v float64) float64 {
	if math.IsInf(v, 0) {
		return 0
	}
	return math.Abs(v)
}

// Turn makes s the other side of its row.
func (s *Side) Turn() {
	for k := range s.Terms {
		s.Terms[k].Literal ^= 1
	}
	s.Capacity, s.Floor = s.Total-s.Floor, s.Total-s.Capacity
}

// Binds reports whether some point breaks the side.
func (s *Side) Binds() bool { return s.Capacity < s.Total }

// Clause reports whether the side, which must bind, says just that some literal is false.
func (s *Side) Clause() bool { return len(s.Terms) > 0 && s.Total-s.lightest <= s.Capacity }

// Clique reports whether the side says just that no two literals are true.
func (s *Side) Clique() bool {
	return len(s.Terms) > 1 && s.heaviest <= s.Capacity && s.lightest+s.next > s.Capacity
}

// ExactlyOne reports whether both sides together say just that one literal is true.
func (s *Side) ExactlyOne() bool { return s.Clique() && 0 < s.Floor && s.Floor <= s.lightest }

// Uniform reports whether the weights are all the same, so that the side only counts literals.
func (s *Side) Uniform() bool { return s.lightest == s.heaviest }

// MeanWeight returns the mean of the weights, or 1 if there are none.
func (s *Side) MeanWeight() float64 { return float64(max(s.Total, 1)) / float64(max(len(s.Terms), 1)) }

// Cost returns the profit that is lost by making l true instead of false.
func Cost(p *engine.Binary, l engine.Literal) int64 {
	if l.Value() {
		return -p.Profit[l.Col()]
	}
	return p.Profit[l.Col()]
}
