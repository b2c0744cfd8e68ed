package corecore

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/seal"
)

func TestNumbersThatFloatsGetWrong(t *testing.T) {
	solveWideNumbers(t, Options{}, Options{NoPresolve: true}, Options{Core: core(t, "n")}, Options{Core: core(t, "n"), NoPresolve: true})
}

func solveWideNumbers(t *testing.T, settings ...Options) {
	for name, c := range map[string]struct {
		model *linear.Model
		want  string
	}{
		"big M":          {maximize(numbers(2, 2, -3), row{"r", numbers("1", "1", "-1e9"), "<=", "0"}), "1"},
		"tiny weight":    {maximize(numbers(2, -1), row{"r", numbers("1e-8", "-1"), "<=", "0"}), "1"},
		"close weights":  {maximize(numbers(1, 1, 1), row{"r", numbers(10000000, 10000001, 10000002), "<=", "20000000"}), "1"},
		"decimals":       {maximize(numbers(1, 1), row{"r", numbers("0.1", "0.2"), "<=", "0.3"}), "2"},
		"past int64":     {maximize(numbers(1, 1, 1), row{"r", numbers("4e18", "4e18", "4e18"), "<=", "9e18"}), "2"},
		"past float64":   {maximize(numbers("9007199254740992", "1")), "9007199254740993"},
		"past any float": {maximize(numbers("1e-400", "3e-400"), row{"r", numbers("1e400", "1"), "<=", "1e400"}), number("3e-400").String()},
	} {
		for _, options := range settings {
			t.Run(name, func(t *testing.T) {
				r, _ := solve(t, c.model, options)
				wantResult(t, r, Optimal, Finished, c.want)
			})
		}
	}
}

// knapsack returns a model in the manner of Chu and Beasley, with every number passed through spell.
func knapsack(seed uint64, n, m int, spell func(int) string) *linear.Model {
	rng := rand.New(rand.NewPCG(seed, 3))
	sums, rows := make([]int, n), make([]row, m)
	for i := range rows {
		total := 0
		for j := range n {
			w := 1 + rng.IntN(1000)
			rows[i].weights, sums[j], total = append(rows[i].weights, spell(w)), sums[j]+w, total+w
		}
		rows[i].name, rows[i].relation, rows[i].side = fmt.Sprint("r", i), "<=", spell(total/2)
	}
	profits := make([]string, n)
	for j := range profits {
		profits[j] = spell(sums[j]/m + rng.IntN(500))
	}
	return maximize(profits, rows...)
}

// Dividing every number by 7 changes the problem only in the seventeenth digit, which can
// at most decide whether a row that is exactly full holds.
func TestSeventeenDigitFloatsAreSolved(t *testing.T) {
	whole, _ := solve(t, knapsack(1, 40, 3, strconv.Itoa), Options{})
	r, _ := solve(t, knapsack(1, 40, 3, func(n int) string { return fmt.Sprintf("%.17g", float64(n)/7) }), Options{})
	got, _ := r.Objective.Float64()
	if want, _ := whole.Objective.Float64(); r.Status != Optimal || math.Abs(7*got-want) > 1e-6 {
		t.Fatalf("got %s, %v; want %v", r.Status, 7*got, want)
	}
}

// smallKnapsack has the optimum 8, which the greedy order misses.
func smallKnapsack(relation string) *linear.Model {
	return maximize(numbers(7, 4, 4), row{"r", numbers(3, 2, 2), relation, "4"})
}

func TestCoreThatMissesTheOptimumIsOnlyFeasible(t *testing.T) {
	r, _ := solve(t, smallKnapsack("<="), Options{Core: core(t, "0")})
	wantResult(t, r, Feasible, CoreSolved, "7")
	if show(r.Bound) != "9" || r.CoreSize != 1 || r.Delta != 0 || math.Abs(r.Relaxation-9) > 1e-9 || math.Abs(r.Gap()-2.0/7) > 1e-12 {
		t.Fatalf("got %+v", r)
	}
}

func TestReducedCostsProveACoreOptimal(t *testing.T) {
	r, _ := solve(t, maximize(numbers(100, 7, 4, 4, 1), row{"r", numbers(1, 3, 2, 2, 9), "<=", "5"}), Options{Core: core(t, "1")})
	wantResult(t, r, Optimal, Finished, "108")
	if r.CoreSize != 3 {
		t.Fatalf("the core has %d columns", r.CoreSize)
	}
}

func TestIntegralRelaxationNeedsNoCore(t *testing.T) {
	for _, profits := range [][]string{numbers(5, 4, 3, 2), numbers("5.0000000000000000001", "4", "3", "2")} {
		r, _ := solve(t, maximize(profits, row{"r", numbers(1, 1, 1, 1), "<=", "2"}), Options{Core: core(t, "0")})
		wantResult(t, r, Optimal, Finished, number(profits[0]).Add(num.Int(4)).String())
	}
}

func TestInfeasibleCoreIsWidened(t *testing.T) {
	r, warnings := solve(t, smallKnapsack("="), Options{Core: core(t, "0")})
	wantResult(t, r, Optimal, Finished, "8")
	if got := fmt.Sprint(seal.Open(r.Best).Values); got != "[0 1 1]" || r.Delta == 0 || len(warnings) != 1 || !strings.Contains(warnings[0], "widening") {
		t.Fatalf("got %s at δ = %d, with %q", got, r.Delta, warnings)
	}
}

