package cuts

// Zero-half cuts (Caprara and Fischetti 1996). Half a sum of rows with an odd right side can be
// rounded down. That cuts off the point if the slacks of the rows, and the distances from a bound of
// the columns with odd weights, add up to less than 1. Such sums are sought by Gaussian elimination
// modulo 2, on the columns furthest from their bounds first (Koster, Zymolka and Kutschka 2009).

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

const (
	// maxParity bounds the rows and the columns of the system modulo 2.
	maxParity = 1024
	// maxLoss is the most that the slacks and distances of a useful sum add up to.
	maxLoss = 0.95
	// leastZeroHalf is the number of sums that are rounded, and one more for every eight columns.
	leastZeroHalf = 20
)

// bitset is a vector modulo 2.
type bitset []uint64

func (b bitset) has(k int) bool { return b[k>>6]>>(k&63)&1 == 1 }

func (b bitset) flip(k int) { b[k>>6] ^= 1 << (k & 63) }

func (b bitset) members(yield func(int) bool) {
	for w, word := range b {
		for ; word != 0; word &= word - 1 {
			if !yield(w<<6 | bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// parity is a system modulo 2. An equation has a bit for each column, one for each of
// the rows that it sums, and a last one for its right side.
type parity struct {
	equations []bitset
	cols      []int32
	rows      []int32
	losses    []float64 // for each bit but the last
}

// halving is a sum of rows that is worth rounding, and its rank: low if it is violated and short.
type halving struct {
	equation bitset
	rank     float64
}

func (s *Separator) separateZeroHalf(ctx context.Context) {
	system := s.parity()
	var rows []multiple
	for _, h := range s.eliminate(ctx, system) {
		rows = rows[:0]
		for k := range h.equation.members {
			if r := k - len(system.cols); r >= 0 && r < len(system.rows) {
				rows = append(rows, multiple{system.rows[r], 1})
			}
		}
		if s.setBase(rows) {
			s.round(2)
		}
		if s.spent(ctx) {
			return
		}
	}
}

// eliminate reduces the system, and returns the best of the equations met on the way.
func (s *Separator) eliminate(ctx context.Context, system *parity) []halving {
	const rankPerRow = 0.01
	var best []halving
	limit := leastZeroHalf + len(system.cols)/8
	consider := func(e bitset) {
		s.meter.Add(20 + len(e))
		loss, count := system.loss(e)
		rank := loss + rankPerRow*float64(count)
		if loss >= maxLoss || len(best) == limit && rank >= best[limit-1].rank {
			return
		}
		at, _ := slices.BinarySearchFunc(best, rank, func(h halving, rank float64) int { return cmp.Compare(h.rank, rank) })
		best = slices.Insert(best[:min(len(best), limit-1)], at, halving{slices.Clone(e), rank})
		s.meter.Ticks += 150
	}
	unused := system.equations
	for c := 0; c < len(system.cols) && !s.spent(ctx); c++ {
		s.meter.Add(2 * len(system.equations))
		at := slices.IndexFunc(unused, func(e bitset) bool { return e.has(c) })
		if at < 0 {
			continue
		}
		pivot := unused[at]
		copy(unused[1:], unused[:at]) // this keeps the tightest rows first
		unused[0], unused = pivot, unused[1:]
		for r, e := range system.equations {
			if e.has(c) && r != len(system.equations)-len(unused)-1 {
				for w, word := range pivot {
					e[w] ^= word
				}
				consider(e)
			}
		}
	}
	return best
}

// parity returns the nearly tight rows with whole slacks modulo 2, the tightest and shortest first.
func (s *Separator) parity() *parity {
	p, system := s.lp.Problem(), &parity{cols: slices.Clone(s.lp.Fractional())}
	distance := func(j int32) float64 { return min(s.x[j]-s.columns[j].Lower, s.columns[j].Upper-s.x[j]) }
	for j := int32(0); s.mixed && int(j) < p.Cols(); j++ {
		if s.columns[j].Kind != engine.Continuous && distance(j) > 0.5 && !simplex.IsFractional(s.x[j]) {
			system.cols = append(system.cols, j)
		}
	}
	slices.SortFunc(system.cols, func(a, b int32) int { return cmp.Compare(distance(b), distance(a)) })
	system.cols = system.cols[:min(len(system.cols), maxParity)]
	place := map[int32]int{}
	for c, j := range system.cols {
		place[j], system.losses = c, append(system.losses, distance(j))
	}
	for i, r := range s.rows {
		if r.slack < maxLoss && r.whole && s.touchesFraction(i) {
			system.rows = append(system.rows, int32(i))
		}
	}
	slices.SortFunc(system.rows, func(a, b int32) int {
		rounded := func(i int32) float64 { return math.Round(s.rows[i].slack / minViolation) }
		return cmp.Or(cmp.Compare(rounded(a), rounded(b)), cmp.Compare(s.rows[a].mass, s.rows[b].mass))
	})
	system.rows = system.rows[:min(len(system.rows), maxParity)]
	last := len(system.cols) + len(system.rows)
	for r, i := range system.rows {
		e := make(bitset, last>>6+1)
		e.flip(len(system.cols) + r)
		side := int64(s.rows[i].side)
		cols, weights := p.Row(int(i))
		for k, j := range cols {
			if int64(weights[k])&1 == 0 {
				continue
			}
			if bound := s.columns[j].bound(s.columns[j].nearerUpper(s.x[j])); math.Abs(bound) < engine.MaxSum {
				side -= int64(bound)
			}
			if distance(j) > atBound {
				if c, ok := place[j]; ok {
					e.flip(c)
				}
			}
		}
		if side&1 == 1 {
			e.flip(last)
		}
		system.equations, system.losses = append(system.equations, e), append(system.losses, s.rows[i].slack)
		s.meter.Add(200 + 3*len(cols))
	}
	return system
}

func (s *Separator) touchesFraction(row int) bool {
	cols, _ := s.lp.Problem().Row(row)
	s.meter.Add(len(cols))
	return slices.ContainsFunc(cols, func(j int32) bool { return simplex.IsFractional(s.x[j]) })
}

// loss returns by how much an equation falls short of the greatest violation, or at
// least maxLoss, and the number of rows and odd columns in it.
func (p *parity) loss(e bitset) (loss float64, count int) {
	if !e.has(len(p.losses)) {
		return maxLoss, 0
	}
	for k := range e.members {
		if k == len(p.losses) || loss >= maxLoss {
			break
		}
		loss, count = loss+p.losses[k], count+1
	}
	return loss, count
}
