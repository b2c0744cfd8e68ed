package mixed

import (
	"math"

	"cipc/corecore/internal/engine"
)

// mergeParallelRows gives the sides of each row to an earlier one of which it is a multiple.
func (s *state) mergeParallelRows() {
	first := make(map[uint64]int32, len(s.rows))
	weights := make([]float64, len(s.cols))
	for i := int32(0); int(i) < len(s.rows) && s.alive(); i++ {
		r := &s.rows[i]
		if r.size < 2 {
			continue
		}
		s.spend(20 + 3*r.size)
		key := r.direction()
		k, seen := first[key]
		if !seen {
			first[key] = i
			continue
		}
		kept := &s.rows[k]
		ratio, ok := s.ratio(kept, r, weights)
		if !ok {
			continue
		}
		a, b := r.side[lower]*ratio, r.side[upper]*ratio
		s.setSide(k, lower, max(kept.side[lower], min(a, b)))
		s.setSide(k, upper, min(kept.side[upper], max(a, b)))
		s.dropRow(i)
	}
	s.tidy()
}

// direction returns a hash that the multiples of a row share, whatever the order of their entries.
func (r *row) direction() (sum uint64) {
	lead := r.entries()[0]
	for _, x := range r.entries() {
		if x.col < lead.col {
			lead = x
		}
	}
	for _, x := range r.entries() {
		h := (uint64(x.col)<<32 | uint64(math.Float32bits(float32(x.weight/lead.weight)))) * 0x9e3779b97f4a7c15
		h = (h ^ h>>32) * 0xd6e8feb86659fd93
		sum += h ^ h>>29
	}
	return sum
}

// ratio returns a/b, if the rows are parallel. Unless the problem is Tolerant it must be ±1, as it is
// between whole rows. The weights are scratch for each column, and 0 between uses.
func (s *state) ratio(a, b *row, weights []float64) (ratio float64, ok bool) {
	for _, x := range a.entries() {
		weights[x.col] = x.weight
	}
	lead := b.entries()[0]
	ratio = weights[lead.col] / lead.weight
	tolerance := 0.0
	if s.Tolerant && (!a.whole || !b.whole) {
		tolerance = engine.Noise
	}
	ok = a.size == b.size && ratio != 0 && (tolerance > 0 || math.Abs(ratio) == 1)
	for _, x := range b.entries() {
		ok = ok && math.Abs(x.weight*ratio-weights[x.col]) <= tolerance*math.Abs(weights[x.col])
	}
	for _, x := range a.entries() {
		weights[x.col] = 0
	}
	return ratio, ok
}
