package reform

// An expression e that moves in steps of s from its lower bound L has binary digits dᵢ, held by the one row
//
//	e = L + s·Σ 2ⁱ·dᵢ

import "cipc/internal/num"

// expansion is the digits of one expression.
type expansion struct {
	of, inDigits Expr
	written      bool
	implied      bool // the range comes from implied bounds
}

type digit struct {
	*expansion
	weight num.Rat // s·2ⁱ
}

// inDigits returns e, which must be canonical and have declared or implied bounds, as a sum of its
// binary digits. There is at least one, so that the row that keeps e in that range is written.
func (g *Graph) inDigits(e Expr, implied bool) Expr {
	b := box(g.declared)
	if implied {
		b = g.implied.of
	}
	r := g.within(b, e)
	x := &expansion{of: e, inDigits: constant(r.lower.value), implied: implied}
	weight := g.step(e)
	for range max(g.width(b, e).value.BitLen(), 1) {
		a := g.shared("digit", &digit{x, weight}, zeroToOne, e, constant(weight), constant(r.lower.value), constant(r.upper.value))
		x.inDigits.Terms = append(x.inDigits.Terms, Term{a, weight})
		weight = weight.Add(weight)
	}
	return x.inDigits
}

func (d *digit) value(p *point) num.Rat {
	multiples := p.expr(d.of).Sub(d.inDigits.Constant).Quo(d.weight).Floor()
	return Indicator(!multiples.Quo(num.Int(2)).IsInt())
}

func (d *digit) define(g *Graph, _ Atom, _ side) {
	if !d.written {
		d.written = true
		difference := g.Minus(d.of, d.inDigits)
		for _, e := range []Expr{difference, difference.Neg()} {
			g.row(e)
			if d.implied {
				g.restsOn(d.of, d.of.Neg())
			}
		}
	}
}
