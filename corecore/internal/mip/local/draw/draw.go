// Package draw picks the settings of a search at random, where no one value suits every problem.
package draw

import (
	"math"
	"math/rand/v2"
)

// Between returns a number between two positive ones, uniformly in the logarithm.
func Between(rng *rand.Rand, least, most float64) float64 {
	return least * math.Pow(most/least, rng.Float64())
}
