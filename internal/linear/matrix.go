package linear

import (
	"cipc/internal/lists"
	"cipc/internal/num"
)

// Matrix is sparse rows in flat arrays. The zero value has no rows. Within a row
// each column appears at most once, and no coefficient is 0.
type Matrix struct {
	End  []int // row i is the entries End[i-1]..End[i]
	Col  []int32
	Coef []num.Rat
}

// Len returns the number of rows.
func (m *Matrix) Len() int { return len(m.End) }

// Row returns the columns and coefficients of row i.
func (m *Matrix) Row(i int) ([]int32, []num.Rat) {
	start := 0
	if i > 0 {
		start = m.End[i-1]
	}
	return m.Col[start:m.End[i]], m.Coef[start:m.End[i]]
}

// Add appends an entry to the row being built.
func (m *Matrix) Add(col int32, coef num.Rat) {
	m.Col = append(m.Col, col)
	m.Coef = append(m.Coef, coef)
}

// EndRow closes the row being built.
func (m *Matrix) EndRow() { m.End = append(m.End, len(m.Col)) }

// Dot returns the activity of row i at the point x.
func (m *Matrix) Dot(i int, x []num.Rat) num.Rat {
	var sum termSum
	cols, coefs := m.Row(i)
	for k, j := range cols {
		if !x[j].IsZero() {
			sum.add(coefs[k], x[j])
		}
	}
	return sum.total()
}

// termSum adds up one term for each column at most. Nearly all are small integers, which it keeps in a word.
type termSum struct {
	small int64 // of terms that fit 32 bits, so that it cannot overflow
	rest  num.Rat
}

func (s *termSum) add(coef, v num.Rat) {
	if n, ok := v.Int64(); !ok || n != 1 {
		coef = coef.Mul(v)
	}
	if n, ok := coef.Int64(); ok && n == int64(int32(n)) {
		s.small += n
	} else {
		s.rest = s.rest.Add(coef)
	}
}

func (s *termSum) total() num.Rat {
	if s.rest.IsZero() {
		return num.Int(s.small)
	}
	return s.rest.Add(num.Int(s.small))
}

// Transpose lists the entries of each of so many columns.
func (m *Matrix) Transpose(cols int) lists.Flat[lists.Entry] {
	return lists.Transpose(m.End, m.Col, cols)
}

// Gather sorts entries into rows by counting, and keeps their order within a row.
// It calls entries twice, which must put the same ones each time.
func Gather(rows int, entries func(put func(row, col int32, coef num.Rat))) Matrix {
	next := make([]int, rows)
	entries(func(row, _ int32, _ num.Rat) { next[row]++ })
	total := 0
	for i, count := range next {
		next[i], total = total, total+count
	}
	m := Matrix{End: next, Col: make([]int32, total), Coef: make([]num.Rat, total)}
	entries(func(row, col int32, coef num.Rat) {
		m.Col[next[row]], m.Coef[next[row]] = col, coef
		next[row]++
	})
	return m
}
