// Package flip is a weighting local search for any 0/1 program, in the line of NuPBO and feasibility jump.
//
// Each step compares flips that would mend a few broken rows, or gain profit, and makes the best. When
// none scores, the broken rows gain weight, and so does the profit while it is below the cutoff. A flip
// that enters an at-most-one row displaces the literal that was there, so the search moves between
// assignments and packings in single steps. After a long time without success it returns
// to the incumbent, and goes on in another style.
package flip

import (
	"context"
	"math/rand/v2"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/local/draw"
	"cipc/corecore/internal/mip/local/effort"
	"cipc/internal/lists"
)

const (
	tenure        = 3   // steps for which a flipped column stays, at least
	tenureSpread  = 10  // and at random so many more
	maxRaised     = 256 // rows that gain weight in one step, which bounds its cost
	firstPatience = 500 // steps without success before a restart, and one for each column
	patienceRise  = 8   // each restart adds this part
)

// Temperatures lie between these, in mean profits.
const coldest, hottest = 0.01, 0.3

// style is how the search behaves where no move scores. Each kind of model favours another.
type style struct {
	restless    bool    // mend a broken row even so, rather than wait for the weights
	eager       bool    // raise the weight of profit even while rows are broken
	temperature float64 // for moves from a feasible point, which no weight could make worth while
}

// Search is the state of the search.
type Search struct {
	*state
	style
	rng   *rand.Rand
	meter effort.Meter

	cutoff int64
	home   []bool    // the best point, or else that of the last restart
	away   lists.Set // the columns that differ from it
	found  bool      // home is feasible

	steps    int64
	freeAt   []int64 // by column: the step from which it may be flipped again
	deadline int64   // the step at which to restart
	patience int64

	move, trial []int32 // the best move of this step, and scratch space
	score       float64 // of move
}

// New returns a search of p.
func New(p *engine.Binary, seed uint64) *Search {
	s := &Search{
		state: newState(p), style: style{eager: true, temperature: coldest}, rng: rand.New(rand.NewPCG(seed, 0)),
		cutoff: engine.NoCutoff, away: lists.NewSet(p.Cols()), freeAt: make([]int64, p.Cols()), patience: int64(firstPatience + p.Cols()),
	}
	s.home, s.deadline = slices.Clone(s.x), s.patience
	s.meter.Add(20 * s.size())
	return s
}

// Bound returns engine.NoBound.
func (s *Search) Bound() int64 { return engine.NoBound }

// Done reports whether the point has all the profit there is, and yet is not wanted.
func (s *Search) Done() bool { return len(s.gainers.Members) == 0 && s.value < s.cutoff }

// Step searches for about the given work, and returns the work done.
func (s *Search) Step(ctx context.Context, board engine.BinaryIncumbent, budget int64) int64 {
	if cutoff := board.Cutoff(); cutoff > s.cutoff {
		s.cutoff = cutoff
		if x := board.Best(); x != nil {
			copy(s.home, x)
			s.found = true
			s.goHome()
		}
	}
	cutoff := s.cutoff
	if s.meter.Run(ctx, budget, s.advance); s.cutoff > cutoff {
		board.Try(s.home)
		s.meter.Add(3 * s.size())
	}
	return s.meter.Charge()
}

func (s *Search) goHome() {
	s.reset(s.home)
	s.away.Clear()
	s.deadline = s.steps + s.patience
}

func (s *Search) restart() {
	if !s.found {
		copy(s.home, s.x)
	}
	s.patience += s.patience / patienceRise
	s.style = style{restless: s.rng.IntN(2) == 0, eager: s.rng.IntN(2) == 0, temperature: draw.Between(s.rng, coldest, hottest)}
	s.goHome()
}

func (s *Search) advance() bool {
	if s.steps++; s.steps > s.deadline {
		s.restart()
	}
	if len(s.broken.Members) == 0 && s.value >= s.cutoff {
		s.settle()
	}
	if s.choose(); s.score > 0 || s.stuck() {
		for _, j := range s.move {
			s.flip(j)
			s.away.Put(j, s.x[j] != s.home[j])
			s.freeAt[j] = s.steps + tenure + s.rng.Int64N(tenureSpread)
		}
	}
	s.meter.Add(s.visits + 50)
	s.visits = 0
	return !s.Done()
}

// settle makes the point the best so far, at the cost of only the flips that led to it.
func (s *Search) settle() {
	for _, j := range s.away.Members {
		s.home[j] = s.x[j]
	}
	s.away.Clear()
	s.found, s.cutoff, s.deadline = true, s.value+1, s.steps+s.patience
}

// stuck raises the weights, as the move does not score, and reports whether to make it all the same.
func (s *Search) stuck() bool {
	for i := range s.sample(s.broken.Members, maxRaised) {
		s.rows[i].weight += s.rows[i].unit
		s.visits += 2
	}
	feasible := len(s.broken.Members) == 0
	if s.value < s.cutoff && (feasible || s.eager && s.found) {
		s.greed += s.profitUnit
	}
	if feasible {
		return -s.score <= s.temperature*s.rng.ExpFloat64()*s.greed/s.profitUnit
	}
	return s.restless
}
