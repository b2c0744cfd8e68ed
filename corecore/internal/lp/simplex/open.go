package simplex

// The inequality of safe.go, for any bounds. A basic column has a reduced cost of zero but for rounding, and
// the slightest cost times an open bound is infinite. Such a column is doubtful. A Tolerant problem takes its
// cost for zero. Any other has finite bounds implied where it can (box.go), then has the multipliers shifted so that
// the costs point away from the open bounds, and as a last resort has them corrected in rationals (rational.go).

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/lu"
	"cipc/internal/lists"
)

// wholeMargin is the most that a Tolerant problem adds to a bound that is then rounded down, beside sharpness.
const wholeMargin = 1e-3

// openTerms is the part of a certificate that only an LP with general bounds has.
type openTerms struct {
	costs      []inexact // c − yA, by column
	zero       float64   // the magnitude up to which one of them may be nothing but rounding
	basicCosts bool      // some basic column has more than that
	doubtful   []int32
	doubt      float64 // the most that the doubtful columns can add
}

// inexact is a computed number, and the most by which it errs.
type inexact struct{ value, err float64 }

// zeroBeside returns the reduced cost that rounding explains, given the multipliers.
func zeroBeside(y []float64) float64 {
	var largest float64
	for _, v := range y {
		if size := math.Abs(v); size > largest {
			largest = size
		}
	}
	return zeroCost + noise*largest
}

// evaluateOpen returns the maximum of the inequality, with the profits times share, which is 0 or 1.
// A maximum under goal closes the node.
func (lp *LP) evaluateOpen(ctx context.Context, share, goal float64, lenient bool) float64 {
	lp.zero = zeroBeside(lp.y)
	if lenient {
		lp.zero *= leniency
	}
	lp.maximise(lp.combineOpen(share))
	if lenient && lp.basicCosts {
		lp.correctDuals(share, false)
	}
	switch {
	case lp.problem.Tolerant && share == 0:
		return lp.estimate + lp.margin
	case lp.problem.Tolerant:
		return lp.estimate + min(lp.margin+lp.doubt, lp.allowance())
	}
	if lp.doubtMatters(share, goal) {
		lp.correctDuals(share, true)
	}
	if lp.doubtMatters(share, goal) {
		lp.removeDoubt(ctx, share, goal)
	}
	return lp.safeMaximum()
}

func (lp *LP) safeMaximum() float64 { return lp.estimate + lp.margin + lp.doubt }

// doubtMatters reports whether the doubt keeps the node open, or else loosens a bound on the objective.
func (lp *LP) doubtMatters(share, goal float64) bool {
	sure := lp.estimate + lp.margin
	if sure < goal {
		return lp.safeMaximum() >= goal
	}
	return share == 1 && sure < engine.Inf && lp.doubt > wholeMargin*lp.scale
}

// correctDuals takes a step of iterative refinement, towards no cost for any basic column. If shift is set, that of
// a wide one is made to point clearly to its nearer bound. It keeps the old multipliers unless the new ones are better.
func (lp *LP) correctDuals(share float64, shift bool) {
	const magnify = 1 << 30 // a solve drops tiny numbers
	for p := range lp.basis {
		j := int(lp.basis[p].variable)
		if j >= lp.n || share == 0 && int32(p) == lp.leaving { // a Farkas row is about that column
			continue
		}
		lower, upper := lp.box.narrow(j, lp.lower[j], lp.upper[j])
		var clearance float64
		if shift && upper-lower > longestMove {
			clearance = 4*lp.costs[j].err + 10*noise
		}
		if upper < -lower {
			clearance = -clearance
		}
		lp.factors.AddPosition(int32(p), (lp.costs[j].value+clearance)*magnify)
	}
	lp.factors.SolveTransposed(&lp.duals)
	before, estimate := lp.safeMaximum(), lp.estimate
	lp.unshifted = append(lp.unshifted[:0], lp.y...)
	for _, i := range lp.duals.Index {
		lp.y[i] += lp.duals.Value[i] / magnify
	}
	lp.maximise(lp.combineOpen(share))
	if !(lp.safeMaximum() < before || lp.estimate < estimate && before == engine.Inf) {
		copy(lp.y, lp.unshifted)
		lp.maximise(lp.combineOpen(share))
	}
}

// allowance returns the most that a Tolerant problem adds to its estimate for the sake of safety.
func (lp *LP) allowance() float64 {
	allowance := sharpness * max(math.Abs(lp.estimate), lp.scale)
	if lp.whole {
		allowance += wholeMargin * lp.scale
	}
	return allowance
}

