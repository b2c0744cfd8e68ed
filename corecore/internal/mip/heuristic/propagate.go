package heuristic

// Fix and propagate. Every Integer column is fixed near a point, the surest first, and propagation has
// its say after each. What is left, an LP over the other columns, goes to the engine for sub-MIPs.
// Before there is an LP point, each column starts at the bound that endangers fewer rows.

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/shared"
)

type fixAndPropagate struct {
	env           *Env
	neighbourhood neighbourhood
	blind         int // runs without a point
}

// NewFixAndPropagate returns that method. On a 0/1 problem clause learning does its job.
func NewFixAndPropagate(env *Env) Method {
	m := &fixAndPropagate{env: env}
	m.neighbourhood.fix = func(_ context.Context, f *fixer) []engine.Domain {
		f.plan(m.plan)
		if !f.fixAll() {
			return nil
		}
		return f.solver.Domains()
	}
	return m
}

func (m *fixAndPropagate) Share() Share {
	const maxBlind = 3
	switch e := m.env; {
	case e.Binary || e.Decisions == 0 || !hasPoint(e) && m.blind >= maxBlind:
		return Share{}
	case !e.HasCutoff():
		return Share{0.03, 0.3}
	// Continuous columns often make up for a rounding, and one LP without the cuts is far cheaper than a dive with them.
	case e.Integers < e.Problem.Cols() && e.Relaxed() && !e.Brief():
		return Share{0.01, 0.1}
	}
	return Share{}
}

func (m *fixAndPropagate) Step(ctx context.Context, _ int64) int64 {
	return m.neighbourhood.search(ctx, m.env)
}

func (m *fixAndPropagate) plan(f *fixer) {
	e := m.env
	if hasPoint(e) {
		rens(f)
		return
	}
	m.blind++
	f.trustByCost(nil)
	for _, j := range f.free {
		d, up := f.solver.Domain(int(j)), engine.Fix(int(j), true)
		f.centre[j] = d.Lower
		if e.locks()[up] < e.locks()[up.Not()] {
			f.centre[j] = d.Upper
		}
		if math.IsInf(f.centre[j], 0) {
			f.centre[j] = 0
		}
	}
}

// fixAll fixes the planned columns at the centre or, if propagation refutes that, beside it.
// It reports whether it got through them all, and leaves the centre at the values taken.
func (f *fixer) fixAll() bool {
	const steps = 4 // away from the centre
	s, ok := f.solver, true
	for _, j := range f.free {
		col, value := int(j), f.centre[j]
		for step := 0; ok && s.Free(col); step++ {
			d := s.Domain(col)
			value = min(max(value, d.Lower), d.Upper)
			above := shared.AtLeast(col, value)
			switch {
			case step == steps:
				ok = false
			case !s.Attempt(above):
				ok = s.Attempt(above.Not())
			case !s.Confine(col, value, value):
				ok = s.Attempt(shared.AtLeast(col, value+1))
			}
		}
		d := s.Domain(col)
		f.centre[j] = min(max(value, d.Lower), d.Upper)
	}
	return ok
}
