package presolve

import (
	"context"
	"slices"

	"cipc/internal/num"
	"cipc/internal/standard"
)

// maxUnitBits stops the search for a row's common unit, which unrelated denominators make ever longer.
const maxUnitBits = 256

// termBlock is how many terms are allocated at a time, as the second half of an equality needs none.
const termBlock = 1 << 16

// load writes p over literals, and joins the adjacent halves of equalities and ranges.
func load(ctx context.Context, p *standard.Problem, options Options) *state {
	n, nonzeros := len(p.Profit), len(p.Weights.Col)
	s := &state{
		Options:  options,
		meter:    meter{ctx: ctx, limit: baseWork + workPerTerm*int64(nonzeros+n)},
		source:   p,
		rows:     make([]row, 0, len(p.Capacity)),
		pinned:   make([]bool, n),
		profit:   slices.Clone(p.Profit),
		constant: p.Constant,
		image:    make([]literal, n+1),
		truth:    positive(n),
		position: make([]int32, n),
	}
	for j := range s.image {
		s.image[j] = positive(j)
	}
	var free []term
	for i := 0; i < len(p.Capacity) && !s.cancelled; i++ {
		cols, weights := p.Weights.Row(i)
		s.spend(1 + len(cols))
		if len(free) < len(cols) {
			free = make([]term, max(len(cols), min(termBlock, len(cols)+nonzeros-p.Weights.End[i])))
		}
		r := row{terms: free[:len(cols):len(cols)], tidyAt: untidy}
		switch {
		case !r.set(cols, weights, p.Capacity[i]) && !s.setScaled(&r, cols, weights, p.Capacity[i]):
			s.wide = append(s.wide, i)
			for _, j := range cols {
				s.pinned[j] = true
			}
		case len(s.rows) == 0 || !s.rows[len(s.rows)-1].join(&r):
			s.rows, free = append(s.rows, r), free[len(cols):]
		}
	}
	return s
}

// set fills r, if the weights are integers that fit. The capacity is rounded down.
func (r *row) set(cols []int32, weights []num.Rat, capacity num.Rat) bool {
	var total, negative int64
	for k, j := range cols {
		w, ok := weights[k].Int64()
		l := positive(int(j))
		if w < 0 {
			w, l, negative = -w, l.not(), negative-w
		}
		if !ok || w > maxTotal-total {
			return false
		}
		total += w
		r.terms[k] = term{weight: w, lit: l}
	}
	room := capacity.Floor().Add(num.Int(negative))
	r.room[0], _ = num.Max(num.Int(-1), num.Min(room, num.Int(total))).Int64()
	r.room[1] = unbounded
	return true
}

// setScaled fills r with the row divided by the greatest common divisor of its weights, if that fits.
func (s *state) setScaled(r *row, cols []int32, weights []num.Rat, capacity num.Rat) bool {
	const cost = 30 // of a rational operation, in terms visited
	var unit num.Rat
	for _, w := range weights {
		unit = num.GCD(unit, w)
		if s.spend(cost); s.cancelled || unit.BitLen() > maxUnitBits {
			return false
		}
	}
	scaled := make([]num.Rat, len(weights))
	for k, w := range weights {
		scaled[k] = w.Quo(unit)
		if s.spend(cost); s.cancelled || scaled[k].Abs().Cmp(num.Int(maxTotal)) > 0 {
			return false
		}
	}
	return r.set(cols, scaled, capacity.Quo(unit))
}

// join takes in next, if that is the other side of r.
func (r *row) join(next *row) bool {
	if !slices.EqualFunc(r.terms, next.terms, func(a, b term) bool { return a.weight == b.weight && a.lit == b.lit.not() }) {
		return false
	}
	r.room[1] = min(r.room[1], next.room[0])
	return true
}
