package presolve

// use says that a literal, when true, takes weight from the room of a side.
type use struct {
	weight int64
	side   side
}

// index lists the uses of each literal, in the order of the sides. A pass
// keeps the one that it began with, while it removes columns and edits rows.
type index struct {
	start   []int
	uses    []use
	current bool
}

func (x *index) of(l literal) []use { return x.uses[x.start[l]:x.start[l+1]] }

// indexed returns the index of the rows as tidy left them.
func (s *state) indexed() *index {
	x := &s.index
	if x.current {
		return x
	}
	x.current = true
	x.start = append(x.start[:0], make([]int, 2*s.cols()+2)...)
	next := x.start[1:] // next[l] ends as start[l+1]
	for i := range s.rows {
		r := &s.rows[i]
		for which := range r.sides() {
			for _, t := range r.terms {
				next[sideOf(i, which).of(t)]++
			}
		}
	}
	total := 0
	for l, count := range next {
		next[l], total = total, total+count
	}
	if total > cap(x.uses) {
		x.uses = make([]use, total)
	}
	for i := range s.rows {
		r := &s.rows[i]
		for which := range r.sides() {
			d := sideOf(i, which)
			for _, t := range r.terms {
				x.uses[next[d.of(t)]] = use{weight: t.Weight, side: d}
				next[d.of(t)]++
			}
		}
	}
	s.spend(2*total + len(next))
	return x
}

// excludes reports whether the literal of u may leave no room for some other on its side.
func (s *state) excludes(u use) bool {
	r, room := s.at(u.side)
	return u.weight+r.heaviest > room
}
