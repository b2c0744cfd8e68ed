package standard

// The form is built in one pass over the columns and one over the rows, into arrays
// whose sizes are counted first. Each model column is replaced by
//
//	lower + Σ weight·digit,  where digit is x, or 1 − x if its profit would be negative,
//
// and whatever is constant in that moves to the capacities and the objective's constant.
// In a plain packing or covering model no entry changes, and the form then shares the model's matrix.

import (
	"context"
	"slices"
	"sync"

	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/linear"
	"cipc/internal/num"
)

// Options are the choices in building a form.
type Options struct {
	NoComplement bool // keep negative profits
	Limits       limit.Scale
}

// pollEvery is the number of columns or entries between two looks at the context.
const pollEvery = 1 << 14

// New returns the standard form of m. It fails only past a limit on size, or when ctx ends.
func New(ctx context.Context, m *linear.Model, options Options) (*Form, error) {
	f := &Form{Problem: &Problem{}, Model: m, powers: []num.Rat{num.Int(1)}}
	f.parts = sync.OnceValue(func() []int32 { return numberParts(m) })
	rows, entries, err := f.measure(options.Limits)
	if err != nil {
		return nil, err
	}
	if err := f.addColumns(ctx, !options.NoComplement); err != nil {
		return nil, err
	}
	if err := f.addRows(ctx, rows, entries); err != nil {
		return nil, err
	}
	return f, nil
}

// measure numbers the columns, and checks the size of the form.
func (f *Form) measure(limits limit.Scale) (rows, entries int, err error) {
	m := f.Model
	f.first = make([]int32, len(m.Columns)+1)
	cols, words := 0, 0
	for j, c := range m.Columns {
		digits := digitCount(c)
		cols += digits
		if words += footprint(digits); words > limits.Members() {
			return 0, 0, tooLarge(m.Decls[c.Label.Decl].Span, "columns", limits.Members())
		}
		f.first[j+1] = int32(cols)
	}
	words = 0
	for i, r := range m.Rows {
		sides := sideCount(r)
		rows += sides
		rowCols, _ := m.Matrix.Row(i)
		for _, j := range rowCols {
			digits := int(f.first[j+1] - f.first[j])
			entries += sides * digits
			if words += sides * footprint(digits); words > limits.Nonzeros() {
				return 0, 0, tooLarge(m.Decls[m.Columns[j].Label.Decl].Span, "nonzeros", limits.Nonzeros())
			}
		}
	}
	return rows, entries, nil
}

// footprint counts the digits of a column against a limit. One whose weights
// overflow a word counts for more, as each of them then takes memory of its own.
func footprint(digits int) int {
	if digits < 64 {
		return digits
	}
	return digits * (8 + digits/128)
}

func sideCount(r linear.Row) int {
	switch {
	case r.HasLower && r.HasUpper:
		return 2
	case r.HasLower || r.HasUpper:
		return 1
	}
	return 0
}

func tooLarge(span diag.Span, what string, most int) error {
	d := diag.Errorf(span, "with integers in binary and two-sided rows split, the model is past the limit of %d %s", most, what)
	d.Hint = limit.Hint
	return diag.List{d}
}

func newMatrix(rows, entries int) linear.Matrix {
	return linear.Matrix{End: make([]int, 0, rows), Col: make([]int32, 0, entries), Coef: make([]num.Rat, 0, entries)}
}

func (f *Form) addColumns(ctx context.Context, complement bool) error {
	m, p := f.Model, f.Problem
	cols := f.first[len(m.Columns)]
	f.Columns, p.Profit, p.Constant = make([]ColumnOrigin, 0, cols), make([]num.Rat, 0, cols), f.Objective(m.Constant)
	for j := range int32(len(m.Columns)) {
		if j%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		profit := f.Objective(m.Objective[j])
		f.appendDigits(j, complement && profit.Sign() < 0)
		for k := f.first[j]; k < f.first[j+1]; k++ {
			p.Profit = append(p.Profit, f.coefficient(k, profit))
		}
		if origin := f.valueAtZero(j); !origin.IsZero() {
			p.Constant = p.Constant.Add(profit.Mul(origin))
		}
	}
	if slices.EqualFunc(p.Profit, m.Objective, num.Rat.Equal) {
		p.Profit = m.Objective // one copy is enough
	}
	return nil
}

