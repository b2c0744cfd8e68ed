package corecore_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"cipc/compiler"
	"cipc/corecore"
)

// solveText solves a model on one thread, and returns the warnings too.
func solveText(t *testing.T, text string, options corecore.Options) (result *corecore.Result, warnings []string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.cip")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // so that a stall names its model
	defer cancel()
	options.Threads, options.OnWarning = 1, func(text string) { warnings = append(warnings, text) }
	result, err := corecore.Solve(ctx, standardForm(t, path, compiler.Options{}), options)
	if err != nil {
		t.Fatal(err)
	}
	return result, warnings
}

func wantOptimum(t *testing.T, r *corecore.Result, want string) {
	t.Helper()
	if optimum, _ := new(big.Rat).SetString(want); r.Status != corecore.Optimal || r.Objective.Cmp(optimum) != 0 {
		t.Fatalf("got %s at %v, want the optimum %s", r.Status, r.Objective, want)
	}
}

// One pair sets the largest distance, so the other customers' choices all tie.
func TestMaxOfSquareRootsIsProved(t *testing.T) {
	const sites, centres = 14, 3
	for seed := range uint64(3) {
		rng := rand.New(rand.NewPCG(seed, 0))
		x, y := rng.Perm(100)[:sites], rng.Perm(100)[:sites]
		least := math.MaxInt // squared
		for open := range uint(1 << sites) {
			worst := 0
			for i := 0; i < sites && bits.OnesCount(open) == centres; i++ {
				nearest := math.MaxInt
				for j := range sites {
					if open>>j&1 == 1 {
						nearest = min(nearest, (x[i]-x[j])*(x[i]-x[j])+(y[i]-y[j])*(y[i]-y[j]))
					}
				}
				worst = max(worst, nearest)
			}
			if worst > 0 {
				least = min(least, worst)
			}
		}
		list := func(v []int) string { return strings.ReplaceAll(fmt.Sprint(v), " ", ", ") }
		r, _ := solveText(t, fmt.Sprintf(`set S = 1..%d; param x[S] = %s; param y[S] = %s;
			var open[S] binary; var use[S, S] binary;
			minimize max(sum(1000 / 7 * sqrt((x[i] - x[j]) ^ 2 + (y[i] - y[j]) ^ 2) * use[i, j] for j in S) for i in S);
			subject to few: sum(open[j] for j in S) == %d;
			subject to served[i in S]: sum(use[i, j] for j in S) == 1;
			subject to there[i in S, j in S]: use[i, j] <= open[j];`, sites, list(x), list(y), centres), corecore.Options{})
		if got, _ := r.Objective.Float64(); r.Status != corecore.Optimal || math.Abs(got-1000.0/7*math.Sqrt(float64(least))) > 1e-9 {
			t.Fatalf("seed %d: got %s at %v, want the root of %d", seed, r.Status, got, least)
		}
	}
}

// The two loads differ in the eighteenth digit, which is beyond the tolerance of the first search.
func TestNearTiesOfAMaxAreToldApart(t *testing.T) {
	for _, order := range []string{"1, 2, 3", "3, 2, 1", "2, 1, 3"} {
		r, _ := solveText(t, `set J = 1..3; param extra[J] = [`+order+`]; var pick[J] binary;
			minimize max(sum((sqrt(2) + extra[j] / 10^18) * pick[j] for j in J), sum(sqrt(3) / 7 * pick[j] for j in J)) - sqrt(2);
			subject to one: sum(pick[j] for j in J) == 1;`, corecore.Options{})
		wantOptimum(t, r, "1e-18")
	}
}

// No row bounds a column by itself. The least solution of 97a − 89b = 1 is 78 and 85.
func TestCostsReplaceHugeBounds(t *testing.T) {
	for _, domain := range []string{"in 0..10^18", ">= 0"} {
		r, _ := solveText(t, fmt.Sprintf(`var a integer %s; var b integer %s;
			minimize 13 * a + 7 * b; subject to gears: 97 * a - 89 * b == 1;`, domain, domain), corecore.Options{})
		wantOptimum(t, r, "1609")
	}
}

