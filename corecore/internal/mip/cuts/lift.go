package cuts

// Exact sequential lifting. A table holds, for each total reward, the least weight that earns it
// from the items lifted so far, with at most one item from each group. It gives the largest reward
// within any capacity, and so the right side of the seed and the strongest reward of each further
// item. The cut is valid whatever the seed was.

import (
	"math"
	"slices"
	"sort"

	"cipc/corecore/internal/side"
	"cipc/internal/lists"
)

const (
	// maxTable bounds the total reward in the table, and so the time to lift an item.
	maxTable = 4096
	// maxLiftTicks is the effort after which the items not yet lifted get no reward.
	maxLiftTicks = 1_000_000
)

// lifter is an inequality Σ reward·item ≤ upper, valid while the items still held leave room.
type lifter struct {
	members  [][]item  // by group, the items with a reward
	turns    []float64 // by group, for queue
	groups   []int32   // those with members
	upper    int64
	room     int64
	capacity int64 // the room once no item is held

	table, spare []int64 // rising, and cut off at the capacity
	omitted      int32   // the group that the table leaves out
	ticks        int64
}

const noGroup = -1

// lift completes the seed in the rewards of f.partial, and emits the result.
func (s *Separator) lift(f *face) {
	l := &s.lifter
	l.reset(f)
	defer func() { s.meter.Ticks += l.ticks }()
	var activity float64
	for _, it := range f.partial {
		l.admit(it)
		activity += float64(it.reward) * it.value
	}
	l.upper = l.best(l.room, noGroup)
	late := f.absent
	for _, it := range f.partial {
		if it.reward == 0 && it.Weight > l.room {
			late = append(late, it)
		} else if it.reward == 0 && l.ticks < maxLiftTicks {
			activity += float64(l.raise(it)) * it.value
		}
	}
	if len(late) == len(f.absent) && activity < float64(l.upper)+minViolation {
		return
	}
	s.queue(f.whole)
	for _, it := range f.whole {
		l.release(it)
		if len(l.table) > maxTable || l.ticks > maxLiftTicks {
			return
		}
	}
	// An item that fits beside a packing of the greatest reward can earn nothing.
	top := l.best(l.room, noGroup)
	spare := l.room - l.table[top]
	late = slices.DeleteFunc(late, func(it item) bool { return it.Weight <= spare && len(l.members[it.group]) == 0 })
	s.queue(late)
	for _, it := range late {
		if l.ticks > maxLiftTicks {
			break
		}
		l.raise(it)
	}
	var terms []side.Term
	for _, g := range l.groups {
		for _, it := range l.members[g] {
			terms = append(terms, side.Term{Literal: it.Literal, Weight: it.reward})
		}
	}
	s.emitTerms(terms, l.upper)
}

// queue orders items for lifting. An early item gets the best reward, so those that the LP would
// move first lead. A group stays together, as each change of group may need a new table.
func (s *Separator) queue(items []item) {
	turns := s.lifter.turns
	for _, it := range items {
		turns[it.group] = math.Inf(1)
	}
	for _, it := range items {
		turns[it.group] = min(turns[it.group], s.liftingOrder(it.Literal))
	}
	slices.SortFunc(items, func(a, b item) int {
		switch {
		case turns[a.group] < turns[b.group]:
			return -1
		case turns[a.group] > turns[b.group]:
			return 1
		}
		return int(a.group - b.group)
	})
	s.meter.Add(80 * len(items))
}

func (l *lifter) reset(f *face) {
	for _, g := range l.groups {
		l.members[g] = l.members[g][:0]
	}
	l.members = append(l.members, make([][]item, max(0, f.groups-len(l.members)))...)
	l.turns = lists.Resize(l.turns, f.groups)
	l.groups, l.table, l.omitted, l.ticks = l.groups[:0], append(l.table[:0], 0), noGroup, 200
	l.room, l.capacity = f.room, f.room
	for _, it := range f.whole {
		l.capacity += it.Weight
	}
}

// omit makes the table that of all groups but g.
func (l *lifter) omit(g int32) {
	switch {
	case g == l.omitted:
	case g == noGroup || len(l.members[g]) == 0:
		l.include(l.omitted)
	default:
		l.table = l.table[:1]
		for _, other := range l.groups {
			if other != g {
				l.include(other)
			}
		}
	}
	l.omitted = g
}

// include adds the choice of one member of a group to the table.
func (l *lifter) include(g int32) {
	if g == noGroup || len(l.members[g]) == 0 {
		return
	}
	old, next := l.table, l.spare[:0]
	next = append(next, old...)
	for _, it := range l.members[g] {
		reward := int(it.reward)
		for len(next) < len(old)+reward {
			next = append(next, math.MaxInt64)
		}
		for z := range reward {
			next[z] = min(next[z], it.Weight)
		}
		shifted := next[reward:][:len(old)]
		for z, weight := range old {
			shifted[z] = min(shifted[z], weight+it.Weight)
		}
		l.ticks += int64(20 + len(next))
	}
	for next[len(next)-1] > l.capacity {
		next = next[:len(next)-1]
	}
	l.table, l.spare = next, old
}

// best returns the largest reward within room, which is not negative, without group g.
func (l *lifter) best(room int64, g int32) int64 {
	l.omit(g)
	l.ticks += 30
	return int64(sort.Search(len(l.table), func(z int) bool { return l.table[z] > room }) - 1)
}

// admit makes an item part of the inequality.
func (l *lifter) admit(it item) {
	if it.reward <= 0 {
		return
	}
	l.omit(it.group)
	if len(l.members[it.group]) == 0 {
		l.groups = append(l.groups, it.group)
	}
	l.members[it.group] = append(l.members[it.group], it)
}

// raise lifts an item that was held at 0, and returns its reward. An item that
// cannot be packed at all may have any.
func (l *lifter) raise(it item) int64 {
	it.reward = l.upper + 1
	if it.Weight <= l.room {
		it.reward = l.upper - l.best(l.room-it.Weight, it.group)
	}
	l.admit(it)
	return it.reward
}

// release lifts an item that was held at 1.
func (l *lifter) release(it item) {
	l.room += it.Weight
	it.reward = l.best(l.room, noGroup) - l.upper
	l.upper += it.reward
	l.admit(it)
}
