package linear_test

import (
	"testing"

	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/randmodel"
)

func within(domains []linear.Domain, x []num.Rat) bool {
	for j, d := range domains {
		if !d.Admits(x[j]) {
			return false
		}
	}
	return true
}

func TestDerivedBoundsKeepEveryPointAndDualBoundsAnOptimum(t *testing.T) {
	tightened, dominated := 0, 0
	for seed := range uint64(1500) {
		m := randmodel.Model(seed, randmodel.Options{Cols: 8, Rows: 3})
		p, dual := m.Propagate(t.Context()), m.Domains()
		m.Dominate(dual)
		optimum, feasible := randmodel.ModelOptimum(m)
		kept, lost := false, false
		for x, value := range randmodel.ModelPoints(m) {
			if p.Broken >= 0 || !within(p.Domains, x) {
				t.Fatalf("seed %d: propagation loses %v", seed, x)
			}
			kept, lost = kept || within(dual, x) && value.Equal(optimum), lost || !within(dual, x)
		}
		if feasible && !kept {
			t.Fatalf("seed %d: no optimum lies within %v", seed, dual)
		}
		if feasible && len(p.Trail) > 0 {
			tightened++
		}
		if lost {
			dominated++
		}
	}
	if tightened < 100 || dominated < 100 {
		t.Errorf("only %d models were tightened, and %d dominated", tightened, dominated)
	}
}
