package enginetest

import (
	"math/rand/v2"
	"testing"
)

func TestEnumerationConforms(t *testing.T) {
	Suite{Search: Enumerate, Problems: 30, MaxCols: 9}.Run(t)
	Suite{General: enumerate, Draw: RandomMixed, Problems: 30, MaxCols: 4}.Run(t)
}

func TestPointsAreExactlyTheFeasibleOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		p := Random(rng, 8)
		want, x := 0, make([]bool, p.Cols())
		for mask := range 1 << len(x) {
			for j := range x {
				x[j] = mask>>j&1 == 1
			}
			if p.Feasible(x) {
				want++
			}
		}
		for x, value := range Points(p) {
			if want--; !p.Feasible(x) || p.Value(x) != value {
				t.Fatalf("%v, worth %d, is wrong in %+v", x, value, p)
			}
		}
		if want != 0 {
			t.Fatalf("%d points are missing from %+v", want, p)
		}
	}
}
