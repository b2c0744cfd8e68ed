// Package cuts strengthens a relaxation with cutting planes: lifted knapsack inequalities, cliques,
// implied bounds, lifted flow covers, and mixed-integer roundings of single rows, of paths of rows,
// of sets of nodes in a network, of tableau rows (Gomory) and of halved sums of rows (zero-half).
//
// The LP only suggests which inequality to derive. The derivation is in integers, or else carries its
// rounding errors into the right side, so a cut is valid whatever the state of the LP.
package cuts

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/work"
)

const (
	maxRounds = 100
	// The effort of one family in one round is a fixed part, and a part for each entry of the rows.
	familyTicks         = 500_000
	familyTicksPerEntry = 50
	// familiesInBudget is the number of such efforts that must fit into what is left.
	familiesInBudget = 10
	// maxAge is the number of rounds for which a slack cut stays.
	maxAge = 2
)

// tuning is what depends on the kind of problem. A mixed one gains more from cuts, so it has more rounds,
// and its nodes are mostly LP, so it has fewer entries.
type tuning struct {
	// A round stalls if it gains less than stallShare of the stake. The loop ends after maxStalls in a row.
	stallShare float64
	maxStalls  int
	// spareEntries is how many entries the cuts may have beyond those of the LP's own rows.
	spareEntries int
	// ticksPerWork is the effort of a family for each unit of work that the last round's LP took.
	ticksPerWork int64
	// maxParallel is the largest cosine between two cuts of a round.
	maxParallel float64
	// margin is the least distance of a right side from a multiple of its divisor. A nearer one gives an ill-conditioned cut.
	margin float64
	// overrun is the multiple of the budget that one solve may take. A half-solved LP wastes its round, and ends the cuts.
	overrun int64
	// The first round takes at most firstQuota cuts, and no later one is held below leastQuota.
	firstQuota, leastQuota int
}

var (
	binaryTuning = tuning{
		stallShare: 0.015, maxStalls: 3, spareEntries: 4000, maxParallel: 0.9, margin: 0.01, overrun: 1,
		firstQuota: maxChosen, leastQuota: maxChosen,
	}
	mixedTuning = tuning{
		stallShare: 0.002, maxStalls: 4, spareEntries: 1500, ticksPerWork: 500, maxParallel: 0.6, margin: 0.001, overrun: 16,
		firstQuota: 150, leastQuota: 40,
	}
)

// Strengthen is the cut loop. It solves the LP and adds cuts, round after round, until they gain little
// or lim.Work is spent. Of the added rows, earlier ones included, only those that bind remain.
//
// The cuts hold for every point that satisfies the rows and the present bounds of the LP.
// The result is the status of the last Solve, and the work done apart from that which the LP counts.
func (s *Separator) Strengthen(ctx context.Context, lim simplex.Limits) (simplex.Status, int64) {
	lp := s.lp
	budget := int64(math.MaxInt64 / (2 * work.Nanoseconds))
	if lim.Work > 0 {
		budget = min(budget, lim.Work)
	}
	start := lp.Work() + s.meter.Work()
	status := lp.Solve(ctx, lim)
	if status != simplex.Optimal || len(lp.Fractional()) == 0 {
		return status, 0
	}
	s.read(ctx)
	left := func() int64 { return budget - (lp.Work() + s.meter.Work() - start) }
	resolve := simplex.Limits{Cutoff: lim.Cutoff, Work: min(budget, math.MaxInt32) * s.tuning.overrun}
	first := lp.Value()
	noise := minViolation // a gain that the tolerances of the LP can explain
	if s.mixed {
		noise = valueNoise * math.Abs(first)
	}
	solveWork := lp.Work() / 8 // of the last round, or a guess
	for round, stalls := 0, 0; round < maxRounds && stalls < s.tuning.maxStalls && left() > 0; round++ {
		before := lp.Value()
		// Each family has a part of what is left. Where solving is dear, it pays to look longer.
		ticks := max(int64(familyTicks+familyTicksPerEntry*s.size), s.tuning.ticksPerWork*solveWork)
		chosen := s.separate(ctx, round, min(ticks, left()*int64(work.Nanoseconds)/familiesInBudget))
		if len(chosen) == 0 {
			break
		}
		s.retire(maxAge)
		s.apply(chosen)
		solveWork = -lp.Work()
		status = lp.Solve(ctx, resolve)
		solveWork += lp.Work()
		if status != simplex.Optimal {
			return status, s.meter.Charge()
		}
		s.adaptQuota(len(chosen))
		stalls++
		if before-lp.Value() > s.tuning.stallShare*stake(first, lp.Value(), lim.Cutoff)+noise {
			stalls = 0
		}
	}
	s.retire(0)
	return lp.Solve(ctx, resolve), s.meter.Charge()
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

func (s *Separator) apply(chosen []cut) {
	for _, c := range chosen {
		s.lp.AddRow(c.Row)
	}
	s.active = append(s.active, chosen...)
}
