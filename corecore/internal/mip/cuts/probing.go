package cuts

// Probing finds the variable bounds that no single row states. A binary column is fixed either way, and
// each bound that propagation then tightens depends on it (Savelsbergh 1994). Only columns that have
// been fractional are probed, and each once.

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/domain"
	"cipc/corecore/internal/work"
)

// prober is a propagator at the root.
type prober struct {
	*domain.Solver
	probed []bool // by column
}

// newProber returns a prober of the LP's own rows, within the bounds that were read.
func (s *Separator) newProber(ctx context.Context) *prober {
	if s.formula == nil {
		p := *s.lp.Problem()
		p.Lower, p.Upper, p.Start = p.Lower[:s.given], p.Upper[:s.given], p.Start[:s.given+1]
		p.Col, p.Weight = p.Col[:s.size], p.Weight[:s.size]
		s.formula = domain.Compile(ctx, &p)
		s.meter.Add(s.size * int(work.Nanoseconds/work.Pass))
	}
	solver := domain.New(s.formula)
	for j, c := range s.columns {
		if c.Domain != s.lp.Problem().Domains[j] {
			solver.Tighten(j, false, c.Lower)
			solver.Tighten(j, true, c.Upper)
		}
	}
	solver.Propagate()
	s.meter.Add(20 * len(s.columns))
	return &prober{solver, make([]bool, len(s.columns))}
}

// narrow gives the wide columns the bounds that the rows imply.
func (s *Separator) narrow(domains []engine.Domain) {
	for j := range domains {
		if d := &domains[j]; s.columns[j].wide() && !s.prober.Refuted() {
			implied := s.prober.Domain(j)
			d.Lower, d.Upper = max(d.Lower, implied.Lower), min(d.Upper, implied.Upper)
		}
	}
}

// probe adds the variable bounds on the binaries that are fractional, until its time is spent or
// there are about as many bounds as the rows have entries.
func (s *Separator) probe(ctx context.Context) {
	p := s.prober
	for _, j := range s.lp.Fractional() {
		if p.Refuted() || s.spent(ctx) || len(s.bounds) > s.size+s.tuning.spareEntries {
			return
		}
		if p.probed[j] || !s.lp.Problem().Domains[j].Binary() || !p.Free(int(j)) {
			continue
		}
		p.probed[j] = true
		start := p.Work()
		s.probeLiteral(engine.Fix(int(j), false))
		s.probeLiteral(engine.Fix(int(j), true))
		s.meter.Ticks += (1 + p.Work() - start) * int64(s.meter.Rate)
	}
}

func (s *Separator) probeLiteral(l engine.Literal) {
	p := s.prober
	p.Changed()
	p.Decide(engine.Branch{Literal: l})
	defer p.Backtrack(0)
	if !p.Propagate() {
		// The literal is false: l ≤ 0, as a bound of its column on itself.
		value := float64(l & 1)
		s.bounds = append(s.bounds, variableBound{col: int32(l.Col()), on: int32(l.Col()), sign: 2*value - 1, constant: value - 1})
		return
	}
	for _, j := range p.Changed() {
		d, c := p.Domain(int(j)), &s.columns[j]
		s.meter.Add(20)
		if c.wide() {
			s.imply(l, entry{j, 1}, d.Upper, c.Upper)
			s.imply(l, entry{j, -1}, -d.Lower, -c.Lower)
		}
	}
}

// imply takes in that x ≤ then if l holds, and x ≤ otherwise in any case.
func (s *Separator) imply(l engine.Literal, x entry, then, otherwise float64) {
	drop := below(otherwise, -1, then)
	switch {
	case !(drop > minViolation) || otherwise == engine.Inf:
	case l.Value():
		s.addVariableBound(x, entry{int32(l.Col()), drop}, otherwise)
	default:
		s.addVariableBound(x, entry{int32(l.Col()), -drop}, -below(drop, -1, otherwise))
	}
}
