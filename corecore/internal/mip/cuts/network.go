package cuts

// Cuts around sets of nodes in a network (Ortega and Wolsey 2003). A tight row is taken as a node, and a
// column that is in just two of them as an arc. The arcs are shrunk one by one, first those that would
// spoil a cut most, and the balance of each set that arises is rounded. The sets grow far beyond a path.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

const (
	// setGrowth is the factor by which a set must grow before it is tried again. It keeps the work near linear.
	setGrowth = 1.3
	// offBounds is the least harm of an arc that is off its bounds, and more than that of any other.
	offBounds = 2
)

// arc is a column with its entries in two rows.
type arc struct {
	ends  [2]engine.Entry
	count int
	harm  float64
}

// nodeSet is a sum of rows in which the shrunk arcs cancel.
type nodeSet struct {
	rows  []multiple
	tried int // its size at the last try
}

// arcs returns those that carry flow, in the order of shrinking: the ones off their bounds, and
// then the ones whose switches are most open. Some noise makes the rounds differ.
func (s *Separator) arcs() []arc {
	p := s.lp.Problem()
	all := make([]arc, p.Cols())
	for i, r := range s.rows[:s.given] {
		if !r.wide || r.isBound || !s.tight(i) {
			continue
		}
		for at := p.Start[i]; at < p.Start[i+1]; at++ {
			a := &all[p.Col[at]]
			a.ends[a.count%2] = engine.Entry{Row: int32(i), At: int32(at)}
			a.count++
		}
	}
	arcs := all[:0]
	for j, a := range all {
		c := &s.columns[j]
		if a.count != 2 || !c.wide() {
			continue
		}
		if distance := s.distance(int32(j)); distance > atBound {
			a.harm = offBounds + distance*(0.5+s.random.Float64())
		} else if b := c.nearest[1]; b != nil {
			a.harm = min(s.x[b.on], 1) * (0.5 + s.random.Float64())
		}
		if a.harm > atBound {
			arcs = append(arcs, a)
		}
	}
	slices.SortFunc(arcs, func(a, b arc) int { return cmp.Compare(b.harm, a.harm) })
	s.meter.Add(3*s.size + 10*len(all) + 150*len(arcs))
	return arcs
}

// separateNetwork tries no set until all the arcs that are off their bounds are shrunk.
func (s *Separator) separateNetwork(ctx context.Context) {
	if !s.mixed {
		return
	}
	weights := s.lp.Problem().Weight
	setOf, place := make([]*nodeSet, s.given), make([]int, s.given)
	var sets []*nodeSet
	try := func(set *nodeSet) {
		if len(set.rows) > set.tried && !s.spent(ctx) {
			set.tried = len(set.rows)
			s.cutPath(set.rows)
		}
	}
	arcs := s.arcs()
	for k, a := range arcs {
		for _, e := range a.ends {
			if setOf[e.Row] == nil {
				setOf[e.Row] = &nodeSet{rows: []multiple{{e.Row, halvings}}, tried: 1}
				sets = append(sets, setOf[e.Row])
			}
		}
		large, small := a.ends[0], a.ends[1]
		if len(setOf[large.Row].rows) < len(setOf[small.Row].rows) {
			large, small = small, large
		}
		into, from := setOf[large.Row], setOf[small.Row]
		ratio := -into.rows[place[large.Row]].times * weights[large.At] / (from.rows[place[small.Row]].times * weights[small.At])
		if into != from && math.Abs(ratio) == 1 {
			for _, m := range from.rows {
				setOf[m.row], place[m.row] = into, len(into.rows)
				into.rows = append(into.rows, multiple{m.row, ratio * m.times})
			}
			s.meter.Add(100 + 10*len(from.rows))
			from.rows = nil
			if a.harm < offBounds && float64(len(into.rows)) >= setGrowth*float64(into.tried) {
				try(into)
			}
		}
		if a.harm >= offBounds && (k+1 == len(arcs) || arcs[k+1].harm < offBounds) {
			for _, set := range sets {
				try(set)
			}
		}
	}
}
