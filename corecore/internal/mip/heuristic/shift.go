package heuristic

// Rounding and shifting (Achterberg). The fractional columns of an LP point are rounded one by one, each
// the way that breaks the rows least. A broken row is mended at once, by shifting the column in it that
// does the least harm elsewhere. At the end, each column moves as far as it gains and the rows allow.

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/work"
	"cipc/internal/lists"
)

const (
	// shiftPasses limits the effort on one point.
	shiftPasses = 10
	// rowTolerance is the miss, relative to a side or to 1, that an LP point may have.
	rowTolerance = 1e-7
)

type shifting struct {
	env         *Env
	meter       work.Meter
	x, activity []float64
	broken      lists.Set // rows
	moved       []float64 // by column, its last shift for the present rounding, which is not to be undone
	touched     []int32   // the columns that have one
	seen        int64     // the tree's work at the last point
}

// NewShifting returns the method of rounding and shifting. On a 0/1 problem the local searches do its job.
func NewShifting(env *Env) Method {
	return &shifting{env: env, meter: work.Meter{Rate: work.Propagation}, seen: -1}
}

func (s *shifting) Share() Share {
	switch e := s.env; {
	case e.Binary || !hasPoint(e) || e.Tree.Work() == s.seen:
		return Share{}
	case !e.HasCutoff():
		return Share{0.05, 0.3}
	}
	return Share{0.005, 0.1}
}

func (s *shifting) Step(context.Context, int64) int64 {
	e, p := s.env, s.env.Problem
	s.seen = e.Tree.Work()
	s.load(e.recentPoint())
	end := s.meter.Work() + shiftPasses*e.Pass()
	for j := range int32(p.Cols()) {
		if s.fractional(j) {
			s.round(j)
		}
		if len(s.broken.Members) > 0 && !s.mend(end) {
			return s.meter.Charge()
		}
	}
	s.improve()
	if p.Value(s.x) < e.Incumbent.Cutoff() {
		return s.meter.Charge()
	}
	e.Incumbent.Try(s.x)
	return s.meter.Charge() + e.TryWork()
}

func (s *shifting) load(point []float64) {
	p := s.env.Problem
	if s.moved == nil {
		s.broken, s.moved = lists.NewSet(p.Rows()), make([]float64, p.Cols())
	}
	s.x, s.activity = append(s.x[:0], point...), lists.Zeros(s.activity, p.Rows())
	for j, d := range p.Domains {
		if d.Kind != engine.Continuous && !simplex.IsFractional(s.x[j]) {
			s.x[j] = math.Round(s.x[j])
		}
	}
	for i := range s.activity {
		cols, weights := p.Row(i)
		for k, j := range cols {
			s.activity[i] += weights[k] * s.x[j]
		}
		s.broken.Put(int32(i), s.miss(int32(i), s.activity[i]) != 0)
	}
	s.meter.Add(len(p.Col) + 4*(p.Cols()+p.Rows()))
}

func (s *shifting) fractional(j int32) bool {
	return s.env.Problem.Domains[j].Kind != engine.Continuous && s.x[j] != math.Round(s.x[j])
}

// miss returns the change that would bring an activity within the sides of row i.
func (s *shifting) miss(i int32, activity float64) float64 {
	p := s.env.Problem
	side := min(max(activity, p.Lower[i]), p.Upper[i])
	if math.Abs(side-activity) <= rowTolerance*max(math.Abs(side), 1) {
		return 0
	}
	return side - activity
}

// harm returns how many more rows are broken if column j moves to value, with the lost profit to break ties.
func (s *shifting) harm(j int32, value float64) float64 {
	p, step := s.env.Problem, value-s.x[j]
	loss := -p.Profit[j] * step
	harm := loss / (1 + math.Abs(loss)) / 2
	for _, e := range s.env.Column(j) {
		before, after := math.Abs(s.miss(e.Row, s.activity[e.Row])), math.Abs(s.miss(e.Row, s.activity[e.Row]+p.Weight[e.At]*step))
		if before != after {
			harm += (after - before) / max(after, before)
		}
		s.meter.Add(3)
	}
	return harm
}

func (s *shifting) move(j int32, value float64) {
	for _, e := range s.env.Column(j) {
		s.activity[e.Row] += s.env.Problem.Weight[e.At] * (value - s.x[j])
		s.broken.Put(e.Row, s.miss(e.Row, s.activity[e.Row]) != 0)
		s.meter.Add(3)
	}
	s.x[j], s.moved[j], s.touched = value, value-s.x[j], append(s.touched, j)
}

func (s *shifting) round(j int32) {
	for _, k := range s.touched {
		s.moved[k] = 0
	}
	s.touched = s.touched[:0]
	value := math.Floor(s.x[j])
	if s.harm(j, value+1) < s.harm(j, value) {
		value++
	}
	s.move(j, value)
}

// mend shifts columns until no row is broken, and reports whether it got there before the given work.
func (s *shifting) mend(end int64) bool {
	p := s.env.Problem
	for len(s.broken.Members) > 0 && s.meter.Work() <= end {
		i := s.broken.Members[s.env.rng.IntN(len(s.broken.Members))]
		best, bestValue, least := int32(-1), 0.0, engine.Inf
		cols, weights := p.Row(int(i))
		for k, j := range cols {
			d, step := p.Domains[j], s.miss(i, s.activity[i])/weights[k]
			value := s.x[j] + step
			if d.Kind != engine.Continuous {
				value = math.Round(value + math.Copysign(0.5-simplex.Integrality, step))
			}
			value = min(max(value, d.Lower), d.Upper)
			if value == s.x[j] || step*s.moved[j] < 0 {
				continue
			}
			if harm := s.harm(j, value); harm < least {
				best, bestValue, least = j, value, harm
			}
		}
		if best < 0 {
			return false
		}
		s.meter.Add(2 * len(cols))
		s.move(best, bestValue)
	}
	return len(s.broken.Members) == 0
}

// improve moves each column with a profit as far its way as the rows allow.
func (s *shifting) improve() {
	p := s.env.Problem
	for j, profit := range p.Profit {
		if profit == 0 {
			continue
		}
		d, sign := p.Domains[j], math.Copysign(1, profit)
		_, most := d.Times(sign)
		room := most - sign*s.x[j]
		for _, e := range s.env.Column(int32(j)) {
			w := sign * p.Weight[e.At]
			room = min(room, max((p.Upper[e.Row]-s.activity[e.Row])/w, (p.Lower[e.Row]-s.activity[e.Row])/w))
		}
		if d.Kind != engine.Continuous {
			room = math.Floor(room)
		}
		if room > 0 && room < engine.Inf {
			s.move(int32(j), s.x[j]+sign*room)
		}
	}
	s.meter.Add(2 * len(p.Col))
}
