package heuristic

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/local"
)

// localSearch is a search of package local, built on its first turn.
type localSearch struct {
	env               *Env
	build             func(*engine.Binary, uint64) local.Search
	seeking, refining Share // without an incumbent, and with one
	delay             int64 // the work of the whole search before its first turn

	search    local.Search
	incumbent engine.BinaryIncumbent // nil until it is built
}

// NewStructuredSearch returns the local search that suits only some problems, and is then the best source of their solutions.
func NewStructuredSearch(env *Env) Method {
	return &localSearch{env: env, build: local.Structured, seeking: Share{0.5, 1}, refining: Share{0.25, 1}}
}

// NewGeneralSearch returns the local search that suits any 0/1 problem.
func NewGeneralSearch(env *Env) Method {
	return &localSearch{env: env, build: local.General, seeking: Share{0.4, 0.6}, refining: Share{0.02, 0.2}, delay: 1000}
}

func (l *localSearch) Share() Share {
	switch e := l.env; {
	case l.incumbent != nil && (l.search == nil || l.search.Done()), !e.Binary, e.Decisions < minCols, e.Spent.Load() < l.delay:
		return Share{}
	case !e.HasCutoff():
		return l.seeking
	case e.Brief():
		return Share{l.refining.Floor / 4, l.refining.Top / 4}
	}
	return l.refining
}

func (l *localSearch) Step(ctx context.Context, budget int64) int64 {
	e := l.env
	if l.incumbent == nil {
		l.search, l.incumbent = l.build(e.View(), e.rng.Uint64()), engine.ViewIncumbent(e.Incumbent)
	}
	if l.search == nil {
		return e.Pass()
	}
	work := l.search.Step(ctx, l.incumbent, budget)
	e.Tighten(engine.Widen(l.search.Bound()))
	return work
}
