package sets

import (
	"math"
	"slices"

	"cipc/compiler/internal/meter"
)

// Index groups the positions of a set by a key, with a counting sort.
type Index struct {
	keys      *List   // numbers the groups; nil if their offsets in extent do
	extent    extent  // of plain keys that lie close together
	start     []int32 // group g is positions[start[g]:start[g+1]]
	positions []int32 // nil if the set is already in the order of the groups
	scratch   Tuple
}

// NewIndex groups the positions 0..n-1 by the keys that keyOf writes. It may ask for a key more than once.
func NewIndex(m *meter.Meter, n, arity int, keyOf func(position int, key Tuple)) *Index {
	m.Count(n, "this set has", "members")
	m.Keep(n)
	x := &Index{scratch: make(Tuple, arity)}
	key := func(position int) Tuple {
		m.Work(1)
		keyOf(position, x.scratch)
		return x.scratch
	}
	groups := make([]int32, n)
	if arity == 1 && n > 0 && x.findExtent(n, key) {
		for position := range groups {
			groups[position] = int32(x.extent.offset(key(position)[0]))
		}
		x.sort(groups, x.extent.offset(x.extent.high)+1)
		return x
	}
	x.keys = NewList(m, arity)
	for position := range groups {
		groups[position] = int32(x.keys.Add(key(position)))
	}
	x.sort(groups, x.keys.Len())
	return x
}

// findExtent reports whether the keys lie so close that a group for every value between them takes no more memory than hashing.
func (x *Index) findExtent(n int, key func(position int) Tuple) (dense bool) {
	const valuesPerKey = 4
	first := key(0)[0]
	x.extent, dense = extent{first, first}, true
	for position := 1; dense && position < n; position++ {
		x.extent, dense = x.extent.with(key(position)[0], min(Times(n, valuesPerKey), math.MaxInt32))
	}
	return dense
}

func (x *Index) sort(groups []int32, count int) {
	x.start = make([]int32, count+1)
	for _, g := range groups {
		x.start[g+1]++
	}
	for g := range count {
		x.start[g+1] += x.start[g]
	}
	if slices.IsSorted(groups) {
		return
	}
	x.positions = make([]int32, len(groups))
	next := slices.Clone(x.start)
	for position, g := range groups {
		x.positions[next[g]] = int32(position)
		next[g]++
	}
}

// Lookup appends, in order, the positions that have the key.
func (x *Index) Lookup(dst []int, key Tuple) []int { return x.lookup(dst, key, math.MaxInt) }

func (x *Index) lookup(dst []int, key Tuple, most int) []int {
	g, ok := x.group(key)
	if !ok {
		return dst
	}
	first := int(x.start[g])
	for k, end := first, first+min(int(x.start[g+1])-first, most); k < end; k++ {
		if x.positions == nil {
			dst = append(dst, k)
		} else {
			dst = append(dst, int(x.positions[k]))
		}
	}
	return dst
}

func (x *Index) group(key Tuple) (g int, ok bool) {
	if x.keys != nil {
		return x.keys.Find(key)
	}
	return x.extent.offset(key[0]), x.extent.has(key[0])
}
