package reform

// For z = if c then a else b, with d = a − b in L..U, the column y is held by
//
//	never above:  y ≤ a − L·(1 − c),  y ≤ b + U·c
//	never below:  y ≥ a − U·(1 − c),  y ≥ b + L·c
//
// With b = 0 these are McCormick's inequalities for the product c·a. A relation with no other
// node needs no y: it must hold for a unless c is false, and for b unless c is true.

import (
	"slices"

	"cipc/internal/num"
)

type choice struct {
	cond            Literal
	then, otherwise Expr
	unit            num.Rat // what the branches were divided by
}

// If returns the expression that is then where cond holds, and otherwise elsewhere.
func (g *Graph) If(cond Literal, then, otherwise Expr) Expr {
	if cond.negated {
		cond, then, otherwise = cond.Not(), otherwise, then
	}
	if cond == True {
		return then
	}
	if d := g.Minus(then, otherwise); d.isConstant() {
		return g.combine(otherwise, d.Constant, cond.Expr())
	}
	if e, ok := g.asConjunction(cond, then, otherwise); ok {
		return e
	}
	if e, ok := g.asConjunction(cond.Not(), otherwise, then); ok {
		return e
	}
	unit := g.unit(then, otherwise)
	c := &choice{cond, g.canonical(then, unit), g.canonical(otherwise, unit), unit}
	return g.shared("if", c, c.bounds(g, g.declared), cond.Expr(), c.then, c.otherwise).expr().times(unit)
}

func (c *choice) scale() num.Rat { return c.unit }

func (c *choice) arguments() []Expr { return []Expr{c.then, c.otherwise} }

func (c *choice) bounds(g *Graph, b box) interval {
	then, otherwise := g.within(b, c.then), g.within(b, c.otherwise)
	return interval{least(then.lower, otherwise.lower), greatest(then.upper, otherwise.upper)}
}

// asConjunction writes `if c then k + a·l else k` as k + a·(c and l).
func (g *Graph) asConjunction(cond Literal, then, otherwise Expr) (Expr, bool) {
	if !otherwise.isConstant() {
		return Expr{}, false
	}
	l, scale, ok := g.scaledLiteral(then.plus(otherwise.Constant.Neg()))
	if !ok {
		return Expr{}, false
	}
	return g.combine(otherwise, scale, g.And(cond, l).Expr()), true
}

// scaledLiteral recognises e = scale·l.
func (g *Graph) scaledLiteral(e Expr) (l Literal, scale num.Rat, ok bool) {
	if len(e.Terms) != 1 || !g.overBinaries(e) {
		return False, zero, false
	}
	t := e.Terms[0]
	if e.Constant.IsZero() {
		return Literal{t.Atom, false}, t.Coef, true
	}
	return Literal{t.Atom, true}, e.Constant, e.Constant.Add(t.Coef).IsZero()
}

func (c *choice) value(p *point) num.Rat {
	if p.holds(c.cond) {
		return p.expr(c.then)
	}
	return p.expr(c.otherwise)
}

// expand writes b + c·d with a conjunction for each term of d, if those take no more binaries than y would.
func (c *choice) expand(g *Graph) (Expr, bool) {
	d := g.Minus(c.then, c.otherwise)
	if !g.fewBinaries(d) {
		return Expr{}, false
	}
	return g.combine(c.otherwise, one, g.termwise(c.cond.Expr(), d)), true
}

func (c *choice) define(g *Graph, self Atom, s side) {
	sign := one
	if s == neverBelow {
		sign = minusOne
	}
	d := g.Minus(c.then, c.otherwise).times(sign)
	g.bigMRow(g.Minus(c.then, self.expr()).times(sign), c.cond.Not().Expr(), d)
	g.bigMRow(g.Minus(c.otherwise, self.expr()).times(sign), c.cond.Expr(), d.Neg())
}

func (c *choice) split(g *Graph, rest Expr, coef num.Rat, excuses []Literal, depth int) {
	g.require(g.combine(rest, coef, c.then), slices.Concat(excuses, []Literal{c.cond.Not()}), depth)
	g.require(g.combine(rest, coef, c.otherwise), slices.Concat(excuses, []Literal{c.cond}), depth)
}
