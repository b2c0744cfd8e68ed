package lower

import (
	"math"

	"cipc/internal/num"
)

// Scale translates objective values. The exact value of a point is Constant + Unit·value,
// or less if the profits are rounded or Tiered.
type Scale struct {
	Constant, Unit num.Rat
	tiers          *tiers  // or nil
	real           bool    // a continuous column has a profit, so values are not whole
	least          float64 // the smallest magnitude of a profit, if real
}

// Tiered reports whether the profits order the points as the exact ones do, but not in proportion.
// The LP is then not that of the exact problem.
func (s *Scale) Tiered() bool { return s.tiers != nil }

// place returns where an exact value lies among the values here.
func (s *Scale) place(exact num.Rat) num.Rat {
	if s.Tiered() {
		return s.tiers.floor(exact)
	}
	return exact.Sub(s.Constant).Quo(s.Unit)
}

// The tolerances of a value that is not whole.
const (
	// optimality is the relative gain below which a point is not worth finding. It is a little under
	// the 10⁻⁹ that is promised, which leaves room for the error of a bound.
	optimality = 8e-10
	// cancellation is the error of an engine's value, relative to its own size, where a constant all but cancels it.
	cancellation = 1e-12
	// boundDigits is how many are kept of a bound, which is rounded up.
	boundDigits = 12
)

// Cutoff returns the least value that a point has here if its exact value is more than the given one.
func (s *Scale) Cutoff(exact num.Rat) float64 {
	if s.real {
		return s.place(exact).FloatTowards(-1)
	}
	return s.place(exact).Floor().Add(one).FloatTowards(-1)
}

// TolerantCutoff is Cutoff for the points that gain more than a tolerance.
func (s *Scale) TolerantCutoff(exact num.Rat) float64 {
	cutoff := s.Cutoff(exact)
	if !s.real || math.IsInf(cutoff, 0) {
		return cutoff
	}
	size := math.Abs(exact.Quo(s.Unit).Float())
	if exact.IsZero() {
		size = s.least
	}
	return cutoff + max(optimality*size, cancellation*math.Abs(cutoff))
}

// Bound returns a bound here, given one on exact values. It is rounded up, as
// with rounded profits the exact values need not be multiples of the unit.
func (s *Scale) Bound(exact num.Rat) float64 {
	if s.real {
		return s.place(exact).FloatTowards(1)
	}
	return s.place(exact).Ceil().FloatTowards(1)
}

// Exact returns a bound on exact values, given one on the values here that is less than Inf.
func (s *Scale) Exact(bound float64) num.Rat {
	bound = max(bound, -math.MaxFloat64)
	if s.real {
		return RoundUp(s.Constant.Add(s.Unit.Mul(num.FromFloat(bound))))
	}
	whole := num.Round(math.Floor(bound))
	if s.Tiered() {
		return s.tiers.exact(whole)
	}
	return s.Constant.Add(s.Unit.Mul(whole))
}

// RoundUp returns a bound that is not whole with few enough digits to show.
func RoundUp(v num.Rat) num.Rat {
	size := math.Abs(v.Float())
	if size == 0 || math.IsInf(size, 0) {
		return v
	}
	step := powerOfTen(int64(math.Ceil(math.Log10(size))) - boundDigits)
	return v.Quo(step).Ceil().Mul(step)
}

// Approximate returns an LP value, which must be finite, in the scale of the exact problem.
func (s *Scale) Approximate(value float64) float64 {
	return s.Constant.Add(s.Unit.Mul(num.FromFloat(value))).Float()
}
