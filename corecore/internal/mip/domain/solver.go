package domain

// The solver's state is a trail of true literals, cut into levels. A level opens with a
// decision, and goes on with what follows from it. Level 0 holds for the whole search.

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
)

// cause is the kind of constraint that made a literal true.
type cause uint8

const (
	assumed    cause = iota // decided, or proved by the caller
	byLiteral               // a clique or a clause of two; ref is the other, true, literal
	byClause                // ref is its place in the arena
	byKnapsack              // ref is its row
)

// assignment says when and why a column got its value.
type assignment struct {
	level, position int32
	ref             int32
	cause           cause
}

// counter is the changing part of a knapsack.
type counter struct {
	slack    int64
	heaviest int64
	scanned  int32 // the terms before this one are assigned
	settled  int32 // the same, at level 0
}

// Solver holds a partial point and the clauses learned so far. It is for one goroutine.
type Solver struct {
	f        *Formula
	truth    []int8 // by literal: 1 true, -1 false, 0 open
	assigned []assignment
	trail    []literal
	starts   []int // where each level after 0 begins in the trail
	head     int   // the literals before it have been propagated
	stable   int
	counters []counter
	allowed  int64 // the capacity of the objective row
	refuted  bool
	conflict []literal // true literals that cannot all hold
	meter    work.Meter

	clauses  clauseStore
	order    order
	analysis analysis

	// Phase is the last value of each column, which Pick gives it again. The caller may change it.
	Phase []bool
}

// New returns a solver at level 0, with what the rows force by themselves on its trail.
func New(f *Formula) *Solver {
	s := &Solver{
		f:        f,
		truth:    make([]int8, 2*f.cols),
		assigned: make([]assignment, f.cols),
		trail:    make([]literal, 0, f.cols),
		counters: make([]counter, len(f.knapsacks)),
		allowed:  f.knapsacks[objectiveRow].capacity,
		meter:    work.Meter{Rate: work.Propagation},
		order:    newOrder(f.cols),
		Phase:    make([]bool, f.cols),
	}
	s.analysis.marks = make([]mark, f.cols)
	s.loadClauses()
	for r, k := range f.knapsacks {
		if len(k.terms) > 0 {
			s.counters[r] = counter{slack: k.capacity, heaviest: k.terms[0].Weight}
			s.force(int32(r))
		}
	}
	s.Propagate()
	return s
}

// Work returns the effort spent so far.
func (s *Solver) Work() int64 { return s.meter.Work() }

// Refuted reports whether level 0 is contradictory, so that no point is left.
func (s *Solver) Refuted() bool { return s.refuted }

// Level returns the number of decisions in force.
func (s *Solver) Level() int { return len(s.starts) }

// Trail returns the true literals, oldest first.
func (s *Solver) Trail() []engine.Literal { return s.trail }

// Facts returns the part of the trail at level 0.
func (s *Solver) Facts() []engine.Literal {
	if len(s.starts) == 0 {
		return s.trail
	}
	return s.trail[:s.starts[0]]
}

// Stable returns how much of the trail has stood since the last call.
func (s *Solver) Stable() int {
	stable := s.stable
	s.stable = len(s.trail)
	return stable
}

// True reports whether l holds.
func (s *Solver) True(l engine.Literal) bool { return s.truth[l] > 0 }

// Free reports whether a column has no value yet.
func (s *Solver) Free(col int) bool { return s.truth[2*col] == 0 }

// FreeCount returns the number of columns without a value.
func (s *Solver) FreeCount() int { return s.f.cols - len(s.trail) }

// Bound returns the objective with every free column at its better value. It needs a propagated trail.
func (s *Solver) Bound() float64 {
	return float64(s.f.ideal - s.allowed + s.counters[objectiveRow].slack)
}

// Decide opens a level with l, which must not be false. The trail must be propagated.
func (s *Solver) Decide(l engine.Literal) {
	s.starts = append(s.starts, len(s.trail))
	s.Assume(l)
}

// Assume adds l to the current level, as the caller has proved that it follows.
// Only at level 0 may it be false, and then the solver is refuted.
func (s *Solver) Assume(l engine.Literal) {
	switch {
	case s.truth[l] == 0:
		s.assign(l, assumed, 0)
	case s.truth[l] < 0:
		s.refuted = true
	}
}

// Require goes back to level 0, and from then on admits only points worth at least cutoff.
func (s *Solver) Require(cutoff float64) {
	s.Backtrack(0)
	allowed := s.f.ideal - int64(min(max(math.Ceil(cutoff), engine.NoCutoff), engine.NoBound))
	if allowed >= s.allowed {
		return
	}
	objective := &s.counters[objectiveRow]
	objective.slack -= s.allowed - allowed
	s.allowed = allowed
	if objective.slack < 0 {
		s.refuted = true
		return
	}
	s.force(objectiveRow)
}

// Backtrack undoes every level above the given one.
func (s *Solver) Backtrack(level int) {
	if level >= len(s.starts) {
		return
	}
	keep := s.starts[level]
	for at := len(s.trail) - 1; at >= keep; at-- {
		l := s.trail[at]
		if at < s.head {
			occurrences := s.f.inKnapsacks.At(int32(l))
			for _, o := range occurrences {
				c := &s.counters[o.row]
				c.slack += o.weight
				c.scanned = c.settled
			}
			s.meter.Ticks += int64(len(occurrences)) / 2
		}
		s.truth[l], s.truth[l.Not()] = 0, 0
		s.Phase[l.Col()] = l.Value()
		s.order.insert(int32(l.Col()))
	}
	s.meter.Ticks += 2 * int64(len(s.trail)-keep)
	s.trail, s.starts = s.trail[:keep], s.starts[:level]
	s.head, s.stable = min(s.head, keep), min(s.stable, keep)
}

func (s *Solver) assign(l literal, why cause, ref int32) {
	s.truth[l], s.truth[l.Not()] = 1, -1
	s.assigned[l.Col()] = assignment{int32(len(s.starts)), int32(len(s.trail)), ref, why}
	s.trail = append(s.trail, l)
}

func (s *Solver) levelOf(l literal) int32 { return s.assigned[l.Col()].level }
