package corecore

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/internal/diag"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/seal"
)

func randomOptions(t *testing.T, rng *rand.Rand) Options {
	cores := []string{"auto", "auto", "auto", "all", "0", "1", "0.2n", "0.1n+m"}
	return Options{
		Core: core(t, cores[rng.IntN(len(cores))]), Threads: []int{1, 1, 2, 3}[rng.IntN(4)], Seed: rng.Uint64(),
		NoPresolve: rng.IntN(2) == 0, Gap: []float64{0, 0, 0, 0, 0.05, 0.5}[rng.IntN(6)],
	}
}

// checkResult compares what a result claims with enumeration.
func checkResult(m *linear.Model, options Options, r *Result) error {
	optimum, feasible := randmodel.ModelOptimum(m)
	if !feasible {
		if r.Status != Infeasible || r.Best != nil || r.Bound != nil || r.Conflict == nil {
			return fmt.Errorf("an infeasible model is %s", r.Status)
		}
		return nil
	}
	if r.Best == nil {
		return fmt.Errorf("a model with the optimum %v is %s", optimum, r.Status)
	}
	values, objective := seal.Open(r.Best).Values, num.FromBig(r.Objective)
	switch exact := !options.Core.Fixed() && options.Gap == 0; {
	case !m.Feasible(values) || !m.ObjectiveAt(values).Equal(objective):
		return fmt.Errorf("%v is not a solution worth %v", values, objective)
	case better(m, optimum, num.FromBig(r.Bound)) > 0:
		return fmt.Errorf("the bound %s cuts off the optimum %v", show(r.Bound), optimum)
	case r.Status == Optimal && !objective.Equal(optimum):
		return fmt.Errorf("%v is called optimal, but the optimum is %v", objective, optimum)
	case (exact || r.Stop == Finished) && (r.Status != Optimal || r.Stop != Finished):
		return fmt.Errorf("the search ended %s, %s", r.Status, r.Stop)
	case r.Stop == GapReached && !(r.Gap() <= options.Gap) && options.Solutions <= 1:
		return fmt.Errorf("stopped at a gap of %v", r.Gap())
	case r.Stop == Interrupted:
		return fmt.Errorf("stopped for no reason")
	}
	return nil
}

func TestRandomProgramsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(*programs) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m, options := randmodel.Model(seed, randmodel.Options{Cols: 12}), randomOptions(t, rng)
		var last Progress
		options.OnProgress = func(p Progress) {
			if last.Bound != nil && better(m, num.FromBig(p.Bound), num.FromBig(last.Bound)) > 0 {
				t.Errorf("seed %d: the bound went back from %v to %v", seed, last.Bound, p.Bound)
			}
			last = p
		}
		var stream []num.Rat
		options.OnSolution = func(s *Solution) { stream = append(stream, seal.Open(s).Objective) }
		r, err := Solve(t.Context(), standardize(t, m, rng.IntN(2) == 0), options)
		if err == nil {
			err = checkResult(m, options, r)
		}
		if err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, options, err)
		}
		for k := 1; k < len(stream); k++ {
			if better(m, stream[k], stream[k-1]) <= 0 {
				t.Fatalf("seed %d: the stream %v does not improve", seed, stream)
			}
		}
		if r.Best != nil && !stream[len(stream)-1].Equal(seal.Open(r.Best).Objective) {
			t.Fatalf("seed %d: the stream %v does not end at %v", seed, stream, r.Objective)
		}
	}
}

// atLeastOne is added columns that stand for a ∨ b, but whose rows only keep them from being less.
type atLeastOne []struct{ added, a, b int }

func (ors atLeastOne) Complete(x []num.Rat) {
	for _, or := range ors {
		x[or.added] = num.Max(x[or.a], x[or.b])
	}
}

func (atLeastOne) Expressions([]num.Rat) []linear.Value { return nil }

