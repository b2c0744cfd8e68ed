// Package cover finds cheap set covers.
//
// It first maximises the Lagrangian dual on a core of columns, which it renews by pricing all of
// them (Caprara, Fischetti and Toth). Then it alternates between dives guided by that dual, which
// do best where the bound is close, and a row-weighting local search on a core, which needs no bound.
package cover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/local/volume"
	"cipc/corecore/internal/work"
	"cipc/internal/lists"
)

const (
	pricingSteps  = 40 // of the ascent, between two pricings
	maxPricings   = 25
	headStart     = 100_000_000 // the ticks that the ascent may spend before the local search first runs
	corePerRow    = 5           // columns for each row in the smallest core
	coreSizes     = 3           // the local search uses multiples of that, in turn
	firstRun      = 200         // moves for each row, before the local search starts again; it grows
	winnerShare   = 3           // the method that found the best cover gets so many times the effort of the other
	mostKept      = 0.8         // the share of the rows that a dive may leave as the best cover has them
	maxInfeasible = 8           // covers that break a row which was left out, before giving up
)

// Search is the state of the search.
type Search struct {
	embedding
	problem *engine.Binary
	whole   *instance
	rng     *rand.Rand
	meter   work.Meter

	core     *part
	dual     *relaxation // of core, until it has settled
	pricings int
	u        []float64 // the multipliers that gave the bound
	reduced  []float64
	bound    float64

	dive     *dive
	local    *weighting
	runs     int64
	dives    int
	diveLead int64 // the weighted ticks of the ascent and the dives, less those of the local search
	diveWon  bool  // a dive found the best cover

	best       []int32
	cost       float64 // of best
	limit      float64 // a cover is wanted if it costs less
	infeasible int
}

// New returns a search of p, or nil if p is not a covering problem.
func New(p *engine.Binary, seed uint64) *Search {
	in, e := recognise(p)
	if in == nil {
		return nil
	}
	s := &Search{embedding: e, problem: p, whole: in, rng: rand.New(rand.NewPCG(seed, 0)), meter: work.Meter{Rate: work.LocalSearch}, cost: math.Inf(1), bound: math.Inf(-1), limit: math.Inf(1)}
	s.diveLead = -headStart
	s.meter.Add(10 * in.size())
	return s
}

// Bound returns an upper bound on the problem's objective.
func (s *Search) Bound() int64 { return s.value - int64(math.Ceil(max(s.bound, 0))) }

// Done reports whether there is no better cover, or covers have proved not to be solutions.
func (s *Search) Done() bool {
	return math.Ceil(max(s.bound, 0)) >= s.limit || s.infeasible >= maxInfeasible
}

// Step searches for about the given work, and returns the work done.
func (s *Search) Step(ctx context.Context, incumbent engine.BinaryIncumbent, budget int64) int64 {
	s.adopt(incumbent)
	limit := s.limit
	s.meter.Run(ctx, budget, s.advance)
	if s.limit < limit {
		s.try(incumbent, limit)
	}
	return s.meter.Charge()
}

// adopt takes in what others have found.
func (s *Search) adopt(incumbent engine.BinaryIncumbent) {
	limit := float64(s.value - incumbent.Cutoff() + 1)
	if limit >= s.limit {
		return
	}
	s.limit = limit
	if x := incumbent.Best(); x != nil && float64(s.value-s.problem.Value(x)) < s.cost {
		s.best = nil
		for j, on := range x {
			if on != s.ideal[j] {
				s.best = append(s.best, int32(j))
			}
		}
		s.best = s.whole.complete(s.best, s.whole.cost)
		s.cost, s.local = s.whole.total(s.best), nil
		s.meter.Add(3 * len(x))
	}
}

func (s *Search) advance() bool {
	before := s.meter.Ticks
	switch {
	case s.Done():
		return false
	case s.u == nil:
		s.reprice(s.whole.firstMultipliers())
	case s.diveLead <= 0 && s.dual != nil:
		// Where the core is most of the instance, the local search loses little by not waiting for it.
		s.ascend()
		if 2*s.core.size() > s.whole.size() {
			s.diveLead += (s.meter.Ticks - before) * winnerShare
		}
	case s.diveLead <= 0:
		s.continueDive()
		s.diveLead += (s.meter.Ticks - before) * tickWeight(s.diveWon)
	default:
		s.searchLocally()
		s.diveLead -= (s.meter.Ticks - before) * tickWeight(!s.diveWon)
	}
	return true
}

