package subsetsum

import (
	"math/rand/v2"
	"testing"

	"cipc/corecore/internal/engine/enginetest"
)

func sum(weights []int64, x []bool) (sum int64) {
	for j, on := range x {
		if on {
			sum += weights[j]
		}
	}
	return sum
}

func TestTriesExactlyTheSubsetsInTheWindow(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		weights := make([]int64, rng.IntN(12))
		for j := range weights {
			weights[j] = rng.Int64N(100) - 30
		}
		target := rng.Int64N(300) - 50
		least, most := target-rng.Int64N(5), target+rng.Int64N(5)
		tried := map[string]bool{}
		outcome := Search(t.Context(), Task{
			Weight: weights, Target: target, Window: func() (int64, int64) { return least, most },
			Try: func(x []bool) { tried[enginetest.Key(x)] = true },
		})
		x := make([]bool, len(weights))
		for set := range 1 << len(x) {
			for j := range x {
				x[j] = set>>j&1 == 1
			}
			if s := sum(weights, x); !outcome.Finished || tried[enginetest.Key(x)] != (least <= s && s <= most) {
				t.Fatalf("seed %d: %+v, and wrong about %v of %v in %d..%d", seed, outcome, x, weights, least, most)
			}
		}
	}
}

func TestStopsAtItsLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	weights := make([]int64, mostNumbers)
	for j := range weights {
		weights[j] = 2 * rng.Int64N(1<<50)
	}
	const odd, limit = 1<<55 + 1, 1000
	outcome := Search(t.Context(), Task{
		Weight: weights, Target: odd, Window: func() (int64, int64) { return odd, odd }, Work: limit,
		Try: func(x []bool) { t.Errorf("tried the sum %d", sum(weights, x)) },
	})
	if outcome.Finished || outcome.Work > 3*limit {
		t.Errorf("got %+v", outcome)
	}
}
