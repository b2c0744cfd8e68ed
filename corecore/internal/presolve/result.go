package presolve

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

// result writes what is left.
func (s *state) result() *engine.Reduction {
	if s.infeasible {
		return &engine.Reduction{Infeasible: true}
	}
	if s.changes == 0 || s.cancelled {
		return engine.Unreduced(s.source)
	}
	s.index = index{} // as large as what is about to be written
	kept, number := make([]int32, 0, s.liveCols()), make([]int32, s.cols())
	for j := range s.cols() {
		if s.live(positive(j)) {
			number[j], kept = int32(len(kept)), append(kept, int32(j))
		}
	}
	p := &engine.Problem{Profit: lists.Pick(s.profit, kept), Domains: lists.Pick(s.source.Domains, kept), Start: []int{0}, Rules: s.source.Rules}
	s.writeRows(p, number)
	for _, i := range s.mixed {
		s.writeMixed(p, number, i)
	}
	switch {
	case s.cancelled:
		return engine.Unreduced(s.source)
	case s.infeasible:
		return &engine.Reduction{Infeasible: true}
	}
	r := &engine.Reduction{Problem: p, Kept: kept, Base: s.base, Steps: s.steps, Offset: s.constant, Unit: 1}
	r.ScaleObjective()
	return r
}

func (s *state) writeRows(p *engine.Problem, number []int32) {
	entries := 0
	for i := range s.rows {
		r := &s.rows[i]
		if r.tidyAt != s.removed { // the work ran out
			s.substitute(r)
		}
		entries += len(r.terms)
	}
	p.Col, p.Weight = make([]int32, 0, entries), make([]float64, 0, entries)
	for i := 0; i < len(s.rows) && !s.cancelled; i++ {
		r := &s.rows[i]
		if !s.checkSides(r) {
			continue
		}
		var negative int64
		for _, t := range r.terms {
			if !t.Literal.Value() {
				negative, t.Weight = negative+t.Weight, -t.Weight
			}
			p.Col, p.Weight = append(p.Col, number[t.Literal.Col()]), append(p.Weight, float64(t.Weight))
		}
		lower := -engine.Inf
		if r.twoSided() {
			lower = float64(r.total - r.room[1] - negative)
		}
		p.AddRow(nil, nil, lower, float64(r.room[0]-negative))
		s.spend(len(r.terms))
	}
}

// writeMixed appends row i of the source, with each removed column replaced by its image.
func (s *state) writeMixed(p *engine.Problem, number []int32, i int) {
	cols, weights := s.source.Row(i)
	var merged []int
	var sums []engine.Sum
	var load engine.Sum
	for k, j := range cols {
		l, w := s.resolve(positive(int(j))), weights[k]
		if !l.Value() {
			load.Add(w, 1)
			w = -w
		}
		switch col := l.Col(); {
		case col == s.truth.Col():
			load.Add(w, 1)
		case s.position[col] == 0:
			merged, sums = append(merged, col), append(sums, engine.Sum{Value: w})
			s.position[col] = int32(len(merged))
		default:
			sums[s.position[col]-1].Add(w, 1)
		}
	}
	s.spend(len(cols))
	for k, col := range merged {
		s.position[col] = 0
		if math.Abs(sums[k].Value) > p.Margin(sums[k]) {
			p.Col, p.Weight = append(p.Col, number[col]), append(p.Weight, sums[k].Value)
		}
		load.Error += 2 * sums[k].Error // only binary columns merge, so the sides can take the error
	}
	p.AddRow(nil, nil, p.Subtract(s.source.Lower[i], load, -1), p.Subtract(s.source.Upper[i], load, 1))
}
