package cuts

// Lifted flow covers (Gu, Nemhauser and Savelsbergh 1999). With its variable bounds put in, a flow row
// is a knapsack with one real variable, and the flow cover is a cover of that (Marchand and Wolsey
// 1999). Complement the binaries so that those of the cover have negative weights and the others
// positive ones. The base is then Σ a·z − Σ m·y − s ≤ −λ, with λ > 0, and
//
//	Σ φ(a)·z − Σ min(m, λ)·y − s ≤ −λ
//
// is valid. Let D(i) be the sum of the i largest of the m − λ that are positive. The superadditive
// lifting function φ(a) is the greatest min(i·λ, a − D(i)), where the last i has only the second term.

import (
	"cmp"
	"math"
	"slices"
)

// flowCover is the lifting function.
type flowCover struct {
	excess  float64   // λ
	drops   []float64 // D, rounded up
	members []*variable
}

// weigh returns the weight in the cut of a binary with weight a, rounded down.
func (c *flowCover) weigh(a float64) float64 {
	if a < 0 {
		return max(a, -c.excess)
	}
	last, i := len(c.drops)-1, 0
	for i < last && a > c.drops[i+1]+float64(i)*c.excess {
		i++
	}
	if i == last {
		return below(a, -1, c.drops[i])
	}
	return min(below(0, float64(i), c.excess), below(a, -1, c.drops[i]))
}

// liftFlowCover emits a lifted flow cover of the base, if its estimated efficacy is above the given one.
func (s *Separator) liftFlowCover(rival float64) {
	b, c := &s.base, &s.cover
	if !s.findCover() {
		return
	}
	c.drops = append(c.drops[:0], 0)
	slices.SortFunc(c.members, func(u, v *variable) int { return cmp.Compare(u.weight, v.weight) })
	for _, v := range c.members {
		if -v.weight > c.excess {
			c.drops = append(c.drops, total{sum: c.drops[len(c.drops)-1]}.plus(-1, v.weight).plus(-1, c.excess).above())
		}
	}
	violation, norm := b.realValue+c.excess, b.realNorm
	for k := range b.integers {
		v := &b.integers[k]
		w := c.weigh(v.weight)
		violation, norm = violation+w*v.value, norm+w*w
	}
	s.meter.Add(len(b.integers) * (10 + len(c.drops)))
	if violation > minViolation*c.excess && violation > rival*(1+minViolation)*math.Sqrt(norm) {
		s.emitBase(c.weigh, -c.excess)
	}
}

// findCover takes the binaries that are nearest to 1, for their weight, until they exceed the capacity, and complements
// the base to suit. The other integers with negative weights become reals.
func (s *Separator) findCover() bool {
	b, c := &s.base, &s.cover
	b.integers = slices.DeleteFunc(b.integers, func(v variable) bool {
		general := v.weight < 0 && s.span(&v) != 1
		if general {
			b.put(v, false)
		}
		return general
	})
	c.members = c.members[:0]
	for k := range b.integers {
		v := &b.integers[k]
		if v.weight < 0 {
			s.complement(v)
		}
		if v.value > atBound && s.span(v) == 1 {
			c.members = append(c.members, v)
		}
	}
	s.meter.Add(10*len(b.integers) + 30*len(c.members))
	slices.SortFunc(c.members, func(u, v *variable) int {
		if min(u.value, v.value) < 1-atBound {
			return cmp.Compare((1-u.value)/u.weight, (1-v.value)/v.weight)
		}
		return cmp.Compare(v.weight, u.weight)
	})
	var mass float64
	for k, v := range c.members {
		mass += v.weight
		s.complement(v)
		c.excess = -b.right.above()
		if c.excess > max(-minViolation*v.weight, dataError*mass) {
			c.members = c.members[:k+1]
			return true
		}
	}
	return false
}
