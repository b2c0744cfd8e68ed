// Package simplex solves the linear relaxation of a 0/1 program by a sparse bounded dual
// simplex, and solves it again quickly after columns are fixed or rows added.
//
// The program is: maximise c·x subject to Ax − s = 0, with bounds on the columns x and on the
// logicals s, one for each row. Every variable has two finite bounds, so any basis is dual
// feasible once each nonbasic variable rests on the bound that its reduced cost points to, and
// there is no first phase. Rows and profits are scaled by powers of two, which is exact.
//
// The iterations are in floating point and prove nothing. Bounds, fixings and infeasibility are
// derived afresh from the duals, with the rounding error covered: see safe.go.
package simplex

import (
	"math"
	"math/rand/v2"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/lu"
	"cipc/corecore/internal/work"
	"cipc/internal/lists"
)

// LP is a relaxation and its current basis. It is not safe for concurrent use.
type LP struct {
	problem  engine.Problem
	whole    bool    // the objective is whole at every point
	n        int     // the number of columns; variable n+i is the logical of row i
	original int     // the number of rows that were not added
	rows     []row   // how each row is scaled
	nextRow  int32   // the identity of the next row
	scale    float64 // of the profits
	profit   []float64
	norm     float64 // the sum of the profits' magnitudes
	matrix   matrix

	state
	lower, upper []float64
	wanted       []domain  // by column, as the caller last set it
	changed      lists.Set // the columns whose wanted domain may differ from their bounds
	priced       lists.Set // the nonbasic columns that may move
	raised       raised
	inactive     []int32 // holds the free columns left out of the working set

	factors     lu.Factors
	loaded      bool  // the matrix holds the current rows
	factored    bool  // the factors, values and reduced costs belong to the basis
	generation  int   // counts the factorisations
	factorTicks int64 // what the last one took
	updateTicks int64 // what the updates have added to the solves since then

	iterations int64
	random     rand.PCG
	result
	scratch
	probe checkpoint
}

// state is what iterating changes, besides the factors.
type state struct {
	basis      []basic   // by position
	position   []int32   // by variable, or nonbasic
	x          []float64 // by variable; that of a basic one is set only at the end of Solve
	cost       []float64 // by variable: the profit, perturbed
	reduced    []float64 // by variable, for priced columns and logicals; a logical's is its row's dual
	direction  []int8    // by variable: +1 if it may rise, −1 if it may fall, 0 if basic or fixed
	infeasible []int32   // holds every position that is out of bounds
	objective  float64   // cost·x, which bounds the perturbed LP
	perturbed  bool
}

const nonbasic = -1

// basic is a variable in the basis.
type basic struct {
	value, lower, upper float64
	weight              float64 // the squared norm of its row of B⁻¹
	variable            int32
	listed              bool // in state.infeasible
}

// raised is the nonbasic columns at 1, which may be most columns, and so are kept as totals.
// The totals of the data are exact, as each row's magnitudes add up to less than 2⁵³.
type raised struct {
	has          []bool
	activity     []float64 // by row, while the matrix is loaded
	profit, cost float64
}

// domain is the values that a column may take.
type domain uint8

const (
	free domain = iota
	zero
	one
)

// scratch is space that is reused, so that a warm solve does not allocate.
type scratch struct {
	rho, column, tau, shift, duals lu.Vector
	basisColumns                   lu.Lines
	sums                           []float64  // by column; zero between uses
	pivotRow                       []lu.Entry // by variable
	candidates, passed             []candidate
	former, fractional             []int32
	multipliers                    []float64
	cursor                         int // where the choice of a row goes on
}

// New returns the relaxation of p over the unit box, at the basis of logicals.
func New(p *engine.Problem) *LP {
	n, size := p.Cols(), p.Cols()+p.Rows()
	lp := &LP{problem: *p.Extensible(), whole: p.WholeObjective(), n: n, original: p.Rows()}
	lp.factors.Rate = work.Nanoseconds
	lp.scaleProfits()
	lp.lower, lp.upper = make([]float64, n, size), make([]float64, n, size)
	lp.x, lp.reduced = make([]float64, n, size), make([]float64, n, size)
	lp.position, lp.direction = make([]int32, n, size), make([]int8, n, size)
	lp.cost = append(make([]float64, 0, size), lp.profit...)
	lp.wanted, lp.sums = make([]domain, n), make([]float64, n)
	lp.changed, lp.priced, lp.raised.has = lists.NewSet(n), lists.NewSet(n), make([]bool, n)
	for j := range int32(n) {
		lp.upper[j], lp.position[j], lp.direction[j] = 1, nonbasic, 1
		lp.priced.Add(j)
	}
	for i := range p.Rows() {
		lp.addLogical(i)
	}
	lp.bound = math.Inf(1)
	lp.tick(20*n + 2*len(p.Col))
	return lp
}

