package reform

// a xor b is the clauses (a or b) and (not a or not b), and its negation a <=> b is a xor not b.
// Each operand appears in both clauses, so unfolding a chain would double its rows at every link.
// An operand that is itself a parity therefore gets a column.

import (
	"slices"

	"cipc/internal/num"
)

type parity struct{ a, b Literal } // neither is negated

// Xor returns the literal that exactly one of a and b holds.
func (g *Graph) Xor(a, b Literal) Literal {
	negated := a.negated != b.negated
	a, b = Literal{atom: min(a.atom, b.atom)}, Literal{atom: max(a.atom, b.atom)}
	switch {
	case a == b:
		return Truth(negated)
	case a == True:
		return Literal{b.atom, !negated}
	case b == True:
		return Literal{a.atom, !negated}
	}
	return Literal{g.shared("xor", &parity{a, b}, zeroToOne, a.Expr(), b.Expr()), negated}
}

func (x *parity) value(p *point) num.Rat { return Indicator(p.holds(x.a) != p.holds(x.b)) }

func (x *parity) define(g *Graph, self Atom, s side) { g.defineCondition(x, self, s) }

func (x *parity) unfold(g *Graph, negated bool, excuses []Literal, depth int) {
	for _, operand := range []Atom{x.a.atom, x.b.atom} {
		if operand.isNode() && g.node(operand).kind == "xor" {
			g.node(operand).closed = true
		}
	}
	b := Literal{x.b.atom, negated}
	g.clause(slices.Concat(excuses, []Literal{x.a, b}), depth)
	g.clause(slices.Concat(excuses, []Literal{x.a.Not(), b.Not()}), depth)
}
