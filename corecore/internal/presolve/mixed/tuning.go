package mixed

import "cipc/corecore/internal/engine"

// Effort, in the ticks of work.Presolve.
const (
	// A run may spend baseWork, and workPerEntry for each nonzero and column.
	baseWork, workPerEntry = 2_000_000, 400
	// A costly pass starts with trialPerEntry for each nonzero, up to trialMost, and earns reward for each change.
	trialPerEntry, trialMost, reward = 40, 2_000_000, 5_000
	// sumCost is the ticks of adding a term to a sum that tracks its error.
	sumCost = 2

	// A row with more than longRow entries is tidied after the others.
	longRow = 64

	maxRounds, maxSweeps = 5, 20
	// Rules run again after one change for so many columns.
	fruitfulShare = 200
)

// Limits that trade reductions against the size and the condition of what is left.
const (
	// hugeBound is the magnitude from which a bound counts as open in an activity, as it would drown the other terms.
	hugeBound = 1e10
	// largeBound is the magnitude from which a derived bound is not worth keeping on a Continuous column that had none.
	largeBound = 1e6
	// leastGain is the share of a wide domain that a derived bound must cut off. Less would let bounds creep.
	leastGain = 0.05
	// mostMoves bounds the steps of propagation on a column. A chain of rows could take as many as it has links.
	mostMoves = 8
	// narrow is the width up to which every step of an integer bound is taken.
	narrow = 1000
	// leastPivot is the least ratio of a pivot to the largest weight of its equation.
	leastPivot = 1e-3
	// mostFill is the number of nonzeros that a substitution may add.
	mostFill = 2
	// mostWhole bounds the whole numbers that scaling and substitution may make.
	mostWhole = 1e9
	// mostSlacks bounds the columns projected out of one row, as each keeps a copy of it.
	mostSlacks = 8
)

// The tolerances of a Tolerant problem, beyond engine.Noise. The last two are relative to a value, or to 1 if that is more.
const (
	// cancelled is the share of two weights that is taken for noise if no more is left of their difference.
	cancelled = 1e-11
	// negligible is an error that is accepted where a row or a bound is replaced.
	negligible = 1e-9
	// mostCancellation is how many times its own size the terms of a bound may be before it is rounded outwards.
	mostCancellation = 100
	// widestSide is the largest ratio of a side to a weight at which the rounding of the side is still far below one step of that column.
	widestSide = 1e12
	// clearly is what numbers that are not whole must miss by before a point is ruled out.
	clearly = engine.Feasibility
)

// spend counts ticks.
func (s *state) spend(ticks int) {
	s.Add(ticks)
	s.cancelled = s.Ended(s.ctx)
}

// alive reports whether there is any point in going on.
func (s *state) alive() bool { return !s.infeasible && !s.cancelled && s.Ticks < s.limit }

// allow returns a function that reports whether a pass that starts now may go on.
func (s *state) allow() func() bool {
	until, changes := s.Ticks+reward+min(trialPerEntry*int64(s.nonzeros), trialMost), s.changes
	return func() bool { return s.alive() && s.Ticks < until+reward*int64(s.changes-changes) }
}
