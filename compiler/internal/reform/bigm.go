package reform

// A row e + M·excuse ≥ 0 enforces e ≥ 0 where there is no excuse, whatever M is. It must
// also let every feasible point through where there is one, and for that M comes from bounds.
//
// In a mixed model, a row for which the declarations give no M, or a huge one, waits until all other rows
// are written, and then takes M from the bounds that those imply. Such bounds set only constants of this kind and
// numbers of digits. They never decide a condition or drop a row, which could be the one that implied them.

import (
	"cipc/compiler/internal/meter"
	"cipc/internal/diag"
	"cipc/internal/num"
)

// hugeBound is the largest M, or range of a factor, that a mixed model takes from its declarations. A
// larger M weakens the relaxation and magnifies tolerances. A derived one ties the row to other constraints.
var hugeBound = finite(num.Int(10_000))

// postponed is rows that wait for implied bounds, with the state of the writer that they belong to.
type postponed struct {
	write  func()
	owner  int32
	origin origin
	way    way
}

// origin is the statement that rows are written for.
type origin struct {
	span       diag.Span
	constraint int32 // or inObjective
}

const inObjective = -1

// Unbounded is a bound that a reformulation needs, and that neither the declaration nor the rows give.
type Unbounded struct {
	Column     int32
	Upper      bool
	Span       diag.Span // of the statement that needs it
	Constraint int32     // that needs it, or negative for the objective
}

func (g *Graph) huge(b bound) bool { return g.mixed && b.cmp(hugeBound) > 0 }

// withImplied calls write once the implied bounds are known.
func (g *Graph) withImplied(write func()) {
	if g.implied != nil {
		write()
		return
	}
	g.meter.Keep(NodeWords)
	g.postponed = append(meter.Grow(g.meter, g.postponed, 1), postponed{write, g.owner, g.origin, g.way})
}

func (g *Graph) writePostponed() {
	if len(g.postponed) == 0 {
		return
	}
	g.implied = g.implyBounds()
	for _, p := range g.postponed {
		g.begin(p.owner)
		g.origin, g.way = p.origin, p.way
		p.write()
		g.keepPromises()
	}
	g.implied.premises.nodes, g.model.Premises = g.nodes, g.implied.premises
}

// bigMRow writes e + M·excuse ≥ 0, where M is how far below 0 any of the slacks can fall.
func (g *Graph) bigMRow(e, excuse Expr, slacks ...Expr) {
	if m := g.shortfall(g.declared, slacks); !g.huge(m) {
		g.row(g.combine(e, m.value, excuse))
		return
	}
	g.meter.Keep(e.Words() * (1 + len(slacks)))
	g.noteCase(e, excuse)
	g.withImplied(func() {
		if g.boundedBelow(slacks...) {
			g.row(g.combine(e, num.Max(g.shortfall(g.implied.of, slacks).value, zero), excuse))
			g.restsOn(slacks...)
		}
	})
}

func (g *Graph) shortfall(b box, slacks []Expr) bound {
	lowest := bound{infinite: 1}
	for _, e := range slacks {
		lowest = least(lowest, g.within(b, e).lower)
	}
	return lowest.neg()
}

// boundedBelow reports whether each expression has an implied lower bound, and otherwise notes a variable to blame.
func (g *Graph) boundedBelow(exprs ...Expr) bool {
	for _, e := range exprs {
		if a, upper, open := g.openAtom(e, false); open {
			g.blame(a, upper)
			return false
		}
	}
	return true
}

// openAtom finds an atom, and the side of it, that leaves one side of e open.
func (g *Graph) openAtom(e Expr, upper bool) (a Atom, itsUpper, found bool) {
	g.meter.Work(len(e.Terms))
	for _, t := range e.Terms {
		r, side := g.implied.of(t.Atom), upper == (t.Coef.Sign() > 0)
		if side && r.upper.open() || !side && r.lower.open() {
			return t.Atom, side, true
		}
	}
	return 0, false, false
}

// blame follows an open side of an atom down to a variable. Only through a product can it be the other side of an operand.
func (g *Graph) blame(a Atom, upper bool) {
	for a.isNode() {
		a, upper = g.openOperand(g.node(a).op.(quantity), upper)
	}
	u := Unbounded{int32(a), upper, g.origin.span, g.origin.constraint}
	g.unbounded = append(meter.Grow(g.meter, g.unbounded, 1), u)
}

func (g *Graph) openOperand(q quantity, upper bool) (a Atom, itsUpper bool) {
	for _, side := range []bool{upper, !upper} {
		for _, e := range q.arguments() {
			if a, itsUpper, found := g.openAtom(e, side); found {
				return a, itsUpper
			}
		}
	}
	panic("reform: an unbounded node has bounded operands")
}
