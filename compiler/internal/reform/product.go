package reform

// A product with a 0/1 factor c is `if c then b else 0`. Any other product a·b is brought to that
// case by writing the factor with the smaller range as k + Σ wᵢ·cᵢ over 0/1 atoms:
//
//	a·b = k·b + Σ wᵢ·(cᵢ·b)
//
// The cᵢ are the atoms of a if those are few and binary, and otherwise the binary digits of a.
// Two short sums of binaries are multiplied out into conjunctions, which relax more tightly.
//
// A continuous factor is always b. Where a has an open or a huge range, its digits wait for the
// implied bounds, and a column stands for the product until then.

import (
	"cmp"

	"cipc/internal/num"
)

type product struct {
	a, b         Expr    // a is not continuous, and has the smaller range
	aUnit, bUnit num.Rat // what they were divided by
	// Where a is b, these say that some row or the objective gains from a lower value, or a higher.
	pressedDown, pressedUp bool
}

// maxPairs bounds the conjunctions that multiplying out may make.
const maxPairs = 4096

// Product returns a·b, which must not both be continuous.
func (g *Graph) Product(a, b Expr) Expr {
	for range 2 {
		if r := g.bounds(a); r.lower.cmp(r.upper) == 0 {
			return b.times(r.lower.value)
		}
		a, b = b, a
	}
	for range 2 {
		if l, scale, ok := g.scaledLiteral(a); ok {
			return g.If(l, b.times(scale), Expr{})
		}
		a, b = b, a
	}
	m := &product{aUnit: g.unit(a), bUnit: g.unit(b)}
	m.a, m.b = g.canonical(a, m.aUnit), g.canonical(b, m.bUnit)
	*m = m.narrowFirst(g, g.declared)
	return g.shared("product", m, m.bounds(g, g.declared), m.a, m.b).expr().times(m.aUnit.Mul(m.bUnit))
}

// narrowFirst returns the product with the factor that has fewer values in the box as a.
func (m *product) narrowFirst(g *Graph, b box) product {
	swap := g.Continuous(m.a)
	if !swap && !g.Continuous(m.b) {
		swap = cmp.Or(g.width(b, m.a).cmp(g.width(b, m.b)), compareExprs(m.a, m.b)) > 0
	}
	if swap {
		return product{a: m.b, b: m.a, aUnit: m.bUnit, bUnit: m.aUnit}
	}
	return *m
}

func (m *product) isSquare() bool { return compareExprs(m.a, m.b) == 0 }

func (m *product) scale() num.Rat { return m.aUnit.Mul(m.bUnit) }

func (m *product) arguments() []Expr { return []Expr{m.a, m.b} }

// bounds tries the corners. A square is never negative.
func (m *product) bounds(g *Graph, b box) interval {
	x, y := g.within(b, m.a), g.within(b, m.b)
	r := interval{x.lower.times(y.lower), x.lower.times(y.lower)}
	for _, corner := range []bound{x.lower.times(y.upper), x.upper.times(y.lower), x.upper.times(y.upper)} {
		r = interval{least(r.lower, corner), greatest(r.upper, corner)}
	}
	if m.isSquare() {
		r.lower = greatest(r.lower, finite(zero))
	}
	return r
}

// width returns the number of steps from the least value of e to the greatest. e must have a term, and not be continuous.
func (g *Graph) width(b box, e Expr) bound {
	return g.within(b, e).length().times(finite(one.Quo(g.step(e))))
}

// fewBinaries reports whether e is a sum of 0/1 atoms, and no more of them than it has binary digits.
func (g *Graph) fewBinaries(e Expr) bool {
	return g.overBinaries(e) && len(e.Terms) <= g.width(g.declared, e).value.BitLen()
}

func (m *product) value(p *point) num.Rat { return p.expr(m.a).Mul(p.expr(m.b)) }

// expand writes the product as a linear form in other nodes, unless its digits must wait.
func (m *product) expand(g *Graph) (Expr, bool) {
	if !g.overBinaries(m.a) && g.huge(g.width(g.declared, m.a)) {
		return Expr{}, false
	}
	return m.inChoices(g, false), true
}

func (m *product) define(g *Graph, self Atom, s side) {
	g.withImplied(func() {
		ordered := m.narrowFirst(g, g.implied.of)
		if !g.boundedBelow(ordered.a, ordered.a.Neg()) {
			return
		}
		excess := g.Minus(ordered.inChoices(g, true), self.expr())
		if s == neverBelow {
			excess = excess.Neg()
		}
		g.row(excess)
		g.restsOn(ordered.a, ordered.a.Neg())
	})
}

func (m *product) inChoices(g *Graph, implied bool) Expr {
	a := m.a
	if g.overBinaries(a) && g.overBinaries(m.b) && len(a.Terms)*len(m.b.Terms) <= maxPairs {
		return g.termwise(a, m.b)
	}
	if !g.fewBinaries(a) {
		a = g.inDigits(a, implied)
	}
	sum := g.Open()
	g.AddExpr(m.b, a.Constant)
	written := m.b.times(m.bUnit) // so that each choice knows its unit
	for _, t := range a.Terms {
		g.AddExpr(g.If(Literal{atom: t.Atom}, written, Expr{}), t.Coef.Quo(m.bUnit))
	}
	return g.pop(sum)
}

// termwise multiplies out two sums of 0/1 atoms.
func (g *Graph) termwise(a, b Expr) Expr {
	sum := g.Open()
	g.AddExpr(b, a.Constant)
	for _, s := range a.Terms {
		g.Add(s.Atom, s.Coef.Mul(b.Constant))
		for _, t := range b.Terms {
			g.AddExpr(g.And(Literal{atom: s.Atom}, Literal{atom: t.Atom}).Expr(), s.Coef.Mul(t.Coef))
		}
	}
	return g.pop(sum)
}
