package corecore

import (
	"context"
	"strconv"
	"sync/atomic"
	"testing"

	"cipc/corecore/internal/dispatch"
	"cipc/corecore/internal/resume/checkpoint"
	"cipc/corecore/internal/resume/partition"
	"cipc/internal/limit"
	"cipc/internal/num"
	"cipc/internal/seal"
	"cipc/normalize"
)

// large returns a problem that may be left, and would take years to prove.
func large(t *testing.T) *normalize.Problem {
	return standardize(t, knapsack(1, 3400, 30, strconv.Itoa), false)
}

func largeRun(t *testing.T, options Options) *run {
	r, err := newRun(t.Context(), seal.Open(large(t)), options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRunThatIsLeftSavesAndThenChangesNothing(t *testing.T) {
	dir, calls := t.TempDir(), 0
	r := largeRun(t, Options{Checkpoint: dir, OnSolution: func(*Solution) { calls++ }, OnWarning: func(string) { calls++ }})
	ctx, cancel := context.WithCancel(t.Context())
	released, ended := make(chan struct{}), make(chan struct{})
	got, err := attend(ctx, r, func() (string, error) {
		defer close(ended)
		s, _, err := r.openCheckpoint(ctx, "model")
		if err != nil {
			return "", err
		}
		plan, x := &checkpoint.Plan{Delta: -1, Columns: len(r.form.Columns), Tree: partition.Whole()}, make([]float64, len(r.form.Columns))
		s.check(s.dir.WritePlan(plan))
		finish := s.begin(s.dir.Shards(plan)[0], checkpoint.State{Frontier: dispatch.Frontier{Parts: plan.Tree.Parts(0, nil)}})
		r.pool.Try(r.form.Restore(x))
		cancel()
		<-released
		x[0] = 1
		r.pool.Try(r.form.Restore(x))
		r.pool.Prove(num.Rat{})
		r.stream.warn("late")
		finish(covered)
		return "done", nil
	}, func() (string, error) { return "left", nil })
	close(released)
	<-ended
	if state := r.pool.State(); got != "left" || err != nil || calls != 1 || !state.Best.Value.IsZero() || state.Bound.IsZero() {
		t.Fatalf("got %q, %v, after %d calls, with %v under %v", got, err, calls, state.Best.Value, state.Bound)
	}
	merged, _ := merge(t, dir)
	wantResult(t, merged, Feasible, Interrupted, "0")
}

func TestPanicOfWorkThatMayBeLeftReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "fault" {
			t.Errorf("recovered %v", cause)
		}
	}()
	_, _ = attend(t.Context(), largeRun(t, Options{}), func() (int, error) { panic("fault") }, nil)
}

// countdown is a context that ends at a given look.
type countdown struct {
	context.Context
	looks  atomic.Int64
	cancel func()
}

func (c *countdown) Err() error {
	if c.looks.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// The looks fall in lowering, the root LP and the search.
func TestLargeModelStopsInEveryPhase(t *testing.T) {
	problem := large(t)
	for k, looks := range []int64{0, 1, 3, 10, 30, 100} {
		ctx := new(countdown)
		ctx.Context, ctx.cancel = context.WithCancel(t.Context())
		ctx.looks.Store(looks)
		options := Options{Threads: 1 + k%3, Core: core(t, "all"), OnSolution: func(*Solution) { ctx.cancel() }}
		if k%2 == 1 {
			options.Checkpoint = t.TempDir()
		}
		r, err := Solve(ctx, problem, options)
		if err != nil || r.Stop != Interrupted || r.Best != nil && r.Bound.Cmp(r.Objective) < 0 {
			t.Errorf("after %d looks: got %+v, %v", looks, r, err)
		}
	}
}

func TestGuardCanStopTheSparseEngineBeforeItStarts(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Solve(limit.WithGuard(ctx, func(int64) { cancel() }), standardize(t, covering(1, 45, 150), false), Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantResult(t, r, Unknown, Interrupted, "none")
}
