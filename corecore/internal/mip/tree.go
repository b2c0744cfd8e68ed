package mip

// Branch and bound. A worker plunges: it goes on with a child of its node, or with a sibling
// left on the way down, for as long as their bounds stay near the best. Then it takes the best
// node of the frontier. A node is closed only by a safe bound, by a conflict, or when its one
// point has been offered; in any doubt it is split.

import (
	"context"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

const (
	// plungeDepth is the part of the gap, from the best bound down, within which a plunge goes on.
	plungeDepth = 0.4

	// A bound moves in whole steps, so across a narrower gap it does not show how the proof is going.
	wideGap      = 4
	treeTrial    = 100_000 // work
	fairProgress = 0.6     // of the gap
	leastPromise = 0.2

	// The trial of the root LP is a base, and so many passes.
	rootTrial       = 200_000
	rootTrialPasses = 50
)

// tree is the tactic of branch and cut.
type tree struct {
	*worker
	cursor *cursor     // nil until there is an LP
	root   root        // of the first worker only
	source *simplex.LP // that the other workers' LP is a copy of
	costs  pseudocosts

	node     *node
	nodeWork int64   // spent on it so far
	siblings []*node // left behind by the present plunge
	path     []engine.Literal

	warm      *node // the node that the LP's basis suits, if it has left the root
	disturbed bool  // a dive has used the LP since

	nodes      int64
	iterations int64 // of the simplex method at nodes
	probeWork  int64
	treeWork   int64
	firstBound int64 // when the work on nodes began
	candidates []candidate
}

func newTree(w *worker) *tree { return &tree{worker: w, root: root{cutoff: engine.NoCutoff}} }

func (t *tree) claim() claim {
	hasLP := t.id == 0 || t.team.rootLP.Load() != nil
	if !hasLP || t.node == nil && !t.rootDue() && t.team.frontier.size() == 0 {
		return claim{}
	}
	share := t.promise()
	return claim{share, share}
}

// promise returns the tree's share. It is less than 1 when, after a fair trial, the bound has closed
// little of a wide gap, or the root LP is unsolved: a proof is then far off, and a better point is
// the likelier gain.
func (t *tree) promise() float64 {
	if t.id == 0 && !t.root.relaxed && t.team.estimate.Load() != nil {
		trial := float64(rootTrial + rootTrialPasses*t.team.passWork())
		return min(leastPromise+trial/(trial+float64(t.root.first)), 1)
	}
	bound, cutoff := t.team.frontier.bound(), t.board.Cutoff()
	if t.treeWork == 0 || cutoff == engine.NoCutoff || bound-cutoff < wideGap {
		return 1
	}
	closed := float64(t.firstBound-bound) / float64(t.firstBound-cutoff)
	trial := treeTrial / float64(treeTrial+t.treeWork)
	return min(leastPromise+closed/fairProgress+trial, 1)
}

func (t *tree) step(ctx context.Context, budget int64) int64 {
	var start int64
	if t.cursor != nil {
		start = t.cursor.work()
	}
	t.fetchLP()
	c := t.cursor
	if t.rootDue() {
		t.visitRoot(ctx, budget)
		return c.work() - start
	}
	if t.treeWork == 0 {
		t.firstBound = t.team.frontier.bound()
	}
	if t.node == nil {
		t.advance()
	}
	for t.node != nil && c.work()-start < budget && ctx.Err() == nil && !t.rootDue() {
		before := c.work()
		t.visit(ctx, max(budget, t.nodeWork))
		t.treeWork += c.work() - before
	}
	return c.work() - start
}

// fetchLP gives the first worker its LP, and the others a copy of the one last released.
func (t *tree) fetchLP() {
	var lp *simplex.LP
	switch released := t.team.rootLP.Load(); {
	case t.id == 0 && t.cursor == nil:
		lp = simplex.New(t.team.Problem.General())
	case t.id > 0 && released != t.source:
		lp, t.source, t.warm = released.Clone(), released, nil
	default:
		return
	}
	if t.cursor == nil {
		t.cursor, t.costs = newCursor(t.worker, lp), newPseudocosts(lp.Cols())
	} else {
		t.cursor.replace(lp)
	}
}

// visit works on the present node, until it is closed or split, or the budget is spent.
func (t *tree) visit(ctx context.Context, budget int64) {
	c, n := t.cursor, t.node
	c.extra += 2
	if n.bound < t.board.Cutoff() || !t.enter(n) {
		t.advance()
		return
	}
	for fresh := t.nodeWork == 0; ; fresh = false {
		work, iterations := c.work(), c.lp.Iterations()
		found := c.solve(ctx, budget)
		t.nodeWork += 1 + c.work() - work
		t.iterations += c.lp.Iterations() - iterations
		if fresh {
			t.nodes++
			t.observe(n.origin, found)
		}
		switch {
		case found == paused && (ctx.Err() != nil || t.nodeWork < t.patience() || t.team.remaining() <= t.nodeWork):
			// The node is taken up again on the next turn, or saved as it is.
		case found == empty:
			t.advance()
		case found != solved:
			t.splitBlindly()
		case !t.conclude(ctx):
			continue
		}
		return
	}
}

// enter moves the cursor to n, and reports whether any point may be there.
func (t *tree) enter(n *node) bool {
	t.path = t.path[:0]
	for path := n.path; path != nil; path = path.Parent {
		t.path = append(t.path, path.Literal)
	}
	slices.Reverse(t.path)
	if !t.cursor.moveTo(t.path) {
		return false
	}
	if n.basis != nil && (t.warm != n || t.disturbed) {
		t.cursor.lp.Restore(n.basis)
	}
	t.warm, t.disturbed = n, false
	return true
}

// conclude closes or splits a node whose LP is solved. It returns false if it has fixed a
// column instead, so that the LP must be solved again.
func (t *tree) conclude(ctx context.Context) bool {
	c := t.cursor
	fractions := c.fractions()
	if len(fractions) == 0 {
		c.offerRounded()
		t.splitBlindly()
		return true
	}
	choice, forced := t.choose(ctx, fractions)
	switch {
	case !forced:
		t.path = append(c.approach(t.path[:0], choice.first.Col()), choice.first)
		t.split(t.path[0], &choice)
	case c.assume(choice.first):
		return false
	default:
		t.advance()
	}
	return true
}

// splitBlindly deals with a node whose LP has failed, or has a whole point.
func (t *tree) splitBlindly() {
	c := t.cursor
	if engine.WholeBound(c.lp.Bound()) < t.board.Cutoff() {
		t.advance()
		return
	}
	for _, j := range c.lp.Fractional() {
		if c.Free(int(j)) {
			t.split(engine.Fix(int(j), true), nil)
			return
		}
	}
	t.split(c.Pick(), nil)
}

// split replaces the present node by its children, of which the one with the literal first is preferred.
func (t *tree) split(first engine.Literal, choice *candidate) {
	c, parent, f := t.cursor, t.node, t.team.frontier
	var basis *simplex.Basis
	if f.size()*c.lp.Rows() < maxBasisRows {
		basis = c.lp.Basis()
	}
	var children [2]*node
	for at, l := range [2]engine.Literal{first, first.Not()} {
		n := &node{path: parent.path.With(l), bound: min(parent.bound, engine.WholeBound(c.lp.Bound()), int64(c.Bound())), estimate: parent.estimate, basis: basis}
		if choice != nil && choice.first == first {
			n.origin = branching{l, distance(choice.x, l), c.lp.Value()}
			n.estimate = choice.estimate - choice.loss[side(l)]
		}
		children[at] = n
	}
	f.add(children[:]...)
	t.siblings = append(t.siblings, children[1], children[0])
	t.warm = children[0]
	t.advance()
}

// advance lets go of the present node, which is closed or split, and takes the next.
func (t *tree) advance() {
	f, cutoff := t.team.frontier, t.board.Cutoff()
	least := cutoff
	if cutoff != engine.NoCutoff && f.size() < maxWaiting {
		best := f.bound()
		least = best - int64(plungeDepth*float64(best-cutoff))
	}
	var wanted *node
	for wanted == nil && len(t.siblings) > 0 {
		last := len(t.siblings) - 1
		if n := t.siblings[last]; n.bound >= least && f.waits(n) {
			wanted = n
		}
		t.siblings = t.siblings[:last]
	}
	var done bool
	t.nodeWork = 0
	if t.node, done = f.take(t.id, wanted, cutoff); done {
		t.team.finish()
	}
}
