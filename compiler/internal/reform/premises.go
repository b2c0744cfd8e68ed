package reform

// A row with a constant from implied bounds follows from its constraint only together with those that gave the
// bounds. To tell whether a subset of the constraints has them, the propagation is replayed: a tightening
// stands if its rule is in the subset, and the bounds that the rule read stand too.

import (
	"slices"

	"cipc/compiler/internal/meter"
	"cipc/internal/linear"
)

// tightening is one step of the propagation.
type tightening struct {
	rule, slot int32
	upper      bool
	negated    bool // the rule is the upper side of a row
}

// premises implements linear.Premises. It must not use the meter, whose context may have ended.
type premises struct {
	model      *linear.Model
	nodes      []*node
	facts      []fact
	columns    int     // when the bounds were found
	rows       int     // likewise
	nodeSlots  []int32 // of the nodes that there were
	trail      []tightening
	dependents []dependent
}

// dependent is a row that takes the lower bounds of some expressions for granted.
type dependent struct {
	row   int32
	exprs []Expr
}

// restsOn records that the row just written used the implied lower bounds of exprs.
func (g *Graph) restsOn(exprs ...Expr) {
	p := g.implied.premises
	p.dependents = append(meter.Grow(g.meter, p.dependents, 1), dependent{int32(len(g.model.Rows) - 1), exprs})
}

// doubts says which of the two bounds of an atom do not follow from the subset.
type doubts struct{ lower, upper bool }

func (d doubts) any() bool { return d.lower || d.upper }

// lowerInDoubt reports whether the lower bound of a sum of terms, or of its negation, reads a bound that is in doubt.
func lowerInDoubt(terms []Term, negated bool, of func(Atom) doubts) bool {
	return slices.ContainsFunc(terms, func(t Term) bool {
		if (t.Coef.Sign() < 0) != negated {
			return of(t.Atom).upper
		}
		return of(t.Atom).lower
	})
}

func operandInDoubt(n *node, of func(Atom) doubts) bool {
	q, ok := n.op.(quantity)
	return ok && slices.ContainsFunc(q.arguments(), func(e Expr) bool {
		return slices.ContainsFunc(e.Terms, func(t Term) bool { return of(t.Atom).any() })
	})
}

func (p *premises) Unfounded(constraints []int32) map[int32]bool {
	slots, nodes := p.replay(constraints), make([]doubts, len(p.nodes))
	of := func(a Atom) doubts {
		if a.isNode() {
			return nodes[^a]
		}
		return slots[a]
	}
	for k, n := range p.nodes {
		if operandInDoubt(n, of) {
			nodes[k] = doubts{true, true}
		} else if k < len(p.nodeSlots) {
			nodes[k] = slots[p.nodeSlots[k]]
		}
	}
	unfounded := map[int32]bool{}
	for _, d := range p.dependents {
		if slices.ContainsFunc(d.exprs, func(e Expr) bool { return lowerInDoubt(e.Terms, false, of) }) {
			unfounded[d.row] = true
		}
	}
	return unfounded
}

// replay returns the doubts about each slot.
func (p *premises) replay(constraints []int32) []doubts {
	slots, present := make([]doubts, p.columns+len(p.nodeSlots)), make([]bool, len(p.model.Constraints))
	for _, c := range constraints {
		present[c] = true
	}
	of := func(a Atom) doubts {
		if a.isNode() {
			return slots[p.nodeSlots[^a]]
		}
		return slots[a]
	}
	doubtful := false
	for k, step := range p.trail {
		if k == 0 || step.rule != p.trail[k-1].rule || step.negated != p.trail[k-1].negated {
			doubtful = p.inDoubt(step, present, of)
		}
		if step.upper {
			slots[step.slot].upper = doubtful
		} else {
			slots[step.slot].lower = doubtful
		}
	}
	return slots
}

func (p *premises) inDoubt(step tightening, present []bool, of func(Atom) doubts) bool {
	absent := func(owner int32) bool { return owner != linear.Defining && !present[owner] }
	switch k := int(step.rule) - p.rows; {
	case k >= len(p.facts):
		return operandInDoubt(p.nodes[k-len(p.facts)], of)
	case k >= 0:
		return slices.ContainsFunc(p.facts[k].owners[:], absent) || lowerInDoubt(p.facts[k].Terms, true, of)
	}
	return absent(p.model.Rows[step.rule].Constraint) || lowerInDoubt(appendRow(nil, p.model, step.rule), !step.negated, of)
}
