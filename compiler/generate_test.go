package compiler_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
)

// formula is a random expression, as text and as a direct evaluator that shares no code with the compiler.
type formula struct {
	text string
	at   func(x []int64) *big.Rat
}

func (f formula) holds(x []int64) bool { return f.at(x).Sign() != 0 }

func truth(holds bool) *big.Rat {
	if holds {
		return big.NewRat(1, 1)
	}
	return new(big.Rat)
}

// generator makes formulas over three binaries and two small integers, and reuses some of what it has made.
type generator struct {
	*rand.Rand
	numbers, conditions []formula
	halves              [5]bool // the variables that count in halves, which only a continuous one can
}

const binaries = 3

var variableNames = []string{"a", "b", "c", "m", "n"}

func (g *generator) variable(j int) formula {
	per := int64(1)
	if g.halves[j] {
		per = 2
	}
	return formula{variableNames[j], func(x []int64) *big.Rat { return big.NewRat(x[j], per) }}
}

func choose[T any](g *generator, from ...T) T { return from[g.IntN(len(from))] }

func (g *generator) constant() formula {
	v := big.NewRat(g.Int64N(8)-3, choose[int64](g, 1, 1, 1, 1, 2, 3))
	return formula{"(" + v.RatString() + ")", func([]int64) *big.Rat { return v }}
}

func (g *generator) number(depth int) formula {
	if depth <= 0 {
		if g.IntN(4) == 0 {
			return g.constant()
		}
		return g.variable(g.IntN(len(variableNames)))
	}
	if len(g.numbers) > 0 && g.IntN(6) == 0 {
		return choose(g, g.numbers...)
	}
	f := g.newNumber(depth)
	g.numbers = append(g.numbers, f)
	return f
}

func (g *generator) newNumber(depth int) formula {
	below := func() formula { return g.number(depth - 1 - g.IntN(2)) }
	switch g.IntN(13) {
	case 0, 1:
		return arithmetic(below(), "+", (*big.Rat).Add, below())
	case 2:
		return arithmetic(below(), "-", (*big.Rat).Sub, below())
	case 3, 4:
		return arithmetic(g.constant(), "*", (*big.Rat).Mul, below())
	case 5, 6:
		return arithmetic(below(), "*", (*big.Rat).Mul, below())
	case 7:
		a := below()
		return choose(g,
			formula{"abs(" + a.text + ")", func(x []int64) *big.Rat { return new(big.Rat).Abs(a.at(x)) }},
			formula{"abs(-" + a.text + ")", func(x []int64) *big.Rat { return new(big.Rat).Abs(a.at(x)) }},
			formula{"(" + a.text + "^2)", func(x []int64) *big.Rat { return new(big.Rat).Mul(a.at(x), a.at(x)) }})
	case 8, 9:
		name, sign := "max", 1
		if g.IntN(2) == 0 {
			name, sign = "min", -1
		}
		return g.call(name, below, func(a, b *big.Rat) *big.Rat {
			if b.Cmp(a) == sign {
				return b
			}
			return a
		})
	case 10:
		return conditional(g.condition(depth-1), below(), below())
	case 11:
		return g.call("count", func() formula { return g.condition(depth - 1) }, func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) })
	}
	return g.condition(depth)
}

func arithmetic(a formula, op string, apply func(z, a, b *big.Rat) *big.Rat, b formula) formula {
	return formula{fmt.Sprintf("(%s %s %s)", a.text, op, b.text), func(x []int64) *big.Rat { return apply(new(big.Rat), a.at(x), b.at(x)) }}
}

func conditional(c, a, b formula) formula {
	return formula{fmt.Sprintf("(if %s then %s else %s)", c.text, a.text, b.text), func(x []int64) *big.Rat {
		if c.holds(x) {
			return a.at(x)
		}
		return b.at(x)
	}}
}

func (g *generator) call(name string, argument func() formula, fold func(a, b *big.Rat) *big.Rat) formula {
	args, texts := make([]formula, 2+g.IntN(2)), []string{}
	for k := range args {
		args[k] = argument()
		texts = append(texts, args[k].text)
	}
	return formula{name + "(" + strings.Join(texts, ", ") + ")", func(x []int64) *big.Rat {
		result := args[0].at(x)
		for _, arg := range args[1:] {
			result = fold(result, arg.at(x))
		}
		return result
	}}
}

func (g *generator) condition(depth int) formula {
	if depth <= 0 {
		return g.variable(g.IntN(binaries))
	}
	if len(g.conditions) > 0 && g.IntN(6) == 0 {
		return choose(g, g.conditions...)
	}
	f := g.newCondition(depth)
	g.conditions = append(g.conditions, f)
	return f
}

var (
	relations = map[string]func(order int) bool{
		"<=": func(o int) bool { return o <= 0 }, ">=": func(o int) bool { return o >= 0 },
		"<": func(o int) bool { return o < 0 }, ">": func(o int) bool { return o > 0 },
		"==": func(o int) bool { return o == 0 }, "!=": func(o int) bool { return o != 0 },
	}
	connectives = map[string]func(a, b bool) bool{
		"and": func(a, b bool) bool { return a && b }, "or": func(a, b bool) bool { return a || b },
		"xor": func(a, b bool) bool { return a != b }, "<=>": func(a, b bool) bool { return a == b },
		"=>": func(a, b bool) bool { return !a || b },
	}
)

func (g *generator) newCondition(depth int) formula {
	below := func() formula { return g.condition(depth - 1 - g.IntN(2)) }
	relation := func() string { return choose(g, "<=", "<=", ">=", ">=", "<", ">", "==", "!=") }
	switch g.IntN(13) {
	case 0, 1, 2, 3:
		a, op, b := g.number(depth-1), relation(), g.number(depth-2)
		return formula{fmt.Sprintf("(%s %s %s)", a.text, op, b.text), func(x []int64) *big.Rat { return truth(relations[op](a.at(x).Cmp(b.at(x)))) }}
	case 4:
		a, first, b, second, c := g.number(0), relation(), g.number(depth-1), relation(), g.number(0)
		return formula{fmt.Sprintf("(%s %s %s %s %s)", a.text, first, b.text, second, c.text), func(x []int64) *big.Rat {
			return truth(relations[first](a.at(x).Cmp(b.at(x))) && relations[second](b.at(x).Cmp(c.at(x))))
		}}
	case 5:
		a := below()
		return formula{"(not " + a.text + ")", func(x []int64) *big.Rat { return truth(!a.holds(x)) }}
	case 6:
		name, op := "any", "or"
		if g.IntN(2) == 0 {
			name, op = "all", "and"
		}
		return g.call(name, below, func(a, b *big.Rat) *big.Rat { return truth(connectives[op](a.Sign() != 0, b.Sign() != 0)) })
	case 7:
		return conditional(below(), g.newCondition(depth-1), g.newCondition(depth-1))
	case 8:
		a, set := g.number(depth-1), choose(g, "{-1, 0, 1}", "-1..1", "1..-1 step -1")
		return formula{fmt.Sprintf("(%s in %s)", a.text, set), func(x []int64) *big.Rat {
			return truth(a.at(x).IsInt() && a.at(x).Num().CmpAbs(big.NewInt(1)) <= 0)
		}}
	}
	a, op, b := below(), choose(g, "and", "or", "xor", "<=>", "=>", "=>"), below()
	return formula{fmt.Sprintf("(%s %s %s)", a.text, op, b.text), func(x []int64) *big.Rat { return truth(connectives[op](a.holds(x), b.holds(x))) }}
}
