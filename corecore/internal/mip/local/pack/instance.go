package pack

// With a price u ≥ 0 on each row, an item's surplus is its profit less the prices of its
// rows, and Σ u plus the positive surpluses is an upper bound on every packing.

import (
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/side"
	"cipc/internal/lists"
)

// instance asks for the most profitable items that share no row. Item j is the flip of column j from the empty point.
type instance struct {
	empty  []bool
	value  int64     // of empty
	profit []float64 // by item; whole numbers
	rowsOf lists.Flat[int32]
	rows   int
}

// recognise returns p as an instance, or nil unless each row allows
// at most one of its literals, and each column has one sign in all of them.
func recognise(p *engine.Binary) *instance {
	var itemsOf lists.Flat[int32]
	occurs := make([]bool, 2*p.Cols())
	for s := range side.Rows(p) {
		if !s.Clique() || s.Floor > 0 {
			return nil
		}
		for _, t := range s.Terms {
			if occurs[t.Literal.Not()] {
				return nil
			}
			occurs[t.Literal] = true
			itemsOf.Items = append(itemsOf.Items, int32(t.Literal.Col()))
		}
		itemsOf.Close()
	}
	in := &instance{empty: make([]bool, p.Cols()), profit: make([]float64, p.Cols()), rowsOf: lists.Invert(&itemsOf, p.Cols()), rows: itemsOf.Len()}
	for j, profit := range p.Profit {
		in.empty[j] = occurs[engine.Fix(j, false)] || !occurs[engine.Fix(j, true)] && profit > 0
		in.profit[j] = -float64(side.Cost(p, engine.Fix(j, !in.empty[j])))
	}
	in.value = p.Value(in.empty)
	return in
}

func (in *instance) size() int { return len(in.rowsOf.Items) + in.rows + len(in.profit) }

func (in *instance) price(j int32, u []float64) (sum float64) {
	for _, i := range in.rowsOf.At(j) {
		sum += u[i]
	}
	return sum
}

// evaluate is a volume.Oracle, for the negative of the bound.
func (in *instance) evaluate(u, slope []float64) (value float64) {
	for i := range u {
		value, slope[i] = value-u[i], -1
	}
	for j := range int32(len(in.profit)) {
		if surplus := in.profit[j] - in.price(j, u); surplus > 0 {
			value -= surplus
			for _, i := range in.rowsOf.At(j) {
				slope[i]++
			}
		}
	}
	return value
}

// firstPrices gives each row the most profit per row of any of its items.
func (in *instance) firstPrices() []float64 {
	u := make([]float64, in.rows)
	for j, profit := range in.profit {
		rows := in.rowsOf.At(int32(j))
		for _, i := range rows {
			u[i] = max(u[i], profit/float64(len(rows)))
		}
	}
	return u
}