// tickWeight makes the ticks of a method count for more unless it found the best cover.
func tickWeight(winner bool) int64 {
	if winner {
		return 1
	}
	return winnerShare
}

func (s *Search) ascend() {
	s.dual.iterate()
	s.meter.Add(s.core.size() + 8*s.core.rows())
	if s.dual.steps%pricingSteps == 0 {
		s.reprice(s.dual.U)
	}
}

// reprice finds the bound that u gives on the whole instance, and a cover, and renews the core.
func (s *Search) reprice(u []float64) {
	reduced, bound := s.whole.price(u)
	if bound > s.bound {
		s.u, s.reduced, s.bound = slices.Clone(u), reduced, bound
	}
	s.meter.Add(4 * s.whole.size())
	s.submit(s.whole.complete(nil, reduced))
	s.pricings++
	if s.pricings > maxPricings || s.dual != nil && s.dual.Settled() {
		s.dual, s.local, s.diveLead = nil, nil, 0
		return
	}
	var kept []int32
	if s.dual != nil {
		for k, x := range s.dual.x {
			if j := s.core.col[k]; x > unused {
				kept = append(kept, j)
			}
		}
	}
	s.core = s.whole.core(reduced, corePerRow, kept)
	s.dual = s.dual.moveTo(&s.core.instance, u)
	s.meter.Add(6 * s.core.size())
}

// continueDive goes on with a dive. One that ends early is completed by its LP values.
func (s *Search) continueDive() {
	switch d := s.dive; {
	case d == nil:
		s.startDive()
	case d.complete() || s.limit-d.spent-d.dual.Value < volume.LeastGap:
		key := slices.Repeat([]float64{math.Inf(1)}, s.whole.cols())
		for k, j := range d.rest.col {
			key[j] = -d.dual.x[k]
		}
		s.meter.Add(s.whole.cols() + s.core.size())
		if s.submit(s.whole.complete(d.fixed, key)) {
			s.diveWon, s.local = true, nil
		}
		s.dive = nil
	default:
		s.meter.Add(d.advance(s.rng))
	}
}

// startDive keeps a random share of the best cover, except the first time.
func (s *Search) startDive() {
	var share float64
	s.dives++
	if s.dives > 1 {
		share = mostKept * s.rng.Float64()
	}
	kept, covered := s.whole.leastWasteful(s.best, s.u, share, s.rng)
	core := s.whole.core(s.reduced, 2*corePerRow, s.best)
	s.dive = newDive(s.whole, s.whole.restrict(core.col, covered), s.u, kept)
	s.meter.Add(3*s.whole.size() + 10*core.size())
}

// searchLocally goes on with the local search, which now and then starts again from the best cover.
func (s *Search) searchLocally() {
	if s.local == nil || s.local.moves > firstRun*s.runs*int64(s.whole.rows()) {
		start := make([]bool, s.whole.cols())
		for _, j := range s.best {
			start[j] = true
		}
		core := s.whole.core(s.reduced, corePerRow*int(1+s.runs%coreSizes), s.best)
		s.local = newWeighting(core, start, s.rng)
		s.runs++
		s.meter.Add(3*s.whole.size() + 6*core.size())
	}
	s.meter.Add(s.local.move(s.limit))
	if len(s.local.uncovered.Members) == 0 && s.submit(lists.Pick(s.local.col, s.local.taken.Members)) {
		s.diveWon = false
	}
}

// submit keeps a cover that is as good as the best, and reports whether it is wanted.
func (s *Search) submit(cover []int32) bool {
	cost := s.whole.total(cover)
	s.meter.Add(2 * len(cover))
	if cost <= s.cost {
		s.best, s.cost = cover, cost
	}
	wanted := cost < s.limit
	s.limit = min(s.limit, cost)
	return wanted
}

// try posts the best cover. If that breaks a row which was left out, it no longer sets the limit.
func (s *Search) try(incumbent engine.BinaryIncumbent, oldLimit float64) {
	x := slices.Clone(s.ideal)
	for _, j := range s.best {
		x[j] = !x[j]
	}
	s.meter.Add(3 * (len(s.problem.Col) + len(x)))
	if s.problem.Feasible(x) {
		incumbent.Try(x)
	} else {
		s.infeasible, s.limit, s.cost = s.infeasible+1, oldLimit, math.Inf(1)
	}
}
