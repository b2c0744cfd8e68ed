package presolve

// A row is kept over literals, with positive weights:
//
//	side 0:  Σ weight·literal       ≤ room[0]
//	side 1:  Σ weight·(1 − literal) ≤ room[1]
//
// Side 1 is the lower bound seen from above, so each rule is written once for both sides.
// In a tidy row side 0 always binds, and side 1 binds only in an equality or range.

import (
	"cipc/corecore/internal/engine"
	knapsack "cipc/corecore/internal/side"
)

type (
	literal = engine.Literal
	term    = knapsack.Term
)

func positive(col int) literal { return engine.Fix(col, true) }

// signed returns image if l is positive, and otherwise its complement.
func signed(image, l literal) literal { return image ^ l.Not()&1 }

func holds(l literal, x []float64) bool { return (x[l.Col()] == 1) == l.Value() }

// set makes l true or false in x.
func set(l literal, truth bool, x []float64) {
	x[l.Col()] = 0
	if truth == l.Value() {
		x[l.Col()] = 1
	}
}

// unbounded is the room of a side that does not bind, however many literals are fixed.
const unbounded = 1 << 61

type row struct {
	terms    []term // no column twice
	room     [2]int64
	total    int64 // of the weights
	heaviest int64
	tidyAt   int // state.removed when it was last tidied, or untidy
}

const untidy = -1

func (r *row) twoSided() bool { return r.room[1] < r.total }
func (r *row) equality() bool { return r.room[0]+r.room[1] == r.total }

// sides returns the number of sides that bind.
func (r *row) sides() int {
	if r.twoSided() {
		return 2
	}
	return 1
}

// measure brings total and heaviest up to date.
func (r *row) measure() {
	var total, heaviest int64
	for _, t := range r.terms {
		total += t.Weight
		heaviest = max(heaviest, t.Weight)
	}
	r.total, r.heaviest = total, heaviest
}

// flip exchanges the sides.
func (r *row) flip() {
	for k := range r.terms {
		r.terms[k].Literal ^= 1
	}
	r.room[0], r.room[1] = r.room[1], r.room[0]
}

// side is a row, doubled, plus 0 or 1.
type side int32

func sideOf(row, which int) side { return side(row<<1 | which) }
func (d side) row() int          { return int(d >> 1) }

// of returns the literal that takes room on side d, for a term of its row.
func (d side) of(t term) literal { return t.Literal ^ literal(d&1) }

// at returns the row of d, and the room of d in it.
func (s *state) at(d side) (*row, int64) {
	r := &s.rows[d.row()]
	return r, r.room[d&1]
}

// isClique reports whether d says that at most one of its literals is true.
func (s *state) isClique(d side) bool {
	r, room := s.at(d)
	return room == 1 && r.heaviest == 1
}

// isClause reports whether d says that at least one of its literals is false.
func (s *state) isClause(d side) bool {
	r, room := s.at(d)
	return room == r.total-1 && r.heaviest == 1
}

// edited notes a change to r.
func (s *state) edited(r *row) {
	r.tidyAt = untidy
	s.changes++
}

// drop empties r, which tidy then removes.
func (s *state) drop(r *row) {
	*r = row{room: [2]int64{unbounded, unbounded}}
	s.edited(r)
}

// hash scatters a key and its weight. Sums of hashes identify sets, whatever their order.
func hash(key int32, weight int64) uint64 {
	h := uint64(key+1)*0x9e3779b97f4a7c15 + uint64(weight)*0xc2b2ae3d27d4eb4f
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>29
}

// bit returns the place of key in a signature. One set lies within another only if its signature does.
func bit(key int32) uint64 { return 1 << (uint32(key) * 0x9e3779b1 >> 26) }
