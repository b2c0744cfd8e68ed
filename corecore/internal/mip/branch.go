package mip

// Reliability branching (Achterberg, Koch and Martin). A column's pseudocost is the mean fall of
// the LP value for each unit that a fixing moves it. Until it rests on enough observations, the
// fall is measured by a short probe of the LP. The column with the largest product of its two
// falls is chosen; where the LP cannot tell them apart, the one most often in conflicts.

import (
	"cmp"
	"context"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

const (
	reliable  = 4 // observations
	lookahead = 6 // probed columns in a row that are no better than the best

	probeWorkBase      = 5000 // allowed before any work on nodes
	minProbeIterations = 10
	maxProbeIterations = 40

	// roundsUp is the LP value above which a column is tried at 1 first. It is below a half,
	// as a 1 usually settles more than a 0.
	roundsUp = 0.3

	// leastLoss stands in for a fall of zero, as a part of the mean, so that the other side still counts.
	leastLoss = 1e-3
	// flatLoss is a fall that is no more than the LP's perturbation, in the whole units of the objective.
	flatLoss = 1e-3
	// activityWeight sets conflicts against a product of falls, both as parts of their means.
	activityWeight = 0.01
)

// branching is the fixing that made a node.
type branching struct {
	literal  engine.Literal
	distance float64 // that it moves the column; 0 if there is nothing to learn
	from     float64 // the parent's LP value
}

type mean struct {
	sum   float64
	count int
}

func (m *mean) add(value float64) { m.sum, m.count = m.sum+value, m.count+1 }

type pseudocosts struct {
	byLiteral []mean
	bySide    [2]mean
	flat      mean // 1 for each fixing that left the LP value as it was, and 0 for the others
}

func newPseudocosts(cols int) pseudocosts { return pseudocosts{byLiteral: make([]mean, 2*cols)} }

// side returns 0 for a fixing to 0, and 1 for a fixing to 1.
func side(l engine.Literal) int {
	if l.Value() {
		return 1
	}
	return 0
}

// record notes that b took the LP value to the given one.
func (p *pseudocosts) record(b branching, value float64) {
	cost := max(b.from-value, 0) / b.distance
	p.byLiteral[b.literal].add(cost)
	p.bySide[side(b.literal)].add(cost)
	if p.flat.count++; b.from-value < flatLoss {
		p.flat.sum++
	}
}

// loss predicts the fall when l fixes a column that is at x.
func (p *pseudocosts) loss(l engine.Literal, x float64) float64 {
	m := p.byLiteral[l]
	if m.count == 0 {
		m = p.bySide[side(l)]
	}
	if m.count == 0 {
		return distance(x, l)
	}
	return distance(x, l) * m.sum / float64(m.count)
}

func (p *pseudocosts) observations(col int) int {
	return min(p.byLiteral[engine.Fix(col, false)].count, p.byLiteral[engine.Fix(col, true)].count)
}

// typical returns the mean fall of a branching, or 1 if there has been none.
func (p *pseudocosts) typical() float64 {
	sum := p.bySide[0].sum + p.bySide[1].sum
	if sum == 0 {
		return 1
	}
	return sum / float64(2*(p.bySide[0].count+p.bySide[1].count))
}

// observe learns from the first LP of a node.
func (t *tree) observe(b branching, found verdict) {
	switch cutoff := t.board.Cutoff(); {
	case b.distance == 0:
	case found == solved:
		t.costs.record(b, t.cursor.lp.Value())
	case found == empty && cutoff != engine.NoCutoff:
		t.costs.record(b, float64(cutoff))
	}
}

// candidate is a fractional column.
type candidate struct {
	first    engine.Literal // the side to take first
	x        float64
	loss     [2]float64 // by side
	score    float64
	estimate float64 // of the node, but for the loss on this column
}

func (t *tree) rate(c *candidate) {
	typical := t.costs.typical()
	activity := t.cursor.Activity(c.first.Col())
	c.score = max(c.loss[0]/typical, leastLoss)*max(c.loss[1]/typical, leastLoss) + activityWeight*activity/(1+activity)
}

// choose returns the column to split on. If forced, a probe has instead proved its first side.
func (t *tree) choose(ctx context.Context, fractions []fraction) (best candidate, forced bool) {
	estimate := t.listCandidates(fractions)
	needed, misses := t.reliability(), 0
	best = t.candidates[0]
	for at, c := range t.candidates {
		if t.costs.observations(c.first.Col()) < needed && len(t.cursor.approach(t.path[:0], c.first.Col())) == 0 {
			if misses >= lookahead || ctx.Err() != nil {
				continue
			}
			if t.probe(ctx, &c) {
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
func (t *tree) listCandidates(fractions []fraction) float64 {
	estimate := t.cursor.lp.Value()
	t.candidates = t.candidates[:0]
	for _, f := range fractions {
		x, up := f.x, engine.Fix(f.col, true)
		c := candidate{first: engine.Fix(f.col, x > roundsUp), x: x, loss: [2]float64{t.costs.loss(up.Not(), x), t.costs.loss(up, x)}}
		t.rate(&c)
		estimate -= min(c.loss[0], c.loss[1])
		t.candidates = append(t.candidates, c)
	}
	slices.SortFunc(t.candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.first, b.first))
	})
	t.cursor.extra += int64(len(t.candidates)) / 10
	return estimate
}

// reliability returns the observations that a pseudocost needs: fewer as probes take over the work.
func (t *tree) reliability() int {
	allowed := t.treeWork - t.probeWork
	if g := t.team.guide.Load(); g != nil {
		allowed += min(probeWorkBase, t.team.remaining()/10) + 2*g.work
	}
	switch {
	case t.team.priced == 0 || t.probeWork > 2*allowed:
		return 0
	case t.probeWork > allowed/2:
		return 1
	}
	return reliable
}

// probe measures both falls of c. If one side is empty it returns true, with the other side first.
func (t *tree) probe(ctx context.Context, c *candidate) bool {
	lp := t.cursor.lp
	start := lp.Work()
	defer func() { t.probeWork += lp.Work() - start }()
	limits := simplex.Limits{
		Cutoff:     engine.Widen(t.board.Cutoff()),
		Iterations: min(max(int(2*t.iterations/max(t.nodes, 1)), minProbeIterations), maxProbeIterations),
	}
	col := c.first.Col()
	for _, l := range [2]engine.Literal{engine.Fix(col, true), engine.Fix(col, false)} {
		b := branching{l, distance(c.x, l), lp.Value()}
		value, status := lp.Probe(ctx, engine.Branch{Literal: l}, limits)
		if status == simplex.Infeasible || status == simplex.CutOff {
			t.observe(b, empty)
			c.first = l.Not()
			return true
		}
		t.costs.record(b, value)
		c.loss[side(l)] = max(b.from-value, 0)
	}
	t.rate(c)
	return false
}
