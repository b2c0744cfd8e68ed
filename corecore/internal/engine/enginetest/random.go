package enginetest

import (
	"math/rand/v2"

	"cipc/corecore/internal/engine"
)

// Shape is a family of random problems.
type Shape int

// The shapes.
const (
	Knapsack   Shape = iota // one positive row
	Correlated              // positive rows, and profits that follow the weights
	Signed                  // dense rows of any sign
	Demand                  // capacities and demands
	Equality                // ranged rows and equations, which a hidden point satisfies
	Covering                // sparse unit rows: covers, packings and partitions
	Tied                    // entries of -1, 0 and 1, so that the LP is degenerate
	Scaled                  // entries that differ by many orders of magnitude
	Huge                    // entries near the limit that differ only in their last digits
	Wild                    // any sides, so often infeasible; also empty rows and no rows
	Shapes                  // the number of shapes
)

// Random returns a problem of any shape with 1 to maxCols columns.
func Random(rng *rand.Rand, maxCols int) *engine.Binary {
	n := max(1+rng.IntN(maxCols), 1+rng.IntN(maxCols))
	shape := Shape(rng.IntN(int(Shapes)))
	m := 1 + rng.IntN(5)
	switch shape {
	case Knapsack:
		m = 1
	case Covering, Tied:
		m = 1 + rng.IntN(2*n)
	case Wild:
		m--
	}
	return shape.Make(rng, n, m)
}

// Make returns a problem of this shape with n columns and m rows.
func (s Shape) Make(rng *rand.Rand, n, m int) *engine.Binary {
	p := &engine.Binary{Profit: make([]int64, n), Start: []int{0}}
	hidden := make([]bool, n)
	for j := range n {
		p.Profit[j], hidden[j] = s.profit(rng, n), rng.IntN(2) == 0
	}
	for i := range m {
		var cols []int32
		var weights []int64
		var total int64
		for j := range n {
			if w := s.weight(rng, n); w != 0 {
				cols, weights, total = append(cols, int32(j)), append(weights, w), total+w
				if s == Correlated {
					p.Profit[j] += w / int64(m)
				}
			}
		}
		p.AddRow(cols, weights, 0, 0)
		p.Lower[i], p.Upper[i] = s.sides(rng, i, total, p.Activity(i, hidden))
	}
	return p
}

func between(rng *rand.Rand, least, most int64) int64 { return least + rng.Int64N(most-least+1) }

func (s Shape) profit(rng *rand.Rand, n int) int64 {
	switch s {
	case Knapsack, Correlated:
		return between(rng, 1, 500)
	case Covering, Equality:
		return between(rng, -20, 10)
	}
	return s.weight(rng, n)
}

func (s Shape) weight(rng *rand.Rand, n int) int64 {
	switch s {
	case Knapsack, Correlated, Demand:
		return between(rng, 1, 1000)
	case Signed:
		return between(rng, -300, 1000)
	case Covering:
		if rng.IntN(n) < 3 {
			return 1
		}
		return 0
	case Tied:
		return between(rng, -1, 1) * between(rng, 0, 1)
	case Scaled:
		return between(rng, -3, 9) << rng.IntN(36)
	case Huge:
		return engine.MaxSum/int64(n) - between(rng, 0, 5)
	}
	return between(rng, -6, 9)
}

// sides returns the sides of row i, whose weights add up to total, and to hidden at the hidden point.
func (s Shape) sides(rng *rand.Rand, i int, total, hidden int64) (lower, upper int64) {
	switch s {
	case Demand:
		if i%2 == 1 {
			return total * between(rng, 25, 50) / 100, total
		}
		return engine.NoLower, total * between(rng, 40, 75) / 100
	case Equality:
		return hidden - between(rng, 0, 1)*between(rng, 0, 3), hidden
	case Covering:
		sides := [][2]int64{{min(hidden, 1), total}, {engine.NoLower, max(hidden, 1)}, {hidden, hidden}}[rng.IntN(3)]
		return sides[0], sides[1]
	case Tied, Scaled, Huge:
		return engine.NoLower, hidden + between(rng, -1, 2)
	case Wild:
		if upper = between(rng, -5, 15); rng.IntN(2) == 0 {
			return upper - between(rng, 0, 6), upper
		}
		return engine.NoLower, upper
	}
	return engine.NoLower, total * between(rng, 20, 80) / 100
}
