package domain

// A change of a bound is explained by the changes before it in the row that forced it, and those in turn,
// until only literals are left. So a conflict among bounds of any kind gives a plain clause. As much of
// each row is left out, or taken at an earlier bound, as its violation can spare.

import (
	"cmp"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// rise is a term of a violated row that is above its bound at level 0.
type rise struct {
	view   view
	change int32 // that put it there, or none for the literal of a binary column
	weight float64
	amount float64
}

// beginConflict empties the conflict, and starts an explanation.
func (s *Solver) beginConflict() {
	s.conflict = s.conflict[:0]
	s.beginExplanation(maxAnalysisTicks)
}

// beginExplanation forgets which changes have been explained, and allows so many ticks for more.
func (s *Solver) beginExplanation(ticks int64) {
	a := &s.analysis
	a.explanation++
	a.deadline, a.cited = s.meter.Ticks+ticks, a.cited[:0]
}

// endConflict makes the conflict the given literals, and those behind the cited changes.
func (s *Solver) endConflict(lits []literal) {
	var ok bool
	s.conflict, ok = s.expand(lits)
	if !ok {
		s.Exclude()
	}
}

// cite appends the literal of a change, or else leaves the change for expand.
func (s *Solver) cite(dst []literal, at int32) []literal {
	if at == none {
		return dst
	}
	a, c := &s.analysis, &s.bounds.changes[at]
	if c.literal != none {
		return append(dst, c.literal)
	}
	if c.seen != a.explanation {
		c.seen, a.cited = a.explanation, append(a.cited, at)
	}
	return dst
}

// expand appends the literals behind the cited changes. It gives up at the deadline.
func (s *Solver) expand(dst []literal) ([]literal, bool) {
	a := &s.analysis
	for len(a.cited) > 0 && s.meter.Ticks <= a.deadline {
		at := a.cited[len(a.cited)-1]
		a.cited = a.cited[:len(a.cited)-1]
		c := s.bounds.changes[at]
		if c.row == none {
			dst = s.assumptions(dst, int(c.position))
			continue
		}
		// The row has no room for the opposite view beyond the new bound.
		beyond := -c.value
		if s.f.kinds[c.view.Col()] != continuous {
			beyond++
		}
		dst = s.citeRow(dst, c.row, at, c.view.Not(), beyond)
	}
	return dst, len(a.cited) == 0
}

// citeRow cites changes, from before a given one, that violate a row when one view, or none, is at the given value.
func (s *Solver) citeRow(dst []literal, row, before int32, forced view, value float64) []literal {
	terms, sum := s.f.rows.At(row), s.newExcess(s.rows.activities[row].upper)
	for _, t := range terms {
		if t.view == forced {
			sum.add(s.f.below(t.weight, value))
			continue
		}
		at := s.bounds.last[t.view]
		for at >= before {
			at = s.bounds.changes[at].previous
			s.meter.Ticks++
		}
		s.addTerm(&sum, t.view, t.weight, at)
	}
	s.meter.Add(5 + 2*len(terms))
	return s.citeRises(dst, sum.least(len(terms)))
}

// excess adds up by how much a row is violated.
type excess struct{ sum, magnitude float64 }

func (s *Solver) newExcess(upper float64) excess {
	s.analysis.rises = s.analysis.rises[:0]
	return excess{-upper, math.Abs(upper)}
}

func (e *excess) add(part float64) { e.sum, e.magnitude = e.sum+part, e.magnitude+math.Abs(part) }

func (e *excess) least(terms int) float64 { return e.sum - sumError(terms, e.magnitude) }

// addTerm adds a term at the bound that a change gave it, and lists its rise.
func (s *Solver) addTerm(sum *excess, v view, weight float64, at int32) {
	part := s.f.below(weight, s.bounds.valueAt(v, at))
	sum.add(part)
	if at != none {
		s.analysis.rises = append(s.analysis.rises, rise{v, at, weight, part - s.f.below(weight, s.bounds.root[v])})
	}
}

// citeRises cites the listed rises, less parts that add up to less than spare. The last go first, unless the analysis has them.
func (s *Solver) citeRises(dst []literal, spare float64) []literal {
	b := &s.bounds
	for _, r := range slices.Backward(s.analysis.rises) {
		l := r.view
		if r.change != none {
			l = b.changes[r.change].literal
		}
		switch {
		case l != none && s.analysis.marks[l.Col()] == implied:
			dst = append(dst, l)
		case r.amount < spare:
			spare -= r.amount
		case r.change == none:
			dst = append(dst, l)
		default:
			at, now, loss := r.change, s.f.below(r.weight, b.changes[r.change].value), 0.0
			for earlier := b.changes[at].previous; earlier != none; earlier = b.changes[at].previous {
				more := now - s.f.below(r.weight, b.changes[earlier].value)
				if !(more < spare) {
					break
				}
				at, loss = earlier, more
			}
			dst, spare = s.cite(dst, at), spare-loss
		}
	}
	s.meter.Add(2 * len(s.analysis.rises))
	return dst
}

// Violates reports whether the domains leave no way to meet Σ weights·x ≤ upper, a row that the
// caller has proved for every point of interest. If so, that is the conflict to learn from.
func (s *Solver) Violates(cols []int32, weights []float64, upper float64) bool {
	a, sum := &s.analysis, s.newExcess(upper)
	for k, j := range cols {
		v, weight := engine.Fix(int(j), weights[k] > 0), math.Abs(weights[k])
		switch {
		case weight == 0:
		case s.f.kinds[j] != binary:
			s.addTerm(&sum, v, weight, s.bounds.last[v])
		case s.truth[v] > 0:
			sum.add(max(weights[k], 0))
			if s.levelOf(v) > 0 {
				a.rises = append(a.rises, rise{v, none, weight, weight})
			}
		default:
			sum.add(min(weights[k], 0))
		}
	}
	s.meter.Add(len(cols) + 12*len(a.rises))
	spare := sum.least(len(cols))
	if !(spare > 0) {
		return false
	}
	slices.SortFunc(a.rises, func(a, b rise) int { return cmp.Or(cmp.Compare(b.amount, a.amount), cmp.Compare(a.view, b.view)) })
	s.beginConflict()
	s.endConflict(s.citeRises(s.conflict, spare))
	return true
}
