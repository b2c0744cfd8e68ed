package engine

import "math"

// MaxSum bounds the sum of magnitudes in a row and in the objective, so that every
// activity is exact in a float64 as well as in an int64.
const MaxSum = 1 << 52

// NoLower is the Lower of a row that has only an upper side. It is far enough from the
// end of int64 that activities can be added to it.
const NoLower = math.MinInt64 / 4

// Binary is the 0/1 view of a Problem, in machine integers: maximise Profit·x subject to Lower ≤ Wx ≤ Upper, over binary x.
// Entries have any sign. Engines share it and never change it.
type Binary struct {
	Profit []int64
	Start  []int   // row i is the entries Start[i]..Start[i+1]
	Col    []int32 // each at most once in a row
	Weight []int64 // never 0
	Lower  []int64 // or NoLower
	Upper  []int64

	KeepAll bool // as in Problem
}

// Cols returns the number of columns.
func (p *Binary) Cols() int { return len(p.Profit) }

// Rows returns the number of rows.
func (p *Binary) Rows() int { return len(p.Upper) }

// Row returns the columns and weights of row i.
func (p *Binary) Row(i int) ([]int32, []int64) {
	return p.Col[p.Start[i]:p.Start[i+1]], p.Weight[p.Start[i]:p.Start[i+1]]
}

// AddRow appends a row to a problem that is being built.
func (p *Binary) AddRow(cols []int32, weights []int64, lower, upper int64) {
	if len(p.Start) == 0 {
		p.Start = append(p.Start, 0)
	}
	p.Col = append(p.Col, cols...)
	p.Weight = append(p.Weight, weights...)
	p.Start = append(p.Start, len(p.Col))
	p.Lower = append(p.Lower, lower)
	p.Upper = append(p.Upper, upper)
}

// Value returns the objective at x.
func (p *Binary) Value(x []bool) int64 {
	var sum int64
	for j, on := range x {
		if on {
			sum += p.Profit[j]
		}
	}
	return sum
}

// Activity returns the left side of row i at x.
func (p *Binary) Activity(i int, x []bool) int64 {
	var sum int64
	cols, weights := p.Row(i)
	for k, j := range cols {
		if x[j] {
			sum += weights[k]
		}
	}
	return sum
}

// Feasible reports whether x satisfies every row.
func (p *Binary) Feasible(x []bool) bool {
	for i := range p.Upper {
		if a := p.Activity(i, x); a < p.Lower[i] || a > p.Upper[i] {
			return false
		}
	}
	return true
}