func TestHugeValuesStayExact(t *testing.T) {
	r, _ := solveText(t, `var a integer in 0..10^18; var b integer in 0..10^18;
		maximize 3 * a + b; subject to room: 2 * a + b <= 10^18 + 1;`, corecore.Options{})
	wantOptimum(t, r, "1500000000000000001")
}

func TestRoundedDataMayMissWithAWarning(t *testing.T) {
	const model = `var x continuous >= 0; var y binary; maximize x + y; subject to whole: 3 * x == 1; subject to third: x == %s;`
	r, warnings := solveText(t, fmt.Sprintf(model, "0.333333333333"), corecore.Options{})
	named := func(text string) bool {
		return strings.Contains(text, "misses whole") || strings.Contains(text, "misses third")
	}
	if r.Status != corecore.Optimal || !slices.ContainsFunc(warnings, named) {
		t.Errorf("got %s, with the warnings %q", r.Status, warnings)
	}
	if r, _ := solveText(t, fmt.Sprintf(model, "0.33333"), corecore.Options{}); r.Status != corecore.Infeasible {
		t.Errorf("a miss in the sixth digit is %s", r.Status)
	}
}

func TestMixedConflictIsMinimal(t *testing.T) {
	r, _ := solveText(t, `var x continuous; var y continuous >= 0; var n integer >= 0; var idle continuous;
		subject to a: x + y <= 2.5; subject to bystander: idle >= x; subject to b: x - y >= 2.2; subject to c: x == n;`, corecore.Options{})
	if got := fmt.Sprint(r.Conflict.Constraints(), r.Conflict.Minimal()); got != "[a b c] true" {
		t.Fatalf("got %s", got)
	}
}

func TestStartMayRoundOrLeaveOutContinuousValues(t *testing.T) {
	const model = `var open binary; var spare binary; var flow continuous >= 0;
		maximize 6 * flow - open + spare; subject to pipe: 3 * flow <= 2 * open;`
	for _, flow := range []*big.Rat{nil, big.NewRat(666667, 1000000)} {
		var first *big.Rat
		start := map[string]*big.Rat{"open": big.NewRat(1, 1), "spare": new(big.Rat), "flow": flow}
		r, warnings := solveText(t, model, corecore.Options{Start: start, OnSolution: func(s *corecore.Solution) {
			if first == nil {
				first = s.Objective()
			}
		}})
		wantOptimum(t, r, "4")
		if first.RatString() != "3" || warnings != nil {
			t.Errorf("with the flow %v, the first solution is worth %v, with the warnings %q", flow, first, warnings)
		}
	}
}

// Each of these was once called infeasible, or optimal too early.
func TestNumbersBeyondFloatsStayRight(t *testing.T) {
	for want, model := range map[string]string{
		"1000000001000000001": `var x integer >= 1; var y integer >= 0; var z integer >= 0; minimize z;
			subject to c: y >= 10^9 * x + 1; subject to d: z >= 10^9 * y + x;`,
		"1000000000000000002": `var x integer in 0..10^19; var y integer in 0..10^19; var f continuous in 0..1;
			maximize x + f; subject to c: x + y == 10^18 + 1;`,
		"1000": `var x integer; var y integer; minimize x;
			subject to c: sqrt(2) * (x - 1000) + sqrt(3) / 7 * (y - 993) == 0; subject to d: x - y == 7;`,
		"2000": `var x continuous >= 0; var y continuous >= 0; maximize 1.000000000001 * x - y;
			subject to c: x <= y; subject to d: x + y <= 4 * 10^15;`,
	} {
		r, _ := solveText(t, model, corecore.Options{})
		wantOptimum(t, r, want)
	}
}

