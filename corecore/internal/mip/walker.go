package mip

// The local searches of package walk, as tactics.

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/local"
)

// walker builds its search on its first turn.
type walker struct {
	*worker
	build             func(*engine.Binary, uint64) local.Search
	seeking, refining claim // without an incumbent, and with one
	delay             int64 // the work of the team before its first turn

	search local.Search
	built  bool
}

// structuredWalker suits only some problems, and is then the best source of their solutions.
func structuredWalker(w *worker) *walker {
	return &walker{worker: w, build: local.Structured, seeking: claim{0.5, 1}, refining: claim{0.25, 1}}
}

func generalWalker(w *worker) *walker {
	return &walker{worker: w, build: local.General, seeking: claim{0.4, 0.6}, refining: claim{0.02, 0.2}, delay: 1000}
}

func (w *walker) claim() claim {
	switch {
	case w.built && (w.search == nil || w.search.Done()), w.team.Problem.Cols() < minCoreCols, w.team.work.Load() < w.delay:
		return claim{}
	case w.board.Cutoff() == engine.NoCutoff:
		return w.seeking
	case w.team.brief():
		return claim{w.refining.floor / 4, w.refining.top / 4}
	}
	return w.refining
}

func (w *walker) step(ctx context.Context, budget int64) int64 {
	if !w.built {
		w.search, w.built = w.build(w.team.Problem, w.rng.Uint64()), true
	}
	if w.search == nil {
		return w.team.passWork()
	}
	work := w.search.Step(ctx, w.board, budget)
	w.team.tighten(w.search.Bound())
	return work
}
