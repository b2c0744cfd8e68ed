package presolve

// Literal a dominates b if it gains as much and takes no more room on any side. Exchanging them
// never hurts, so some optimum has b ⇒ a. That fixes a column in three cases:
//
//   - a and b do not fit together: b is false.
//   - their complements do not fit together: a is true.
//   - a loses nothing, and none of its sides can be broken once b is false: a is true.
//
// Fixing other columns leaves all this valid, so one index serves the whole pass.

import "slices"

func (s *state) fixDominatedColumns() {
	x := s.indexed()
	signatures := make([]uint64, s.literals())
	for l := range s.literals() {
		for _, u := range x.of(l) {
			signatures[l] |= bit(int32(u.side))
		}
	}
	s.spend(len(x.uses))
	budget := s.allow()
	for a := literal(0); a < s.literals() && budget.left(); a++ {
		if len(x.of(a)) == 0 || !s.movable(a) || !s.mayDominate(x, a) {
			continue
		}
		// Whatever a dominates is on every side that a is on.
		d := slices.MinFunc(x.of(a), func(u, v use) int { return len(s.rows[u.side.row()].terms) - len(s.rows[v.side.row()].terms) }).side
		r, _ := s.at(d)
		s.spend(len(r.terms))
		for _, t := range r.terms {
			b := d.of(t)
			if signatures[a]&^signatures[b]|signatures[b.Not()]&^signatures[a.Not()] != 0 || a == b {
				continue
			}
			if s.movable(b) && s.gain(a) >= s.gain(b) {
				s.compareLiterals(x, a, b)
			}
			if !s.live(a) || !budget.left() {
				break
			}
		}
	}
}

// mayDominate reports whether any of the three cases could arise for a.
func (s *state) mayDominate(x *index, a literal) bool {
	s.spend(len(x.of(a)) + len(x.of(a.Not())))
	return slices.ContainsFunc(x.of(a), s.excludes) || slices.ContainsFunc(x.of(a.Not()), s.excludes) ||
		!slices.ContainsFunc(x.of(a), func(u use) bool {
			r, room := s.at(u.side)
			return r.total-r.heaviest > room
		})
}

func (s *state) compareLiterals(x *index, a, b literal) {
	within, clash, settled := s.compareUses(x.of(a), x.of(b))
	if !within {
		return
	}
	within, complementsClash, _ := s.compareUses(x.of(b.Not()), x.of(a.Not()))
	switch {
	case !within:
	case clash:
		s.fix(b.Not())
	case complementsClash || settled && s.gain(a) >= 0:
		s.fix(a)
	}
}

// compareUses reports whether heavy takes at least the room of light on each side of light; and if
// so, whether on one of them the two do not fit, and whether all of them hold once heavy is false.
func (s *state) compareUses(light, heavy []use) (within, clash, settled bool) {
	settled = true
	k := 0
	defer func() { s.spend(4 + k) }()
	for _, u := range light {
		for k < len(heavy) && heavy[k].side < u.side {
			k++
		}
		if k == len(heavy) || heavy[k].side != u.side || heavy[k].weight < u.weight {
			return false, false, false
		}
		r, room := s.at(u.side)
		clash = clash || u.weight+heavy[k].weight > room
		settled = settled && r.total-heavy[k].weight <= room
	}
	return true, clash, settled
}
