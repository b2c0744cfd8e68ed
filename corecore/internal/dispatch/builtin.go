package dispatch

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/dense"
	"cipc/corecore/internal/knapsack/kernel"
	"cipc/corecore/internal/knapsack/onerow"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/mip"
	"cipc/internal/limit"
)

// Builtin is the backend of this module's own engines. It never fails.
type Builtin struct{}

// Relax implements Backend.
func (Builtin) Relax(ctx context.Context, p *engine.Problem, work int64) (engine.Relaxation, error) {
	return simplex.Relax(ctx, p, work), nil
}

// Search implements Backend.
func (Builtin) Search(ctx context.Context, task engine.Task) (engine.Outcome, error) {
	return byShape(ctx, task), nil
}

// byShape is the engine.Search that picks another.
func byShape(ctx context.Context, task engine.Task) engine.Outcome {
	if task.Problem.Rows() < kernel.MaxRows && task.Problem.IsBinary() {
		return fewRows(ctx, engine.ViewTask(task))
	}
	return sparseIfRoom(ctx, task)
}

// fewRows picks an engine for a 0/1 problem. Dynamic programming on one row either ends
// or runs out of memory within a second, so it goes first even where only parts are asked for.
func fewRows(ctx context.Context, task engine.BinaryTask) engine.Outcome {
	var first, outcome engine.Outcome
	if onerow.Suits(task.Problem) {
		first = onerow.Search(ctx, task)
		if first.Finished {
			return first
		}
		task = after(task, first)
	}
	if dense.Suits(task.Problem) {
		outcome = denseByLevels(ctx, task)
	} else {
		outcome = sparseIfRoom(ctx, engine.GeneralTask(task))
	}
	outcome.Work += first.Work
	return outcome
}

// sparseIfRoom is the sparse engine, unless the memory that it builds up before its first step is not to be had.
func sparseIfRoom(ctx context.Context, task engine.Task) engine.Outcome {
	const bytesPerEntry, bytesPerColumn = 60, 250 // somewhat less than was measured on any shape
	limit.Announce(ctx, bytesPerEntry*int64(len(task.Problem.Col))+bytesPerColumn*int64(task.Problem.Cols()))
	if ctx.Err() != nil {
		return engine.Outcome{}
	}
	return mip.Search(ctx, task)
}

// after returns task with the work that an earlier search has left.
func after(task engine.BinaryTask, earlier engine.Outcome) engine.BinaryTask {
	if task.Work > 0 {
		task.Work = max(task.Work-earlier.Work, 1)
	}
	return task
}

// denseByLevels is the dense engine, given one level of the objective at a time if that is possible and may pay.
func denseByLevels(ctx context.Context, task engine.BinaryTask) engine.Outcome {
	const fewColumns = 20 // so few that any search ends at once
	if p := task.Problem; p.Cols() > fewColumns && !p.KeepAll && task.Open == nil && task.Save == nil {
		if l, ok := findLevels(p.Profit); ok {
			lp := simplex.Relax(ctx, p.General(), task.Work) // that of neither level is the problem's own
			task.Incumbent.Report(engine.BinaryProgress{Bound: engine.WholeBound(lp.Bound), Relaxation: lp.Value, Relaxed: lp.Status == engine.Solved})
			return l.search(ctx, task, fewRows)
		}
	}
	return dense.Search(ctx, task)
}
