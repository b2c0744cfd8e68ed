package cuts

// Mixed-integer rounding (MIR) of a base inequality Σ a·z − s ≤ b, over integers z and a real s that
// are not negative. Take any r, g ≥ 0, a whole k, and a whole q for each z. As Σ q·z is at most k or
// at least k + 1,
//
//	Σ min(q·g, a − q·r)·z − s ≤ max(k·g, b − (k + 1)·r).
//
// For a divisor d, the strongest choice is k = ⌊b/d⌋, r = b − k·d, g = d − r and q = ⌈(a − r)/d⌉
// (Nemhauser and Wolsey 1990). Since any choice is valid, only the last step must be rounded safely.
// The divisor and the complemented columns are found by trial (Marchand and Wolsey 2001).

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// maxTrials bounds the divisors that are tried, and the columns that are complemented.
const maxTrials = 8

// rounding is the numbers above, for one divisor.
type rounding struct{ inverse, b, k, r, g float64 }

func (b *base) rounding(divisor float64) rounding {
	f := rounding{inverse: 1 / divisor, b: b.right.above()}
	f.k = math.Floor(f.b / divisor)
	f.r = min(max(f.b-f.k*divisor, 0), divisor)
	f.g = divisor - f.r
	return f
}

// estimate returns about the weight in the cut of an integer with weight a.
func (f *rounding) estimate(a float64) float64 {
	q := math.Ceil((a - f.r) * f.inverse)
	if w := a - q*f.r; w < q*f.g {
		return w
	}
	return q * f.g
}

// weigh is estimate, rounded down.
func (f *rounding) weigh(a float64) float64 {
	q := math.Ceil((a - f.r) * f.inverse)
	return min(below(0, q, f.g), below(a, -q, f.r))
}

// round emits the rounding of the base by a divisor.
func (s *Separator) round(divisor float64) {
	f := s.base.rounding(divisor)
	if math.Abs(f.k) < engine.MaxSum {
		s.emitBase(f.weigh, -min(below(0, -f.k, f.g), below(-f.b, f.k+1, f.r)))
	}
}

// efficacy estimates that of the rounding by a divisor.
func (s *Separator) efficacy(divisor float64) float64 {
	b := &s.base
	f := b.rounding(divisor)
	if min(f.r, f.g) < s.tuning.margin*divisor {
		return 0
	}
	violation, norm := b.realValue-f.k*f.g, b.realNorm
	for _, k := range b.inside {
		violation += f.estimate(b.integers[k].weight) * b.integers[k].value
	}
	s.meter.Add(20 + 4*len(b.inside))
	if violation < minViolation*f.g {
		return 0
	}
	for k := range b.integers {
		w := f.estimate(b.integers[k].weight)
		norm += w * w
	}
	s.meter.Add(3 * len(b.integers))
	return violation / math.Sqrt(norm+minViolation*f.g*f.g)
}

// bestDivisor returns the most efficacious of the divisors and of the halves of that one, or 0.
func (s *Separator) bestDivisor(divisors ...float64) (best, efficacy float64) {
	try := func(divisor float64) {
		if e := s.efficacy(divisor); e > efficacy*(1+minViolation) {
			best, efficacy = divisor, e
		}
	}
	for _, divisor := range divisors {
		try(divisor)
	}
	if best != 0 {
		for _, divisor := range [...]float64{best / 2, best / 4, best / 8} {
			try(divisor)
		}
	}
	return best, efficacy
}

// roundBest emits the best rounding that it finds by the weights of the integers that are off their
// bounds. It returns the estimated efficacy, or 0.
func (s *Separator) roundBest() float64 {
	b, divisors := &s.base, make([]float64, 0, maxTrials)
	for _, k := range b.inside {
		if w := math.Abs(b.integers[k].weight); len(divisors) < maxTrials && !slices.Contains(divisors, w) {
			divisors = append(divisors, w)
		}
	}
	divisor, efficacy := s.bestDivisor(divisors...)
	if divisor == 0 {
		return 0
	}
	for _, k := range b.inside[:min(len(b.inside), maxTrials)] {
		v := &b.integers[k]
		if !(s.span(v) < engine.MaxSum) {
			continue
		}
		former, right := *v, b.right
		s.complement(v)
		if e := s.efficacy(divisor); e > efficacy {
			efficacy = e
		} else {
			*v, b.right = former, right
		}
	}
	s.round(divisor)
	return efficacy
}
