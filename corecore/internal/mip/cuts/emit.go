package cuts

// A derived inequality is cleaned before it counts as a cut. Every change of a weight is paid for on
// the right side, by a bound of its column.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/side"
	"cipc/internal/num"
)

// inequality is Σ entries ≤ right.
type inequality struct {
	entries []entry
	right   total
}

// emitTerms emits Σ terms ≤ upper.
func (s *Separator) emitTerms(terms []side.Term, upper int64) {
	for _, t := range terms {
		if !t.Literal.Value() {
			upper, t.Weight = upper-t.Weight, -t.Weight
		}
		s.add(int32(t.Literal.Col()), 1, float64(t.Weight))
	}
	s.sum.right.sum = float64(upper)
	s.emit(len(terms))
}

// emit empties the sum, which is valid, and keeps it if it cuts off the point and is not too long.
func (s *Separator) emit(maxLength int) {
	q := &s.draft
	q.entries, q.right = s.drain(q.entries[:0])
	s.meter.Add(50 + 12*len(q.entries))
	if len(q.entries) > 2*maxLength {
		return
	}
	var least float64
	if s.lp.Problem().Tolerant {
		least = dataError * max(q.largest(), math.Abs(q.right.sum)/openReach)
	}
	s.tighten(q, least)
	s.dropTiny(q)
	if !slices.ContainsFunc(q.entries, func(e entry) bool { return s.columns[e.col].Kind == engine.Continuous }) {
		s.makeWhole(q)
	} else {
		s.scale(q, powerBelow(1/q.largest()))
	}
	c := cut{Row: simplex.Row{Upper: q.right.above()}, family: s.running}
	if len(q.entries) == 0 || len(q.entries) > maxLength || math.IsInf(c.Upper, 0) {
		return
	}
	violation := -c.Upper
	for _, e := range q.entries {
		violation, c.norm = violation+e.weight*s.x[e.col], c.norm+e.weight*e.weight
	}
	c.norm = math.Sqrt(c.norm)
	if !(violation >= minEfficacy*c.norm) {
		return
	}
	c.Col, c.Weight = make([]int32, len(q.entries)), make([]float64, len(q.entries))
	for k, e := range q.entries {
		c.Col[k], c.Weight[k] = e.col, e.weight
	}
	s.found = append(s.found, c)
}

func (q *inequality) largest() (largest float64) {
	for _, e := range q.entries {
		if w := math.Abs(e.weight); w > largest {
			largest = w
		}
	}
	return largest
}

// powerBelow returns the largest power of two that is at most v.
func powerBelow(v float64) float64 {
	_, exponent := math.Frexp(v)
	return math.Ldexp(1, exponent-1)
}

// reweigh changes the weight of an entry, as if its column were at the given bound.
func (q *inequality) reweigh(e *entry, weight, bound float64) {
	if weight != e.weight && bound != 0 {
		q.right = q.right.plus(weight, bound).plus(-e.weight, bound)
	}
	e.weight = weight
}

func (q *inequality) dropZeros() {
	q.entries = slices.DeleteFunc(q.entries, func(e entry) bool { return e.weight == 0 })
}

// tighten lowers the weights of integers that exceed the most by which the inequality can be broken.
// It lowers none below least, as that would magnify the errors of the data.
func (s *Separator) tighten(q *inequality, least float64) {
	q.right = total{sum: q.right.above()}
	over := total{sum: -q.right.sum}
	for _, e := range q.entries {
		if bound := s.columns[e.col].bound(e.weight > 0); bound != 0 {
			over = over.plus(e.weight, bound)
		}
	}
	excess := max(over.above(), least)
	if !(excess > 0) {
		return
	}
	for k := range q.entries {
		e := &q.entries[k]
		if d := &s.columns[e.col]; math.Abs(e.weight) > excess && d.Kind != engine.Continuous {
			q.reweigh(e, math.Copysign(excess, e.weight), d.bound(e.weight > 0))
		}
	}
}

