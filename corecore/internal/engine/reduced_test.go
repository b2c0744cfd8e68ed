package engine

import (
	"math"
	"testing"
)

// fixedCutoff is an incumbent that only notes the last bound.
type fixedCutoff struct {
	Incumbent
	cutoff, bound float64
}

func (f *fixedCutoff) Cutoff() float64   { return f.cutoff }
func (f *fixedCutoff) Report(p Progress) { f.bound = p.Bound }

// Substitution turns a whole objective into (1 + v)/parts. The rounding of that must not cost a whole step.
func TestRoundedOffsetLosesNoWholeValue(t *testing.T) {
	p := &Problem{Profit: []float64{1}, Domains: []Domain{{Upper: Inf}}, Rules: Rules{Tolerant: true}}
	for parts := 1.0; parts < 50; parts++ {
		for value := 1.0; value < 50; value++ {
			parent := &fixedCutoff{cutoff: value}
			reduced := (&Reduction{Problem: p, Offset: 1 / parts, Unit: 1 / parts}).Incumbent(parent)
			reduced.Report(Progress{Bound: parts*value - 1})
			if cutoff := reduced.Cutoff(); cutoff != parts*value-1 || math.Floor(parent.bound) != value {
				t.Fatalf("in %v parts, %v becomes the cutoff %v, and comes back as the bound %v", parts, value, cutoff, parent.bound)
			}
		}
	}
}
