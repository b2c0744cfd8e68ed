package presolve

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
)

// state is a problem under reduction. Columns keep their numbers until the end.
type state struct {
	Options
	work.Meter
	ctx       context.Context
	limit     int64 // ticks
	cancelled bool
	source    *engine.Problem

	rows     []row
	mixed    []int  // rows of source that have other columns than binary ones, and are only carried along
	pinned   []bool // for each column: it is not binary, or is in a mixed row, so its effects are not all known
	profit   []float64
	constant float64
	mass     float64 // bounds the sum of the magnitudes of both

	// image says what became of each column: itself while it lives, else a literal that it equals.
	// One more column at the end stands for the constant truth.
	image   []literal
	truth   literal
	removed int
	base    []float64     // the values of the fixed columns
	steps   []engine.Step // for the other removed ones

	changes    int
	infeasible bool

	index    index
	position []int32 // scratch for each column, 0 between uses
	probed   int     // the column at which probing goes on
}

// copied records that a literal equals another.
type copied struct{ to, from literal }

func (c copied) Undo(x []float64) { set(c.to, holds(c.from, x), x) }

func (s *state) cols() int           { return len(s.profit) }
func (s *state) literals() literal   { return literal(2 * s.cols()) }
func (s *state) liveCols() int       { return s.cols() - s.removed }
func (s *state) live(l literal) bool { return s.image[l.Col()] == l|1 }

// movable reports whether an argument by dominance may change l.
func (s *state) movable(l literal) bool { return s.live(l) && !s.pinned[l.Col()] }

func (s *state) nonzeros() int {
	count := 0
	for i := range s.rows {
		count += len(s.rows[i].terms)
	}
	return count
}

// gain returns what the objective gains when l turns true.
func (s *state) gain(l literal) float64 {
	if !l.Value() {
		return -s.profit[l.Col()]
	}
	return s.profit[l.Col()]
}

// addGain adds amount·l to the objective.
func (s *state) addGain(l literal, amount float64) {
	if !l.Value() {
		s.constant, amount = s.constant+amount, -amount
	}
	if l.Col() == s.truth.Col() {
		s.constant += amount
	} else {
		s.profit[l.Col()] += amount
	}
}

// resolve returns the live literal or the constant that l equals. It halves the path as it goes.
func (s *state) resolve(l literal) literal {
	for !s.live(l) {
		next := s.image[l.Col()]
		next = signed(s.image[next.Col()], next)
		s.image[l.Col()] = next
		l = signed(next, l)
	}
	return l
}

// fix makes l true.
func (s *state) fix(l literal) { s.equate(l, s.truth) }

// equate removes the column of a, which equals b. The rows learn of it when they are next tidied.
func (s *state) equate(a, b literal) {
	a, b = s.resolve(a), s.resolve(b)
	if a.Col() == b.Col() {
		s.infeasible = s.infeasible || a != b
		return
	}
	if a.Col() == s.truth.Col() {
		a, b = b, a
	}
	j, image := a.Col(), signed(b, a)
	s.addGain(image, s.profit[j])
	s.remove(j, image)
	if image.Col() == s.truth.Col() {
		set(positive(j), image == s.truth, s.base)
		return
	}
	s.pinned[image.Col()] = s.pinned[image.Col()] || s.pinned[j]
	s.steps = append(s.steps, copied{positive(j), image})
}

func (s *state) remove(col int, image literal) {
	s.image[col] = image
	s.removed++
	s.changes++
}
