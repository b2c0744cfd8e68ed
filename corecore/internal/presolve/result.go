package presolve

import (
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// result writes what is left as a problem in standard form.
func (s *state) result() *standard.Reduction {
	if s.infeasible {
		return standard.Contradiction()
	}
	if s.changes == 0 || s.cancelled {
		return standard.Unreduced(s.source)
	}
	s.index = index{} // as large as what is about to be written
	p := &standard.Problem{Constant: s.constant, Profit: make([]num.Rat, 0, s.liveCols())}
	kept, number := make([]int32, 0, s.liveCols()), make([]int32, s.cols())
	for j, profit := range s.profit {
		if s.live(positive(j)) {
			number[j] = int32(len(kept))
			kept, p.Profit = append(kept, int32(j)), append(p.Profit, profit)
		}
	}
	s.writeRows(p, number)
	for _, i := range s.wide {
		s.writeWide(p, number, i)
	}
	switch {
	case s.cancelled:
		return standard.Unreduced(s.source)
	case s.infeasible:
		return standard.Contradiction()
	}
	return &standard.Reduction{Problem: p, Kept: kept, Steps: s.steps}
}

func (s *state) writeRows(p *standard.Problem, number []int32) {
	entries := 0
	for i := range s.rows {
		r := &s.rows[i]
		if r.tidyAt != len(s.steps) { // the work ran out
			s.substitute(r)
		}
		entries += r.sides() * len(r.terms)
	}
	p.Weights = linear.Matrix{Col: make([]int32, 0, entries), Coef: make([]num.Rat, 0, entries)}
	for d := side(0); d.row() < len(s.rows) && !s.cancelled; d++ {
		r, capacity := s.at(d)
		if capacity >= r.total {
			continue
		}
		s.infeasible = s.infeasible || capacity < 0
		for _, t := range r.terms {
			if d.of(t).negated() {
				capacity, t.weight = capacity-t.weight, -t.weight
			}
			p.Weights.Add(number[t.lit.col()], num.Int(t.weight))
		}
		p.Weights.EndRow()
		p.Capacity = append(p.Capacity, num.Int(capacity))
		s.spend(len(r.terms))
	}
}

// writeWide appends row i of the source, with each removed column replaced by its image.
func (s *state) writeWide(p *standard.Problem, number []int32, i int) {
	if s.cancelled {
		return
	}
	cols, weights := s.source.Weights.Row(i)
	capacity := s.source.Capacity[i]
	var merged []int
	var sums []num.Rat
	for k, j := range cols {
		l, w := s.resolve(positive(int(j))), weights[k]
		if l.negated() {
			capacity, w = capacity.Sub(w), w.Neg()
		}
		switch col := l.col(); {
		case col == s.truth.col():
			capacity = capacity.Sub(w)
		case s.position[col] == 0:
			merged, sums = append(merged, col), append(sums, w)
			s.position[col] = int32(len(merged))
		default:
			sums[s.position[col]-1] = sums[s.position[col]-1].Add(w)
		}
	}
	s.spend(len(cols))
	start := len(p.Weights.Col)
	for k, col := range merged {
		if s.position[col] = 0; !sums[k].IsZero() {
			p.Weights.Add(number[col], sums[k])
		}
	}
	if len(p.Weights.Col) == start {
		s.infeasible = s.infeasible || capacity.Sign() < 0
		return
	}
	p.Weights.EndRow()
	p.Capacity = append(p.Capacity, capacity)
}
