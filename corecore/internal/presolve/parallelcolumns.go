package presolve

// Literals with the same weights in every row can be exchanged, so some optimum makes them true
// in order of gain. If a side has room for only k of them, all but the best k are false.
// Likewise, if only k can be false, all but the worst k are true.
//
// Those that gain the same too are copies, and only their number matters. They are tied together in bundles
// of 1, 2, 4, … and the rest, which can make up any number, so that no search tries each choice of copies.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// leastCopies is the fewest that are worth bundling.
const leastCopies = 4

func (s *state) fixParallelColumns() {
	x := s.indexed()
	// An open-addressed table holds the last literal of each class, and previous links the others.
	const none = -1
	table := slices.Repeat([]literal{none}, 2<<bits.Len(uint(s.liveCols())))
	previous := make([]literal, s.cols())
	keys := make([]uint64, s.cols())
	for j := 0; j < s.cols() && s.alive(); j++ {
		l := positive(j)
		if !s.movable(l) {
			continue
		}
		own, other := hashUses(x.of(l)), hashUses(x.of(l.Not()))
		if other < own {
			l, own, other = l.Not(), other, own
		}
		keys[j] = own + 3*other
		s.spend(10 + len(x.of(l)) + len(x.of(l.Not())))
		at := int(keys[j]>>32) & (len(table) - 1)
		for table[at] != none && (keys[table[at].Col()] != keys[j] || !x.parallel(l, table[at])) {
			at = (at + 1) & (len(table) - 1)
		}
		previous[j], table[at] = table[at], l
	}
	var class []literal
	for _, last := range table {
		class = class[:0]
		for l := last; l != none; l = previous[l.Col()] {
			class = append(class, l)
		}
		if len(class) > 1 && s.alive() {
			s.fixSurplus(x, class)
		}
	}
}

func hashUses(uses []use) uint64 {
	var sum uint64
	for _, u := range uses {
		sum += hash(int32(u.side), u.weight)
	}
	return sum
}

func (x *index) parallel(a, b literal) bool {
	return slices.Equal(x.of(a), x.of(b)) && slices.Equal(x.of(a.Not()), x.of(b.Not()))
}

func (s *state) fixSurplus(x *index, class []literal) {
	s.spend(10 * len(class))
	slices.SortFunc(class, func(a, b literal) int { return cmp.Or(cmp.Compare(s.gain(b), s.gain(a)), cmp.Compare(a, b)) })
	mostTrue, mostFalse := s.copiesThatFit(x.of(class[0]), len(class)), s.copiesThatFit(x.of(class[0].Not()), len(class))
	for _, l := range class[mostTrue:] {
		s.fix(l.Not())
	}
	for _, l := range class[:len(class)-mostFalse] {
		s.fix(l)
	}
	for first := len(class) - mostFalse; first < mostTrue; {
		end := first + 1
		for end < mostTrue && s.gain(class[end]) == s.gain(class[first]) {
			end++
		}
		if end-first >= leastCopies {
			s.bundle(class[first:end])
		}
		first = end
	}
}

func (s *state) bundle(copies []literal) {
	for size := 1; len(copies) > 0; size *= 2 {
		size = min(size, len(copies))
		for _, l := range copies[1:size] {
			s.equate(l, copies[0])
		}
		copies = copies[size:]
	}
}

// mayHaveCopies judges by the profits and the first two rows, which needs no index.
func (s *state) mayHaveCopies() bool {
	keys := make([]uint64, s.cols())
	for i := range s.rows[:2] {
		for _, t := range s.rows[i].terms {
			keys[t.Literal.Col()] += hash(int32(i), t.Weight)
		}
	}
	live := keys[:0]
	for j, key := range keys {
		if s.live(positive(j)) {
			live = append(live, key+math.Float64bits(math.Abs(s.profit[j])))
		}
	}
	s.spend(10 * len(live))
	slices.Sort(live)
	for k := leastCopies - 1; k < len(live); k++ {
		if live[k] == live[k+1-leastCopies] {
			return true
		}
	}
	return false
}

func (s *state) copiesThatFit(uses []use, most int) int {
	for _, u := range uses {
		_, room := s.at(u.side)
		most = int(min(int64(most), room/u.weight))
	}
	return most
}
