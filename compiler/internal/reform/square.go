package reform

// A lean graph does not multiply out a square that is pressed down. It writes the argument as e = c + step·k,
// where k is an integer and c is the value of e nearest to 0, and gives k² a column that lies on or above all its chords.
//
// That takes few rows, as a parabola is symmetric. With t₀ = |k| ≤ 2h, fold the range in half by t₁ = |t₀ − h|:
//
//	t₀² = t₁² + 2h·t₀ − h²
//
// and so on with h/2, down to a t that is 0 or 1 and so its own square. The sum of these terms rises with each t,
// even where the later ones fall in turn, so the rows tᵢ₊₁ ≥ ±(tᵢ − h) are enough, and no t needs a branch.
// This is the reflection relation of Kaibel and Pashkovich (2011).

import (
	"slices"

	"cipc/internal/num"
)

// maxSteps bounds the range of the argument of a folded square. The rows have numbers as large as its square.
var maxSteps = finite(num.Int(1 << 16))

// square is a product k·k that is only ever pressed down.
type square struct{ *product }

// fold is the absolute value of an expression. Only the rows of its square hold it.
type fold struct {
	of Expr
	interval
}

func (f *fold) value(p *point) num.Rat { return p.expr(f.of).Abs() }

func (f *fold) scale() num.Rat { return one }

func (f *fold) arguments() []Expr { return []Expr{f.of} }

func (f *fold) bounds(*Graph, box) interval { return f.interval }

// FoldSquares makes the graph lean. It must come before any row.
func (g *Graph) FoldSquares() { g.lean = true }

// GainsByFolding reports whether some square that was multiplied out would not be in a lean graph.
func (g *Graph) GainsByFolding() bool {
	return slices.ContainsFunc(g.nodes, func(n *node) bool {
		m, ok := n.op.(*product)
		return ok && m.pressedDown && !m.pressedUp && g.foldable(m.a)
	})
}

// foldable leaves out the square of two binaries, as the rows of one conjunction are already the hull.
func (g *Graph) foldable(e Expr) bool {
	width := g.width(g.declared, e)
	return width.cmp(maxSteps) <= 0 && !g.huge(width) && (len(e.Terms) > 2 || !g.overBinaries(e))
}

// pressSquares notes which way each square of e is pressed where sign·e is to be large. It returns e, with those folded that can be.
func (g *Graph) pressSquares(e Expr, sign int) Expr {
	var folded []Term
	for _, t := range e.Terms {
		if !t.Atom.isNode() {
			continue
		}
		switch m, ok := g.node(t.Atom).op.(*product); {
		case !ok || !m.isSquare():
		case t.Coef.Sign() == sign:
			m.pressedUp = true
		case g.lean && g.foldable(m.a):
			folded = append(folded, t)
		default:
			m.pressedDown = true
		}
	}
	if folded == nil {
		return e
	}
	sum := g.Open()
	g.AddExpr(e, one)
	for _, t := range folded {
		g.Add(t.Atom, t.Coef.Neg())
		g.addSquare(g.node(t.Atom).op.(*product).a, t.Coef)
	}
	return g.pop(sum)
}

// addSquare adds factor·e² to the current sum, as c² + 2c·step·k + step²·k².
func (g *Graph) addSquare(e Expr, factor num.Rat) {
	step := g.step(e)
	c := g.Domain(e).Nearest(g.onGrid(e, step.Quo(num.Int(-2))))
	k := g.canonical(e.plus(c.Neg()), step)
	s := square{&product{a: k, b: k, aUnit: one, bUnit: one}}
	g.Add(g.shared("square", s, s.bounds(g, g.declared), k), factor.Mul(step).Mul(step))
	if !c.IsZero() {
		g.AddExpr(k.times(step.Add(step)).plus(c), factor.Mul(c))
	}
}

func (s square) define(g *Graph, self Atom, _ side) {
	r := g.bounds(s.a)
	reach, half := num.Max(r.lower.value.Neg(), r.upper.value), one
	for half.Add(half).Cmp(reach) < 0 {
		half = half.Add(half)
	}
	// The rows name the column of each fold and not its node, which would be promised both sides.
	node, column := g.addFold(s.a, s.a, reach)
	excess := self.expr()
	for ; half.IsInt(); half = half.Quo(num.Int(2)) {
		excess = g.combine(excess, half.Add(half).Neg(), column).plus(half.Mul(half))
		node, column = g.addFold(node.plus(half.Neg()), column.plus(half.Neg()), half)
	}
	g.row(g.Minus(excess, column))
}

// addFold makes |e|, which is at most reach, with a column that is at least ±written.
func (g *Graph) addFold(e, written Expr, reach num.Rat) (node, column Expr) {
	r := interval{finite(zero), finite(num.Max(reach, num.Int(2)))} // a binary would be branched on
	a := g.newNode("fold", &fold{e, r}, r)
	g.addColumn(g.node(a))
	column = Atom(g.node(a).column).expr()
	for _, operand := range []Expr{written, written.Neg()} {
		if g.bounds(operand).upper.sign() > 0 {
			g.row(g.Minus(column, operand))
		}
	}
	return a.expr(), column
}
