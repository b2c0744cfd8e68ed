package lists

import "slices"

// Set is a set of small numbers, which can be changed and sampled in constant time.
type Set struct {
	Members []int32 // in no order; read only
	place   []int32 // in Members, from 1; 0 if absent
}

// NewSet returns an empty set of numbers below n.
func NewSet(n int) Set { return Set{place: make([]int32, n)} }

// Has reports whether i is in the set.
func (s *Set) Has(i int32) bool { return s.place[i] != 0 }

// Add inserts i, which must be absent.
func (s *Set) Add(i int32) {
	s.Members = append(s.Members, i)
	s.place[i] = int32(len(s.Members))
}

// Remove deletes i, which must be present. The last member takes its place.
func (s *Set) Remove(i int32) {
	n := len(s.Members) - 1
	last := s.Members[n]
	s.Members[s.place[i]-1], s.place[last] = last, s.place[i]
	s.Members, s.place[i] = s.Members[:n], 0
}

// Put inserts or deletes i, if need be.
func (s *Set) Put(i int32, present bool) {
	switch {
	case present == s.Has(i):
	case present:
		s.Add(i)
	default:
		s.Remove(i)
	}
}

// Clear empties the set.
func (s *Set) Clear() {
	for _, i := range s.Members {
		s.place[i] = 0
	}
	s.Members = s.Members[:0]
}

// Clone returns an independent copy.
func (s *Set) Clone() Set { return Set{slices.Clone(s.Members), slices.Clone(s.place)} }
