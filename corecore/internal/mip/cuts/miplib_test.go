package cuts

import (
	"testing"

	"cipc/corecore/internal/engine/enginetest/miplib"
	"cipc/corecore/internal/lp/simplex"
)

func TestCutsCloseMostOfWhatCBCCloses(t *testing.T) {
	const share = 0.75
	// The root bounds of CBC 2.10.8, with -heur off -preprocess off -maxN 0.
	for name, cbc := range map[string]float64{
		"p0033": 3088.9976, "p0201": 7455.9661, "p0548": 8691, "p2756": 3118.8905,
		"lseu": 1070.5773, "mod008": 305.93607, "mitre": 115155, "harp2": -74055572,
	} {
		t.Run(name, func(t *testing.T) {
			in := miplib.Load(t, name)
			lp := simplex.New(in.Problem.Problem)
			status, _ := New(lp).Strengthen(t.Context(), unlimited)
			bound := in.Objective(lp.Bound())
			if status != simplex.Optimal || bound > in.Optimum || bound-in.Relaxation < share*(cbc-in.Relaxation) {
				t.Errorf("status %d and bound %g; the LP has %g, CBC %g, and the optimum is %g", status, bound, in.Relaxation, cbc, in.Optimum)
			}
			t.Logf("%.0f%% of the gap is closed", 100*(bound-in.Relaxation)/(in.Optimum-in.Relaxation))
		})
	}
}

func TestMixedCutsCloseMostOfWhatHiGHSCloses(t *testing.T) {
	const share = 0.85
	// The root bounds of HiGHS 1.15.1, with mip_max_nodes = 1 and no restarts.
	for name, highs := range map[string]float64{
		"bell5": 8660780.8, "fixnet6": 3833.979, "gesa3": 27972425.7, "gt2": 21166, "pp08a": 7234.999, "set1ch": 54521.97, "vpm2": 13,
	} {
		t.Run(name, func(t *testing.T) {
			in := miplib.LoadMixed(t, name)
			lp := simplex.New(in.Problem.Problem)
			lp.Solve(t.Context(), unlimited)
			plain := in.Objective(lp.Value())
			status, _ := New(lp).Strengthen(t.Context(), unlimited)
			bound := in.Objective(lp.Bound())
			if status != simplex.Optimal || bound > in.Optimum || bound-plain < share*(highs-plain) {
				t.Errorf("status %d and bound %g; the LP has %g, HiGHS %g, and the optimum is %g", status, bound, plain, highs, in.Optimum)
			}
			t.Logf("%.0f%% of the gap is closed", 100*(bound-plain)/(in.Optimum-plain))
		})
	}
}
