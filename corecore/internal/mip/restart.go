package mip

// When the facts fix enough columns, the workers stop, and the problem that is left is presolved
// and searched afresh, by whichever engine then suits it.

import (
	"slices"

	"cipc/corecore/internal/engine"
)

// A restart must remove this part of the columns; more before the cuts, which are worth trying
// first, and more again when it throws away a tree that has cost much more than the root did.
const (
	restartEarly = 0.4
	restartYoung = 0.3
	restartOld   = 0.5
	oldFactor    = 2 // times the work of the root
)

// restartIfSmaller stops the workers in favour of the problem that the facts leave, with its cuts,
// if that is much smaller. Parts that are given or saved speak of this problem, and rule it out.
func (t *tree) restartIfSmaller() bool {
	if !t.team.whole() {
		return false
	}
	needed := restartYoung
	switch {
	case t.root.bursts == 0:
		needed = restartEarly
	case t.treeWork > oldFactor*t.root.work:
		needed = restartOld
	}
	// The incumbent stays inside, as the heuristics work around it.
	best := t.board.Best()
	fixings := slices.DeleteFunc(slices.Clone(t.cursor.Facts()), func(l engine.Literal) bool {
		return best != nil && best[l.Col()] != l.Value()
	})
	if float64(len(fixings)) < needed*float64(t.team.Problem.Cols()) || t.cursor.FreeCount() == 0 {
		return false
	}
	// Cuts would hide the digits of integers.
	p := t.team.Problem
	if len(t.team.integers().list) == 0 {
		p = t.cursor.lp.Problem().View()
	}
	t.team.restart = restrict(p, fixings)
	t.team.restart.problem.KeepAll, t.team.restart.exact = t.team.Problem.KeepAll, true
	t.cursor.extra += t.team.passWork()
	t.team.stop()
	return true
}
