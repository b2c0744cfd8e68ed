package reform

// A threshold is the truth of e ≥ 0, scaled so that the coefficients are coprime integers.
// Then e is an integer, and its negation is −e − 1 ≥ 0 with no ε. A continuous e keeps
// its scale, and its negation is never asserted.
//
// With L < 0 the lower bound of e, the row
//
//	e − L·Σ excuses ≥ 0
//
// says that e ≥ 0 unless an excuse holds, and no smaller constant would. The column y of a
// threshold is never above its truth with the excuse 1 − y, and never below if y excuses the negation.

import (
	"slices"

	"cipc/internal/linear"
	"cipc/internal/num"
)

type threshold struct {
	e          Expr
	continuous bool
}

// AtLeast returns the literal that e ≥ 0.
func (g *Graph) AtLeast(e Expr) Literal {
	if l, ok := g.asLogic(e); ok {
		return l
	}
	if g.Continuous(e) {
		e = g.canonical(e, one)
		return Literal{atom: g.shared("holds", &threshold{e, true}, zeroToOne, e)}
	}
	e = g.canonical(e, g.step(e))
	e.Constant = e.Constant.Floor()
	negated := e.Terms[0].Coef.Sign() < 0 // a relation and its negation share a node
	if negated {
		e = opposite(e)
	}
	return Literal{g.shared("holds", &threshold{e, false}, zeroToOne, e), negated}
}

func opposite(e Expr) Expr { return e.Neg().plus(minusOne) }

// asLogic recognises an e ≥ 0 that its bounds decide, or that is a conjunction or disjunction of
// 0/1 atoms. Those have tighter rows. Each term is at its best under one literal, and loses |coef| otherwise.
func (g *Graph) asLogic(e Expr) (l Literal, ok bool) {
	r := g.bounds(e)
	if r.lower.sign() >= 0 || r.upper.sign() < 0 {
		return Truth(r.lower.sign() >= 0), true
	}
	if !g.overBinaries(e) {
		return False, false
	}
	best, loss := make([]Literal, len(e.Terms)), e.Terms[0].Coef.Abs()
	for k, t := range e.Terms {
		best[k], loss = Literal{t.Atom, t.Coef.Sign() < 0}, num.Min(loss, t.Coef.Abs())
	}
	switch {
	case r.lower.value.Add(loss).Sign() >= 0:
		return g.Or(best...), true
	case r.upper.value.Sub(loss).Sign() < 0:
		return g.And(best...), true
	}
	return False, false
}

func (t *threshold) value(p *point) num.Rat {
	v := p.expr(t.e)
	if v.Sign() >= 0 || !t.continuous {
		return Indicator(v.Sign() >= 0)
	}
	size := 0.0
	for _, term := range t.e.Terms {
		if p.meaning.continuous(term.Atom) {
			size += term.Coef.Mul(p.atom(term.Atom)).Abs().Float()
		}
	}
	near := linear.WithinRounding(v.Neg(), size)
	p.nearMiss = p.nearMiss || near
	return Indicator(near && p.lenient)
}

func (t *threshold) define(g *Graph, self Atom, s side) { g.defineCondition(t, self, s) }

func (t *threshold) unfold(g *Graph, negated bool, excuses []Literal, depth int) {
	e := t.e
	if negated && t.continuous {
		panic("reform: a strict inequality on a continuous expression")
	}
	if negated {
		e = opposite(e)
	}
	g.unless(e, excuses, depth)
}

// splitter is an operator whose cases can be asserted one by one, so that it needs no column.
type splitter interface {
	// split asserts that rest + coef·value ≥ 0 unless an excuse holds.
	split(g *Graph, rest Expr, coef num.Rat, excuses []Literal, depth int)
}

// require asserts e ≥ 0 unless an excuse holds, as logic if that saves a node its column.
func (g *Graph) require(e Expr, excuses []Literal, depth int) {
	if len(excuses) > 0 || e.hasNodes() {
		if l, ok := g.asLogic(e); ok {
			g.clause(slices.Concat(excuses, []Literal{l}), depth)
			return
		}
	}
	g.unless(e, excuses, depth)
}

// unless asserts e ≥ 0 unless an excuse holds.
func (g *Graph) unless(e Expr, excuses []Literal, depth int) {
	if k := g.soleSplitter(e); k >= 0 && depth < maxDepth {
		if g.mixed && len(excuses) == 0 {
			g.meter.Keep(e.Words())
			g.facts = append(g.facts, fact{e, [2]int32{g.owner, g.owner}})
		}
		rest := Expr{slices.Delete(slices.Clone(e.Terms), k, k+1), e.Constant}
		g.open(e.Terms[k].Atom).(splitter).split(g, rest, e.Terms[k].Coef, excuses, depth+1)
		return
	}
	g.excusedRow(e, excuses...)
}

func (g *Graph) excusedRow(e Expr, excuses ...Literal) {
	if len(excuses) == 0 {
		g.row(e)
	} else if g.bounds(e).lower.sign() < 0 {
		g.bigMRow(e, g.count(excuses), e)
	}
}

// soleSplitter returns the term of the only node in e that lacks a column, if it can be split, or else -1.
// Splitting copies the rest of e for each case, so one of the two must be short.
func (g *Graph) soleSplitter(e Expr) int {
	sole := -1
	for k, t := range e.Terms {
		if !t.Atom.isNode() || g.node(t.Atom).closed {
			continue
		}
		if _, ok := g.node(t.Atom).op.(splitter); !ok || sole >= 0 || !g.canOpen(t.Atom) {
			return -1
		}
		sole = k
	}
	if sole >= 0 && len(e.Terms) > maxCopies {
		if m, ok := g.node(e.Terms[sole].Atom).op.(*maximum); ok && len(m.operands) > maxCopies {
			return -1
		}
	}
	return sole
}
