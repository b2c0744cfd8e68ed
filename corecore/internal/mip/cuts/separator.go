package cuts

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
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
	lp      *simplex.LP
	problem *engine.Binary // the rows of lp in this round
	x       []float64
	sides   []sides // by row
	idle    []int   // by row, the rounds since it last bound
	given   int     // the number of the LP's own rows, which stay
	size    int     // the number of their entries

	knapsacks             []knapsack
	nextKnapsack, nextRow int // where the families that ran out of time go on
	graph                 graph
	lifter                lifter
	sum                   sum
	rounding              rounding

	families        []family
	running         int // the family at work
	found           []cut
	ticks, deadline int64
}

// cut is an inequality that the point violates.
type cut struct {
	simplex.Row
	norm, efficacy float64
	family         int
}

// term is a literal, which counts 1 if it holds, times a weight.
type term struct {
	literal engine.Literal
	weight  int64
}

// newSeparator reads the rows of lp, which is at an optimum. It reads only some if ctx ends.
func newSeparator(ctx context.Context, lp *simplex.LP) *separator {
	s := &separator{lp: lp, x: lp.X(), given: lp.Given(), sum: newSum(lp.Cols()), families: allFamilies()}
	if s.given > 0 {
		s.size = lp.Problem().Start[s.given]
	}
	s.measureRows()
	s.readKnapsacks(ctx)
	s.buildGraph()
	s.groupKnapsacks(ctx)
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
				s.deadline, s.running = s.ticks+ticks, k
				f.separate(s, ctx)
			}
		}
	}
	if run(false); len(s.found) == 0 {
		run(true)
	}
	if ctx.Err() != nil {
		return nil
	}
	chosen := s.choose()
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
func (s *separator) spent(ctx context.Context) bool { return s.ticks > s.deadline || ctx.Err() != nil }

// value returns how far a literal holds at the point.
func (s *separator) value(l engine.Literal) float64 {
	if l.Value() {
		return s.x[l.Col()]
	}
	return 1 - s.x[l.Col()]
}

// reluctance ranks the literals by how late the LP would move them: the fractional
// ones first, the largest leading, and then the others by reduced cost.
func (s *separator) reluctance(l engine.Literal) float64 {
	if v := s.value(l); simplex.IsFractional(v) {
		return -v
	}
	return math.Abs(s.lp.Reduced(l.Col()))
}

// emit keeps the valid inequality Σ terms ≤ upper if it cuts off the point. The weights are
// positive, the columns are distinct, and the terms are used up.
func (s *separator) emit(terms []term, upper int64) {
	s.ticks += int64(50 + 12*len(terms))
	terms, upper = s.shrink(tighten(terms, upper))
	terms, upper = tighten(terms, upper)
	var divisor int64
	violation, norm := -float64(upper), 0.0
	for _, t := range terms {
		w := float64(t.weight)
		violation, norm = violation+w*s.value(t.literal), norm+w*w
		if divisor != 1 {
			divisor = num.GCD64(t.weight, divisor)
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
		c.Col[k], c.Weight[k] = int32(t.literal.Col()), float64(t.weight/divisor)
		if !t.literal.Value() {
			c.Upper -= c.Weight[k]
			c.Weight[k] = -c.Weight[k]
		}
	}
	s.found = append(s.found, c)
}

// tighten lowers the weights that exceed the most by which the inequality can be broken.
// It returns no terms if the inequality cannot be broken.
func tighten(terms []term, upper int64) ([]term, int64) {
	excess := -upper
	for _, t := range terms {
		excess += t.weight
	}
	if excess <= 0 {
		return nil, 0
	}
	for k, t := range terms {
		if t.weight > excess {
			terms[k].weight, upper = excess, upper-(t.weight-excess)
		}
	}
	return terms, upper
}

// shrink divides an inequality so that its weights are at most maxWeight. A weight is rounded
// down, or up at the expense of the right side, whichever loses less at the point.
func (s *separator) shrink(terms []term, upper int64) ([]term, int64) {
	var largest int64
	for _, t := range terms {
		largest = max(largest, t.weight)
	}
	if largest <= maxWeight {
		return terms, upper
	}
	divisor, kept := (largest-1)/maxWeight+1, terms[:0]
	for _, t := range terms {
		weight, rest := t.weight/divisor, t.weight%divisor
		if weight > 0 && rest > 0 && s.value(t.literal) > 0.5 {
			weight, upper = weight+1, upper+divisor-rest
		}
		if weight > 0 {
			kept = append(kept, term{t.literal, weight})
		}
	}
	upper, _ = num.FloorDiv(upper, divisor)
	return kept, upper
}
