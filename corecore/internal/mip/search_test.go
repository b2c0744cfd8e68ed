package mip

import (
	"context"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/mip/heuristic"
)

func (l lineup) binary(ctx context.Context, task engine.BinaryTask) engine.Outcome {
	return l.search(ctx, engine.GeneralTask(task))
}

// On problems small enough to enumerate, whichever method goes first does nearly all the work.
// So each is also tested with as few of the others as it can do with.
func treeAlone(_ *heuristic.Env, t *tree) []heuristic.Method { return []heuristic.Method{t} }

func learningAlone(env *heuristic.Env, _ *tree) []heuristic.Method {
	return []heuristic.Method{heuristic.NewLearning(env)}
}

func treeAndHeuristics(env *heuristic.Env, t *tree) []heuristic.Method {
	dive := heuristic.NewDive(env)
	return []heuristic.Method{t, eager{dive, t.HasLP}, eager{heuristic.NewSubMIPs(env, dive), env.Relaxed}}
}

// estimatesFirst goes on as if the root LP were a long one.
func estimatesFirst(env *heuristic.Env, t *tree) []heuristic.Method {
	estimated := func() bool { return env.Estimate.Load() != nil }
	return []heuristic.Method{
		eager{heuristic.NewEstimate(env), func() bool { return !estimated() }},
		eager{heuristic.NewDescents(env), estimated}, eager{heuristic.NewSubMIPs(env, heuristic.NewDive(env)), estimated}, t,
	}
}

// eager is a method that takes most of the effort once it is ready, whatever the size of the problem.
type eager struct {
	heuristic.Method
	ready func() bool
}

func (e eager) Share() heuristic.Share {
	if !e.ready() {
		return heuristic.Share{}
	}
	return heuristic.Share{Floor: 20, Top: 20}
}

func TestSearchConforms(t *testing.T) {
	enginetest.Suite{General: lineup(allMethods).search, Problems: 150}.Run(t)
}

func TestTreeConforms(t *testing.T) {
	enginetest.Suite{General: lineup(treeAlone).search, Problems: 300}.Run(t)
}

func TestHeuristicsConform(t *testing.T) {
	enginetest.Suite{General: lineup(treeAndHeuristics).search, Problems: 60, MaxCols: 12}.Run(t)
}

func TestEstimatesConform(t *testing.T) {
	enginetest.Suite{General: lineup(estimatesFirst).search, Problems: 60, MaxCols: 12}.Run(t)
}

func TestLearningConforms(t *testing.T) {
	enginetest.Suite{General: lineup(learningAlone).search, Problems: 150, MaxCols: 9, Whole: true}.Run(t)
}
