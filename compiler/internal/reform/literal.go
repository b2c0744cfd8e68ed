package reform

import "cmp"

// Literal is a condition: a 0/1 atom, or its negation.
type Literal struct {
	atom    Atom
	negated bool
}

// The constant conditions. Node 0 is the conjunction of nothing.
var (
	True  = Literal{atom: ^0}
	False = True.Not()
)

// Truth returns True or False.
func Truth(holds bool) Literal { return Literal{True.atom, !holds} }

// Not returns the negation of l.
func (l Literal) Not() Literal { return Literal{l.atom, !l.negated} }

// Expr returns l as the number 0 or 1.
func (l Literal) Expr() Expr {
	switch {
	case l.atom == True.atom:
		return constant(Indicator(l == True))
	case l.negated:
		return Expr{[]Term{{l.atom, minusOne}}, one}
	}
	return l.atom.expr()
}

// Condition returns the literal that e is 1, if e can only be 0 or 1.
func (g *Graph) Condition(e Expr) (l Literal, ok bool) {
	r := g.bounds(e)
	if r.lower.sign() < 0 || r.upper.cmp(finite(one)) > 0 || !g.Whole(e) {
		return False, false
	}
	return g.AtLeast(e.plus(minusOne)), true
}

// count returns how many of the literals hold.
func (g *Graph) count(literals []Literal) Expr {
	sum := g.Open()
	for _, l := range literals {
		g.AddExpr(l.Expr(), one)
	}
	return g.pop(sum)
}

func negations(literals []Literal) []Literal {
	negated := make([]Literal, len(literals))
	for k, l := range literals {
		negated[k] = l.Not()
	}
	return negated
}

// compareLiterals puts a literal beside its negation.
func compareLiterals(a, b Literal) int {
	return cmp.Or(cmp.Compare(a.atom, b.atom), Indicator(a.negated).Cmp(Indicator(b.negated)))
}
