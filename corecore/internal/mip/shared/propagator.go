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
	point  []float64
}

// NewPropagator returns a propagator of f, which is a formula of the problem.
func (s *State) NewPropagator(f *domain.Formula) *Propagator {
	return &Propagator{Solver: domain.New(f), state: s, cutoff: -engine.Inf, point: make([]float64, s.Problem.Cols())}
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
	if news := p.NewFacts(); len(news) > 0 {
		p.state.publish(news)
	}
	return true
}

// Attempt opens a level with b unless propagation refutes that, and reports whether it did. It learns nothing.
func (p *Propagator) Attempt(b engine.Branch) bool {
	p.Decide(b)
	ok := p.Propagate()
	if !ok {
		p.Backtrack(p.Level() - 1)
	}
	return ok
}

// Domains returns a copy of the present domains.
func (p *Propagator) Domains() []engine.Domain {
	domains := slices.Clone(p.state.Problem.Domains)
	for j := range domains {
		domains[j] = p.Domain(j)
	}
	return domains
}

// Point returns the trail, which must fix every column, as a point. The slice is the propagator's own.
func (p *Propagator) Point() []float64 {
	p.point = p.Solver.Point(p.point[:0])
	return p.point
}
