package sets

import (
	"math/bits"
	"slices"

	"cipc/compiler/internal/meter"
)

// List is a set whose members are stored, end to end.
type List struct {
	meter   *meter.Meter
	arity   int
	length  int
	members Tuple
	recent  int     // the position last read; loops and tables mostly ask for it or the next
	finder  *finder // built when first needed
	indexes []listIndex
	columns []*List // by place, the distinct values there
}

// listIndex groups the members by their values at the places in mask.
type listIndex struct {
	*Index
	mask uint64
}

// few is the length up to which a scan beats a hash table.
const few = 8

// NewList returns an empty list.
func NewList(m *meter.Meter, arity int) *List { return &List{meter: m, arity: arity} }

// Arity implements Set.
func (l *List) Arity() int { return l.arity }

// Len implements Set.
func (l *List) Len() int { return l.length }

// At implements Set.
func (l *List) At(position int, dst Tuple) {
	l.recent = position
	for k, m := range l.member(position) { // shorter than the call that copy makes
		dst[k] = m
	}
}

func (l *List) member(position int) Tuple { return l.members[position*l.arity:][:l.arity] }

// Add appends member unless the list has it, and returns its position.
func (l *List) Add(member Tuple) int {
	position, ok := l.Find(member)
	if !ok {
		position = l.length
		l.Append(member)
	}
	return position
}

// Append adds a member that is known to be new.
func (l *List) Append(member Tuple) {
	l.meter.Count(l.length+1, "this set has", "members")
	if len(l.members)+l.arity > cap(l.members) {
		l.meter.Count(len(l.members)/widest, "this set has", "members")
		l.members = slices.Grow(l.members, max(len(l.members), l.arity))
	}
	l.members = append(l.members, member...)
	l.length++
	if l.finder != nil && !l.finder.admit(member, l.length-1) {
		l.finder = nil
	}
}

// Expect says that l is to reach some n members, so that it is not moved and hashed again and again as it grows.
func (l *List) Expect(n int) {
	if l.length > few && n > l.length {
		l.members = slices.Grow(l.members, (n-l.length)*l.arity)
		l.finder = newFinder(l, n)
	}
}

// widest is the length beyond which a tuple counts as more than one member against the limit.
const widest = 4

// Find implements Set.
func (l *List) Find(member Tuple) (int, bool) {
	if f := l.finder; f != nil && f.direct {
		return f.findDirect(member[0])
	}
	for position := l.recent; position < min(l.recent+2, l.length); position++ {
		if slices.Equal(l.member(position), member) {
			l.recent = position
			return position, true
		}
	}
	if l.length <= few {
		for position := range l.length {
			if slices.Equal(l.member(position), member) {
				return position, true
			}
		}
		return 0, false
	}
	if l.finder == nil {
		l.finder = newFinder(l, l.length)
		return l.Find(member)
	}
	position, ok := l.finder.findHashed(l, member)
	if ok {
		l.recent = position
	}
	return position, ok
}

// Match implements Set.
func (l *List) Match(dst []int, mask uint64, key Tuple) []int {
	switch {
	case mask == 0 || l.length == 0:
		return appendAll(dst, l.length)
	case mask == Prefix(l.arity):
		return appendFound(dst, l, key)
	}
	index := l.index(mask)
	return index.Lookup(dst, project(index.scratch[:0], mask, key))
}

func (l *List) builtIndex(mask uint64) *Index {
	for _, x := range l.indexes {
		if x.mask == mask {
			return x.Index
		}
	}
	return nil
}

func (l *List) index(mask uint64) *Index {
	if index := l.builtIndex(mask); index != nil {
		return index
	}
	index := NewIndex(l.meter, l.length, bits.OnesCount64(mask), func(position int, key Tuple) {
		project(key[:0], mask, l.member(position))
	})
	l.indexes = append(l.indexes, listIndex{index, mask})
	return index
}

func (l *List) column(place int) *List {
	if l.columns == nil {
		l.columns = make([]*List, l.arity)
	}
	if l.columns[place] == nil {
		values := NewList(l.meter, 1)
		for position := range l.length {
			l.meter.Work(1)
			values.Add(l.member(position)[place : place+1])
		}
		l.meter.Keep(Words(values))
		l.columns[place] = values
	}
	return l.columns[place]
}

func project(dst Tuple, mask uint64, member Tuple) Tuple {
	for ; mask != 0; mask &= mask - 1 {
		dst = append(dst, member[bits.TrailingZeros64(mask)])
	}
	return dst
}

// Words returns the memory that s holds, or will once it is searched.
func Words(s Set) int {
	const header = 16
	if l, ok := s.(*List); ok {
		return header + cap(l.members) + l.length
	}
	return header
}
