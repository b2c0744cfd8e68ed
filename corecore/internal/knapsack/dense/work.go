package dense

// Work is counted, never timed, so that one thread repeats exactly. The unit here is a
// tick, about a quarter of a nanosecond with the vector kernels.
const (
	ticksPerNanosecond = 4
	ticksPerUnit       = 1000 * ticksPerNanosecond // in one unit of engine.BinaryTask.Work

	descentCost    = 100
	stepCost       = 180
	vectorCost     = 2 // for each vector that a pivot writes
	surveyCost     = 160
	breakpointCost = 30 // for each column in a long ratio test
	entryCost      = 20 // for each entry of the matrix, when a part is opened

	gatherCost   = 60 // for each column of a node that the sieve looks at
	sieveCost    = 8000
	itemCost     = 500
	listCost     = 80
	queryCost    = 40
	trayCost     = 8
	hitCost      = 60
	survivorCost = 400
	setCost      = 0.4 // forecasts the last four together

	// pollTicks is how often a worker looks up from its search.
	pollTicks = 200 * ticksPerUnit
	// longestTurn is how long the tabu search runs before it looks for the end of the search.
	longestTurn = 20 * pollTicks
)

func (w *worker) auditCost(n *node) int64 {
	rows := len(n.Basic)
	return int64(rows * (n.columns()*(rows+20) + 2*w.matrix.cols))
}
