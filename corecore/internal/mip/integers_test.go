package mip

import (
	"math"
	"math/rand/v2"
	"testing"

	"cipc/corecore/internal/lp/simplex"
)

func TestIntegersAreFoundOnlyWhereThereAreSome(t *testing.T) {
	const size = 12
	for family, build := range families {
		p, want := build(rand.New(rand.NewPCG(1, 1)), size), 0
		if family == "production" {
			want = size
		}
		if got := len(findIntegers(p, newColumns(p)).list); got != want {
			t.Errorf("%s: found %d integers, want %d", family, got, want)
		}
	}
}

func TestRewritingKeepsTheValueAndLeavesWholeValuesWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	p := production(rng, 1)
	n := findIntegers(p, newColumns(p)).of(0)
	value := func(x []float64) (sum float64) {
		for j, weight := range productionDigits {
			sum += float64(weight) * x[j]
		}
		return sum
	}
	for range 2000 {
		x, y := make([]float64, p.Cols()), make([]float64, p.Cols())
		for j := range x {
			x[j] = float64(rng.IntN(5)) / 4
		}
		doubt, inDoubt := n.rewrite(x, func(int) bool { return true }, func(j int, v float64) { y[j] = v })
		if whole := value(x) == math.Round(value(x)); inDoubt == whole || math.Abs(value(x)-value(y)) > 1e-9 {
			t.Fatalf("%v became %v, with doubt %v", x, y, inDoubt)
		}
		if inDoubt && (!simplex.IsFractional(doubt.x) || y[doubt.col] != doubt.x) {
			t.Fatalf("%v became %v, with doubt at %v", x, y, doubt)
		}
	}
}
