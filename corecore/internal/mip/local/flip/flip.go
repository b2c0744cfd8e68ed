// Package flip is a weighting local search for any 0/1 program, in the line of NuPBO and feasibility jump.
//
// Each step compares flips that would repair a few broken rows, or gain profit, and makes the best. When
// none scores, the broken rows gain weight, and so does the profit while it is below the cutoff. A flip
// that enters an at-most-one row displaces the literal that was there, so the search moves between
// assignments and packings in single steps. After a long time without success it returns
// to the incumbent, and goes on in another strategy.
package flip

import (
	"context"
	"math/rand/v2"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
	"cipc/internal/lists"
	"cipc/internal/num"
)

const (
	tenure          = 3   // steps for which a flipped column stays, at least
	tenureSpread    = 10  // and at random so many more
	maxRaised       = 256 // rows that gain weight in one step, which bounds its cost
	firstStallLimit = 500 // steps without success before a restart, and one for each column
	stallLimitRise  = 8   // each restart adds this part
)

// Temperatures lie between these, in mean profits.
const minTemperature, maxTemperature = 0.01, 0.3

// strategy is how the search behaves where no move scores. Each kind of model favours another.
type strategy struct {
	forceMoves  bool    // repair a broken row even so, rather than wait for the weights
	pressProfit bool    // raise the weight of profit even while rows are broken
	temperature float64 // for moves from a feasible point, which no weight could make worth while
}

// Search is the state of the search.
type Search struct {
	*state
	strategy
	rng   *rand.Rand
	meter work.Meter

	cutoff  int64
	base    []bool    // the best point, or else that of the last restart
	changed lists.Set // the columns that differ from it
	found   bool      // base is feasible

	steps      int64
	freeAt     []int64 // by column: the step from which it may be flipped again
	deadline   int64   // the step at which to restart
	stallLimit int64

	move, trial []int32 // the best move of this step, and scratch space
	score       float64 // of move
}

// New returns a search of p.
func New(p *engine.Binary, seed uint64) *Search {
	s := &Search{
		state: newState(p), strategy: strategy{pressProfit: true, temperature: minTemperature}, rng: rand.New(rand.NewPCG(seed, 0)), meter: work.Meter{Rate: work.LocalSearch},
		cutoff: engine.NoCutoff, changed: lists.NewSet(p.Cols()), freeAt: make([]int64, p.Cols()), stallLimit: int64(firstStallLimit + p.Cols()),
	}
	s.base, s.deadline = slices.Clone(s.x), s.stallLimit
	s.meter.Add(20 * s.size())
	return s
}

// Bound returns engine.NoBound.
func (s *Search) Bound() int64 { return engine.NoBound }

// Done reports whether the point has all the profit there is, and yet is not wanted.
func (s *Search) Done() bool { return len(s.gainers.Members) == 0 && s.value < s.cutoff }

// Step searches for about the given work, and returns the work done.
func (s *Search) Step(ctx context.Context, incumbent engine.BinaryIncumbent, budget int64) int64 {
	if cutoff := incumbent.Cutoff(); cutoff > s.cutoff {
		s.cutoff = cutoff
		if x := incumbent.Best(); x != nil {
			copy(s.base, x)
			s.found = true
			s.returnToBase()
		}
	}
	cutoff := s.cutoff
	s.meter.Run(ctx, budget, s.advance)
	if s.cutoff > cutoff {
		incumbent.Try(s.base)
		s.meter.Add(3 * s.size())
	}
	return s.meter.Charge()
}

func (s *Search) returnToBase() {
	s.reset(s.base)
	s.changed.Clear()
	s.deadline = s.steps + s.stallLimit
}

func (s *Search) restart() {
	if !s.found {
		copy(s.base, s.x)
	}
	s.stallLimit += s.stallLimit / stallLimitRise
	s.strategy = strategy{forceMoves: s.rng.IntN(2) == 0, pressProfit: s.rng.IntN(2) == 0, temperature: num.LogUniform(s.rng, minTemperature, maxTemperature)}
	s.returnToBase()
}

func (s *Search) advance() bool {
	s.steps++
	if s.steps > s.deadline {
		s.restart()
	}
	if len(s.broken.Members) == 0 && s.value >= s.cutoff {
		s.record()
	}
	s.choose()
	if s.score > 0 || s.stuck() {
		for _, j := range s.move {
			s.flip(j)
			s.changed.Put(j, s.x[j] != s.base[j])
			s.freeAt[j] = s.steps + tenure + s.rng.Int64N(tenureSpread)
		}
	}
	s.meter.Add(s.visits + 50)
	s.visits = 0
	return !s.Done()
}

// record makes the point the best so far, at the cost of only the flips that led to it.
func (s *Search) record() {
	for _, j := range s.changed.Members {
		s.base[j] = s.x[j]
	}
	s.changed.Clear()
	s.found, s.cutoff, s.deadline = true, s.value+1, s.steps+s.stallLimit
}

// stuck raises the weights, as the move does not score, and reports whether to make it all the same.
func (s *Search) stuck() bool {
	for i := range s.sample(s.broken.Members, maxRaised) {
		s.rows[i].weight += s.rows[i].unit
		s.visits += 2
	}
	feasible := len(s.broken.Members) == 0
	if s.value < s.cutoff && (feasible || s.pressProfit && s.found) {
		s.profitWeight += s.profitUnit
	}
	if feasible {
		return -s.score <= s.temperature*s.rng.ExpFloat64()*s.profitWeight/s.profitUnit
	}
	return s.forceMoves
}
