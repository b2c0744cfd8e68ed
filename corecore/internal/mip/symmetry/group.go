package symmetry

// Points are put in one lexicographic order. Of those that the swaps make alike, the first comes
// no later than any of its images, and all have the same value. So a search may ask this of every
// point (Crawford, Ginsberg, Luks and Roy). The order reads the columns with a profit first, and
// prefers the value that gives profit up, so that the bins or colours in use come before the rest.

import (
	"cmp"
	"slices"

	"cipc/corecore/internal/engine"
)

// maxPairs is how many pairs of a swap are compared, with weights that halve.
const maxPairs = 48

// swap is disjoint pairs of columns that change places all at once, each with its lower column first.
type swap [][2]int32

// Group is some symmetries of a problem. The zero value has none.
type Group struct {
	profit  []float64
	domains []engine.Domain
	swaps   []swap // with their pairs in the order of comparison
}

func (g *Group) add(s swap) {
	free := func(pair [2]int32) int {
		if g.profit[pair[0]] == 0 {
			return 1
		}
		return 0
	}
	slices.SortFunc(s, func(a, b [2]int32) int { return cmp.Or(free(a)-free(b), cmp.Compare(a[0], b[0])) })
	g.swaps = append(g.swaps, s)
}

// Len returns the number of swaps.
func (g *Group) Len() int { return len(g.swaps) }

// preferred reports whether the larger values of a column come first in the order.
func (g *Group) preferred(col int32) bool { return g.profit[col] <= 0 }

// Rows returns one row for each swap, which says that a point comes no later than its image.
// Every point has an image under the group that satisfies them all.
func (g *Group) Rows() *engine.Problem {
	rows := &engine.Problem{Domains: g.domains}
	for _, s := range g.swaps {
		var cols []int32
		var weights []float64
		s = s[:min(len(s), maxPairs)]
		for at, pair := range s {
			weight := float64(int64(1) << (len(s) - 1 - at))
			if g.preferred(pair[0]) {
				weight = -weight
			}
			cols, weights = append(cols, pair[:]...), append(weights, weight, -weight)
		}
		rows.AddRow(cols, weights, -engine.Inf, 0)
	}
	return rows
}

// First returns an image of x that satisfies the Rows. It is x itself if there are no swaps.
func (g *Group) First(x []float64) []float64 {
	if len(g.swaps) == 0 || x == nil {
		return x
	}
	x = slices.Clone(x)
	for moved := true; moved; {
		moved = false
		for _, s := range g.swaps {
			at := slices.IndexFunc(s, func(pair [2]int32) bool { return x[pair[0]] != x[pair[1]] })
			if at < 0 || x[s[at][0]] > x[s[at][1]] == g.preferred(s[at][0]) {
				continue
			}
			for _, pair := range s {
				x[pair[0]], x[pair[1]] = x[pair[1]], x[pair[0]]
			}
			moved = true
		}
	}
	return x
}
