package cuts

// Gomory mixed-integer cuts: the rounding of the tableau row of a fractional column. The row's
// multipliers are made whole by their common denominator if it is small, which gives the exact
// tableau row. Otherwise they give a sum of rows that is very close to it.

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
	// negligible is the share of a sum of rows below which a row is noise from the factors.
	negligible = 1e-13
	// maxDenominator is the largest common denominator that can be told from rounding noise.
	maxDenominator = 1 << 20
)

func (s *Separator) separateGomory(ctx context.Context) {
	cols := slices.Clone(s.lp.Fractional())
	offCentre := func(j int32) float64 { return math.Abs(s.x[j] - math.Floor(s.x[j]) - 0.5) }
	slices.SortFunc(cols, func(a, b int32) int { return cmp.Compare(offCentre(a), offCentre(b)) })
	var rows []multiple
	misses := 0
	for _, j := range cols[:min(len(cols), maxGomoryRows)] {
		if s.spent(ctx) || misses == maxMisses {
			return
		}
		before := len(s.found)
		var divisor float64
		rows, divisor = s.tableauRow(int(j), rows[:0])
		if len(rows) > 0 && s.setBase(rows) {
			if best, _ := s.bestDivisor(divisor); best != 0 {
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
func (s *Separator) tableauRow(col int, dst []multiple) (rows []multiple, divisor float64) {
	index, multipliers := s.lp.InverseRow(col)
	common := denominator(multipliers, maxDenominator)
	whole := common <= maxDenominator
	var mass float64
	for k, i := range index {
		r, times := &s.rows[i], multipliers[k]*float64(common)
		mass += math.Abs(multipliers[k]) * r.mass
		// The multiplier of a row with large weights may be tiny, and yet not be noise.
		whole = whole && r.whole && math.Abs(times-math.Round(times))*r.mass < clearViolation
	}
	s.meter.Add(20 * len(index))
	divisor = halvings
	if whole {
		divisor *= float64(common)
	}
	for k, i := range index {
		times := multipliers[k] * divisor
		if whole {
			times = math.Round(times)
		}
		if math.Abs(times)*s.rows[i].mass > negligible*mass*divisor {
			dst = append(dst, multiple{i, times})
		}
	}
	return dst, divisor
}
