package presolve

// Cliques sharpen coefficient tightening. Split the literals of a one-sided row into groups that each
// lie in a clique. Its activity is then at most the sum of the heaviest weight of each group; let
// the excess be that less the room. With no excess the row is redundant. And if the heaviest weight of
// a group is d more than the excess, the room and all that group's weights can fall by d, to no less than 0.

type grouper struct {
	*state
	x        *index
	members  []int32 // for each side, how many literals of the row it holds
	heaviest []int64 // for each side, the heaviest weight in its group
	groups   []side  // for each term of the row
}

func (s *state) tightenByCliques() {
	g := &grouper{state: s, x: s.indexed(), members: make([]int32, 2*len(s.rows)), heaviest: make([]int64, 2*len(s.rows))}
	budget := s.allow()
	for i := 0; i < len(s.rows) && budget.left(); i++ {
		r, own := &s.rows[i], sideOf(i, 0)
		if !r.twoSided() && !s.isClique(own) && !s.isClause(own) {
			g.group(own)
			g.tightenGroups(r, own)
		}
	}
}

// group puts each literal of a side in the clique that holds most of them. One that is in none gets the side itself.
func (g *grouper) group(own side) {
	terms := g.rows[own.row()].terms
	count := func(step int32) {
		for _, t := range terms {
			for _, u := range g.x.of(t.lit) {
				if g.isClique(u.side) {
					g.members[u.side] += step
				}
			}
		}
	}
	count(1)
	g.groups = g.groups[:0]
	for _, t := range terms {
		best := own
		for _, u := range g.x.of(t.lit) {
			if g.members[u.side] > g.members[best] {
				best = u.side
			}
		}
		g.groups = append(g.groups, best)
		g.spend(4 * len(g.x.of(t.lit)))
	}
	count(-1)
}

func (g *grouper) tightenGroups(r *row, own side) {
	excess := -r.room[0]
	for k, t := range r.terms {
		if d := g.groups[k]; d == own {
			excess += t.weight
		} else if t.weight > g.heaviest[d] {
			excess, g.heaviest[d] = excess+t.weight-g.heaviest[d], t.weight
		}
	}
	if excess <= 0 {
		for _, d := range g.groups {
			g.heaviest[d] = 0
		}
		g.drop(r)
		return
	}
	room := r.room[0]
	for k := range r.terms {
		t := &r.terms[k]
		if d := g.groups[k]; d == own {
			r.room[0] -= max(t.weight-excess, 0)
			t.weight = min(t.weight, excess)
		} else {
			t.weight = max(t.weight-max(g.heaviest[d]-excess, 0), 0)
		}
	}
	for _, d := range g.groups {
		if g.heaviest[d] > 0 {
			r.room[0] -= max(g.heaviest[d]-excess, 0)
			g.heaviest[d] = 0
		}
	}
	// The row keeps its old heaviest weight for now, so this pass never takes it for a clique.
	if r.room[0] < room {
		g.edited(r)
	}
}
