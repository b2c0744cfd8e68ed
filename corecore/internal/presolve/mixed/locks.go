package mixed

// A row locks a column towards an end if moving the column that way can break it.

import (
	"math"
	"slices"
)

func (s *state) locks(x *entry, e end) bool { return !isOpen(s.rows[x.row].side[x.across(e)]) }

// onlyLock returns the entry of the row that locks a column towards e, if just one does.
func (s *state) onlyLock(j int32, e end) (lock *entry) {
	for _, x := range s.cols[j].entries() {
		if s.locks(x, e) {
			if lock != nil {
				return nil
			}
			lock = x
		}
	}
	return lock
}

// boundByLocks moves a column in a direction that loses nothing, as far as no row can object. With no locks, that fixes it.
func (s *state) boundByLocks(j int32) {
	c := &s.cols[j]
	for _, e := range ends {
		if !s.dual() || e.sign()*c.profit < 0 || c.removed || c.fixed() {
			continue
		}
		safe := s.safeUpTo(j, e)
		switch {
		case safe == e.open() && isOpen(c.bound[e]):
			s.dropWithRows(j)
		case safe == e.open() && c.profit == 0 && c.size == 0:
			s.fix(j, min(max(0, c.bound[lower]), c.bound[upper]))
		case e.sign()*safe >= e.sign()*c.bound[e]:
			if c.profit != 0 || math.Abs(c.bound[e]) < hugeBound {
				s.fix(j, c.bound[e])
			}
		case c.gains(e.other(), safe):
			s.tighten(j, e.other(), safe)
		}
	}
}

// safeUpTo returns how far a column can go towards e without breaking a row, whatever the other columns are.
func (s *state) safeUpTo(j int32, e end) float64 {
	c, safe := &s.cols[j], e.open()
	for _, x := range c.entries() {
		if !s.locks(x, e) {
			continue
		}
		side := x.across(e)
		value, _ := s.meet(x, s.rows[x.row].side[side], side, e.other())
		if e.sign()*value <= e.sign()*c.bound[e.other()] {
			return e.other().open()
		}
		safe = e.sign() * min(e.sign()*safe, e.sign()*value)
	}
	if c.continuous() {
		return safe
	}
	return inwards(safe, e, 0)
}

// dropWithRows removes a column that satisfies all its rows by going far enough, at no cost.
func (s *state) dropWithRows(j int32) {
	c := &s.cols[j]
	if c.profit != 0 || slices.ContainsFunc(c.entries(), func(x *entry) bool { return !s.restorable(x) }) {
		return
	}
	s.record(j)
	for _, x := range c.entries() {
		s.dropRow(x.row)
	}
	s.remove(j)
}
