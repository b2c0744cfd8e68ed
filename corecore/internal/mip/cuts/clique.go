package cuts

// Clique cuts. Two literals conflict if their weights in some knapsack exceed its capacity, and at
// most one literal of a clique of conflicts holds. A clique is grown greedily from each fractional
// literal, and a violated one is then extended by literals that are 0 at the point.

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"cipc/corecore/internal/clique"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/side"
	"cipc/internal/lists"
)

// maxVertices bounds the fractional literals whose conflicts are tabulated.
const maxVertices = 2048

func (s *Separator) separateCliques(ctx context.Context) {
	var vertices []engine.Literal
	for _, j := range s.lp.Fractional() {
		for _, value := range []bool{true, false} {
			if l := engine.Fix(int(j), value); len(s.cliques.Uses(l)) > 0 {
				vertices = append(vertices, l)
			}
		}
	}
	slices.SortFunc(vertices, func(a, b engine.Literal) int { return cmp.Compare(s.value(b), s.value(a)) })
	vertices = vertices[:min(len(vertices), maxVertices)]
	adjacent := s.tabulate(ctx, vertices)
	covered := make([]bool, len(vertices))
	var common []uint64
	for seed := range adjacent {
		if covered[seed] {
			continue
		}
		if s.spent(ctx) {
			return
		}
		members, total := []int32{int32(seed)}, s.value(vertices[seed])
		common = append(common[:0], adjacent[seed]...)
		for w := range common {
			for common[w] != 0 {
				v := w<<6 | bits.TrailingZeros64(common[w])
				members, total = append(members, int32(v)), total+s.value(vertices[v])
				for u := w; u < len(common); u++ {
					common[u] &= adjacent[v][u]
				}
			}
		}
		s.meter.Add(50 + len(members)*(10+len(common)))
		if total > 1+clearViolation {
			for _, v := range members {
				covered[v] = true
			}
			s.emitClique(lists.Pick(vertices, members))
		}
	}
}

// tabulate returns the conflicts among the vertices as a matrix of bits, or nil if time runs out.
// The two literals of a column are left unjoined.
func (s *Separator) tabulate(ctx context.Context, vertices []engine.Literal) [][]uint64 {
	type member struct {
		vertex int
		use    clique.Use
	}
	members := map[int32][]member{}
	words := len(vertices)>>6 + 1
	adjacent, store := make([][]uint64, len(vertices)), make([]uint64, words*len(vertices))
	for v, l := range vertices {
		adjacent[v] = store[v*words:][:words]
		for _, u := range s.cliques.Uses(l) {
			earlier := members[u.Set]
			for _, m := range earlier {
				if u.Conflicts(m.use) && vertices[m.vertex].Col() != l.Col() {
					adjacent[v][m.vertex>>6] |= 1 << (m.vertex & 63)
					adjacent[m.vertex][v>>6] |= 1 << (v & 63)
				}
			}
			members[u.Set] = append(earlier, member{v, u})
			s.meter.Add(60 + 3*len(earlier))
		}
		if s.spent(ctx) {
			return nil
		}
	}
	return adjacent
}

// emitClique first adds literals that conflict with the whole clique, those of small reduced cost first.
func (s *Separator) emitClique(members []engine.Literal) {
	const maxExtension = 100 // each costs a pass over the candidates
	candidates := s.cliques.Candidates(members)
	slices.SortFunc(candidates, func(a, b engine.Literal) int { return cmp.Compare(s.liftingOrder(b), s.liftingOrder(a)) })
	for limit := len(members) + maxExtension; len(candidates) > 0 && len(members) < limit && s.meter.Ticks < s.deadline; {
		l := candidates[len(candidates)-1]
		members, candidates = append(members, l), s.cliques.Filter(l, candidates[:len(candidates)-1])
		s.chargeCliques()
	}
	s.chargeCliques()
	terms := make([]side.Term, len(members))
	for k, l := range members {
		terms[k] = side.Term{Literal: l, Weight: 1}
	}
	s.emitTerms(terms, 1)
}

func (s *Separator) chargeCliques() {
	s.meter.Add(3 * s.cliques.Visits)
	s.cliques.Visits = 0
}
