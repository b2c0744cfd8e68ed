package cuts

// Each side of a row is a knapsack over literals, once the fixed columns are taken out and those
// with negative weights are complemented. To cut off a point, the items that it packs whole are
// held at 1 and those that it leaves out at 0. A seed inequality over the fractional items that
// remain is then lifted to all items (Gu, Nemhauser and Savelsbergh 1998).

import (
	"cmp"
	"context"
	"slices"

	"cipc/corecore/internal/clique"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/side"
)

// maxPartial bounds the fractional items of a knapsack that is separated, which takes quadratic time.
const maxPartial = 500

// knapsack is Σ terms ≤ capacity, with weights that fall and are not all the same.
type knapsack struct {
	terms    []side.Term
	capacity int64
	set      int32   // of its conflicts, in the clique table
	groups   []int32 // by term; at most one of a group is packed
}

// readKnapsacks finds the knapsacks and the cliques that the rows have under the given bounds, which it uses up.
func (s *Separator) readKnapsacks(ctx context.Context, domains []engine.Domain) {
	for j, d := range domains {
		if d.Kind == engine.Implied {
			domains[j].Kind = engine.Integer
		}
	}
	p, table := *s.lp.Problem(), &clique.Table{}
	p.Domains, s.knapsacks = domains, nil
	for row := range side.All(&p) {
		s.meter.Add(50 + 30*len(row.Terms))
		if s.meter.Ended(ctx) {
			break
		}
		terms, capacity := tighten(row.Terms, row.Capacity)
		if len(terms) < 2 || capacity < 0 {
			continue
		}
		side.Sort(terms)
		set := table.Add(terms, capacity)
		if terms[0].Weight != terms[len(terms)-1].Weight {
			s.knapsacks = append(s.knapsacks, knapsack{terms: slices.Clone(terms), capacity: capacity, set: set})
		}
	}
	table.Index(p.Cols())
	s.cliques = table.Query()
}

// item is a term of a knapsack that is being separated.
type item struct {
	side.Term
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

func (s *Separator) separateKnapsacks(ctx context.Context) {
	var f face
	for range s.knapsacks {
		s.nextKnapsack = (s.nextKnapsack + 1) % len(s.knapsacks)
		k := &s.knapsacks[s.nextKnapsack]
		if !s.split(k, &f) {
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
func (s *Separator) split(k *knapsack, f *face) bool {
	f.whole, f.partial, f.absent, f.room, f.groups = f.whole[:0], f.partial[:0], f.absent[:0], k.capacity, len(k.terms)
	if k.groups == nil {
		k.groups = s.cliques.Groups(k.terms, k.set)
		s.chargeCliques()
	}
	var weight int64
	for at, t := range k.terms {
		switch it := (item{Term: t, group: k.groups[at], value: s.value(t.Literal)}); {
		case simplex.IsFractional(it.value):
			f.partial, weight = append(f.partial, it), weight+t.Weight
		case it.value > 0.5:
			f.whole, f.room = append(f.whole, it), f.room-t.Weight
		default:
			f.absent = append(f.absent, it)
		}
	}
	s.meter.Add(5 * len(k.terms))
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
			it.reward, excess = 1, excess+it.Weight
		}
	}
	for at := end - 1; at >= 0; at-- {
		if it := &f.partial[at]; it.reward > 0 && it.Weight < excess {
			it.reward, excess = 0, excess-it.Weight
		}
	}
	return excess > 0
}

// tighten lowers the weights that exceed the most by which the inequality can be broken.
// It returns no terms if the inequality cannot be broken.
func tighten(terms []side.Term, upper int64) ([]side.Term, int64) {
	excess := -upper
	for _, t := range terms {
		excess += t.Weight
	}
	if excess <= 0 {
		return nil, 0
	}
	for k, t := range terms {
		if t.Weight > excess {
			terms[k].Weight, upper = excess, upper-(t.Weight-excess)
		}
	}
	return terms, upper
}
