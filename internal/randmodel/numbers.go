// Package randmodel makes small random programs for property tests, and solves them
// by exact enumeration and a simplex method of its own. The same seed always gives the same program.
package randmodel

import (
	"math/rand/v2"

	"cipc/internal/num"
)

// Numbers is a family of coefficients.
type Numbers uint8

// The families. The zero value lets the seed choose.
const (
	AnyNumbers Numbers = iota
	Tiny               // 1..3, so that ties abound
	Small              // 1..40
	Decimal            // two decimal places
	Close              // differing only in the eighth digit
	Scaled             // from 10⁻⁹ to 10¹⁰ within one row
	Huge               // around 2⁵³, 2⁶² and 2¹²⁴
	Long               // 17 significant digits
)

// positive returns a positive number of the family.
func (f Numbers) positive(r *rand.Rand) num.Rat {
	switch f {
	case Tiny:
		return num.Int(1 + r.Int64N(3))
	case Decimal:
		return num.Frac(1+r.Int64N(999), 100)
	case Close:
		return num.Int(10_000_000 + r.Int64N(4))
	case Scaled:
		scales := [...]num.Rat{num.Frac(1, 1e9), num.Frac(1, 1e4), num.Int(1), num.Int(1), num.Int(1e5), num.Int(1e9)}
		return num.Int(1 + r.Int64N(9)).Mul(scales[r.IntN(len(scales))])
	case Huge:
		scales := [...]num.Rat{num.Int(1), num.Int(1 << 53), num.Int(4e18), num.Int(4e18).Mul(num.Int(4e18))}
		return num.Int(1 + r.Int64N(2)).Mul(scales[r.IntN(len(scales))]).Add(num.Int(r.Int64N(3)))
	case Long:
		return num.Frac(1+r.Int64N(1e17), 1e16)
	}
	return num.Int(1 + r.Int64N(40))
}

// signed returns a number of the family that is negative with the given probability.
func (f Numbers) signed(r *rand.Rand, negative float64) num.Rat {
	if r.Float64() < negative {
		return f.positive(r).Neg()
	}
	return f.positive(r)
}