// The one solution is far from 0, and the rounded weights of a free integer cut it off.
func TestRoundedFreeIntegersProveNothing(t *testing.T) {
	const model = `var x integer; var y integer; subject to d: x - y == 7;
		subject to c: sqrt(2) * (x - 100000) + sqrt(3) / 7 * (y - 99993) == 0;`
	directory := t.TempDir()
	for _, checkpoint := range []string{"", directory, directory} {
		r, warnings := solveText(t, model, corecore.Options{Checkpoint: checkpoint})
		if r.Status != corecore.Optimal && (r.Status != corecore.Unknown || len(warnings) != 1) {
			t.Errorf("with the checkpoint %q, got %s and the warnings %q", checkpoint, r.Status, warnings)
		}
	}
}

// At the optimum the row is just met, and fixing x leaves only the last digits of its side.
func TestCancelledSideLosesNoPoint(t *testing.T) {
	r, _ := solveText(t, `var n[0..2] integer in 0..6; var x continuous >= 9099148.9327437; var y continuous >= 0;
		maximize n[0] + 7 * n[1] + 3 * n[2]; subject to q: x + y >= n[1] / 10;
		subject to r: 2.2526269 / 3 * (n[0] + 7 * n[1] + 3 * n[2]) + 1.7583652 * x + y == 2.2526269 / 3 * 42 + 1.7583652 * 9099148.9327437;`, corecore.Options{})
	wantOptimum(t, r, "42")
}

func TestBoundsThatCrossNeedNoDigits(t *testing.T) {
	r, _ := solveText(t, `var n integer in -5..10^15; var b binary; maximize b;
		subject to low: 22 * n - 34 * b >= -12; subject to high: 5 * b - 22 * n >= 46;`, corecore.Options{NoPresolve: true, Solutions: 3})
	if r.Status != corecore.Infeasible {
		t.Fatalf("got %s", r.Status)
	}
}

// The rows are just met at a = 10⁶ + 1, where their sides are near 10¹³ and all but cancel.
func TestLargeSidesThatCancelLoseNoPoint(t *testing.T) {
	r, _ := solveText(t, `var a integer in 1000000..1000002; var b integer in 1000000..1000001; var z continuous >= 0;
		minimize a + b;
		subject to link: -0.002 * a - 7 * b + 6000 * z == 11992997999.998;
		subject to low: 0.004 * a - 8000000 * z <= -15999999995999.996;
		subject to high: 0.009 * a + 1000000 * z + b <= 2000001009000.009;`, corecore.Options{})
	wantOptimum(t, r, "2000001")
}

// The first row gives z = 0.006 by cancellation, and the second magnifies any error in that.
func TestACancelledBoundLosesNoPoint(t *testing.T) {
	r, _ := solveText(t, `var a binary; var n integer in 0..3; var k integer in 0..3; var m integer in 0..2; var z continuous in 0..1.006;
		maximize m + k;
		subject to mix: -8 * a + 2000000 * n + 6 * k + 5 * z == 1999992.03;
		subject to fine: -7 * a - 0.007 * k + 5000 * m - 5000000 * z == -20007;`, corecore.Options{})
	wantOptimum(t, r, "2")
}

// The second equality is −0.03 times the first, but not quite so in floats. The best choice of n and b has a point.
func TestParallelEqualitiesLoseNoPoint(t *testing.T) {
	r, _ := solveText(t, `var x continuous >= -0.0008; var y continuous in 36000..45000; var z continuous in -10^11..10^11;
		var n integer in 2..6; var b binary;
		minimize n - b;
		subject to first: 0.03 * y - 2400 * b + 3500 * n + 37000000 * x + 11 * z == 4850;
		subject to second: -0.0009 * y + 72 * b - 105 * n - 1110000 * x - 0.33 * z == -145.5;
		subject to high: 10000 * x + 18 * n + 0.0028 * y + 0.12 * z + 13 * b <= -56;
		subject to low: -180000 * x + 0.0013 * y - 14 * n + 0.06 * z + 36 * b >= -149;`, corecore.Options{NoPresolve: true})
	wantOptimum(t, r, "1")
}
