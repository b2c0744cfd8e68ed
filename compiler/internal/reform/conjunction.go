package reform

// A disjunction is a negated conjunction: a or b is not (not a and not b).
// The column y of a conjunction of l₁ … lₙ is held by the clauses
//
//	never above:  y ≤ lᵢ for each i
//	never below:  y ≥ Σ lᵢ − (n − 1)

import (
	"slices"

	"cipc/internal/num"
)

type conjunction struct{ operands []Literal }

// And returns the literal that all the operands hold.
func (g *Graph) And(operands ...Literal) Literal {
	flat := make([]Literal, 0, len(operands))
	for _, l := range operands {
		if inner := g.conjuncts(l); len(inner) > 0 && len(inner) <= short {
			flat = append(flat, inner...)
		} else {
			flat = append(flat, l)
		}
	}
	flat, decided := g.tidy(flat, True)
	switch {
	case decided:
		return False
	case len(flat) == 0:
		return True
	case len(flat) == 1:
		return flat[0]
	}
	return Literal{atom: g.shared("and", &conjunction{flat}, zeroToOne, g.count(flat))}
}

// Or returns the literal that at least one operand holds.
func (g *Graph) Or(operands ...Literal) Literal { return g.And(negations(operands)...).Not() }

// conjuncts returns the operands of l if it is a conjunction.
func (g *Graph) conjuncts(l Literal) []Literal {
	if l.atom.isNode() && !l.negated {
		if c, ok := g.node(l.atom).op.(*conjunction); ok {
			return c.operands
		}
	}
	return nil
}

// tidy sorts the operands of a connective in place, and drops repeats and its neutral constant.
// The connective is decided by the other constant, or by a literal together with its negation.
func (g *Graph) tidy(literals []Literal, neutral Literal) (rest []Literal, decided bool) {
	g.meter.Work(len(literals))
	literals = slices.DeleteFunc(literals, func(l Literal) bool { return l == neutral })
	slices.SortFunc(literals, compareLiterals)
	literals = slices.Compact(literals)
	for k, l := range literals {
		if l == neutral.Not() || k > 0 && l == literals[k-1].Not() {
			return nil, true
		}
	}
	return literals, false
}

func (c *conjunction) value(p *point) num.Rat {
	return Indicator(!slices.ContainsFunc(c.operands, func(l Literal) bool { return !p.holds(l) }))
}

func (c *conjunction) define(g *Graph, self Atom, s side) { g.defineCondition(c, self, s) }

func (c *conjunction) unfold(g *Graph, negated bool, excuses []Literal, depth int) {
	if negated {
		g.clause(slices.Concat(excuses, negations(c.operands)), depth)
		return
	}
	for _, l := range c.operands {
		g.clause(slices.Concat(excuses, []Literal{l}), depth)
	}
}
