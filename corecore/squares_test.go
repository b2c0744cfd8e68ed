package corecore_test

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cipc/corecore"
	"cipc/internal/seal"
)

// squareSum is a sum of weighted squares over x[0..4], as text and as a function in hundredths.
func squareSum(rng *rand.Rand) (text string, at func(x [5]int64) int64) {
	var parts []string
	var terms []func(x [5]int64) int64
	for range 1 + rng.IntN(3) {
		var w [5]int64
		factor, tenths, clipped := []int64{1, 1, 2, 3, 7, -1}[rng.IntN(6)], rng.Int64N(300)-200, rng.IntN(4) == 0
		argument, most := fmt.Sprintf("%d / 10", tenths), []int64{2, 5, 60}[rng.IntN(3)]
		for j := range w {
			w[j] = rng.Int64N(most+2) - 1
			argument += fmt.Sprintf(" + %d * x%d", w[j], j)
		}
		if clipped {
			argument = "max(0, " + argument + ")"
		}
		parts = append(parts, fmt.Sprintf("%d * (%s) ^ 2", factor, argument))
		terms = append(terms, func(x [5]int64) int64 {
			e := tenths
			for j := range w {
				e += 10 * w[j] * x[j]
			}
			if clipped {
				e = max(e, 0)
			}
			return factor * e * e
		})
	}
	return strings.Join(parts, " + "), func(x [5]int64) (sum int64) {
		for _, term := range terms {
			sum += term(x)
		}
		return sum
	}
}

func TestSquaresMatchEnumeration(t *testing.T) {
	const seeds = 40
	lean := 0
	for seed := range uint64(seeds) {
		rng := rand.New(rand.NewPCG(seed, 7))
		cost, costAt := squareSum(rng)
		used, usedAt := squareSum(rng)
		room := usedAt([5]int64{1, 0, 1, rng.Int64N(3), 2}) - rng.Int64N(2)
		text := fmt.Sprintf(`var x0 binary; var x1 binary; var x2 binary; var x3 integer in -3..4; var x4 integer in 1..6;
			minimize %s; subject to room: %s <= %d / 100;`, cost, used, room)
		var want []int64
		for n := range int64(8 * 8 * 6) {
			if x := [5]int64{n & 1, n >> 1 & 1, n >> 2 & 1, n>>3&7 - 3, n>>6 + 1}; usedAt(x) <= room {
				want = append(want, costAt(x))
			}
		}
		slices.Sort(want)
		check := func(s *corecore.Solution) {
			if inner := seal.Open(s); !inner.Model.Feasible(inner.Values) || !inner.Model.ObjectiveAt(inner.Values).Equal(inner.Objective) {
				t.Errorf("%s\n%v is no solution of that value", text, maps.Collect(s.Values()))
			}
		}
		options := corecore.Options{Solutions: 1 + 2*int(seed%2), OnSolution: check}
		result, _ := solveText(t, text, options)
		model := seal.Open(result.Model)
		if model.Hints.Lean != nil {
			lean++
		}
		if len(want) == 0 && (result.Status != corecore.Infeasible || !slices.Equal(result.Conflict.Constraints(), []string{"room"})) ||
			len(want) > 0 && result.Status != corecore.Optimal || len(result.Solutions) != min(len(want), options.Solutions) {
			t.Fatalf("%s\nis %s with %d solutions, and has %d", text, result.Status, len(result.Solutions), len(want))
		}
		for k, s := range result.Solutions {
			if check(s); seal.Open(s).Model != model || s.Objective().Cmp(big.NewRat(want[k], 100)) != 0 {
				t.Fatalf("%s\nsolution %d is worth %v, not %d/100", text, k, s.Objective(), want[k])
			}
		}
	}
	if lean < seeds/2 {
		t.Errorf("only %d models were searched in their lean form", lean)
	}
}

// Of 13 people, 5 work 11 of the 135 shifts and 8 work 10. Multiplied out, the squares are 12,870 conjunctions.
func TestFairSharesAreProved(t *testing.T) {
	result, warnings := solveText(t, `var on[1..13, 1..45] binary;
		minimize sum((sum(on[p, d] for d in 1..45) - 10.4) ^ 2 for p in 1..13);
		subject to [d in 1..45]: sum(on[p, d] for p in 1..13) == 3;`,
		corecore.Options{Start: map[string]*big.Rat{"on[1, 1]": big.NewRat(1, 1)}})
	wantOptimum(t, result, "3.08")
	if warnings != nil {
		t.Errorf("warned %q", warnings)
	}
}
