// Package standard is a model as the solver sees it: maximised, with each integer as it is or in binary digits, and with the
// way back to the model. A form copies no row. It translates each of the model's when asked, so an
// equality stays one ranged row. The paper's form, with ≤ rows alone, is a view of it (see Problem).
package standard

import (
	"math"
	"slices"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// Form is: maximise Profit·x + Constant subject to the model's rows. It is never changed once built.
//
// Columns and rows keep the model's order. A model column becomes a run of adjacent columns,
// none if it is fixed. No row is rescaled, so the duals of the form are those of the model up to sign.
type Form struct {
	Model    *linear.Model
	Columns  []ColumnOrigin
	Profit   []num.Rat
	Constant num.Rat

	layout       []Placement // nil for the paper's
	noComplement bool
	first        []int32   // model column j is the columns first[j]..first[j+1]
	powers       []num.Rat // of 2, one for each digit of the widest integer
	extra        []Row     // after the model's rows
	sides        int       // the rows of the paper's form
	nonzeros     int       // and its entries
	origins      func() []RowOrigin
	parts        func() []int32 // numberParts, on first use
}

// ColumnOrigin says what a column of the standard form stands for. A model column
// is its lower bound plus the weights of those of its digits that are set.
type ColumnOrigin struct {
	Column       int32 // of the model
	Digit        int32 // from 0; or else Whole, Kept or Scaled
	Complemented bool  // the column is 1 minus the digit
}

// The Digit of a column that stands alone for its model column.
const (
	Whole  int32 = -1 // a binary
	Kept   int32 = -2 // any other, AsItIs
	Scaled int32 = -3 // one that is Relaxed
)

// Binary reports whether the column is.
func (c ColumnOrigin) Binary() bool { return c.Digit >= Whole }

// Row is a ranged row over the columns of a form.
type Row struct {
	linear.Row
	Col  []int32
	Coef []num.Rat
}

// Add appends coef·x for column k, or coef·(1 − x) if complemented.
func (r *Row) Add(k int, coef num.Rat, complemented bool) {
	if complemented {
		r.Lower, r.Upper, coef = r.Lower.Sub(coef), r.Upper.Sub(coef), coef.Neg()
	}
	r.Col, r.Coef = append(r.Col, int32(k)), append(r.Coef, coef)
}

// Negate writes the same row with the opposite signs.
func (r *Row) Negate() {
	for k, coef := range r.Coef {
		r.Coef[k] = coef.Neg()
	}
	r.Lower, r.Upper, r.HasLower, r.HasUpper = r.Upper.Neg(), r.Lower.Neg(), r.HasUpper, r.HasLower
}

// Rows returns the number of ranged rows.
func (f *Form) Rows() int { return len(f.Model.Rows) + len(f.extra) }

// Row sets dst to row i, in storage of its own.
func (f *Form) Row(i int, dst *Row) {
	if i >= len(f.Model.Rows) {
		r := f.extra[i-len(f.Model.Rows)]
		*dst = Row{r.Row, append(dst.Col[:0], r.Col...), append(dst.Coef[:0], r.Coef...)}
		return
	}
	cols, coefs := f.Model.Matrix.Row(i)
	f.translate(f.Model.Rows[i], cols, coefs, dst)
}

// translate sets dst to a row over the model's columns.
func (f *Form) translate(sides linear.Row, cols []int32, coefs []num.Rat, dst *Row) {
	*dst = Row{sides, dst.Col[:0], dst.Coef[:0]}
	var shift num.Rat // the activity where every column of the form is 0
	for e, j := range cols {
		if base := f.valueAtZero(j); !base.IsZero() {
			shift = shift.Add(coefs[e].Mul(base))
		}
		for k := f.first[j]; k < f.first[j+1]; k++ {
			dst.Col, dst.Coef = append(dst.Col, k), append(dst.Coef, f.coefficient(k, coefs[e]))
		}
	}
	dst.Lower, dst.Upper = sides.Lower.Sub(shift), sides.Upper.Sub(shift)
}

// With returns f with more rows, which only a search sees.
func (f *Form) With(rows []Row) *Form {
	g := *f
	g.extra = slices.Concat(f.extra, rows)
	return &g
}

// Aimless returns f with no objective.
func (f *Form) Aimless() *Form {
	g := *f
	g.Model, g.Profit, g.Constant = f.Model.Aimless(), make([]num.Rat, len(f.Columns)), num.Rat{}
	return &g
}

// Digits returns the columns first..end, end excluded, that stand for column j of the model.
func (f *Form) Digits(j int) (first, end int) { return int(f.first[j]), int(f.first[j+1]) }

// Restore returns the value of each integer column of the model at the point x. The others are still to be set,
// and a continuous one has a whole number or a bound that is near its value.
// Several points can stand for the same values of an integer column.
func (f *Form) Restore(x []float64) []num.Rat {
	values := make([]num.Rat, len(f.Model.Columns))
	for j := range values {
		values[j] = f.domain(int32(j)).Lower
	}
	for k, c := range f.Columns {
		switch {
		case c.Binary() && (x[k] == 1) != c.Complemented:
			values[c.Column] = values[c.Column].Add(f.Weight(k))
		case c.Digit == Kept && math.Abs(x[k]) <= math.MaxFloat64:
			values[c.Column] = f.domain(c.Column).Nearest(num.Round(x[k]))
		}
	}
	return values
}

// Encode returns the point that stands for values, which lie in the domains of their columns.
func (f *Form) Encode(values []num.Rat) []float64 {
	x := make([]float64, len(f.Columns))
	for j, v := range values {
		first, end := f.Digits(j)
		if first < end && !f.Columns[first].Binary() {
			x[first] = v.Quo(f.Weight(first)).Float()
			continue
		}
		// No weight exceeds the sum of those before it by more than 1, so the greedy choice is exact.
		rest := v.Sub(f.domain(int32(j)).Lower)
		for k := end - 1; k >= first; k-- {
			weight := f.Weight(k)
			set := rest.Cmp(weight) >= 0
			if set {
				rest = rest.Sub(weight)
			}
			if set != f.Columns[k].Complemented {
				x[k] = 1
			}
		}
	}
	return x
}

// Objective turns a value or bound of the standard form into one of the model, and back.
func (f *Form) Objective(v num.Rat) num.Rat { return f.Model.Gain(v) }
