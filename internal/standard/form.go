package standard

import (
	"cipc/internal/linear"
	"cipc/internal/num"
)

// Form is a model in standard form, with the steps that lead back to it.
//
// Columns and rows keep the model's order. A model column becomes a run of adjacent columns,
// none if it is fixed. A model row becomes one row for each side, the upper first and the lower
// next to it. No row is rescaled, so the duals of the form are those of the model up to sign.
type Form struct {
	Problem *Problem
	Model   *linear.Model
	Columns []ColumnOrigin
	Rows    []RowOrigin

	first  []int32        // model column j is the columns first[j]..first[j+1]
	powers []num.Rat      // of 2, one for each digit of the widest integer
	parts  func() []int32 // numberParts, on first use
}

// ColumnOrigin says what a column of the standard form stands for. A model column
// is its lower bound plus the weights of those of its digits that are set.
type ColumnOrigin struct {
	Column       int32 // of the model
	Digit        int32 // from 0; Whole if the model column is binary itself
	Complemented bool  // the column is 1 minus the digit
}

// Whole is the Digit of a column that needed no expansion.
const Whole int32 = -1

// RowOrigin says what a row of the standard form stands for.
type RowOrigin struct {
	Index int32 // a row of the model; a column of it for EmptyDomain
	Side  Side
}

// Side is the part of the model that a row enforces.
type Side uint8

// The sides.
const (
	Upper       Side = iota // the row as written
	Lower                   // the row negated
	EmptyDomain             // 0 ≤ −1, for a column whose bounds cross
)

// Digits returns the columns first..end, end excluded, that stand for column j of the model.
func (f *Form) Digits(j int) (first, end int) { return int(f.first[j]), int(f.first[j+1]) }

// Restore returns the value of each model column at the point x.
// Several points can stand for the same values of an integer column.
func (f *Form) Restore(x []bool) []num.Rat {
	values := make([]num.Rat, len(f.Model.Columns))
	for j := range values {
		values[j] = f.Model.Columns[j].Lower
	}
	for k, c := range f.Columns {
		if x[k] != c.Complemented {
			values[c.Column] = values[c.Column].Add(f.Weight(k))
		}
	}
	return values
}

// Encode returns a point that stands for values, unless one lies outside its column's domain.
func (f *Form) Encode(values []num.Rat) (x []bool, ok bool) {
	x = make([]bool, len(f.Columns))
	for j, v := range values {
		if !f.EncodeColumn(x, j, v) {
			return nil, false
		}
	}
	return x, true
}

// EncodeColumn sets the digits in x of model column j, and reports whether v is in its domain.
func (f *Form) EncodeColumn(x []bool, j int, v num.Rat) bool {
	column := f.Model.Columns[j]
	if !column.Admits(v) {
		return false
	}
	// No weight exceeds the sum of those before it by more than 1, so the greedy choice is exact.
	rest := v.Sub(column.Lower)
	first, end := f.Digits(j)
	for k := end - 1; k >= first; k-- {
		weight := f.Weight(k)
		set := rest.Cmp(weight) >= 0
		if set {
			rest = rest.Sub(weight)
		}
		x[k] = set != f.Columns[k].Complemented
	}
	return true
}

// Objective turns a value or bound of the standard form into one of the model, and back.
func (f *Form) Objective(v num.Rat) num.Rat {
	if f.Model.Sense == linear.Minimize {
		return v.Neg()
	}
	return v
}
