// Package dispatch carries an exact problem to an engine: it presolves, lowers to machine
// integers and picks an engine by shape, and translates whatever comes back.
package dispatch

import (
	"context"
	"slices"
	"sync/atomic"

	"cipc/corecore/internal/dispatch/lower"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/presolve"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// Backend solves lowered problems. The end of the context is not an error.
type Backend interface {
	// Relax solves the LP, and may give up after that much work, if positive.
	Relax(ctx context.Context, p *engine.Binary, work int64) (engine.Relaxation, error)
	// Search is an engine.BinarySearch that can fail.
	Search(ctx context.Context, task engine.BinaryTask) (engine.Outcome, error)
}

// Solver is how problems are solved.
type Solver struct {
	Backend    Backend
	Threads    int
	Seed       uint64
	NoPresolve bool
}

// Job is one problem to search.
type Job struct {
	Problem *standard.Problem
	Board   Board
	Work    int64 // limits the effort, if positive
	// KeepAll says that the board may refuse a feasible point, so no other may be dropped in its favour.
	KeepAll bool
}

// Search looks for every point of the job that its board wants.
func (s Solver) Search(ctx context.Context, job Job) (engine.Outcome, error) {
	task, low, spent := s.prepare(ctx, job, s.reduce(ctx, job.Problem, job.KeepAll))
	if low == nil {
		return spent, nil
	}
	outcome, err := s.Backend.Search(ctx, task)
	outcome.Work += spent.Work
	return outcome, err
}

func (s Solver) reduce(ctx context.Context, p *standard.Problem, keepAll bool) *standard.Reduction {
	if s.NoPresolve {
		return standard.Unreduced(p)
	}
	return presolve.Run(ctx, p, presolve.Options{KeepAll: keepAll})
}

// entriesPerWork is about how many entries of an exact matrix are copied and scaled in a unit of work.
const entriesPerWork = 32

// prepare lowers a reduction of the job. If that leaves nothing for an engine to do,
// the lowered problem is nil and the outcome is final.
func (s Solver) prepare(ctx context.Context, job Job, r *standard.Reduction) (engine.BinaryTask, *lower.Problem, engine.Outcome) {
	spent := engine.Outcome{Work: 1 + r.Work + int64(len(job.Problem.Weights.Col)+len(job.Problem.Profit))/entriesPerWork}
	low, err := lower.ForSearch(ctx, r.Problem)
	if err != nil {
		return engine.BinaryTask{}, nil, spent
	}
	board := Lowered(Reduced(job.Board, r, low.Feasible), low)
	if spent.Finished = low.Infeasible || low.Cols() == 0; spent.Finished {
		if !low.Infeasible {
			board.Try([]bool{})
		}
		return engine.BinaryTask{}, nil, spent
	}
	low.KeepAll = low.KeepAll || job.KeepAll
	task := engine.BinaryTask{Problem: low.Binary, Incumbent: board, Threads: s.Threads, Seed: s.Seed, Sub: s.sub}
	if job.Work > 0 {
		task.Work = max(job.Work-spent.Work, 1)
	}
	return task, low, spent
}

// sub is the engine.BinarySearch for the subproblems of the built-in engines.
func (s Solver) sub(ctx context.Context, general engine.Task) engine.Outcome {
	task := engine.ViewTask(general)
	if s.NoPresolve || task.Open != nil || task.Save != nil {
		task.Sub = s.sub
		return byShape(ctx, task)
	}
	s.Backend, s.Threads, s.Seed = Builtin{}, task.Threads, task.Seed
	job := Job{Problem: lower.Lift(task.Problem), Board: lifted{task.Incumbent}, Work: task.Work, KeepAll: task.Problem.KeepAll}
	outcome, _ := s.Search(ctx, job) // Builtin never fails
	return outcome
}

// Satisfy looks for any feasible point of p. With none, the outcome is Finished if none exists.
func (s Solver) Satisfy(ctx context.Context, p *standard.Problem, work int64) ([]bool, engine.Outcome, error) {
	board := &firstPoint{problem: &standard.Problem{Profit: make([]num.Rat, len(p.Profit)), Weights: p.Weights, Capacity: p.Capacity}}
	outcome, err := s.Search(ctx, Job{Problem: board.problem, Board: board, Work: work})
	return board.Best(), outcome, err
}

// firstPoint is the board of a problem in which every point is worth 0.
type firstPoint struct {
	problem *standard.Problem
	point   atomic.Pointer[[]bool]
}

func (b *firstPoint) Beat() (num.Rat, bool) { return num.Rat{}, b.point.Load() != nil }
func (b *firstPoint) Report(Progress)       {}
func (b *firstPoint) Stamp() int64 {
	if b.point.Load() != nil {
		return 1
	}
	return 0
}

func (b *firstPoint) Try(x []bool) bool {
	point := slices.Clone(x)
	return b.problem.Feasible(x) && b.point.CompareAndSwap(nil, &point)
}

func (b *firstPoint) Best() []bool {
	if point := b.point.Load(); point != nil {
		return *point
	}
	return nil
}