// scaleProfits brings the typical profit near 1, unless that takes the largest past widestProfit.
func (lp *LP) scaleProfits() {
	var exponents, count int
	largest := 1.0
	for _, c := range lp.problem.Profit {
		if c != 0 {
			_, e := math.Frexp(c)
			exponents, count, largest = exponents+e, count+1, max(largest, math.Abs(c))
		}
	}
	lp.scale = min(math.Ldexp(1, -exponents/max(count, 1)), widestProfit*unitScale(largest))
	lp.profit = make([]float64, lp.n)
	for j, c := range lp.problem.Profit {
		lp.profit[j] = c * lp.scale
		lp.norm += math.Abs(lp.profit[j])
	}
}

// unitScale returns the power of two that brings v into [1, 2).
func unitScale(v float64) float64 {
	_, e := math.Frexp(v)
	return math.Ldexp(1, 1-e)
}

// Clone returns an independent copy, with the same rows, fixings and basis, ready to Solve.
// It only reads lp.
func (lp *LP) Clone() *LP {
	c := &LP{
		problem: *lp.problem.Extensible(), whole: lp.whole, n: lp.n, original: lp.original, rows: slices.Clone(lp.rows), nextRow: lp.nextRow,
		scale: lp.scale, profit: lp.profit, norm: lp.norm,
		lower: slices.Clone(lp.lower), upper: slices.Clone(lp.upper), wanted: slices.Clone(lp.wanted),
		changed: lp.changed.Clone(), priced: lp.priced.Clone(),
		raised: raised{has: slices.Clone(lp.raised.has), profit: lp.raised.profit, cost: lp.raised.cost},
	}
	c.copyFrom(&lp.state)
	c.factors.Rate = work.Nanoseconds
	c.sums, c.bound = make([]float64, lp.n), math.Inf(1)
	return c
}

func (s *state) copyFrom(from *state) {
	s.basis = append(s.basis[:0], from.basis...)
	s.position = append(s.position[:0], from.position...)
	s.x = append(s.x[:0], from.x...)
	s.cost = append(s.cost[:0], from.cost...)
	s.reduced = append(s.reduced[:0], from.reduced...)
	s.direction = append(s.direction[:0], from.direction...)
	s.infeasible = append(s.infeasible[:0], from.infeasible...)
	s.objective, s.perturbed = from.objective, from.perturbed
}

// Cols returns the number of columns.
func (lp *LP) Cols() int { return lp.n }

// Rows returns the number of rows, with those added.
func (lp *LP) Rows() int { return len(lp.rows) }

// Given returns the number of rows that were given to New.
func (lp *LP) Given() int { return lp.original }

// Problem returns the current rows: those given to New, then those added. It must not be changed.
func (lp *LP) Problem() *engine.Problem { return &lp.problem }

// tick counts effort, in about nanoseconds. The LP shares the meter of its factors.
func (lp *LP) tick(n int) { lp.factors.Add(n) }

func (lp *LP) spent() int64 { return lp.factors.Ticks }

// Work returns the effort so far, in the units of package work.
func (lp *LP) Work() int64 { return lp.factors.Work() }

// Iterations returns the number of pivots so far.
func (lp *LP) Iterations() int64 { return lp.iterations }

// SetBounds gives a column new bounds, within those of the problem, from the next Solve on.
func (lp *LP) SetBounds(col int, lower, upper float64) {
	switch {
	case lower < upper:
		lp.wanted[col] = free
	case lower == 0:
		lp.wanted[col] = zero
	default:
		lp.wanted[col] = one
	}
	lp.changed.Put(int32(col), true)
}

// Bounds returns the bounds of a column, as they were last set.
func (lp *LP) Bounds(col int) (lower, upper float64) { return lp.wanted[col].bounds() }

// Fix is SetBounds for a binary column.
func (lp *LP) Fix(l engine.Literal) {
	value := float64(l & 1)
	lp.SetBounds(l.Col(), value, value)
}

// Free gives a column the bounds that it has in the problem.
func (lp *LP) Free(col int) {
	d := &lp.problem.Domains[col]
	lp.SetBounds(col, d.Lower, d.Upper)
}

// Fixed reports whether a column is fixed.
func (lp *LP) Fixed(col int) bool { return lp.wanted[col] != free }

func (d domain) bounds() (lower, upper float64) {
	switch d {
	case zero:
		return 0, 0
	case one:
		return 1, 1
	}
	return 0, 1
}
