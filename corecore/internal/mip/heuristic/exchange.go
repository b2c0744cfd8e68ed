package heuristic

import "math"

// exchangeOnes keeps most of the incumbent's ones, and lets propagation and the reduced costs decide
// which zeros may replace the others. Those others are found by a random walk, so that they interact.
func exchangeOnes(f *fixer) {
	f.centreOnIncumbent()
	rng := f.env.rng
	var ones, released []int32
	for _, j := range f.free {
		if f.centre[j] != 0 {
			ones = append(ones, j)
			f.trust[j] = 1 + rng.Float64()
		}
	}
	wanted := int(float64(len(ones)) * math.Sqrt(float64(f.size)/float64(len(f.free)+1)))
	for tries := 0; len(released) < min(wanted, len(ones)) && tries <= 16*wanted; tries++ {
		one := ones[rng.IntN(len(ones))]
		if len(released) > 0 && tries < 8*wanted {
			one = f.rival(released[rng.IntN(len(released))])
		}
		if f.isFree(one) && f.trust[one] >= 1 {
			f.trust[one] = -1
			released = append(released, one)
		}
	}
}

// rival returns a one that shares a row with a promising substitute for the given one, or else that one.
func (f *fixer) rival(one int32) int32 {
	const samples = 8
	rng, row, substitute := f.env.rng, f.randomRow(one), one
	for range min(samples, len(row)) {
		j := row[rng.IntN(len(row))]
		if f.centre[j] == 0 && f.isFree(j) && (substitute == one || f.trust[j] < f.trust[substitute]) {
			substitute = j
		}
	}
	row = f.randomRow(substitute)
	first := rng.IntN(max(len(row), 1))
	for at := range row {
		if j := row[(first+at)%len(row)]; f.centre[j] != 0 && j != one {
			return j
		}
	}
	return one
}
