package kernel

import "math"

// Candidates's constants, which the assembly repeats.
const (
	// scoredBlocks is how many blocks judge a row. Cheap columns come first, and matter most.
	scoredBlocks = 8
	// fractionCap is the distance from a bound beyond which all fractions are equally good.
	fractionCap = 0.125
	// tiny keeps a norm or a cost of 0 apart from "none".
	tiny = 0x1p-300
)

// Candidates finds two things to branch on, each -1 if there is none: the fractional basic column
// whose row is shortest when column j is scaled by 1/(cost(j) + soft), which is the direction
// in which the node is thinnest; and the costliest non-basic column that may move.
func (t *Tableau) Candidates(soft float64) (row, col int) {
	rowKey, colKey := candidates(t, soft)
	return index(rowKey, rowMask), index(colKey, t.IndexMask)
}

func candidatesPlain(t *Tableau, soft float64) (rowKey, colKey uint64) {
	stride := t.Stride()
	for b := range t.Blocks {
		for l, cost := range &t.Cells[b*stride+CostRow] {
			if b < scoredBlocks {
				t.weights[b][l] = 1 / (cost + soft)
			}
			if t.Cells[b*stride+TagRow][l] >= 0 && !math.IsInf(cost, 1) {
				colKey = max(colKey, keyed(cost+tiny, b*Lanes+l, t.IndexMask))
			}
		}
	}
	for i, basic := range t.Basic {
		fraction := min(basic.Room[0], basic.Room[1], float64(basic.Tag), fractionCap) - t.Whole
		if fraction <= 0 {
			continue
		}
		norm := tiny
		for b := range min(t.Blocks, scoredBlocks) {
			for l, a := range &t.Cells[b*stride+FirstRow+i] {
				a *= t.weights[b][l]
				norm += a * a
			}
		}
		rowKey = max(rowKey, keyed(fraction/norm, i, rowMask))
	}
	return rowKey, colKey
}
