package dense

import (
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/kernel"
)

// Suits reports whether p has the shape that this engine is best at.
func Suits(p *engine.Binary) bool { return Extension{}.Suits(p) }

// Suits reports the same of p, extended by e.
func (e Extension) Suits(p *engine.Binary) bool {
	const (
		mostEntries = 1 << 24 // a few tableaus of this size take a gigabyte, which is less than the sparse engine would
		fewRows     = 8       // so few that the tableau is small whatever its density
		mostBlocks  = 2
	)
	rows, cols := p.Rows(), p.Cols()
	tooWide := func(width float64) bool { return width > mostWidth*float64(cols) }
	return rows+len(e.Continuous) < kernel.MaxRows && rows*cols <= mostEntries &&
		(3*len(p.Col) >= rows*cols || rows <= fewRows && blocks(p) <= mostBlocks) &&
		len(findBigMs(p)) <= mostBigMs && !slices.ContainsFunc(e.widths(p), tooWide) &&
		!slices.ContainsFunc(e.Size, func(size int64) bool { return size > mostSize })
}

// blocks counts the knapsacks that hold a small share of the columns. Cuts close the
// gap of each, whereas branching alone takes the product of their trees.
func blocks(p *engine.Binary) (count int) {
	const fewestItems = 6 // with fewer, there is hardly a tree
	for i := range p.Rows() {
		_, weights := p.Row(i)
		uneven := func(w int64) bool { return w != weights[0] && w != -weights[0] }
		if len(weights) >= fewestItems && 3*len(weights) < p.Cols() && slices.ContainsFunc(weights, uneven) {
			count++
		}
	}
	return count
}
