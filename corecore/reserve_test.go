package corecore

import (
	"context"
	"slices"
	"testing"

	"cipc/internal/limit"
	"cipc/internal/num"
)

// The guard stops each run before its engine starts.
func TestLargeModelHasAPointWithoutAnEngine(t *testing.T) {
	const cols, length = 1000, 200
	for profit, want := range map[int]Status{1: Feasible, 0: Optimal} {
		m := maximize(slices.Repeat(numbers(profit), cols))
		for i := range reserveSize / length {
			addRow(m, "r", length, func(k int) (int, num.Rat) { return (i + k*(1+i/cols)) % cols, num.Int(1) }, "<=", num.Int(30))
		}
		ctx, cancel := context.WithCancel(t.Context())
		options := Options{NoPresolve: true, Checkpoint: t.TempDir()}
		r, err := Solve(limit.WithGuard(ctx, func(int64) { cancel() }), standardize(t, m, false), options)
		if cancel(); err != nil || r.Status != want || r.Objective.Sign() != profit {
			t.Fatalf("with the profit %d: got %+v, %v", profit, r, err)
		}
		merged, _ := merge(t, options.Checkpoint)
		wantResult(t, merged, want, r.Stop, show(r.Objective))
	}
}
