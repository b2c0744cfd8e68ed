// Package pack finds profitable set packings, such as the winners of a combinatorial auction.
//
// It prices the rows by Lagrangian relaxation, and then anneals: a move inserts an item, mostly one with a
// good surplus, and ejects those in its way. That usually leaves rows empty, which later moves may fill.
// So an empty row is credited with a part of its price, which falls to nothing as the search cools.
package pack

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/local/volume"
	"cipc/corecore/internal/work"
	"cipc/internal/lists"
	"cipc/internal/num"
)

const (
	maxAscent = 400  // steps
	targetGap = 0.05 // how far beyond its value the ascent aims, as a part of that value

	firstCycle  = 50 // sweeps, each of one move for every item
	cycleGrowth = 1.3
	batch       = 256 // moves at one temperature
)

// Each cycle draws its first temperature, in mean profits of a packed item, and its first credit.
const (
	leastHeat, mostHeat = 0.08, 0.3
	mostCredit          = 0.6
	cooling             = 0.35 // over a cycle
)

const unowned = -1

// Search is the state of the search.
type Search struct {
	*instance
	rng   *rand.Rand
	meter work.Meter

	dual     *volume.Ascent
	steps    int
	order    []int32   // the items with a profit, by falling surplus; nil until the ascent ends
	rowPrice []float64 // by item: the price of its rows
	unit     float64   // the mean profit of an item in the greedy packing

	owner   []int32 // by row
	taken   lists.Set
	total   float64 // the profit of taken
	ejected []int32

	moves, cycle float64 // the progress of this annealing, and its length
	heat, credit float64 // at its start

	best []int32
	goal float64 // a packing is wanted if it earns this much
}

// New returns a search of p, or nil if p is not a packing problem.
func New(p *engine.Binary, seed uint64) *Search {
	in := recognise(p)
	if in == nil {
		return nil
	}
	s := &Search{
		instance: in, rng: rand.New(rand.NewPCG(seed, 0)), meter: work.Meter{Rate: work.LocalSearch}, dual: volume.New(in.firstPrices()),
		owner: slices.Repeat([]int32{unowned}, in.rows), taken: lists.NewSet(p.Cols()),
	}
	s.meter.Add(10 * in.size())
	return s
}

// Bound returns engine.NoBound.
func (s *Search) Bound() int64 { return engine.NoBound }

// Done reports whether the prices leave no room for a better packing.
func (s *Search) Done() bool { return -s.dual.Value-(s.goal-1) < volume.LeastGap }

// Step searches for about the given work, and returns the work done.
func (s *Search) Step(ctx context.Context, incumbent engine.BinaryIncumbent, budget int64) int64 {
	s.goal = max(s.goal, float64(incumbent.Cutoff()-s.value))
	goal := s.goal
	s.meter.Run(ctx, budget, s.advance)
	if s.goal > goal {
		x := slices.Clone(s.empty)
		for _, j := range s.best {
			x[j] = !x[j]
		}
		incumbent.Try(x)
		s.meter.Add(3 * s.size())
	}
	return s.meter.Charge()
}

func (s *Search) advance() bool {
	s.keep()
	switch {
	case s.Done():
		return false
	case s.order != nil:
		s.anneal()
	case s.steps < maxAscent && !s.dual.Settled():
		s.steps++
		s.dual.Iterate(s.evaluate, targetGap*max(-s.dual.Value, 1))
		s.meter.Add(s.size() + 8*s.rows)
	default:
		s.rank()
	}
	return true
}

// rank orders the items, and packs them greedily in that order.
func (s *Search) rank() {
	s.rowPrice = make([]float64, len(s.profit))
	for j := range int32(len(s.profit)) {
		s.rowPrice[j] = s.price(j, s.dual.U)
		if s.profit[j] > 0 {
			s.order = append(s.order, j)
		}
	}
	slices.SortStableFunc(s.order, func(a, b int32) int { return cmp.Compare(s.rowPrice[a]-s.profit[a], s.rowPrice[b]-s.profit[b]) })
	s.startCycle(firstCycle * float64(len(s.order)))
	s.unit = s.total / float64(len(s.taken.Members))
	s.meter.Add(50 * len(s.order))
}

// startCycle first makes a pass of the moves that lose nothing.
func (s *Search) startCycle(length float64) {
	for _, j := range s.order {
		s.try(j, 0, 0)
	}
	s.keep()
	s.moves, s.cycle = 0, length
	s.heat, s.credit = num.LogUniform(s.rng, leastHeat, mostHeat), mostCredit*s.rng.Float64()
}

func (s *Search) anneal() {
	progress := s.moves / s.cycle
	temperature, credit := s.unit*s.heat*math.Pow(cooling, progress), s.credit*(1-progress)
	for range batch {
		at := s.rng.Float64()
		s.try(s.order[int(at*at*at*float64(len(s.order)))], credit, temperature*s.rng.ExpFloat64())
		s.keep()
	}
	s.moves += batch
	if s.moves >= s.cycle {
		s.startCycle(s.cycle * cycleGrowth)
	}
}

// try inserts item j if that loses less than allowed, when empty rows earn the given part of their price.
func (s *Search) try(j int32, credit, allowed float64) {
	rows := s.rowsOf.At(j)
	s.meter.Add(20 + 2*len(rows))
	if s.taken.Has(j) {
		return
	}
	allowed += s.profit[j] - credit*s.rowPrice[j]
	s.ejected = s.ejected[:0]
	for _, i := range rows {
		if k := s.owner[i]; k != unowned && !slices.Contains(s.ejected, k) {
			allowed -= s.profit[k] - credit*s.rowPrice[k]
			if allowed < 0 {
				return
			}
			s.ejected = append(s.ejected, k)
		}
	}
	if allowed < 0 {
		return
	}
	for _, k := range s.ejected {
		s.taken.Remove(k)
		s.total -= s.profit[k]
		s.assign(k, unowned)
	}
	s.taken.Add(j)
	s.total += s.profit[j]
	s.assign(j, j)
}

func (s *Search) assign(j, owner int32) {
	rows := s.rowsOf.At(j)
	for _, i := range rows {
		s.owner[i] = owner
	}
	s.meter.Add(5 + len(rows))
}

// keep saves the packing if it is wanted.
func (s *Search) keep() {
	if s.total >= s.goal {
		s.goal, s.best = s.total+1, append(s.best[:0], s.taken.Members...)
		s.meter.Add(len(s.best) / 8)
	}
}
