// Package cuts strengthens a relaxation with cutting planes: lifted knapsack inequalities,
// cliques, and mixed-integer roundings of single rows, of tableau rows (Gomory) and of halved
// sums of rows (zero-half).
//
// Floating point only suggests which inequality to derive. The derivation itself is in
// integers, so every cut is exactly valid, whatever the state of the LP.
package cuts

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/work"
)

const (
	maxRounds = 100
	// A round stalls if it gains less than stallShare of the stake. The loop ends after maxStalls in a row.
	stallShare = 0.015
	maxStalls  = 3
	// maxAge is the number of rounds for which a slack cut stays.
	maxAge = 2
)

// Strengthen is the cut loop. It solves lp and adds cuts, round after round, until they gain little
// or lim.Work is spent. Of the added rows, earlier ones included, only those that bind remain.
//
// The cuts hold for every 0/1 point that satisfies the rows and has the current fixings of lp.
// The result is the status of the last Solve, and the work done apart from that which lp counts.
func Strengthen(ctx context.Context, lp *simplex.LP, lim simplex.Limits) (simplex.Status, int64) {
	budget := int64(math.MaxInt64 / (2 * work.Nanoseconds))
	if lim.Work > 0 {
		budget = min(budget, lim.Work)
	}
	start := lp.Work()
	status := lp.Solve(ctx, lim)
	if status != simplex.Optimal || len(lp.Fractional()) == 0 {
		return status, 0
	}
	s := newSeparator(ctx, lp)
	left := func() int64 { return budget - (lp.Work() - start) - s.meter.Work() }
	// Running over by as much again is better than handing back a half-solved LP.
	resolve := simplex.Limits{Cutoff: lim.Cutoff, Work: budget}
	first := lp.Value()
	for round, stalls := 0, 0; round < maxRounds && stalls < maxStalls && left() > 0; round++ {
		before := lp.Value()
		chosen := s.separate(ctx, round, left()*int64(work.Nanoseconds)/2)
		if len(chosen) == 0 {
			break
		}
		s.retire(maxAge)
		for _, c := range chosen {
			lp.AddRow(c.Row)
		}
		status = lp.Solve(ctx, resolve)
		if status != simplex.Optimal {
			return status, s.meter.Work()
		}
		stalls++
		if before-lp.Value() > stallShare*stake(first, lp.Value(), lim.Cutoff)+minViolation {
			stalls = 0
		}
	}
	s.retire(0)
	return lp.Solve(ctx, resolve), s.meter.Work()
}

// stake returns the larger of the gain so far and the gap that is left. An early cutoff is
// mostly far from the optimum, so the gap counts only up to a multiple of the gain.
func stake(first, now float64, cutoff float64) float64 {
	const widestGap = 10
	gain := first - now
	if cutoff == -engine.Inf {
		return gain
	}
	return max(gain, min(now-cutoff, widestGap*gain))
}

// retire deletes the added rows that have been slack for more than the given number of rounds.
func (s *separator) retire(rounds int) {
	lp := s.lp
	s.age = append(s.age, make([]int, lp.Rows()-len(s.age))...)
	for i := range s.age {
		s.age[i]++
		if !lp.Slack(i) {
			s.age[i] = 0
		}
	}
	const deleted = -1
	lp.DeleteRows(func(i int) bool {
		if s.age[i] > rounds {
			s.age[i] = deleted
		}
		return s.age[i] == deleted
	})
	s.age = slices.DeleteFunc(s.age, func(age int) bool { return age == deleted })
}
