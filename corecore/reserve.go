package corecore

// On a large model an engine may be seconds, and much memory, from its first point. So a greedy
// one is kept in reserve for a run that stops early. The engines are not shown it, as their local
// searches and dives do better from nothing than from a poor incumbent.

import (
	"context"

	"cipc/corecore/internal/dispatch"
	"cipc/corecore/internal/dispatch/greedy"
)

// reserveSize is the number of nonzeros from which a point is kept in reserve.
const reserveSize = 500_000

// fillReserve looks for the greedy point. One row is solved outright, and a fixed core promises a point of that core.
func (r *run) fillReserve(ctx context.Context) {
	p := r.form.Problem
	if len(p.Weights.Col) < reserveSize || len(p.Capacity) == 1 || r.options.Core.Fixed() || r.board.Best() != nil {
		return
	}
	lowest := make([]bool, len(r.form.Columns)) // every variable at its lower bound
	for k, c := range r.form.Columns {
		lowest[k] = c.Complemented
	}
	x := greedy.Point(ctx, p, lowest)
	if x == nil {
		return
	}
	// The point may be optimal at sight, as in a model without an objective. And the claims of another program are checked against it.
	_, builtin := r.solver.Backend.(dispatch.Builtin)
	atOnce := !builtin || p.Value(x).Equal(r.board.State().Bound)
	r.gate.pass(func() {
		if r.reserve = x; atOnce {
			r.offerReserve()
		}
	})
}

// offerReserve is called within the gate, or once that is shut.
func (r *run) offerReserve() {
	if r.reserve != nil {
		r.board.Try(r.reserve)
		r.reserve = nil
	}
}
