package dense

import (
	"math"
	"math/bits"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/kernel"
)

// node is a tableau on a worker's stack, or at the root of an expansion.
type node struct {
	kernel.Tableau
	auditAbove float64 // a margin below this is not worth another audit
}

// literal returns the value at which a tagged column rests.
func literal(tag kernel.Tag) engine.Literal { return engine.Fix(tag.Index(), tag.Side() == 1) }

// direction is the change in a variable as its tagged distance grows by 1.
func direction(tag kernel.Tag) float64 { return float64(1 - 2*tag.Side()) }

func (n *node) columns() int           { return n.Blocks * kernel.Lanes }
func (n *node) cost(col int) float64   { return *n.At(kernel.CostRow, col) }
func (n *node) tag(col int) kernel.Tag { return kernel.Tag(*n.At(kernel.TagRow, col)) }
func (n *node) entry(i, j int) float64 { return *n.At(kernel.FirstRow+i, j) }
func (n *node) isFrozen(col int) bool  { return n.cost(col) > math.MaxFloat64 }

func (n *node) freeze(col int) {
	*n.At(kernel.CostRow, col) = math.Inf(1)
	n.Frozen++
}

// reserve makes room for blocks blocks, without keeping the contents.
func (n *node) reserve(blocks int) {
	if need := blocks * n.Stride(); need > len(n.Cells) {
		// Lengths that are powers of two come aligned to a cache line.
		n.Cells = make([]kernel.Vec, 1<<bits.Len(uint(need-1)))
	}
}

// copyFrom makes n the first blocks blocks of src.
func (n *node) copyFrom(src *node, blocks int) {
	n.reserve(blocks)
	copy(n.Cells, src.Cells[:blocks*src.Stride()])
	copy(n.Basic, src.Basic)
	n.Blocks, n.Bound, n.Frozen, n.auditAbove = blocks, src.Bound, src.Frozen, src.auditAbove
}

// copyColumn sets column to of n to column from of src.
func (n *node) copyColumn(to int, src *node, from int) {
	stride := n.Stride()
	out, in := n.Cells[to/kernel.Lanes*stride:][:stride], src.Cells[from/kernel.Lanes*stride:][:stride]
	outLane, inLane := uint(to)%kernel.Lanes, uint(from)%kernel.Lanes
	for v := range out {
		out[v][outLane] = in[v][inLane]
	}
}

// shrink drops as many blocks as the frozen columns allow, by moving the last columns into their places.
// Slacks always stay, because the error bounds read the inverse of the basis from them.
func (n *node) shrink() {
	keep := max(n.Blocks-n.Frozen/kernel.Lanes, 1)
	block, holes := -1, uint8(0)
	for b := keep; b < n.Blocks; b++ {
		for moving := ^n.droppableLanes(b); moving != 0; moving &= moving - 1 {
			for holes == 0 {
				block++
				holes = n.droppableLanes(block)
			}
			n.copyColumn(block*kernel.Lanes+bits.TrailingZeros8(holes), n, b*kernel.Lanes+bits.TrailingZeros8(moving))
			holes &= holes - 1
		}
	}
	n.Frozen -= (n.Blocks - keep) * kernel.Lanes
	n.Blocks = keep
}

// droppableLanes has a bit for each frozen column of a block that is not a slack. It is free of
// branches, which no processor could predict: only an infinite cost carries into the top bit.
func (n *node) droppableLanes(block int) (lanes uint8) {
	cells := n.Cells[block*n.Stride():]
	costs, tags := &cells[kernel.CostRow], &cells[kernel.TagRow]
	for l := kernel.Lanes - 1; l >= 0; l-- {
		lanes = lanes<<1 | uint8((math.Float64bits(costs[l])+1<<52)&^math.Float64bits(costs[l])&^math.Float64bits(tags[l])>>63)
	}
	return lanes
}

// turnRow measures the basic variable of a row from its other bound.
func (n *node) turnRow(row int) {
	b := &n.Basic[row]
	b.Room[0], b.Room[1], b.Tag = b.Room[1], b.Room[0], b.Tag.Turned()
	for col := range n.columns() {
		*n.At(kernel.FirstRow+row, col) *= -1
	}
}
