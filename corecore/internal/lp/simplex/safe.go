package simplex

// Conclusions that are safe from rounding (Neumaier and Shcherbina 2004). For any multipliers y
// whatever, with b the side of each row that the sign of y picks, every feasible point has
//
//	c·x ≤ y·b + (c − yA)·x,
//
// and the right side is easily maximised over the box. With c = 0, a negative maximum proves
// that there is no point. The scaled data are exact, so the only error is that of this
// evaluation, and a margin computed beside it covers that. This file evaluates it for binary
// columns, and open.go for any bounds.

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/lu"
	"cipc/internal/lists"
)

// certificate is the evaluation of that inequality for some multipliers.
type certificate struct {
	certified bool // the rest, besides bound, belongs to the last solve
	y         []float64
	terms     []lu.Entry // c − yA, for the columns that reduced costs may tighten
	estimate  float64    // the maximum, as computed
	margin    float64    // covers the error of that
	bound     float64    // in the units of the problem

	termError float64 // in a binary LP, covers the errors of all of c − yA together
	openTerms         // in any other
}

// admit returns y if the row has the side that y picks, and 0 otherwise.
func (r *row) admit(y float64) float64 {
	if y > noise && r.upper < math.MaxFloat64 || y < -noise && r.lower > -math.MaxFloat64 {
		return y
	}
	return 0
}

// certify bounds the objective by the duals of the current basis.
func (lp *LP) certify(ctx context.Context, r *run) {
	lp.certified = true
	if lp.binary {
		lp.y = append(lp.y[:0], lp.reduced[lp.n:]...)
		lp.bound = lp.evaluateBinary(1) / lp.scale
		return
	}
	// Perturbed duals would leave basic columns with reduced costs, which an open bound makes useless.
	lp.solveDuals(lp.profit)
	lp.y = append(lp.y[:0], lp.duals.Value...)
	lp.bound = lp.evaluateOpen(ctx, 1, r.cutoff*lp.scale, r.lenient) / lp.scale
}

// provesInfeasible reports whether the row that failed to leave proves the bounds infeasible.
func (lp *LP) provesInfeasible(ctx context.Context, lenient bool) bool {
	lp.y = lists.Resize(lp.y, len(lp.rows))
	for i, v := range lp.rho.Value {
		lp.y[i] = -lp.side * v
	}
	lp.certified, lp.bound = true, math.Inf(-1)
	if lp.binary {
		return lp.evaluateBinary(0) < 0
	}
	return lp.evaluateOpen(ctx, 0, 0, lenient) < 0
}

// side returns the side of the row that a multiplier picks.
func (r *row) side(y float64) float64 {
	if y < 0 {
		return r.lower
	}
	return r.upper
}

// total is a sum that knows how far rounding may have taken it.
type total struct {
	sum, size float64
	count     int
}

// add adds v, which may itself be the result of two operations.
func (t *total) add(v float64) { t.sum, t.size, t.count = t.sum+v, t.size+math.Abs(v), t.count+1 }

func (t *total) error() float64 { return engine.Roundoff * float64(t.count+2) * t.size }

// evaluateBinary returns a safe maximum of the inequality, with the profits times share, which is
// 0 or 1. It starts with the raised columns at 1 and the others at 0, and adds what each can gain.
func (lp *LP) evaluateBinary(share float64) float64 {
	var t total
	t.add(share * lp.raised.profit)
	norm := share * lp.norm
	for i, y := range lp.y {
		if y == 0 {
			continue
		}
		r := &lp.rows[i]
		lp.y[i] = r.admit(y)
		if lp.y[i] != 0 {
			t.add(y * (r.side(y) - lp.raised.activity[i]))
			norm += math.Abs(y) * r.norm
			lp.tick(10 + lp.matrix.accumulate(lp.sums, int32(i), y))
		}
	}
	terms, sums, profit, direction := lists.Resize(lp.terms, len(lp.priced.Members)), lp.sums, lp.profit, lp.direction
	for k, j := range lp.priced.Members {
		d := share*profit[j] - sums[j]
		terms[k], sums[j] = lu.Entry{Index: j, Value: d}, 0
		if gain := d * float64(direction[j]); !(gain <= 0) {
			t.add(gain)
		}
	}
	for p := range lp.basis {
		if b := &lp.basis[p]; int(b.variable) < lp.n && lp.upper[b.variable] == 1 {
			if d := share*profit[b.variable] - lp.dot(lp.y, b.variable); lp.lower[b.variable] == 1 || !(d <= 0) {
				t.add(d)
			}
		}
	}
	lp.tick(3 * (len(lp.y) + len(terms)))
	lp.terms, lp.termError = terms, engine.Roundoff*float64(lp.matrix.longest+2)*norm
	lp.estimate, lp.margin = t.sum, lp.termError+t.error()
	return t.sum + lp.margin
}

