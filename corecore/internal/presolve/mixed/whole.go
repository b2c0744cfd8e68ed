package mixed

// Scaling to whole numbers.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

// commonUnit returns the greatest number of which all the values are multiples, if those add up to engine.MaxSum at most.
// Values that are not whole need be multiples only to within engine.Noise, if the problem is Tolerant.
func commonUnit(values []float64, rules engine.Rules) (unit float64, ok bool) {
	total, whole := magnitude(values)
	scale := 1.0
	switch {
	case total == 0:
		return 1, true
	case whole && total <= engine.MaxSum:
	case rules.Tolerant:
		return nearUnit(values, total)
	default:
		scale = scaleWithin(total, engine.MaxSum)
	}
	var divisor int64
	for _, v := range values {
		if !engine.IsWhole(v * scale) {
			return 0, false
		}
		if divisor != 1 {
			divisor = num.GCD64(divisor, int64(v*scale))
		}
	}
	return float64(divisor) / scale, true
}

// magnitude returns the sum of the magnitudes of the values, and whether all are whole.
func magnitude(values []float64) (total float64, whole bool) {
	whole = true
	for _, v := range values {
		total, whole = total+math.Abs(v), whole && engine.IsWhole(v)
	}
	return total, whole
}

// scaleWithin returns a power of two that takes total to just below the limit, which is one too.
func scaleWithin(total, limit float64) float64 {
	const mostBits = 900 // so that it stays finite
	_, exponent := math.Frexp(total)
	return math.Ldexp(limit, min(-exponent, mostBits))
}

// nearUnit is commonUnit for rounded values. It starts from the smallest, and divides that as each of the others requires.
func nearUnit(values []float64, total float64) (unit float64, ok bool) {
	smallest, largest := engine.Inf, 0.0
	for _, v := range values {
		if v != 0 {
			smallest, largest = min(smallest, math.Abs(v)), max(largest, math.Abs(v))
		}
	}
	parts, most := 1.0, mostWhole*smallest/largest
	for _, v := range values {
		parts *= denominator(math.Abs(v)*parts/smallest, most/parts)
		if parts > most {
			return 0, false
		}
	}
	unit = smallest / parts
	return unit, total/unit <= engine.MaxSum/2
}

// denominator returns that of the first convergent of v that equals it to within engine.Noise, or else one above most.
func denominator(v, most float64) float64 {
	previous, q := 0.0, 1.0
	for rest := v; q <= most && !nearlyWhole(v*q); {
		rest = 1 / (rest - math.Floor(rest))
		previous, q = q, math.Floor(rest)*q+previous
	}
	return q
}

func nearlyWhole(v float64) bool {
	return isOpen(v) || math.Abs(v-math.Round(v)) <= engine.Noise*math.Abs(v)
}

// wholeSide divides a side of a row over integers by the unit of its weights, and rounds it inwards.
// It fails if the quotient is huge, or so near a whole number that noise may decide. The result then loses no point.
func wholeSide(side, unit float64, e end, rules engine.Rules) (whole float64, ok bool) {
	quotient := side / unit
	switch {
	case isOpen(side):
		return side, true
	case math.Abs(quotient) > engine.MaxSum:
		return quotient, unit == 1
	case rules.Tolerant && !(engine.IsWhole(side) && engine.IsWhole(unit)):
		noise := min(engine.Noise*math.Abs(quotient), 0.5)
		whole = inwards(quotient, e, noise+clearly) + 0
		return whole, whole == inwards(quotient, e, noise+negligible)
	}
	whole = inwards(quotient, e, 0)
	if e.sign()*math.FMA(whole, unit, -side) > 0 { // the quotient was rounded to a whole number
		whole -= e.sign()
	}
	return whole + 0, true
}

// wholeObjective makes the objective of r whole, if it has no Continuous column and the profits have a common unit.
func wholeObjective(r *engine.Reduction) (ok bool) {
	p := r.Problem
	for j, profit := range p.Profit {
		if profit != 0 && p.Domains[j].Kind == engine.Continuous {
			return false
		}
	}
	unit, ok := commonUnit(p.Profit, p.Rules)
	if ok && unit != 1 {
		p.Profit, r.Unit = slices.Clone(p.Profit), r.Unit*unit
		for j := range p.Profit {
			p.Profit[j] = math.Round(p.Profit[j] / unit)
		}
	}
	return ok
}
