package reform

// Implied bounds hold for the true values at every feasible point. They are found by propagation
// over the graph, since a bound may have to pass through a node that has no rows yet:
//
//   - in an inequality Σ aᵢ·xᵢ + c ≥ 0, each term is at least minus the greatest value of the rest;
//   - a node lies within what its operator makes of the bounds of its operands.

import (
	"math/bits"

	"cipc/compiler/internal/meter"
	"cipc/internal/linear"
	"cipc/internal/lists"
	"cipc/internal/num"
)

// quantity is an operator whose value is no condition.
type quantity interface {
	arguments() []Expr
	// scale returns what a value of 1 stands for in the model, where the node was first written.
	scale() num.Rat
	// bounds returns an interval for the value, given a box for the atoms of the arguments.
	bounds(g *Graph, b box) interval
}

// fact is an expression that constraints make at least 0, case by case, so that no one row says it.
type fact struct {
	Expr
	owners [2]int32 // may be one constraint twice
}

const (
	// maxTightenings bounds how often one atom is tightened, since a cycle of rows can go on for ever.
	maxTightenings = 32
	// maxBoundBits passes over a bound that is beyond a float64, and so of no use in a row.
	maxBoundBits = 1000
)

var (
	// leastGain is the share of itself that a bound must move by. Less would be work for much the same M.
	leastGain = num.Frac(1, 100)
	// boundGrid is what a continuous bound is rounded outwards to, which keeps fractions from growing along a chain of rows.
	boundGrid = num.Frac(1, 1_000_000)
)

// impliedBounds is an interval for each column and node.
type impliedBounds struct {
	g              *Graph
	columns, nodes []interval
	known          box // of a node, before its operands are looked at
	premises       *premises
}

// of is the box. A node is bounded when first asked for, as it may be newer than the propagation.
func (b *impliedBounds) of(a Atom) interval {
	if !a.isNode() {
		return b.columns[a]
	}
	for len(b.nodes) <= int(^a) {
		next := ^Atom(len(b.nodes))
		r := b.known(next)
		if q, ok := b.g.node(next).op.(quantity); ok {
			found := q.bounds(b.g, b.of)
			r = interval{greatest(r.lower, found.lower), least(r.upper, found.upper)}
		}
		b.nodes = append(b.nodes, r)
	}
	return b.nodes[^a]
}

// propagation applies rules, which are numbered: the rows, then Graph.facts, then the nodes.
// An atom has a slot: its column if it has one, and otherwise a place after the columns.
type propagation struct {
	*Graph
	intervals   []interval
	tightenings []uint8
	readers     lists.Flat[int32] // the rules that read each slot
	queued      []bool
	sizes       []uint8     // of each rule, in bits
	queues      [33][]int32 // by size. Short rules go first, so that a long one is not repeated at each link of a chain
	row         []Term
	trail       []tightening
	step        tightening // the rule being applied
}

func (g *Graph) implyBounds() *impliedBounds {
	g.joinCases()
	p := g.newPropagation()
	for rule, ok := p.next(); ok; rule, ok = p.next() {
		p.apply(rule)
	}
	b := &impliedBounds{g: g, columns: p.intervals[:len(g.model.Columns)], known: p.of}
	b.of(^Atom(len(g.nodes) - 1)) // while the slots of the nodes stand
	b.known = g.declared
	b.premises = &premises{model: g.model, facts: g.facts, columns: len(g.model.Columns), rows: len(g.model.Rows), trail: p.trail}
	for k := range g.nodes {
		b.premises.nodeSlots = append(b.premises.nodeSlots, p.slot(^Atom(k)))
	}
	return b
}

func (g *Graph) newPropagation() *propagation {
	const slotWords = 8
	slots, rules := len(g.model.Columns)+len(g.nodes), len(g.model.Rows)+len(g.facts)+len(g.nodes)
	g.meter.Keep(slots*slotWords + rules + len(g.model.Matrix.Col)/2)
	p := &propagation{
		Graph: g, intervals: make([]interval, slots), tightenings: make([]uint8, slots),
		queued: make([]bool, rules), sizes: make([]uint8, rules),
	}
	for j := range g.model.Columns {
		p.intervals[j] = g.declared(Atom(j))
	}
	for k, n := range g.nodes {
		p.intervals[p.slot(^Atom(k))] = n.interval
	}
	p.readers = lists.Gather(slots, func(put func(slot, rule int32)) {
		for rule := range int32(rules) {
			size := 0
			for _, e := range p.reads(rule) {
				g.meter.Work(len(e.Terms))
				size += len(e.Terms)
				for _, t := range e.Terms {
					put(p.slot(t.Atom), rule)
				}
			}
			p.sizes[rule] = uint8(bits.Len32(uint32(size)))
			p.enqueue(rule)
		}
	})
	return p
}

