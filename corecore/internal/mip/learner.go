package mip

// Conflict-driven clause learning, with no LP. It decides the most active column at its saved
// phase, and learns a clause from each conflict. It starts again from level 0 when the recent
// clauses are worse than usual, and at growing intervals it resets the phases: to the incumbent,
// to the LP point, or to a constant. Each solution raises the cutoff, until nothing is left.

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
)

const (
	// A restart comes when the quick mean of the clauses' glue passes the slow one by a margin.
	quickGlueRate = 1.0 / 32
	slowGlueRate  = 1.0 / 4096
	restartMargin = 1.1
	minRestartGap = 20 // conflicts

	rephaseStep = 500 // conflicts; the interval grows by this much each time

	guideConflicts = 20 // that an LP value of 1 counts as, in a column's activity

	// maxRefusals retires the learner: it would need a clause for every refused point.
	maxRefusals = 1000
)

// learner is the tactic of clause learning. It takes hints from the dives and the tree, but has its own solver.
type learner struct {
	*diver
	solver *reasoner
	guided bool  // the phases have been set from the root LP
	cutoff int64 // when they were last set from the incumbent

	conflicts            int64
	quickGlue, slowGlue  float64
	restartAt, rephaseAt int64
	rephases             int64
	refusals             int
}

func (l *learner) claim() claim {
	switch {
	case l.refusals > maxRefusals:
		return claim{}
	case l.team.priced == 0:
		return claim{3, 3}
	}
	c := claim{0.03, 0.1}
	if l.board.Cutoff() == engine.NoCutoff {
		c = claim{0.4, 0.5}
	}
	blind := 2 * math.Pow(l.blindness(), 4)
	return claim{c.floor + blind, c.top + blind}
}

// blindness estimates how often a fixing leaves the LP value as it is. Where it nearly always does,
// the LP only slows the search down. Until there is a record, it goes by the columns without profit.
func (l *learner) blindness() float64 {
	const priorCount = 20
	prior := 1 - float64(l.team.priced)/float64(l.team.Problem.Cols())
	return (l.costs.flat.sum + priorCount*prior) / float64(l.costs.flat.count+priorCount)
}

func (l *learner) step(ctx context.Context, budget int64) int64 {
	var start int64
	if l.solver == nil {
		l.begin()
	} else {
		start = l.solver.Work()
	}
	s := l.solver
	l.follow()
	for alive := l.restart(); alive && ctx.Err() == nil; {
		switch {
		case !s.Propagate():
			alive = l.learn()
		case s.Work()-start >= budget:
			alive = false
		case s.FreeCount() == 0:
			l.offer()
			return s.Work() - start + l.team.passWork()
		case l.conflicts >= l.restartAt && l.quickGlue > restartMargin*l.slowGlue:
			s.Backtrack(0)
			alive = l.restart()
		default:
			s.Decide(s.Pick())
		}
	}
	return s.Work() - start
}

// begin makes the solver, with each column at its better value, and the order a little shuffled.
func (l *learner) begin() {
	l.solver, l.cutoff = newReasoner(l.team, l.team.formula), engine.NoCutoff
	for j, profit := range l.team.Problem.Profit {
		l.solver.Phase[j] = profit > 0
		if l.id > 0 {
			l.solver.Favour(j, l.rng.Float64()/100)
		}
	}
	l.rephaseAt = rephaseStep
}

// offer posts the point on the trail, and rules it out, whether or not it is accepted.
func (l *learner) offer() {
	if !l.board.Try(l.solver.point()) {
		l.refusals++
	}
	l.solver.Exclude()
	if l.learn() {
		l.solver.refresh()
	}
}

// learn takes in a conflict, and reports whether any point is left.
func (l *learner) learn() bool {
	s := l.solver
	if !s.Refuted() {
		glue := float64(s.Backjump())
		l.conflicts++
		warmUp := 1 / float64(l.conflicts)
		l.quickGlue += (glue - l.quickGlue) * max(quickGlueRate, warmUp)
		l.slowGlue += (glue - l.slowGlue) * max(slowGlueRate, warmUp)
	}
	if s.Refuted() {
		l.team.finish()
	}
	return !s.Refuted()
}

// restart brings the solver up to date, and reports whether any point is left.
func (l *learner) restart() bool {
	l.restartAt = l.conflicts + minRestartGap
	if l.conflicts >= l.rephaseAt {
		l.rephases++
		l.rephaseAt = l.conflicts + rephaseStep*(l.rephases+1)
		l.rephase()
	}
	return l.solver.refresh()
}

// follow turns the search towards a new incumbent, the first LP point, or the end of a failed dive.
func (l *learner) follow() {
	if cutoff := l.board.Cutoff(); cutoff != l.cutoff && l.aimAtIncumbent() {
		l.cutoff = cutoff
	}
	if g := l.team.solvedGuide(); !l.guided && g != nil {
		l.guided = true
		l.aimAt(g.x)
	}
	if l.landed {
		l.landed = false
		l.aimAt(l.landing)
	}
}

func (l *learner) rephase() {
	turn := (l.rephases + int64(l.id)) % 4
	switch {
	case turn%2 == 0 && l.aimAtIncumbent():
	case turn == 1 && l.guided:
		l.aimAt(l.team.guide.Load().x)
	default:
		l.solver.Backtrack(0)
		for j := range l.solver.Phase {
			l.solver.Phase[j] = turn >= 2
		}
	}
}

func (l *learner) aimAtIncumbent() bool {
	best := l.team.incumbent()
	if best != nil {
		l.solver.Backtrack(0)
		copy(l.solver.Phase, best)
	}
	return best != nil
}

// aimAt rounds an LP point, and has the columns nearest to 1 decided first.
func (l *learner) aimAt(point []float64) {
	l.solver.Backtrack(0)
	for j, x := range point {
		l.solver.Phase[j] = x > roundsUp
		l.solver.Favour(j, guideConflicts*x)
	}
}
