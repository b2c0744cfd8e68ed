package flip

// A step compares a sample of moves: some that repair a few broken rows, and some that gain profit.
// Scores are computed when needed, so a step costs the same in a problem of any size.

import (
	"iter"
	"math"
)

// The sizes of the samples.
const (
	rowSample    = 3
	termSample   = 30 // in each row
	gainerSample = 20
	swapSample   = 4 // for each flip that empties an exactly-one row
)

// choose sets the move. While rows are broken, a gain of profit is chosen only if it scores.
func (s *Search) choose() {
	s.move, s.score = s.move[:0], math.Inf(-1)
	if s.value < s.cutoff {
		for j := range s.sample(s.gainers.Members, gainerSample) {
			s.consider(j)
		}
	}
	if s.score <= 0 && len(s.broken.Members) > 0 {
		s.move, s.score = s.move[:0], math.Inf(-1)
	}
	for i := range s.sample(s.broken.Members, rowSample) {
		s.repair(i)
	}
}

// sample yields all the items, or n random ones if there are more.
func (s *Search) sample(items []int32, n int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for k := range min(n, len(items)) {
			if len(items) > n {
				k = s.rng.IntN(len(items))
			}
			if !yield(items[k]) {
				return
			}
		}
	}
}

// repair considers flips that move a broken row towards its sides.
func (s *Search) repair(i int32) {
	terms, over := s.terms.At(i), s.rows[i].sum > s.rows[i].capacity
	if len(terms) == 0 {
		return
	}
	at, wanted := s.rng.IntN(len(terms)), termSample
	for left := len(terms); left > 0 && wanted > 0; left-- {
		at++
		if at == len(terms) {
			at = 0
		}
		if l := terms[at].Literal; s.holds(l) == over {
			s.consider(int32(l.Col()))
			wanted--
		}
		s.visits += 2
	}
}

// consider compares the flip of j with the move. If it would empty a row
// that needs exactly one literal, some of the literals that could displace it are compared too.
func (s *Search) consider(j int32) {
	if !s.compare(j) {
		return
	}
	for _, e := range s.entries.At(j) {
		if r := &s.rows[e.row]; r.exclusive && r.floor > 0 && r.count == 1 && r.xor == j {
			terms := s.terms.At(e.row)
			at := s.rng.IntN(len(terms))
			for k := range min(len(terms), swapSample) {
				if other := int32(terms[(at+k)%len(terms)].Literal.Col()); other != j {
					s.compare(other)
				}
			}
			return
		}
	}
}

// compare makes the flip of j the move if it is better, or as good and longer unflipped.
// It returns false if j is tabu.
func (s *Search) compare(j int32) bool {
	if s.freeAt[j] > s.steps {
		return false
	}
	var score float64
	score, s.trial = s.compound(j, s.trial[:0])
	if score > s.score || score == s.score && s.freeAt[j] < s.freeAt[s.move[0]] {
		s.move, s.trial, s.score = s.trial, s.move, score
	}
	return true
}
