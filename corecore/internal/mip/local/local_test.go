package local_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/mip/local"
)

const turn = 100

// strictIncumbent fails the test at an infeasible point, and records the values of the others.
type strictIncumbent struct {
	*enginetest.Board
	t       *testing.T
	problem *engine.Binary
	tried   []int64
}

func newIncumbent(t *testing.T, p *engine.Binary) *strictIncumbent {
	return &strictIncumbent{Board: enginetest.NewBoard(p), t: t, problem: p}
}

func (b *strictIncumbent) Try(x []bool) bool {
	if !b.problem.Feasible(x) {
		b.t.Fatalf("tried the infeasible %v for %+v", x, b.problem)
	}
	b.tried = append(b.tried, b.problem.Value(x))
	return b.Board.Try(x)
}

// run steps w until it reaches the goal, is done or has spent the work, and returns what it spent.
func run(w local.Search, b *strictIncumbent, goal, work int64) (spent int64) {
	for spent < work && !w.Done() && b.Cutoff() <= goal {
		spent += w.Step(context.Background(), b, turn)
	}
	return spent
}

var families = []struct {
	name   string
	search func(*engine.Binary, uint64) local.Search
	make   func(rng *rand.Rand, size int) *engine.Binary
}{
	{"cover", local.Structured, covering},
	{"independent set", local.Structured, independentSet},
	{"packing", local.Structured, packing},
	{"assignment", local.Structured, assignment},
	{"multiple choice", local.Structured, multipleChoice},
	{"general cover", local.General, covering},
	{"general independent set", local.General, independentSet},
	{"general assignment", local.General, assignment},
	{"general multiple choice", local.General, multipleChoice},
}

func TestReachesSmallOptima(t *testing.T) {
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			for seed := range uint64(60) {
				rng := rand.New(rand.NewPCG(seed, 1))
				p := disguise(rng, family.make(rng, 15))
				optimum, _ := enginetest.Optimum(p, nil)
				w, b := family.search(p, seed), newIncumbent(t, p)
				if w == nil {
					t.Fatalf("seed %d: not recognised", seed)
				}
				run(w, b, optimum, 200_000)
				if b.Cutoff() != optimum+1 || w.Bound() < optimum {
					t.Errorf("seed %d: tried %v and bound %d, but the optimum is %d", seed, b.tried, w.Bound(), optimum)
				}
			}
		})
	}
}

func TestFindsPlantedOptima(t *testing.T) {
	for _, cover := range []bool{false, true} {
		p, optimum := planted(rand.New(rand.NewPCG(8, 8)), 120, 1500, cover)
		w, b := local.Structured(p, 1), newIncumbent(t, p)
		run(w, b, optimum, 1_000_000)
		if b.Cutoff() != optimum+1 || w.Bound() < optimum {
			t.Errorf("tried %v and bound %d, but the optimum is %d", b.tried, w.Bound(), optimum)
		}
		if cover && w.Bound() > optimum-optimum/100 {
			t.Errorf("the bound %d is far from %d, the value of the LP", w.Bound(), optimum)
		}
	}
}

func TestAnyProblemIsSafe(t *testing.T) {
	structured := 0
	for seed := range uint64(1000) {
		p := enginetest.Random(rand.New(rand.NewPCG(seed, 2)), 10)
		optimum, feasible := enginetest.Optimum(p, nil)
		b := newIncumbent(t, p)
		if !feasible {
			run(local.General(p, seed), b, engine.NoBound, 3*turn)
		} else if run(local.General(p, seed), b, engine.NoCutoff, 100_000); b.Best() == nil {
			t.Errorf("seed %d: no feasible point found", seed)
		}
		if w := local.Structured(p, seed); w != nil {
			structured++
			run(w, newIncumbent(t, p), engine.NoBound, 5*turn)
			if feasible && w.Bound() < optimum {
				t.Errorf("seed %d: the bound %d cuts off the optimum %d", seed, w.Bound(), optimum)
			}
		}
	}
	if structured < 20 {
		t.Errorf("only %d problems had a structure", structured)
	}
}

func TestRunsRepeat(t *testing.T) {
	for _, family := range families {
		p := family.make(rand.New(rand.NewPCG(3, 3)), 600)
		first, second := newIncumbent(t, p), newIncumbent(t, p)
		spent := run(family.search(p, 7), first, engine.NoBound, 20_000)
		again := run(family.search(p, 7), second, engine.NoBound, 20_000)
		if first.Best() == nil || spent != again || !slices.Equal(first.tried, second.tried) || !slices.Equal(first.Best(), second.Best()) {
			t.Errorf("%s: tried %v in %d units, then %v in %d", family.name, first.tried, spent, second.tried, again)
		}
	}
}

func TestGoesOnFromAnIncumbent(t *testing.T) {
	for _, family := range families {
		for seed := range uint64(10) {
			rng := rand.New(rand.NewPCG(seed, 4))
			p := disguise(rng, family.make(rng, 12))
			optimum, _ := enginetest.Optimum(p, nil)
			b := newIncumbent(t, p)
			for x := range enginetest.Points(p) {
				b.Try(x)
				break
			}
			run(family.search(p, seed), b, optimum, 200_000)
			if b.Cutoff() != optimum+1 {
				t.Errorf("%s, seed %d: tried %v, but the optimum is %d", family.name, seed, b.tried, optimum)
			}
		}
	}
}

func TestCutoffWithoutIncumbent(t *testing.T) {
	for _, family := range families {
		p := family.make(rand.New(rand.NewPCG(5, 5)), 12)
		optimum, _ := enginetest.Optimum(p, nil)
		b := newIncumbent(t, p)
		b.Demand(optimum)
		run(family.search(p, 1), b, optimum, 200_000)
		if !slices.Equal(b.tried, []int64{optimum}) {
			t.Errorf("%s: tried %v, want only %d", family.name, b.tried, optimum)
		}
	}
}

func TestStopsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, family := range families {
		p := family.make(rand.New(rand.NewPCG(6, 6)), 600)
		if work := family.search(p, 1).Step(ctx, newIncumbent(t, p), 1<<40); work > int64(len(p.Col)) {
			t.Errorf("%s: did %d units of work after the end", family.name, work)
		}
	}
}

// The cheapest cover breaks the last row, which is no clause.
func TestCoverHeedsOtherRows(t *testing.T) {
	p := &engine.Binary{Profit: []int64{-1, -1, -5, -5}}
	p.AddRow([]int32{0, 2}, []int64{1, 1}, 1, 2)
	p.AddRow([]int32{1, 3}, []int64{1, 1}, 1, 2)
	p.AddRow([]int32{0, 1, 2, 3}, []int64{1, 1, 2, 2}, 4, 6)
	w := local.Structured(p, 1)
	run(w, newIncumbent(t, p), engine.NoBound, 100_000)
	if !w.Done() {
		t.Error("the search goes on, although its covers are no solutions")
	}
}

func TestGeneralColoursAGraph(t *testing.T) {
	p := colouring(rand.New(rand.NewPCG(7, 7)), 120, 5)
	b := newIncumbent(t, p)
	run(local.General(p, 1), b, engine.NoCutoff, 1_000_000)
	if b.Best() == nil {
		t.Error("no colouring found")
	}
	if local.Structured(p, 1) != nil {
		t.Error("a colouring is neither a cover nor an assignment within resources")
	}
}
