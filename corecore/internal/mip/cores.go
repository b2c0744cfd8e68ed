package mip

// A core is what is left free when most columns are fixed at a centre: the incumbent or the LP
// point. The columns are fixed in the order of the trust in them, each with propagation, until
// few enough are free, and the rest is solved as a problem of its own within a budget. A core
// that is solved to the end makes the next of its kind larger, and one that is not makes it smaller.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/domain"
)

const (
	// minCoreCols is the size of problem below which the tree is as quick as any core.
	minCoreCols = 40

	// A core may cost a base, so many passes, and this part of the work on all cores so far.
	coreWorkBase     = 5000
	coreWorkPasses   = 5
	coreWorkFraction = 30
	maxCoreWork      = 1_000_000

	coreGrowth    = 1.2
	maxCoreGrowth = 2.5

	// The first core has the usual size, kept within these parts of the free columns.
	firstCoreShare  = 0.2
	leastFirstShare = 0.05
	usualFirstCore  = 600

	// No core is nearly the whole problem, or next to nothing.
	maxCoreShare    = 0.75
	minCoreFreeCols = 10
)

// kind is a family of cores, with its record.
type kind struct {
	ready func(*cores) bool
	carve func(*cores, context.Context) *reasoner // returns the solver whose trail is the fixings, or nil
	size  float64                                 // free columns
	spent int64
	gains int64
}

// cores is the tactic of solving cores.
type cores struct {
	*diver
	solver *reasoner
	kinds  []*kind
	spent  int64

	free   []int32
	centre []bool
	trust  []float64
	size   int // of the core being carved
	point  []float64
}

func newCores(d *diver) *cores {
	return &cores{diver: d, kinds: []*kind{
		{ready: (*cores).relaxed, carve: planned((*cores).aroundRelaxation)},
		{ready: (*cores).centred, carve: planned((*cores).betweenRelaxationAndIncumbent)},
		{ready: (*cores).centred, carve: planned((*cores).aroundOnes)},
		{ready: (*cores).centred, carve: planned((*cores).aroundRows)},
		{ready: (*cores).ready, carve: (*cores).underDive},
	}}
}

func (c *cores) relaxed() bool { return c.team.solvedGuide() != nil || c.team.estimate.Load() != nil }

func (c *cores) centred() bool { return c.board.Best() != nil }

func (c *cores) claim() claim {
	t := c.team
	if t.brief() || t.Problem.Cols() < minCoreCols || t.priced == 0 || !c.relaxed() && !c.centred() {
		return claim{}
	}
	return claim{0.15, 1}
}

func (c *cores) step(ctx context.Context, _ int64) int64 { return c.search(ctx, c.pickKind()) }

// search carves and solves one core of a kind, which may be nil, and returns the work.
func (c *cores) search(ctx context.Context, k *kind) int64 {
	start := c.work()
	if c.solver == nil {
		c.begin(ctx)
	}
	if k == nil || !c.solver.refresh() || c.solver.FreeCount() == 0 {
		return minTurn
	}
	free := float64(c.solver.FreeCount())
	if k.size == 0 {
		k.size = min(firstCoreShare*free, max(usualFirstCore, leastFirstShare*free))
	}
	k.size = max(min(k.size, maxCoreShare*free), minCoreFreeCols)
	c.size = int(k.size)

	accepted := c.board.accepted.Load()
	work := 2*c.team.passWork() + int64(free)/8
	if fixed := k.carve(c, ctx); fixed != nil {
		work += c.solve(ctx, k, fixed)
	} else {
		k.size *= coreGrowth
	}
	c.solver.Backtrack(0)
	work += c.work() - start
	k.spent, c.spent = k.spent+work, c.spent+work
	if c.board.accepted.Load() > accepted {
		k.gains++
	}
	return work
}

// begin makes the solver that carves cores. It leaves out the rows that break symmetry,
// which would hide most of the points near the centre.
func (c *cores) begin(ctx context.Context) {
	p, formula := c.team.Problem, c.team.formula
	if c.team.symmetry.Len() > 0 {
		formula = domain.Compile(ctx, p.General())
	}
	c.solver, c.centre, c.trust = newReasoner(c.team, formula), make([]bool, p.Cols()), make([]float64, p.Cols())
}

// work returns the effort of the solvers that carve cores.
func (c *cores) work() (work int64) {
	if c.solver != nil {
		work += c.solver.Work()
	}
	if c.cursor != nil {
		work += c.cursor.work()
	}
	return work
}

// pickKind returns the kind that has spent least for its gains, among those that can run.
func (c *cores) pickKind() (due *kind) {
	for _, k := range c.kinds {
		if k.ready(c) && (due == nil || k.spent*(2+due.gains) < due.spent*(2+k.gains)) {
			due = k
		}
	}
	return due
}

// underDive carves the core that a dive leaves when it is stopped early.
func (c *cores) underDive(ctx context.Context) *reasoner {
	if !c.dive(ctx, c.size) {
		return nil
	}
	return c.cursor.reasoner
}

// planned carves cores by a plan, which sets the centre and the trust of the free columns.
func planned(plan func(*cores)) func(*cores, context.Context) *reasoner {
	return func(c *cores, _ context.Context) *reasoner {
		s := c.solver
		c.free = c.free[:0]
		for j := range c.centre {
			if s.Free(j) {
				c.free = append(c.free, int32(j))
			}
		}
		plan(c)
		slices.SortFunc(c.free, func(a, b int32) int { return cmp.Compare(c.trust[b], c.trust[a]) })
		end := s.Work() + c.leastBudget()
		for _, j := range c.free {
			// Once the fixings have used up the gap, every further one fails, at the cost of a pass over the objective.
			if s.FreeCount() > c.size && s.Free(int(j)) && !c.try(engine.Fix(int(j), c.centre[j])) && s.Work() > end {
				return nil
			}
		}
		return s
	}
}

func (c *cores) leastBudget() int64 { return coreWorkBase + coreWorkPasses*c.team.passWork() }

// try fixes a free column unless propagation refutes that, and reports whether it did.
func (c *cores) try(l engine.Literal) bool {
	s := c.solver
	s.Decide(l)
	ok := s.Propagate()
	if !ok {
		s.Backtrack(s.Level() - 1)
	}
	return ok
}

// solve searches the core that a trail leaves, adapts the size of its kind, and returns the work.
func (c *cores) solve(ctx context.Context, k *kind, fixed *reasoner) int64 {
	if fixed.FreeCount() == 0 {
		c.board.Try(fixed.point())
		k.size *= coreGrowth
		return 0
	}
	core := restrict(c.team.Problem, fixed.Trail())
	budget := c.team.afford(min(c.leastBudget()+c.spent/coreWorkFraction, maxCoreWork))
	outcome := subSearch(c.team.BinaryTask)(ctx, engine.BinaryTask{
		Problem: core.problem, Incumbent: core.board(c.board), Threads: 1, Seed: c.rng.Uint64(), Work: budget,
	})
	if outcome.Finished {
		// The work is taken to grow with about the fourth power of the size.
		k.size *= min(max(math.Pow(float64(budget)/float64(outcome.Work+1), 0.25), 1), maxCoreGrowth)
	} else {
		k.size /= coreGrowth
	}
	return outcome.Work
}
