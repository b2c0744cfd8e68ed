package standard

// Each model column in digits is replaced by
//
//	lower + Σ weight·digit,  where digit is x, or 1 − x if its profit would be negative,
//
// and whatever is constant in that moves to the sides of the rows and the objective's constant.

import (
	"context"
	"math"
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

// Unlimited is the Limits for a model that is no larger than one that was within its own.
const Unlimited limit.Scale = math.MaxInt32

// pollEvery is the number of columns between two looks at the context.
const pollEvery = 1 << 14

// New returns the standard form of m. It fails only past a limit on size, or when ctx ends.
func New(ctx context.Context, m *linear.Model, options Options) (*Form, error) {
	return build(ctx, m, nil, options)
}

func build(ctx context.Context, m *linear.Model, layout []Placement, options Options) (*Form, error) {
	f := &Form{Model: m, layout: layout, noComplement: options.NoComplement, powers: []num.Rat{num.Int(1)}}
	f.origins = sync.OnceValue(f.listOrigins)
	f.parts = sync.OnceValue(func() []int32 { return numberParts(m) })
	if err := f.measure(options.Limits); err != nil {
		return nil, err
	}
	return f, f.addColumns(ctx, !options.NoComplement)
}

// measure numbers the columns, and checks the size of the form.
func (f *Form) measure(limits limit.Scale) error {
	m := f.Model
	f.first = make([]int32, len(m.Columns)+1)
	words := 0
	for j, c := range m.Columns {
		digits := f.width(int32(j))
		words += footprint(digits)
		if words > limits.Members() {
			return tooLarge(m.Decls[c.Label.Decl].Span, "columns", limits.Members())
		}
		f.first[j+1] = f.first[j] + int32(digits)
		if c.Empty() {
			f.sides++
		}
	}
	words = 0
	for i, r := range m.Rows {
		sides := sideCount(r)
		f.sides += sides
		rowCols, _ := m.Matrix.Row(i)
		for _, j := range rowCols {
			digits := int(f.first[j+1] - f.first[j])
			f.nonzeros, words = f.nonzeros+sides*digits, words+sides*footprint(digits)
			if words > limits.Nonzeros() {
				return tooLarge(m.Decls[m.Columns[j].Label.Decl].Span, "nonzeros", limits.Nonzeros())
			}
		}
	}
	return nil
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

func (f *Form) addColumns(ctx context.Context, complement bool) error {
	m := f.Model
	cols := f.first[len(m.Columns)]
	f.Columns, f.Profit, f.Constant = make([]ColumnOrigin, 0, cols), make([]num.Rat, 0, cols), f.Objective(m.Constant)
	for j := range int32(len(m.Columns)) {
		if j%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		profit := f.Objective(m.Objective[j])
		f.appendDigits(j, complement && profit.Sign() < 0)
		for k := f.first[j]; k < f.first[j+1]; k++ {
			f.Profit = append(f.Profit, f.coefficient(k, profit))
		}
		if origin := f.valueAtZero(j); !origin.IsZero() {
			f.Constant = f.Constant.Add(profit.Mul(origin))
		}
	}
	if slices.EqualFunc(f.Profit, m.Objective, num.Rat.Equal) {
		f.Profit = m.Objective // one copy is enough
	}
	return nil
}

// coefficient returns that of column k, given that of its model column.
func (f *Form) coefficient(k int32, coef num.Rat) num.Rat {
	c := f.Columns[k]
	if c.Digit > 0 || c.Digit == Scaled {
		coef = coef.Mul(f.Weight(int(k)))
	}
	if c.Complemented {
		return coef.Neg()
	}
	return coef
}

// valueAtZero returns the value of model column j where every column of the form is 0.
func (f *Form) valueAtZero(j int32) num.Rat {
	switch first := f.first[j]; {
	case first == f.first[j+1]:
	case !f.Columns[first].Binary():
		return num.Rat{}
	case f.Columns[first].Complemented:
		return f.domain(j).Upper
	}
	return f.domain(j).Lower
}
