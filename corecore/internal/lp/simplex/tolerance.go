package simplex

// The tolerances, in scaled units. Unless the problem is Tolerant, they decide how fast and how sharp an
// answer is, never whether a bound is valid.
const (
	// Integrality is the distance from an integer within which a value counts as whole.
	Integrality = 1e-6

	// primalTolerance is how far a basic variable may be out of bounds. It is well under
	// Integrality, so that branching on a fractional column always moves the point.
	// As a power of two it widens a simple bound exactly.
	primalTolerance = 0x1p-27
	// unitTolerance is the same in the units of the problem, where scaling would make primalTolerance coarser.
	// Rounding sets a floor to that, leastTolerance, and a variable that nothing can move may get widestTolerance.
	unitTolerance, leastTolerance, widestTolerance = 1e-7, 1e-11, 1e-7
	// dualTolerance is how far a reduced cost may have the wrong sign, which gives the ratio
	// test room to prefer a large pivot.
	dualTolerance = 1e-9
	// perturbation is the relative change of the profits that breaks ties. Ties are those
	// within dualTolerance, so it must be well above that.
	perturbation = 1e-7
	// drift is the wrong sign of a recomputed reduced cost that is put down to rounding, and
	// absorbed in the cost rather than by moving the variable to its other bound.
	drift = 1e-8
	// majorShift is a shift of a cost that no perturbation explains.
	majorShift = 1e-5
	// longestMove is the furthest that a nonbasic variable goes to become dual feasible. The rounding
	// error that it leaves in the basic values stays under primalTolerance.
	longestMove = 1 << 20
	// accurateStep is the longest step whose rounding error stays under leastTolerance.
	accurateStep = 1 << 13
	// pivotTolerance is the least magnitude of a pivot, and leastPivot that of one without an alternative.
	pivotTolerance, leastPivot = 1e-9, 2e-11
	// zeroCost is the reduced cost that a Tolerant problem takes for zero, so that an open bound does not make
	// it infinite. It is multiplied by leniency once no pivot can do better.
	zeroCost, leniency = 2e-11, 1000
	// sharpness is the relative distance of a bound from the optimum that is not worth a pivot.
	sharpness = 1e-11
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
