package dense

// No answer depends on these: each is either covered by a node's margin or followed by an
// exact check. Rows are scaled so that their largest entry is about 1. Profits are not scaled.
const (
	// roundoff is a generous bound on the relative error of a few float64 operations.
	roundoff = 0x1p-50
	// noise is the size of tableau entries that the ratio test takes for 0.
	noise = 1e-11
	// leastTie is the size of reduced costs that the ratio test takes for equal. Continuous columns may
	// bring a very fine unit of profit, and with them it is at least relativeTie times their profits.
	leastTie, relativeTie = 1e-10, 1e-14
	// feasible is how far a basic variable may pass its bound.
	feasible = 1e-9
	// whole is how near 0 or 1 a basic column must be to count as integral.
	whole = 1e-6
	// leastPivot is the smallest entry pivoted on. Rather than use a smaller one, the search branches.
	leastPivot = 1e-7
	// mostResidual is the largest residual at which a tableau is used. It must be well under 1/2,
	// so that the slack columns are within a factor 2 of the true inverse of the basis.
	mostResidual = 1e-4
)
