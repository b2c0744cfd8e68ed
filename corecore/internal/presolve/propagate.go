package presolve

// propagator follows the consequences of making literals true: each takes its weight from the
// room of its sides, and a literal that no longer fits a side is false.
type propagator struct {
	*state
	x      *index
	sides  []gauge
	isTrue []bool
	trail  []literal
	done   int // the literals of the trail that have taken their room
}

// gauge is what propagation needs of a side, in one cache line.
type gauge struct{ left, heaviest int64 }

func (s *state) newPropagator() *propagator {
	p := &propagator{state: s, x: s.indexed(), sides: make([]gauge, 2*len(s.rows)), isTrue: make([]bool, s.literals())}
	for d := range p.sides {
		r, room := s.at(side(d))
		p.sides[d] = gauge{left: room, heaviest: r.heaviest}
	}
	return p
}

func (p *propagator) decided(l literal) bool { return p.isTrue[l] || p.isTrue[l.Not()] }

func (p *propagator) push(l literal) {
	p.isTrue[l] = true
	p.trail = append(p.trail, l)
}

// assume makes l true with what follows, as far as the work allows. It reports false at a contradiction.
func (p *propagator) assume(l literal) bool {
	if p.decided(l) {
		return p.isTrue[l]
	}
	p.push(l)
	consistent := true
	for ; consistent && p.done < len(p.trail) && p.alive(); p.done++ {
		uses := p.x.of(p.trail[p.done])
		visited := 2 + len(uses)
		for _, u := range uses {
			g := &p.sides[u.side]
			g.left -= u.weight
			if g.left < 0 {
				consistent = false
			} else if g.left < g.heaviest && consistent {
				visited += p.exclude(u.side, g.left)
			}
		}
		p.spend(visited)
	}
	return consistent
}

// exclude makes false the open literals of d that weigh more than left. It returns the length of the row.
func (p *propagator) exclude(d side, left int64) int {
	terms := p.rows[d.row()].terms
	for _, t := range terms {
		if t.Weight > left && !p.decided(t.Literal) {
			p.push(d.of(t).Not())
		}
	}
	return len(terms)
}

// retract cuts the trail back to its first n literals.
func (p *propagator) retract(n int) {
	for k, l := range p.trail[n:] {
		p.isTrue[l] = false
		if n+k < p.done {
			for _, u := range p.x.of(l) {
				p.sides[u.side].left += u.weight
			}
		}
	}
	p.trail, p.done = p.trail[:n], min(p.done, n)
}

// establish fixes l, which every feasible point satisfies, and all that follows.
func (p *propagator) establish(l literal) {
	n := len(p.trail)
	if !p.assume(l) {
		p.infeasible = true
	}
	for _, m := range p.trail[n:] {
		p.fix(m)
	}
}

// propagate fixes all that follows from the fixed columns that rows still hold.
func (s *state) propagate() {
	p := s.newPropagator()
	for l := literal(0); l < s.literals() && s.alive(); l++ {
		if len(p.x.of(l)) > 0 && s.resolve(l) == s.truth {
			p.establish(l)
		}
	}
}
