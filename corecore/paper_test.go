package corecore

// The figures here are from Huston, Puchinger and Stuckey, "The Core Concept for 0/1 Integer
// Programming" (2008), and for the fixed cores from an independent LP solver and CBC.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/internal/answer"
	"cipc/internal/format/orlib"
	"cipc/internal/linear"
	"cipc/internal/randmodel"
	"cipc/internal/seal"
	"cipc/internal/testenv"
	"cipc/internal/textfile"
)

func rank(t *testing.T, m *linear.Model, size string) *answer.Ranking {
	t.Helper()
	ranking, err := Rank(t.Context(), standardize(t, m, true), Options{Core: core(t, size)})
	if err != nil {
		t.Fatal(err)
	}
	return seal.Open(ranking)
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestTable1(t *testing.T) {
	m := maximize(numbers(1, 7, 8, 12, 19, -3, 18, 14, -5, 14, -6, 15, 6, -4, 5, 3, -9, 0, -5, -9),
		row{"first", numbers(-1, -9, 0, -2, 5, -5, 16, 13, -6, 20, -6, 20, 10, -1, 14, 16, -7, -1, 7, 24), "<=", "20"},
		row{"second", numbers(-1, 12, 0, 13, 0, -4, 21, 15, -10, -8, -11, 16, 8, -14, 9, -3, 23, 10, 0, 10), "<=", "31"})
	surrogates := []float64{-.89, -5.17, 0, .24, 3.77, -4.31, 14.88, 11.81, -5.87, 14, -6, 17.22, 8.61, -2.63, 11.76, 11.66, -2.19, .59, 5.28, 19.43}
	sections := []uint8{7, 7, 6, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 3, 1, 1}
	// The paper prints magnitudes in sections 7 and 1, so those four are worked out from p/s.
	efficiencies := []float64{-1.13, -1.35, 8, 50.25, 5.04, 1.44, 1.21, 1.19, 1.17, 1, 1, .87, .70, .66, .43, .26, .24, 1.70, -.95, -.46}
	values := []float64{1, 1, 1, 1, 1, 1, 1, 1, 1, .71, .85, 0, 0, 0, 0, 0, 0, 0, 0, 0}

	r := rank(t, m, "2")
	wantNear(t, "the LP value", r.Relaxation, 75.768657, 1e-6)
	wantNear(t, "the first dual", r.Duals[0], 0.753731, 1e-6)
	wantNear(t, "the second dual", r.Duals[1], 0.134328, 1e-6)
	for k, c := range r.Columns {
		if want := []int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 18}[k]; c.Col != want || c.Section != sections[want] {
			t.Fatalf("place %d has %+v, want column %d", k, c, want)
		}
		wantNear(t, fmt.Sprint("s of ", c.Col), c.Surrogate, surrogates[c.Col], 0.006)
		wantNear(t, fmt.Sprint("e of ", c.Col), c.Efficiency, efficiencies[c.Col], 0.006)
		wantNear(t, fmt.Sprint("the LP value of ", c.Col), c.Value, values[c.Col], 0.006)
	}
	if r.Split != (answer.Interval{From: 9, To: 11}) || r.Core(r.Delta) != (answer.Interval{From: 7, To: 12}) || r.Core(0) != r.Split {
		t.Errorf("the split interval is %v, and the core %v", r.Split, r.Core(r.Delta))
	}
	for _, size := range []string{"auto", "2"} {
		result, _ := solve(t, m, Options{Core: core(t, size)})
		if got := fmt.Sprint(seal.Open(result.Best).Values); show(result.Objective) != "71" || got != "[1 1 1 1 1 1 1 0 1 1 0 0 0 0 0 0 0 0 0 0]" {
			t.Errorf("%s: got %v at %s", size, result.Objective, got)
		}
	}
}

// The LP values and duals are taken as given. The sections and efficiencies are recomputed from the
// exact rows, so that the theorem is tested, and not the tolerances that protect the order.
func TestTheorem2(t *testing.T) {
	tested := 0
	for seed := range uint64(*programs / 2) {
		numbers := []randmodel.Numbers{randmodel.Tiny, randmodel.Small, randmodel.Decimal}[seed%3]
		problem := standardize(t, randmodel.Model(seed, randmodel.Options{Cols: 30, Numbers: numbers}), true)
		ranking, err := Rank(t.Context(), problem, Options{})
		if err != nil {
			continue
		}
		tested++
		r, p := seal.Open(ranking), seal.Open(problem).Problem(nil)
		surrogates := make([]float64, len(p.Profit))
		for i, dual := range r.Duals {
			cols, weights := p.Weights.Row(i)
			for k, j := range cols {
				surrogates[j] += dual * weights[k].Float()
			}
		}
		side := func(c answer.Ranked) int { return cmp.Or(cmp.Compare(c.Section, 4), cmp.Compare(c.Efficiency, 1)) }
		for k, c := range r.Columns {
			wantNear(t, fmt.Sprintf("seed %d: s of %d", seed, c.Col), c.Surrogate, surrogates[c.Col], 1e-6)
			reduced := p.Profit[c.Col].Float() - surrogates[c.Col]
			if side(c) > 0 && c.Value != 1 || side(c) < 0 && c.Value != 0 || (side(c) == 0) != (math.Abs(reduced) < 1e-7) ||
				r.Split.Holds(k) != (0 < c.Value && c.Value < 1) || k < r.Split.From && c.Value != 1 {
				t.Fatalf("seed %d: place %d has %+v, with the split interval %v", seed, k, c, r.Split)
			}
		}
		if slices.Min(append(r.Duals, 0)) < 0 {
			t.Fatalf("seed %d: the duals are %v", seed, r.Duals)
		}
	}
	if tested < *programs/5 {
		t.Errorf("only %d relaxations were solved", tested)
	}
}

