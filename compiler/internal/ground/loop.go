package ground

import (
	"slices"

	"cipc/compiler/internal/sets"
	"cipc/internal/ast"
	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/resolve"
)

// scope is the indices in force at a point of the text. They fill the slots below depth.
type scope struct {
	binding *binding
	depth   int
}

// binding gives an index its slots: one, or as many as the tuples that it ranges over have values.
type binding struct {
	symbol       *resolve.Symbol
	first, width int
	outer        *binding
}

// loop is the clauses of a generator, or of the index of a declaration, nested from left to right.
type loop struct {
	g       *grounder
	clauses []*clause
	fresh   []int // the slots that are not matched against an earlier value
	ends    []int // for each clause, how many fresh slots there are up to its end
	outer   scope

	firstSubscript int // of those in its text
}

// clause copies each member of its set to its slots, and goes on if all its conditions hold.
// A name that a pattern must match has a slot too, and an equality among the conditions.
type clause struct {
	set          operand
	first, width int
	conditions   []operand
	probe        probe    // may be nil
	scout        scout    // may be nil
	latest       sets.Set // that it ran through, or nil
}

func (c *clause) slots() uint64 { return sets.Prefix(c.width) << c.first }

// enter compiles an indexing, which may be nil, and leaves its names in force.
func (g *grounder) enter(indexing *ast.Indexing) *loop {
	l := &loop{g: g, outer: g.scope, firstSubscript: len(g.subscripts)}
	if indexing == nil {
		return l
	}
	for k := range indexing.Clauses {
		l.add(&indexing.Clauses[k])
	}
	for k, c := range l.clauses {
		c.probe = g.plan(l.clauses[k:])
	}
	return l
}

func (l *loop) leave() { l.g.scope = l.outer }

func (l *loop) add(source *ast.Clause) {
	g := l.g
	c := &clause{set: g.compile(source.Set), first: g.scope.depth}
	g.set(c.set)
	c.width = g.width(c.set, source.Pattern)
	g.scope.depth += c.width
	requireShort(source.Set.Span(), g.scope.depth)
	l.clauses = append(l.clauses, c)

	if len(source.Pattern) <= 1 {
		for slot := range c.width {
			l.fresh = append(l.fresh, c.first+slot)
		}
	}
	for k, name := range source.Pattern {
		symbol := g.info.Uses[name]
		switch {
		case symbol.Name != name:
			value := g.compile(name)
			if value.kind == tupleKind {
				panic(diag.Errorf(name.Span(), "%s is a whole tuple, so it cannot match one value of a pattern", name.Text))
			}
			c.conditions = append(c.conditions, g.relation(g.slotOperand(c.first+k, name.Span()), ast.Eq, value))
		case len(source.Pattern) == 1:
			g.scope.binding = &binding{symbol, c.first, c.width, g.scope.binding}
		default:
			g.scope.binding = &binding{symbol, c.first + k, 1, g.scope.binding}
			l.fresh = append(l.fresh, c.first+k)
		}
	}
	l.ends = append(l.ends, len(l.fresh))
	if source.Cond != nil {
		c.conditions = append(c.conditions, conjuncts(g.filter(source.Cond))...)
	}
}

// width returns how many slots the members of a set take.
func (g *grounder) width(set operand, pattern []*ast.Name) int {
	switch {
	case len(pattern) > 1 && set.arity != len(pattern) && set.arity != sets.Unknown && !g.vague:
		panic(diag.Errorf(pattern[0].Span().To(pattern[len(pattern)-1].Span()), "this pattern has %d names, but each member of %s has %s",
			len(pattern), brief(set.span.Text()), plural(set.arity, "value", "values")))
	case len(pattern) > 1:
		return len(pattern)
	case set.arity == sets.Unknown:
		g.vague = true
		return 1
	}
	return set.arity
}

func (g *grounder) filter(e ast.Expr) operand {
	x := g.compile(e)
	if x.varies {
		panic(hinted(diag.Errorf(x.span, "a filter cannot depend on a variable"),
			"multiply each term by the condition, or in a constraint write `condition => …`"))
	}
	return x
}

func conjuncts(x operand) []operand {
	if x.kind != conditionKind || x.op != ast.And {
		return []operand{x}
	}
	var all []operand
	for _, part := range x.parts {
		all = append(all, conjuncts(part)...)
	}
	return all
}

// rectangular reports whether the loop runs through the whole product of sets that it does not change.
func (l *loop) rectangular() bool {
	return !slices.ContainsFunc(l.clauses, func(c *clause) bool {
		return len(c.conditions) > 0 || c.set.reads>>l.clauses[0].first != 0
	})
}

// isToldBy reports whether no two steps have the same values in the given slots.
func (l *loop) isToldBy(slots uint64) bool {
	return !slices.ContainsFunc(l.fresh, func(slot int) bool { return slots>>slot&1 == 0 })
}

// size returns the number of steps of a rectangular loop.
func (l *loop) size() int {
	n := 1
	for _, c := range l.clauses {
		if n = sets.Times(n, c.set.set().Len()); n == 0 {
			break
		}
	}
	return n
}

// each returns a function that runs body at every step until it returns false, and reports whether it never did.
func (l *loop) each(body func() bool) func() bool {
	if k := slices.IndexFunc(l.clauses, func(c *clause) bool { return c.probe != nil }); k >= 0 {
		l.clauses[k].scout = l.g.scoutFor(l.clauses[k:], l.g.subscripts[l.firstSubscript:])
	}
	for _, c := range slices.Backward(l.clauses) {
		body = l.g.around(c, body)
	}
	if len(l.clauses) < 2 || !l.rectangular() {
		return body
	}
	return func() bool {
		l.g.meter.Steps(l.size())
		return body()
	}
}

// setOfClause evaluates the set of c. Its width needs a second look if an empty set left it open.
func (g *grounder) setOfClause(c *clause) sets.Set {
	s := c.set.set()
	if s.Len() > 0 && s.Arity() != c.width {
		panic(g.errorAt(c.set.site, "each member of this set has %s, not %d", plural(s.Arity(), "value", "values"), c.width))
	}
	return s
}

// scanned is the size up to which a set is read whole, whatever index there might be.
const scanned = 4

func (g *grounder) around(c *clause, body func() bool) func() bool {
	member, tests := g.slots[c.first:c.first+c.width], mapped(c.conditions, g.test)
	visit := func(s sets.Set, position int) bool {
		g.meter.Work(1)
		s.At(position, member)
		return len(tests) > 0 && g.reaches(tests, false) || body()
	}
	var positions []int
	return func() bool {
		s := g.setOfClause(c)
		n, narrowed := s.Len(), false
		if c.probe != nil && n > scanned && n != sets.Huge {
			g.guess(func() { positions, narrowed = c.probe(positions[:0], s) })
		}
		if c.latest = s; narrowed {
			if c.scout != nil {
				c.scout(positions)
			}
			for _, position := range positions {
				if !visit(s, position) {
					return false
				}
			}
			return true
		}
		g.requireListable(c.set.site, n)
		for position := range n {
			if !visit(s, position) {
				return false
			}
		}
		return true
	}
}

// requireListable refuses to go through a set of n members, if that is beyond the limit.
func (g *grounder) requireListable(at site, n int) {
	if most := g.options.Scale.Members(); n > most {
		panic(hinted(g.errorAt(at, "this set has more than %d members, which is the limit", most), limit.Hint))
	}
}
