package reform

// Hints say what whole steps make plain, and what the rows would leave to a search. An expression e
// over integers takes only the values of a grid, so a convex function of it lies on or above the chord
// between any two neighbours p and q of that grid:
//
//	e² ≥ (p + q)·e − p·q
//	|e| ≥ ((p + q)·e − 2·p·q) / (q − p),  for p < 0 < q
//
// A maximum is on the grid of some operand. It is also at least their mean, which the constraints often bound.

import (
	"slices"

	"cipc/internal/linear"
	"cipc/internal/lists"
	"cipc/internal/num"
)

const (
	// maxChords bounds the rows for one square, and chordEntries the entries for all of them. More make the bound exact on wider ranges, and each LP slower.
	maxChords    = 64
	chordEntries = 1 << 17
)

// onGrid returns the least value that is at least v, among those that e moves on. e must have a term.
func (g *Graph) onGrid(e Expr, v num.Rat) num.Rat {
	step := g.step(e)
	return e.Constant.Add(step.Mul(v.Sub(e.Constant).Quo(step).Ceil()))
}

func (g *Graph) writeHints() {
	var covers *covering
	var squares []Atom
	for k, n := range g.nodes {
		switch op := n.op.(type) {
		case *product:
			if op.pressedDown {
				squares = append(squares, ^Atom(k))
			}
		case *maximum:
			if n.defined&neverBelow == 0 || n.continuous || n.isZeroToOne() {
				continue
			}
			floor := g.hintFloor(&g.model.Hints.Domains, op, n.lower, n.lower)
			if len(op.operands) == 2 && compareExprs(op.operands[0], op.operands[1].Neg()) == 0 {
				g.hintAbs(op)
				continue
			}
			if covers == nil {
				covers = g.newCovering()
			}
			g.hintFloor(&g.model.Hints.Feasible, op, covers.leastMean(op.operands), floor)
		}
	}
	for _, a := range squares {
		g.hintSquare(a, chordEntries/len(squares))
	}
}

// hintFloor rounds a lower bound on a maximum up to a value that it can take, and lists it if that beats the known one.
func (g *Graph) hintFloor(list *[]linear.Narrowing, m *maximum, lower, known bound) bound {
	if lower.open() {
		return known
	}
	n := g.node(m.self)
	floor := n.upper
	for _, e := range m.operands {
		if !e.isConstant() {
			floor = least(floor, finite(g.onGrid(e, lower.value)))
		} else if e.Constant.Cmp(lower.value) >= 0 {
			floor = least(floor, finite(e.Constant))
		}
	}
	if floor.cmp(known) <= 0 {
		return known
	}
	*list = append(*list, linear.Narrowing{Column: n.column, Domain: interval{floor, n.upper}.domain(linear.Implied)})
	return floor
}

// hintAbs writes the chord across 0, unless it is level and so only the lower bound.
func (g *Graph) hintAbs(m *maximum) {
	e := m.operands[0]
	q := g.onGrid(e, zero)
	p := q.Sub(g.step(e))
	if !q.IsZero() && !p.Add(q).IsZero() {
		g.hintRow(g.combine(m.self.expr().times(q.Sub(p)), p.Add(q).Neg(), e).plus(p.Mul(q).Mul(num.Int(2))))
	}
}

// hintSquare writes chords of about so many entries in all. If they cannot be all, they are evenly spaced from the one nearest to 0.
func (g *Graph) hintSquare(self Atom, entries int) {
	e := g.node(self).op.(*product).a
	r, step := g.bounds(e), g.step(e)
	if g.implied != nil {
		r = g.within(g.implied.of, e)
	}
	if r.length().open() || r.length().sign() == 0 || len(e.Terms) > entries || g.overBinaries(e) && len(e.Terms) <= 2 {
		return // the rows of one conjunction are already the hull
	}
	square, e := g.expanded(self.expr()), g.expanded(e)
	chords := min(maxChords, entries/(len(square.Terms)+len(e.Terms)+1))
	if chords == 0 {
		return
	}
	lower, last := r.lower.value, r.upper.value.Sub(step)
	stride := r.length().value.Quo(step).Quo(num.Int(int64(chords))).Ceil().Mul(step)
	nearest := num.Min(num.Max(lower.Add(lower.Neg().Quo(step).Floor().Mul(step)), lower), last)
	for p := nearest.Sub(nearest.Sub(lower).Quo(stride).Floor().Mul(stride)); p.Cmp(last) <= 0; p = p.Add(stride) {
		q := p.Add(step)
		g.hintRow(g.combine(square, p.Add(q).Neg(), e).plus(p.Mul(q)))
	}
}

