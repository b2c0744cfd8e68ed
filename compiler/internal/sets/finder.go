package sets

// In a long list a search costs what its cache misses do, so a finder makes one where it can. Plain members that lie
// close together, as the numbers of a table's texts do, address their slots directly. Others are hashed with linear
// probing, and the bits of a slot that its position leaves free hold more of the hash, so that a wrong member is seldom read.

import (
	"math/bits"
	"slices"

	"cipc/internal/linear"
)

// finder finds the positions of the members of a list.
type finder struct {
	slots   []uint32 // under mask a position plus 1, or else 0
	mask    uint32
	direct  bool
	extent  extent // of the members, if direct
	fetched uint32 // keeps the loads of prefetch from being optimised away
}

// extent is an interval of integers, or of the numbers of texts.
type extent struct{ low, high linear.Member }

// with returns e widened to m, unless that mixes integers with texts or spans more than most values.
func (e extent) with(m linear.Member, most int) (wider extent, ok bool) {
	wider = extent{min(e.low, m), max(e.high, m)}
	return wider, sameKind(m, e.low) && uint64(wider.high-wider.low)>>1 < uint64(most)
}

func (e extent) has(m linear.Member) bool { return e.low <= m && m <= e.high && sameKind(m, e.low) }

// offset numbers the values of e from 0.
func (e extent) offset(m linear.Member) int { return int(m-e.low) >> 1 }

func sameKind(a, b linear.Member) bool { return (a^b)&1 == 0 }

// newFinder returns a finder for l, which is not empty, with room for more than n members.
func newFinder(l *List, n int) *finder {
	size := 2 << bits.Len(uint(n))
	f := &finder{slots: make([]uint32, size), mask: uint32(size - 1), direct: l.arity == 1, extent: extent{l.members[0], l.members[0]}}
	for k := 0; f.direct && k < l.length; k++ {
		f.extent, f.direct = f.extent.with(l.members[k], size)
	}
	for first := 0; first < l.length; first += batchSize {
		l.meter.Work(batchSize)
		end := min(first+batchSize, l.length)
		f.prefetch(l.members[first*l.arity:end*l.arity], l.arity)
		for position := first; position < end; position++ {
			f.admit(l.member(position), position)
		}
	}
	return f
}

// prefetch brings the slots of members, given end to end, into the cache. Its loads do not wait for each other.
func (f *finder) prefetch(members Tuple, arity int) {
	var homes [batchSize]uint32
	n := min(len(members)/arity, batchSize)
	for k := range n {
		homes[k] = f.hash(members[k*arity:][:arity])
	}
	var sum uint32
	for _, home := range homes[:n] {
		sum += f.slots[home&f.mask]
	}
	f.fetched = sum
}

// hash folds multiplications by the golden ratio. Its bits under the mask are a member's first slot, and the rest its tag.
func (f *finder) hash(member Tuple) uint32 {
	if f.direct {
		return uint32(member[0]>>1) & f.mask
	}
	const golden = 0x9e3779b97f4a7c15
	hash := uint64(golden)
	for _, m := range member {
		high, low := bits.Mul64(hash^uint64(m), golden)
		hash = high ^ low
	}
	return uint32(hash * golden >> 32)
}

// admit enters a new member, unless the finder has to be built anew for it. Half of the slots stay empty.
func (f *finder) admit(member Tuple, position int) bool {
	ok := 2*position < len(f.slots)
	if ok && f.direct {
		f.extent, ok = f.extent.with(member[0], len(f.slots))
	}
	if !ok {
		return false
	}
	hash := f.hash(member)
	at := hash & f.mask
	for f.slots[at] != 0 {
		at = (at + 1) & f.mask
	}
	f.slots[at] = hash&^f.mask | uint32(position+1)
	return true
}

func (f *finder) findDirect(m linear.Member) (position int, ok bool) {
	if !f.extent.has(m) {
		return 0, false
	}
	slot := f.slots[uint32(m>>1)&f.mask]
	return int(slot) - 1, slot != 0
}

func (f *finder) findHashed(l *List, member Tuple) (position int, ok bool) {
	hash := f.hash(member)
	for at := hash & f.mask; f.slots[at] != 0; at = (at + 1) & f.mask {
		slot := f.slots[at]
		if position := int(slot&f.mask) - 1; (slot^hash)&^f.mask == 0 && slices.Equal(l.member(position), member) {
			return position, true
		}
	}
	return 0, false
}
