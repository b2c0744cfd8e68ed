package cuts

// These decide which cuts are worth having, never whether one is valid.
const (
	// minViolation is the least violation worth a cut, for a cut whose entries are about 1.
	minViolation = 1e-4
	// clearViolation is the least that is worth the search for a clique's extension, or for a facet.
	clearViolation = 0.01
	// minEfficacy is the least distance of the point from a cut.
	minEfficacy = 1e-4
	// atBound is the distance within which the point counts as on a bound or a side.
	atBound = 1e-6
	// valueNoise is the share of a mixed LP's value below which a gain counts as none.
	valueNoise = 1e-9
	// cancellation is the share of its parts below which a sum is taken for noise, and relaxed away.
	cancellation = 1e-10
	// maxWeight bounds the whole weights of a cut over integers, and maxDynamism the ratio of the
	// weights in any other. They keep the LP well conditioned.
	maxWeight   = 1 << 17
	maxDynamism = 1e6
)

// Validity rests on these two, and only in a problem that is Tolerant.
const (
	// openReach is how many times its present size a column with an open bound is taken to reach,
	// where it multiplies a rounding error.
	openReach = 1000
	// dataError is the share of its weights by which an inequality may seem broken, only because the
	// data were rounded from decimals. So much is added to a right side before it is rounded down.
	dataError = 1e-6
)
