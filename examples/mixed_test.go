package examples

// These find the optimum of each example that has continuous variables, by trying every choice of its binaries.

import (
	"math"
	"slices"
	"testing"
)

// supply tries every set of dairies.
func supply(t *testing.T) float64 {
	dairies, towns := readCSV(t, "supply/dairies.csv").numbers(t, 1), readCSV(t, "supply/towns.csv").numbers(t, 1)
	best := never
	for open := range subsets(len(dairies)) {
		best = min(best, open.total(dairies, 0)+haulage(open, dairies, towns))
	}
	return best
}

// haulage finds the cheapest flow by successive shortest paths, over the dairies, the towns, a source and a sink.
func haulage(open subset, dairies, towns [][]float64) (total float64) {
	type arc struct {
		from, to   int
		room, cost float64
	}
	var arcs []arc // each beside its reverse
	add := func(from, to int, room, cost float64) {
		arcs = append(arcs, arc{from, to, room, cost}, arc{to, from, 0, -cost})
	}
	source, sink, unmet := len(dairies)+len(towns), len(dairies)+len(towns)+1, 0.0
	for d := range open.members() {
		add(source, d, dairies[d][1], 0)
	}
	for k, town := range towns {
		add(len(dairies)+k, sink, town[0], 0)
		unmet += town[0]
		for d := range open.members() {
			add(d, len(dairies)+k, town[0], town[1+d])
		}
	}
	for unmet > rounding {
		distance, via := slices.Repeat([]float64{never}, sink+1), make([]int, sink+1)
		distance[source] = 0
		for range sink {
			for k, a := range arcs {
				if a.room > rounding && distance[a.from]+a.cost < distance[a.to]-rounding {
					distance[a.to], via[a.to] = distance[a.from]+a.cost, k
				}
			}
		}
		if distance[sink] == never {
			return never
		}
		amount := unmet
		for at := sink; at != source; at = arcs[via[at]].from {
			amount = min(amount, arcs[via[at]].room)
		}
		for at := sink; at != source; at = arcs[via[at]].from {
			arcs[via[at]].room -= amount
			arcs[via[at]^1].room += amount
		}
		unmet, total = unmet-amount, total+amount*distance[sink]
	}
	return total
}

// blendColumn is an ingredient, or the slack of a row. It is 0, or else between low and high.
type blendColumn struct {
	price, setup, low, high float64
	rows                    [3]float64 // weight, protein and fibre
}

// blend tries every vertex: three columns are solved for, and each of the others is at 0 or a bound.
func blend(t *testing.T) float64 {
	columns := []blendColumn{{high: never, rows: [3]float64{0, -1, 0}}, {high: never, rows: [3]float64{0, 0, 1}}}
	for _, f := range readCSV(t, "blend/ingredients.csv").numbers(t, 1) {
		columns = append(columns, blendColumn{f[0], f[1], f[2], f[3], [3]float64{1, f[4], f[5]}})
	}
	var cheapest func(rest, basis []blendColumn, need [3]float64) float64
	cheapest = func(rest, basis []blendColumn, need [3]float64) float64 {
		if len(rest) == 0 {
			return basisCost(basis, need)
		}
		c := rest[0]
		best := min(cheapest(rest[1:], basis, need), cheapest(rest[1:], append(basis, c), need))
		for _, v := range []float64{c.low, c.high} {
			if v > 0 && v < never {
				left := [3]float64{need[0] - v*c.rows[0], need[1] - v*c.rows[1], need[2] - v*c.rows[2]}
				best = min(best, c.setup+v*c.price+cheapest(rest[1:], basis, left))
			}
		}
		return best
	}
	return cheapest(columns, nil, [3]float64{20, 18 * 20, 8 * 20})
}

// basisCost meets the need with three columns, by Cramer's rule.
func basisCost(basis []blendColumn, need [3]float64) (cost float64) {
	if len(basis) != 3 {
		return never
	}
	determinant := func(a, b, c [3]float64) float64 {
		return a[0]*(b[1]*c[2]-b[2]*c[1]) - a[1]*(b[0]*c[2]-b[2]*c[0]) + a[2]*(b[0]*c[1]-b[1]*c[0])
	}
	whole := determinant(basis[0].rows, basis[1].rows, basis[2].rows)
	for k, c := range basis {
		v := determinant(need, basis[(k+1)%3].rows, basis[(k+2)%3].rows) / whole
		if math.Abs(whole) < rounding || v < c.low-rounding || v > c.high+rounding {
			return never
		}
		cost += c.setup + v*c.price
	}
	return cost
}
