package cuts

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/clique"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/side"
	"cipc/corecore/internal/work"
	"cipc/internal/num"
)

const (
	// minViolation is the least violation worth a cut, for a cut whose entries are about 1.
	minViolation = 1e-4
	// clearViolation is the least that is worth the search for a clique's extension, or for a facet.
	clearViolation = 0.01
	// minEfficacy is the least distance of the point from a cut.
	minEfficacy = 1e-4
	// maxWeight bounds the entries of a cut, which keeps the LP well conditioned and
	// leaves room in a word for deriving more cuts from it.
	maxWeight = 1 << 17
	// The effort of one family in one round: a fixed part, and a part for each entry of the rows.
	familyTicks         = 500_000
	familyTicksPerEntry = 50
)

// separator finds cuts that the current point of an LP violates.
type separator struct {
	lp    *simplex.LP
	x     []float64
	sides []sides // by row
	age   []int   // by row, the rounds since it last bound
	given int     // the number of the LP's own rows, which stay
	size  int     // the number of their entries

	knapsacks             []knapsack
	nextKnapsack, nextRow int // where the families that ran out of time go on
	cliques               *clique.Query
	lifter                lifter
	sum                   sum
	rounding              rounding

	families []family
	running  int // the family at work
	found    []cut
	meter    work.Meter
	deadline int64 // in ticks
}

// cut is an inequality that the point violates.
type cut struct {
	simplex.Row
	norm, efficacy float64
	family         int
}

// newSeparator reads the rows of lp, which is at an optimum. It reads only some if ctx ends.
func newSeparator(ctx context.Context, lp *simplex.LP) *separator {
	s := &separator{lp: lp, x: lp.X(), given: lp.Given(), sum: newSum(lp.Cols()), families: allFamilies()}
	s.meter.Rate = work.Nanoseconds
	if s.given > 0 {
		s.size = lp.Problem().Start[s.given]
	}
	s.measureRows()
	s.readKnapsacks(ctx)
	return s
}

// family is a kind of cut. One whose cuts are not chosen rests, twice as long each time.
type family struct {
	separate     func(*separator, context.Context)
	rest, resume int // the length of its last rest, and the round in which it runs again
}

func allFamilies() []family {
	return []family{
		{separate: (*separator).separateKnapsacks}, {separate: (*separator).separateCliques}, {separate: (*separator).separateRows},
		{separate: (*separator).separateZeroHalf}, {separate: (*separator).separateGomory},
	}
}

// separate runs each family for at most its share of the given ticks, and returns the best cuts.
func (s *separator) separate(ctx context.Context, round int, ticks int64) []cut {
	s.x, s.found = s.lp.X(), s.found[:0]
	if len(s.lp.Fractional()) == 0 {
		return nil
	}
	s.measureRows()
	ticks = min(ticks/int64(len(s.families)), int64(familyTicks+familyTicksPerEntry*s.size))
	run := func(resting bool) {
		for k, f := range s.families {
			if (f.resume > round) == resting {
				s.deadline, s.running = s.meter.Ticks+ticks, k
				f.separate(s, ctx)
			}
		}
	}
	run(false)
	if len(s.found) == 0 {
		run(true)
	}
	if ctx.Err() != nil {
		return nil
	}
	chosen := s.selectCuts()
	for k := range s.families {
		switch f := &s.families[k]; {
		case slices.ContainsFunc(chosen, func(c cut) bool { return c.family == k }):
			f.rest, f.resume = 0, 0
		case f.resume <= round:
			f.rest = 2*f.rest + 1
			f.resume = round + 1 + f.rest
		}
	}
	return chosen
}

// spent reports whether the running family must stop.
func (s *separator) spent(ctx context.Context) bool {
	return s.meter.Ticks > s.deadline || s.meter.Ended(ctx)
}

// value returns how far a literal holds at the point.
func (s *separator) value(l engine.Literal) float64 {
	if l.Value() {
		return s.x[l.Col()]
	}
	return 1 - s.x[l.Col()]
}

// liftingOrder ranks the literals by how late the LP would move them: the fractional
// ones first, the largest leading, and then the others by reduced cost.
func (s *separator) liftingOrder(l engine.Literal) float64 {
	if v := s.value(l); simplex.IsFractional(v) {
		return -v
	}
	return math.Abs(s.lp.Reduced(l.Col()))
}

// emit keeps the valid inequality Σ terms ≤ upper if it cuts off the point. The weights are
// positive, the columns are distinct, and the terms are used up.
func (s *separator) emit(terms []side.Term, upper int64) {
	s.meter.Add(50 + 12*len(terms))
	terms, upper = s.shrink(tighten(terms, upper))
	terms, upper = tighten(terms, upper)
	var divisor int64
	violation, norm := -float64(upper), 0.0
	for _, t := range terms {
		w := float64(t.Weight)
		violation, norm = violation+w*s.value(t.Literal), norm+w*w
		if divisor != 1 {
			divisor = num.GCD64(t.Weight, divisor)
		}
	}
	if divisor == 0 {
		return
	}
	upper, rest := num.FloorDiv(upper, divisor)
	norm = math.Sqrt(norm)
	c := cut{family: s.running, norm: norm / float64(divisor), efficacy: (violation + float64(rest)) / norm}
	if c.efficacy < minEfficacy {
		return
	}
	c.Row = simplex.Row{Col: make([]int32, len(terms)), Weight: make([]float64, len(terms)), Upper: float64(upper)}
	for k, t := range terms {
		c.Col[k], c.Weight[k] = int32(t.Literal.Col()), float64(t.Weight/divisor)
		if !t.Literal.Value() {
			c.Upper -= c.Weight[k]
			c.Weight[k] = -c.Weight[k]
		}
	}
	s.found = append(s.found, c)
}

// tighten lowers the weights that exceed the most by which the inequality can be broken.
// It returns no terms if the inequality cannot be broken.
func tighten(terms []side.Term, upper int64) ([]side.Term, int64) {
	excess := -upper
	for _, t := range terms {
		excess += t.Weight
	}
	if excess <= 0 {
		return nil, 0
	}
	for k, t := range terms {
		if t.Weight > excess {
			terms[k].Weight, upper = excess, upper-(t.Weight-excess)
		}
	}
	return terms, upper
}

// shrink divides an inequality so that its weights are at most maxWeight. A weight is rounded
// down, or up at the expense of the right side, whichever loses less at the point.
func (s *separator) shrink(terms []side.Term, upper int64) ([]side.Term, int64) {
	var largest int64
	for _, t := range terms {
		largest = max(largest, t.Weight)
	}
	if largest <= maxWeight {
		return terms, upper
	}
	divisor, kept := (largest-1)/maxWeight+1, terms[:0]
	for _, t := range terms {
		weight, rest := t.Weight/divisor, t.Weight%divisor
		if weight > 0 && rest > 0 && s.value(t.Literal) > 0.5 {
			weight, upper = weight+1, upper+divisor-rest
		}
		if weight > 0 {
			kept = append(kept, side.Term{Literal: t.Literal, Weight: weight})
		}
	}
	upper, _ = num.FloorDiv(upper, divisor)
	return kept, upper
}
