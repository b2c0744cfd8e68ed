package lower

// Numbers that a program has worked out in floating point, such as 0.30000000000000004, are simple
// fractions with a little noise, and too wide to be integers of one unit. Rounding them would let in
// every point that ties with the incumbent or only just breaks a row, and a proof would visit them all.
//
// So each is written as coarse·c + fine·e. If all the noise together is less than one coarse unit,
// points are ordered by Σc first and by Σe next. The integers span·c + e, where span exceeds the
// range of Σe, give that very order in far fewer digits.

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

// floatNoise is the relative error that a few dozen operations in floating point leave.
const floatNoise = 1e-14

// tiers is the increasing map from sums of such integers to exact sums.
type tiers struct {
	constant, coarse, fine num.Rat
	span                   num.Rat
	least                  num.Rat // that Σe can be
}

// splitTiers returns the narrow integers and their map, or nil if the exact numbers are not of that kind.
func splitTiers(exact []num.Rat, constant num.Rat) ([]int64, *tiers) {
	simple, noise := make([]num.Rat, len(exact)), make([]num.Rat, len(exact))
	for j, v := range exact {
		var ok bool
		simple[j], ok = simpleFraction(v.Float())
		if !ok {
			return nil, nil
		}
		noise[j] = v.Sub(simple[j])
	}
	narrow, coarse, simpleFits := scale(nil, simple, num.Rat{}, num.Rat.Ceil)
	e, fine, noiseFits := scale(nil, noise, num.Rat{}, num.Rat.Ceil)
	least, most := activityRange(e)
	lowest, highest := activityRange(narrow)
	span := most - least + 1
	if !simpleFits || !noiseFits || highest-lowest >= engine.MaxSum/span || fine.Mul(num.Int(span)).Cmp(coarse) > 0 {
		return nil, nil
	}
	for j := range narrow {
		narrow[j] = span*narrow[j] + e[j]
	}
	return narrow, &tiers{constant: constant, coarse: coarse, fine: fine, span: num.Int(span), least: num.Int(least)}
}

// simpleFraction returns the first convergent of v's continued fraction that is within the noise of it.
// It gives up where the terms are so long that any number would have such a convergent.
func simpleFraction(v float64) (num.Rat, bool) {
	top, bottom, lastTop, lastBottom := 1.0, 0.0, 0.0, 1.0
	for rest := v; ; rest = 1 / (rest - math.Floor(rest)) {
		// The conversions keep products from being fused, so that every processor finds the same fraction.
		whole := math.Floor(rest)
		top, lastTop = float64(whole*top)+lastTop, top
		bottom, lastBottom = float64(whole*bottom)+lastBottom, bottom
		if !(max(math.Abs(top), 1)*bottom*floatNoise < 1) {
			return num.Rat{}, false
		}
		if math.Abs(top/bottom-v) <= floatNoise*math.Abs(v) {
			return num.Frac(int64(top), int64(bottom)), true
		}
	}
}

// exact returns the exact value of the points that have the given value.
func (t *tiers) exact(value num.Rat) num.Rat {
	c := value.Sub(t.least).Quo(t.span).Floor()
	return t.constant.Add(t.coarse.Mul(c)).Add(t.fine.Mul(value.Sub(t.span.Mul(c))))
}

// floor returns the greatest value whose exact value is at most the given one.
func (t *tiers) floor(exact num.Rat) num.Rat {
	rest := exact.Sub(t.constant).Sub(t.fine.Mul(t.least))
	c := rest.Quo(t.coarse).Floor()
	e := num.Min(rest.Sub(t.coarse.Mul(c)).Quo(t.fine).Floor(), t.span.Sub(one))
	return t.span.Mul(c).Add(t.least).Add(e)
}

// line returns a constant and a unit that put no value below its exact one.
func (t *tiers) line() (constant, unit num.Rat) {
	unit = t.coarse.Quo(t.span)
	return t.constant.Sub(unit.Mul(t.least)), unit
}
