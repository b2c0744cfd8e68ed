package reform

// If x ≤ u where a condition holds, and x ≤ v where it fails, then x ≤ max(u, v). That is often
// the only bound that a model gives, as in `x == 0 or 2 <= x <= 5`.

import "cipc/compiler/internal/meter"

// caseBound says that a fact of one term holds unless the excuse does.
type caseBound struct {
	fact
	excuse Literal
}

// noteCase keeps what a postponed row says, if that is a bound on one atom with one excuse.
func (g *Graph) noteCase(e, excuse Expr) {
	l, _, ok := g.scaledLiteral(excuse)
	if !ok || len(e.Terms) != 1 {
		return
	}
	c := caseBound{fact{g.canonical(e, e.Terms[0].Coef.Abs()), [2]int32{g.owner, g.owner}}, l}
	g.cases = append(meter.Grow(g.meter, g.cases, 1), c)
	for _, t := range g.expanded(excuse).Terms {
		g.column(t.Atom, t.Coef.Sign()) // now, since the rows that define it may hold the other case
	}
}

// joinCases adds a fact for each bound that holds in both cases of a condition.
func (g *Graph) joinCases() {
	type key struct {
		atom   Atom
		sign   int
		excuse Literal
	}
	tightest := map[key]fact{}
	for _, c := range g.cases {
		g.meter.Work(1)
		// The rows that define a condition know it by its column, and the others by its node.
		k := key{c.Terms[0].Atom, c.Terms[0].Coef.Sign(), Literal{Atom(g.slot(c.excuse.atom)), c.excuse.negated}}
		if known, ok := tightest[k]; ok && known.Constant.Cmp(c.Constant) <= 0 {
			continue
		}
		tightest[k] = c.fact
		k.excuse = k.excuse.Not()
		if other, ok := tightest[k]; ok {
			looser := c.Expr
			if other.Constant.Cmp(c.Constant) > 0 {
				looser = other.Expr
			}
			g.facts = append(g.facts, fact{looser, [2]int32{c.owners[0], other.owners[0]}})
		}
	}
}
