package corecore

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/seal"
)

func exactly(values map[string]int64) map[string]*big.Rat {
	start := map[string]*big.Rat{}
	for name, value := range values {
		start[name] = big.NewRat(value, 1)
	}
	return start
}

func TestSolutionServesAsAStart(t *testing.T) {
	m := knapsack(1, 30, 3, strconv.Itoa)
	m.Columns[0].Lower, m.Columns[0].Upper = num.Frac(1, 2), num.Frac(1, 2)
	first, _ := solve(t, m, Options{})
	var stream []string
	_, warnings := solve(t, m, Options{
		Start: maps.Collect(first.Best.Values()), OnSolution: func(s *Solution) { stream = append(stream, show(s.Objective())) },
	})
	if !slices.Equal(stream, []string{show(first.Objective)}) || warnings != nil {
		t.Errorf("from a start worth %v, got %v and %q", first.Objective, stream, warnings)
	}
}

func TestBadStartsWarnAndDoNoHarm(t *testing.T) {
	m := maximize(numbers(3, 2, 0, 0), row{"one", numbers(1, 1), "<=", "1"},
		row{"needs", numbers(0, 0, 1, -1), "<=", "0"}, row{"bars", numbers(0, 1, 0, 1), "<=", "1"})
	for want, start := range map[string]map[string]int64{
		"the start is ignored, as it breaks one by 1":                                                    {"x0": 1, "x1": 1, "x2": 0, "x3": 0},
		"the start is ignored, as it breaks one":                                                         {"x0": 1, "x1": 1},
		"the start is ignored, as with its values these cannot all hold: needs, bars":                    {"x1": 1, "x2": 1},
		"the start names what is not a variable of the model: y":                                         {"x0": 1, "y": 1},
		"these values of the start are not ones that their variables can take, and are left out: x1 = 2": {"x1": 2},
	} {
		r, warnings := solve(t, m, Options{Start: exactly(start)})
		wantResult(t, r, Optimal, Finished, "3")
		if !slices.Equal(warnings, []string{want}) {
			t.Errorf("%v: got %q, want %q", start, warnings, want)
		}
	}
}

func TestStartsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(*programs / 3) {
		m, rng := randomModel(seed, randmodel.Options{Cols: 8, Rows: 3})
		options, fixed := randomOptions(t, rng), *m
		options.Start, fixed.Columns = map[string]*big.Rat{}, slices.Clone(m.Columns)
		whole := rng.IntN(2) == 0
		for j, c := range m.Columns {
			span, _ := c.Upper.Sub(c.Lower).Int64()
			value := c.Lower.Add(num.Int(rng.Int64N(max(span, 0) + 1)))
			if span >= 0 && !c.Added && (whole || rng.IntN(3) == 0) {
				options.Start[m.Display(c.Label)], fixed.Columns[j].Lower, fixed.Columns[j].Upper = value.Big(), value, value
			}
		}
		var first *Solution
		options.OnSolution = func(s *Solution) {
			if first == nil {
				first = s
			}
		}
		r, warnings := solve(t, m, options)
		if err := checkResult(m, options, r); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if len(options.Start) == 0 || r.Best == nil {
			continue
		}
		best, feasible := randmodel.ModelOptimum(&fixed)
		ignored := slices.ContainsFunc(warnings, func(w string) bool { return w[:9] == "the start" })
		if ignored == feasible || feasible && (!fixed.Feasible(seal.Open(first).Values) || better(m, best, seal.Open(r.Best).Objective) > 0) {
			t.Fatalf("seed %d: the start %v can be completed: %v, but got %v and %q", seed, options.Start, feasible, r.Objective, warnings)
		}
	}
}