func TestInfeasibleWithAFeasibleRelaxation(t *testing.T) {
	m := maximize(numbers(1, 1), row{"a", numbers(4, 2), "=", "3"}, row{"b", numbers(2, 4), "=", "3"})
	for _, size := range []string{"auto", "all", "0"} {
		r, _ := solve(t, m, Options{Core: core(t, size)})
		if wantResult(t, r, Infeasible, Finished, "none"); r.Best != nil || r.Bound != nil || len(r.Solutions) > 0 {
			t.Fatalf("got %+v", r)
		}
	}
}

func TestModelWithNoVariables(t *testing.T) {
	m := maximize(nil)
	m.Constant = num.Int(5)
	for _, options := range []Options{{}, {Core: core(t, "3")}, {Solutions: 2}} {
		r, _ := solve(t, m, options)
		wantResult(t, r, Optimal, Finished, "5")
	}
}

func TestStoppedBeforeAnyPoint(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	late, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	for stop, ctx := range map[Stop]context.Context{Interrupted: cancelled, TimeLimit: late} {
		for _, size := range []string{"auto", "1"} {
			r, err := Solve(ctx, standardize(t, smallKnapsack("<="), false), Options{Core: core(t, size)})
			if err != nil {
				t.Fatal(err)
			}
			if wantResult(t, r, Unknown, stop, "none"); r.Best != nil || r.Bound.Cmp(big.NewRat(8, 1)) < 0 {
				t.Fatalf("got %+v", r)
			}
		}
	}
}

func TestStoppedEarlyKeepsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r, err := Solve(ctx, standardize(t, smallKnapsack("<="), false), Options{
		Start: exactly(map[string]int64{"x0": 1, "x1": 0, "x2": 0}), OnSolution: func(*Solution) { cancel() },
	})
	if err != nil {
		t.Fatal(err)
	}
	if wantResult(t, r, Feasible, Interrupted, "7"); r.Bound.Cmp(big.NewRat(8, 1)) < 0 {
		t.Fatalf("the bound is %v", r.Bound)
	}
}

// Neither stop is a matter of speed: this model would take years to prove.
func TestHardModelStopsOnRequest(t *testing.T) {
	m := knapsack(1, 300, 30, strconv.Itoa)
	r, _ := solve(t, m, Options{Gap: 0.02})
	if r.Status != Feasible || r.Stop != GapReached || r.Gap() > 0.02 {
		t.Fatalf("got %s, %s, gap %v", r.Status, r.Stop, r.Gap())
	}
	ctx, cancel := context.WithCancel(t.Context())
	r, err := Solve(ctx, standardize(t, m, false), Options{Threads: 3, OnProgress: func(Progress) { cancel() }})
	if err != nil || r.Stop != Interrupted {
		t.Fatalf("got %+v, %v", r, err)
	}
}

func TestRelaxationIsThatOfTheRowsAsWritten(t *testing.T) {
	m := maximize(numbers(1, 1), row{"r", numbers(2, 2), ">=", "1"})
	m.Sense, m.Constant = linear.Minimize, num.Int(10)
	for _, size := range []string{"auto", "1"} {
		if r, _ := solve(t, m, Options{Core: core(t, size)}); math.Abs(r.Relaxation-10.5) > 1e-9 {
			t.Errorf("%s: got %v", size, r.Relaxation)
		}
	}
}

func TestWrongOptionsAreRefused(t *testing.T) {
	for _, options := range []Options{
		{Threads: -1}, {Solutions: -1}, {Gap: -1}, {Gap: math.NaN()}, {Gap: math.Inf(1)}, {Solver: "other"},
		{Shard: Shard{0, 2}}, {Shard: Shard{2, 2}, Checkpoint: t.TempDir()}, {Shard: Shard{-1, 2}, Checkpoint: t.TempDir()},
	} {
		if _, err := Solve(t.Context(), standardize(t, smallKnapsack("<="), false), options); !errors.Is(err, ErrOptions) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestCoreSizes(t *testing.T) {
	for text, want := range map[string]int{
		"25": 25, "0.15n": 15, "0.1n+2m": 20, "0.1 * N + m + 1": 16, "n": 100, "0.145n": 15, "0.144n": 14, "0": 0, "all": 100, "auto": 100,
	} {
		if got := core(t, text).delta(100, 5); got != want {
			t.Errorf("%q gives %d, want %d", text, got, want)
		}
	}
	for _, text := range []string{"", "-1", "n-1", "1+", "+", "0.1k", "nn", "15%", "*n"} {
		if _, err := ParseCoreSize(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestColumnsThatDoNotMatterAreLeftAtZero(t *testing.T) {
	r, _ := solve(t, maximize(numbers(5, 0, 0), row{"r", numbers(1, 1), "<=", "2"}), Options{})
	if got := fmt.Sprint(seal.Open(r.Best).Values); got != "[1 0 0]" {
		t.Errorf("got %s", got)
	}
}
