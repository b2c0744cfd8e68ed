package simplex

import (
	"math"
	"testing"

	"cipc/corecore/internal/engine/enginetest/miplib"
)

func TestMIPLIBRelaxationsHaveTheirPublishedValues(t *testing.T) {
	for _, name := range []string{
		"air03", "air04", "cap6000", "enigma", "fast0507", "harp2", "l152lav", "lseu", "mitre",
		"mod008", "nw04", "p0033", "p0201", "p0548", "p2756", "seymour", "stein27", "stein45",
	} {
		t.Run(name, func(t *testing.T) {
			in := miplib.Load(t, name)
			if name == "p0548" { // published as 315.29, but CLP and GLPK agree on this
				in.Relaxation = 315.254902
			}
			r := checkRelaxation(t, in.View())
			// Some values are published to two decimals.
			if got := in.Objective(r.Value); math.Abs(got-in.Relaxation) > 0.005 {
				t.Errorf("the value is %.5f, want %.5f", got, in.Relaxation)
			}
			if slack := r.Bound - r.Value; slack <= -1 || slack > 0.01 {
				t.Errorf("the bound is %g for the value %f", r.Bound, r.Value)
			}
		})
	}
}
