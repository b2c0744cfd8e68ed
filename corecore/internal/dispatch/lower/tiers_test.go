package lower

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// noisyProfits are multiples of a price, as a program would work them out and print them.
func noisyProfits(t *testing.T, rng *rand.Rand, cols int) *linear.Model {
	t.Helper()
	price := []float64{0.1, 1.1, 1.0 / 3, 19.99, 1e-3 / 7}[rng.IntN(5)]
	constant := num.Frac(rng.Int64N(9)-4, 7)
	var profits []num.Rat
	for range cols {
		profit, err := num.Parse(strconv.FormatFloat(price*float64(rng.IntN(60)-20), 'g', -1, 64))
		if err != nil {
			t.Fatal(err)
		}
		profits = append(profits, profit)
	}
	m := binaryModel(profits, profits, linear.Row{})
	m.Constant = constant
	return m
}

func TestNoisyRowsLetInNoPoint(t *testing.T) {
	const cols = 6
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := noisyProfits(t, rng, cols)
		var load float64 // of some of the columns, so that the row is all but tight there
		for _, w := range p.Matrix.Coef {
			load += w.Float() * float64(rng.IntN(2))
		}
		p.Rows[0] = linear.Row{Upper: num.FromFloat(load), HasUpper: true}
		form := formOf(t, p)
		low, err := ForSearch(t.Context(), form.Core(nil))
		if err != nil {
			t.Fatal(err)
		}
		for bits := range 1 << cols {
			if x := point(bits, cols); p.Feasible(form.Restore(x)) != (!low.Infeasible && low.Feasible(x)) {
				t.Fatalf("seed %d: %v is judged wrongly", seed, x)
			}
		}
	}
}

func point(bits, cols int) []float64 {
	x := make([]float64, cols)
	for j := range x {
		x[j] = float64(bits >> j & 1)
	}
	return x
}

func TestNoisyProfitsKeepTheirTiesAndTheirOrder(t *testing.T) {
	const cols = 6
	for seed := range uint64(100) {
		p := noisyProfits(t, rand.New(rand.NewPCG(seed, 0)), cols)
		form := formOf(t, p)
		low, err := ForSearch(t.Context(), form.Core(nil))
		if err != nil || low.KeepAll {
			t.Fatalf("seed %d: %v is rounded, or fails with %v", seed, p.Objective, err)
		}
		for bits := range 1 << cols {
			x := point(bits, cols)
			exact, value := p.ObjectiveAt(form.Restore(x)), low.Value(x)
			justBelow, line := exact.Sub(num.Frac(1, 1<<62).Quo(num.Int(1<<62))), low.Constant.Add(low.Unit.Mul(num.FromFloat(value)))
			switch {
			case !low.Exact(value).Equal(exact) || low.Exact(value+1).Cmp(exact) <= 0 || line.Cmp(exact) < 0:
				t.Fatalf("seed %d: %v stands for %v, at most %v, but the point is worth %v", seed, value, low.Exact(value), line, exact)
			case low.Cutoff(exact) != value+1 || low.Cutoff(justBelow) != value || low.Bound(exact) != value:
				t.Fatalf("seed %d: at %v the cutoffs are %v and %v, and the bound %v", seed, value, low.Cutoff(justBelow), low.Cutoff(exact), low.Bound(exact))
			}
		}
	}
}
