package engine

import "math"

// Noise is the relative error of a number of a Tolerant problem that is not whole: it was
// rounded from a decimal, and may have been through a few reductions since.
const Noise = 1e-13

// IsWhole reports whether v is a whole number, or infinite.
func IsWhole(v float64) bool { return v == math.Floor(v) }

// widestSnap is the furthest that a number moves to become whole. It then counts as exact, so the
// move must stay under Feasibility even if all the rest of it cancels.
const widestSnap = Feasibility / 10

// Snap returns the whole number that is within a small margin of v, or else v.
func Snap(v, margin float64) float64 {
	if whole := math.Round(v); math.Abs(v-whole) <= min(margin, widestSnap) {
		return whole + 0 // not −0
	}
	return v
}

// Sum is a sum of products that knows how exact it is. The zero value is 0.
type Sum struct {
	Value float64
	// Error is the total of the rounding errors, each found exactly (Ogita, Rump and Oishi 2005).
	Error float64
	// Fractional is the total magnitude of the terms with a factor that is not whole.
	Fractional float64
}

// Add adds weight·value. Both must be finite.
func (s *Sum) Add(weight, value float64) {
	if value == 0 {
		return
	}
	term := float64(weight * value) // the conversion forbids fusing
	sum := s.Value + term
	part := sum - s.Value
	s.Error += math.Abs(math.FMA(weight, value, -term)) + math.Abs((s.Value-(sum-part))+(term-part))
	s.Value = sum
	if !IsWhole(weight) || !IsWhole(value) {
		s.Fractional += math.Abs(term)
	}
}

// Margin returns how far from its Value the true sum may lie, even after adding the two. It is 0 if the sum is exact.
func (r Rules) Margin(s Sum) float64 {
	var margin float64
	if s.Error != 0 {
		margin = 2*s.Error + Roundoff*math.Abs(s.Value)
	}
	if r.Tolerant {
		margin += Noise * s.Fractional
	}
	return margin
}

// Subtract returns side − load, for an upper side if outwards is 1 and a lower one if it is −1.
// If that is not exact, a Tolerant problem takes the nearest number, or a whole one that is as
// good, and goes outwards only where cancellation has left more error than Noise. Any other is rounded outwards, and becomes KeepAll.
func (r *Rules) Subtract(side float64, load Sum, outwards float64) float64 {
	if math.IsInf(side, 0) || load == (Sum{}) {
		return side
	}
	load.Add(-1, side)
	side, margin := 0-load.Value, r.Margin(load)
	rounding := 2 * (Roundoff*load.Fractional + load.Error)
	switch {
	case margin == 0:
		return side
	case !r.Tolerant:
		r.KeepAll = true
		return side + outwards*margin
	case rounding <= widestSnap && IsWhole(Snap(side, margin)):
		return Snap(side, margin)
	case rounding > Noise*math.Abs(side) || IsWhole(side):
		return side + outwards*rounding
	}
	return side
}

// Above returns the Value of a constant of the objective, rounded up unless the problem is Tolerant.
func (r Rules) Above(s Sum) float64 {
	if r.Tolerant {
		return s.Value
	}
	return s.Value + r.Margin(s)
}
