package presolve

// Suppose that when l is true, what follows leaves a one-sided row at least d short of its room,
// whatever the open literals do. Then d·l can be added to the row: it changes nothing where l is
// false, and still holds where l is true. So the weight of l grows by d; or, as l = 1 − (not l),
// the weight of its complement and the room both shrink by d. Rows that hold neither are left alone.

import "slices"

// maxGrown keeps a row whose weights grow well within what a float64 holds exactly.
const maxGrown = 1 << 40

// strengthen takes the trail of one trial, which starts with the literal assumed.
func (p *prober) strengthen(trail []literal) {
	l := trail[0]
	own, opposite := p.x.of(l), p.x.of(l.Not())
	if len(trail) == 1 || !slices.ContainsFunc(own, p.mayGrow) && !slices.ContainsFunc(opposite, p.mayShrink) {
		return
	}
	for _, m := range trail {
		for _, u := range p.x.of(m.Not()) {
			p.freed[u.side] += u.weight
		}
		p.spend(1 + len(p.x.of(m.Not())))
	}
	for k, u := range own {
		if d := p.surplus(u.side); d > 0 && p.mayGrow(u) && p.rows[u.side.row()].total+d <= maxGrown {
			p.reweigh(l, &own[k], d)
		}
	}
	for k, u := range opposite {
		if d := min(p.surplus(u.side), u.weight); d > 0 && p.mayShrink(u) {
			p.reweigh(l.Not(), &opposite[k], -d)
		}
	}
	for _, m := range trail {
		for _, u := range p.x.of(m.Not()) {
			p.freed[u.side] = 0
		}
	}
}

// Cliques and clauses are worth more to the engines as they are, though a clause may lose a literal.
func (p *prober) mayShrink(u use) bool {
	return !p.rows[u.side.row()].twoSided() && !p.isClique(u.side)
}
func (p *prober) mayGrow(u use) bool { return p.mayShrink(u) && !p.isClause(u.side) }

// surplus returns the room that d has left when every literal not made false by the trial is true.
func (p *prober) surplus(d side) int64 {
	r, room := p.at(d)
	return room - (r.total - p.freed[d])
}

// reweigh changes the weight of l in the row, the index and the propagator alike.
// A weight grows while l is true and shrinks while it is false, so either way less room is left.
func (p *prober) reweigh(l literal, u *use, change int64) {
	r, g := &p.rows[u.side.row()], &p.sides[u.side]
	u.weight += change
	r.terms[slices.IndexFunc(r.terms, func(t term) bool { return t.Literal == l })].Weight = u.weight
	r.total += change
	r.room[0] += min(change, 0)
	r.heaviest = max(r.heaviest, u.weight)
	g.left, g.heaviest = g.left-max(change, -change), r.heaviest
	p.spend(len(r.terms))
	p.edited(r)
}
