package mip

// The frontier is the open nodes of the tree: those that wait in a heap, best bound first, and
// the one that each worker holds. Every change is one step under the lock, so at any moment
// they cover all the points still of interest.

import (
	"container/heap"
	"slices"
	"sync"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

// Past maxWaiting nodes the workers go depth first, which adds no more than their depth.
// Past maxBasisRows, summed over the waiting nodes, new ones get no basis.
const (
	maxWaiting   = 200_000
	maxBasisRows = 4 << 20
)

// node is an open part of the space. Only its place changes once it is in the frontier.
type node struct {
	path     *engine.Path
	bound    int64
	estimate float64        // of the best point in it
	basis    *simplex.Basis // its parent's, or nil
	origin   branching
	place    int // in the heap, or -1
}

type frontier struct {
	mu      sync.Mutex
	waiting nodeHeap
	held    []*node // by worker
	ceiling int64   // a bound on every node
	cutoff  int64   // that the heap was last pruned at
}

func newFrontier(parts []engine.BinaryPart, workers int, ceiling int64) *frontier {
	f := &frontier{held: make([]*node, workers), ceiling: ceiling, cutoff: engine.NoCutoff}
	for _, part := range parts {
		heap.Push(&f.waiting, &node{path: part.Path, bound: part.Bound})
	}
	return f
}

// take drops the node that a worker holds, and gives it another: the one it wants if that still
// waits, or else the best. It returns nil if none waits; done says that none is held either.
func (f *frontier) take(worker int, wanted *node, cutoff int64) (n *node, done bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.prune(cutoff)
	switch {
	case wanted != nil && wanted.place >= 0:
		n = heap.Remove(&f.waiting, wanted.place).(*node)
	case len(f.waiting) > 0:
		n = heap.Pop(&f.waiting).(*node)
	}
	f.held[worker] = n
	return n, f.ceiling < cutoff || !slices.ContainsFunc(f.held, func(n *node) bool { return n != nil })
}

func (f *frontier) prune(cutoff int64) {
	if cutoff <= f.cutoff {
		return
	}
	f.cutoff = cutoff
	f.waiting = slices.DeleteFunc(f.waiting, func(n *node) bool {
		n.place = -1
		return n.bound < cutoff
	})
	for at, n := range f.waiting {
		n.place = at
	}
	heap.Init(&f.waiting)
}

// add puts nodes in the heap. They must cover the node that the worker holds before it takes another.
func (f *frontier) add(nodes ...*node) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, n := range nodes {
		heap.Push(&f.waiting, n)
	}
}

// waits reports whether n is still in the heap.
func (f *frontier) waits(n *node) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return n.place >= 0
}

func (f *frontier) size() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return len(f.waiting)
}

// tighten records a bound on every point of interest.
func (f *frontier) tighten(bound int64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.ceiling = min(f.ceiling, bound)
}

// bound returns the most that a point of interest can be worth.
func (f *frontier) bound() int64 {
	f.mu.Lock()
	defer f.mu.Unlock()
	bound := int64(engine.NoCutoff)
	if len(f.waiting) > 0 {
		bound = f.waiting[0].bound
	}
	for _, n := range f.held {
		if n != nil {
			bound = max(bound, n.bound)
		}
	}
	return min(bound, f.ceiling)
}

// parts returns the open nodes that can reach the cutoff.
func (f *frontier) parts(cutoff int64) []engine.BinaryPart {
	f.mu.Lock()
	defer f.mu.Unlock()
	parts := make([]engine.BinaryPart, 0, len(f.held)+len(f.waiting))
	for _, nodes := range [][]*node{f.held, f.waiting} {
		for _, n := range nodes {
			if n != nil && min(n.bound, f.ceiling) >= cutoff {
				parts = append(parts, engine.BinaryPart{Path: n.path, Bound: min(n.bound, f.ceiling)})
			}
		}
	}
	return parts
}

// nodeHeap is a heap.Interface. Bounds are whole numbers and often tie; the estimate then decides.
type nodeHeap []*node

func (h nodeHeap) Len() int { return len(h) }

func (h nodeHeap) Less(a, b int) bool {
	if h[a].bound != h[b].bound {
		return h[a].bound > h[b].bound
	}
	return h[a].estimate > h[b].estimate
}

func (h nodeHeap) Swap(a, b int) {
	h[a], h[b] = h[b], h[a]
	h[a].place, h[b].place = a, b
}

func (h *nodeHeap) Push(item any) {
	n := item.(*node)
	n.place = len(*h)
	*h = append(*h, n)
}

func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	n.place, (*h)[last] = -1, nil
	*h = (*h)[:last]
	return n
}
