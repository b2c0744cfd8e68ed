package conflict

import (
	"cipc/internal/linear"
	"cipc/internal/lists"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// system is a problem indexed by constraint and by column, so that the
// cost of taking out some constraints follows their size and not its own.
type system struct {
	*standard.Problem
	owner   []int32           // of each row: a constraint, or linear.Defining
	owned   lists.Flat[int32] // the rows of each constraint
	added   []bool            // for each column
	columns linear.Matrix     // the transpose of Weights

	// Scratch, all zero between calls.
	number  []int32 // for each column
	rowMark []bool
}

func newSystem(form *standard.Form, r *standard.Reduction) *system {
	s := &system{
		Problem: r.Problem, columns: transpose(&r.Problem.Weights, len(r.Kept)),
		owner: make([]int32, len(form.Rows)),
		added: make([]bool, len(r.Kept)), number: make([]int32, len(r.Kept)), rowMark: make([]bool, len(form.Rows)),
	}
	for i, origin := range form.Rows {
		s.owner[i] = form.Model.Rows[origin.Index].Constraint
	}
	s.owned = lists.Gather(len(form.Model.Constraints), func(put func(int32, int32)) {
		for i, c := range s.owner {
			if c != linear.Defining {
				put(c, int32(i))
			}
		}
	})
	for k, j := range r.Kept {
		s.added[k] = form.Model.Columns[form.Columns[j].Column].Added
	}
	return s
}

func transpose(m *linear.Matrix, cols int) linear.Matrix {
	return linear.Gather(cols, func(put func(row, col int32, coef num.Rat)) {
		for i := range m.Len() {
			rowCols, weights := m.Row(i)
			for k, j := range rowCols {
				put(j, int32(i), weights[k])
			}
		}
	})
}

// rows returns the rows that the constraints own.
func (s *system) rows(set []int32) []int32 {
	var rows []int32
	for _, c := range set {
		rows = append(rows, s.owned.At(c)...)
	}
	return rows
}

// definitions returns the rows that give their meaning to the added columns which
// the constraints use. The other defining rows can be met whatever these columns are.
func (s *system) definitions(set []int32) []int32 {
	queue := s.rows(set)
	own := len(queue)
	var seen []int32
	for at := 0; at < len(queue); at++ {
		cols, _ := s.Weights.Row(int(queue[at]))
		for _, j := range cols {
			if !s.added[j] || s.number[j] != 0 {
				continue
			}
			s.number[j], seen = 1, append(seen, j)
			rows, _ := s.columns.Row(int(j))
			for _, i := range rows {
				if s.owner[i] == linear.Defining && !s.rowMark[i] {
					s.rowMark[i], queue = true, append(queue, i)
				}
			}
		}
	}
	for _, j := range seen {
		s.number[j] = 0
	}
	for _, i := range queue[own:] {
		s.rowMark[i] = false
	}
	return queue[own:]
}

// extract returns the problem of these rows alone, and the columns that they use.
func (s *system) extract(rows []int32) (p *standard.Problem, used []int32) {
	p = &standard.Problem{Capacity: make([]num.Rat, len(rows))}
	for at, i := range rows {
		cols, weights := s.Weights.Row(int(i))
		for k, j := range cols {
			if s.number[j] == 0 {
				used = append(used, j)
				s.number[j] = int32(len(used))
			}
			p.Weights.Add(s.number[j]-1, weights[k])
		}
		p.Weights.EndRow()
		p.Capacity[at] = s.Capacity[i]
	}
	for _, j := range used {
		s.number[j] = 0
	}
	p.Profit = make([]num.Rat, len(used))
	return p, used
}
