package instance

// New instances by the recipe of Chu and Beasley, on which nothing can have been tuned. Weights are
// uniform from 1 to 1000, and a profit is the mean weight of its column plus up to 500. The size and
// the tightness of each row are those of the instance that is redrawn.

import (
	"math/rand/v2"

	"cipc/internal/linear"
	"cipc/internal/num"
)

func redraw(m *linear.Model, random *rand.Rand) error {
	const heaviest, bonus = 1000, 500
	return keepTightness(m, func() {
		sums := make([]int, len(m.Columns))
		m.Matrix = linear.Matrix{}
		for range m.Rows {
			for j := range sums {
				weight := 1 + random.IntN(heaviest)
				sums[j] += weight
				m.Matrix.Add(int32(j), num.Int(int64(weight)))
			}
			m.Matrix.EndRow()
		}
		for j, sum := range sums {
			m.Objective[j] = num.Int(int64(sum/len(m.Rows) + random.IntN(bonus+1)))
		}
	})
}
