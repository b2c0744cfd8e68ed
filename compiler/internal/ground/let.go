package ground

import (
	"cipc/compiler/internal/reform"
	"cipc/compiler/internal/sets"
	"cipc/internal/ast"
	"cipc/internal/num"
)

// letValues stores each entry of a let as a linear form. One without variables can be used wherever a parameter can.
func (g *grounder) letValues(s *ast.Let, d *domain) accessor {
	g.idle = !g.info.Uses[s.Name].Used
	x := g.compile(s.Value)
	if x.kind == setKind || x.kind == textKind {
		panic(hinted(mismatch(x, "a number or a condition"), "declare a set with set, and a text with param"))
	}
	decl := g.newDecl(s.Name.Text, s.Name.Span(), len(d.slots))
	if g.mixed && x.varies && x.kind == conditionKind {
		return g.letConditions(x, d, decl)
	}
	terms := g.terms(x)
	forms := make([]reform.Expr, g.entries(d, reform.Expr{}.Words()))
	g.eachEntry(d, func(position int, _ sets.Tuple) {
		sum := g.graph.Open()
		terms(one)
		forms[position] = g.graph.CloseLet(sum, g.label(decl, d.slots))
	})
	varies := x.varies
	return func(position func() int) operand {
		if varies {
			return g.formOperand(func() reform.Expr { return forms[position()] })
		}
		return fixedNumber(func() num.Rat { return forms[position()].Constant })
	}
}

// letConditions keeps each entry as a literal, since one on a continuous expression may be asserted but not counted.
func (g *grounder) letConditions(x operand, d *domain, decl int32) accessor {
	literals := make([]reform.Literal, g.entries(d, 1))
	g.eachEntry(d, func(position int, _ sets.Tuple) {
		literals[position] = x.literal()
		sum := g.graph.Open()
		g.graph.AddExpr(literals[position].Expr(), one)
		g.graph.CloseLet(sum, g.label(decl, d.slots))
	})
	return func(position func() int) operand {
		return varyingCondition(func() reform.Literal { return literals[position()] })
	}
}