// Tightening is a new bound on a column. It is whole unless the column is Continuous.
type Tightening struct {
	Col   int32
	Upper bool // x ≤ Value if so, and otherwise x ≥ Value
	Value float64
}

// Implied appends the bounds that reduced costs show to hold at every point that has the
// bounds of the last Solve and reaches the cutoff.
func (lp *LP) Implied(cutoff float64, dst []Tightening) []Tightening {
	if lp.status == Infeasible || !lp.certified {
		return dst
	}
	// The margin in the bound covers the error of a term: moving its column replaces one
	// choice of the terms to add up by another.
	gap := max(lp.bound-cutoff, 0)
	gap = (gap + engine.Roundoff*(math.Abs(lp.bound)+math.Abs(cutoff))) * lp.scale
	for _, e := range lp.terms {
		if rate := math.Abs(e.Value); rate*(lp.upper[e.Index]-lp.lower[e.Index]) > gap {
			if t, ok := lp.tighten(e.Index, e.Value < 0, gap/rate); ok {
				dst = append(dst, t)
			}
		}
	}
	lp.tick(len(lp.terms))
	return dst
}

// tighten returns the bound that keeps column j within reach of its other one, if that is worth having.
func (lp *LP) tighten(j int32, upper bool, reach float64) (Tightening, bool) {
	const leastShrink = 0.9 // the range of a continuous column could otherwise shrink for ever
	from, sign := lp.upper[j]*lp.unit[j], -1.0
	if upper {
		from, sign = lp.lower[j]*lp.unit[j], 1
	}
	reach *= lp.unit[j] * (1 + 2*engine.Roundoff)
	width := (lp.upper[j] - lp.lower[j]) * lp.unit[j]
	if lp.problem.Domains[j].Kind == engine.Continuous {
		reach, width = reach+2*engine.Roundoff*math.Abs(from), leastShrink*width
	} else {
		reach = math.Floor(reach)
	}
	return Tightening{j, upper, from + sign*reach}, reach < width && math.Abs(from)+reach < engine.MaxSum
}

// proofSum bounds the sum of the magnitudes in a Proof.
const proofSum = 1 << 49

// Proof sets dst to the inequality behind the last Solve: the Farkas row after Infeasible, and otherwise the
// row that gave the bound. It holds at every point of the problem that satisfies the rows and reaches the
// cutoff, whatever the bounds. It is 0 ≤ 0 if there is none, and whole if the problem is binary and its rows are.
// The rows must not have changed since that Solve, nor the cutoff fallen.
func (lp *LP) Proof(cutoff float64, dst *Row) {
	dst.Col, dst.Weight, dst.Upper = dst.Col[:0], dst.Weight[:0], 0
	if !lp.certified || !(lp.bound < math.MaxFloat64) {
		return
	}
	var right total
	if lp.status != Infeasible {
		right.add(-cutoff * lp.scale)
	}
	for i, y := range lp.y {
		if y != 0 {
			right.add(y * lp.rows[i].side(y))
		}
	}
	if !lp.binary {
		lp.openProof(right, dst)
		return
	}
	terms := lp.combine()
	var norm float64
	for _, e := range terms {
		norm += math.Abs(e.Value)
	}
	scale := proofSum / 2 * unitScale(max(norm, noise))
	var lost float64 // by rounding negative weights up
	for _, e := range terms {
		exact := e.Value * scale
		weight := math.Trunc(exact)
		if math.Abs(e.Value) < noise*norm {
			weight = 0
		}
		lost += max(0, weight-exact)
		if weight != 0 {
			dst.Col, dst.Weight = append(dst.Col, e.Index), append(dst.Weight, weight)
		}
	}
	upper := right.sum + right.error() + lp.termError
	dst.Upper = math.Floor(max(-2*proofSum, min(2*proofSum, upper*scale+lost+2)))
}

// combine returns yA − c over all columns, without c if the multipliers are those of a Farkas row.
func (lp *LP) combine() []lu.Entry {
	a, p := &lp.matrix, &lp.problem
	terms, count := lists.Resize(lp.pivotRow, lp.n+1), 0
	for i, y := range lp.y {
		if y != 0 {
			for k := p.Start[i]; k < p.Start[i+1]; k++ {
				lp.sums[a.col[k]] += y * a.value[k]
			}
			lp.tick(2 * (p.Start[i+1] - p.Start[i]))
		}
	}
	take := func(j int32, v float64) {
		lp.sums[j] = 0
		if v != 0 {
			terms[count] = lu.Entry{Index: j, Value: v}
			count++
		}
	}
	if math.IsInf(lp.bound, -1) {
		for i, y := range lp.y {
			if y != 0 {
				for _, j := range a.col[p.Start[i]:p.Start[i+1]] {
					take(j, lp.sums[j])
				}
			}
		}
	} else {
		for j, c := range lp.profit {
			take(int32(j), lp.sums[j]-c)
		}
	}
	lp.pivotRow = terms[:count]
	lp.tick(len(lp.y) + 10*count)
	return lp.pivotRow
}
