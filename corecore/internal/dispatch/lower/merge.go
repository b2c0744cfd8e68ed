package lower

// Rows that are equal or opposite are found by a hash that is linear in the weights. It does not
// depend on the order of the entries, and negating a row negates it.

import (
	"cipc/corecore/internal/engine"
)

// merger adds rows to a problem, each to an earlier one where it can.
type merger struct {
	problem *Problem
	byHash  map[uint64]int // the last row with each hash, up to sign
	dense   []int64        // all 0 between calls
}

func newMerger(p *Problem, rows int) *merger {
	return &merger{problem: p, byHash: make(map[uint64]int, rows), dense: make([]int64, p.Cols())}
}

// add requires weights·x ≤ upper, and reports whether the row that holds it can still be met.
// Weights may be 0.
func (m *merger) add(cols []int32, weights []int64, upper int64, from source) bool {
	p := m.problem
	var hash uint64
	for k, j := range cols {
		hash += uint64(weights[k]) * scatter(j)
	}
	hash = min(hash, -hash)
	i, seen := m.byHash[hash]
	sign := int64(0)
	if seen {
		sign = m.compare(i, cols, weights)
	}
	switch {
	case sign == 0:
		m.byHash[hash] = p.Rows()
		for k, j := range cols {
			if weights[k] != 0 {
				p.Col, p.Weight = append(p.Col, j), append(p.Weight, weights[k])
			}
		}
		p.AddRow(nil, nil, engine.NoLower, upper)
		p.sources = append(p.sources, sources{upper: from})
		return true
	case sign > 0 && upper < p.Upper[i]:
		p.Upper[i], p.sources[i].upper = upper, from
	case sign < 0 && -upper > p.Lower[i]:
		p.Lower[i], p.sources[i].lower = -upper, from
	}
	return p.Lower[i] <= p.Upper[i]
}

// compare returns 1 if the entries are those of row i, -1 if they are their negatives, and otherwise 0.
func (m *merger) compare(i int, cols []int32, weights []int64) int64 {
	rowCols, rowWeights := m.problem.Row(i)
	for k, j := range rowCols {
		m.dense[j] = rowWeights[k]
	}
	equal, opposite := len(cols) == len(rowCols), len(cols) == len(rowCols)
	for k, j := range cols {
		equal = equal && weights[k] != 0 && weights[k] == m.dense[j]
		opposite = opposite && weights[k] != 0 && weights[k] == -m.dense[j]
	}
	for _, j := range rowCols {
		m.dense[j] = 0
	}
	switch {
	case equal:
		return 1
	case opposite:
		return -1
	}
	return 0
}

// scatter gives each column a multiplier that looks random.
func scatter(j int32) uint64 {
	const golden = 0x9e3779b97f4a7c15
	h := (uint64(j) + 1) * golden
	h = (h ^ h>>31) * golden
	return h ^ h>>29
}