func (g *Graph) slot(a Atom) int32 {
	switch {
	case !a.isNode():
		return int32(a)
	case g.node(a).column != noColumn:
		return g.node(a).column
	}
	return int32(len(g.model.Columns)) + int32(^a)
}

func (p *propagation) of(a Atom) interval { return p.intervals[p.slot(a)] }

func (p *propagation) enqueue(rule int32) {
	if !p.queued[rule] {
		p.queued[rule] = true
		p.queues[p.sizes[rule]] = append(p.queues[p.sizes[rule]], rule)
	}
}

func (p *propagation) next() (rule int32, ok bool) {
	for size, queue := range &p.queues {
		if len(queue) > 0 {
			p.queues[size], p.queued[queue[0]] = queue[1:], false
			return queue[0], true
		}
	}
	return 0, false
}

// nodeOf returns the node that a rule bounds, if it is of that kind.
func (p *propagation) nodeOf(rule int32) (a Atom, ok bool) {
	k := int(rule) - len(p.model.Rows) - len(p.facts)
	return ^Atom(k), k >= 0
}

// reads returns the expressions of a rule. The terms of a row last until the next call.
func (p *propagation) reads(rule int32) []Expr {
	if a, ok := p.nodeOf(rule); ok {
		if q, ok := p.node(a).op.(quantity); ok {
			return q.arguments()
		}
		return nil
	}
	if k := int(rule) - len(p.model.Rows); k >= 0 {
		return []Expr{p.facts[k].Expr}
	}
	p.row = appendRow(p.row[:0], p.model, rule)
	return []Expr{{Terms: p.row}}
}

func appendRow(terms []Term, m *linear.Model, i int32) []Term {
	cols, coefs := m.Matrix.Row(int(i))
	for k, j := range cols {
		terms = append(terms, Term{Atom(j), coefs[k]})
	}
	return terms
}

func (p *propagation) apply(rule int32) {
	p.step = tightening{rule: rule}
	if a, ok := p.nodeOf(rule); ok {
		if q, ok := p.node(a).op.(quantity); ok {
			r := q.bounds(p.Graph, p.of)
			p.tighten(a, one, r.lower)
			p.tighten(a, minusOne, r.upper.neg())
		}
		return
	}
	e := p.reads(rule)[0]
	if int(rule) >= len(p.model.Rows) {
		p.inequality(e.Terms, one, e.Constant)
		return
	}
	r := p.model.Rows[rule]
	if r.HasLower {
		p.inequality(e.Terms, one, r.Lower.Neg())
	}
	if r.HasUpper {
		p.step.negated = true
		p.inequality(e.Terms, minusOne, r.Upper)
	}
}

// inequality propagates sign·Σ terms + c ≥ 0.
func (p *propagation) inequality(terms []Term, sign, c num.Rat) {
	p.meter.Work(len(terms))
	most := func(t Term) bound { return p.of(t.Atom).times(t.Coef.Mul(sign)).upper }
	open := 0
	for _, t := range terms {
		m := most(t)
		if m.open() {
			open++
		}
		if c = p.meter.Number(c.Add(m.value)); open > 1 {
			return
		}
	}
	for _, t := range terms {
		if m := most(t); open == 0 || m.open() {
			p.tighten(t.Atom, t.Coef.Mul(sign), finite(m.value.Sub(c)))
		}
	}
}

// tighten applies coef·a ≥ floor.
func (p *propagation) tighten(a Atom, coef num.Rat, floor bound) {
	slot, sign := p.slot(a), num.Int(int64(coef.Sign()))
	r := p.intervals[slot].times(sign)
	v := floor.value.Quo(coef.Abs())
	if floor.open() || finite(v).cmp(r.lower) <= 0 {
		return
	}
	if p.continuous(a) {
		v = v.Quo(boundGrid).Floor().Mul(boundGrid)
	} else {
		v = v.Ceil()
	}
	v = least(finite(v), r.upper).value // bounds that cross leave no point feasible, which is for the solver to explain
	old := r.lower.value
	gains := r.lower.open() || p.tightenings[slot] < maxTightenings && v.Sub(old).Cmp(old.Abs().Mul(leastGain)) > 0
	if gains && v.BitLen() <= maxBoundBits {
		p.tightenings[slot]++
		p.step.slot, p.step.upper = slot, coef.Sign() < 0
		p.trail = append(meter.Grow(p.meter, p.trail, 1), p.step)
		p.intervals[slot] = interval{finite(v), r.upper}.times(sign)
		p.meter.Work(len(p.readers.At(slot)))
		for _, rule := range p.readers.At(slot) {
			p.enqueue(rule)
		}
	}
}
