package cuts

// Clique cuts. Two literals conflict if their weights in some knapsack exceed its capacity, and at
// most one literal of a clique of conflicts holds. A clique is grown greedily from each fractional
// literal, and a violated one is then extended by literals that are 0 at the point.

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

// maxVertices bounds the fractional literals whose conflicts are tabulated.
const maxVertices = 2048

// graph is the conflicts, held as the knapsacks that imply them, in space linear in those.
type graph struct {
	uses lists.Flat[use] // by literal
	room []int64         // by knapsack, what the literal in focus leaves; otherwise the capacity
	seen []bool          // by column; false between uses
}

// use is a term of a knapsack that conflicts with some other term of it.
type use struct{ knapsack, term int32 }

func (g *graph) usesOf(l engine.Literal) []use { return g.uses.At(int32(l)) }

// rivals returns the leading terms of k that conflict with its term at, which may be among them.
func (k *knapsack) rivals(at int32) []term {
	end, _ := slices.BinarySearchFunc(k.terms, k.capacity-k.terms[at].weight, func(t term, room int64) int {
		return cmp.Compare(room, t.weight)
	})
	return k.terms[:end]
}

func (s *separator) buildGraph() {
	g := &s.graph
	g.uses = lists.Gather(2*s.lp.Cols(), func(put func(int32, use)) {
		for i, k := range s.knapsacks {
			for at, t := range k.terms {
				if k.terms[0].weight+k.terms[max(at, 1)].weight <= k.capacity {
					break
				}
				put(int32(t.literal), use{int32(i), int32(at)})
			}
		}
	})
	g.seen = make([]bool, s.lp.Cols())
	for _, k := range s.knapsacks {
		g.room = append(g.room, k.capacity)
	}
	s.ticks += int64(10 * len(g.uses.Items))
}

func (s *separator) separateCliques(ctx context.Context) {
	var vertices []engine.Literal
	for _, j := range s.lp.Fractional() {
		for _, value := range []bool{true, false} {
			if l := engine.Fix(int(j), value); len(s.graph.usesOf(l)) > 0 {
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
		members, total := []int{seed}, s.value(vertices[seed])
		common = append(common[:0], adjacent[seed]...)
		for w := range common {
			for common[w] != 0 {
				v := w<<6 | bits.TrailingZeros64(common[w])
				members, total = append(members, v), total+s.value(vertices[v])
				for u := w; u < len(common); u++ {
					common[u] &= adjacent[v][u]
				}
			}
		}
		s.ticks += int64(50 + len(members)*(10+len(common)))
		if total > 1+clearViolation {
			clique := make([]term, len(members))
			for k, v := range members {
				clique[k], covered[v] = term{vertices[v], 1}, true
			}
			s.emit(s.extend(clique), 1)
		}
	}
}

// tabulate returns the conflicts among the vertices as a matrix of bits, or nil if time runs out.
// The two literals of a column are left unjoined.
func (s *separator) tabulate(ctx context.Context, vertices []engine.Literal) [][]uint64 {
	type member struct {
		vertex int
		weight int64
	}
	members := map[int32][]member{}
	words := len(vertices)>>6 + 1
	adjacent, store := make([][]uint64, len(vertices)), make([]uint64, words*len(vertices))
	for v, l := range vertices {
		adjacent[v] = store[v*words:][:words]
		for _, u := range s.graph.usesOf(l) {
			k, earlier := &s.knapsacks[u.knapsack], members[u.knapsack]
			weight := k.terms[u.term].weight
			for _, m := range earlier {
				if m.weight+weight > k.capacity && vertices[m.vertex].Col() != l.Col() {
					adjacent[v][m.vertex>>6] |= 1 << (m.vertex & 63)
					adjacent[m.vertex][v>>6] |= 1 << (v & 63)
				}
			}
			members[u.knapsack] = append(earlier, member{v, weight})
			s.ticks += int64(60 + 3*len(earlier))
		}
		if s.spent(ctx) {
			return nil
		}
	}
	return adjacent
}

// extend adds literals that conflict with the whole clique, those of small reduced cost first.
func (s *separator) extend(clique []term) []term {
	const maxExtension = 100 // each costs a pass over the candidates
	candidates := s.neighbours(clique)
	for _, t := range clique[1:] {
		candidates = s.opposed(t.literal, candidates)
	}
	slices.SortFunc(candidates, func(a, b engine.Literal) int { return cmp.Compare(s.reluctance(b), s.reluctance(a)) })
	for limit := len(clique) + maxExtension; len(candidates) > 0 && len(clique) < limit && s.ticks < s.deadline; {
		l := candidates[len(candidates)-1]
		clique = append(clique, term{l, 1})
		candidates = s.opposed(l, candidates[:len(candidates)-1])
	}
	return clique
}

// neighbours returns literals that conflict with the first of a clique, on columns that differ
// from each other and from the clique's.
func (s *separator) neighbours(clique []term) []engine.Literal {
	seen := s.graph.seen
	for _, t := range clique {
		seen[t.literal.Col()] = true
	}
	var found []engine.Literal
	for _, u := range s.graph.usesOf(clique[0].literal) {
		rivals := s.knapsacks[u.knapsack].rivals(u.term)
		for _, t := range rivals {
			if j := t.literal.Col(); !seen[j] {
				seen[j], found = true, append(found, t.literal)
			}
		}
		s.ticks += int64(30 + 3*len(rivals))
	}
	for _, t := range clique {
		seen[t.literal.Col()] = false
	}
	for _, l := range found {
		seen[l.Col()] = false
	}
	return found
}

// opposed filters the candidates down to those that conflict with l.
func (s *separator) opposed(l engine.Literal, candidates []engine.Literal) []engine.Literal {
	g := &s.graph
	weight := func(u use) int64 { return s.knapsacks[u.knapsack].terms[u.term].weight }
	for _, u := range g.usesOf(l) {
		g.room[u.knapsack] = s.knapsacks[u.knapsack].capacity - weight(u)
	}
	candidates = slices.DeleteFunc(candidates, func(other engine.Literal) bool {
		s.ticks += int64(10 + 2*len(g.usesOf(other)))
		return !slices.ContainsFunc(g.usesOf(other), func(u use) bool {
			room := g.room[u.knapsack]
			return room < s.knapsacks[u.knapsack].capacity && weight(u) > room
		})
	})
	for _, u := range g.usesOf(l) {
		g.room[u.knapsack] = s.knapsacks[u.knapsack].capacity
	}
	return candidates
}
