package lower

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

// Scale translates objective values. The exact value of a point is Constant + Unit·value,
// or less if the profits are rounded or Tiered.
type Scale struct {
	Constant, Unit num.Rat
	tiers          *tiers // or nil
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

// Cutoff returns the least value that a point has here if its exact value is more than the given one.
func (s *Scale) Cutoff(exact num.Rat) float64 {
	return float64(floorWithin(s.place(exact), -engine.MaxSum-1, engine.MaxSum) + 1)
}

// Bound returns a bound here, given one on exact values. It is rounded up, as
// with rounded profits the exact values need not be multiples of the unit.
func (s *Scale) Bound(exact num.Rat) float64 {
	return float64(floorWithin(s.place(exact).Ceil(), -engine.MaxSum-1, engine.MaxSum))
}

// Exact returns a bound on exact values, given one on the values here that is less than Inf.
func (s *Scale) Exact(bound float64) num.Rat {
	whole := num.FromFloat(math.Floor(max(bound, -engine.MaxSum-1)))
	if s.Tiered() {
		return s.tiers.exact(whole)
	}
	return s.Constant.Add(s.Unit.Mul(whole))
}

// Approximate returns an LP value, which must be finite, in the scale of the exact problem.
func (s *Scale) Approximate(value float64) float64 {
	return s.Constant.Add(s.Unit.Mul(num.FromFloat(value))).Float()
}
