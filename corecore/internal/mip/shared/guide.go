package shared

import "cipc/corecore/internal/lp/simplex"

// Guide is a solution of the root LP, which steers the heuristics.
type Guide struct {
	X, Reduced []float64
	Source     Source
	Basis      *simplex.Basis // before any cut; nil unless Solved
	Work       int64          // of the first LP, so far
}

// Source is where a guide comes from.
type Source uint8

// The sources, from worst to best.
const (
	Unfinished Source = iota
	Estimated
	Solved
)

// Guide returns the latest guide. Before the first, it has no X.
func (s *State) Guide() Guide {
	if g := s.guide.Load(); g != nil {
		return *g
	}
	return Guide{}
}

// Propose makes g the guide, unless that has a better source.
func (s *State) Propose(g Guide) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.Guide().Source <= g.Source {
		s.guide.Store(&g)
	}
}

// Relaxed reports whether the root LP has been solved.
func (s *State) Relaxed() bool { return s.Guide().Source == Solved }
