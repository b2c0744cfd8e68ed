package export

// Comments that start with these marks carry what the formats cannot, so that cipc reads its
// own exports back unchanged. Other programs pass over them.
const (
	// NegatedMark says that the file minimises the negative of an objective that is to be maximised.
	NegatedMark = "cipc: the objective is negated"
	// ExactMark is followed by a column's name and its objective coefficient, as a fraction.
	ExactMark = "cipc: exact objective coefficient of "
)
