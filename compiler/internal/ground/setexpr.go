package ground

import (
	"cipc/compiler/internal/sets"
	"cipc/internal/ast"
	"cipc/internal/diag"
	"cipc/internal/linear"
	"cipc/internal/num"
)

// commonArity returns the length that two kinds of tuple must share. The second is at span.
func commonArity(first, second int, span diag.Span) int {
	if first != second && first != sets.Unknown && second != sets.Unknown {
		panic(diag.Errorf(span, "this has %s in each member, where %s expected", plural(second, "value", "values"), plural(first, "is", "are")))
	}
	return max(first, second)
}

func (g *grounder) setLiteral(e *ast.SetLit) operand {
	arity := sets.Unknown
	var values []func() linear.Member
	for _, item := range e.Items {
		x := g.compile(item)
		if _, isRange := item.(*ast.Range); isRange {
			panic(hinted(diag.Errorf(x.span, "a set cannot be a member of a set"), "a range is already a set; write it without braces"))
		}
		arity = commonArity(arity, len(x.items()), x.span)
		values = append(values, mapped(x.items(), g.member)...)
	}
	return setOperand(arity, func() sets.Set {
		list, member := sets.NewList(g.meter, arity), make(sets.Tuple, max(arity, 0))
		for k, value := range values {
			g.meter.Work(1)
			if member[k%arity] = value(); k%arity == arity-1 {
				list.Add(member)
			}
		}
		return list
	})
}

func (g *grounder) setOf(e *ast.SetOf) operand {
	l := g.enter(e.For)
	items := g.compile(e.Body).items()
	l.leave()
	var copied uint64
	for _, x := range items {
		if x.slot {
			copied |= x.reads
		}
	}
	distinct := l.isToldBy(copied) // a body that has every index of the loop cannot repeat itself
	var list *sets.List
	member := gather(items, g.member)
	run := l.each(func() bool {
		if distinct {
			list.Append(member())
		} else {
			list.Add(member())
		}
		return true
	})
	return setOperand(len(items), func() sets.Set {
		if distinct && l.rectangular() {
			g.meter.Count(l.size(), "this set has", "members")
		}
		list = sets.NewList(g.meter, len(items))
		run()
		return list
	})
}

// rangeSet compiles low..high step s. Only high may be a fraction, as the range merely stops before passing it.
func (g *grounder) rangeSet(e *ast.Range) operand {
	whole := func(e ast.Expr, role string) func() int64 {
		x := g.compile(e)
		number := g.number(x, role)
		return func() int64 {
			v := number()
			m, ok := memberOf(v)
			if !v.IsInt() {
				panic(g.errorAt(x.site, "%s must be an integer, not %s", role, showNumber(v)))
			} else if !ok {
				panic(g.errorAt(x.site, "%s", notMember(v)))
			}
			n, _ := m.Int()
			return n
		}
	}
	at, low, high := g.site(e.Span()), whole(e.Low, "the start of a range"), g.number(g.compile(e.High), "the end of a range")
	step := func() int64 { return 1 }
	if e.Step != nil {
		step = whole(e.Step, "the step of a range")
	}
	return setOperand(1, func() sets.Set {
		r, end := &sets.Range{First: low(), Step: step()}, high()
		if r.Step == 0 {
			panic(g.errorAt(at, "the step of a range cannot be 0"))
		}
		steps := floorDiv(end.Sub(num.Int(r.First)), num.Int(r.Step))
		if steps.Sign() < 0 {
			return r
		}
		if _, ok := memberOf(steps.Mul(num.Int(r.Step)).Add(num.Int(r.First))); !ok {
			panic(g.errorAt(at, "this range is too large: the limit on a member of a set is %d", maxMember))
		}
		n, _ := steps.Int64()
		r.Count = int(n + 1)
		return r
	})
}

func (g *grounder) crossProduct(first operand, e *ast.Chain) operand {
	factors, arity := []func() sets.Set{first.set}, first.arity
	for _, link := range e.Links {
		if link.Op != ast.Mul {
			panic(diag.Errorf(link.OpSpan, "%s cannot be applied to a set", link.Op))
		}
		x := g.compile(link.X)
		factors = append(factors, g.set(x))
		if arity += x.arity; x.arity == sets.Unknown || arity-x.arity == sets.Unknown {
			arity = sets.Unknown
		}
		requireShort(e.Span(), max(arity, len(factors)))
	}
	return setOperand(arity, func() sets.Set {
		values := make([]sets.Set, len(factors))
		for k, factor := range factors {
			values[k] = factor()
		}
		return sets.Product(g.meter, values...)
	})
}

// setAlgebra compiles a chain of union and diff, or of inter.
func (g *grounder) setAlgebra(e *ast.Chain) operand {
	operands, arity := g.operands(e), sets.Unknown
	values := mapped(operands, g.set)
	for _, x := range operands {
		arity = commonArity(arity, x.arity, x.span)
	}
	return setOperand(arity, func() sets.Set {
		result := values[0]()
		var own *sets.List // result, once it is a list that nothing else holds
		for k, link := range e.Links {
			g.meter.Work(1)
			switch s := values[k+1](); link.Op {
			case ast.Inter:
				own = sets.Inter(g.meter, result, s)
			case ast.Diff:
				own = sets.Diff(g.meter, result, s)
			default:
				if own == nil || own.Arity() != arity {
					own = sets.NewList(g.meter, arity)
					own.AddAll(result)
				}
				own.AddAll(s)
			}
			result = own
		}
		return result
	})
}
