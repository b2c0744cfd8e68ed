package reform

import (
	"cmp"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// bound is a number or an infinity.
type bound struct {
	value    num.Rat // 0 if infinite
	infinite int     // −1 or 1, or 0 for a number
}

func finite(v num.Rat) bound { return bound{value: v} }

func (b bound) open() bool { return b.infinite != 0 }

func (b bound) sign() int { return cmp.Or(b.infinite, b.value.Sign()) }

func (b bound) cmp(c bound) int {
	return cmp.Or(cmp.Compare(b.infinite, c.infinite), b.value.Cmp(c.value))
}

func (b bound) is(v num.Rat) bool { return !b.open() && b.value.Equal(v) }

func (b bound) neg() bound { return bound{b.value.Neg(), -b.infinite} }

// plus must not be given opposite infinities.
func (b bound) plus(c bound) bound {
	if b.open() || c.open() {
		return bound{infinite: cmp.Or(b.infinite, c.infinite)}
	}
	return finite(b.value.Add(c.value))
}

// times takes 0·∞ for 0, as the values that an open bound stands for are all finite.
func (b bound) times(c bound) bound {
	if b.open() || c.open() {
		return bound{infinite: b.sign() * c.sign()}
	}
	return finite(b.value.Mul(c.value))
}

func least(a, b bound) bound {
	if b.cmp(a) < 0 {
		return b
	}
	return a
}

func greatest(a, b bound) bound {
	if b.cmp(a) > 0 {
		return b
	}
	return a
}

// interval holds the values of an atom or an expression.
type interval struct{ lower, upper bound }

var zeroToOne = interval{finite(zero), finite(one)}

func intervalOf(d linear.Domain) interval {
	r := interval{finite(d.Lower), finite(d.Upper)}
	if d.NoLower {
		r.lower = bound{infinite: -1}
	}
	if d.NoUpper {
		r.upper = bound{infinite: 1}
	}
	return r
}

func (r interval) domain(kind linear.Kind) linear.Domain {
	return linear.Domain{Lower: r.lower.value, Upper: r.upper.value, NoLower: r.lower.open(), NoUpper: r.upper.open(), Kind: kind}
}

func (r interval) isZeroToOne() bool { return r.lower.is(zero) && r.upper.is(one) }

func (r interval) length() bound { return r.upper.plus(r.lower.neg()) }

// times returns the values of factor·x for x in r.
func (r interval) times(factor num.Rat) interval {
	if factor.Sign() < 0 {
		r.lower, r.upper = r.upper, r.lower
	}
	return interval{r.lower.times(finite(factor)), r.upper.times(finite(factor))}
}

// box gives each atom an interval: the declared one, or the one that the rows imply.
type box func(Atom) interval

// within returns the least and the greatest value of e, with each atom free within the box.
func (g *Graph) within(b box, e Expr) interval {
	g.meter.Work(len(e.Terms))
	sum := interval{finite(e.Constant), finite(e.Constant)}
	for _, t := range e.Terms {
		r := b(t.Atom).times(t.Coef)
		sum = interval{sum.lower.plus(r.lower), sum.upper.plus(r.upper)}
		g.meter.Number(sum.lower.value)
		g.meter.Number(sum.upper.value)
	}
	return sum
}

// declared is the box that the declarations give.
func (g *Graph) declared(a Atom) interval {
	if a.isNode() {
		return g.node(a).interval
	}
	return intervalOf(g.model.Columns[a].Domain)
}

func (g *Graph) bounds(e Expr) interval { return g.within(g.declared, e) }

// Domain returns the bounds that the declarations give e, and whether it is continuous.
func (g *Graph) Domain(e Expr) linear.Domain {
	if g.Continuous(e) {
		return g.bounds(e).domain(linear.Continuous)
	}
	return g.bounds(e).domain(linear.Integer)
}
