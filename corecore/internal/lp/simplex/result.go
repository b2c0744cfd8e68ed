package simplex

import (
	"math"

	"cipc/corecore/internal/engine"
)

// result is what the last Solve found.
type result struct {
	status Status
	value  float64 // scaled
	side   float64 // +1 if the last leaving variable was above its bound, −1 if below
	certificate
}

// publish makes the current basis the result.
func (lp *LP) publish(status Status, cutoff float64) {
	if !lp.factored {
		lp.status, lp.bound = Stopped, math.Inf(1)
		lp.terms = lp.terms[:0]
		return
	}
	for p := range lp.basis {
		b := &lp.basis[p]
		lp.x[b.variable] = b.value
		if b.value < b.lower {
			lp.x[b.variable] = b.lower
		} else if b.value > b.upper {
			lp.x[b.variable] = b.upper
		}
	}
	lp.tick(2 * len(lp.basis))
	lp.status, lp.value = status, lp.raised.profit+lp.basicValue(lp.profit)
	if status == Optimal || status == Stopped {
		lp.certify()
		if lp.Bound() < cutoff {
			lp.status = CutOff
		}
	}
}

// Value returns the objective at the end of the last Solve. It is approximate.
func (lp *LP) Value() float64 { return lp.value / lp.scale }

// Bound returns a bound, safe from rounding, on every point within the bounds of the last Solve. It is
// rounded down if the objective is whole. It is Inf if none is known, and −Inf if there is no point.
func (lp *LP) Bound() float64 {
	switch {
	case math.IsNaN(lp.bound):
		return engine.Inf
	case lp.whole:
		return math.Floor(lp.bound)
	}
	return lp.bound
}

// X returns the value of each column. The slice is the LP's own.
func (lp *LP) X() []float64 { return lp.x[:lp.n:lp.n] }

// IsFractional reports whether a value is further than Integrality from every integer.
func IsFractional(x float64) bool { return math.Abs(x-math.RoundToEven(x)) > Integrality }

// Fractional returns the columns that are not Continuous and whose values are fractional. The slice is the LP's own.
func (lp *LP) Fractional() []int32 {
	lp.fractional = lp.fractional[:0]
	for p := range lp.basis {
		if j := lp.basis[p].variable; int(j) < lp.n && IsFractional(lp.x[j]) && lp.problem.Domains[j].Kind != engine.Continuous {
			lp.fractional = append(lp.fractional, j)
		}
	}
	lp.tick(2 * len(lp.basis))
	return lp.fractional
}

// Dual returns the dual of a row: positive if its upper side binds, negative if its lower side does.
func (lp *LP) Dual(row int) float64 {
	r := &lp.rows[row]
	return r.admit(lp.reduced[lp.n+row]) * r.scale / lp.scale
}

// Activity returns the left side of a row at X, if the last Solve was Optimal.
func (lp *LP) Activity(row int) float64 { return lp.x[lp.n+row] / lp.rows[row].scale }

// Slack reports whether the logical of a row is basic.
func (lp *LP) Slack(row int) bool { return lp.position[lp.n+row] != nonbasic }

// BasisStatus says where a variable is.
type BasisStatus uint8

// The places of a variable. One that is fixed and not basic counts as AtLower.
const (
	Basic BasisStatus = iota
	AtLower
	AtUpper
	AtZero // not basic, and without a bound to rest on
)

// ColumnStatus returns the place of a column after the last Solve.
func (lp *LP) ColumnStatus(col int) BasisStatus {
	switch {
	case lp.position[col] != nonbasic:
		return Basic
	case lp.x[col] == lp.lower[col]:
		return AtLower
	case lp.x[col] == lp.upper[col]:
		return AtUpper
	}
	return AtZero
}

// RowStatus returns the place of a row's activity after the last Solve.
func (lp *LP) RowStatus(row int) BasisStatus { return lp.ColumnStatus(lp.n + row) }

// Reduced returns the approximate reduced cost of a free column, positive if it wants to rise.
func (lp *LP) Reduced(col int) float64 { return lp.reduced[col] / lp.scale }

// InverseRow returns multipliers of the rows whose sum has 1 in the basic column col and 0 in the
// other basic columns. It returns none if col is not basic, or if the rows or the basis have changed
// since the last Solve. The slices are the LP's own.
func (lp *LP) InverseRow(col int) (rows []int32, multipliers []float64) {
	if !lp.factored || lp.position[col] == nonbasic {
		return nil, nil
	}
	lp.factors.InverseRow(lp.position[col], &lp.rho)
	lp.multipliers = lp.multipliers[:0]
	for _, i := range lp.rho.Index {
		lp.multipliers = append(lp.multipliers, lp.rho.Value[i]*lp.rows[i].scale)
	}
	return lp.rho.Index, lp.multipliers
}
