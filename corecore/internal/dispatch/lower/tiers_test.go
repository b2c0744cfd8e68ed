package lower

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"cipc/internal/num"
	"cipc/internal/standard"
)

// noisyProfits are multiples of a price, as a program would work them out and print them.
func noisyProfits(t *testing.T, rng *rand.Rand, cols int) *standard.Problem {
	t.Helper()
	price := []float64{0.1, 1.1, 1.0 / 3, 19.99, 1e-3 / 7}[rng.IntN(5)]
	p := &standard.Problem{Constant: num.Frac(rng.Int64N(9)-4, 7)}
	for range cols {
		profit, err := num.Parse(strconv.FormatFloat(price*float64(rng.IntN(60)-20), 'g', -1, 64))
		if err != nil {
			t.Fatal(err)
		}
		p.Profit = append(p.Profit, profit)
	}
	return p
}

func TestNoisyRowsLetInNoPoint(t *testing.T) {
	const cols = 6
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := noisyProfits(t, rng, cols)
		var load float64 // of some of the columns, so that the row is all but tight there
		for j, w := range p.Profit {
			if !w.IsZero() {
				p.Weights.Add(int32(j), w)
				load += w.Float() * float64(rng.IntN(2))
			}
		}
		p.Weights.EndRow()
		p.Capacity = []num.Rat{num.FromFloat(load)}
		low, err := ForSearch(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		for bits := range 1 << cols {
			if x := point(bits, cols); p.Feasible(x) != (!low.Infeasible && low.Feasible(x)) {
				t.Fatalf("seed %d: %v is judged wrongly", seed, x)
			}
		}
	}
}

func point(bits, cols int) []bool {
	x := make([]bool, cols)
	for j := range x {
		x[j] = bits>>j&1 == 1
	}
	return x
}

func TestNoisyProfitsKeepTheirTiesAndTheirOrder(t *testing.T) {
	const cols = 6
	for seed := range uint64(100) {
		p := noisyProfits(t, rand.New(rand.NewPCG(seed, 0)), cols)
		low, err := ForSearch(t.Context(), p)
		if err != nil || low.KeepAll {
			t.Fatalf("seed %d: %v is rounded, or fails with %v", seed, p.Profit, err)
		}
		for bits := range 1 << cols {
			x := point(bits, cols)
			exact, value := p.Value(x), low.Value(x)
			justBelow, line := exact.Sub(num.Frac(1, 1<<62).Quo(num.Int(1<<62))), low.Constant.Add(low.Unit.Mul(num.Int(value)))
			switch {
			case !low.Exact(value).Equal(exact) || low.Exact(value+1).Cmp(exact) <= 0 || line.Cmp(exact) < 0:
				t.Fatalf("seed %d: %d stands for %v, at most %v, but the point is worth %v", seed, value, low.Exact(value), line, exact)
			case low.Cutoff(exact) != value+1 || low.Cutoff(justBelow) != value || low.Bound(exact) != value:
				t.Fatalf("seed %d: at %d the cutoffs are %d and %d, and the bound %d", seed, value, low.Cutoff(justBelow), low.Cutoff(exact), low.Bound(exact))
			}
		}
	}
}
