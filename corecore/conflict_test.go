package corecore

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"cipc/compiler"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/seal"
)

// holds reports by enumeration whether these constraints of m can hold together.
func holds(m *linear.Model, constraints []int32) bool {
	part := *m
	part.Rows = slices.Clone(m.Rows)
	for i, r := range part.Rows {
		if r.Constraint != linear.Defining && !slices.Contains(constraints, r.Constraint) {
			part.Rows[i].HasLower, part.Rows[i].HasUpper = false, false
		}
	}
	for range randmodel.ModelPoints(&part) {
		return true
	}
	return false
}

func TestConflictsAreMinimal(t *testing.T) {
	several := 0
	for seed := range uint64(*programs) {
		m, _ := randomModel(seed, randmodel.Options{Cols: 6, Rows: 12})
		r, _ := solve(t, m, Options{NoPresolve: seed%3 == 0})
		if r.Status != Infeasible {
			continue
		}
		set := seal.Open(r.Conflict).Constraints
		if holds(m, set) || !r.Conflict.Minimal() {
			t.Fatalf("seed %d: %v is no conflict, or is not called minimal", seed, set)
		}
		for k := range set {
			if !holds(m, slices.Delete(slices.Clone(set), k, k+1)) {
				t.Fatalf("seed %d: the conflict %v does not need %d", seed, set, set[k])
			}
		}
		if len(set) > 1 {
			several++
		}
	}
	if several < *programs/50 {
		t.Errorf("only %d conflicts had several constraints", several)
	}
}

func wantConflict(t *testing.T, m *linear.Model, want ...string) {
	t.Helper()
	r, _ := solve(t, m, Options{})
	wantResult(t, r, Infeasible, Finished, "none")
	if got := r.Conflict.Constraints(); !slices.Equal(got, want) || !r.Conflict.Minimal() {
		t.Fatalf("got %d constraints, minimal %v; want %d: %.200s", len(got), r.Conflict.Minimal(), len(want), fmt.Sprint(got))
	}
}

func TestConflictLeavesOutTheBystander(t *testing.T) {
	wantConflict(t, maximize(numbers(0, 0, 0, 0),
		row{"A", numbers(1, 1), ">=", "2"}, row{"B", numbers(1, 0, 1), "<=", "1"},
		row{"C", numbers(0, 0, 1), ">=", "1"}, row{"D", numbers(0, -1, 0, 1), "<=", "0"}), "A", "B", "C")
}

func TestConflictNamesAnEmptyRow(t *testing.T) {
	wantConflict(t, maximize(numbers(1), row{"fine", numbers(1), "<=", "1"}, row{"empty", nil, ">=", "1"}), "empty")
}

func TestEmptyDomainNeedsNoConstraint(t *testing.T) {
	m := maximize(numbers(1), row{"fine", numbers(1), "<=", "1"})
	m.Columns[0].Lower = num.Int(2)
	wantConflict(t, m)
}

// addSum adds a constraint on the plain sum of count columns, step apart, and returns its name.
func addSum(m *linear.Model, first, step, count int, relation string, side int64) string {
	name := fmt.Sprint("c", len(m.Rows))
	addRow(m, name, count, func(k int) (int, num.Rat) { return first + k*step, num.Int(1) }, relation, num.Int(side))
	return name
}

func TestLongChainIsProvedMinimal(t *testing.T) {
	const n = 5000
	m := maximize(slices.Repeat(numbers(1), 2*n))
	want := []string{addSum(m, 0, 1, 1, ">=", 1)}
	for j := range n - 1 {
		name := fmt.Sprint("link", j)
		addRow(m, name, 2, func(k int) (int, num.Rat) { return j + k, num.Int(int64(1 - 2*k)) }, "<=", num.Rat{})
		want = append(want, name)
		addSum(m, j, n, 2, "<=", 1)
	}
	wantConflict(t, m, append(want, addSum(m, n-1, 1, 1, "<=", 0))...)
}

// Propagation cannot see that 21 jobs need more than 20 workers.
func TestShortageIsFoundAmongManyConstraints(t *testing.T) {
	const jobs, workers, others = 21, 20, 2000
	m := maximize(slices.Repeat(numbers(1), jobs*workers+others+2))
	var want []string
	for k := range others {
		addSum(m, jobs*workers+k, 1, 3, "<=", 2)
		if job := k / 50; k%50 == 0 && job < jobs {
			want = append(want, addSum(m, job*workers, 1, workers, ">=", 1))
		}
	}
	for worker := range workers {
		want = append(want, addSum(m, worker, workers, jobs, "<=", 1))
	}
	wantConflict(t, m, want...)
}

func TestConflictSaysWhenItMayNotBeMinimal(t *testing.T) {
	m := maximize(numbers(1, 1), row{"A", numbers(1, 1), "=", "1"}, row{"B", numbers(1, -1), "=", "0"}, row{"C", numbers(1, 2), "<=", "2"})
	form := seal.Open(standardize(t, m, false))
	r := &run{given: form, form: form}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	conflict, err := r.explain(ctx)
	if err != nil || conflict.Minimal() || holds(m, seal.Open(conflict).Constraints) {
		t.Fatalf("got %v, minimal %v", conflict.Constraints(), conflict.Minimal())
	}
}

// The rows of `shut` take their constants from `cap`, and without it there is a solution.
func TestConflictKeepsWhatGaveABigM(t *testing.T) {
	model, err := compiler.Load(t.Context(), "model.cip", compiler.Options{Text: []byte(`
		var x[1..2] integer in 0..1e6; var open[1..2] binary; var spare integer >= 0;
		subject to shut[i in 1..2]: not open[i] => x[i] <= 0;
		subject to one: open[1] + open[2] <= 1;
		subject to idle: spare <= 3;
		subject to need: x[1] + x[2] >= 8;
		subject to cap[i in 1..2]: x[i] <= 5;`)})
	if err != nil {
		t.Fatal(err)
	}
	r, _ := solve(t, seal.Open(model), Options{})
	if r.Status != Infeasible {
		t.Fatalf("got %s", r.Status)
	}
	if got, want := seal.Open(r.Conflict).Constraints, []int32{0, 1, 2, 4, 5, 6}; !slices.Equal(got, want) {
		t.Errorf("got the constraints %v, want %v", got, want)
	}
}
