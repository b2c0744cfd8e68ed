package standard_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cipc/internal/diag"
	"cipc/internal/linear"
	"cipc/internal/lists"
	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/standard"
)

func build(t *testing.T, m *linear.Model, options standard.Options) *standard.Form {
	t.Helper()
	f, err := standard.New(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func floats(point []bool) []float64 {
	x := make([]float64, len(point))
	for k, on := range point {
		if on {
			x[k] = 1
		}
	}
	return x
}

func addColumn(m *linear.Model, name string, lower, upper, objective int64) {
	m.Columns = append(m.Columns, linear.Column{Label: m.Declare(name, diag.Span{}), Domain: linear.Between(num.Int(lower), num.Int(upper))})
	m.Objective = append(m.Objective, num.Int(objective))
}

func TestFormHasTheModelsPointsAndValues(t *testing.T) {
	for seed := range uint64(1500) {
		m := randmodel.Model(seed, randmodel.Options{Cols: 7})
		options := standard.Options{NoComplement: seed%2 == 0}
		f := build(t, m, options)
		if !options.NoComplement && slices.ContainsFunc(f.Profit, func(p num.Rat) bool { return p.Sign() < 0 }) {
			t.Fatalf("seed %d: a profit is negative: %v", seed, f.Profit)
		}
		want, got := map[string]string{}, map[string]string{}
		for values, objective := range randmodel.ModelPoints(m) {
			want[fmt.Sprint(values)] = objective.String()
			if x := f.Encode(values); !slices.EqualFunc(f.Restore(x), values, num.Rat.Equal) {
				t.Fatalf("seed %d: %v is encoded as %v", seed, values, x)
			}
		}
		for x, value := range randmodel.Points(f.Problem(nil)) {
			got[fmt.Sprint(f.Restore(floats(x)))] = f.Objective(value).String()
		}
		if !maps.Equal(got, want) {
			t.Fatalf("seed %d: the form has %v, the model %v", seed, got, want)
		}
	}
}

func TestRowsAreSplitAndNotRescaled(t *testing.T) {
	// minimise 3x − 2n + 5k, 1 ≤ 4x + 6n + 2k ≤ 20, n in −1..4, k = 2
	m := &linear.Model{Sense: linear.Minimize}
	addColumn(m, "x", 0, 1, 3)
	addColumn(m, "n", -1, 4, -2)
	addColumn(m, "k", 2, 2, 5)
	for j, coef := range []int64{4, 6, 2} {
		m.Matrix.Add(int32(j), num.Int(coef))
	}
	m.Matrix.EndRow()
	m.Rows = []linear.Row{{Lower: num.Int(1), Upper: num.Int(20), HasLower: true, HasUpper: true}}
	m.Constraints = []linear.Label{m.Declare("load", diag.Span{})}

	f := build(t, m, standard.Options{})
	p := f.Problem(nil)
	got := fmt.Sprintln(p.Profit, p.Constant, p.Weights.Coef, p.Capacity, f.ColumnName(0), "|", f.ColumnName(3), "|", f.RowName(1))
	if want := "[3 2 4 4] -15 [-4 6 12 12 4 -6 -12 -12] [18 1] not x | n bit 2 | load (lower)\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestRowsOfOneConstraintHaveTheirOwnNames(t *testing.T) {
	m := &linear.Model{}
	m.Constraints = []linear.Label{m.Declare("both", diag.Span{}), m.Declare("one", diag.Span{})}
	m.Rows = []linear.Row{{HasUpper: true}, {HasUpper: true, Constraint: linear.Defining}, {HasUpper: true, HasLower: true}, {HasLower: true, Constraint: 1}}
	m.Matrix.End = make([]int, len(m.Rows))
	f := build(t, m, standard.Options{})
	var names []string
	for i := range f.Origins() {
		names = append(names, f.RowName(i))
	}
	if got, want := strings.Join(names, ", "), "both (part 1), definition 1, both (part 2) (upper), both (part 2) (lower), one"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCrossedBoundsAreInfeasible(t *testing.T) {
	m := &linear.Model{}
	addColumn(m, "n", 3, 2, 1)
	f := build(t, m, standard.Options{})
	if _, feasible := randmodel.Optimum(f.Problem(nil)); feasible || f.RowName(0) != "bounds of n" {
		t.Errorf("feasible = %v, with row %q", feasible, f.RowName(0))
	}
	if _, feasible := randmodel.ModelOptimum(f.ToModel(nil)); feasible {
		t.Error("the exported model is feasible")
	}
}

func TestDerivedNamesAvoidTheModels(t *testing.T) {
	m := &linear.Model{}
	addColumn(m, "x", 0, 1, -1)
	addColumn(m, "x_not", 0, 1, -1)
	addColumn(m, "x_not_", 0, 1, 1)
	addColumn(m, "n", 0, 2, -1)
	addColumn(m, "s", 4, 5, 1)
	exported := build(t, m, standard.Options{}).ToModel(nil)
	var names []string
	for _, c := range exported.Columns {
		names = append(names, exported.Display(c.Label))
	}
	if got, want := strings.Join(names, " "), "x_not__ x_not_not x_not_ n_bit0not n_bit1not s_bit0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestRestrictKeepsThePointsThatAgree(t *testing.T) {
	for seed := range uint64(500) {
		f := build(t, randmodel.Model(seed, randmodel.Options{Cols: 7}), standard.Options{})
		random := rand.New(rand.NewPCG(seed, 1))
		fixings := make([]standard.Fixing, len(f.Columns))
		for j := range fixings {
			if random.IntN(3) == 0 {
				fixings[j] = standard.FixTo(random.IntN(2) == 0)
			}
		}
		core := f.Core(fixings)
		want, got := map[string]string{}, map[string]string{}
		for x, value := range randmodel.Points(f.Problem(nil)) {
			if agrees(x, fixings) {
				want[fmt.Sprint(lists.Pick(x, core.Free), f.Restore(floats(x)))] = value.String()
			}
		}
		for y, value := range randmodel.Points(f.Problem(fixings)) {
			got[fmt.Sprint(y, core.Restore(floats(y)))] = value.String()
		}
		exported := 0
		for range randmodel.ModelPoints(f.ToModel(fixings)) {
			exported++
		}
		if !maps.Equal(got, want) || exported != len(want) {
			t.Fatalf("seed %d: got %v and %d exported points, want %v", seed, got, exported, want)
		}
	}
}

func agrees(x []bool, fixings []standard.Fixing) bool {
	for j, fixing := range fixings {
		if fixing == standard.FixTo(!x[j]) {
			return false
		}
	}
	return true
}

func TestExpansionPastALimitIsRefused(t *testing.T) {
	wide, err := num.Parse("1e9000")
	if err != nil {
		t.Fatal(err)
	}
	m := &linear.Model{}
	for j := range 100 {
		addColumn(m, "n", 0, 0, 1)
		m.Columns[j].Upper = wide
	}
	var list diag.List
	if _, err := standard.New(t.Context(), m, standard.Options{}); !errors.As(err, &list) || list[0].Hint == "" {
		t.Errorf("got %v, want a refusal with a hint", err)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := standard.New(ctx, randmodel.Model(1, randmodel.Options{}), standard.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPackingAndCoveringShareTheModelsMatrix(t *testing.T) {
	for sense, row := range map[linear.Sense]linear.Row{
		linear.Maximize: {Upper: num.Int(4), HasUpper: true},
		linear.Minimize: {Lower: num.Int(1), HasLower: true},
	} {
		m := &linear.Model{Sense: sense, Rows: []linear.Row{row}}
		for j, coef := range []int64{2, 3} {
			addColumn(m, "x", 0, 1, 7)
			m.Matrix.Add(int32(j), num.Int(coef))
		}
		m.Matrix.EndRow()
		p := build(t, m, standard.Options{}).Problem(nil)
		if &p.Weights.Coef[0] != &m.Matrix.Coef[0] || &p.Profit[0] != &m.Objective[0] || fmt.Sprint(p.Capacity) != "[4]" {
			t.Errorf("%s: got a copy, or the capacity %v", sense, p.Capacity)
		}
	}
}
