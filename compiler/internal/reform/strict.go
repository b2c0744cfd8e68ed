package reform

// The points with e > 0 are no closed set if e is continuous, so no rows describe them, and an optimum
// over them need not exist. A condition on such an e can therefore be asserted only where each of
// its relations, with the negations around it, comes out as ≥, ≤ or =. So `x > 0 => b` can, being `x <= 0 or b`.

// strictness says whether it takes a strict inequality to assert a condition, and to assert its negation.
type strictness struct{ holding, failing bool }

// Strict reports whether it takes a strict inequality on a continuous expression to say that l holds.
// Such a literal must not be asserted. Nor may it or its negation be used as a number, or to choose one.
func (g *Graph) Strict(l Literal) bool {
	switch {
	case !g.mixed || !l.atom.isNode():
		return false
	case l.negated:
		return g.node(l.atom).strict.failing
	}
	return g.node(l.atom).strict.holding
}

func (g *Graph) strictnessOf(op operator) (s strictness) {
	switch op := op.(type) {
	case *threshold:
		s.failing = op.continuous
	case *conjunction:
		for _, l := range op.operands {
			s = strictness{s.holding || g.Strict(l), s.failing || g.Strict(l.Not())}
		}
	case *parity:
		either := g.Strict(op.a) || g.Strict(op.a.Not()) || g.Strict(op.b) || g.Strict(op.b.Not())
		s = strictness{either, either}
	}
	return s
}
