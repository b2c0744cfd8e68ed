package dense

import (
	"math/rand/v2"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/knapsack/kernel"
)

func addFullRow(p *engine.Binary, weights []int64, lower, upper int64) {
	cols := make([]int32, len(weights))
	for j := range cols {
		cols[j] = int32(j)
	}
	p.AddRow(cols, weights, lower, upper)
}

// uncorrelated is a knapsack in which about half of the items fit.
func uncorrelated(rows, cols int) *engine.Binary {
	rng := rand.New(rand.NewPCG(7, 8))
	draw := func() []int64 {
		numbers := make([]int64, cols)
		for j := range numbers {
			numbers[j] = 1 + rng.Int64N(1000)
		}
		return numbers
	}
	p := &engine.Binary{Profit: draw()}
	for range rows {
		addFullRow(p, draw(), engine.NoLower, 250*int64(cols))
	}
	return p
}

// Each column costs just over half of the gap, so pairs are forecast but none fits, and the list fills slowly.
func TestSieveTakesManyColumnsThatFitOnlyAlone(t *testing.T) {
	const cols, wanted = 125, 70
	p, weights := &engine.Binary{}, make([]int64, cols)
	for j := range weights {
		p.Profit, weights[j] = append(p.Profit, -51), int64(1000+j)
	}
	addFullRow(p, weights, weights[wanted], weights[wanted])
	incumbent := enginetest.NewBoard(p)
	incumbent.Demand(-100)
	w := newWorker(newRun(t.Context(), engine.BinaryTask{Problem: p, Incumbent: incumbent, Threads: 1}, Extension{}, kernel.Default()), 0)
	w.enter(newFrame(w.matrix, engine.BinaryPart{}))
	n := w.stack[0]
	w.frame.slackBasis(n)
	w.audit(n)
	w.child(n, 1)
	if !w.sift(w.sieve.gather(n), 1) || incumbent.Best() == nil || !incumbent.Best()[wanted] {
		t.Errorf("found %v", incumbent.Best())
	}
}

func TestVeryWideKnapsackIsBoundedByItsLP(t *testing.T) {
	p := uncorrelated(2, 400_000)
	incumbent := enginetest.NewBoard(p)
	(Extension{}).Search(t.Context(), engine.BinaryTask{Problem: p, Incumbent: incumbent, Threads: 1, Work: 400_000})
	if gap := incumbent.Bound() - incumbent.Cutoff(); incumbent.Best() == nil || gap > 1000 {
		t.Errorf("the gap is %d, which is more than any one profit", gap)
	}
}

// Any two of three rows may be switched off, so the optimum is that of the kindest row alone.
func TestBigMRowsTakeLittleWork(t *testing.T) {
	const rows, cols = 3, 60
	plain, want := uncorrelated(rows, cols), int64(0)
	for i := range rows {
		_, weights := plain.Row(i)
		most := make([]int64, plain.Upper[i]/2+1) // by capacity
		for j, weight := range weights {
			for room := int64(len(most) - 1); room >= weight; room-- {
				most[room] = max(most[room], most[room-weight]+plain.Profit[j])
			}
		}
		want = max(want, most[len(most)-1])
	}
	for _, bigM := range []int64{1000 * cols, 1e9, 1e15} {
		p := &engine.Binary{Profit: append(plain.Profit[:cols:cols], 0, 0, 0)}
		for i := range rows {
			index, weights := plain.Row(i)
			p.AddRow(append(index[:cols:cols], int32(cols+i)), append(weights[:cols:cols], -bigM), engine.NoLower, plain.Upper[i]/2)
		}
		p.AddRow([]int32{cols, cols + 1, cols + 2}, []int64{1, 1, 1}, engine.NoLower, 2)
		incumbent := enginetest.NewBoard(p)
		if outcome := (Extension{}).Search(t.Context(), engine.BinaryTask{Problem: p, Incumbent: incumbent, Threads: 1, Work: 20_000}); !outcome.Finished || incumbent.Cutoff()-1 != want {
			t.Errorf("M = %d: %+v with the value %d, want %d", bigM, outcome, incumbent.Cutoff()-1, want)
		}
	}
}

// withBlocks adds rows that each hold their own share of the columns.
func withBlocks(p *engine.Binary, weight func(col int) int64) *engine.Binary {
	const blocks = 7
	for b := range blocks {
		var cols []int32
		var weights []int64
		for j := b; j < p.Cols(); j += blocks {
			cols, weights = append(cols, int32(j)), append(weights, weight(j))
		}
		p.AddRow(cols, weights, engine.NoLower, 5)
	}
	return p
}

// withBigMs gives each row of p a big M.
func withBigMs(p *engine.Binary) *engine.Binary {
	for i := range p.Rows() {
		p.Weight[p.Start[i]+i] = -1e6
	}
	return p
}

func TestSuits(t *testing.T) {
	uneven, even := func(col int) int64 { return int64(1 + col%5) }, func(int) int64 { return 1 }
	for _, c := range []struct {
		name    string
		problem *engine.Binary
		want    bool
	}{
		{"full rows", uncorrelated(30, 100), true},
		{"too many rows", uncorrelated(kernel.MaxRows, 10), false},
		{"separate knapsacks", withBlocks(uncorrelated(0, 140), uneven), false},
		{"linked knapsacks", withBlocks(uncorrelated(1, 140), uneven), false},
		{"tiny separate knapsacks", withBlocks(uncorrelated(0, 21), uneven), true},
		{"counts by class", withBlocks(uncorrelated(1, 140), even), true},
		{"few big Ms", withBigMs(uncorrelated(mostBigMs, 60)), true},
		{"many big Ms", withBigMs(uncorrelated(mostBigMs+1, 60)), false},
	} {
		if got := Suits(c.problem); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
