package local_test

// Feasible random problems with about the given number of columns.

import (
	"math/rand/v2"
	"slices"

	"cipc/corecore/internal/engine"
)

func withProfits(rng *rand.Rand, n int, sign int64) *engine.Binary {
	p := &engine.Binary{Profit: make([]int64, n)}
	for j := range p.Profit {
		p.Profit[j] = sign * rng.Int64N(30)
	}
	return p
}

func addCount(p *engine.Binary, cols []int, lower, upper int64) {
	var row []int32
	for _, j := range cols {
		row = append(row, int32(j))
	}
	p.AddRow(row, slices.Repeat([]int64{1}, len(row)), lower, upper)
}

// addCapacity adds a row with random weights that the columns in hidden just about fill.
func addCapacity(rng *rand.Rand, p *engine.Binary, cols []int, hidden []bool) {
	var row []int32
	var weights []int64
	capacity := rng.Int64N(5)
	for k, j := range cols {
		w := 10 + 2*rng.Int64N(10) + int64(k%2)
		row, weights = append(row, int32(j)), append(weights, w)
		if hidden[j] {
			capacity += w
		}
	}
	p.AddRow(row, weights, engine.NoLower, capacity)
}

func series(first, step, count int) []int {
	cols := make([]int, count)
	for k := range cols {
		cols[k] = first + k*step
	}
	return cols
}

func covering(rng *rand.Rand, n int) *engine.Binary {
	p := withProfits(rng, n, -1)
	for range n {
		cols := rng.Perm(n)[:1+rng.IntN(5)]
		addCount(p, cols, 1, int64(len(cols)))
	}
	return p
}

func independentSet(rng *rand.Rand, n int) *engine.Binary {
	p := withProfits(rng, n, 1)
	for range n {
		addCount(p, rng.Perm(n)[:2+rng.IntN(3)], engine.NoLower, 1)
	}
	return p
}

// packing has rows too long to be read as pairs.
func packing(rng *rand.Rand, n int) *engine.Binary {
	p := withProfits(rng, n, 1)
	for range 1 + n/10 {
		addCount(p, rng.Perm(n)[:11], engine.NoLower, 1)
	}
	return p
}

// planted returns a packing or a covering of the rows by sets of four, and its optimum. The first sets
// partition the rows at 10 a row, and the others are worth less or cost more, so nothing beats those.
func planted(rng *rand.Rand, rows, sets int, cover bool) (p *engine.Binary, optimum int64) {
	const size, worth = 4, 10
	p = &engine.Binary{Profit: make([]int64, sets)}
	members := make([][]int, rows)
	for j := range sets {
		in := series(j*size, 1, size)
		p.Profit[j] = size * worth
		if cover {
			p.Profit[j] = -size * worth
		}
		if j < rows/size {
			optimum += p.Profit[j]
		} else {
			in, p.Profit[j] = rng.Perm(rows)[:size], p.Profit[j]-1-rng.Int64N(worth)
		}
		for _, i := range in {
			members[i] = append(members[i], j)
		}
	}
	for _, cols := range members {
		if cover {
			addCount(p, cols, 1, int64(len(cols)))
		} else {
			addCount(p, cols, engine.NoLower, 1)
		}
	}
	return p, optimum
}

const groupSize = 3

// withGroups returns a problem that chooses from groups, and a choice.
func withGroups(rng *rand.Rand, n int, sign, lower int64) (*engine.Binary, []bool) {
	p, hidden := withProfits(rng, n, sign), make([]bool, n)
	for g := range n / groupSize {
		addCount(p, series(g*groupSize, 1, groupSize), lower, 1)
		hidden[g*groupSize+g%groupSize] = true
	}
	return p, hidden
}

func assignment(rng *rand.Rand, n int) *engine.Binary {
	p, hidden := withGroups(rng, n, -1, 1)
	for agent := range groupSize {
		addCapacity(rng, p, series(agent, groupSize, n/groupSize), hidden)
	}
	return p
}

// multipleChoice has groups that may stay empty, a column in no group, and two resources.
func multipleChoice(rng *rand.Rand, n int) *engine.Binary {
	p, hidden := withGroups(rng, n-groupSize+1, 1, 0)
	for range 2 {
		addCapacity(rng, p, series(0, 1, p.Cols()), hidden)
	}
	return p
}

// colouring joins only vertices that differ modulo the number of colours.
func colouring(rng *rand.Rand, vertices, colours int) *engine.Binary {
	p := &engine.Binary{Profit: make([]int64, vertices*colours)}
	for v := range vertices {
		addCount(p, series(v*colours, 1, colours), 1, 1)
		for u := range v {
			if u%colours != v%colours && rng.IntN(4) == 0 {
				for c := range colours {
					addCount(p, []int{u*colours + c, v*colours + c}, engine.NoLower, 1)
				}
			}
		}
	}
	return p
}

// disguise complements half of the columns of p, and scales its rows.
func disguise(rng *rand.Rand, p *engine.Binary) *engine.Binary {
	complemented := make([]bool, p.Cols())
	for j := range complemented {
		complemented[j] = rng.IntN(2) == 0
		if complemented[j] {
			p.Profit[j] = -p.Profit[j]
		}
	}
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		scale, shift := 1+rng.Int64N(3), int64(0)
		for k, j := range cols {
			weights[k] *= scale
			if complemented[j] {
				shift, weights[k] = shift+weights[k], -weights[k]
			}
		}
		p.Upper[i] = p.Upper[i]*scale - shift
		if p.Lower[i] != engine.NoLower {
			p.Lower[i] = p.Lower[i]*scale - shift
		}
	}
	return p
}
