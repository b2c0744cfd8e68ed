package lower

// A vector becomes integers by division by a unit. The unit is the greatest common divisor, which
// loses nothing, unless the quotients would then add up to more than engine.MaxSum. In that case it
// is a power of ten that makes them fit, and each quotient is rounded.

import (
	"math"
	"math/big"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

var one = num.Int(1)

// scale appends values/unit to dst. If it can be exact, the unit also divides extra.
func scale(dst []int64, values []num.Rat, extra num.Rat, round func(num.Rat) num.Rat) (_ []int64, unit num.Rat, exact bool) {
	if unit, ok := divisor(values, extra); ok {
		if scaled, ok := divideExactly(dst, values, unit); ok {
			return scaled, unit, true
		}
	}
	unit = roundingUnit(values)
	for _, v := range values {
		n, _ := round(v.Quo(unit)).Int64()
		dst = append(dst, n)
	}
	return dst, unit, false
}

// divisor returns the greatest common divisor of values and extra, or 1 if all are 0. It gives up
// once that is too fine to be of use, as with many denominators it would grow without end.
func divisor(values []num.Rat, extra num.Rat) (gcd num.Rat, ok bool) {
	gcd = extra.Abs()
	for _, v := range values {
		if v.IsInt() && gcd.Equal(one) {
			continue
		}
		gcd = num.GCD(v, gcd)
		if _, small := gcd.Int64(); !small && v.Quo(gcd).BitLen() > 64 {
			return gcd, false
		}
	}
	if gcd.IsZero() {
		return one, true
	}
	return gcd, true
}

func divideExactly(dst []int64, values []num.Rat, unit num.Rat) (_ []int64, fits bool) {
	room, whole := int64(engine.MaxSum), unit.Equal(one)
	for _, v := range values {
		if !whole {
			v = v.Quo(unit)
		}
		n, ok := v.Int64()
		room -= max(n, -n)
		if !ok || room < 0 {
			return nil, false
		}
		dst = append(dst, n)
	}
	return dst, true
}

// roundingUnit returns a power of ten that brings the sum of magnitudes to half of engine.MaxSum
// or less. The other half is room for rounding each of them.
func roundingUnit(values []num.Rat) num.Rat {
	sum, term := new(big.Float).SetPrec(64), new(big.Float).SetPrec(64)
	for _, v := range values {
		sum.Add(sum, term.SetRat(v.Abs().Big()))
	}
	excessBits := sum.Quo(sum, big.NewFloat(engine.MaxSum/2)).MantExp(nil)
	return powerOfTen(int64(math.Ceil(float64(excessBits) * (math.Ln2 / math.Ln10))))
}

func powerOfTen(digits int64) num.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(max(digits, -digits)), nil))
	if digits < 0 {
		power.Inv(power)
	}
	return num.FromBig(power)
}

// floorWithin returns ⌊v⌋, or the nearer of least and most if it is not between them.
func floorWithin(v num.Rat, least, most int64) int64 {
	n, _ := num.Max(num.Int(least), num.Min(v.Floor(), num.Int(most))).Int64()
	return n
}
