package partition

// Every path of the tree takes the columns in one order. A model says how the work of a search would
// divide between the two values of each, and the leaf with the most work is split again and again.
// That is Tunstall's construction, which leaves no part much heavier than the mean.

import (
	"cmp"
	"container/heap"
	"slices"
)

// region is a node of a tree that is being grown.
type region struct {
	shares   []float64 // of the whole search, under each guess
	work     float64   // their sum
	spent    float64   // the cost of the flips
	flips    int       // the columns that have their other value
	next, at int       // the first choice that may be split on, and the one that was
	born     int       // breaks ties
	children *[2]region
	shard    int
}

// leastShare is the least part of a region's work that a split must take away. A column that would
// take less is passed over and left to the engine, as splitting on it only adds a part.
const leastShare = 0.005

// split gives r its children, the likely one first, unless no column is left to split on.
func (r *region) split(m model, born int) bool {
	other := region{shares: make([]float64, m.guesses), flips: r.flips + 1, born: born + 1}
	for r.at = r.next; r.at < len(m.choices); r.at++ {
		c := m.choices[r.at]
		other.work, other.spent, other.next = 0, r.spent+c.cost, r.at+1
		for guess, share := range r.shares {
			other.shares[guess] = share - share/(1+m.odds(guess, r.spent, c))
			other.work += other.shares[guess]
		}
		if other.work >= leastShare*r.work {
			for guess, share := range other.shares {
				r.shares[guess] -= share
			}
			likely := region{shares: r.shares, work: r.work - other.work, spent: r.spent, flips: r.flips, next: r.at + 1, born: born}
			r.children = &[2]region{likely, other}
			return true
		}
	}
	return false
}

// byWork is a heap with the heaviest region on top.
type byWork []*region

func (h byWork) Len() int { return len(h) }
func (h byWork) Less(a, b int) bool {
	return h[a].work > h[b].work || h[a].work == h[b].work && h[a].born < h[b].born
}
func (h byWork) Swap(a, b int) { h[a], h[b] = h[b], h[a] }
func (h *byWork) Push(r any)   { *h = append(*h, r.(*region)) }
func (h *byWork) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

func grow(m model, parts, shards int) Tree {
	root := &region{shares: slices.Repeat([]float64{1}, m.guesses), work: float64(m.guesses)}
	open := byWork{root}
	var leaves []*region
	for born := 1; len(open) > 0 && len(open)+len(leaves) < min(parts, mostParts); born += 2 {
		r := heap.Pop(&open).(*region)
		if !r.split(m, born) {
			leaves = append(leaves, r)
			continue
		}
		heap.Push(&open, &r.children[0])
		heap.Push(&open, &r.children[1])
	}
	deal(append(leaves, open...), shards)

	var tree Tree
	for pending := []*region{root}; len(pending) > 0; {
		r := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if r.children == nil {
			tree = append(tree, ^Node(r.shard))
		} else {
			tree, pending = append(tree, Node(m.choices[r.at].likely)), append(pending, &r.children[1], &r.children[0])
		}
	}
	return tree
}

// deal hands out the leaves forwards and then backwards through the shards. Leaves that look
// alike take much the same work whichever guess is right, so they are dealt one after another.
func deal(leaves []*region, shards int) {
	slices.SortFunc(leaves, func(a, b *region) int {
		return cmp.Or(cmp.Compare(a.flips, b.flips), cmp.Compare(a.next, b.next), cmp.Compare(a.spent, b.spent), cmp.Compare(a.born, b.born))
	})
	for k, leaf := range leaves {
		leaf.shard = k % shards
		if k/shards%2 == 1 {
			leaf.shard = shards - 1 - leaf.shard
		}
	}
}
