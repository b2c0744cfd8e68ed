package sets

import (
	"iter"
	"slices"

	"cipc/compiler/internal/meter"
)

// All yields the members of s in order, in a buffer that it reuses. It refuses a set beyond the limit.
func All(m *meter.Meter, s Set) iter.Seq2[int, Tuple] {
	return func(yield func(int, Tuple) bool) {
		m.Count(s.Len(), "this set has", "members")
		member := make(Tuple, max(s.Arity(), 0))
		for position := range s.Len() {
			m.Work(1)
			s.At(position, member)
			if !yield(position, member) {
				return
			}
		}
	}
}

// Contains reports whether s has member, which may be of any length.
func Contains(s Set, member Tuple) bool {
	if s.Arity() != len(member) {
		return false
	}
	_, ok := s.Find(member)
	return ok
}

// AddAll adds the members of s, which has the arity of l or is empty.
func (l *List) AddAll(s Set) {
	for _, member := range All(l.meter, s) {
		l.Add(member)
	}
}

// Diff returns the members of a that are not in b.
func Diff(m *meter.Meter, a, b Set) *List {
	return filter(m, a, func(member Tuple) bool { return !Contains(b, member) })
}

// Inter returns the members of a that are in b, in the order of a. It reads only the smaller of the two.
func Inter(m *meter.Meter, a, b Set) *List {
	if a.Len() <= b.Len() || a.Len() == Huge {
		return filter(m, a, func(member Tuple) bool { return Contains(b, member) })
	}
	var positions []int
	for _, member := range All(m, b) {
		positions = appendFound(positions, a, member)
	}
	slices.Sort(positions)
	common, member := NewList(m, a.Arity()), make(Tuple, a.Arity())
	for _, position := range positions {
		m.Work(1)
		a.At(position, member)
		common.Append(member)
	}
	return common
}

func filter(m *meter.Meter, a Set, keep func(Tuple) bool) *List {
	kept := NewList(m, a.Arity())
	for _, member := range All(m, a) {
		if keep(member) {
			kept.Append(member)
		}
	}
	return kept
}
