package symmetry

// Points are put in one lexicographic order. Of those that the swaps make alike, the first comes
// no later than any of its images, and all have the same value. So a search may ask this of every
// point (Crawford, Ginsberg, Luks and Roy). The order reads the binary columns first, those with a profit
// leading, and prefers the value that gives profit up, so that the bins or colours in use come before the rest.

import (
	"cmp"
	"slices"

	"cipc/corecore/internal/engine"
)

// A row compares the leading pairs of a swap as the digits of a number, for as long as the weight
// of the first stays within a limit. That for integers leaves room for rounding in their propagation.
const maxBinaryWeight, maxIntegerWeight = 1 << 47, 1 << 24

// swap is disjoint pairs of columns that change places all at once, each with its lower column first.
type swap [][2]int32

// Group is some symmetries of a problem. The zero value has none.
type Group struct {
	profit  []float64
	domains []engine.Domain
	swaps   []swap // with their pairs in the order of comparison
}

// The classes of column, in the order of comparison.
const (
	pricedBinary = iota
	otherBinary
	integer
	implied
	continuous
)

func (g *Group) class(col int32) int {
	switch d := g.domains[col]; {
	case d.Binary() && g.profit[col] != 0:
		return pricedBinary
	case d.Binary():
		return otherBinary
	case d.Kind == engine.Integer:
		return integer
	case d.Kind == engine.Implied:
		return implied
	}
	return continuous
}

// add keeps s, unless it moves only Continuous columns, which no search branches on.
func (g *Group) add(s swap) {
	slices.SortFunc(s, func(a, b [2]int32) int { return cmp.Or(g.class(a[0])-g.class(b[0]), cmp.Compare(a[0], b[0])) })
	if g.class(s[0][0]) != continuous {
		g.swaps = append(g.swaps, s)
	}
}

// digits returns the weights of the leading pairs of s. Binary pairs stay among themselves, where they propagate fastest.
func (g *Group) digits(s swap) []float64 {
	last, limit := implied, float64(maxIntegerWeight)
	if g.domains[s[0][0]].Binary() {
		last, limit = otherBinary, maxBinaryWeight
	}
	weights := []float64{1}
	for _, pair := range s[1:] {
		d := g.domains[pair[0]]
		radix := d.Upper - d.Lower + 1
		if g.class(pair[0]) > last || weights[0]*radix > limit {
			break
		}
		for k := range weights {
			weights[k] *= radix
		}
		weights = append(weights, 1)
	}
	return weights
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
		for at, weight := range g.digits(s) {
			pair := s[at]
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
