package randmodel

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// The maximum of c·x where b + Ax ≥ 0 is the minimum of b·y where y ≥ 0 and c + yA = 0. Tiny numbers make many pivots degenerate.
func TestSimplexMeetsItsDual(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(1, 1)), map[verdict]int{}
	for range 1000 {
		n, m := 1+rng.IntN(4), rng.IntN(8)
		primal := make([]affine, 1+m) // the objective, then the rows
		for i := range primal {
			for range 1 + n {
				primal[i] = append(primal[i], big.NewRat(rng.Int64N(5)-2, 1))
			}
		}
		primal[0][0] = new(big.Rat)
		var dual []affine
		for k := range 1 + n {
			var column affine
			for _, row := range primal {
				column = append(column, row[k])
			}
			dual = append(dual, column, column.negated())
		}
		for i := range m {
			y := slices.Repeat(affine{new(big.Rat)}, 1+m)
			y[1+i] = big.NewRat(1, 1)
			dual = append(dual, y)
		}
		most, end := maximum(primal[0], primal[1:])
		least, dualEnd := maximum(dual[1], dual[2:])
		seen[end]++
		if (end == solved) != (dualEnd == solved) || end == unbounded && dualEnd != infeasible || end == solved && most.Cmp(new(big.Rat).Neg(least)) != 0 {
			t.Fatalf("%v ends %d at %v, and its dual %d at %v", primal, end, most, dualEnd, least)
		}
	}
	if min(seen[solved], seen[infeasible], seen[unbounded]) < 100 {
		t.Errorf("the endings are %v", seen)
	}
}

func TestOracleAgreesWithPlainEnumeration(t *testing.T) {
	for seed := range uint64(200) {
		m := Model(seed, Options{Cols: 7})
		truth, ok := decide(m, make([]num.Rat, len(m.Columns)))
		optimum, feasible := ModelOptimum(m)
		if !ok || truth.Unbounded || feasible != (len(truth.Best) > 0) || feasible && !truth.Best[0].Equal(optimum) {
			t.Fatalf("seed %d: got %+v, want %v", seed, truth, optimum)
		}
	}
}

func TestMixedProgramsHaveEveryEnding(t *testing.T) {
	type sort struct {
		continuous bool
		ending     verdict
	}
	seen := map[sort]int{}
	for seed := range uint64(300) {
		m, truth := Mixed(seed)
		s := sort{continuous: slices.ContainsFunc(m.Columns, func(c linear.Column) bool { return c.Kind == linear.Continuous })}
		if truth.Unbounded {
			s.ending = unbounded
		} else if len(truth.Best) == 0 {
			s.ending = infeasible
		}
		seen[s]++
	}
	if len(seen) != 6 || seen[sort{true, solved}] < 120 || seen[sort{false, solved}] < 60 {
		t.Errorf("got %v", seen)
	}
	t.Log(seen)
}
