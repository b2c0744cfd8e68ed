package ground

import (
	"cipc/compiler/internal/meter"
	"cipc/compiler/internal/sets"
	"cipc/internal/ast"
	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/linear"
)

// domain is the keys of a declaration. Its entries are stored by their position in the set.
type domain struct {
	decl   *ast.Decl
	set    sets.Set
	slots  []int // where each value of a key goes, for the expressions of the declaration
	ends   []int // for each clause, the length of a key up to its end
	ragged bool  // it is not the whole product of its clauses
}

// domain evaluates the index of a declaration, and leaves its names in force.
func (g *grounder) domain(decl *ast.Decl) *domain {
	l := g.enter(decl.Index)
	d := &domain{decl: decl, slots: l.fresh, ends: l.ends, ragged: !l.rectangular()}
	if decl.Index != nil && len(d.slots) == 0 {
		panic(diag.Errorf(decl.Index.Span(), "this index binds no new name"))
	}
	if !d.ragged {
		factors := make([]sets.Set, len(l.clauses))
		for k, c := range l.clauses {
			factors[k] = g.setOfClause(c)
		}
		d.set = sets.Product(g.meter, factors...)
		return d
	}
	list, key := sets.NewList(g.meter, len(d.slots)), make(sets.Tuple, len(d.slots))
	l.each(func() bool {
		list.Append(g.readKey(key[:0], d.slots))
		return true
	})()
	g.meter.Keep(sets.Words(list))
	d.set = list
	return d
}

func (d *domain) span() diag.Span {
	if d.decl.Index == nil {
		return d.decl.Name.Span()
	}
	return d.decl.Index.Span()
}

func (g *grounder) readKey(dst sets.Tuple, slots []int) sets.Tuple {
	for _, slot := range slots {
		dst = append(dst, g.slots[slot])
	}
	return dst
}

func (g *grounder) bind(d *domain, key sets.Tuple) {
	for k, slot := range d.slots {
		g.slots[slot] = key[k]
	}
}

// entries returns the number of entries in d, once it is known that they can be stored at so many words each.
func (g *grounder) entries(d *domain, words int) int {
	n := d.set.Len()
	if most := g.options.Scale.Members(); n > most {
		panic(hinted(diag.Errorf(d.span(), "%s would have more than %d entries, which is the limit", d.decl.Name.Text, most), limit.Hint))
	}
	g.meter.Keep(n * words)
	return n
}

// eachEntry visits the keys of d in order, with the indices bound.
func (g *grounder) eachEntry(d *domain, visit func(position int, key sets.Tuple)) {
	for position, key := range sets.All(g.meter, d.set) {
		g.bind(d, key)
		visit(position, key)
	}
}

// locate binds the indices of d to a key from the data, and returns its position.
func (g *grounder) locate(d *domain, key sets.Tuple, at origin) int {
	position, ok := 0, false
	if d.set.Len() > 0 {
		position, ok = d.set.Find(key)
	}
	if !ok {
		panic(g.explainOutside(at.errorf("%s", g.outside(d, key)), d, key))
	}
	g.bind(d, key)
	return position
}

// newDecl adds a declaration that labels can refer to.
func (g *grounder) newDecl(name string, span diag.Span, arity int) int32 {
	g.model.Decls = append(meter.Grow(g.meter, g.model.Decls, 1), linear.Decl{Name: name, Arity: arity, Span: span})
	return int32(len(g.model.Decls) - 1)
}

// label names the entry whose key is in the slots.
func (g *grounder) label(decl int32, slots []int) linear.Label {
	at := len(g.model.Members)
	g.model.Members = g.readKey(meter.Grow(g.meter, g.model.Members, len(slots)), slots)
	return linear.Label{Decl: decl, At: int32(at)}
}
