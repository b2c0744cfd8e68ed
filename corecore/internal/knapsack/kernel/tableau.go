package kernel

import "math"

// Lanes is the number of columns in a block.
const Lanes = 8

// MaxRows is the most rows that a tableau may have.
const MaxRows = 128

// Vec is one row of one block.
type Vec [Lanes]float64

// The vectors of a block, in order. Row i of the tableau is vector FirstRow + i.
const (
	CostRow  = 0 // reduced costs, at least 0; +Inf marks a column that is frozen, and may not move
	TagRow   = 1 // the Tag of each column; 0 for padding
	FirstRow = 2
)

// Tag names a variable, and the bound from which it is measured. It is a float, so that it is
// stored in vectors like the rest of its column: positive for a column of the problem, and negative for the slack of a row.
type Tag float64

// tagBase puts integers in the low bits of a float64.
const tagBase = 1 << 52

// ColumnTag returns the tag of a column, measured from 1 if fromUpper and otherwise from 0.
func ColumnTag(col int, fromUpper bool) Tag {
	if fromUpper {
		return Tag(tagBase + 2*int64(col) + 1)
	}
	return Tag(tagBase + 2*int64(col))
}

// SlackTag returns the tag of a row's slack, measured from 0.
func SlackTag(row int) Tag { return -ColumnTag(row, false) }

// Index returns the number of the column, or of the slack's row.
func (t Tag) Index() int { return int(uint32(math.Float64bits(float64(t))) >> 1) }

// Side returns 1 if the variable is measured from its upper bound, and otherwise 0.
func (t Tag) Side() int { return int(math.Float64bits(float64(t)) & 1) }

// Turned returns the tag measured from the other bound.
func (t Tag) Turned() Tag { return Tag(math.Float64frombits(math.Float64bits(float64(t)) ^ 1)) }

// Basic is the variable that is basic in a row.
type Basic struct {
	Room  [2]float64 // the distances to its two bounds; negative where one is broken
	Width float64    // the distance between those bounds
	Tag   Tag
}

// Tableau is a condensed, dual feasible simplex tableau. Every non-basic variable t is measured
// from the bound at which it rests, so that basic i is Room[0] − Σ a(i,j)·t(j), and the objective
// is Value − Σ cost(j)·t(j). Columns are stored in blocks of Lanes.
type Tableau struct {
	Cells  []Vec
	Basic  []Basic
	Blocks int
	Frozen int // columns that may not move, slacks aside
	Bound
	*Shared
}

// Bound holds the bound of a tableau, and says how far it can be trusted.
//
// Rounding is covered by a backward error bound. The tableau is exactly that of a problem whose
// rows are off by at most Residual, anywhere in the box; each pivot adds its own rounding to
// that, so the bound grows by addition alone. A tableau row combines the problem's rows by its
// slack entries, so it is off by at most its norm times Residual. A dual step adds a multiple of
// one such row to the objective, and that multiple of its error to Margin.
type Bound struct {
	Value     float64
	Margin    float64 // no point is worth more than Value + Margin
	Residual  float64
	Size      float64 // at least the sum of the magnitudes in the tableau
	StepError float64 // what the rounding and the ties of any dual step add to Margin
	Steps     int     // how much of the Trail leads here
}

// Shared is what the tableaus of one search share. It serves one thread.
type Shared struct {
	Kind Kind
	// IndexMask covers every column number. Searches for a best column carry its number
	// in these low bits of the score, and so cannot tell scores apart by them.
	IndexMask uint64
	Tolerances

	Cutoff     float64          // the least Value worth finding
	Widths     [MaxRows]float64 // the range of each row's slack
	NoiseError float64          // what ignoring entries below Noise can cost a row: Noise times the sum of all ranges
	PivotError float64          // what a pivot adds to Residual, for each unit of Size

	// Trail holds a tag for each step, which says where a variable came to rest.
	Trail []Tag

	update  update
	factors [MaxRows]float64
	weights [scoredBlocks]Vec
}

// Tolerances are those that the kernels apply.
type Tolerances struct {
	// The ratio test maximises (entry − Noise) / (cost + Tie). So it ignores entries
	// that are rounding noise, and prefers a large pivot among costs that are about 0.
	Noise, Tie   float64
	Feasible     float64 // how far a basic variable may pass its bound
	Whole        float64 // how near a bound a basic column counts as integral
	LeastPivot   float64
	MostResidual float64
}

// Stride returns the number of vectors in a block.
func (t *Tableau) Stride() int { return FirstRow + len(t.Basic) }

// At returns the address of column col in vector v of its block.
func (t *Tableau) At(v, col int) *float64 {
	return &t.Cells[int(uint(col)/Lanes)*t.Stride()+v][uint(col)%Lanes]
}

// Gap returns how much more than the cutoff a point might be worth.
func (t *Tableau) Gap() float64 { return t.Value + t.Margin - t.Cutoff }

// RowError bounds the error of a row with the given 1-norm, and of ignoring its noise.
func (t *Tableau) RowError(norm float64) float64 { return (norm+1)*t.Residual + t.NoiseError }

// WidthOf returns the range of a variable that is not frozen.
func (s *Shared) WidthOf(tag Tag) float64 {
	if tag > 0 {
		return 1
	}
	return s.Widths[tag.Index()]
}

// rowMask covers 2·row + side.
const rowMask = 2*MaxRows - 1

// keyed puts index in the low bits of score.
func keyed(score float64, index int, mask uint64) uint64 {
	return math.Float64bits(score)&^mask | uint64(index)
}

// index returns the number that a positive score carries, and -1 for a score of 0.
func index(key, mask uint64) int {
	if key <= mask {
		return -1
	}
	return int(key & mask)
}