// combineOpen sets the costs, and returns y·b.
func (lp *LP) combineOpen(share float64) (t total) {
	a, start := &lp.matrix, lp.problem.Start
	costs := lists.Resize(lp.costs, lp.n)
	for j, c := range lp.profit {
		costs[j] = inexact{share * c, share * math.Abs(c)}
	}
	for i, y := range lp.y {
		if y == 0 {
			continue
		}
		y = lp.rows[i].admit(y)
		lp.y[i] = y
		if y == 0 {
			continue
		}
		t.add(y * lp.rows[i].side(y))
		values := a.value[start[i]:start[i+1]]
		for k, j := range a.col[start[i]:start[i+1]] {
			term, c := y*values[k], &costs[j]
			c.value, c.err = c.value-term, c.err+math.Abs(term)
		}
		lp.tick(12 + 2*len(values))
	}
	for j := range costs {
		costs[j].err *= engine.Roundoff * float64(a.colStart[j+1]-a.colStart[j]+2)
	}
	lp.costs = costs
	lp.tick(3 * (len(lp.y) + lp.n))
	return t
}

// maximise adds to t what each column can reach, and sets the certificate from that.
func (lp *LP) maximise(t total) {
	terms, doubtful := lp.terms[:0], lp.doubtful[:0]
	var margin, doubt float64
	lp.basicCosts = false
	for j, c := range lp.costs {
		lower, upper := lp.box.narrow(j, lp.lower[j], lp.upper[j])
		at := lower
		switch size := math.Abs(c.value) - c.err; {
		case lower == upper:
		case size > lp.zero:
			own := lp.lower[j]
			lp.basicCosts = lp.basicCosts || lp.position[j] != nonbasic
			if c.value > 0 {
				at, own = upper, lp.upper[j]
			}
			if at == own {
				terms = append(terms, lu.Entry{Index: int32(j), Value: math.Copysign(size, c.value)})
			}
		case c.err == 0:
			continue
		default: // it is counted where it is, and what it could gain goes into the margin or the doubt
			at = lp.x[j]
			if p := lp.position[j]; p != nonbasic {
				at = lp.basis[p].value
			}
			at = min(max(at, lower), upper)
			gain := max(times(c.err+c.value, upper-at), times(c.err-c.value, at-lower)) * (1 + 4*engine.Roundoff)
			if upper-lower > longestMove {
				doubt, doubtful = doubt+gain, append(doubtful, int32(j))
			} else {
				margin += gain
			}
			lp.tick(10)
		}
		if at != 0 {
			t.add(c.value * at)
			margin += c.err * math.Abs(at)
		}
	}
	lp.terms, lp.doubtful, lp.doubt = terms, doubtful, doubt*(1+engine.Roundoff*float64(len(doubtful)))
	lp.estimate, lp.margin = t.sum, margin*(1+engine.Roundoff*float64(lp.n))+t.error()
	lp.tick(6 * lp.n)
}

// times returns what a rate gains over a distance, which may be infinite.
func times(rate, distance float64) float64 {
	if rate <= 0 {
		return 0
	}
	return rate * distance
}

// openProof sets dst to (yA − c)·x ≤ right. Each weight is moved to the side on which the bounds of the problem cover its error.
func (lp *LP) openProof(right total, dst *Row) {
	tolerant := lp.problem.Tolerant
	if tolerant && lp.status != Infeasible {
		right.add(lp.allowance())
	}
	for j, c := range lp.costs {
		if c.err == 0 {
			continue
		}
		d, unit := &lp.problem.Domains[j], lp.unit[j]
		lower, upper := lp.box.narrow(j, d.Lower/unit, d.Upper/unit)
		weight, small, size := -c.value, math.Abs(c.value) <= c.err+lp.zero, max(-lower, upper)
		switch {
		case small && (size <= longestMove || !tolerant && size < engine.Inf):
			right.add((math.Abs(weight) + c.err) * size)
			continue
		case small && tolerant:
			continue
		case size <= longestMove:
			right.add(c.err * size)
		case tolerant:
		case -lower < upper:
			weight -= 2 * c.err
			right.add(4 * c.err * max(-lower, 0))
		default:
			weight += 2 * c.err
			right.add(4 * c.err * max(upper, 0))
		}
		if weight != 0 {
			dst.Col, dst.Weight = append(dst.Col, int32(j)), append(dst.Weight, weight/unit)
		}
	}
	dst.Upper = right.sum + right.error()
	if !(dst.Upper < engine.Inf) {
		dst.Col, dst.Weight, dst.Upper = dst.Col[:0], dst.Weight[:0], 0
	}
	lp.tick(4*lp.n + 8*len(dst.Col))
}
