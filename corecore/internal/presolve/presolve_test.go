package presolve

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/standard"
)

var problems = flag.Uint64("problems", 2500, "random problems for each property")

// random returns a program with much structure: few kinds of number, and some columns repeated.
func random(seed uint64) *standard.Problem {
	options := randmodel.Options{Cols: 8, Rows: 2 + int(seed/4%9)}
	if seed%4 > 0 {
		options.Numbers = []randmodel.Numbers{randmodel.Tiny, randmodel.Small}[seed/64%2]
	}
	p := randmodel.Problem(seed, options)
	rng := rand.New(rand.NewPCG(seed, 2))
	for len(p.Profit) > 0 && len(p.Profit) < 10 && rng.IntN(3) == 0 {
		p = withCopy(p, int32(rng.IntN(len(p.Profit))), num.Int(rng.Int64N(7)-3))
	}
	if len(p.Profit) > 0 && seed%7 == 0 {
		for col := rng.IntN(len(p.Profit)); len(p.Profit) < 10; {
			p = withCopy(p, int32(col), p.Profit[col])
		}
	}
	return p
}

func withCopy(p *standard.Problem, col int32, profit num.Rat) *standard.Problem {
	q := &standard.Problem{Profit: append(slices.Clone(p.Profit), profit), Constant: p.Constant, Capacity: p.Capacity}
	for i := range p.Capacity {
		cols, weights := p.Weights.Row(i)
		for k, j := range cols {
			if q.Weights.Add(j, weights[k]); j == col {
				q.Weights.Add(int32(len(p.Profit)), weights[k])
			}
		}
		q.Weights.EndRow()
	}
	return q
}

// check compares a reduction with enumeration of both problems.
func check(p *standard.Problem, r *standard.Reduction, options Options) error {
	for i := range r.Problem.Capacity {
		cols, weights := r.Problem.Weights.Row(i)
		if len(slices.Compact(slices.Sorted(slices.Values(cols)))) < len(cols) || slices.ContainsFunc(weights, num.Rat.IsZero) {
			return fmt.Errorf("row %d is malformed", i)
		}
	}
	restored := map[string]bool{}
	for y, value := range randmodel.Points(r.Problem) {
		x := r.Restore(y)
		if !p.Feasible(x) || !p.Value(x).Equal(value) {
			return fmt.Errorf("%v, worth %v, is restored to %v, which is infeasible or worth %v", y, value, x, p.Value(x))
		}
		if options.KeepAll {
			restored[fmt.Sprint(x)] = true
		}
	}
	want, feasible := randmodel.Optimum(p)
	if got, found := randmodel.Optimum(r.Problem); found != feasible || !got.Equal(want) {
		return fmt.Errorf("the optimum is %v (%v), want %v (%v)", got, found, want, feasible)
	}
	if options.KeepAll {
		all := map[string]bool{}
		for x := range randmodel.Points(p) {
			all[fmt.Sprint(x)] = true
		}
		if !maps.Equal(restored, all) {
			return fmt.Errorf("%d of %d points are kept", len(restored), len(all))
		}
	}
	return nil
}

func TestRunAgreesWithEnumeration(t *testing.T) {
	for seed := range *problems {
		p := random(seed)
		for _, options := range []Options{{}, {KeepAll: true}} {
			r := Run(t.Context(), p, options)
			if err := check(p, r, options); err != nil {
				t.Fatalf("seed %d, %+v: %v\n%s\nbecame\n%s", seed, options, err, format(p), format(r.Problem))
			}
		}
	}
}

// Alone, a pass meets the cases that the passes before it would have taken.
func TestEachPassIsRightAndFires(t *testing.T) {
	for k, single := range passes() {
		fired := 0
		for seed := range *problems {
			p, options := random(seed), Options{KeepAll: !single.dominance && seed%3 == 0}
			s := load(t.Context(), p, options)
			if s.tidy(); !s.alive() {
				continue
			}
			before := s.changes
			if single.run(s); s.changes == before {
				continue
			}
			fired++
			if err := check(p, s.result(), options); err != nil {
				t.Fatalf("pass %d, seed %d, %+v: %v\n%s", k, seed, options, err, format(p))
			}
		}
		if t.Logf("pass %d fired on %d problems", k, fired); fired < 10 {
			t.Errorf("pass %d is hardly tested", k)
		}
	}
}

func TestRunningOutOfWorkIsSafe(t *testing.T) {
	for seed := range *problems {
		p := random(seed)
		s := load(t.Context(), p, Options{})
		s.limit = s.work + int64(seed%700)
		s.reduce(passes())
		if err := check(p, s.result(), Options{}); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, format(p))
		}
	}
}

func TestCancelledRunChangesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := parse("a + b; a + b <= 1; a <= 0")
	if r := Run(ctx, p, Options{}); r.Problem != p || !slices.Equal(r.Restore([]bool{false, true}), []bool{false, true}) {
		t.Errorf("got %s", format(r.Problem))
	}
}