// addLooseColumns gives m added columns that may be 1 for no reason, and a constraint on them.
func addLooseColumns(m *linear.Model, rng *rand.Rand, count int) {
	var binaries []int
	for j, c := range m.Columns {
		if c.Lower.IsZero() && c.Upper.Equal(num.Int(1)) {
			binaries = append(binaries, j)
		}
	}
	if len(binaries) == 0 {
		return
	}
	ors := make(atLeastOne, count)
	for k := range ors {
		or := &ors[k]
		or.added, or.a, or.b = len(m.Columns), binaries[rng.IntN(len(binaries))], binaries[rng.IntN(len(binaries))]
		m.Columns = append(m.Columns, linear.Column{Label: m.Declare("or", diag.Span{}), Domain: linear.ZeroOne, Added: true})
		cost := num.Int(rng.Int64N(2) * rng.Int64N(4))
		if m.Sense == linear.Maximize {
			cost = cost.Neg()
		}
		m.Objective = append(m.Objective, cost)
		for _, j := range []int{or.a, or.b} {
			m.Matrix.Add(int32(j), num.Int(1))
			m.Matrix.Add(int32(or.added), num.Int(-1))
			m.Matrix.EndRow()
			m.Rows = append(m.Rows, linear.Row{HasUpper: true, Constraint: linear.Defining})
		}
	}
	addRow(m, "few", count, func(k int) (int, num.Rat) { return ors[k].added, num.Int(1) }, "<=", num.Int(int64(count)-rng.Int64N(3)))
	m.Meaning = ors
}

// randomModel returns a small model, which has added columns for odd seeds.
func randomModel(seed uint64, options randmodel.Options) (*linear.Model, *rand.Rand) {
	m, rng := randmodel.Model(seed, options), rand.New(rand.NewPCG(seed, 2))
	if seed%2 == 1 {
		addLooseColumns(m, rng, 3)
	}
	return m, rng
}

// objectives returns the value of every solution of m, best first.
func objectives(m *linear.Model) []num.Rat {
	var all []num.Rat
	for x, objective := range randmodel.ModelPoints(m) {
		complete := slices.Clone(x)
		if m.Complete(complete); slices.EqualFunc(x, complete, num.Rat.Equal) {
			all = append(all, objective)
		}
	}
	slices.SortFunc(all, func(a, b num.Rat) int { return better(m, b, a) })
	return all
}

func checkPool(m *linear.Model, size int, r *Result) error {
	var got []num.Rat
	seen := map[string]bool{}
	for _, solution := range r.Solutions {
		s := seal.Open(solution)
		key := fmt.Sprint(s.Values)
		if seen[key] || !m.Feasible(s.Values) {
			return fmt.Errorf("%s is infeasible or given twice", key)
		}
		seen[key], got = true, append(got, m.ObjectiveAt(s.Values))
	}
	want := objectives(m)
	if want = want[:min(size, len(want))]; r.Stop == Finished && !slices.EqualFunc(got, want, num.Rat.Equal) {
		return fmt.Errorf("the %d best are %v, want %v", size, got, want)
	}
	return nil
}

func TestPoolsAreTheBestSolutions(t *testing.T) {
	for seed := range uint64(*programs / 3) {
		m, rng := randomModel(seed, randmodel.Options{Cols: 8, Rows: 3})
		options := randomOptions(t, rng)
		options.Solutions = []int{2, 3, 7, 20}[rng.IntN(4)]
		r, _ := solve(t, m, options)
		if err := checkResult(m, options, r); err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, options, err)
		}
		if err := checkPool(m, options.Solutions, r); err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, options, err)
		}
	}
}

// With x0 = x1 = 0 the added columns are free, so the best solution has 2⁶⁰ copies.
func TestPoolIsQuickWhenSolutionsHaveManyCopies(t *testing.T) {
	m := maximize(numbers(-1, -2))
	addLooseColumns(m, rand.New(rand.NewPCG(1, 1)), 60)
	clear(m.Objective[2:])
	m.Rows[len(m.Rows)-1].Upper = num.Int(60)
	r, _ := solve(t, m, Options{Solutions: 9})
	if len(r.Solutions) != 4 || show(r.Solutions[3].Objective()) != "-3" {
		t.Fatalf("got %d solutions", len(r.Solutions))
	}
}

func TestOneThreadRepeats(t *testing.T) {
	for seed := range uint64(*programs / 20) {
		m := randmodel.Model(seed, randmodel.Options{Cols: 24, Numbers: randmodel.Tiny})
		first, _ := solve(t, m, Options{Solutions: 1 + int(seed%2)})
		again, _ := solve(t, m, Options{Solutions: 1 + int(seed%2)})
		same := func(a, b *Solution) bool {
			return slices.EqualFunc(seal.Open(a).Values, seal.Open(b).Values, num.Rat.Equal)
		}
		if !slices.EqualFunc(first.Solutions, again.Solutions, same) {
			t.Fatalf("seed %d: two runs differ", seed)
		}
	}
}
