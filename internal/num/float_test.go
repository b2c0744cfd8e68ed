package num

import (
	"math"
	"testing"
)

func TestFloatTowardsBracketsTheNumber(t *testing.T) {
	huge := FromFloat(math.MaxFloat64).Mul(Int(2))
	for _, c := range []struct {
		a            Rat
		below, above float64
	}{
		{Int(7), 7, 7},
		{Frac(-3, 4), -0.75, -0.75},
		{Frac(1, 3), 0x1.5555555555555p-2, 0x1.5555555555556p-2},
		{Int(1<<53 + 1), 1 << 53, 1<<53 + 2},
		{huge, math.MaxFloat64, math.Inf(1)},
		{huge.Neg(), math.Inf(-1), -math.MaxFloat64},
	} {
		if below, above := c.a.FloatTowards(-1), c.a.FloatTowards(1); below != c.below || above != c.above {
			t.Errorf("%v lies in [%v, %v]; want [%v, %v]", c.a, below, above, c.below, c.above)
		}
	}
}
