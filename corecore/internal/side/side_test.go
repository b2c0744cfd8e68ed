package side

import (
	"math/rand/v2"
	"testing"

	"cipc/corecore/internal/engine"
)

// A row in tenths is read from its rounded weights, and must admit just the 0/1 points that it does in whole numbers.
func TestReadAdmitsThePointsOfAMixedRow(t *testing.T) {
	const n = 5
	cols := []int32{0, 1, 2, 3, 4, n}
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		unit := []float64{1, 10}[seed%2]
		other := engine.Domain{Lower: -float64(rng.IntN(3)), Upper: []float64{0, 2, engine.Inf}[rng.IntN(3)], Kind: engine.Continuous}
		domains := []engine.Domain{{Upper: 1}, {Upper: 1}, {Upper: 1}, {Upper: 1}, {Upper: 1}, other}
		var whole, weights [n + 1]float64
		for j := range whole {
			whole[j] = float64((1 + rng.IntN(9)) * (2*rng.IntN(2) - 1))
			weights[j] = whole[j] / unit
		}
		lower := float64(rng.IntN(20) - 10)
		upper := lower + float64(rng.IntN(8))
		var s Side
		s.Read(cols, weights[:], lower/unit, upper/unit, domains)
		for x := range 1 << n {
			var activity float64
			var sum int64
			for j, term := range s.Terms {
				activity += whole[j] * float64(x>>j&1)
				if term.Literal.Value() == (x>>j&1 == 1) {
					sum += term.Weight
				}
			}
			a, b := whole[n]*other.Lower, whole[n]*other.Upper
			if want := activity+min(a, b) <= upper && activity+max(a, b) >= lower; want != (s.Floor <= sum && sum <= s.Capacity) {
				t.Fatalf("seed %d: point %b of %+v should be %v", seed, x, s, want)
			}
		}
	}
}
