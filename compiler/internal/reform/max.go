package reform

// For m = max(e₁ … eₙ), with min(e) = −max(−e) and |e| = max(e, −e), the column y is held by
//
//	never below:  y ≥ eᵢ for each i
//	never above:  y ≤ eᵢ + Mᵢ·(1 − sᵢ),  Σ sᵢ ≥ 1
//
// where the binary sᵢ picks an operand that attains m, and Mᵢ bounds m − eᵢ. Two operands
// share one pick. A relation with no other node needs no y: m ≤ r is eᵢ ≤ r for every i, and
// m ≥ r is eᵢ ≥ r for some i.

import (
	"cmp"
	"slices"

	"cipc/internal/num"
)

type maximum struct {
	self     Atom
	operands []Expr
	unit     num.Rat // what the operands were divided by
}

// Max returns the largest of one or more operands.
func (g *Graph) Max(operands ...Expr) Expr {
	operands, r := g.contenders(operands)
	if len(operands) == 1 {
		return operands[0]
	}
	if e, ok := g.maxOfConditions(operands, r); ok {
		return e
	}
	unit := g.unit(operands...)
	for k, e := range operands {
		operands[k] = g.canonical(e, unit)
	}
	slices.SortFunc(operands, compareExprs)
	operands = slices.CompactFunc(operands, func(a, b Expr) bool { return compareExprs(a, b) == 0 })
	if len(operands) == 1 {
		return operands[0].times(unit)
	}
	r = r.times(one.Quo(unit))
	if len(operands) == 2 { // m is at least their mean, which is what makes |e| ≥ 0
		mean := g.bounds(g.combine(operands[0], one, operands[1])).lower.times(finite(num.Frac(1, 2)))
		if !slices.ContainsFunc(operands, g.Continuous) {
			mean.value = mean.value.Ceil()
		}
		r.lower = greatest(r.lower, mean)
	}
	m := &maximum{operands: operands, unit: unit}
	m.self = g.shared("max", m, r, operands...)
	return m.self.expr().times(unit)
}

// Min returns the smallest of one or more operands.
func (g *Graph) Min(operands ...Expr) Expr {
	negated := make([]Expr, len(operands))
	for k, e := range operands {
		negated[k] = e.Neg()
	}
	return g.Max(negated...).Neg()
}

// Abs returns |e|.
func (g *Graph) Abs(e Expr) Expr { return g.Max(e, e.Neg()) }

// contenders drops the operands that never beat the one with the highest lower bound, and bounds the maximum.
func (g *Graph) contenders(operands []Expr) (kept []Expr, r interval) {
	uppers, safest := make([]bound, len(operands)), 0
	for k, e := range operands {
		own := g.bounds(e)
		uppers[k] = own.upper
		if k == 0 || cmp.Or(own.lower.cmp(r.lower), own.upper.cmp(uppers[safest])) > 0 {
			r.lower, safest = own.lower, k
		}
	}
	r.upper = r.lower
	for k, e := range operands {
		if k == safest || uppers[k].cmp(r.lower) > 0 {
			kept, r.upper = append(kept, e), greatest(r.upper, uppers[k])
		}
	}
	return kept, r
}

// maxOfConditions writes the maximum of operands that each take only the two ends of r as a disjunction.
func (g *Graph) maxOfConditions(operands []Expr, r interval) (Expr, bool) {
	rise, high := r.length(), make([]Literal, len(operands))
	for k, e := range operands {
		if len(e.Terms) != 1 || !g.overBinaries(e) || g.bounds(e).lower.cmp(r.lower) != 0 || !rise.is(e.Terms[0].Coef.Abs()) {
			return Expr{}, false
		}
		high[k] = Literal{e.Terms[0].Atom, e.Terms[0].Coef.Sign() < 0}
	}
	return g.Or(high...).Expr().times(rise.value).plus(r.lower.value), true
}

func (m *maximum) scale() num.Rat { return m.unit }

func (m *maximum) arguments() []Expr { return m.operands }

func (m *maximum) bounds(g *Graph, b box) interval {
	r := g.within(b, m.operands[0])
	for _, e := range m.operands[1:] {
		own := g.within(b, e)
		r = interval{greatest(r.lower, own.lower), greatest(r.upper, own.upper)}
	}
	return r
}

func (m *maximum) value(p *point) num.Rat {
	best := p.expr(m.operands[0])
	for _, e := range m.operands[1:] {
		best = num.Max(best, p.expr(e))
	}
	return best
}

func (m *maximum) define(g *Graph, self Atom, s side) {
	if s == neverBelow {
		for _, e := range m.operands {
			g.row(g.Minus(self.expr(), e))
		}
		return
	}
	picks := m.picks(g)
	for k, e := range m.operands {
		g.bigMRow(g.Minus(e, self.expr()), picks[k].Not().Expr(), m.lags(g, e)...)
	}
	g.clause(picks, 0)
}

// lags returns expressions whose least is the operand e less the maximum. Among few operands, terms that they share cancel.
func (m *maximum) lags(g *Graph, e Expr) []Expr {
	if len(m.operands) > short {
		return []Expr{g.Minus(e, m.self.expr())}
	}
	lags := make([]Expr, len(m.operands))
	for k, other := range m.operands {
		lags[k] = g.Minus(e, other)
	}
	return lags
}

func (m *maximum) picks(g *Graph) []Literal {
	picks := make([]Literal, len(m.operands))
	for k, e := range m.operands {
		if k == 1 && len(picks) == 2 {
			picks[1] = picks[0].Not()
		} else {
			picks[k] = Literal{atom: g.newNode("pick", &pick{m.self, e}, zeroToOne)}
		}
	}
	return picks
}

func (m *maximum) split(g *Graph, rest Expr, coef num.Rat, excuses []Literal, depth int) {
	some := slices.Clone(excuses)
	for _, e := range m.operands {
		if e = g.combine(rest, coef, e); coef.Sign() < 0 {
			g.require(e, excuses, depth)
		} else {
			some = append(some, g.AtLeast(e))
		}
	}
	if coef.Sign() > 0 {
		g.clause(some, depth)
	}
}

// pick is whether an operand attains a maximum. The rows of that maximum are all that it needs.
type pick struct {
	maximum Atom
	operand Expr
}

func (s *pick) value(p *point) num.Rat { return Indicator(p.expr(s.operand).Equal(p.atom(s.maximum))) }
