package cuts

// Each side of a row is a knapsack over literals, once the fixed columns are taken out and those
// with negative weights are complemented. To cut off a point, the items that it packs whole are
// held at 1 and those that it leaves out at 0. A seed inequality over the fractional items that
// remain is then lifted to all items (Gu, Nemhauser and Savelsbergh 1998).

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

const (
	// maxPartial bounds the fractional items of a knapsack that is separated, which takes quadratic time.
	maxPartial = 500
	// maxUses bounds the cliques of a literal that compete to be its group.
	maxUses = 32
)

// knapsack is Σ terms ≤ capacity, with positive weights in falling order.
type knapsack struct {
	terms    []term
	capacity int64
	clique   int     // the number of leading terms of which no two fit together
	groups   []int32 // by term; at most one of a group is packed. Nil if there is nothing to lift.
}

func (s *separator) readKnapsacks(ctx context.Context) {
	p := s.problem
	for i, side := range s.sides {
		if ctx.Err() != nil {
			return
		}
		cols, weights := p.Row(i)
		read := func(sign, capacity int64) {
			terms := make([]term, len(cols))
			for k, j := range cols {
				w := sign * weights[k]
				terms[k] = term{engine.Fix(int(j), w > 0), max(w, -w)}
				capacity -= min(w, 0)
			}
			s.addKnapsack(terms, capacity)
		}
		if side.hasUpper {
			read(1, side.upper)
		}
		if side.hasLower {
			read(-1, -side.lower)
		}
	}
}

func (s *separator) addKnapsack(terms []term, capacity int64) {
	s.ticks += int64(50 + 20*len(terms))
	free := terms[:0]
	for _, t := range terms {
		if !s.lp.Fixed(t.literal.Col()) {
			free = append(free, t)
		} else if s.value(t.literal) > 0.5 {
			capacity -= t.weight
		}
	}
	free, capacity = tighten(free, capacity)
	if len(free) < 2 || capacity < 0 {
		return
	}
	slices.SortFunc(free, func(a, b term) int { return cmp.Compare(b.weight, a.weight) })
	k := knapsack{terms: free, capacity: capacity}
	if k.clique = k.leadingClique(); k.clique > 1 || !k.uniform() { // a plain count has nothing to give
		s.knapsacks = append(s.knapsacks, k)
	}
}

func (k *knapsack) uniform() bool { return k.terms[0].weight == k.terms[len(k.terms)-1].weight }

func (k *knapsack) leadingClique() int {
	size := 1
	for size < len(k.terms) && k.terms[size-1].weight+k.terms[size].weight > k.capacity {
		size++
	}
	return size
}

// groupKnapsacks puts each term of a knapsack into the clique, among those of the
// other knapsacks, that has the most terms in common with it.
func (s *separator) groupKnapsacks(ctx context.Context) {
	shared := make([]int, len(s.knapsacks))
	for i := range s.knapsacks {
		k := &s.knapsacks[i]
		if k.uniform() || ctx.Err() != nil {
			continue
		}
		for _, t := range k.terms {
			for other := range s.cliquesOf(t.literal, i) {
				shared[other]++
			}
		}
		k.groups = make([]int32, len(k.terms))
		for at, t := range k.terms {
			best := 1
			k.groups[at] = int32(-1 - at)
			for other := range s.cliquesOf(t.literal, i) {
				if shared[other] > best {
					best, k.groups[at] = shared[other], other
				}
			}
		}
		for _, t := range k.terms {
			for other := range s.cliquesOf(t.literal, i) {
				shared[other] = 0
			}
		}
		renumber(k.groups)
	}
}

// cliquesOf yields knapsacks, but for one, that have l in their leading clique.
func (s *separator) cliquesOf(l engine.Literal, but int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		uses := s.graph.usesOf(l)
		uses = uses[:min(len(uses), maxUses)]
		s.ticks += int64(20 + 3*len(uses))
		for _, u := range uses {
			if int(u.knapsack) != but && int(u.term) < s.knapsacks[u.knapsack].clique && !yield(u.knapsack) {
				return
			}
		}
	}
}

// renumber gives each group the index of its first member.
func renumber(groups []int32) {
	first := map[int32]int32{}
	for at, g := range groups {
		if _, ok := first[g]; !ok {
			first[g] = int32(at)
		}
		groups[at] = first[g]
	}
}

// item is a term of a knapsack that is being separated.
type item struct {
	term
	group  int32
	value  float64 // at the point
	reward int64   // its weight in the cut
}

// face is a knapsack split by the point.
type face struct {
	whole, partial, absent []item
	room                   int64 // the capacity that the whole items leave
	groups                 int
}

func (s *separator) separateKnapsacks(ctx context.Context) {
	var f face
	for range s.knapsacks {
		s.nextKnapsack = (s.nextKnapsack + 1) % len(s.knapsacks)
		k := &s.knapsacks[s.nextKnapsack]
		if k.groups == nil || !s.split(k, &f) {
			continue
		}
		if s.spent(ctx) {
			return
		}
		before := len(s.found)
		if f.seedCover() {
			s.lift(&f)
		}
		if len(s.found) == before && s.split(k, &f) && s.seedFacet(ctx, &f) {
			s.lift(&f)
		}
	}
}

// split fills f, and reports whether the fractional items are too heavy to be packed together.
func (s *separator) split(k *knapsack, f *face) bool {
	f.whole, f.partial, f.absent, f.room, f.groups = f.whole[:0], f.partial[:0], f.absent[:0], k.capacity, len(k.terms)
	var weight int64
	for at, t := range k.terms {
		switch it := (item{term: t, group: k.groups[at], value: s.value(t.literal)}); {
		case simplex.IsFractional(it.value):
			f.partial, weight = append(f.partial, it), weight+t.weight
		case it.value > 0.5:
			f.whole, f.room = append(f.whole, it), f.room-t.weight
		default:
			f.absent = append(f.absent, it)
		}
	}
	s.ticks += int64(5 * len(k.terms))
	return f.room >= 0 && weight > f.room && len(f.partial) <= maxPartial
}

// seedCover rewards a minimal set of fractional items, of large values and from different groups,
// that do not fit together. It reports whether there is one.
func (f *face) seedCover() bool {
	slices.SortStableFunc(f.partial, func(a, b item) int { return cmp.Compare(b.value, a.value) })
	excess, end := -f.room, 0
	for ; end < len(f.partial) && excess <= 0; end++ {
		it := &f.partial[end]
		if !slices.ContainsFunc(f.partial[:end], func(o item) bool { return o.group == it.group && o.reward > 0 }) {
			it.reward, excess = 1, excess+it.weight
		}
	}
	for at := end - 1; at >= 0; at-- {
		if it := &f.partial[at]; it.reward > 0 && it.weight < excess {
			it.reward, excess = 0, excess-it.weight
		}
	}
	return excess > 0
}
