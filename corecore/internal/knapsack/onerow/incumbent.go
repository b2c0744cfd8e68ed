package onerow

import (
	"slices"
	"sort"

	"cipc/corecore/internal/engine"
)

// packing is a state, and perhaps one flip outside the core.
type packing struct {
	state  state
	stages int   // that the list had been through
	extra  int32 // a column, as items outside the core still move; or noItem
}

const noItem = -1

// consider keeps st, with item k flipped unless that is noItem, if it is the best packing so far.
// It is tried later, as most are soon beaten and each try is a pass over the problem.
func (s *search) consider(st state, k int) {
	sum, extra := st.tally(), int32(noItem)
	if k != noItem {
		sum, extra = sum.plus(s.flip(k)), s.items[k].col
	}
	if sum.profit >= s.cutoff && s.lower <= sum.weight && sum.weight <= s.upper {
		s.best, s.cutoff, s.unpublished = packing{st, len(s.states.stages), extra}, sum.profit+1, true
	}
}

// pair tries each item outside the core with the heaviest state that it fits.
func (s *search) pair() {
	const pollEvery = 1 << 12
	states := s.states.all
	for k := range s.items {
		if k%pollEvery == 0 && s.stopped() {
			return
		}
		if s.order.first <= k && k < s.order.end {
			continue
		}
		room := s.upper - s.flip(k).weight
		if fit := sort.Search(len(states), func(i int) bool { return states[i].weight > room }); fit > 0 {
			s.consider(states[fit-1], k)
		}
		s.meter.Ticks += 2 * itemCost
	}
}

// publish tries the best packing if it is new, and reads the cutoff.
func (s *search) publish() {
	if s.unpublished {
		x := slices.Clone(s.base)
		for _, it := range s.items[:s.order.split] {
			x[it.col] = !x[it.col]
		}
		for k := range s.states.flipped(s.best.state, s.best.stages) {
			x[s.items[k].col] = !x[s.items[k].col]
		}
		if j := s.best.extra; j != noItem {
			x[j] = !x[j]
		}
		s.task.Incumbent.Try(x)
		s.meter.Add(len(x))
	}
	s.unpublished, s.publishedAt = false, s.meter.Ticks
	s.cutoff = max(s.cutoff, s.task.Incumbent.Cutoff()-s.offset)
	s.task.Incumbent.Report(engine.BinaryProgress{Bound: s.offset + s.bound(), Core: s.order.size()})
}
