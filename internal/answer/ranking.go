package answer

import "cipc/internal/standard"

// Ranking is the binary columns of a standard form in efficiency order, with the LP solution behind it.
type Ranking struct {
	Form       *standard.Form
	Relaxation float64   // the LP value, in the model's own sense
	Duals      []float64 // for each row of the standard form; never negative
	Columns    []Ranked  // most efficient first
	Split      Interval  // first to last fractional column; empty, where the ones end, if there is none
	Delta      int       // the half-width asked for; the number of columns for auto and all
}

// Ranked is one column in the efficiency order.
type Ranked struct {
	Col        int32   // of the standard form
	Section    uint8   // o, from 7 down to 1
	Efficiency float64 // e, which orders the columns of one section
	Surrogate  float64 // s, the column's weights priced at the duals
	Value      float64 // in the LP; exactly 0 or 1 unless the column is fractional
}

// Interval is the positions From..To-1 of the efficiency order.
type Interval struct{ From, To int }

// Len returns the number of positions.
func (v Interval) Len() int { return v.To - v.From }

// Holds reports whether position k is in the interval.
func (v Interval) Holds(k int) bool { return v.From <= k && k < v.To }

// Centre returns the position in the middle of the split interval, rounded down.
func (r *Ranking) Centre() int { return (r.Split.From + r.Split.To - 1) / 2 }

// Core returns the positions within delta of the centre, widened to hold the split interval.
// Columns before the core are fixed to 1, and those after it to 0.
func (r *Ranking) Core(delta int) Interval {
	delta = min(delta, len(r.Columns))
	from, to := max(r.Centre()-delta, 0), min(r.Centre()+delta+1, len(r.Columns))
	return Interval{From: min(from, r.Split.From), To: max(to, r.Split.To)}
}

// Fixings returns, for each column of the standard form, what the core of half-width delta does with it.
func (r *Ranking) Fixings(delta int) []standard.Fixing {
	core, fixings := r.Core(delta), make([]standard.Fixing, len(r.Form.Columns))
	for k, c := range r.Columns {
		if !core.Holds(k) {
			fixings[c.Col] = standard.FixTo(k < core.From)
		}
	}
	return fixings
}
