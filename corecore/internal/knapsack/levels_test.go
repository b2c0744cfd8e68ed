package knapsack

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/knapsack/dense"
)

func binarySearch(ctx context.Context, task engine.BinaryTask) engine.Outcome {
	return search(ctx, task, dense.Extension{})
}

func TestFindLevels(t *testing.T) {
	for _, c := range []struct{ profit, first []int64 }{
		{[]int64{3000, -1998, 999, 4}, []int64{3, -2, 1, 0}},
		{[]int64{7777, 7774, -7777, 40}, []int64{1, 1, -1, 0}},
		{[]int64{1400, 2400, 3199, 5000, 7000}, []int64{1, 2, 3, 5, 7}},
		{[]int64{1400, 2400, 3200, 5000, 7000}, nil}, // the rests can make up a whole unit
		{[]int64{1, 1, 0}, nil},
		{[]int64{0, 0}, nil},
	} {
		if l, _ := findLevels(c.profit); !slices.Equal(l.first, c.first) {
			t.Errorf("%v: the first level is %v, want %v", c.profit, l.first, c.first)
		}
	}
}

// The suite's problems are changed so that their objectives have two levels, the first full of ties.
func TestLevelsConform(t *testing.T) {
	stack := func(p *engine.Binary) bool {
		if p.KeepAll {
			return false
		}
		unit := []int64{100, 1e13}[p.Rows()%2]
		for j, c := range p.Profit {
			p.Profit[j] = c%3*unit + (c+int64(j))%10
		}
		_, found := findLevels(p.Profit)
		return found
	}
	search := func(ctx context.Context, task engine.BinaryTask) engine.Outcome {
		l, _ := findLevels(task.Problem.Profit)
		return l.search(ctx, task, binarySearch)
	}
	enginetest.Suite{Search: search, Suits: stack, MaxCols: 11, Whole: true}.Run(t)
}

// A single column breaks the ties, so a weight of 2 on the first level ranks the points as any larger one does.
func TestTwoLevelsTakeLittleWork(t *testing.T) {
	const cols, unit = 300, 1_000_000_000_000
	rng := rand.New(rand.NewPCG(1, 2))
	p := enginetest.Correlated.Make(rng, cols, 3)
	solve := func() int64 {
		board := enginetest.NewBoard(p)
		if !binarySearch(t.Context(), engine.BinaryTask{Problem: p, Incumbent: board, Threads: 1, Work: 200_000}).Finished {
			t.Fatalf("stopped at %d, with the bound %d", board.Cutoff()-1, board.Bound())
		}
		return board.Cutoff() - 1
	}
	for j := range cols - 1 {
		p.Profit[j] = 2 + 2*rng.Int64N(2)
	}
	p.Profit[cols-1] = 1
	want := solve()
	for j := range cols - 1 {
		p.Profit[j] *= unit / 2
	}
	if got := solve(); got != want/2*unit+want%2 {
		t.Errorf("got %d, want %d", got, want/2*unit+want%2)
	}
}
