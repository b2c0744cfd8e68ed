package domain

// An explanation is a list of true literals that together forced another, or that cannot all
// hold. That of a knapsack is worked out only when the analysis of a conflict asks for it.

import "slices"

// explain appends the literals that forced l, which was not assumed. Through bounds, it gives up at
// the deadline, and leaves out what it has found since beginExplanation.
func (s *Solver) explain(dst []literal, l literal) ([]literal, bool) {
	switch a := s.assigned[l.Col()]; a.cause {
	case byLiteral:
		return append(dst, literal(a.ref)), true
	case byClause:
		return s.negations(dst, a.ref, l), true
	case byBound:
		s.analysis.cited = append(s.analysis.cited, a.ref)
		return s.expand(dst)
	default:
		return s.cover(dst, s.trueTerms(a.ref), s.weightIn(a.ref, l.Not()), a.position), true
	}
}

// explanationCost returns the length of the constraint that forced l.
func (s *Solver) explanationCost(l literal) int {
	switch a := s.assigned[l.Col()]; a.cause {
	case byClause:
		return len(s.clauses.literals(a.ref))
	case byKnapsack:
		return len(s.f.knapsacks[a.ref].terms)
	case byBound:
		return len(s.f.rows.At(s.bounds.changes[a.ref].row))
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
	if a.loadedRow == row {
		return a.loaded
	}
	k, held := s.f.knapsacks[row], a.loaded.terms[:0]
	if row == objectiveRow {
		k.capacity = s.allowed
	}
	for _, t := range k.terms {
		switch {
		case s.truth[t.Literal] <= 0:
		case s.levelOf(t.Literal) == 0:
			k.capacity -= t.Weight
		default:
			held = append(held, t)
		}
	}
	s.meter.Add(len(k.terms) / 2)
	a.loaded, a.loadedRow = knapsack{held, k.capacity}, row
	return a.loaded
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

// Exclude takes all the decided and assumed literals as the conflict to learn from.
func (s *Solver) Exclude() { s.conflict = s.assumptions(s.conflict[:0], len(s.trail)) }

// assumptions appends the literals that were decided or assumed above level 0, before a place in the trail.
func (s *Solver) assumptions(dst []literal, before int) []literal {
	for _, l := range s.trail[s.rootLength():before] {
		if s.assigned[l.Col()].cause == assumed {
			dst = append(dst, l)
		}
	}
	s.meter.Add((before - s.rootLength()) / 2)
	return dst
}
