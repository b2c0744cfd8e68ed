// Package assign searches problems that choose one option from each of many groups, within a few
// resources: generalised assignment, and multiple-choice knapsacks.
//
// It prices the resources by Lagrangian relaxation, and then anneals with ejection chains, in cycles
// that grow longer. Overloads are allowed, at a penalty.
package assign

import (
	"context"
	"math"
	"math/rand/v2"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/local/volume"
	"cipc/corecore/internal/work"
)

const (
	maxAscent = 1000 // steps
	targetGap = 0.05 // how far beyond its value the ascent aims, as a part of the range of the costs

	firstCycle  = 30 // rounds
	cycleGrowth = 1.2
	batch       = 32 // chains between two changes of the penalties

	chainReach = 0.4 // as multiples of the scale
	chainNoise = 0.6
)

// Search is the state of the search.
type Search struct {
	problem *engine.Binary
	model   *model
	spread  float64 // of the model's costs
	rng     *rand.Rand
	meter   work.Meter

	dual   *volume.Ascent
	steps  int
	prices []float64 // nil until the ascent ends

	chains chainer
	cycle  cycle
	best   []int32 // by group
	limit  float64 // a choice is wanted if it costs less
}

// New returns a search of p, or nil if p has another structure.
func New(p *engine.Binary, seed uint64) *Search {
	m := recognise(p)
	if m == nil {
		return nil
	}
	s := &Search{
		problem: p, model: m, spread: m.spread(), rng: rand.New(rand.NewPCG(seed, 0)), meter: work.Meter{Rate: work.LocalSearch},
		dual: volume.New(make([]float64, len(m.capacity))), limit: math.Inf(1),
	}
	s.meter.Add(30 * (len(p.Col) + p.Cols()))
	return s
}

// Bound returns engine.NoBound. The LP of such a problem is quick, and says as much as the prices.
func (s *Search) Bound() int64 { return engine.NoBound }

// Done reports whether the prices leave no room for a better choice.
func (s *Search) Done() bool { return s.limit-s.dual.Value < volume.LeastGap }

// Step searches for about the given work, and returns the work done.
func (s *Search) Step(ctx context.Context, incumbent engine.BinaryIncumbent, budget int64) int64 {
	if cutoff := incumbent.Cutoff(); cutoff > engine.NoCutoff && float64(s.model.value-cutoff+1) < s.limit {
		s.limit = float64(s.model.value - cutoff + 1)
		if x := incumbent.Best(); x != nil {
			s.best = s.model.choices(x)
			s.meter.Add(s.model.size())
		}
	}
	limit := s.limit
	s.meter.Run(ctx, budget, s.advance)
	if s.limit < limit {
		incumbent.Try(s.model.point(s.best, s.problem.Cols()))
		s.meter.Add(4 * s.model.size())
	}
	return s.meter.Charge()
}

func (s *Search) advance() bool {
	m := s.model
	switch {
	case s.Done():
		return false
	case s.prices != nil:
		s.anneal()
	case s.steps < maxAscent && !s.dual.Settled():
		s.steps++
		s.dual.Iterate(m.evaluate, targetGap*s.spread*float64(m.groups.Len()))
		s.meter.Add(2 * m.size())
	default:
		s.prices = m.prices(s.dual.U)
		s.chains = chainer{state: newState(m, m.rank(s.prices)), rng: s.rng}
		s.cycle = newCycle(firstCycle, s.rng)
		s.meter.Add(20 * m.size())
	}
	return true
}

// anneal tries a batch of chains.
func (s *Search) anneal() {
	c := &s.chains
	scale := min((s.limit-s.dual.Value)/float64(len(s.prices)), s.spread)
	temperature := scale * s.cycle.temperature()
	c.reach, c.noise = scale*chainReach, scale*chainNoise
	s.cycle.steer(c.state, s.prices, s.spread)
	s.keep()
	for range batch {
		first, differs := s.opening(scale * s.cycle.breadth)
		if differs && c.try(first, temperature*s.rng.ExpFloat64()) {
			s.keep()
		}
	}
	s.meter.Add(c.visits + 35*batch + 5*len(s.prices))
	c.visits = 0
	s.cycle.round += batch / float64(len(c.chosen))
	if s.cycle.over() {
		s.cycle = newCycle(s.cycle.length*cycleGrowth, s.rng)
		if s.best != nil && s.rng.IntN(2) == 0 {
			c.state = newState(s.model, s.best)
			s.cycle.soft = math.Sqrt(s.cycle.soft) // firmer, so that some of the incumbent survives
		}
	}
}

// opening returns an option to start a chain with, and whether it is not chosen already.
// Its group is often one that uses an overloaded resource.
func (s *Search) opening(breadth float64) (int32, bool) {
	c := &s.chains
	g := s.rng.Int32N(int32(len(c.chosen)))
	if r := &c.resources[s.rng.IntN(len(c.resources))]; r.slack < 0 && len(r.users) > 0 {
		g = c.options[r.users[s.rng.IntN(len(r.users))]].group
	}
	group := c.groups.At(g)
	limit := c.options[c.chosen[g]].reduced + breadth*s.rng.ExpFloat64()
	if s.best == nil && s.cycle.round > s.cycle.length {
		limit = math.Inf(1) // the first feasible choice may need dear options
	}
	n := 1
	for n < len(group) && c.options[group[n]].reduced < limit {
		n++
	}
	c.visits += n
	o := group[s.rng.IntN(n)]
	return o, o != c.chosen[g]
}

// keep saves the present choice if it is wanted.
func (s *Search) keep() {
	if c := &s.chains; c.overloaded == 0 && c.cost < s.limit {
		s.limit, s.best = c.cost, append(s.best[:0], c.chosen...)
		s.meter.Add(len(s.best) / 8)
	}
}
