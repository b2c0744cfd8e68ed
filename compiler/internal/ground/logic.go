package ground

import (
	"cipc/compiler/internal/reform"
	"cipc/internal/ast"
)

// Connectives stop at the first operand that settles them, so `i > 1 => x[i - 1]` never asks for x[0].

func (g *grounder) not(x operand) (negation operand) {
	if x.varies {
		literal := g.literal(x)
		negation = varyingCondition(func() reform.Literal { return literal().Not() })
	} else {
		test := g.test(x)
		negation = fixedCondition(func() bool { return !test() })
	}
	negation.site, negation.reads = x.site, x.reads
	return negation
}

func (g *grounder) logic(e *ast.Chain) operand {
	operands := g.operands(e)
	if e.Level() == ast.AndLevel {
		return g.conjunction(operands)
	}
	plain := true
	for k, link := range e.Links {
		if link.Op == ast.Implies { // a => b => c is not a or not b or c
			operands[k] = g.not(operands[k])
		}
		plain = plain && (link.Op == ast.Or || link.Op == ast.Implies)
	}
	if plain {
		return g.disjunction(operands)
	}
	return g.parity(operands, e.Links)
}

// reaches reports whether one of the tests gives the outcome.
func (g *grounder) reaches(tests []func() bool, outcome bool) bool {
	for _, test := range tests {
		g.meter.Work(1)
		if test() == outcome {
			return true
		}
	}
	return false
}

// literalsUntil evaluates literals up to the first that is decisive.
func (g *grounder) literalsUntil(literals []func() reform.Literal, decisive reform.Literal) (values []reform.Literal, decided bool) {
	for _, literal := range literals {
		g.meter.Work(1)
		if l := literal(); l == decisive {
			return []reform.Literal{l}, true
		} else if l != decisive.Not() {
			values = append(values, l)
		}
	}
	return values, false
}

func (g *grounder) conjunction(operands []operand) operand {
	if !anyVaries(operands...) {
		tests := mapped(operands, g.test)
		return operand{kind: conditionKind, test: func() bool { return !g.reaches(tests, false) }, op: ast.And, parts: operands}
	}
	literals, assertions := mapped(operands, g.literal), mapped(operands, g.assertion)
	x := varyingCondition(func() reform.Literal {
		values, _ := g.literalsUntil(literals, reform.False)
		return g.graph.And(values...)
	})
	varies := mapped(operands, func(x operand) bool { return x.varies })
	x.assert = func() {
		for k, assert := range assertions {
			if varies[k] {
				assert()
			} else if literals[k]() == reform.False {
				g.graph.Assert(reform.False)
				return
			}
		}
	}
	return x
}

func (g *grounder) disjunction(operands []operand) operand {
	if !anyVaries(operands...) {
		tests := mapped(operands, g.test)
		return operand{kind: conditionKind, test: func() bool { return g.reaches(tests, true) }, op: ast.Or, parts: operands}
	}
	literals, last := mapped(operands, g.literal), len(operands)-1
	x := varyingCondition(func() reform.Literal {
		values, _ := g.literalsUntil(literals, reform.True)
		return g.graph.Or(values...)
	})
	assertable, assertLast := mapped(operands, g.assertable), g.assertion(operands[last])
	x.assert = func() {
		switch values, decided := g.literalsUntil(assertable[:last], reform.True); {
		case decided:
		case len(values) == 0:
			assertLast()
		default:
			g.graph.Assert(append(values, assertable[last]())...)
		}
	}
	return x
}

// parity folds a chain of <=>, or one that has xor in it, from the left.
func (g *grounder) parity(operands []operand, links []ast.Link) operand {
	literals := mapped(operands, g.literal)
	fold := func() reform.Literal {
		result := literals[0]()
		for k, link := range links {
			switch g.meter.Work(1); {
			case link.Op == ast.Xor:
				result = g.graph.Xor(result, literals[k+1]())
			case link.Op == ast.Iff:
				result = g.graph.Xor(result, literals[k+1]().Not())
			case result != reform.True:
				result = g.graph.Or(result, literals[k+1]())
			}
		}
		return result
	}
	if anyVaries(operands...) {
		return varyingCondition(fold)
	}
	return fixedCondition(func() bool { return fold() == reform.True })
}
