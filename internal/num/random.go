package num

import (
	"math"
	"math/rand/v2"
)

// LogUniform draws a number between two positive ones, uniformly in the logarithm.
func LogUniform(rng *rand.Rand, least, most float64) float64 {
	return least * math.Pow(most/least, rng.Float64())
}
