package domain

// Learning replaces the literals of a conflict by their explanations, newest first, until one
// is left from the conflict's level: the first unique implication point. Assumed literals have
// no explanation, and stay. Literals that the others imply are then removed, and the opposites
// of what remains are a clause that every point of interest satisfies.

import (
	"math"

	"cipc/corecore/internal/work"
)

// mark is what the analysis knows of a column's true literal.
type mark uint8

const (
	unseen  mark = iota
	implied      // it is in the conflict, or follows from what is
	needed       // it does not follow
)

// Minimisation gives up on deep chains and on long rows, where it costs more than it saves.
const (
	maxMinimiseDepth = 30
	maxMinimiseCost  = 300
)

// maxAnalysisTicks ends an analysis that explains many literals by long rows, which is quadratic.
const maxAnalysisTicks = 10_000 * int64(work.Propagation)

// analysis is the scratch space of learning.
type analysis struct {
	marks  []mark
	marked []int32
	clause []literal
	stack  []literal

	loaded    knapsack // the true terms of loadedRow
	loadedRow int32
	levels    []bool

	explanation int64   // counts them
	deadline    int64   // of this one, in ticks
	cited       []int32 // changes that are still to be explained
	rises       []rise
}

func (a *analysis) mark(l literal, m mark) {
	a.marks[l.Col()] = m
	a.marked = append(a.marked, int32(l.Col()))
}

func (a *analysis) unmark() {
	for _, col := range a.marked {
		a.marks[col] = unseen
	}
	a.marked = a.marked[:0]
}

// Backjump learns a clause from the conflict, and goes back to the first level at which that
// forces a literal. It returns the number of levels in the clause. The caller propagates next.
func (s *Solver) Backjump() int { return s.learn(0, math.MaxInt) }

// Retreat is Backjump for a tree search, which wants to stay where it is: it undoes only the
// conflict's level, and keeps the clause only if it has at most the given length, as it reports.
func (s *Solver) Retreat(longest int) bool { return s.learn(math.MaxInt, longest) > 0 }

// learn goes back no further than floor, if it can. It returns 0 if it keeps no clause.
func (s *Solver) learn(floor, longest int) int {
	var top int32
	for _, l := range s.conflict {
		top = max(top, s.levelOf(l))
	}
	if top == 0 {
		s.refuted = true
		return 0
	}
	s.Backtrack(int(top))
	s.analysis.loadedRow = none
	s.beginExplanation(maxAnalysisTicks)
	if !s.resolve(top) {
		// The assumed literals led to the conflict, so they are one themselves, with nothing to explain.
		s.analysis.unmark()
		s.Exclude()
		return s.learn(floor, longest)
	}
	glue := s.minimise()
	s.order.decay()

	clause := s.analysis.clause
	switch {
	case len(clause) == 1:
		s.Backtrack(0)
		s.assume(clause[0])
		return glue
	case len(clause) > longest:
		s.Backtrack(int(top) - 1)
		return 0
	}
	for at := 2; at < len(clause); at++ {
		if s.levelOf(clause[at]) > s.levelOf(clause[1]) {
			clause[1], clause[at] = clause[at], clause[1]
		}
	}
	s.Backtrack(min(int(top)-1, max(floor, int(s.levelOf(clause[1])))))
	ref := s.clauses.add(clause, literal(glue))
	s.clauses.arena[ref+usedField] = 1
	if s.truth[clause[1]] < 0 {
		s.assign(clause[0], byClause, ref)
	}
	return glue
}

// resolve leaves the clause in the analysis, with a literal of the top level first.
// It returns false if it would have to explain a literal after the deadline.
func (s *Solver) resolve(top int32) bool {
	a := &s.analysis
	a.clause = append(a.clause[:0], 0)
	pending, at := 0, len(s.trail)
	for reasons := s.conflict; ; reasons = a.stack {
		for _, l := range reasons {
			level := s.levelOf(l)
			if level == 0 || a.marks[l.Col()] != unseen {
				continue
			}
			a.mark(l, implied)
			s.order.bump(int32(s.meaning(l).Literal.Col()))
			if level == top {
				pending++
			} else {
				a.clause = append(a.clause, l.Not())
			}
		}
		at--
		for a.marks[s.trail[at].Col()] == unseen {
			at--
		}
		l := s.trail[at]
		pending--
		if pending == 0 {
			a.clause[0] = l.Not()
			return true
		}
		a.stack = a.stack[:0]
		ok := s.meter.Ticks <= a.deadline
		switch {
		case s.assigned[l.Col()].cause == assumed:
			a.clause, ok = append(a.clause, l.Not()), true
		case ok:
			a.stack, ok = s.explain(a.stack, l)
		}
		if !ok {
			return false
		}
	}
}

// minimise shortens the clause, clears the marks, and returns the number of levels in the clause.
func (s *Solver) minimise() int {
	a := &s.analysis
	for len(a.levels) <= s.Level() {
		a.levels = append(a.levels, false)
	}
	glue := 0
	for _, l := range a.clause {
		if level := s.levelOf(l); !a.levels[level] {
			a.levels[level] = true
			glue++
		}
	}
	a.stack = a.stack[:0]
	kept := 1
	for _, l := range a.clause[1:] {
		if !s.follows(l.Not(), 0) {
			a.clause[kept] = l
			kept++
		}
	}
	a.clause = a.clause[:kept]

	clear(a.levels[:s.Level()+1])
	s.meter.Ticks += 100 + 8*int64(len(a.marked))
	a.unmark()
	return glue
}

// follows reports whether the true literal l follows from older literals of the conflict.
func (s *Solver) follows(l literal, depth int) bool {
	a := &s.analysis
	if why := s.assigned[l.Col()]; why.cause == assumed || !a.levels[why.level] ||
		depth > maxMinimiseDepth || s.explanationCost(l) > maxMinimiseCost {
		return false
	}
	base := len(a.stack)
	s.beginExplanation(2 * maxMinimiseCost)
	var ok bool
	a.stack, ok = s.explain(a.stack, l)
	for at, end := base, len(a.stack); ok && at < end; at++ {
		switch reason := a.stack[at]; {
		case a.marks[reason.Col()] == implied || s.levelOf(reason) == 0:
		case a.marks[reason.Col()] == needed:
			ok = false
		case s.follows(reason, depth+1):
			a.mark(reason, implied)
		default:
			a.mark(reason, needed)
			ok = false
		}
	}
	a.stack = a.stack[:base]
	return ok
}
