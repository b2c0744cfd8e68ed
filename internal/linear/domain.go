package linear

import "cipc/internal/num"

// Kind is the sort of values that a column takes between its bounds.
type Kind uint8

// The kinds.
const (
	Integer Kind = iota // a binary column is an Integer from 0 to 1
	// Implied is an integer that comes out whole once the Integer columns are, such as a slack or a
	// maximum. A search may treat it as an Integer, but branches on it only as a last resort.
	Implied
	Continuous
)

// Domain is the values of a column. Unless it is Continuous, its bounds are integers or else equal.
// Lower > Upper makes the model infeasible.
type Domain struct {
	Lower, Upper     num.Rat // 0 where that side is open
	NoLower, NoUpper bool
	Kind             Kind
}

// Between returns the integers from lower to upper.
func Between(lower, upper num.Rat) Domain { return Domain{Lower: lower, Upper: upper} }

// ZeroOne is the domain of a binary column.
var ZeroOne = Between(num.Rat{}, num.Int(1))

// Bounded reports whether neither side is open.
func (d Domain) Bounded() bool { return !d.NoLower && !d.NoUpper }

// Free reports whether both sides are open.
func (d Domain) Free() bool { return d.NoLower && d.NoUpper }

// Binary reports whether d is the Integer values 0 and 1.
func (d Domain) Binary() bool {
	return d.Kind == Integer && d.Bounded() && d.Lower.IsZero() && d.Upper.Equal(num.Int(1))
}

// Fixed reports whether d has just one value.
func (d Domain) Fixed() bool { return d.Bounded() && d.Lower.Equal(d.Upper) }

// Empty reports whether the bounds cross.
func (d Domain) Empty() bool { return d.Bounded() && d.Lower.Cmp(d.Upper) > 0 }

// Admits reports whether v is one of the values.
func (d Domain) Admits(v num.Rat) bool {
	return (d.NoLower || v.Cmp(d.Lower) >= 0) && (d.NoUpper || v.Cmp(d.Upper) <= 0) &&
		(d.Kind == Continuous || v.IsInt() && d.Lower.IsInt() || v.Sub(d.Lower).IsInt())
}

// Negated returns the values of −x.
func (d Domain) Negated() Domain {
	return Domain{Lower: d.Upper.Neg(), Upper: d.Lower.Neg(), NoLower: d.NoUpper, NoUpper: d.NoLower, Kind: d.Kind}
}

// Least returns the least value of coef·x, or 0 and false if there is none.
func (d Domain) Least(coef num.Rat) (least num.Rat, closed bool) {
	if coef.Sign() < 0 {
		return coef.Mul(d.Upper), !d.NoUpper
	}
	return coef.Mul(d.Lower), !d.NoLower || coef.IsZero()
}

// Nearest returns the bound or the value between them that is nearest to v.
func (d Domain) Nearest(v num.Rat) num.Rat {
	switch {
	case !d.NoLower && v.Cmp(d.Lower) < 0:
		return d.Lower
	case !d.NoUpper && v.Cmp(d.Upper) > 0:
		return d.Upper
	}
	return v
}
