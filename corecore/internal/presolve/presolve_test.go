package presolve

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/dispatch/lower"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/internal/randmodel"
	"cipc/internal/standard"
)

var problems = flag.Uint64("problems", 2500, "random problems for each property")

// random returns a program with much structure: few kinds of number, and some columns repeated.
func random(seed uint64) *engine.Problem {
	options := randmodel.Options{Cols: 8, Rows: 2 + int(seed/4%9)}
	if seed%4 > 0 {
		options.Numbers = []randmodel.Numbers{randmodel.Tiny, randmodel.Small}[seed/64%2]
	}
	form, _ := standard.New(context.Background(), randmodel.Model(seed, options), standard.Options{NoComplement: seed%3 > 0})
	low, _ := lower.ForSearch(context.Background(), form.Core(nil))
	p, rng := low.Problem, rand.New(rand.NewPCG(seed, 2))
	if low.KeepAll { // with copies, its numbers might not fit
		return p
	}
	for p.Cols() > 0 && p.Cols() < 10 && rng.IntN(3) == 0 {
		p = withCopy(p, int32(rng.IntN(p.Cols())), float64(rng.IntN(7)-3))
	}
	if p.Cols() > 0 && seed%7 == 0 {
		for col := rng.IntN(p.Cols()); p.Cols() < 10; {
			p = withCopy(p, int32(col), p.Profit[col])
		}
	}
	return p
}

func withCopy(p *engine.Problem, col int32, profit float64) *engine.Problem {
	q := binary(append(slices.Clone(p.Profit), profit))
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		if k := slices.Index(cols, col); k >= 0 {
			cols, weights = append(slices.Clip(cols), int32(p.Cols())), append(slices.Clip(weights), weights[k])
		}
		q.AddRow(cols, weights, p.Lower[i], p.Upper[i])
	}
	return q
}

func binary(profit []float64) *engine.Problem {
	return &engine.Problem{Profit: profit, Domains: slices.Repeat([]engine.Domain{{Upper: 1}}, len(profit)), Start: []int{0}}
}

// check compares a reduction with enumeration of both problems.
func check(p *engine.Problem, r *engine.Reduction, options Options) error {
	want, feasible := enginetest.Optimum(p.View(), nil)
	if r.Infeasible {
		if feasible {
			return fmt.Errorf("it is called infeasible, but the optimum is %v", want)
		}
		return nil
	}
	for i := range r.Problem.Rows() {
		cols, weights := r.Problem.Row(i)
		if len(slices.Compact(slices.Sorted(slices.Values(cols)))) < len(cols) || slices.Contains(weights, 0) {
			return fmt.Errorf("row %d is malformed", i)
		}
	}
	restored := map[string]bool{}
	for y, value := range enginetest.Points(r.Problem.View()) {
		x := r.Restore(engine.Floats(y))
		if !p.Feasible(x) || p.Value(x) != r.Offset+r.Unit*float64(value) {
			return fmt.Errorf("%v, worth %v, is restored to %v, which is infeasible or worth %v", y, value, x, p.Value(x))
		}
		if options.KeepAll {
			restored[enginetest.Key(engine.Bools(x))] = true
		}
	}
	if got, found := enginetest.Optimum(r.Problem.View(), nil); found != feasible || found && r.Offset+r.Unit*float64(got) != float64(want) {
		return fmt.Errorf("the optimum is %v (%v), want %v (%v)", got, found, want, feasible)
	}
	if options.KeepAll {
		all := map[string]bool{}
		for x := range enginetest.Points(p.View()) {
			all[enginetest.Key(x)] = true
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
		s.limit = s.Ticks + int64(seed%700)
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
	if r := Run(ctx, p, Options{}); r.Problem != p || !slices.Equal(r.Restore([]float64{0, 1}), []float64{0, 1}) {
		t.Errorf("got %s", format(r.Problem))
	}
}
