package standard

// The paper's form has ≤ rows alone. A model row becomes one for each side, the upper first.
// It is what `export` writes and `core` shows, and no search builds it.

import (
	"slices"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// Problem is: maximise Profit·x + Constant subject to Weights·x ≤ Capacity.
type Problem struct {
	Profit   []num.Rat
	Constant num.Rat
	Weights  linear.Matrix
	Capacity []num.Rat
}

// RowOrigin says what a row of the paper's form stands for.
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

// Size returns that of the paper's form.
func (f *Form) Size() (columns, rows, nonzeros int) { return len(f.Columns), f.sides, f.nonzeros }

// Origins returns one for each row of the paper's form.
func (f *Form) Origins() []RowOrigin { return f.origins() }

func (f *Form) listOrigins() []RowOrigin {
	origins := make([]RowOrigin, 0, f.sides)
	for i, r := range f.Model.Rows {
		if r.HasUpper {
			origins = append(origins, RowOrigin{int32(i), Upper})
		}
		if r.HasLower {
			origins = append(origins, RowOrigin{int32(i), Lower})
		}
	}
	for j, c := range f.Model.Columns {
		if c.Empty() {
			origins = append(origins, RowOrigin{int32(j), EmptyDomain})
		}
	}
	return origins
}

// Problem builds the paper's form, over the columns that the fixings leave free, or all if they are nil.
// In a plain packing or covering model no entry changes, and it then shares the model's matrix.
func (f *Form) Problem(fixings []Fixing) *Problem {
	core, shared := f.Core(fixings), fixings == nil && f.keepsMatrix()
	p := &Problem{Profit: core.Profit, Constant: core.Constant, Capacity: make([]num.Rat, f.sides)}
	w := &p.Weights
	if shared {
		*w = f.Model.Matrix
	} else if fixings == nil {
		w.Col, w.Coef = make([]int32, 0, f.nonzeros), make([]num.Rat, 0, f.nonzeros)
	}
	var r Row
	for i, origin := range f.Origins() {
		if origin.Side == EmptyDomain {
			r = Row{Row: linear.Row{Upper: num.Int(-1)}}
		} else {
			core.Row(int(origin.Index), &r)
		}
		if origin.Side == Lower {
			r.Negate()
		}
		p.Capacity[i] = r.Upper
		if !shared {
			w.Col, w.Coef = append(w.Col, r.Col...), append(w.Coef, r.Coef...)
			w.EndRow()
		}
	}
	return p
}

// keepsMatrix reports whether the rows of the paper's form have just the entries of the model's.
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
