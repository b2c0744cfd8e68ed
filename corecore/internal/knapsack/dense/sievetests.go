package dense

import (
	"cmp"
	"math"
	"slices"

	"cipc/corecore/internal/knapsack/kernel"
)

// test says that one basic variable can reach one of its bounds after a set S of columns is flipped.
//
// Flipping j adds e(j) to its room on that side. The slacks can add at most rate for each unit of
// the gap that S leaves. So room + Σ e(j) + rate·(gap − Σ cost(j)) ≥ 0, which is a knapsack
// constraint on S: Σ load(j) ≤ capacity, where load(j) = rate·cost(j) − e(j).
type test struct {
	row, side      int
	rate, capacity float64
	centre, scale  float64 // the mean load of a listed set, and 16-bit units in one unit of load
	tightness      float64
	other          int   // the test of the same row's other side, if this is a binary column; else -1
	one            int64 // a room of 1, in 16-bit units
}

func (s *sieve) load(t *test, it *item) float64 {
	return t.rate*it.cost - float64(2*t.side-1)*s.node.entry(t.row, it.col)
}

// makeTests picks the tightest tests, and gives each item its load. It returns the room of the empty set.
// Loads are rounded down and room is rounded up, so that no set fails a test that it truly passes.
func (s *sieve) makeTests() kernel.Packed {
	longest, spent := 0, 0.0 // no set has more items than the longest run of the cheapest
	for ; longest < len(s.items) && spent <= s.gap; longest++ {
		spent += s.items[longest].cost
	}
	s.tests = s.tests[:0]
	for row := range s.node.Basic {
		for side := range 2 {
			if t, ok := s.newTest(row, side, longest); ok {
				s.tests = append(s.tests, t)
			}
		}
	}
	if len(s.tests) > kernel.SieveTests {
		slices.SortStableFunc(s.tests, func(a, b test) int { return cmp.Compare(b.tightness, a.tightness) })
		s.tests = s.tests[:kernel.SieveTests]
	}

	var numbers [kernel.SieveTests]int64
	for j := range s.items {
		for k := range s.tests {
			numbers[k] = int64(math.Floor(s.load(&s.tests[k], &s.items[j]) * s.tests[k].scale))
		}
		s.items[j].load = kernel.Pack(&numbers)
	}
	room := s.offsets()
	for k := range s.tests {
		t := &s.tests[k]
		room[k] += int64(math.Ceil(t.capacity*t.scale)) + 1
		if b := &s.node.Basic[t.row]; b.Tag > 0 && b.Width > 0 {
			t.other = slices.IndexFunc(s.tests, func(o test) bool { return o.row == t.row && o.side != t.side })
		}
	}
	return kernel.Pack(&room)
}

// offsets is added to both the loads and the room. It puts the loads of the listed sets among the kernel's levels.
func (s *sieve) offsets() (offsets [kernel.SieveTests]int64) {
	for k := range offsets {
		offsets[k] = 1 << 15
	}
	for k, t := range s.tests {
		offsets[k] -= int64(t.centre * t.scale)
	}
	return offsets
}

func (s *sieve) emptyLoad() kernel.Packed {
	offsets := s.offsets()
	return kernel.Pack(&offsets)
}

// newTest returns false if no set of at most longest items could fail the test.
func (s *sieve) newTest(row, side, longest int) (test, bool) {
	n, sign := s.node, float64(2*side-1)
	t := test{row: row, side: side, capacity: n.Basic[row].Room[side], other: -1}
	var norm, squares float64
	for col := range n.columns() {
		e := sign * n.entry(row, col)
		norm += math.Abs(e)
		switch tag, cost := n.tag(col), n.cost(col); {
		case cost > s.gap && tag >= 0:
		case tag > 0:
			squares += e * e
		case e > 0 && cost*n.WidthOf(tag) <= s.gap/16: // nearly free, so its whole range is the better bound
			t.capacity += e * n.WidthOf(tag)
		case e > 0:
			t.rate = max(t.rate, e/cost)
		}
	}
	entries := math.Sqrt(float64(longest) * squares) // bounds Σ|e(j)|, by Cauchy–Schwarz
	if t.capacity > entries {
		return t, false
	}
	t.capacity += t.rate*s.gap + n.RowError(norm)

	// A cheap item is in about half of the listed sets.
	variance := 0.0
	for k := range s.items[:s.cheap] {
		load := s.load(&t, &s.items[k])
		t.centre, variance = t.centre+0.4*load, variance+load*load/4
	}
	spread := math.Sqrt(variance) + 1e-9
	widest := t.rate*s.gap + entries + math.Abs(t.capacity) + math.Abs(t.centre) + 1
	t.scale = min(64*kernel.LevelStep/(3*spread), (1<<15-2*mostItems)/widest)
	t.tightness, t.one = (t.centre-t.capacity)/spread, int64(t.scale)
	return t, true
}

// passes repeats the tests without the kernel's rounding to levels, and adds one: a binary
// column that can neither fall to 0 nor rise to 1 is left with no value.
func (s *sieve) passes(room, load kernel.Packed) bool {
	var left [kernel.SieveTests]int64
	var failed int64
	for k, pair := range [...][2]uint64{{room.A, load.A}, {room.B, load.B}, {room.C, load.C}} {
		for i := range 4 {
			left[4*k+i] = int64(uint16(pair[0]>>(16*i))) - int64(uint16(pair[1]>>(16*i)))
			failed |= left[4*k+i]
		}
	}
	if failed < 0 {
		return false
	}
	for k := range s.tests {
		if t := &s.tests[k]; t.other > k {
			failed |= (left[k] - t.one) & (left[t.other] - s.tests[t.other].one)
		}
	}
	return failed >= 0
}
