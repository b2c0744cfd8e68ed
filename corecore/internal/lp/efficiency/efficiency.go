// Package efficiency sorts the columns of a 0/1 program by efficiency, as Huston, Puchinger and
// Stuckey define it for entries of any sign.
//
// With the LP duals u, column j has the surrogate weight s = Σ u_i·w_ij. The signs of its profit p
// and of s put it in a section o, within which it is ordered by e:
//
//	         s < 0      s = 0    s > 0
//	p > 0   (7, p/s)   (6, p)   (4, p/s)
//	p = 0   (5, 1/s)   (4, 1)   (3, 1/s)
//	p < 0   (4, s/p)   (2, p)   (1, p/s)
//
// A column is above (4, 1) exactly when its reduced cost p − s is positive. So those above are 1 in
// the LP, those below are 0, and only those at (4, 1) can be fractional.
package efficiency

import (
	"cmp"
	"math"
	"slices"

	"cipc/corecore/internal/dispatch/lower"
	"cipc/corecore/internal/engine"
	"cipc/internal/answer"
	"cipc/internal/standard"
)

const (
	// cancellation is the share of the terms of a sum below which the sum counts as 0.
	// Duals from a simplex method are not more accurate than this.
	cancellation = 1e-9
	// integrality is how far from 0 or 1 an LP value may lie and still count as that.
	integrality = 1e-9
)

// splitSection is the section that holds the split interval.
const splitSection = 4

// Rank orders the binary columns of form, given its solved relaxation p. It sets Form, Columns and Split.
func Rank(form *standard.Form, p *lower.Problem, lp engine.Relaxation) *answer.Ranking {
	prices, unit := price(p.Problem, lp.Dual), p.Unit.Float()
	columns := make([]answer.Ranked, 0, p.Cols())
	for j := range p.Cols() {
		if !form.Columns[j].Binary() {
			continue
		}
		columns = append(columns, answer.Ranked{})
		c := &columns[len(columns)-1]
		c.Col, c.Value = int32(j), snap(lp.X[j])
		profit, surrogate := p.Profit[j], prices.surrogate[j]
		noise := cancellation * (prices.magnitude[j] + math.Abs(profit))
		// The simplex method stops within a tolerance of its own. Where that leaves the LP value
		// at odds with the sign of the reduced cost, the reduced cost is taken to be 0.
		if reduced := profit - surrogate; math.Abs(reduced) <= noise || reduced > 0 && c.Value < 1 || reduced < 0 && c.Value > 0 {
			surrogate = profit
		} else if math.Abs(surrogate) <= cancellation*prices.magnitude[j] {
			surrogate = 0
		}
		c.Section, c.Efficiency = efficiency(profit, surrogate)
		c.Surrogate = surrogate
	}
	slices.SortFunc(columns, func(a, b answer.Ranked) int {
		return cmp.Or(cmp.Compare(b.Section, a.Section), cmp.Compare(b.Efficiency, a.Efficiency),
			cmp.Compare(kind(a.Value), kind(b.Value)), cmp.Compare(a.Col, b.Col))
	})
	for k := range columns {
		rescale(&columns[k], unit)
	}
	return &answer.Ranking{Form: form, Columns: columns, Split: split(columns)}
}

func snap(value float64) float64 {
	switch {
	case value < integrality:
		return 0
	case value > 1-integrality:
		return 1
	}
	return value
}

// The kinds of LP value, in the order that breaks ties.
const (
	packed = iota
	fractional
	unpacked
)

func kind(value float64) int {
	switch value {
	case 1:
		return packed
	case 0:
		return unpacked
	}
	return fractional
}

func efficiency(p, s float64) (section uint8, e float64) {
	switch {
	case p > 0 && s < 0:
		return 7, p / s
	case p > 0 && s == 0:
		return 6, p
	case p > 0:
		return splitSection, p / s
	case p == 0 && s < 0:
		return 5, 1 / s
	case p == 0 && s == 0:
		return splitSection, 1
	case p == 0:
		return 3, 1 / s
	case s < 0:
		return splitSection, s / p
	case s == 0:
		return 2, p
	}
	return 1, p / s
}

// rescale brings c from the engine's units to those of the exact problem.
func rescale(c *answer.Ranked, unit float64) {
	c.Surrogate *= unit
	switch c.Section {
	case 6, 2:
		c.Efficiency *= unit
	case 5, 3:
		c.Efficiency /= unit
	}
}

func split(columns []answer.Ranked) answer.Interval {
	var counts [unpacked + 1]int
	for _, c := range columns {
		counts[kind(c.Value)]++
	}
	return answer.Interval{From: counts[packed], To: counts[packed] + counts[fractional]}
}
