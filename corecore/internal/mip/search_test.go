package mip

import (
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
)

// On problems small enough to enumerate, whichever tactic goes first does nearly all the work.
// So each is also tested with as few of the others as it can do with.
func treeAlone(w *worker) []tactic { return []tactic{newTree(w)} }

func learnerAlone(w *worker) []tactic { return []tactic{&learner{diver: &diver{tree: newTree(w)}}} }

func treeAndHeuristics(w *worker) []tactic {
	tree := newTree(w)
	diver := &diver{tree: tree}
	return []tactic{tree, eager{diver}, eager{newCores(diver)}}
}

// eager is a tactic that takes most of the effort, whatever the size of the problem.
type eager struct{ tactic }

func (e eager) claim() claim {
	if c, ok := e.tactic.(*cores); ok && c.team.guide.Load() == nil || !ok && e.tactic.claim().top == 0 {
		return claim{}
	}
	return claim{20, 20}
}

// estimatesFirst goes on as if the root LP were a long one.
func estimatesFirst(w *worker) []tactic {
	tree := newTree(w)
	cores := newCores(&diver{tree: tree})
	return []tactic{impatient{&estimator{worker: w}}, eager{newDescender(cores)}, eager{cores}, tree}
}

type impatient struct{ *estimator }

func (e impatient) claim() claim {
	if e.epochs == fairEpochs {
		return claim{}
	}
	return claim{1000, 1000}
}

func TestEstimatesConform(t *testing.T) {
	enginetest.Suite{Search: repertoire(estimatesFirst).search, Problems: 60, MaxCols: 12}.Run(t)
}

// Each row is a cycle's edge, so the LP packs half of every vertex, and the optimum is every other one.
func TestDescentRoundsAnEstimate(t *testing.T) {
	const vertices = 2001
	b := newBuilder(vertices)
	for j := range vertices {
		b.Profit[j] = 1
		b.row(engine.NoLower, terms{j: 1, (j + 1) % vertices: 1}, 1)
	}
	board := enginetest.NewBoard(b.Binary)
	w := newWorker(newTeam(t.Context(), engine.BinaryTask{Problem: b.Binary, Incumbent: board, Threads: 1}, func() {}), 0, treeAlone)
	for e := (&estimator{worker: w}); e.epochs < fairEpochs; {
		e.step(t.Context(), 0)
	}
	if bound := w.team.frontier.bound(); bound != vertices/2 {
		t.Errorf("the bound is %d, want %d", bound, vertices/2)
	}
	// A maximal packing in random order has about 43% of the vertices.
	if newDescender(newCores(&diver{tree: newTree(w)})).step(t.Context(), 0); board.Cutoff() < vertices*45/100 {
		t.Errorf("the descent packs %d of %d vertices", board.Cutoff()-1, vertices)
	}
}

// A restart keeps cuts that hold only for better points, and a search takes its incumbent to be feasible.
func TestRestrictionHidesAnIncumbentThatItsCutsExclude(t *testing.T) {
	b := newBuilder(3)
	parent := enginetest.NewBoard(newBuilder(3).Binary)
	parent.Try([]bool{true, false, false})
	fixings := []engine.Literal{engine.Fix(0, true)}
	if best := restrict(b.Binary, fixings).board(parent).Best(); !slices.Equal(best, []bool{false, false}) {
		t.Errorf("without the cut, the incumbent is %v", best)
	}
	b.row(engine.NoLower, terms{1: -1, 2: -1}, -1)
	if best := restrict(b.Binary, fixings).board(parent).Best(); best != nil {
		t.Errorf("the incumbent %v breaks the cut", best)
	}
}

func TestSearchConforms(t *testing.T) {
	enginetest.Suite{Search: Search, Problems: 150}.Run(t)
}

func TestTreeConforms(t *testing.T) {
	enginetest.Suite{Search: repertoire(treeAlone).search, Problems: 300}.Run(t)
}

func TestHeuristicsConform(t *testing.T) {
	enginetest.Suite{Search: repertoire(treeAndHeuristics).search, Problems: 60, MaxCols: 12}.Run(t)
}

func TestLearnerConforms(t *testing.T) {
	enginetest.Suite{Search: repertoire(learnerAlone).search, Problems: 150, MaxCols: 9, Whole: true}.Run(t)
}
