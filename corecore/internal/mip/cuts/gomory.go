package cuts

// Gomory cuts: the rounding of the tableau row of a fractional column. The row's multipliers are
// made whole by their common denominator if it is small, which gives the exact tableau row, and
// otherwise by a large power of two, which gives a sum of rows that is very close to it.

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	maxGomoryRows = 200
	// maxMisses is the number of useless tableau rows after which a round gives up.
	maxMisses = 10
	// maxDenominator is the largest common denominator that can be told from rounding noise.
	maxDenominator = 1 << 20
	// finestDivisor makes the multipliers as accurate as the LP computed them.
	finestDivisor = 1 << 44
)

func (s *separator) separateGomory(ctx context.Context) {
	cols := slices.Clone(s.lp.Fractional())
	slices.SortFunc(cols, func(a, b int32) int { return cmp.Compare(math.Abs(s.x[a]-0.5), math.Abs(s.x[b]-0.5)) })
	var rows []multiple
	misses := 0
	for _, j := range cols[:min(len(cols), maxGomoryRows)] {
		if s.spent(ctx) || misses == maxMisses {
			return
		}
		before := len(s.found)
		var divisor int64
		rows, divisor = s.tableauRow(int(j), rows[:0])
		if divisor > 1 {
			s.combine(rows)
			if best, _ := s.bestDivisor([]int64{divisor}); best != 0 {
				s.round(best)
			}
		}
		misses++
		if len(s.found) > before {
			misses = 0
		}
	}
}

// tableauRow appends the multiples whose sum is about divisor times the tableau row of a column.
func (s *separator) tableauRow(col int, dst []multiple) (rows []multiple, divisor int64) {
	index, multipliers := s.lp.InverseRow(col)
	mass := 1.0
	for k, i := range index {
		mass += math.Abs(multipliers[k]) * (s.sides[i].mass + 1)
	}
	s.meter.Add(20 * len(index))
	// Rounding to the nearest at most doubles a multiplier.
	limit := min(maxMass/2/mass, finestDivisor)
	if !(limit >= 2) {
		return dst, 0
	}
	divisor = 8 * denominator(multipliers, maxDenominator)
	if divisor > 8*maxDenominator || float64(divisor) > limit {
		divisor = 1 << int(math.Log2(limit))
	}
	for k, i := range index {
		if times := int64(math.Round(multipliers[k] * float64(divisor))); times != 0 {
			dst = append(dst, multiple{i, times})
		}
	}
	return dst, divisor
}
