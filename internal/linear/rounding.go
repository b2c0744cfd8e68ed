package linear

import (
	"math"

	"cipc/internal/num"
)

// Tolerances for continuous values that have been written out, or that another program found.
const (
	// missTolerance is what solvers allow themselves on a row or a bound.
	missTolerance = 1e-6
	// printTolerance is the share of a continuous term that is lost when it is printed to 8 digits, as CBC does.
	printTolerance = 5e-8
)

// WithinRounding reports whether a miss can come from rounding continuous terms whose sizes add up to size.
func WithinRounding(miss num.Rat, size float64) bool {
	return !math.IsInf(size, 0) && miss.Float() <= missTolerance+printTolerance*size
}
