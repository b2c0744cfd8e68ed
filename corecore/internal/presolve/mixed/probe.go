package mixed

// Probing gives a binary column each of its values, and propagates. A value that fails fixes the column. Otherwise a
// bound that both imply holds, a column that both fix is a function of the binary one, and a
// row that has room to spare under one value can give that room up (Savelsbergh 1994).

import (
	"math"
	"slices"
)

// mostProbe bounds the ticks of one propagation.
const mostProbe = 50_000

// trail is what a probe has changed, as it was before.
type trail struct {
	cols []bounded
	rows []measured
}

type bounded struct {
	col   int32
	bound [2]float64
}

type measured struct {
	row      int32
	activity [2]activity
}

// save is called before a bound of column j moves.
func (t *trail) save(s *state, j int32) {
	c := &s.cols[j]
	t.cols = append(t.cols, bounded{j, c.bound})
	for _, x := range c.entries() {
		if r := &s.rows[x.row]; !r.saved {
			r.saved, t.rows = true, append(t.rows, measured{x.row, r.activity})
		}
	}
}

func (t *trail) undo(s *state) {
	for _, b := range slices.Backward(t.cols) {
		s.cols[b.col].bound = b.bound
	}
	for _, m := range t.rows {
		r := &s.rows[m.row]
		r.activity, r.saved, r.queued = m.activity, false, false
	}
	s.spend(len(t.cols) + 4*len(t.rows))
	t.cols, t.rows = t.cols[:0], t.rows[:0]
}

// outcome is what follows from one value of a column.
type outcome struct {
	feasible bool
	bounds   []bounded // in the order of the columns
	spare    []spare
}

// spare is the room that is left in the row of an entry of the probed column.
type spare struct {
	at   *entry
	room float64
}

func (s *state) probe() {
	left := s.allow()
	var t trail
	var outcomes [2]outcome
	for n := 0; n < len(s.cols) && left(); n++ {
		j := s.probed
		s.probed = (j + 1) % int32(len(s.cols))
		if !s.worthProbing(j) {
			continue
		}
		for _, e := range ends {
			s.try(j, e, &t, &outcomes[e])
		}
		switch {
		case !outcomes[lower].feasible:
			s.infeasible = !outcomes[upper].feasible
			s.fix(j, 1)
		case !outcomes[upper].feasible:
			s.fix(j, 0)
		default:
			s.strengthen(&outcomes)
			s.join(j, &outcomes)
		}
		s.tidy()
	}
}

// worthProbing reports whether a column is binary, and in a row that the 0/1 rules cannot read.
func (s *state) worthProbing(j int32) bool {
	c := &s.cols[j]
	s.Add(1 + c.size)
	return !c.removed && c.binary() && slices.ContainsFunc(c.entries(), func(x *entry) bool { return s.rows[x.row].general })
}

// try finds the outcome of putting a binary column at one of its ends.
func (s *state) try(j int32, e end, t *trail, out *outcome) {
	s.trail = t
	s.fix(j, float64(e))
	for k, until := 0, s.Ticks+mostProbe; k < len(s.queue) && !s.infeasible && s.Ticks < until; k++ {
		r := &s.rows[s.queue[k]]
		r.queued = false
		s.Add(3)
		s.propagate(r)
	}
	*out = outcome{!s.infeasible, out.bounds[:0], out.spare[:0]}
	for _, b := range t.cols {
		out.bounds = append(out.bounds, bounded{b.col, s.cols[b.col].bound})
	}
	slices.SortFunc(out.bounds, func(a, b bounded) int { return int(a.col - b.col) })
	out.bounds = slices.Compact(out.bounds)
	s.Add(10 * len(out.bounds))
	for _, x := range s.cols[j].entries() {
		r := &s.rows[x.row]
		if side, ok := r.only(); ok && r.general {
			excess, margin := s.excess(r, side)
			if -excess > leastGain*math.Abs(x.weight) && (margin == 0 || s.Tolerant && margin <= negligible*-excess) {
				out.spare = append(out.spare, spare{x, -excess})
			}
		}
	}
	t.undo(s)
	s.trail, s.infeasible, s.queue = nil, false, s.queue[:0]
}

// strengthen takes up the spare room of rows, where that makes the weight of the probed column smaller.
func (s *state) strengthen(outcomes *[2]outcome) {
	for _, e := range ends {
		for _, sp := range outcomes[e].spare {
			x := sp.at
			side, _ := s.rows[x.row].only()
			if x.weight == 0 || x.across(e) == side {
				continue
			}
			if s.Tolerant || s.rows[x.row].whole {
				less := math.Copysign(min(sp.room, math.Abs(x.weight)), x.weight)
				s.reweigh(x, side, s.minus(x.weight, 1, less), float64(e.other()))
			}
		}
	}
}

// join draws the conclusions about the columns whose bounds moved under both values of column j.
func (s *state) join(j int32, outcomes *[2]outcome) {
	rest := outcomes[upper].bounds
	for _, off := range outcomes[lower].bounds {
		for len(rest) > 0 && rest[0].col < off.col {
			rest = rest[1:]
		}
		if len(rest) == 0 || rest[0].col != off.col || off.col == j {
			continue
		}
		on, c := rest[0], &s.cols[off.col]
		hull := [2]float64{min(off.bound[lower], on.bound[lower]), max(off.bound[upper], on.bound[upper])}
		for _, e := range ends {
			if c.gains(e, hull[e]) {
				s.tighten(off.col, e, hull[e])
			}
		}
		if off.bound[lower] == off.bound[upper] && on.bound[lower] == on.bound[upper] && !c.fixed() {
			s.equate(off.col, j, off.bound[lower], on.bound[lower])
		}
	}
}

// equate replaces column k, which has one value if the binary column j is 0 and another if it is 1.
func (s *state) equate(k, j int32, off, on float64) {
	if s.cols[k].continuous() && math.Abs(off-on) < leastGain*max(math.Abs(off), math.Abs(on), 1) {
		return // the difference would carry too much of their noise
	}
	i := int32(len(s.rows))
	s.rows = append(s.rows, row{side: [2]float64{off, off}, whole: !s.cols[k].continuous()})
	pivot := &entry{row: i, col: k}
	s.setWeight(pivot, 1)
	s.setWeight(&entry{row: i, col: j}, off-on)
	if s.solvable(pivot) && s.stable(pivot, off) {
		s.substitute(pivot)
		s.project(pivot, [2]float64{lower.open(), upper.open()})
	} else {
		s.dropRow(i)
		s.changes--
	}
}
