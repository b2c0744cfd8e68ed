package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/knapsack/kernel"
)

func TestEveryKernelAgreesWithEnumeration(t *testing.T) {
	for _, kind := range kernel.Available() {
		t.Setenv("CIPC_KERNEL", kind.String())
		t.Run(kind.String(), enginetest.Suite{Search: (Extension{}).Search, Problems: 200}.Run)
	}
}

// hardKnapsack has profits so close to the weights that thousands of sets of columns fit the gap.
func hardKnapsack(rng *rand.Rand, rows, cols int) *engine.Binary {
	unit := []int64{1, 1, 1000, 1 << 30}[rng.IntN(4)]
	p := &engine.Binary{Profit: make([]int64, cols)}
	signed, noise := rng.IntN(3) == 0, 1+rng.Int64N(300*unit)
	for range rows {
		var index []int32
		var weights []int64
		var sum int64
		for j := range cols {
			w := 1 + rng.Int64N(1000*unit)
			if signed && rng.IntN(6) == 0 {
				w = -w
			}
			index, weights, sum = append(index, int32(j)), append(weights, w), sum+w
			p.Profit[j] += w/int64(rows) + rng.Int64N(noise)/int64(rows)
		}
		lower := int64(engine.NoLower)
		if rng.IntN(4) == 0 {
			lower = sum/2 - rng.Int64N(800*unit)
		}
		p.AddRow(index, weights, lower, sum/2)
	}
	return p
}

// The cutoff sits at the optimum, which is the hardest point to keep: it passes every test with no room to spare.
func TestHardKnapsacksKeepTheirOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	sieved := 0
	for trial := range 60 {
		p := hardKnapsack(rng, 1+rng.IntN(sieveRows+1), 20)
		best, feasible := enginetest.Optimum(p, nil)
		if !feasible {
			continue
		}
		for _, kind := range kernel.Available() {
			incumbent := enginetest.NewBoard(p)
			incumbent.Demand(best - int64(trial%2)*1000)
			r := newRun(t.Context(), engine.BinaryTask{Problem: p, Incumbent: incumbent, Threads: 1}, Extension{}, kind)
			r.queue.addParts(engine.BinaryPart{Bound: engine.NoBound})
			w := newWorker(r, 0)
			w.serve()
			if incumbent.Best() == nil || p.Value(incumbent.Best()) != best {
				t.Fatalf("trial %d on %v missed the optimum %d of %+v", trial, kind, best, *p)
			}
			sieved += min(len(w.sieve.listed), 1)
		}
	}
	if sieved < 10 {
		t.Errorf("only %d searches reached the sieve", sieved)
	}
}

// Too large to enumerate: a search in many short runs must agree with one whose rows are too many for the sieve.
func TestStoppingAndSievingChangeNoOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for trial := range 25 {
		p := hardKnapsack(rng, 3+rng.IntN(4), 27)
		padded := *p
		for padded.Rows() < sieveRows {
			cols, weights := p.Row(0)
			padded.AddRow(cols, weights, engine.NoLower, p.Upper[0])
		}
		want, got := enginetest.NewBoard(p), enginetest.NewBoard(p)
		(Extension{}).Search(t.Context(), engine.BinaryTask{Problem: &padded, Incumbent: want, Threads: 1})
		task := engine.BinaryTask{Problem: p, Incumbent: got, Threads: 1 + trial%3, Work: 500}
		var saved []engine.BinaryPart
		task.Save = func(parts []engine.BinaryPart) { saved = slices.Clone(parts) }
		for !(Extension{}).Search(t.Context(), task).Finished {
			task.Open, task.Work = saved, task.Work*3/2
		}
		if got.Cutoff() != want.Cutoff() || got.Bound() < want.Cutoff()-1 {
			t.Fatalf("trial %d: %d with the bound %d, want %d", trial, got.Cutoff()-1, got.Bound(), want.Cutoff()-1)
		}
	}
}
