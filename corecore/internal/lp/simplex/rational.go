package simplex

// The last resort for a safe bound over open columns. Gaussian elimination in rationals finds multipliers,
// next to the computed ones, at which the reduced costs of the doubtful columns are exactly zero. The inequality
// is then evaluated again in floating point, whose margin also covers the rounding of those multipliers.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cipc/internal/num"
)

// Arithmetic that closes no node may take a share of the LP's effort, after a first allowance in ticks.
// That is larger where the node is expected to close.
const (
	fruitlessShare           = 4
	boundTicks, closingTicks = 5e6, 5e8
)

// equation says that the multiplier of the row pivot is side − Σ weights·y.
type equation struct {
	pivot   int32
	rows    []int32
	weights []num.Rat
	side    num.Rat
}

// removeDoubt corrects the certificate, if it can within its share of the effort.
func (lp *LP) removeDoubt(ctx context.Context, share, goal float64) {
	start, allowed := lp.spent(), int64(boundTicks)
	if lp.estimate+lp.margin < goal {
		allowed = closingTicks
	}
	deadline := start + allowed + start/fruitlessShare - lp.fruitless
	if equations, zeros := lp.eliminate(ctx, share, deadline); len(zeros) > 0 && lp.substitute(equations) {
		sides := lp.combineOpen(share)
		for _, j := range zeros {
			lp.costs[j] = inexact{}
		}
		lp.maximise(sides)
	}
	if !(lp.safeMaximum() < goal) {
		lp.fruitless += lp.spent() - start
	}
}

// eliminate returns triangular equations for the multipliers that are not zero, and the doubtful columns
// whose reduced costs they make zero. It returns none once the ticks pass the deadline.
func (lp *LP) eliminate(ctx context.Context, share float64, deadline int64) (equations []equation, zeros []int32) {
	if lp.spent() > deadline {
		return nil, nil
	}
	// Basic columns come first, as their equations are consistent, and short ones cause less fill-in.
	slices.SortStableFunc(lp.doubtful, func(a, b int32) int {
		return cmp.Or(cmp.Compare(min(lp.position[b], 0), min(lp.position[a], 0)), len(lp.matrix.column(a))-len(lp.matrix.column(b)))
	})
	dense := make([]num.Rat, len(lp.rows))
	for _, j := range lp.doubtful {
		side := num.FromFloat(share * lp.profit[j])
		for _, e := range lp.matrix.column(j) {
			if lp.y[e.Index] != 0 {
				dense[e.Index] = num.FromFloat(e.Value)
				lp.tick(300)
			}
		}
		for _, e := range equations {
			times := dense[e.pivot]
			if times.IsZero() {
				continue
			}
			if lp.spent() > deadline || lp.factors.Ended(ctx) {
				return nil, nil
			}
			dense[e.pivot], side = num.Rat{}, lp.minusProduct(side, times, e.side)
			for k, i := range e.rows {
				dense[i] = lp.minusProduct(dense[i], times, e.weights[k])
			}
		}
		e, ok := lp.takeEquation(dense, side)
		if ok {
			equations = append(equations, e)
		}
		if ok || side.IsZero() {
			zeros = append(zeros, j)
		}
		lp.tick(2 * (len(dense) + len(equations)))
	}
	return equations, zeros
}

// takeEquation solves dense·y = side for its largest term, if it has any, and clears dense.
func (lp *LP) takeEquation(dense []num.Rat, side num.Rat) (e equation, ok bool) {
	var largest float64
	for i, w := range dense {
		if w.IsZero() {
			continue
		}
		e.rows = append(e.rows, int32(i))
		if size := math.Abs(w.Float() * lp.y[i]); size >= largest {
			e.pivot, largest = int32(i), size
		}
	}
	if e.rows == nil {
		return e, false
	}
	inverse := num.Int(-1).Quo(dense[e.pivot])
	e.rows, e.side = slices.DeleteFunc(e.rows, func(i int32) bool { return i == e.pivot }), lp.minusProduct(num.Rat{}, side, inverse)
	for _, i := range e.rows {
		e.weights = append(e.weights, lp.minusProduct(num.Rat{}, dense[i], inverse))
	}
	clear(dense)
	return e, true
}

// substitute sets the multipliers to the solution of the equations, unless one would pick a side that its row lacks.
func (lp *LP) substitute(equations []equation) bool {
	exact, y := map[int32]num.Rat{}, slices.Clone(lp.y)
	for _, e := range slices.Backward(equations) {
		v := e.side
		for k, i := range e.rows {
			if _, ok := exact[i]; !ok {
				exact[i] = num.FromFloat(y[i])
			}
			v = lp.minusProduct(v, e.weights[k], exact[i])
		}
		exact[e.pivot], y[e.pivot] = v, v.Float()
		if !v.IsZero() && lp.rows[e.pivot].admit(y[e.pivot]) == 0 {
			return false
		}
	}
	copy(lp.y, y)
	return true
}

// minusProduct returns a − b·c, and counts the effort, which grows with the length of the numbers.
func (lp *LP) minusProduct(a, b, c num.Rat) num.Rat {
	v, ticks := a.Sub(b.Mul(c)), 100
	if bits := v.BitLen(); bits > 62 {
		ticks = 1500 + 15*bits + bits*bits/200
	}
	lp.tick(ticks)
	return v
}
