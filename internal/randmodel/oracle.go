package randmodel

// A mixed program is solved by trying every choice of its integers in a box, with an exact LP for each.
// Where a bound is open or huge, the box comes from the LP relaxation: it is the range of the column
// over the points that are no worse than one known solution.

import (
	"math/big"
	"slices"

	"cipc/internal/linear"
	"cipc/internal/num"
)

const (
	narrowSpan  = 8   // a column with no more values keeps its own bounds as its box
	mostChoices = 300 // of the integers; more would slow the tests
)

// Truth is the answer to a mixed program. It is infeasible if it is not Unbounded and Best is empty.
type Truth struct {
	Unbounded bool
	// Best has the best objective for each of the best choices of the integers, the best first.
	Best []num.Rat
	// Whole says that no other choice is feasible. Otherwise no other is better than the last.
	Whole bool
}

// oracle is a program as an objective to maximise, and inequalities that include the bounds.
type oracle struct {
	model     *linear.Model
	objective affine
	rows      []affine
}

func newOracle(m *linear.Model) *oracle {
	o := &oracle{model: m, objective: affine{m.Constant.Big()}}
	for j, c := range m.Columns {
		o.objective = append(o.objective, m.Objective[j].Big())
		o.bound(o.unit(j), linear.Row{Lower: c.Lower, Upper: c.Upper, HasLower: !c.NoLower, HasUpper: !c.NoUpper})
	}
	if m.Sense == linear.Minimize {
		o.objective = o.objective.negated()
	}
	for i, sides := range m.Rows {
		row := o.zero()
		cols, coefs := m.Matrix.Row(i)
		for k, j := range cols {
			row[1+j] = coefs[k].Big()
		}
		o.bound(row, sides)
	}
	return o
}

func (o *oracle) zero() affine { return slices.Repeat(affine{new(big.Rat)}, 1+len(o.model.Columns)) }

func (o *oracle) unit(j int) affine {
	a := o.zero()
	a[1+j] = big.NewRat(1, 1)
	return a
}

func (o *oracle) bound(a affine, sides linear.Row) {
	if sides.HasLower {
		o.rows = append(o.rows, a.less(sides.Lower.Big()))
	}
	if sides.HasUpper {
		o.rows = append(o.rows, a.less(sides.Upper.Big()).negated())
	}
}

func (a affine) less(constant *big.Rat) affine {
	return slices.Concat(affine{new(big.Rat).Sub(a[0], constant)}, a[1:])
}

func (a affine) negated() affine {
	opposite := make(affine, len(a))
	for k, coef := range a {
		opposite[k] = new(big.Rat).Neg(coef)
	}
	return opposite
}

// at returns a without variable j, which has the value v.
func (a affine) at(j int, v num.Rat) affine {
	constant := new(big.Rat).Mul(a[1+j], v.Big())
	return slices.Concat(affine{constant.Add(constant, a[0])}, a[1:1+j], a[2+j:])
}

// span is the values to try for an integer column.
type span struct {
	col          int
	lower, upper num.Rat
}

// decide solves m, given a point that is likely to be a solution. It fails if no small box is seen to hold the answer.
func decide(m *linear.Model, hint []num.Rat) (truth Truth, ok bool) {
	o := newOracle(m)
	relaxation, end := maximum(o.objective, o.rows)
	known := m.Feasible(hint)
	switch {
	case end == infeasible:
		return Truth{Whole: true}, true
	case end == unbounded && known: // with rational data, a ray of the relaxation is one of the program (Meyer)
		return Truth{Unbounded: true}, true
	}
	region, floor := o.rows, o.signed(m.ObjectiveAt(hint))
	if known {
		region = append(slices.Clone(region), o.objective.less(floor.Big()))
	}
	box, derived, clipped := o.box(region, hint)
	choices := num.Int(1)
	for _, s := range box {
		choices = choices.Mul(num.Max(s.upper.Sub(s.lower).Add(num.Int(1)), num.Int(1)))
	}
	if choices.Cmp(num.Int(mostChoices)) > 0 {
		return Truth{}, false
	}
	values, open := enumerate(o.objective, o.rows, box)
	slices.SortFunc(values, func(a, b num.Rat) int { return b.Cmp(a) })
	truth.Whole = !clipped && (!derived || !known)
	switch {
	case open:
		return Truth{Unbounded: true}, true
	case clipped: // only a value that reaches the relaxation is sure to be among the best
		values = slices.DeleteFunc(values, func(v num.Rat) bool { return end != solved || v.Big().Cmp(relaxation) < 0 })
	case !truth.Whole:
		values = slices.DeleteFunc(values, func(v num.Rat) bool { return v.Cmp(floor) < 0 })
	}
	for _, v := range values {
		truth.Best = append(truth.Best, o.signed(v))
	}
	return truth, truth.Whole || len(values) > 0
}

// signed turns a value of the model's objective into one of the oracle's, or back.
func (o *oracle) signed(v num.Rat) num.Rat {
	if o.model.Sense == linear.Minimize {
		return v.Neg()
	}
	return v
}

// box returns a span for each integer column, the last first. It reports whether any is derived from
// the region, and whether any is clipped to the neighbours of the hint as the region is too wide.
func (o *oracle) box(region []affine, hint []num.Rat) (box []span, derived, clipped bool) {
	wide := func(s span) bool { return s.upper.Sub(s.lower).Cmp(num.Int(mostChoices)) > 0 }
	for j, c := range slices.Backward(o.model.Columns) {
		if c.Kind == linear.Continuous {
			continue
		}
		s := span{j, c.Lower, c.Upper}
		if !c.Bounded() || c.Upper.Sub(c.Lower).Cmp(num.Int(narrowSpan)) >= 0 {
			derived = true
			most, _ := maximum(o.unit(j), region)
			least, _ := maximum(o.unit(j).negated(), region)
			if most != nil && least != nil {
				s = span{j, num.FromBig(least).Neg().Ceil(), num.FromBig(most).Floor()}
			}
			if most == nil || least == nil || wide(s) {
				s, clipped = span{j, hint[j].Sub(num.Int(2)), hint[j].Add(num.Int(2))}, true
			}
		}
		box = append(box, s)
	}
	return box, derived, clipped
}

// enumerate returns the maximum for each feasible choice in the box, unless one of them has none.
func enumerate(objective affine, rows []affine, box []span) (values []num.Rat, open bool) {
	var live []affine
	for _, row := range rows {
		if slices.ContainsFunc(row[1:], func(coef *big.Rat) bool { return coef.Sign() != 0 }) {
			live = append(live, row)
		} else if row[0].Sign() < 0 {
			return nil, false
		}
	}
	if len(box) == 0 {
		value, end := maximum(objective, live)
		if end == solved {
			values = append(values, num.FromBig(value))
		}
		return values, end == unbounded
	}
	s := box[0]
	for v := s.lower; v.Cmp(s.upper) <= 0; v = v.Add(num.Int(1)) {
		fixed := make([]affine, len(live))
		for i, row := range live {
			fixed[i] = row.at(s.col, v)
		}
		more, open := enumerate(objective.at(s.col, v), fixed, box[1:])
		if open {
			return nil, true
		}
		values = append(values, more...)
	}
	return values, false
}
