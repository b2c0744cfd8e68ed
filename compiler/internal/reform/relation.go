package reform

// Every relation is made of e ≥ 0. The terms of e move in steps of their gcd s, so with
// e = t + c, the strict e > 0 is exactly t ≥ s·(⌊−c/s⌋ + 1). And e ≠ 0 is e < 0 or e > 0.
// A continuous e has no steps, so no row can say e > 0: see strict.go.

import (
	"cipc/internal/ast"
	"cipc/internal/num"
)

// Compare returns the literal that `e op 0`, where op is one of the six comparisons.
func (g *Graph) Compare(e Expr, op ast.Op) Literal {
	switch op {
	case ast.Ge:
		return g.AtLeast(e)
	case ast.Le:
		return g.AtLeast(e.Neg())
	case ast.Gt:
		return g.AtLeast(e.Neg()).Not()
	case ast.Lt:
		return g.AtLeast(e).Not()
	case ast.Eq:
		return g.And(g.AtLeast(e), g.AtLeast(e.Neg()))
	}
	return g.Compare(e, ast.Eq).Not()
}

// Relate asserts that `e op 0`. A linear e keeps its terms and its scale, so that activity and slack read as written.
// If e is continuous, op must be Ge, Le or Eq.
func (g *Graph) Relate(e Expr, op ast.Op) {
	switch op {
	case ast.Ne:
		g.Assert(g.Compare(e.clone(), op))
	case ast.Gt:
		g.Relate(e.plus(g.margin(e).Neg()), ast.Ge)
	case ast.Lt:
		g.Relate(e.plus(g.margin(e.Neg())), ast.Le)
	default:
		g.bound(e, op)
	}
}

// margin returns the least positive value on the grid that e moves on.
func (g *Graph) margin(e Expr) num.Rat {
	step := g.step(e)
	if step.IsZero() {
		step = one
	}
	return e.Constant.Add(step.Mul(e.Constant.Neg().Quo(step).Floor().Add(one)))
}

// bound asserts that `e op 0`, where op is Ge, Le or Eq.
func (g *Graph) bound(e Expr, op ast.Op) {
	if e.hasNodes() {
		e = e.clone()
		if g.way = asLower; op != ast.Le {
			g.require(e, nil, 0)
		}
		if g.way = asUpper; op != ast.Ge {
			g.require(e.Neg(), nil, 0)
		}
		return
	}
	second := len(g.model.Rows) > g.firstRow
	if second && (op == ast.Ge && g.joinsLastRow(e) || op == ast.Le && g.joinsLastRow(e.Neg())) {
		return
	}
	g.write(e, op)
}