// hintRow writes e ≥ 0, if all its nodes have columns.
func (g *Graph) hintRow(e Expr) {
	e, ok := g.overColumns(e)
	if !ok {
		return
	}
	h := &g.model.Hints
	g.meter.Keep(e.Words())
	for _, t := range e.Terms {
		h.Matrix.Add(int32(t.Atom), t.Coef)
	}
	h.Matrix.EndRow()
	h.Lower = append(h.Lower, e.Constant.Neg())
}

// overColumns returns e with each node replaced by its column, if all have one.
func (g *Graph) overColumns(e Expr) (Expr, bool) {
	e = e.clone()
	for k, t := range e.Terms {
		if t.Atom.isNode() {
			e.Terms[k].Atom = Atom(g.node(t.Atom).column)
		}
	}
	return e, !e.hasNodes() // noColumn is negative
}

// covering bounds a sum from below by rows that are each a multiple of a part of it, as "every job runs once" is of the total load.
type covering struct {
	*Graph
	rowsFrom lists.Flat[int32] // the rows of constraints, by their first column
	rest     []num.Rat         // the coefficients of the sum that no row has covered yet
	budget   int               // entries still to be read, which keeps the work linear in the model
}

func (g *Graph) newCovering() *covering {
	const passes = 8
	m := g.model
	g.meter.Keep(3*len(m.Columns) + len(m.Rows))
	return &covering{Graph: g, rest: make([]num.Rat, len(m.Columns)), budget: passes * len(m.Matrix.Col),
		rowsFrom: lists.Gather(len(m.Columns), func(put func(column, row int32)) {
			for i, r := range m.Rows {
				if cols, _ := m.Matrix.Row(i); r.Constraint != linear.Defining && len(cols) > 0 {
					put(cols[0], int32(i))
				}
			}
		})}
}

// leastMean bounds the mean of the operands at a feasible point.
func (c *covering) leastMean(operands []Expr) bound {
	frame := c.Open()
	for _, e := range operands {
		c.AddExpr(e, one)
	}
	total, ok := c.overColumns(c.pop(frame))
	if !ok {
		return bound{infinite: -1}
	}
	for _, t := range total.Terms {
		c.rest[t.Atom] = t.Coef
	}
	for _, equalities := range []bool{true, false} {
		for _, t := range total.Terms {
			for _, i := range c.rowsFrom.At(int32(t.Atom)) {
				if c.budget <= 0 || c.rest[t.Atom].IsZero() {
					break
				}
				total.Constant = total.Constant.Add(c.cover(int(i), equalities))
			}
		}
	}
	for k, t := range total.Terms {
		total.Terms[k].Coef, c.rest[t.Atom] = c.rest[t.Atom], zero
	}
	total.Terms = slices.DeleteFunc(total.Terms, func(t Term) bool { return t.Coef.IsZero() })
	return c.bounds(total).lower.times(finite(num.Frac(1, int64(len(operands)))))
}

// cover takes a multiple of row i out of the rest, if it is a part of it and bounds that part
// better than its columns do. It returns that bound, or else 0.
func (c *covering) cover(i int, equality bool) num.Rat {
	c.budget--
	r := c.model.Rows[i]
	if equality != (r.HasLower && r.HasUpper && r.Lower.Equal(r.Upper)) {
		return zero
	}
	cols, coefs := c.model.Matrix.Row(i)
	factor, side, exists := c.rest[cols[0]].Quo(coefs[0]), r.Lower, r.HasLower
	if factor.Sign() < 0 {
		side, exists = r.Upper, r.HasUpper
	}
	var alone bound
	for k, j := range cols {
		c.budget--
		c.meter.Work(1)
		if !exists || !c.rest[j].Equal(factor.Mul(coefs[k])) {
			return zero
		}
		alone = alone.plus(c.declared(Atom(j)).times(c.rest[j]).lower)
	}
	if finite(side.Mul(factor)).cmp(alone) <= 0 {
		return zero
	}
	for _, j := range cols {
		c.rest[j] = zero
	}
	return side.Mul(factor).Ceil() // the operands are whole, and so is any part of them
}
