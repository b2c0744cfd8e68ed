package foreign

import (
	"strings"

	"cipc/internal/num"
)

// Bound is a number, or an infinity.
type Bound struct {
	Value    num.Rat
	Infinite int8 // the sign of the infinity, or 0
}

// Neg returns −b.
func (b Bound) Neg() Bound { return Bound{Value: b.Value.Neg(), Infinite: -b.Infinite} }

// Minus returns b − v.
func (b Bound) Minus(v num.Rat) Bound { return Bound{Value: b.Value.Sub(v), Infinite: b.Infinite} }

// Domain is the values that a file allows a column.
type Domain struct {
	Lower, Upper Bound
	Integer      bool
	Semi         bool // 0 is allowed too
}

func (d Domain) isBounded() bool { return d.Lower.Infinite == 0 && d.Upper.Infinite == 0 }

// IsFixed reports whether the bounds are equal.
func (d Domain) IsFixed() bool { return d.isBounded() && d.Lower.Value.Equal(d.Upper.Value) }

// Binary is the domain 0..1.
func Binary() Domain { return Domain{Upper: Bound{Value: num.Int(1)}, Integer: true} }

// IsInfinity reports whether text is a word for infinity, with no sign.
func IsInfinity(text string) bool {
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity")
}

// Bound returns the value of a number, or of a word for infinity.
func (b *Builder) Bound(w Word) Bound {
	if !IsInfinity(strings.TrimLeft(w.Text, "+-")) {
		return Bound{Value: b.Number(w)}
	}
	if w.Text[0] == '-' {
		return Bound{Infinite: -1}
	}
	return Bound{Infinite: +1}
}

// infinity is how CBC and CPLEX write it.
const infinity = 1e30

// OfColumn returns b as a column's bound. For the side of a row, see dropInfiniteSides.
func (b Bound) OfColumn() Bound {
	if b.Value.Abs().Float() >= infinity {
		return Bound{Infinite: int8(b.Value.Sign())}
	}
	return b
}

// SetSides makes row i, written at w, lie between lower and upper.
func (b *Builder) SetSides(w Word, i int32, lower, upper Bound) {
	if lower.Infinite > 0 || upper.Infinite < 0 {
		b.Fail(w, "no row can reach this infinite right-hand side")
	}
	r := &b.Model.Rows[i]
	r.Lower, r.HasLower = lower.Value, lower.Infinite == 0
	r.Upper, r.HasUpper = upper.Value, upper.Infinite == 0
}

// Restrict applies "x relation v" to the interval of x.
func Restrict(lower, upper *Bound, relation Relation, v Bound) {
	if relation != AtMost {
		*lower = v
	}
	if relation != AtLeast {
		*upper = v
	}
}
