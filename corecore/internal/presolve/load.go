package presolve

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	knapsack "cipc/corecore/internal/side"
	"cipc/corecore/internal/work"
)

// load writes the rows of p that have only binary columns over literals.
func load(ctx context.Context, p *engine.Problem, options Options) *state {
	n := p.Cols()
	s := &state{
		Options: options, Meter: work.Meter{Rate: work.Presolve}, ctx: ctx, limit: baseWork + workPerTerm*int64(len(p.Col)+n),
		source: p, rows: make([]row, 0, p.Rows()), pinned: make([]bool, n), profit: slices.Clone(p.Profit),
		image: make([]literal, n+1), truth: positive(n), base: make([]float64, n), position: make([]int32, n),
	}
	for j := range s.image {
		s.image[j] = positive(j)
	}
	for j, d := range p.Domains {
		s.pinned[j], s.mass = !d.Binary(), s.mass+math.Abs(p.Profit[j])
	}
	mixed := slices.Contains(s.pinned, true)
	free := make([]term, len(p.Col))
	for i := 0; i < p.Rows() && !s.cancelled; i++ {
		cols, weights := p.Row(i)
		s.spend(1 + len(cols))
		if mixed && slices.ContainsFunc(cols, func(j int32) bool { return !p.Domains[j].Binary() }) {
			s.mixed = append(s.mixed, i)
			for _, j := range cols {
				s.pinned[j] = true
			}
			continue
		}
		k := knapsack.Side{Terms: free[:0:len(cols)]}
		k.Read(cols, weights, p.Lower[i], p.Upper[i], p.Domains)
		room := [2]int64{min(k.Capacity, unbounded), min(k.Total-k.Floor, unbounded)}
		s.rows, free = append(s.rows, row{terms: k.Terms, room: room, tidyAt: untidy}), free[len(cols):]
	}
	return s
}
