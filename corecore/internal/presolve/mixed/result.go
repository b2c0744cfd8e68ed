package mixed

import (
	"slices"

	"cipc/corecore/internal/engine"
)

// result writes what is left.
func (s *state) result() *engine.Reduction {
	if s.infeasible {
		return &engine.Reduction{Infeasible: true}
	}
	if s.cancelled {
		return engine.Unreduced(s.source)
	}
	for _, j := range s.settled { // the work ran out
		s.removeFixed(j)
	}
	s.promote()
	if s.changes == 0 {
		return engine.Unreduced(s.source)
	}
	p := &engine.Problem{Start: []int{0}, Col: make([]int32, 0, s.nonzeros), Weight: make([]float64, 0, s.nonzeros), Rules: s.Rules}
	r := &engine.Reduction{Problem: p, Base: s.base, Steps: s.steps, Offset: s.Above(s.offset), Unit: 1}
	number := make([]int32, len(s.cols))
	for j := range s.cols {
		if c := &s.cols[j]; !c.removed {
			number[j], r.Kept = int32(len(r.Kept)), append(r.Kept, int32(j))
			p.Profit, p.Domains = append(p.Profit, c.profit), append(p.Domains, c.domain())
		}
	}
	for i := range s.rows {
		if row := &s.rows[i]; !row.dropped() {
			for _, x := range row.entries() {
				p.Col, p.Weight = append(p.Col, number[x.col]), append(p.Weight, x.weight)
			}
			p.AddRow(nil, nil, row.side[lower], row.side[upper])
		}
	}
	s.Add(2 * (s.nonzeros + len(s.cols)))
	wholeObjective(r)
	return r
}

// promote makes the Implied columns binary, if the whole problem then is.
func (s *state) promote() {
	if slices.ContainsFunc(s.cols, func(c column) bool { return !c.removed && (c.continuous() || c.bound != [2]float64{0, 1}) }) {
		return
	}
	for j := range s.cols {
		if c := &s.cols[j]; !c.removed && c.kind == engine.Implied {
			s.setKind(int32(j), engine.Integer)
		}
	}
}
