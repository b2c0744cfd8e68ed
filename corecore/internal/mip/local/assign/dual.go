package assign

// With a price u ≥ 0 on each resource, every group takes its cheapest option, and the sum less
// u·capacity is a lower bound. The multipliers of the ascent are prices of one typical amount each.

import (
	"cmp"
	"math"
	"slices"
)

// evaluate is a volume.Oracle.
func (m *model) evaluate(u, slope []float64) float64 {
	price := m.prices(u)
	var value float64
	for r, capacity := range m.capacity {
		value, slope[r] = value-price[r]*capacity, -capacity
	}
	for g := range int32(m.groups.Len()) {
		var best *option
		least := math.Inf(1)
		for _, o := range m.groups.At(g) {
			if cost := m.options[o].priced(price); best == nil || cost < least {
				best, least = &m.options[o], cost
			}
		}
		value += least
		for _, use := range best.uses {
			slope[use.resource] += use.amount
		}
	}
	for r := range slope {
		slope[r] /= m.unit[r]
	}
	return value
}

func (m *model) prices(u []float64) []float64 {
	price := make([]float64, len(u))
	for r := range price {
		price[r] = u[r] / m.unit[r]
	}
	return price
}

func (o *option) priced(price []float64) float64 {
	cost := o.cost
	for _, use := range o.uses {
		cost += price[use.resource] * use.amount
	}
	return cost
}

// rank sets the reduced costs, sorts each group by them, and returns the first option of each.
func (m *model) rank(price []float64) (cheapest []int32) {
	for o := range m.options {
		m.options[o].reduced = m.options[o].priced(price)
	}
	for g := range int32(m.groups.Len()) {
		group := m.groups.At(g)
		slices.SortStableFunc(group, func(a, b int32) int { return cmp.Compare(m.options[a].reduced, m.options[b].reduced) })
		least := m.options[group[0]].reduced
		for _, o := range group {
			m.options[o].reduced -= least
		}
		cheapest = append(cheapest, group[0])
	}
	return cheapest
}

// spread returns the mean range of the costs in a group, or 1 if that is less.
func (m *model) spread() float64 {
	var sum float64
	for g := range int32(m.groups.Len()) {
		least, most := math.Inf(1), math.Inf(-1)
		for _, o := range m.groups.At(g) {
			least, most = min(least, m.options[o].cost), max(most, m.options[o].cost)
		}
		sum += most - least
	}
	return max(sum/float64(m.groups.Len()), 1)
}
