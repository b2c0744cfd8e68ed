package exact

// Sparse Gaussian elimination in rationals. No pivot is too small, so the choice is by fill alone:
// singletons first, which is all that a network needs, and then the shortest column and its shortest row.

import (
	"slices"

	"cipc/internal/lists"
	"cipc/internal/num"
)

// entry is a value in a sparse row or column.
type entry struct {
	index int32
	value num.Rat
}

// pivot is one step of the elimination.
type pivot struct {
	row, col    int32
	value       num.Rat
	rest        []entry // of its row, by column
	multipliers []entry // by row: so many times its row were taken from that one
}

// factors are the pivots of a matrix of any shape and rank, in order.
type factors []pivot

type elimination struct {
	*meter
	rows       [][]entry
	holders    [][]int32  // for each column, the rows that have had it
	shortest   lists.Heap // the columns without a pivot, keyed by minus their length
	singletons []int32    // rows
	place      []int32    // scratch for each column, 0 between uses
}

// factor uses up the rows of a matrix with so many columns. It stops short if the meter runs out.
func factor(m *meter, rows [][]entry, cols int) (f factors) {
	e := &elimination{meter: m, rows: rows, holders: make([][]int32, cols), shortest: lists.NewHeap(cols), place: make([]int32, cols)}
	for i, row := range rows {
		for _, a := range row {
			e.holders[a.index] = append(e.holders[a.index], int32(i))
			e.shortest.Key[a.index]--
		}
		if len(row) == 1 {
			e.singletons = append(e.singletons, int32(i))
		}
	}
	for j, holders := range e.holders {
		if len(holders) > 0 {
			e.shortest.Add(int32(j))
		}
	}
	for len(e.shortest.Members) > 0 && !m.out() {
		if i, j := e.choose(); i >= 0 {
			f = append(f, e.eliminate(i, j))
		}
	}
	return f
}

func find(row []entry, col int32) int {
	return slices.IndexFunc(row, func(a entry) bool { return a.index == col })
}

// choose takes a column out of the heap, and returns it with its pivot row, or with −1 if it is empty.
func (e *elimination) choose() (row, col int32) {
	for len(e.singletons) > 0 {
		row, e.singletons = e.singletons[0], e.singletons[1:]
		if len(e.rows[row]) == 1 {
			col = e.rows[row][0].index
			e.shortest.Remove(col)
			return row, col
		}
	}
	row, col = -1, e.shortest.Members[0]
	e.shortest.Remove(col)
	for _, i := range e.holders[col] {
		if (row < 0 || len(e.rows[i]) < len(e.rows[row])) && find(e.rows[i], col) >= 0 {
			row = i
		}
	}
	return row, col
}

func (e *elimination) count(col int32, change float64) {
	e.shortest.Set(col, e.shortest.Key[col]-change)
}

// take removes a column from a row, and returns its value there, which is 0 if it was absent.
func (e *elimination) take(row, col int32) (value num.Rat) {
	r := e.rows[row]
	if at := find(r, col); at >= 0 {
		value, r[at] = r[at].value, r[len(r)-1]
		e.rows[row] = r[:len(r)-1]
	}
	return value
}

func (e *elimination) eliminate(row, col int32) pivot {
	p := pivot{row: row, col: col, value: e.take(row, col)}
	p.rest, e.rows[row] = e.rows[row], nil
	for _, a := range p.rest {
		e.count(a.index, -1)
	}
	for _, i := range e.holders[col] {
		value := e.take(i, col)
		if value.IsZero() || e.out() {
			continue
		}
		times := value.Quo(p.value)
		p.multipliers = append(p.multipliers, entry{i, times})
		if len(p.rest) > 0 {
			e.subtract(i, times, p.rest)
		}
		if len(e.rows[i]) == 1 {
			e.singletons = append(e.singletons, i)
		}
	}
	return p
}

func (e *elimination) subtract(i int32, times num.Rat, other []entry) {
	row := e.rows[i]
	for k, a := range row {
		e.place[a.index] = int32(k + 1)
	}
	for _, a := range other {
		if e.place[a.index] == 0 {
			row, e.holders[a.index] = append(row, entry{index: a.index}), append(e.holders[a.index], i)
			e.place[a.index] = int32(len(row))
			e.count(a.index, 1)
		}
		value := &row[e.place[a.index]-1].value
		*value = e.less(*value, times, a.value)
	}
	e.rows[i] = slices.DeleteFunc(row, func(a entry) bool {
		e.place[a.index] = 0
		if a.value.IsZero() {
			e.count(a.index, -1)
		}
		return a.value.IsZero()
	})
}

// solve sets x at the pivot columns so that the pivot rows have the values b, which it uses up. The rest of x must be 0.
func (f factors) solve(m *meter, b, x []num.Rat) {
	for _, p := range f {
		for _, l := range p.multipliers {
			b[l.index] = m.less(b[l.index], l.value, b[p.row])
		}
	}
	for _, p := range slices.Backward(f) {
		sum := b[p.row]
		for _, a := range p.rest {
			sum = m.less(sum, a.value, x[a.index])
		}
		x[p.col] = sum.Quo(p.value)
	}
}

// solveTransposed sets y at the pivot rows so that they add up to c in the pivot columns. It uses c up. The rest of y must be 0.
func (f factors) solveTransposed(m *meter, c, y []num.Rat) {
	for _, p := range f {
		y[p.row] = c[p.col].Quo(p.value)
		for _, a := range p.rest {
			c[a.index] = m.less(c[a.index], a.value, y[p.row])
		}
	}
	for _, p := range slices.Backward(f) {
		for _, l := range p.multipliers {
			y[p.row] = m.less(y[p.row], l.value, y[l.index])
		}
	}
}
