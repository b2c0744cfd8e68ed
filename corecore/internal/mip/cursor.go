package mip

// A cursor is a propagator and an LP that stand at the same place in the tree. Each fixing of
// the path opens one level. What reduced costs or probes prove there is assumed on that level,
// so it lasts for as long as the path begins the same way. A proof that a place is empty,
// whether from propagation or from the LP's duals, becomes a clause if that is short.

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

// verdict is what a cursor found at its place.
type verdict uint8

const (
	empty    verdict = iota // no point of interest is there, and the cursor has moved off
	solved                  // the LP is optimal, and agrees with the trail
	paused                  // the budget or the context ran out
	troubled                // the LP failed; its bound is still safe
)

const (
	longestClause = 30
	// Proofs are analysed while at least one in so many gives a clause.
	proofsPerClause = 10
	freeProofs      = 50
)

type cursor struct {
	*reasoner
	board engine.BinaryIncumbent
	lp    *simplex.LP

	path    []engine.Literal // the decision of each level, and stale ones beyond
	applied []engine.Literal // the trail, as the LP knows it
	extra   int64            // work outside the propagator and the LP

	proof           simplex.Row
	proofs, clauses int
	tightened       []simplex.Tightening
	implied         []engine.Literal
	open            []fraction
	values          []float64
}

func newCursor(w *worker, lp *simplex.LP) *cursor {
	return &cursor{reasoner: newReasoner(w.team, w.team.formula), board: w.board, lp: lp, extra: w.team.passWork()}
}

func (c *cursor) work() int64 { return c.Work() + c.lp.Work() + c.extra }

// replace gives the cursor another LP of the same problem, with no column fixed.
func (c *cursor) replace(lp *simplex.LP) {
	c.extra += c.lp.Work()
	c.lp, c.applied = lp, c.applied[:0]
}

// moveTo goes to the end of path, and reports whether any point may be there.
func (c *cursor) moveTo(path []engine.Literal) bool {
	if !c.refresh() {
		return false
	}
	shared := 0
	for shared < min(c.Level(), len(path)) && c.path[shared] == path[shared] {
		shared++
	}
	c.Backtrack(shared)
	return c.follow(path[shared:])
}

// follow adds fixings to the path, and reports whether any point may be there.
func (c *cursor) follow(fixings []engine.Literal) bool {
	for _, l := range fixings {
		if c.True(l.Not()) {
			return false
		}
		c.path = append(c.path[:c.Level()], l)
		if c.Decide(l); !c.propagate() {
			return false
		}
	}
	return true
}

// propagate reports whether the trail is free of conflict. If it is not, the cursor moves off.
func (c *cursor) propagate() bool {
	if c.Propagate() {
		return true
	}
	c.retreat()
	return false
}

// retreat learns from the conflict, and from any that follow. It reports whether it kept the first clause.
func (c *cursor) retreat() bool {
	kept := !c.Refuted() && c.Retreat(longestClause)
	for !c.Propagate() && !c.Refuted() {
		c.Retreat(longestClause)
	}
	if c.Refuted() {
		c.team.finish()
	}
	return kept
}

// assume adds literals on free columns, proved for this place, and reports whether any point may be left.
func (c *cursor) assume(lits ...engine.Literal) bool {
	for _, l := range lits {
		c.Assume(l)
	}
	return c.propagate()
}

// apply gives the LP the bounds of the trail, and reports whether its last point breaks any of the new ones.
func (c *cursor) apply() (moved bool) {
	stable := min(c.Stable(), len(c.applied))
	for _, l := range c.applied[stable:] {
		c.lp.Free(l.Col())
	}
	fresh, x := c.Trail()[stable:], c.lp.X()
	c.extra += int64(len(c.applied)-stable+len(fresh)) / 200
	c.applied = append(c.applied[:stable], fresh...)
	for _, l := range fresh {
		moved = moved || distance(x[l.Col()], l) > simplex.Integrality
		c.lp.Fix(l)
	}
	return moved
}

// distance returns how far a column at x must move to satisfy l.
func distance(x float64, l engine.Literal) float64 {
	if l.Value() {
		return math.Abs(1 - x)
	}
	return math.Abs(x)
}

// solve solves the LP here, and fixes columns by their reduced costs.
func (c *cursor) solve(ctx context.Context, budget int64) verdict {
	c.apply()
	for end := c.lp.Work() + budget; ; {
		if c.FreeCount() == 0 {
			c.board.Try(c.point())
			c.extra += c.team.passWork()
			return empty
		}
		cutoff := c.board.Cutoff()
		switch c.lp.Solve(ctx, simplex.Limits{Cutoff: engine.Widen(cutoff), Work: max(end-c.lp.Work(), 1)}) {
		case simplex.Infeasible, simplex.CutOff:
			c.analyse(cutoff)
			return empty
		case simplex.Stopped:
			if ctx.Err() != nil || c.lp.Work() >= end {
				return paused
			}
			return troubled
		}
		if cutoff == engine.NoCutoff {
			return solved
		}
		c.tightened, c.implied = c.lp.Implied(float64(cutoff), c.tightened[:0]), c.implied[:0]
		for _, t := range c.tightened {
			c.implied = append(c.implied, t.Literal())
		}
		if !c.assume(c.implied...) {
			return empty
		}
		if !c.apply() && c.FreeCount() > 0 {
			return solved
		}
	}
}

// analyse learns from the LP's proof that this place is empty.
func (c *cursor) analyse(cutoff int64) {
	if c.Level() == 0 {
		c.team.finish()
		return
	}
	// Even when they seldom help, a few proofs are tried, as that can change.
	if c.proofs++; c.proofs > freeProofs+proofsPerClause*c.clauses && c.proofs%freeProofs != 0 {
		return
	}
	c.lp.Proof(engine.Widen(cutoff), &c.proof)
	if c.Violates(c.proof.Col, c.proof.Weight, c.proof.Upper) && c.retreat() {
		c.clauses++
	}
}

// offerRounded offers the LP point, rounded to the nearest 0/1 point.
func (c *cursor) offerRounded() {
	c.values = c.lpPoint(c.values)
	for j, x := range c.values {
		c.complete[j] = x > 0.5
	}
	c.extra += c.team.passWork()
	c.board.Try(c.complete)
}
