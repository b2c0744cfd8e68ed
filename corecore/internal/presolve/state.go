package presolve

import (
	"cipc/internal/num"
	"cipc/internal/standard"
)

// state is a problem under reduction. Columns keep their numbers until the end.
type state struct {
	Options
	meter
	source *standard.Problem

	rows     []row
	wide     []int  // rows of source that do not fit machine integers, and are only carried along
	pinned   []bool // for each column: it is in a wide row, so its effects are not all known
	profit   []num.Rat
	constant num.Rat

	// image says what became of each column: itself while it lives, else a literal that it equals.
	// One more column at the end stands for the constant truth.
	image []literal
	truth literal
	steps []standard.Step

	changes    int
	infeasible bool

	index    index
	position []int32 // scratch for each column, 0 between uses
	probed   int     // the column at which probing goes on
}

// copied records that a column equals another, or its complement.
type copied struct {
	col  int32
	from literal
}

func (c copied) Undo(x []bool) { x[c.col] = c.from.holds(x) }

func (l literal) holds(x []bool) bool { return x[l.col()] != l.negated() }

func (s *state) cols() int           { return len(s.profit) }
func (s *state) liveCols() int       { return s.cols() - len(s.steps) }
func (s *state) live(l literal) bool { return s.image[l.col()] == l&^1 }

// movable reports whether an argument by dominance may change l.
func (s *state) movable(l literal) bool { return s.live(l) && !s.pinned[l.col()] }

func (s *state) nonzeros() int {
	count := 0
	for i := range s.rows {
		count += len(s.rows[i].terms)
	}
	return count
}

// gain returns what the objective gains when l turns true.
func (s *state) gain(l literal) num.Rat {
	if l.negated() {
		return s.profit[l.col()].Neg()
	}
	return s.profit[l.col()]
}

// addGain adds amount·l to the objective.
func (s *state) addGain(l literal, amount num.Rat) {
	if l.negated() {
		s.constant, amount = s.constant.Add(amount), amount.Neg()
	}
	if l.col() == s.truth.col() {
		s.constant = s.constant.Add(amount)
	} else {
		s.profit[l.col()] = s.profit[l.col()].Add(amount)
	}
}

// resolve returns the live literal or the constant that l equals. It halves the path as it goes.
func (s *state) resolve(l literal) literal {
	for !s.live(l) {
		next := s.image[l.col()]
		next = s.image[next.col()] ^ next&1
		s.image[l.col()] = next
		l = next ^ l&1
	}
	return l
}

// fix makes l true.
func (s *state) fix(l literal) { s.equate(l, s.truth) }

// equate removes the column of a, which equals b. The rows learn of it when they are next tidied.
func (s *state) equate(a, b literal) {
	a, b = s.resolve(a), s.resolve(b)
	if a.col() == b.col() {
		s.infeasible = s.infeasible || a != b
		return
	}
	if a.col() == s.truth.col() {
		a, b = b, a
	}
	j, image := a.col(), b^a&1
	s.addGain(image, s.profit[j])
	if image.col() == s.truth.col() {
		s.remove(j, image, standard.Fixed{Col: int32(j), Value: image == s.truth})
		return
	}
	s.pinned[image.col()] = s.pinned[image.col()] || s.pinned[j]
	s.remove(j, image, copied{col: int32(j), from: image})
}

func (s *state) remove(col int, image literal, step standard.Step) {
	s.image[col] = image
	s.steps = append(s.steps, step)
	s.changes++
}
