package engine

import "math"

// Roundoff is twice the relative error of one floating-point operation. The factor covers
// terms of second order, and the rounding of the error bounds themselves.
const Roundoff = 0x1p-52

// WholeBound rounds a safe bound down, into the range from NoCutoff to NoBound. A NaN bounds nothing.
func WholeBound(bound float64) int64 {
	if !(bound < NoBound) {
		return NoBound
	}
	return int64(math.Floor(max(bound, NoCutoff)))
}