// dropTiny relaxes away the weights that are too small beside the largest. Where the bound for that
// is open, it raises the weight instead.
func (s *Separator) dropTiny(q *inequality) {
	least := q.largest() / maxDynamism
	for k := range q.entries {
		e := &q.entries[k]
		if math.Abs(e.weight) >= least {
			continue
		}
		d := &s.columns[e.col]
		if bound := d.bound(e.weight < 0); !math.IsInf(bound, 0) {
			q.reweigh(e, 0, bound)
		} else {
			q.reweigh(e, math.Copysign(least, e.weight), d.bound(e.weight > 0))
		}
	}
	q.dropZeros()
}

func (s *Separator) scale(q *inequality, factor float64) {
	q.right = total{}.plus(q.right.above(), factor)
	for k := range q.entries {
		e := &q.entries[k]
		weight, err := mulAdd(0, e.weight, factor)
		e.weight = weight
		if err != 0 {
			q.right.err += err * s.columns[e.col].reach
		}
	}
}

// makeWhole gives an inequality over integers coprime whole weights, and rounds its right side down.
func (s *Separator) makeWhole(q *inequality) {
	if q.largest() > engine.MaxSum || slices.ContainsFunc(q.entries, func(e entry) bool { return !engine.IsWhole(e.weight) }) {
		s.roundWeights(q)
	}
	s.divide(q)
	if q.largest() > maxWeight {
		s.roundWeights(q)
		s.divide(q)
	}
}

// roundWeights scales to small whole weights if there are such, and else to large ones. A weight that
// is still not whole is rounded in the direction that the nearer bound pays for.
func (s *Separator) roundWeights(q *inequality) {
	const (
		maxDenominator = 1000
		nearlyWhole    = 1e-6
	)
	least, largest := math.Inf(1), q.largest()
	for _, e := range q.entries {
		least = min(least, math.Abs(e.weight))
	}
	s.ratios = s.ratios[:0]
	for _, e := range q.entries {
		s.ratios = append(s.ratios, e.weight/least)
	}
	common := denominator(s.ratios, maxDenominator)
	factor := float64(common) / least
	// An open bound cannot pay for the error of a factor that is not a power of two.
	if s.open || common > maxDenominator || factor*largest > maxWeight {
		factor = powerBelow(maxWeight / largest)
	}
	s.scale(q, factor)
	for k := range q.entries {
		e := &q.entries[k]
		d, weight := &s.columns[e.col], math.Round(e.weight)
		if math.Abs(weight-e.weight) > nearlyWhole || math.IsInf(d.bound(weight > e.weight), 0) && math.IsInf(d.reach, 0) {
			weight = math.Floor(e.weight)
			if d.nearerUpper(s.x[e.col]) && weight != 0 {
				weight = math.Ceil(e.weight)
			}
			q.reweigh(e, weight, d.bound(weight > e.weight))
		} else {
			q.reweigh(e, weight, min(max(d.bound(weight > e.weight), -d.reach), d.reach))
		}
	}
	q.dropZeros()
	s.meter.Add(20 * len(q.entries))
}

// divide rounds down the right side of an inequality with whole weights, and takes out their common factor.
func (s *Separator) divide(q *inequality) {
	right := q.right.above()
	if s.lp.Problem().Tolerant {
		right += min(dataError*q.largest(), 0.5)
	}
	q.right = total{sum: math.Floor(right)}
	s.tighten(q, 0)
	if len(q.entries) == 0 || !(math.Abs(q.right.sum) < engine.MaxSum) || q.right.err != 0 {
		q.entries = q.entries[:0]
		return
	}
	var divisor int64
	for k := 0; k < len(q.entries) && divisor != 1; k++ {
		divisor = num.GCD64(int64(math.Abs(q.entries[k].weight)), divisor)
	}
	for k := range q.entries {
		q.entries[k].weight /= float64(divisor)
	}
	whole, _ := num.FloorDiv(int64(q.right.sum), divisor)
	q.right.sum = float64(whole)
}
