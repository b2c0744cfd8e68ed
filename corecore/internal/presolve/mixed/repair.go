package mixed

// Fixing or narrowing columns can leave a row or an objective with binary columns alone, and numbers that
// the 0/1 engines cannot take. Those are scaled to whole ones, or failing that rounded outwards.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// The totals to which numbers with no common unit are scaled. The errors of a
// row are then about those of its data, and the objective keeps all that it can.
const roundedRow, roundedObjective = 1 << 42, engine.MaxSum / 2

// Repair returns the reduction of p that has no empty row, and has whole numbers that fit
// wherever all the columns are binary. It keeps every point and every column.
func Repair(p *engine.Problem) *engine.Reduction {
	r := engine.Unreduced(p)
	for i := range p.Rows() {
		if needsRepair(p, i) {
			r.Problem = repairRows(p)
			break
		}
	}
	if r.Problem == nil {
		return &engine.Reduction{Infeasible: true}
	}
	if fits(p.Profit) {
		return r
	}
	for j, profit := range p.Profit {
		if profit != 0 && !p.Domains[j].Binary() {
			return r
		}
	}
	q := *r.Problem
	r.Problem = &q
	if !wholeObjective(r) {
		total, _ := magnitude(p.Profit)
		scale := scaleWithin(total, roundedObjective)
		q.Profit, q.KeepAll, r.Unit = slices.Clone(p.Profit), q.KeepAll || !q.Tolerant, 1/scale
		for j := range q.Profit {
			q.Profit[j] = math.Ceil(q.Profit[j]*scale) + 0
		}
	}
	return r
}

func fits(values []float64) bool {
	total, whole := magnitude(values)
	return whole && total <= engine.MaxSum
}

func needsRepair(p *engine.Problem, i int) bool {
	sideFits := func(side float64) bool {
		return isOpen(side) || engine.IsWhole(side) && math.Abs(side) <= engine.MaxSum
	}
	cols, weights := p.Row(i)
	if len(cols) == 0 || isOpen(p.Lower[i]) && isOpen(p.Upper[i]) {
		return true
	}
	return !(fits(weights) && sideFits(p.Lower[i]) && sideFits(p.Upper[i])) &&
		!slices.ContainsFunc(cols, func(j int32) bool { return !p.Domains[j].Binary() })
}

// repairRows returns nil if a row cannot hold.
func repairRows(p *engine.Problem) *engine.Problem {
	q := &engine.Problem{Profit: p.Profit, Domains: p.Domains, Start: []int{0}, Rules: p.Rules}
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		switch {
		case !needsRepair(p, i):
			q.AddRow(cols, weights, p.Lower[i], p.Upper[i])
		case isOpen(p.Lower[i]) && isOpen(p.Upper[i]):
		case len(cols) == 0:
			if excludesZero(p.Lower[i], p.Upper[i], p.Rules) {
				return nil
			}
		case !addWhole(q, cols, weights, [2]float64{p.Lower[i], p.Upper[i]}):
			return nil
		}
	}
	return q
}

// addWhole adds a row over binary columns in whole numbers, unless it always holds. It reports whether it ever does.
func addWhole(q *engine.Problem, cols []int32, weights []float64, side [2]float64) bool {
	unit, exact := commonUnit(weights, q.Rules)
	if !exact {
		total, _ := magnitude(weights)
		unit = 1 / scaleWithin(total, roundedRow)
	}
	first := len(q.Col)
	var reach [2]float64
	var lost float64 // the most that rounding moves the sum
	for k, j := range cols {
		w := math.Round(weights[k] / unit)
		if !exact {
			lost += math.Abs(w - weights[k]/unit)
		}
		if w != 0 {
			q.Col, q.Weight = append(q.Col, j), append(q.Weight, w)
			reach[lower], reach[upper] = reach[lower]+min(w, 0), reach[upper]+max(w, 0)
		}
	}
	for _, e := range ends {
		whole, sure := wholeSide(side[e], unit, e, q.Rules)
		if !exact {
			whole, sure = whole+e.sign()*(math.Ceil(lost)+2), q.Tolerant
		}
		side[e], q.KeepAll = whole, q.KeepAll || !sure && math.Abs(whole) <= engine.MaxSum
		if e.sign()*whole >= e.sign()*reach[e] {
			side[e] = e.open()
		}
	}
	if isOpen(side[lower]) && isOpen(side[upper]) {
		q.Col, q.Weight = q.Col[:first], q.Weight[:first]
	} else {
		q.AddRow(nil, nil, side[lower], side[upper])
	}
	return max(side[lower], reach[lower]) <= min(side[upper], reach[upper])
}