func TestTiesGoByValueThenByPosition(t *testing.T) {
	r := rank(t, maximize(numbers(2, 2, 2, 2, 2, 2), row{"r", numbers(2, 2, 2, 2, 2, 2), "<=", "5"}), "0")
	sorted := slices.IsSortedFunc(r.Columns, func(a, b answer.Ranked) int { return cmp.Or(cmp.Compare(b.Value, a.Value), cmp.Compare(a.Col, b.Col)) })
	if !sorted || r.Split != (answer.Interval{From: 2, To: 3}) {
		t.Fatalf("got %+v", r)
	}
}

func orLibrary(tb testing.TB, file string, instance int) *linear.Model {
	tb.Helper()
	source, err := textfile.Read(tb.Context(), testenv.Data(tb, "orlib/"+file+".txt"), 0)
	if err != nil {
		tb.Fatal(err)
	}
	m, err := orlib.Read(tb.Context(), source, instance, 0)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestFixedCores(t *testing.T) {
	for _, c := range []struct {
		file, size, objective string
		columns               int
		relaxation            float64
	}{
		{"mknapcb1", "0.1n", "24329", 21, 24585.9027}, {"mknapcb1", "0.15n", "24381", 31, 24585.9027},
		{"mknapcb4", "0.1n", "23050", 21, 23480.6394}, {"mknapcb4", "0.15n", "23059", 31, 23480.6394},
	} {
		r, _ := solve(t, orLibrary(t, c.file, 0), Options{Core: core(t, c.size)})
		wantResult(t, r, Feasible, CoreSolved, c.objective)
		wantNear(t, "the LP value", r.Relaxation, c.relaxation, 1e-4)
		if r.CoreSize != c.columns || show(r.Bound) != fmt.Sprint(int(c.relaxation)) {
			t.Errorf("%s at %s: got %d columns and the bound %v", c.file, c.size, r.CoreSize, r.Bound)
		}
	}
}

// Each row is the mean of ten instances: the split interval and the exact core as percentages
// of n, how much of each the other covers, and the distance between their centres.
func TestTable2(t *testing.T) {
	for _, c := range []struct {
		file  string
		first int
		slow  bool
		want  [5]float64
	}{
		{"mknapcb1", 0, false, [5]float64{5, 20.2, 28.12, 100, 3.3}},
		{"mknapcb1", 10, false, [5]float64{5, 22.1, 27.49, 100, 3.45}},
		{"mknapcb2", 0, true, [5]float64{2, 12.68, 18.16, 100, 2.46}},
		{"mknapcb2", 10, true, [5]float64{2, 12.2, 18.45, 100, 1.38}},
		{"mknapcb2", 20, true, [5]float64{2, 10.4, 20.18, 100, 1.56}},
		{"mknapcb4", 0, true, [5]float64{10, 23.2, 46.57, 100, 2.9}},
	} {
		if c.slow && !*slow {
			continue
		}
		means := [][5]float64{{}}
		for instance := c.first; instance < c.first+10; instance++ {
			means = extendMeans(t, means, orLibrary(t, c.file, instance))
		}
		printed := func(mean [5]float64) bool {
			return slices.EqualFunc(mean[:], c.want[:], func(a, b float64) bool { return math.Abs(a-b) < 0.0051 })
		}
		if !slices.ContainsFunc(means, printed) {
			t.Errorf("%s from %d gives %.2f, want %v", c.file, c.first, means, c.want)
		}
	}
}

// extendMeans adds an instance to each mean, once for each of its optima, as the paper does not say which it took.
func extendMeans(t *testing.T, means [][5]float64, m *linear.Model) (extended [][5]float64) {
	result, _ := solve(t, m, Options{Solutions: 3})
	for _, s := range result.Solutions {
		if s.Objective().Cmp(result.Objective) != 0 {
			break
		}
		ranking := rank(t, m, "0")
		figures := coreFigures(ranking, engine.Bools(ranking.Form.Encode(seal.Open(s).Values)))
		for _, mean := range means {
			for k := range mean {
				mean[k] += figures[k] / 10
			}
			extended = append(extended, mean)
		}
	}
	return extended
}

func coreFigures(r *answer.Ranking, x []bool) [5]float64 {
	exact := answer.Interval{From: slices.IndexFunc(r.Columns, func(c answer.Ranked) bool { return !x[c.Col] })}
	for k, c := range r.Columns {
		if x[c.Col] {
			exact.To = k + 1
		}
	}
	percent := func(part, whole int) float64 { return 100 * float64(part) / float64(whole) }
	common, apart := max(min(exact.To, r.Split.To)-max(exact.From, r.Split.From), 0), exact.From+exact.To-r.Split.From-r.Split.To
	return [5]float64{
		percent(r.Split.Len(), len(x)), percent(exact.Len(), len(x)),
		percent(common, exact.Len()), percent(common, r.Split.Len()), percent(max(apart, -apart), 2*len(x)),
	}
}

func BenchmarkSolve(b *testing.B) {
	problem := standardize(b, orLibrary(b, "mknapcb1", 0), false)
	for _, size := range []string{"0", "0.15n", "auto"} {
		b.Run(size, func(b *testing.B) {
			options := Options{Core: core(b, size), Threads: 1}
			for b.Loop() {
				if _, err := Solve(b.Context(), problem, options); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
