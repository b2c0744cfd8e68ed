package mip

// What the workers of one search share. A fact is a literal that holds at every point still of
// interest: one that lies in the open parts, reaches the cutoff, has not been offered, and comes
// first among the points that symmetry makes alike.

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/pdhg"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/mip/domain"
	"cipc/corecore/internal/mip/symmetry"
)

// nonzerosPerWork is the pace of a plain pass over a problem.
const nonzerosPerWork = 25

// The search for symmetry may cost so many passes, up to a limit.
const (
	symmetryPasses  = 100
	maxSymmetryWork = 500_000
)

type team struct {
	engine.BinaryTask
	formula  *domain.Formula // with the rows that break symmetry
	symmetry *symmetry.Group
	frontier *frontier
	priced   int // columns with a profit

	columns  func() *columns
	integers func() *integers

	guide    atomic.Pointer[guide]       // the latest root LP solution
	estimate atomic.Pointer[pdhg.Solver] // to be cloned; nil unless the root LP is long
	rootLP   atomic.Pointer[simplex.LP]  // with its cuts, to be cloned; nil until the root is done

	work     atomic.Int64
	finished atomic.Bool
	stop     func()
	restart  *restriction // set by the first worker, and read when all have stopped

	mu     sync.Mutex
	facts  []engine.Literal
	isFact []bool // by literal
}

// guide is a solution of the root LP, which steers the heuristics.
type guide struct {
	x       []float64
	reduced []float64
	source  source
	work    int64 // of the first LP, so far
}

// source is where a guide comes from. The later ones are the better.
type source uint8

const (
	unfinishedLP source = iota
	estimatedLP
	solvedLP
)

func newTeam(ctx context.Context, task engine.BinaryTask, stop func()) *team {
	p := task.Problem
	t := &team{BinaryTask: task, symmetry: &symmetry.Group{}, stop: stop, isFact: make([]bool, 2*p.Cols())}
	for _, profit := range p.Profit {
		if profit != 0 {
			t.priced++
		}
	}
	if t.mayDominate() && !t.brief() {
		var work int64
		t.symmetry, work = symmetry.Find(ctx, p.General(), min(symmetryPasses*t.passWork(), maxSymmetryWork))
		t.work.Add(work)
	}
	t.formula = domain.Compile(ctx, p.General(), t.symmetry.Rows())
	t.columns = sync.OnceValue(func() *columns { return newColumns(p) })
	t.integers = sync.OnceValue(func() *integers { return findIntegers(p, t.columns()) })
	parts := task.Open
	if parts == nil {
		parts = []engine.BinaryPart{{Bound: engine.NoBound}}
	}
	t.frontier = newFrontier(parts, max(task.Threads, 1), int64(t.formula.Ideal()))
	t.publish(commonLiterals(parts, p.Cols()))
	t.work.Add(t.passWork())
	return t
}

// commonLiterals returns the fixings that all the parts have.
func commonLiterals(parts []engine.BinaryPart, cols int) []engine.Literal {
	var common []engine.Literal
	holders := make([]int, 2*cols) // by literal: it is in so many parts, from the first on
	for at, part := range parts {
		for path := part.Path; path != nil; path = path.Parent {
			if holders[path.Literal] != at {
				continue
			}
			if holders[path.Literal]++; at == len(parts)-1 {
				common = append(common, path.Literal)
			}
		}
	}
	return common
}

// passWork returns the work of one pass over the problem.
func (t *team) passWork() int64 {
	return 1 + int64(len(t.Problem.Col)+t.Problem.Cols())/nonzerosPerWork
}

// remaining returns the work that the task still allows.
func (t *team) remaining() int64 {
	if t.Work <= 0 {
		return math.MaxInt64
	}
	return t.Work - t.work.Load()
}

// afford returns as much of the wanted work as the task allows, but at least 1, since 0 means no limit.
func (t *team) afford(wanted int64) int64 { return max(min(wanted, t.remaining()), 1) }

// propose makes g the guide, unless that has a better source.
func (t *team) propose(g *guide) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if old := t.guide.Load(); old == nil || old.source <= g.source {
		t.guide.Store(g)
	}
}

// solvedGuide returns the guide, or nil while the first LP is unsolved.
func (t *team) solvedGuide() *guide {
	if g := t.guide.Load(); g != nil && g.source == solvedLP {
		return g
	}
	return nil
}

// whole reports whether the task is the whole space, with no parts given or saved.
func (t *team) whole() bool { return t.Open == nil && t.Save == nil }

// mayDominate reports whether a point may be dropped for another that is as good.
func (t *team) mayDominate() bool { return t.whole() && !t.Problem.KeepAll }

// incumbent returns the image of the board's best point that agrees with the breaking of symmetry, or nil.
func (t *team) incumbent() []bool {
	return engine.Bools(t.symmetry.First(engine.Floats(t.Incumbent.Best())))
}

// brief reports whether the task is too short for cores of its own, as that of a core is.
func (t *team) brief() bool { return t.Work > 0 && t.Work <= maxCoreWork }

// tighten records a bound on every point of interest, and ends the search if that leaves none.
func (t *team) tighten(bound int64) {
	if t.frontier.tighten(bound); bound < t.Incumbent.Cutoff() {
		t.finish()
	}
}

// finish ends the search, as no point of interest is left.
func (t *team) finish() {
	t.finished.Store(true)
	t.stop()
}

func (t *team) publish(facts []engine.Literal) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, l := range facts {
		if !t.isFact[l] {
			t.isFact[l] = true
			t.facts = append(t.facts, l)
		}
	}
}

// knownFacts returns the facts so far. Later calls only extend the list.
func (t *team) knownFacts() []engine.Literal {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.facts
}

// progress returns the present state of the search.
func (t *team) progress() engine.BinaryProgress {
	return engine.BinaryProgress{Bound: t.frontier.bound(), Core: max(t.Problem.Cols()-len(t.knownFacts()), 0)}
}

// reasoner is a propagator that trades facts with the team.
type reasoner struct {
	*domain.Solver
	team     *team
	cutoff   int64
	taken    int // of the team's facts
	given    int // of its own
	complete []bool
}

func newReasoner(t *team, f *domain.Formula) *reasoner {
	return &reasoner{Solver: domain.New(f), team: t, cutoff: engine.NoCutoff, complete: make([]bool, t.Problem.Cols())}
}

// refresh takes in a new cutoff and new facts, going back to level 0 if there are any, and hands
// out its own facts. It returns false, and ends the search, if no point is left.
func (r *reasoner) refresh() bool {
	facts, cutoff := r.team.knownFacts(), r.team.Incumbent.Cutoff()
	if cutoff > r.cutoff {
		r.cutoff = cutoff
		r.Require(float64(cutoff))
	}
	if r.taken < len(facts) {
		r.Backtrack(0)
		for _, l := range facts[r.taken:] {
			r.Assume(l)
		}
		r.taken = len(facts)
	}
	if r.Crowded() {
		r.Forget()
	}
	if r.Refuted() || r.Level() == 0 && !r.Propagate() {
		r.team.finish()
		return false
	}
	if own := r.Facts(); r.given < len(own) {
		r.team.publish(own[r.given:])
		r.given = len(own)
	}
	return true
}

// point returns the trail, which must set every column, as a point.
func (r *reasoner) point() []bool {
	for _, l := range r.Trail() {
		r.complete[l.Col()] = l.Value()
	}
	return r.complete
}
