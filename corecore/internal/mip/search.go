// Package mip searches 0/1 programs that have many sparse rows.
//
// Every thread is a worker with the same tactics: branch and cut, clause learning without an LP,
// local search, diving, cores solved as problems of their own, and an estimate of a long LP.
// It takes them in turn, by counted work.
// The workers share the incumbent, the open nodes of one tree, and the columns fixed for good.
// When enough are fixed, the search starts again on the smaller problem that is left.
package mip

import (
	"context"
	"time"

	"cipc/corecore/internal/engine"
)

// saveInterval is how often the open nodes go to Task.Save.
const saveInterval = time.Second

// Search is the engine for sparse problems. It is an engine.BinarySearch.
func Search(ctx context.Context, task engine.BinaryTask) engine.Outcome {
	return repertoire(allTactics).search(ctx, task)
}

// repertoire makes the tactics of a worker. Of those that are equally due, the earlier goes first.
type repertoire func(*worker) []tactic

func allTactics(w *worker) []tactic {
	tree := newTree(w)
	diver := &diver{tree: tree, inherited: w.board.Cutoff() != engine.NoCutoff}
	cores := newCores(diver)
	return []tactic{structuredWalker(w), &learner{diver: diver}, tree, &estimator{worker: w}, generalWalker(w), diver, cores, newDescender(cores)}
}

func (r repertoire) search(ctx context.Context, task engine.BinaryTask) engine.Outcome {
	if task.Open != nil && len(task.Open) == 0 {
		return engine.Outcome{Finished: true}
	}
	outcome, rest := r.searchOnce(ctx, task)
	if outcome.Finished || rest == nil {
		return outcome
	}
	again := engine.BinaryTask{Problem: rest.problem, Incumbent: rest.board(task.Incumbent), Threads: task.Threads, Seed: task.Seed}
	if task.Work > 0 {
		again.Work = max(task.Work-outcome.Work, 1)
	}
	last := subSearch(task)(ctx, again)
	last.Work += outcome.Work
	return last
}

// subSearch returns the engine for the problems that are cut out of a task's.
func subSearch(task engine.BinaryTask) engine.BinarySearch {
	if task.Sub != nil {
		return func(ctx context.Context, sub engine.BinaryTask) engine.Outcome {
			return task.Sub(ctx, engine.GeneralTask(sub))
		}
	}
	return Search
}

// searchOnce runs the workers until they finish, run out, or leave a restriction to restart on.
func (r repertoire) searchOnce(ctx context.Context, task engine.BinaryTask) (engine.Outcome, *restriction) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	t := newTeam(ctx, task, stop)

	workers, goroutines := max(task.Threads, 1), max(task.Threads, 1)
	if task.Save != nil {
		goroutines++
	}
	engine.OnThreads(goroutines, func(id int) {
		if id < workers {
			newWorker(t, id, r).run(ctx)
		} else {
			t.saveRegularly(ctx)
		}
	}, stop)

	outcome := engine.Outcome{Finished: t.finished.Load(), Work: t.work.Load()}
	if !outcome.Finished && task.Save != nil {
		t.save()
	}
	return outcome, t.restart
}

func (t *team) saveRegularly(ctx context.Context) {
	ticker := time.NewTicker(saveInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			t.save()
		}
	}
}

func (t *team) save() { t.Save(t.frontier.parts(t.Incumbent.Cutoff())) }
