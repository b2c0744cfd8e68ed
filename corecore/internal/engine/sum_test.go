package engine

import "testing"

// Each side is a decimal whose float is off by up to 5e-4, which matters once the rest of it has cancelled.
func TestSubtractKeepsWhatIsLeftOfALargeSide(t *testing.T) {
	for _, c := range []struct{ side, load, want float64 }{
		{5834188480980.809416, 5834188481000, -19.190584},
		{2835175428978.600064, 2835173882573.28, 1546405.320064},
		{2386207000000.001381, 2386207000000, 0.001381},
	} {
		rules := Rules{Tolerant: true}
		var load Sum
		load.Add(c.load, 1)
		lower, upper := rules.Subtract(c.side, load, -1), rules.Subtract(c.side, load, 1)
		if lower > c.want || upper < c.want || upper-lower > 0.01 {
			t.Errorf("%v − %v is from %v to %v, want %v", c.side, c.load, lower, upper, c.want)
		}
	}
}

func TestSubtractAllowsForItsOwnRounding(t *testing.T) {
	for _, small := range []float64{0.1, 0.2, 0.3, 0.4} {
		rules := Rules{Tolerant: true}
		var load Sum
		load.Add(3.5e12, 1)
		load.Add(small, 1)
		if lower, upper := rules.Subtract(3.5e12+9, load, -1), rules.Subtract(3.5e12+9, load, 1); lower > 9-small || upper < 9-small {
			t.Errorf("9 − %v is from %v to %v", small, lower, upper)
		}
	}
}
