package reform

import (
	"container/heap"

	"cipc/compiler/internal/meter"
	"cipc/internal/num"
)

// builder adds up terms without a map. Sums under construction nest, so their terms share one
// stack, and each atom remembers where its term is. An inner sum puts back what it overwrote.
type builder struct {
	stack    []Term
	shadowed []int32 // for each term, where its atom was before
	columnAt []int32
	current  Frame
	waiting  []Term // of the current sum, and not yet on the stack
	fetched  int32  // keeps the loads of settle from being optimised away
}

// Frame is the state of a sum under construction.
type Frame struct {
	base     int
	constant num.Rat
}

// Open starts a sum. It returns the state of the enclosing one, to be given to Close.
func (g *Graph) Open() Frame {
	g.settle()
	outer := g.current
	g.current = Frame{base: len(g.stack)}
	return outer
}

func (g *Graph) place(a Atom) *int32 {
	if a.isNode() {
		return &g.node(a).place
	}
	if int(a) >= len(g.columnAt) {
		g.columnAt = append(g.columnAt, make([]int32, len(g.model.Columns)-len(g.columnAt))...)
	}
	return &g.columnAt[a]
}

// Add adds coef·a to the current sum.
func (g *Graph) Add(a Atom, coef num.Rat) {
	const batch = 64
	if g.waiting = append(g.waiting, Term{a, coef}); len(g.waiting) == batch {
		g.settle()
	}
}

// settle moves the waiting terms to the stack. It first fetches all their places, so that the cache misses overlap.
func (g *Graph) settle() {
	terms := g.waiting
	g.waiting = terms[:0]
	for _, t := range terms {
		if uint(t.Atom) < uint(len(g.columnAt)) {
			g.fetched += g.columnAt[t.Atom]
		}
	}
	for _, t := range terms {
		g.push(t.Atom, t.Coef)
	}
}

func (g *Graph) push(a Atom, coef num.Rat) {
	place := g.place(a)
	if at := int(*place); at >= g.current.base && at < len(g.stack) && g.stack[at].Atom == a {
		g.stack[at].Coef = g.meter.Number(g.stack[at].Coef.Add(coef))
		return
	}
	if len(g.stack) == cap(g.stack) {
		g.meter.Nonzeros(len(g.stack))
		g.stack, g.shadowed = meter.Grow(g.meter, g.stack, 1), meter.Grow(g.meter, g.shadowed, 1)
	}
	g.shadowed = append(g.shadowed, *place)
	*place = int32(len(g.stack))
	g.stack = append(g.stack, Term{a, g.meter.Number(coef)})
}

// AddConstant adds c to the current sum.
func (g *Graph) AddConstant(c num.Rat) {
	g.current.constant = g.meter.Number(g.current.constant.Add(c))
}

// AddExpr adds factor·e to the current sum.
func (g *Graph) AddExpr(e Expr, factor num.Rat) {
	g.meter.Work(len(e.Terms))
	for _, t := range e.Terms {
		g.Add(t.Atom, t.Coef.Mul(factor))
	}
	g.AddConstant(e.Constant.Mul(factor))
}

// Expect says that the current sum is about to get some n terms, so that a long one is not moved as it grows.
func (g *Graph) Expect(n int) {
	g.settle()
	n = min(n, len(g.model.Columns))
	g.stack, g.shadowed = meter.Grow(g.meter, g.stack, n), meter.Grow(g.meter, g.shadowed, n)
}

// Close ends the current sum and returns it, with every let written out.
func (g *Graph) Close(outer Frame) Expr { return g.Borrow(outer).clone() }

// Borrow is Close without the copy. The result lasts only until the next call, which may be Relate or Objective.
func (g *Graph) Borrow(outer Frame) Expr {
	g.substitute(func(op operator) (Expr, bool) {
		s, ok := op.(*namedSum)
		if !ok {
			return Expr{}, false
		}
		return s.Expr, true
	})
	return g.unwind(outer)
}

// pop ends the current sum and returns it as it stands.
func (g *Graph) pop(outer Frame) Expr { return g.unwind(outer).clone() }

func (g *Graph) unwind(outer Frame) Expr {
	g.settle()
	base := g.current.base
	e := Expr{g.stack[base:base], g.current.constant}
	for k, t := range g.stack[base:] {
		*g.place(t.Atom) = g.shadowed[base+k]
		if !t.Coef.IsZero() {
			e.Terms = append(e.Terms, t)
		}
	}
	g.stack, g.shadowed, g.current = g.stack[:base], g.shadowed[:base], outer
	return e
}

// substitute replaces nodes of the current sum by the forms that rewrite gives for them. Later
// nodes go first, so that one reached along many paths is replaced once, with its whole coefficient.
func (g *Graph) substitute(rewrite func(operator) (Expr, bool)) {
	g.settle()
	pending := nodesOf(g.stack[g.current.base:])
	if len(pending) == 0 {
		return
	}
	queue := &latestFirst{pending}
	heap.Init(queue)
	for queue.Len() > 0 {
		g.meter.Work(1)
		a := heap.Pop(queue).(Atom)
		at := *g.place(a)
		coef := g.stack[at].Coef
		if coef.IsZero() {
			continue
		}
		if e, ok := rewrite(g.node(a).op); ok {
			g.stack[at].Coef = zero
			g.AddExpr(e, coef)
			g.settle()
			for _, inner := range nodesOf(e.Terms) {
				heap.Push(queue, inner)
			}
		}
	}
}

func nodesOf(terms []Term) (nodes []Atom) {
	for _, t := range terms {
		if t.Atom.isNode() {
			nodes = append(nodes, t.Atom)
		}
	}
	return nodes
}

// latestFirst is a heap of nodes.
type latestFirst struct{ atoms []Atom }

func (h *latestFirst) Len() int           { return len(h.atoms) }
func (h *latestFirst) Less(i, j int) bool { return h.atoms[i] < h.atoms[j] }
func (h *latestFirst) Swap(i, j int)      { h.atoms[i], h.atoms[j] = h.atoms[j], h.atoms[i] }
func (h *latestFirst) Push(a any)         { h.atoms = append(h.atoms, a.(Atom)) }

func (h *latestFirst) Pop() any {
	last := h.atoms[len(h.atoms)-1]
	h.atoms = h.atoms[:len(h.atoms)-1]
	return last
}
