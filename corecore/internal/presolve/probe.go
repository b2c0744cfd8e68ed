package presolve

// Probing tries both values of a column and propagates each (Savelsbergh 1994).
// A value that leads to a contradiction is impossible. A literal that follows from both values
// is true, and one that follows from one value while its complement follows from the other
// equals the column. Each trial is also used to strengthen the column's weights.

import "slices"

type prober struct {
	*propagator
	first []literal // what follows from the first value
	freed []int64   // scratch for strengthen, 0 between uses
}

func (s *state) probe() {
	p := &prober{propagator: s.newPropagator(), freed: make([]int64, 2*len(s.rows))}
	budget := s.allow()
	for n := 0; n < s.cols() && budget.left(); n++ {
		l := positive(s.probed)
		s.probed = (s.probed + 1) % s.cols()
		if s.live(l) && !p.decided(l) && (p.implies(l) || p.implies(l.Not())) {
			p.probeColumn(l)
		}
	}
}

// implies reports whether anything may follow from l.
func (p *prober) implies(l literal) bool {
	p.spend(1 + len(p.x.of(l)))
	return slices.ContainsFunc(p.x.of(l), p.excludes)
}

func (p *prober) probeColumn(l literal) {
	root := len(p.trail)
	if !p.try(l) {
		return
	}
	p.first = append(p.first[:0], p.trail[root+1:]...)
	p.retract(root)
	if !p.try(l.Not()) {
		return
	}
	var certain []literal
	for _, m := range p.first {
		if p.isTrue[m] {
			certain = append(certain, m)
		} else if p.isTrue[m.Not()] {
			p.equate(m, l)
		}
	}
	p.retract(root)
	for _, m := range certain {
		p.establish(m)
	}
}

// try assumes l. If that fails, it establishes the complement and reports false.
func (p *prober) try(l literal) bool {
	root := len(p.trail)
	if !p.assume(l) {
		p.retract(root)
		p.establish(l.Not())
		return false
	}
	p.strengthen(p.trail[root:])
	return true
}
