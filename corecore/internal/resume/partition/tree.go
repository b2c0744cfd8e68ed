// Package partition deals the search space of a problem out to shards.
//
// The space is split by a binary tree, whose leaves go to the shards in turn. The tree depends on
// the problem alone: not on time, on an incumbent, or on the processor. To that end this package
// uses only the floating-point operations that IEEE 754 rounds one way, and converts each product
// before adding it, which keeps the compiler from fusing the two.
package partition

import "cipc/corecore/internal/engine"

// Node is an inner node, as the literal of its first child, or else a leaf, as the complement of its shard.
type Node int32

// Tree is its nodes in preorder. The second child of a node has the opposite literal of the first.
type Tree []Node

// Whole is the tree of a single shard.
func Whole() Tree { return Tree{^0} }

// Covers reports whether t is one complete tree over so many columns and shards.
// Every point then lies in the part of some shard.
func (t Tree) Covers(cols, shards int) bool {
	missing := 1
	for _, node := range t {
		switch {
		case missing == 0:
			return false
		case node >= 0 && engine.Literal(node).Col() < cols:
			missing++
		case node < 0 && int(^node) < shards:
			missing--
		default:
			return false
		}
	}
	return missing == 0
}

// Parts returns the leaves of a shard, in the order of the tree. The result is never nil.
// A branch on column j is at floors[j], or at 0 if there are none.
func (t Tree) Parts(shard int, floors []float64) []engine.Part {
	parts, pending := []engine.Part{}, []*engine.Path{nil}
	for _, node := range t {
		path := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if l := engine.Literal(node); node >= 0 {
			b := engine.Branch{Literal: l}
			if len(floors) > 0 {
				b.Floor = floors[l.Col()]
			}
			pending = append(pending, path.Then(b.Not()), path.Then(b))
		} else if int(^node) == shard {
			parts = append(parts, engine.Part{Path: path, Bound: engine.Inf})
		}
	}
	return parts
}

// Renumber returns t with each column j replaced by columns[j].
func (t Tree) Renumber(columns []int32) Tree {
	renumbered := make(Tree, len(t))
	for k, node := range t {
		if l := engine.Literal(node); node >= 0 {
			node = Node(engine.Fix(int(columns[l.Col()]), l.Value()))
		}
		renumbered[k] = node
	}
	return renumbered
}
