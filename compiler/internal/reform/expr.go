package reform

import (
	"cmp"
	"slices"

	"cipc/internal/num"
)

// Term is a multiple of an atom.
type Term struct {
	Atom Atom
	Coef num.Rat
}

// Expr is a linear form. No atom appears twice and no coefficient is 0. It is never changed once built.
type Expr struct {
	Terms    []Term
	Constant num.Rat
}

func constant(c num.Rat) Expr { return Expr{Constant: c} }

func (a Atom) expr() Expr { return Expr{Terms: []Term{{a, one}}} }

// Words returns the memory that e holds.
func (e Expr) Words() int { return 5 + 3*cap(e.Terms) }

func (e Expr) clone() Expr { return Expr{append([]Term(nil), e.Terms...), e.Constant} }

func (e Expr) isConstant() bool { return len(e.Terms) == 0 }

func (e Expr) hasNodes() bool {
	return slices.ContainsFunc(e.Terms, func(t Term) bool { return t.Atom.isNode() })
}

func (e Expr) plus(c num.Rat) Expr { return Expr{e.Terms, e.Constant.Add(c)} }

// Neg returns −e.
func (e Expr) Neg() Expr { return e.times(minusOne) }

func (e Expr) times(factor num.Rat) Expr {
	if factor.IsZero() {
		return Expr{}
	}
	terms := make([]Term, len(e.Terms))
	for k, t := range e.Terms {
		terms[k] = Term{t.Atom, t.Coef.Mul(factor)}
	}
	return Expr{terms, e.Constant.Mul(factor)}
}

// Minus returns a − b.
func (g *Graph) Minus(a, b Expr) Expr { return g.combine(a, minusOne, b) }

// combine returns a + factor·b.
func (g *Graph) combine(a Expr, factor num.Rat, b Expr) Expr {
	sum := g.Open()
	g.AddExpr(a, one)
	g.AddExpr(b, factor)
	return g.Close(sum)
}

// step returns the largest number that divides every coefficient of e, or 0 if there is none.
// Unless e is continuous, it moves in multiples of it.
func (g *Graph) step(e Expr) num.Rat {
	var step num.Rat
	for _, t := range e.Terms {
		step = g.meter.Number(num.GCD(step, t.Coef))
	}
	return step
}

// Whole reports whether e is an integer at every point.
func (g *Graph) Whole(e Expr) bool {
	return !g.Continuous(e) && g.step(e).IsInt() && e.Constant.IsInt()
}

// unit returns the largest number that divides every coefficient and constant, which must not all be 0.
// What is continuous keeps its scale, and has the unit 1.
func (g *Graph) unit(exprs ...Expr) num.Rat {
	if slices.ContainsFunc(exprs, g.Continuous) {
		return one
	}
	var unit num.Rat
	for _, e := range exprs {
		unit = g.meter.Number(num.GCD(unit, num.GCD(g.step(e), e.Constant)))
	}
	return unit
}

// canonical returns e/divisor with its terms in the order of their atoms, so that equal operands look alike.
func (g *Graph) canonical(e Expr, divisor num.Rat) Expr {
	terms := make([]Term, len(e.Terms))
	for k, t := range e.Terms {
		terms[k] = Term{t.Atom, g.meter.Number(t.Coef.Quo(divisor))}
	}
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Atom, b.Atom) })
	return Expr{terms, e.Constant.Quo(divisor)}
}

func compareExprs(a, b Expr) int {
	return cmp.Or(slices.CompareFunc(a.Terms, b.Terms, func(s, t Term) int {
		return cmp.Or(cmp.Compare(s.Atom, t.Atom), s.Coef.Cmp(t.Coef))
	}), a.Constant.Cmp(b.Constant))
}
