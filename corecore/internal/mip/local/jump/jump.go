// Package jump is a weighting local search for problems with integer and continuous columns, after the
// Feasibility Jump of Luteberget and Sartor.
//
// Each step makes the best of a sample of moves. When none scores, the broken rows gain weight, and so
// does the profit once there is a solution to beat. Slacks, sums and maxima are derived from the other
// columns, so they never stand between the search and a solution. After a long time without success it
// returns to the incumbent, and goes on with another strategy.
package jump

import (
	"context"
	"math"
	"math/rand/v2"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

const (
	tenure          = 3   // steps for which a column may not go back, at least
	tenureSpread    = 10  // and at random so many more
	maxRaised       = 256 // rows that gain weight in one step, which bounds its cost
	firstStallLimit = 200 // steps without success before a restart, and one for each column
	stallLimitRise  = 8   // each restart adds this part

	pairsChance = 0.75 // that a strategy has moves of two columns, which cost more but keep equalities

	// leastGain is the relative gain worth a new solution, if the objective is not whole. Each one costs an LP.
	leastGain = 1e-5
)

// strategy is the settings that no one value suits. Each restart draws them anew.
type strategy struct {
	optional    bool // derive the optional columns too
	pairs       bool // let a move set two columns
	forceMoves  bool // repair a broken row even if that does not score, rather than wait for the weights
	pressProfit bool // raise the weight of profit even while rows are broken
}

// Search is the state of the search.
type Search struct {
	*state
	strategy
	rng *rand.Rand

	whole   bool      // the objective is
	cutoff  float64   // as last seen
	goal    float64   // the least value wanted
	base    []float64 // the best point, or else that of the last restart
	changed lists.Set // the columns that may differ from it
	found   bool      // base is feasible

	pressure         float64 // the weight of a typical change of profit
	gains, gainCount float64 // the changes of profit in the moves scored so far
	gainUnit         float64 // the reciprocal of their mean, as of this step

	steps      int64
	freeAt     []int64 // by literal: the step from which its column may go that way again
	deadline   int64   // the step at which to restart
	stallLimit int64

	start       float64   // the value before this step
	best, trial []setting // moves
	score       float64   // of best
	breakpoints []breakpoint
}

// New returns a search of p, which starts as near to 0 as the bounds allow.
func New(p *engine.Problem, seed uint64) *Search {
	s := &Search{
		state: newState(p), strategy: strategy{optional: true, pairs: true, forceMoves: true}, rng: rand.New(rand.NewPCG(seed, 0)),
		whole: p.WholeObjective(), cutoff: -engine.Inf, goal: -engine.Inf, base: make([]float64, p.Cols()), changed: lists.NewSet(p.Cols()),
		freeAt: make([]int64, 2*p.Cols()), stallLimit: int64(firstStallLimit + p.Cols()),
	}
	for j := range int32(p.Cols()) {
		s.base[j] = s.clamp(j, 0)
	}
	s.returnToBase()
	return s
}

// Done reports whether there is a solution, and no objective to improve.
func (s *Search) Done() bool { return s.goal > 0 && len(s.terms.At(s.objective())) == 0 }

// Step searches for about the given work, and returns the work done.
func (s *Search) Step(ctx context.Context, incumbent engine.Incumbent, budget int64) int64 {
	if cutoff := incumbent.Cutoff(); cutoff > s.cutoff {
		s.cutoff = cutoff
		// The incumbent may be this search's own point, with better values in the continuous columns.
		if x := incumbent.Best(); x != nil && cutoff > s.goal {
			copy(s.base, x)
			s.found, s.goal = true, s.above(s.Value(x))
			s.returnToBase()
		}
		s.goal = max(s.goal, cutoff)
	}
	goal, found := s.goal, s.found
	// A first solution is passed on at once.
	s.meter.Run(ctx, budget, func() bool { return s.advance() && s.found == found })
	if s.goal > goal {
		s.meter.Add(10 * s.size())
		if !s.Feasible(s.base) || !incumbent.Try(s.base) && incumbent.Cutoff() <= s.Value(s.base) {
			// Rounding has hidden a violation. What is wanted stays as it was.
			s.goal, s.found = goal, false
			s.restart()
		}
	}
	return s.meter.Charge()
}

// above returns the least value that is worth finding after a solution.
func (s *Search) above(value float64) float64 {
	if s.whole {
		return value + 1
	}
	return value + leastGain*max(math.Abs(value), 1)
}

func (s *Search) profitWeight() float64 { return s.pressure * s.gainUnit }

func (s *Search) returnToBase() {
	s.changed.Clear()
	s.reset(s.base, s.optional)
	s.finish()
	s.deadline, s.pressure = s.steps+s.stallLimit, 0
}

func (s *Search) restart() {
	if !s.found {
		copy(s.base, s.x)
	}
	s.stallLimit += s.stallLimit / stallLimitRise
	coin := func() bool { return s.rng.IntN(2) == 0 }
	s.strategy = strategy{optional: coin(), pairs: s.rng.Float64() < pairsChance, forceMoves: coin(), pressProfit: coin()}
	s.returnToBase()
}

// finish commits the moves so far.
func (s *Search) finish() {
	for _, old := range s.oldCols {
		s.changed.Put(old.index, true)
	}
	s.commit()
}

func (s *Search) advance() bool {
	s.steps++
	if s.steps > s.deadline {
		s.restart()
	}
	if len(s.broken.Members) == 0 && s.value >= s.goal {
		s.record()
	}
	s.start, s.gainUnit = s.value, 0
	if s.gains > 0 {
		s.gainUnit = s.gainCount / s.gains
	}
	s.choose()
	if s.score > 0 || s.stuck() {
		for _, set := range s.best {
			back := engine.Fix(int(set.index), set.value < s.x[set.index])
			s.freeAt[back] = s.steps + tenure + s.rng.Int64N(tenureSpread)
			s.move(set.index, set.value)
		}
		s.finish()
	}
	s.meter.Add(50)
	return !s.Done()
}

// record makes the point the best so far, at the cost of only the moves that led to it.
func (s *Search) record() {
	for _, j := range s.changed.Members {
		s.base[j] = s.x[j]
	}
	s.changed.Clear()
	s.found, s.goal, s.deadline = true, s.above(s.value), s.steps+s.stallLimit
}

// stuck raises the weights, as the move does not score, and reports whether to make it all the same.
func (s *Search) stuck() bool {
	broken := s.broken.Members
	for k := range min(len(broken), maxRaised) {
		if len(broken) > maxRaised {
			k = s.rng.IntN(len(broken))
		}
		s.rows[broken[k]].weight++
		s.meter.Ticks += 2
	}
	if s.value < s.goal && (len(broken) == 0 || s.pressProfit && s.found) {
		s.pressure++
	}
	return s.forceMoves || len(broken) == 0 && s.pressure > 1
}
