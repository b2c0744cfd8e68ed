package presolve

// Work is counted in terms visited.
const (
	// The whole run may spend baseWork, and workPerTerm for each nonzero.
	baseWork    = 2_000_000
	workPerTerm = 250

	// A pass starts with trialPerTerm for each nonzero, but no more than
	// trialMost beyond two visits of each, and earns reward for each change.
	trialPerTerm = 30
	trialLeast   = 10_000
	trialMost    = 1_000_000
	reward       = 5_000
)

// spend counts terms visited.
func (s *state) spend(terms int) {
	s.Add(terms)
	s.cancelled = s.Ended(s.ctx)
}

// alive reports whether there is any point in going on.
func (s *state) alive() bool { return !s.infeasible && !s.cancelled && s.Ticks < s.limit }

// allowance keeps the cost of a pass in proportion to what it finds.
type allowance struct {
	s       *state
	until   int64
	changes int
}

func (s *state) allow() allowance {
	terms := int64(s.nonzeros())
	return allowance{s: s, until: s.Ticks + trialLeast + min(trialPerTerm*terms, trialMost+2*terms), changes: s.changes}
}

// left reports whether the pass may go on.
func (a allowance) left() bool {
	return a.s.alive() && a.s.Ticks < a.until+reward*int64(a.s.changes-a.changes)
}
