package lists

// Heap is a set of small numbers that finds the one with the largest key.
type Heap struct {
	Key     []float64 // by number, in the set or not; only Set may change the order of the members
	Members []int32   // as a binary heap, so the first has the largest key; read only
	place   []int32   // in Members, from 1; 0 if absent
}

// NewHeap returns an empty heap of numbers below n, whose keys are 0.
func NewHeap(n int) Heap { return Heap{Key: make([]float64, n), place: make([]int32, n)} }

// Has reports whether i is in the heap.
func (h *Heap) Has(i int32) bool { return h.place[i] != 0 }

// Add inserts i, which must be absent.
func (h *Heap) Add(i int32) {
	h.Members = append(h.Members, i)
	h.rise(i, int32(len(h.Members)-1))
}

// Remove deletes i, which must be present.
func (h *Heap) Remove(i int32) {
	end := len(h.Members) - 1
	last, at := h.Members[end], h.place[i]-1
	h.Members, h.place[i] = h.Members[:end], 0
	if last != i {
		h.reseat(last, at, h.Key[i])
	}
}

// Set changes the key of i, which may be absent.
func (h *Heap) Set(i int32, key float64) {
	old := h.Key[i]
	if h.Key[i] = key; h.Has(i) {
		h.reseat(i, h.place[i]-1, old)
	}
}

// reseat finds the place of i, starting from one that was right for the old key.
func (h *Heap) reseat(i, at int32, old float64) {
	if h.Key[i] > old {
		h.rise(i, at)
	} else {
		h.sink(i, at)
	}
}

func (h *Heap) rise(i, at int32) {
	for ; at > 0 && h.Key[h.Members[(at-1)/2]] < h.Key[i]; at = (at - 1) / 2 {
		h.put(h.Members[(at-1)/2], at)
	}
	h.put(i, at)
}

func (h *Heap) sink(i, at int32) {
	key, members := h.Key, h.Members
	for child := 2*at + 1; int(child) < len(members); at, child = child, 2*child+1 {
		if int(child)+1 < len(members) && key[members[child+1]] > key[members[child]] {
			child++
		}
		if key[members[child]] <= key[i] {
			break
		}
		h.put(members[child], at)
	}
	h.put(i, at)
}

func (h *Heap) put(i, at int32) { h.Members[at], h.place[i] = i, at+1 }
