package ground

// What a continuous variable or an open bound cannot be used for.

import (
	"slices"

	"cipc/compiler/internal/reform"
	"cipc/internal/ast"
	"cipc/internal/diag"
)

// isMixed reports whether some variable is continuous or has an open bound.
func isMixed(file *ast.File) bool {
	return slices.ContainsFunc(file.Stmts, func(stmt ast.Stmt) bool {
		s, ok := stmt.(*ast.Var)
		if !ok {
			return false
		}
		has := func(ops ...ast.Op) bool {
			return s.In != nil || slices.ContainsFunc(s.Bounds, func(b ast.Bound) bool { return slices.Contains(ops, b.Op) })
		}
		return s.Type == ast.ContinuousType || s.Type == ast.IntegerType && (!has(ast.Ge, ast.Gt) || !has(ast.Le, ast.Lt))
	})
}

// assertable is literal for a condition that may be required to hold.
func (g *grounder) assertable(x operand) func() reform.Literal {
	at, literal := x.site, g.literal(x)
	if !g.mixed {
		return literal
	}
	return func() reform.Literal { return g.requireClosed(at, literal()) }
}

func (g *grounder) requireClosed(at site, l reform.Literal) reform.Literal {
	if g.graph.Strict(l) {
		panic(hinted(g.errorAt(at, "this needs a strict inequality on a continuous expression"),
			"leave a margin: write x >= 3 + 0.001 for x > 3 or for not (x <= 3), and x <= 3 - 0.001 or b for x >= 3 => b"))
	}
	return l
}

// counted is literal for a condition that is used as a number, or that chooses one.
func (g *grounder) counted(x operand) func() reform.Literal {
	at, literal := x.site, g.literal(x)
	if !g.mixed {
		return literal
	}
	return func() reform.Literal {
		l := literal()
		if g.graph.Strict(l) || g.graph.Strict(l.Not()) {
			panic(hinted(g.errorAt(at, "to tell whether this holds needs a strict inequality on a continuous expression"),
				"use a binary b in its place, and leave a margin: for x >= 3, require b => x >= 3 and not b => x <= 3 - 0.001"))
		}
		return l
	}
}

// times returns the function that multiplies two forms.
func (g *grounder) times(at site) func(a, b reform.Expr) reform.Expr {
	return func(a, b reform.Expr) reform.Expr {
		if g.graph.Continuous(a) && g.graph.Continuous(b) {
			panic(hinted(g.errorAt(at, "a product of two continuous expressions is not linear"),
				"one factor must be made of binaries and bounded integers; for steps of 0.01, write n / 100 with an integer n"))
		}
		return g.graph.Product(a, b)
	}
}

// reportUnbounded reports the first entry of each variable that lacks a bound, for each side.
func (g *grounder) reportUnbounded(missing []reform.Unbounded) {
	type side struct {
		decl  int32
		upper bool
	}
	reported := map[side]bool{}
	for _, u := range missing {
		label := g.model.Columns[u.Column].Label
		if reported[side{label.Decl, u.Upper}] {
			continue
		}
		reported[side{label.Decl, u.Upper}] = true
		user, bound, example := "the objective", "a lower", ">= 0"
		if u.Constraint >= 0 {
			user = g.model.Display(g.model.Constraints[u.Constraint])
		}
		if u.Upper {
			bound, example = "an upper", "<= 1000"
		}
		decl := g.model.Decls[label.Decl]
		err := diag.Errorf(u.Span, "%s needs %s bound on %s, and neither its declaration nor the constraints give one", user, bound, g.model.Display(label))
		err = hinted(err, "add one that no solution of interest passes, such as %s, to the declaration", example)
		g.report(noted(err, decl.Span, "%s is declared here", decl.Name))
	}
}
