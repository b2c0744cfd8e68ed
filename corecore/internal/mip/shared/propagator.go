package shared

import (
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/domain"
)

// Propagator is a domain solver that trades facts with the others. It is for one goroutine.
type Propagator struct {
	*domain.Solver
	state  *State
	cutoff float64
	taken  int // of the shared facts
}

// NewPropagator returns a propagator of f, which is a formula of the problem.
func (s *State) NewPropagator(f *domain.Formula) *Propagator {
	return &Propagator{Solver: domain.New(f), state: s, cutoff: -engine.Inf}
}

// Refresh takes in a new cutoff and new facts, going back to level 0 if there are any, and hands
// out its own facts. It returns false, and ends the search, if no point is left.
func (p *Propagator) Refresh() bool {
	facts, _ := p.state.Facts()
	if cutoff := p.state.Incumbent.Cutoff(); cutoff > p.cutoff {
		p.cutoff = cutoff
		p.Require(cutoff)
	}
	if p.taken < len(facts) {
		p.Backtrack(0)
		for _, b := range facts[p.taken:] {
			p.Assume(b)
		}
		p.taken = len(facts)
	}
	if p.Crowded() {
		p.Forget()
	}
	if p.Refuted() || p.Level() == 0 && !p.Propagate() {
		p.state.Finish()
		return false
	}
	if own := p.NewFacts(); len(own) > 0 {
		p.state.publish(own)
	}
	return true
}

// Attempt opens a level with b unless it holds already or propagation refutes it, and reports whether it holds. It learns nothing.
func (p *Propagator) Attempt(b engine.Branch) bool {
	if p.Holds(b) || p.Holds(b.Not()) {
		return p.Holds(b)
	}
	p.Decide(b)
	ok := p.Propagate()
	if !ok {
		p.Backtrack(p.Level() - 1)
	}
	return ok
}

// Confine attempts to keep an integer column between two whole values, or as near to them as its domain allows.
func (p *Propagator) Confine(col int, lower, upper float64) bool {
	return p.Attempt(AtLeast(col, min(lower, p.Domain(col).Upper))) && p.Attempt(AtLeast(col, max(upper, p.Domain(col).Lower)+1).Not())
}

// AtLeast returns the branch x ≥ value.
func AtLeast(col int, value float64) engine.Branch {
	return engine.Branch{Literal: engine.Fix(col, true), Floor: value - 1}
}

// Domains returns the present domains. Continuous columns keep their own, as the
// rows imply the rest, and bounds that all but meet a row only make an LP degenerate.
func (p *Propagator) Domains() []engine.Domain {
	domains := slices.Clone(p.state.Problem.Domains)
	for j, d := range domains {
		if d.Kind != engine.Continuous {
			domains[j] = p.Domain(j)
		}
	}
	return domains
}
