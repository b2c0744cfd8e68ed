package domain

// An explanation is a list of true literals that together forced another, or that cannot all
// hold. That of a knapsack is worked out only when the analysis of a conflict asks for it.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/side"
)

// explain appends the literals that forced l, which was not assumed.
func (s *Solver) explain(dst []literal, l literal) []literal {
	switch a := s.assigned[l.Col()]; a.cause {
	case byLiteral:
		return append(dst, literal(a.ref))
	case byClause:
		return s.negations(dst, a.ref, l)
	default:
		return s.cover(dst, s.trueTerms(a.ref), s.weightIn(a.ref, l.Not()), a.position)
	}
}

// explanationCost returns the length of the constraint that forced l.
func (s *Solver) explanationCost(l literal) int {
	switch a := s.assigned[l.Col()]; a.cause {
	case byClause:
		return len(s.clauses.literals(a.ref))
	case byKnapsack:
		return len(s.f.knapsacks[a.ref].terms)
	default:
		return 1
	}
}

// negations appends the opposites of a clause's literals, but for one, and notes the clause as used.
func (s *Solver) negations(dst []literal, ref int32, except literal) []literal {
	s.clauses.arena[ref+usedField] = 1
	lits := s.clauses.literals(ref)
	s.meter.Ticks += int64(len(lits))
	for _, l := range lits {
		if l != except {
			dst = append(dst, l.Not())
		}
	}
	return dst
}

// trueTerms returns what is left of a row's capacity at level 0, with the terms that are true above it.
// One analysis asks again and again about the same long row, so the last answer is kept.
func (s *Solver) trueTerms(row int32) knapsack {
	a := &s.analysis
	if a.loadedRow != row {
		k := s.f.knapsacks[row]
		if row == objectiveRow {
			k.capacity = s.allowed
		}
		s.load(k)
		a.loadedRow = row
	}
	return a.loaded
}

func (s *Solver) load(k knapsack) {
	held := s.analysis.loaded.terms[:0]
	for _, t := range k.terms {
		switch {
		case s.truth[t.Literal] <= 0:
		case s.levelOf(t.Literal) == 0:
			k.capacity -= t.Weight
		default:
			held = append(held, t)
		}
	}
	s.meter.Ticks += int64(len(k.terms)) / 2
	s.analysis.loaded, s.analysis.loadedRow = knapsack{held, k.capacity}, noRow
}

// weightIn returns the weight of l in a row that holds it.
func (s *Solver) weightIn(row int32, l literal) int64 {
	occurrences := s.f.inKnapsacks.At(int32(l))
	at, _ := slices.BinarySearchFunc(occurrences, row, func(o occurrence, row int32) int { return int(o.row - row) })
	return occurrences[at].weight
}

// cover appends some of the true terms k, from before the given place in the trail, that overfill it
// with the extra weight. Light terms are left out while the rest suffice, unless the analysis has them.
func (s *Solver) cover(dst []literal, k knapsack, extra int64, before int32) []literal {
	spare := extra - k.capacity - 1
	for _, t := range k.terms {
		if s.assigned[t.Literal.Col()].position < before {
			spare += t.Weight
		}
	}
	s.meter.Ticks += 2 + int64(len(k.terms))
	for _, t := range slices.Backward(k.terms) {
		switch {
		case s.assigned[t.Literal.Col()].position >= before:
		case t.Weight <= spare && s.analysis.marks[t.Literal.Col()] != implied:
			spare -= t.Weight
		default:
			dst = append(dst, t.Literal)
		}
	}
	return dst
}

// Violates reports whether the trail leaves no way to meet Σ weights·x ≤ upper, a row that the
// caller has proved for every point of interest. If so, that is the conflict to learn from.
func (s *Solver) Violates(cols []int32, weights []float64, upper float64) bool {
	proof := &s.analysis.proof
	proof.Read(cols, weights, -engine.Inf, upper, s.f.domains)
	s.load(knapsack{proof.Terms, proof.Capacity})
	k := &s.analysis.loaded
	var load int64
	for _, t := range k.terms {
		load += t.Weight
	}
	s.meter.Ticks += int64(len(cols) + 12*len(k.terms))
	if load <= k.capacity {
		return false
	}
	side.Sort(k.terms)
	s.conflict = s.cover(s.conflict[:0], *k, 0, math.MaxInt32)
	return true
}

// Exclude takes all the decided and assumed literals as the conflict to learn from.
func (s *Solver) Exclude() {
	s.conflict = s.conflict[:0]
	for _, l := range s.trail[len(s.Facts()):] {
		if s.assigned[l.Col()].cause == assumed {
			s.conflict = append(s.conflict, l)
		}
	}
}
