package linear

import (
	"slices"

	"cipc/internal/num"
)

// Miss is the share of its scale by which a row with a continuous column may miss, where rounded data rule out an exact point.
const Miss = 1e-9

// Real reports whether the values are continuous, and more than one.
func (d Domain) Real() bool { return d.Kind == Continuous && !d.Fixed() }

// Mixed reports whether some column is Real.
func (m *Model) Mixed() bool {
	return slices.ContainsFunc(m.Columns, func(c Column) bool { return c.Real() })
}

// Discrete reports whether some column that is not Real has a choice of values.
func (m *Model) Discrete() bool {
	return slices.ContainsFunc(m.Columns, func(c Column) bool { return c.Kind != Continuous && !c.Fixed() })
}

// HasReal reports whether row i has a Real column.
func (m *Model) HasReal(i int) bool {
	cols, _ := m.Matrix.Row(i)
	return slices.ContainsFunc(cols, func(j int32) bool { return m.Columns[j].Real() })
}

// Holds reports whether x satisfies row i exactly.
func (m *Model) Holds(i int, x []num.Rat) bool {
	r, activity := &m.Rows[i], m.Matrix.Dot(i, x)
	return (!r.HasLower || activity.Cmp(r.Lower) >= 0) && (!r.HasUpper || activity.Cmp(r.Upper) <= 0)
}

// NearlyHolds is Holds, but lets a row with a Real column miss by Miss of its scale. That is its largest term, or
// else its largest coefficient of such a column. A big M that is switched off thus adds nothing to it.
func (m *Model) NearlyHolds(i int, x []num.Rat) bool {
	if m.Holds(i, x) {
		return true
	}
	var scale num.Rat
	cols, coefs := m.Matrix.Row(i)
	for k, j := range cols {
		scale = num.Max(scale, coefs[k].Mul(x[j]).Abs())
		if m.Columns[j].Real() {
			scale = num.Max(scale, coefs[k].Abs())
		}
	}
	return m.HasReal(i) && -m.Rows[i].Slack(m.Matrix.Dot(i, x)).Quo(scale).Float() <= Miss
}
