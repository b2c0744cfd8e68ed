package mip

// Reliability branching (Achterberg, Koch and Martin). Until a column's pseudocosts rest on enough
// observations, its falls are measured by strong branching: a few iterations on each side. The column
// with the largest product of its two falls is chosen; where the LP cannot tell them apart, the one
// most often in conflicts.

import (
	"cmp"
	"context"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/mip/node"
	"cipc/corecore/internal/mip/shared"
)

const (
	reliable  = 4 // observations
	lookahead = 6 // measured columns in a row that are no better than the best

	strongWorkBase      = 5000 // allowed before any work on nodes
	minStrongIterations = 10
	maxStrongIterations = 40

	// activityWeight sets conflicts against a product of falls, both as parts of their means.
	activityWeight = 0.01
)

// origin is the parent's LP as a node was made, if known.
type origin struct {
	known    bool
	x, value float64 // of the branching column, and of the objective
}

// candidate is a fractional column.
type candidate struct {
	first    engine.Branch // the side to take first
	x        float64
	loss     [2]float64 // by side
	score    float64
	estimate float64 // of the node, but for the loss on this column
}

// brancher chooses the branches of one worker.
type brancher struct {
	state      *shared.State
	lp         *node.LP
	costs      *node.Pseudocosts
	candidates []candidate

	nodes      int64
	iterations int64 // of the simplex method at nodes
	strongWork int64
}

// observe learns from the first LP of a node.
func (b *brancher) observe(n *openNode, status node.Status) {
	b.nodes++
	switch o := n.origin; {
	case !o.known:
	case status == node.Optimal:
		b.costs.Record(n.path.Branch, o.x, o.value, b.lp.Simplex.Value())
	case status == node.Infeasible:
		b.recordClosed(n.path.Branch, o)
	}
}

// recordClosed takes a branch that leaves no point of interest to have fallen as far as the cutoff.
func (b *brancher) recordClosed(branch engine.Branch, o origin) {
	if b.state.HasCutoff() {
		b.costs.Record(branch, o.x, o.value, b.state.Incumbent.Cutoff())
	}
}

func (b *brancher) rate(c *candidate) {
	typical, activity := b.costs.Typical(), b.lp.Activity(c.first.Literal.Col())
	c.score = max(c.loss[0]/typical, node.LeastLoss)*max(c.loss[1]/typical, node.LeastLoss) + activityWeight*activity/(1+activity)
}

// choose returns the column to split on. If forced, strong branching has instead proved its first side.
func (b *brancher) choose(ctx context.Context, fractional []int32, treeWork int64) (best candidate, forced bool) {
	estimate := b.listCandidates(fractional)
	needed, misses := b.reliability(treeWork), 0
	best = b.candidates[0]
	for at, c := range b.candidates {
		if b.costs.Observations(c.first.Literal.Col()) < needed {
			if misses >= lookahead || ctx.Err() != nil {
				continue
			}
			if b.strongBranch(ctx, &c) {
				return c, true
			}
			misses++
		}
		if at == 0 || c.score > best.score {
			best, misses = c, 0
		}
	}
	best.estimate = estimate + min(best.loss[0], best.loss[1])
	return best, false
}

// listCandidates rates the fractional columns by their pseudocosts, best first.
// It returns an estimate of the best point in the node.
func (b *brancher) listCandidates(fractional []int32) float64 {
	estimate, point := b.lp.Simplex.Value(), b.lp.Simplex.X()
	b.candidates = b.candidates[:0]
	for _, j := range fractional {
		x := point[j]
		up := node.Toward(int(j), x, true)
		c := candidate{first: node.Toward(int(j), x, node.Fraction(x) > node.RoundsUp), x: x, loss: [2]float64{b.costs.Loss(up.Not(), x), b.costs.Loss(up, x)}}
		b.rate(&c)
		estimate -= min(c.loss[0], c.loss[1])
		b.candidates = append(b.candidates, c)
	}
	slices.SortFunc(b.candidates, func(c, d candidate) int {
		return cmp.Or(cmp.Compare(d.score, c.score), cmp.Compare(c.first.Literal, d.first.Literal))
	})
	b.lp.Meter.Add(100 * len(b.candidates))
	return estimate
}

// reliability returns the observations that a pseudocost needs: fewer as strong branching takes over the work.
func (b *brancher) reliability(treeWork int64) int {
	allowed := treeWork - b.strongWork + min(strongWorkBase, b.state.Remaining()/10) + 2*b.state.Guide().Work
	ample := allowed / 2
	if !b.state.Binary { // its nodes are mostly LP, so that probes are dear
		ample = allowed / 4
	}
	switch {
	case b.state.Priced == 0 || b.strongWork > 2*allowed:
		return 0
	case b.strongWork > ample:
		return 1
	}
	return reliable
}

// strongBranch measures both falls of c. If one side has no point of interest it returns true, with the other side first.
func (b *brancher) strongBranch(ctx context.Context, c *candidate) bool {
	lp := b.lp.Simplex
	start := lp.Work()
	defer func() { b.strongWork += lp.Work() - start }()
	limits := simplex.Limits{
		Cutoff:     b.state.Incumbent.Cutoff(),
		Iterations: min(max(int(2*b.iterations/max(b.nodes, 1)), minStrongIterations), maxStrongIterations),
	}
	up := node.Toward(c.first.Literal.Col(), c.x, true)
	for _, branch := range [2]engine.Branch{up, up.Not()} {
		value, status := lp.Probe(ctx, branch, limits)
		if status == simplex.Infeasible || status == simplex.CutOff {
			b.recordClosed(branch, origin{true, c.x, lp.Value()})
			c.first = branch.Not()
			return true
		}
		b.costs.Record(branch, c.x, lp.Value(), value)
		c.loss[node.Side(branch)] = max(lp.Value()-value, 0)
	}
	b.rate(c)
	return false
}
