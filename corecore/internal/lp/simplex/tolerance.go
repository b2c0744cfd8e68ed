package simplex

// The tolerances, in scaled units. They decide how fast and how sharp an answer is, never
// whether a bound is valid.
const (
	// Integrality is the distance from 0 or 1 within which a value counts as whole.
	Integrality = 1e-6

	// primalTolerance is how far a basic variable may be out of bounds. It is well under
	// Integrality, so that branching on a fractional column always moves the point.
	primalTolerance = 1e-8
	// dualTolerance is how far a reduced cost may have the wrong sign, which gives the ratio
	// test room to prefer a large pivot.
	dualTolerance = 1e-9
	// perturbation is the relative change of the profits that breaks ties. Ties are those
	// within dualTolerance, so it must be well above that.
	perturbation = 1e-7
	// drift is the wrong sign of a recomputed reduced cost that is put down to rounding, and
	// absorbed in the cost rather than by moving the variable to its other bound.
	drift = 1e-8
	// pivotTolerance is the least magnitude of a pivot.
	pivotTolerance = 1e-9
	// pivotMismatch is the relative difference between the pivot computed by row and by column
	// at which the factors are no longer trusted.
	pivotMismatch = 1e-7
	// noise is the magnitude below which an entry of the pivot row is dropped.
	noise = 1e-13
	// leastWeight keeps a steepest-edge weight positive in spite of cancellation.
	leastWeight = 1e-4
	// widestProfit bounds a scaled profit, so that its rounding error stays under dualTolerance.
	widestProfit = 1 << 16
)
