package simplex

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
)

// result is what the last Solve found.
type result struct {
	status  Status
	value   float64 // scaled
	leaving int32   // the position that was last chosen to leave
	side    float64 // +1 if its variable was above its bound, −1 if below
	certificate
}

// publish makes the current basis the result.
func (lp *LP) publish(ctx context.Context, status Status, r *run) {
	if !lp.factored {
		lp.conclude(Stopped, engine.Inf)
		return
	}
	for p := range lp.basis {
		j, v := lp.basis[p].variable, lp.basis[p].value
		lp.x[j] = v
		if v < lp.lower[j] {
			lp.x[j] = lp.lower[j]
		} else if v > lp.upper[j] {
			lp.x[j] = lp.upper[j]
		}
		if int(j) < lp.n {
			lp.point[j] = lp.x[j] * lp.unit[j]
		}
	}
	lp.tick(2 * len(lp.basis))
	lp.status, lp.value = status, lp.valueAt(lp.profit, lp.raised.profit)
	switch status {
	case Unbounded:
		lp.conclude(Unbounded, engine.Inf)
	case Optimal, Stopped:
		lp.certify(ctx, r)
		if lp.Bound() < r.cutoff {
			lp.status = CutOff
		}
	}
}

// conclude ends a solve that has no multipliers to show.
func (lp *LP) conclude(status Status, bound float64) {
	lp.status, lp.bound, lp.certified = status, bound, false
}

// Value returns the objective at the end of the last Solve. It is approximate.
func (lp *LP) Value() float64 { return lp.value / lp.scale }

// Bound returns a bound on every point within the bounds of the last Solve that reaches its cutoff. It is safe
// from rounding unless the problem is Tolerant, and rounded down if the objective is whole.
// It is Inf if none is known, and −Inf if there is no such point.
func (lp *LP) Bound() float64 {
	switch {
	case math.IsNaN(lp.bound):
		return engine.Inf
	case lp.whole:
		return math.Floor(lp.bound)
	}
	return lp.bound
}

// X returns the value of each column, within its bounds. The slice is the LP's own.
func (lp *LP) X() []float64 { return lp.point }

// IsFractional reports whether a value is further than Integrality from every integer.
func IsFractional(x float64) bool { return math.Abs(x-math.RoundToEven(x)) > Integrality }

// Fractional returns the columns that are not Continuous and whose values are fractional. The slice is the LP's own.
func (lp *LP) Fractional() []int32 {
	lp.fractional = lp.fractional[:0]
	for p := range lp.basis {
		if j := lp.basis[p].variable; int(j) < lp.n && IsFractional(lp.point[j]) && lp.problem.Domains[j].Kind != engine.Continuous {
			lp.fractional = append(lp.fractional, j)
		}
	}
	lp.tick(2 * len(lp.basis))
	return lp.fractional
}

// Dual returns the dual of a row: positive if its upper side binds, negative if its lower side does.
func (lp *LP) Dual(row int) float64 {
	r := &lp.rows[row]
	return r.admit(lp.reduced[lp.n+row]-lp.cost[lp.n+row]) * r.scale / lp.scale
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

// Reduced returns the approximate reduced cost of a column that is not fixed, positive if it wants to rise.
func (lp *LP) Reduced(col int) float64 { return lp.reduced[col] / (lp.scale * lp.unit[col]) }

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
		lp.multipliers = append(lp.multipliers, lp.rho.Value[i]*lp.rows[i].scale*lp.unit[col])
	}
	return lp.rho.Index, lp.multipliers
}
