package domain

// Clauses lie end to end in one arena, each behind a short header. When the learned ones
// pass their allowance, the worse half goes: first those that no conflict has used lately,
// then those that span the most levels (Audemard and Simon's glue). The allowance grows
// to a ceiling, so memory is bounded however long the search runs.

import (
	"cmp"
	"slices"
)

// The header of a clause.
const (
	sizeField   = iota
	resumeField // where the search for a watch goes on
	glueField   // 0 for a row of the problem
	usedField   // 1 if a conflict has used it since the last clean-up
	headerSize
)

const (
	firstAllowance = 2000 // learned clauses
	allowanceStep  = 200
	maxAllowance   = 40_000
	maxLearnedSize = 4 << 20 // arena cells
	keptGlue       = 3       // up to this, a clause need not be used to be kept
)

// pair stands for the clause of a watch whose blocker is the only other literal.
const pair = -1

// watch is a clause with one of its literals: while that is true, the clause needs no visit.
type watch struct {
	clause  int32
	blocker literal
}

type clauseStore struct {
	arena     []literal
	watches   [][]watch // the first is empty
	listOf    []int32   // by literal: its place in watches. Most literals of a large problem are never watched.
	given     int       // the arena up to here holds the problem's own clauses
	learned   int
	allowance int
}

func (c *clauseStore) literals(ref int32) []literal {
	first := ref + headerSize
	return c.arena[first : first+int32(c.arena[ref+sizeField])]
}

// add stores a clause of two or more literals, and watches the first two.
func (c *clauseStore) add(lits []literal, glue literal) int32 {
	ref := int32(len(c.arena))
	c.arena = append(append(c.arena, literal(len(lits)), 2, glue, 0), lits...)
	watched := ref
	if len(lits) == 2 {
		watched = pair
	}
	c.watch(lits[0], watch{watched, lits[1]})
	c.watch(lits[1], watch{watched, lits[0]})
	if glue > 0 {
		c.learned++
	}
	return ref
}

func (c *clauseStore) watch(l literal, w watch) {
	at := c.listOf[l]
	if at == 0 {
		at = int32(len(c.watches))
		c.listOf[l], c.watches = at, append(c.watches, nil)
	}
	c.watches[at] = append(c.watches[at], w)
}

func (s *Solver) loadClauses() {
	s.clauses = clauseStore{watches: [][]watch{nil}, listOf: make([]int32, 2*s.f.cols), allowance: firstAllowance}
	s.addGiven()
}

func (s *Solver) addGiven() {
	for c := range int32(s.f.clauses.Len()) {
		s.addAtRoot(s.f.clauses.At(c), 0)
	}
	s.clauses.given = len(s.clauses.arena)
}

// addAtRoot stores what level 0 leaves of a clause.
func (s *Solver) addAtRoot(lits []literal, glue literal) {
	s.meter.Ticks += 10 + int64(len(lits))
	open := s.analysis.clause[:0]
	for _, l := range lits {
		if s.truth[l] > 0 {
			return
		}
		if s.truth[l] == 0 {
			open = append(open, l)
		}
	}
	s.analysis.clause = open
	switch len(open) {
	case 0:
		s.refuted = true
	case 1:
		s.assume(open[0])
	default:
		s.clauses.add(open, glue)
	}
}

// Crowded reports whether it is time to call Forget.
func (s *Solver) Crowded() bool {
	c, b := &s.clauses, &s.bounds
	return c.learned > c.allowance || len(c.arena)-c.given > maxLearnedSize || len(b.branches)-len(b.spare) > b.allowance
}

// Forget goes back to level 0, and drops half of the learned clauses, and the literals that only those held. The caller propagates next.
func (s *Solver) Forget() {
	s.Backtrack(0)
	c := &s.clauses
	old := clauseStore{arena: slices.Clone(c.arena[c.given:])}
	refs := old.bestFirst()

	c.arena, c.learned = c.arena[:0], 0
	c.allowance = min(c.allowance+allowanceStep, maxAllowance)
	for at, watches := range c.watches {
		// A list that was long once must not keep its room for ever.
		if cap(watches) > 4*len(watches)+16 {
			watches = nil
		}
		c.watches[at] = watches[:0]
	}
	s.meter.Ticks += int64(len(c.listOf))
	s.addGiven()
	for _, ref := range refs[:len(refs)/2] {
		if len(c.arena)-c.given > maxLearnedSize/2 {
			break
		}
		s.addAtRoot(old.literals(ref), old.arena[ref+glueField])
	}
	if len(s.bounds.branches) > 0 && s.Propagate() {
		s.dropThresholds()
	}
}

// bestFirst lists the clauses in the order in which they are worth keeping.
func (c *clauseStore) bestFirst() []int32 {
	var refs []int32
	for ref := int32(0); int(ref) < len(c.arena); ref += headerSize + int32(c.arena[ref+sizeField]) {
		refs = append(refs, ref)
		if c.arena[ref+glueField] <= keptGlue {
			c.arena[ref+usedField] = 1
		}
	}
	slices.SortFunc(refs, func(a, b int32) int {
		return cmp.Or(
			cmp.Compare(c.arena[b+usedField], c.arena[a+usedField]),
			cmp.Compare(c.arena[a+glueField], c.arena[b+glueField]),
			cmp.Compare(b, a))
	})
	return refs
}
