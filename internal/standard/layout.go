package standard

import (
	"context"
	"math/big"
	"slices"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// Treatment is how a form writes a column of its model.
type Treatment uint8

// The treatments. The paper's form has every bounded integer in digits, and the other columns as they are.
const (
	InDigits Treatment = iota // a binary is its own digit, and a fixed column has none
	AsItIs
	// Relaxed makes a continuous column, in a smaller scale, of an added integer that is too wide for an engine.
	// Its value is never read back, as the model's Meaning sets it.
	Relaxed
)

// Placement is the treatment of a column, with the part of its domain that is searched.
type Placement struct {
	linear.Domain
	Treatment Treatment
}

// Layout returns the placement of each column, or nil for the paper's.
func (f *Form) Layout() []Placement { return f.layout }

// Allows reports whether a layout makes sense for the model of f.
func (f *Form) Allows(layout []Placement) bool {
	return slices.EqualFunc(layout, f.Model.Columns, func(p Placement, c linear.Column) bool {
		return (p.Treatment == AsItIs || p.Bounded() && !p.Real()) && (p.Treatment != Relaxed || c.Added)
	})
}

// Rearranged returns a form of m, which has the columns of f's model. It fails only when ctx ends.
func (f *Form) Rearranged(ctx context.Context, m *linear.Model, layout []Placement) (*Form, error) {
	if m == f.Model && layout == nil && f.layout == nil {
		return f, nil
	}
	return build(ctx, m, layout, Options{NoComplement: f.noComplement, Limits: Unlimited})
}

func (f *Form) domain(j int32) *linear.Domain {
	if f.layout != nil {
		return &f.layout[j].Domain
	}
	return &f.Model.Columns[j].Domain
}

func (f *Form) treatment(j int32) Treatment {
	switch d := f.domain(j); {
	case f.layout != nil:
		return f.layout[j].Treatment
	case d.Real() || !d.Bounded():
		return AsItIs
	}
	return InDigits
}

// Domain returns the values of column k.
func (f *Form) Domain(k int32) linear.Domain {
	c := f.Columns[k]
	if c.Binary() {
		return linear.ZeroOne
	}
	d := *f.domain(c.Column)
	if c.Digit == Scaled {
		scale := f.Weight(int(k))
		d.Lower, d.Upper, d.Kind = d.Lower.Quo(scale), d.Upper.Quo(scale), linear.Continuous
	}
	return d
}

// relaxedScale returns the power of two that brings the values of a Relaxed column to about a thousand.
func relaxedScale(d *linear.Domain) num.Rat {
	const bits = 10
	return num.FromBig(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(d.Lower.BitLen(), d.Upper.BitLen(), bits)-bits))))
}