// coefficient returns that of column k, given that of its model column.
func (f *Form) coefficient(k int32, coef num.Rat) num.Rat {
	c := f.Columns[k]
	if c.Digit > 0 {
		coef = coef.Mul(f.Weight(int(k)))
	}
	if c.Complemented {
		return coef.Neg()
	}
	return coef
}

// valueAtZero returns the value of model column j where every column of the form is 0.
func (f *Form) valueAtZero(j int32) num.Rat {
	if first := f.first[j]; first < f.first[j+1] && f.Columns[first].Complemented {
		return f.Model.Columns[j].Upper
	}
	return f.Model.Columns[j].Lower
}

// keepsMatrix reports whether the rows of the form would have just the entries of the model's.
func (f *Form) keepsMatrix() bool {
	m := f.Model
	for j := range m.Columns {
		if int(f.first[j+1]) != j+1 {
			return false
		}
	}
	for i, r := range m.Rows {
		cols, _ := m.Matrix.Row(i)
		if sideCount(r) != 1 || slices.ContainsFunc(cols, func(j int32) bool { return f.Columns[j].Complemented != r.HasLower }) {
			return false
		}
	}
	return true
}

func (f *Form) addRows(ctx context.Context, rows, entries int) error {
	m, p, shared := f.Model, f.Problem, f.keepsMatrix()
	f.Rows, p.Capacity, p.Weights = make([]RowOrigin, 0, rows), make([]num.Rat, 0, rows), m.Matrix
	if !shared {
		p.Weights = newMatrix(rows, entries)
	}
	nextPoll := 0
	for i, r := range m.Rows {
		if done := i + m.Matrix.End[i]; done >= nextPoll {
			if err := ctx.Err(); err != nil {
				return err
			}
			nextPoll = done + pollEvery
		}
		if f.addCapacities(int32(i), r); !shared {
			f.addEntries(i, r)
		}
	}
	for j, c := range m.Columns {
		if c.Lower.Cmp(c.Upper) > 0 { // such a column has no digit, so the matrix is not shared
			f.addCapacity(RowOrigin{Index: int32(j), Side: EmptyDomain}, num.Int(-1))
			p.Weights.EndRow()
		}
	}
	return nil
}

// addCapacities appends one for each side of r, which is row i of the model.
func (f *Form) addCapacities(i int32, r linear.Row) {
	var shift num.Rat // the activity of r where every column of the form is 0
	cols, coefs := f.Model.Matrix.Row(int(i))
	for e, j := range cols {
		if base := f.valueAtZero(j); !base.IsZero() {
			shift = shift.Add(coefs[e].Mul(base))
		}
	}
	if r.HasUpper {
		f.addCapacity(RowOrigin{Index: i, Side: Upper}, r.Upper.Sub(shift))
	}
	if r.HasLower {
		f.addCapacity(RowOrigin{Index: i, Side: Lower}, shift.Sub(r.Lower))
	}
}

func (f *Form) addCapacity(origin RowOrigin, capacity num.Rat) {
	f.Problem.Capacity = append(f.Problem.Capacity, capacity)
	f.Rows = append(f.Rows, origin)
}

// addEntries appends a row of the matrix for each side of r, which is row i of the model.
func (f *Form) addEntries(i int, r linear.Row) {
	w := &f.Problem.Weights
	cols, coefs := f.Model.Matrix.Row(i)
	for side := range sideCount(r) {
		lower := side == 1 || !r.HasUpper
		for e, j := range cols {
			coef := coefs[e]
			if lower {
				coef = coef.Neg()
			}
			for k := f.first[j]; k < f.first[j+1]; k++ {
				w.Add(k, f.coefficient(k, coef))
			}
		}
		w.EndRow()
	}
}
