package foreign

// Missing bounds are inferred from the rows. Write each side of a row as Σ a·x ≤ c, and call a
// term open if it has no least value. If the other terms are all closed and sum to at least L, then
// a·x ≤ c − L bounds x on one side. A new bound closes terms elsewhere, which may give more
// bounds. A side is visited when it has one open term and when it has none, so the work is linear.

import (
	"iter"
	"slices"

	"cipc/internal/limit"
	"cipc/internal/num"
)

// A side is a row's number times two, plus one for its lower side, which is negated.
type side int32

type inference struct {
	*Builder
	open    []int32           // the open terms of each side
	waiting map[*Bound][]side // for each bound that the file left out, the sides whose terms it keeps open
	queue   []side
}

// inferBounds bounds every column of a pure integer model and reports true, or else changes nothing.
// Checkpoints and exports depend on just these bounds, so they must not become any tighter.
func (b *Builder) inferBounds() bool {
	f := inference{Builder: b, waiting: map[*Bound][]side{}}
	for j := range b.Domains {
		for _, bound := range [...]*Bound{&b.Domains[j].Lower, &b.Domains[j].Upper} {
			if bound.Infinite != 0 {
				f.waiting[bound] = nil
			}
		}
	}
	if len(f.waiting) == 0 {
		return true
	}
	written := slices.Clone(b.Domains)
	f.open = make([]int32, 2*len(b.Model.Rows))
	for s := side(0); int(s) < len(f.open) && b.Going(); s++ {
		if _, exists := f.capacity(s); exists {
			f.countOpen(s)
		}
	}
	for k := 0; k < len(f.queue) && b.Going(); k++ {
		f.visit(f.queue[k])
	}
	if slices.ContainsFunc(b.Domains, func(d Domain) bool { return !d.isBounded() }) {
		b.Domains = written
		return false
	}
	return true
}

func (f *inference) capacity(s side) (c num.Rat, exists bool) {
	r := f.Model.Rows[s/2]
	if s%2 == 0 {
		return r.Upper, r.HasUpper
	}
	return r.Lower.Neg(), r.HasLower
}

// term is a·x in a side. It is least at the bound near, and the side limits the bound far.
type term struct {
	a         num.Rat
	near, far *Bound
}

func (f *inference) terms(s side) iter.Seq[term] {
	return func(yield func(term) bool) {
		cols, coefs := f.Model.Matrix.Row(int(s / 2))
		for k, j := range cols {
			t := term{coefs[k], &f.Domains[j].Lower, &f.Domains[j].Upper}
			if s%2 == 1 {
				t.a = t.a.Neg()
			}
			if t.a.Sign() < 0 {
				t.near, t.far = t.far, t.near
			}
			if !f.Going() || !yield(t) {
				return
			}
		}
	}
}

func (f *inference) countOpen(s side) {
	for t := range f.terms(s) {
		if t.near.Infinite != 0 {
			f.open[s]++
			f.waiting[t.near] = append(f.waiting[t.near], s)
		}
	}
	if f.open[s] <= 1 {
		f.queue = append(f.queue, s)
	}
}

func (f *inference) visit(s side) {
	room, _ := f.capacity(s)
	for t := range f.terms(s) {
		if t.near.Infinite == 0 {
			room = room.Sub(t.a.Mul(t.near.Value))
		}
	}
	for t := range f.terms(s) {
		switch _, missing := f.waiting[t.far]; {
		case !missing:
		case t.near.Infinite != 0:
			f.tighten(t, room.Quo(t.a))
		case f.open[s] == 0:
			f.tighten(t, t.near.Value.Add(room.Quo(t.a)))
		}
	}
}

// tighten moves the far bound of t in to v, rounded inwards.
func (f *inference) tighten(t term, v num.Rat) {
	if t.a.Sign() > 0 {
		v = v.Floor()
	} else {
		v = v.Ceil()
	}
	wasInfinite := t.far.Infinite != 0
	if v.BitLen() > limit.NumberBits || !wasInfinite && v.Cmp(t.far.Value) != -t.a.Sign() {
		return
	}
	*t.far = Bound{Value: v}
	if !wasInfinite {
		return
	}
	for _, s := range f.waiting[t.far] {
		if f.open[s]--; f.open[s] <= 1 {
			f.queue = append(f.queue, s)
		}
	}
}
