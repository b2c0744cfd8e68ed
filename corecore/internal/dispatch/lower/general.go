package lower

// Rows with a column that is not binary. Their weights are coprime integers where that is exact. If not, a row with
// a continuous variable takes the nearest floats, and any other is rounded outwards from a bound of each column.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/linear"
	"cipc/internal/lists"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// widestReal bounds the whole weights of a row that is solved to a tolerance. Larger ones gain nothing over floats.
const widestReal = 1e9

// roomForValues is the widest range of an integer for which a rounded sum gives up digits of its weights.
const roomForValues = 1 << 26

// Fits reports whether coefs, as coprime integers, have an exact sum in floats for values of the given magnitudes.
func Fits(coefs []num.Rat, reach []float64) bool {
	unit, ok := divisor(coefs, num.Rat{})
	var sum float64
	for k := 0; k < len(coefs) && ok; k++ {
		sum += math.Abs(coefs[k].Quo(unit).Float()) * reach[k]
	}
	return ok && sum <= engine.MaxSum
}

// MustRound reports whether coefs are too wide for exact sums even over binary columns.
func MustRound(coefs []num.Rat) bool {
	if _, _, exact := scale(nil, coefs, num.Rat{}, num.Rat.Floor); exact {
		return false
	}
	_, t := splitTiers(coefs, num.Rat{})
	return t == nil
}

// moved reports whether no float is the whole number v.
func moved(v num.Rat) bool { return v.BitLen() > 53 && v.FloatTowards(-1) != v.FloatTowards(1) }

// interval returns the floats for the ends of d. Unless the problem is Tolerant, no value is lost.
func (l *lowering) interval(d linear.Domain) (lower, upper float64) {
	end := func(v num.Rat, outwards int) float64 {
		// A whole float counts as exact, so it must not be on the wrong side.
		if l.Tolerant && d.Kind == linear.Continuous && !engine.IsWhole(v.Float()) {
			return v.Float()
		}
		return v.FloatTowards(outwards)
	}
	lower, upper = -engine.Inf, engine.Inf
	if !d.NoLower {
		lower = end(d.Lower, -1)
	}
	if !d.NoUpper {
		upper = end(d.Upper, 1)
	}
	if d.Kind != linear.Continuous && (moved(d.Lower) || moved(d.Upper)) {
		l.KeepAll = true
	}
	return lower, upper
}

func (l *lowering) continuous(j int32) bool { return l.Domains[j].Kind == engine.Continuous }

func (l *lowering) general(j int32) bool { return !l.Domains[j].Binary() }

// nearestUnit returns what to divide by for the nearest floats: 1, unless the magnitudes are extreme.
func nearestUnit(values []num.Rat) num.Rat {
	var largest num.Rat
	for _, v := range values {
		largest = num.Max(largest, v.Abs())
	}
	if size := largest.Float(); largest.IsZero() || size > 1e-12 && size < 1e12 {
		return one
	}
	return largest
}

// floats appends values/unit to dst, as integers if exact. A tolerant sum with a continuous column may take the nearest floats.
func (l *lowering) floats(dst []float64, cols []int32, values []num.Rat, divides num.Rat) (_ []float64, unit num.Rat, ok bool) {
	near := l.Tolerant && slices.ContainsFunc(cols, l.continuous)
	scaled, unit, exact := scale(l.scaled[:0], values, divides, num.Rat.Floor)
	l.scaled = scaled
	switch {
	case near && (!exact || slices.ContainsFunc(scaled, func(w int64) bool { return max(w, -w) > widestReal })):
		unit = nearestUnit(values)
		for _, v := range values {
			dst = append(dst, v.Quo(unit).Float())
		}
	case exact:
		for _, w := range scaled {
			dst = append(dst, float64(w))
		}
	}
	return dst, unit, near || exact
}

// roundOutwards returns whole weights w such that Σ values·x ≥ unit·(Σ w·x + shift) throughout the domains.
// For a free column there are none, and the problem becomes Unsafe.
func (l *lowering) roundOutwards(cols []int32, values []num.Rat) (weights []float64, unit, shift num.Rat) {
	// The unit leaves room for the values of the integers, so that the sums stay exact.
	terms := slices.Clone(values)
	for k, j := range cols {
		if d := l.Domains[j]; d.Kind != engine.Continuous && d.Upper-d.Lower < roomForValues {
			terms[k] = terms[k].Mul(num.Round(max(-d.Lower, d.Upper, 1)))
		}
	}
	unit = roundingUnit(terms)
	for k, j := range cols {
		d, exact := l.core.Domain(j), values[k].Quo(unit)
		w := exact.Floor()
		if d.NoLower {
			w = exact.Ceil()
		}
		least, closed := d.Least(exact.Sub(w))
		l.Unsafe = l.Unsafe || !closed
		weights, shift = append(weights, w.Float()), shift.Add(least)
	}
	return weights, unit, shift
}

// addGeneral adds r, which is sign times row i and has an upper side.
func (l *lowering) addGeneral(r *standard.Row, i int, sign num.Rat) {
	sides := linear.Domain{Lower: r.Lower, Upper: r.Upper, NoLower: !r.HasLower}
	var divides num.Rat
	if l.keepLP || slices.ContainsFunc(r.Col, l.continuous) {
		sides.Kind, divides = linear.Continuous, sidesDivisor(r)
	}
	weights, unit, ok := l.floats(nil, r.Col, r.Coef, divides)
	if ok {
		sides.Lower, sides.Upper = r.Lower.Quo(unit), r.Upper.Quo(unit)
		l.addFloats(r.Col, weights, sides, source{i, unit.Mul(sign)})
		return
	}
	l.KeepAll, sides.NoLower = true, true
	for range 2 {
		if r.HasUpper {
			weights, unit, shift := l.roundOutwards(r.Col, r.Coef)
			sides.Upper = r.Upper.Quo(unit).Sub(shift)
			l.addFloats(r.Col, weights, sides, source{i, unit.Mul(sign)})
		}
		r.Negate()
		sign = sign.Neg()
	}
}

func (l *lowering) addFloats(cols []int32, weights []float64, sides linear.Domain, from source) {
	if sides.Kind != linear.Continuous {
		sides.Lower, sides.Upper = sides.Lower.Ceil(), sides.Upper.Floor()
	}
	l.Infeasible = l.Infeasible || sides.Empty()
	for k, w := range weights {
		if w != 0 {
			l.Col, l.Weight = append(l.Col, cols[k]), append(l.Weight, w)
		}
	}
	lower, upper := l.interval(sides)
	l.endRow(lower, upper, from)
}

// setGeneralObjective takes an objective with these columns, of which some are not binary.
func (l *lowering) setGeneralObjective(cols []int32) {
	profits := lists.Pick(l.core.Profit, cols)
	weights, unit, ok := l.floats(nil, cols, profits, num.Rat{})
	l.Scale = Scale{Constant: l.core.Constant, Unit: unit, real: slices.ContainsFunc(cols, l.continuous)}
	sign := 1.0
	if !ok {
		for k, p := range profits {
			profits[k] = p.Neg()
		}
		var shift num.Rat
		weights, l.Unit, shift = l.roundOutwards(cols, profits)
		l.Constant, l.KeepAll, sign = l.Constant.Sub(l.Unit.Mul(shift)), true, -1
	}
	l.Profit, l.least = make([]float64, len(l.Domains)), engine.Inf
	for k, j := range cols {
		if weights[k] != 0 {
			l.Profit[j], l.least = sign*weights[k], min(l.least, math.Abs(weights[k]))
		}
	}
}
