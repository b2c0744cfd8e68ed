package cuts

// Exact separation from the hull of a small knapsack (Boyd 1994; Kaparis and Letchford 2010). The
// rewards a that the point violates most maximise a·x subject to a·y ≤ 1 for every packing y. That
// is itself an LP over the unit box, whose rows are found as needed by solving the knapsack.

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/work"
)

const (
	// maxFacetItems bounds the fractional items, as the effort grows steeply with their number.
	// A set of them fits a word.
	maxFacetItems = 24
	// maxFacetUpper bounds the right side of a seed, once its rewards are whole numbers.
	maxFacetUpper = 40
	// maxPackingNodes bounds one search for a packing. A packing that it misses only weakens the seed.
	maxPackingNodes = 2000
)

// seedFacet sets the rewards of the fractional items, and reports whether the point violates them.
func (s *Separator) seedFacet(ctx context.Context, f *face) bool {
	const precision = 1 << 20 // of the values, as profits
	items := f.partial
	if len(items) > maxFacetItems {
		return false
	}
	cutoff := math.Round(precision * (1 + clearViolation))
	polar := &engine.Binary{Profit: make([]int64, len(items))}
	for k, it := range items {
		polar.Profit[k] = int64(it.value * precision)
	}
	lp, ones := simplex.New(polar.General()), slices.Repeat([]float64{1}, len(items))
	defer func() { s.meter.Ticks += 3000 + 2*int64(work.Nanoseconds)*lp.Work() }()
	for range 5 * len(items) {
		if lp.Solve(ctx, simplex.Limits{Cutoff: cutoff}) != simplex.Optimal {
			return false
		}
		p := packer{items: items, rewards: lp.X()}
		packing := p.solve(f.room)
		s.meter.Add(500 + 12*p.nodes)
		if packing == nil {
			break
		}
		lp.AddRow(simplex.Row{Col: packing, Weight: ones[:len(packing)], Upper: 1})
	}
	scale := min(denominator(lp.X(), maxFacetUpper), maxFacetUpper)
	for k, a := range lp.X() {
		items[k].reward = int64(math.Round(a * float64(scale)))
	}
	return true
}

// packer searches depth first for the packing of greatest reward.
type packer struct {
	items   []item
	rewards []float64
	order   []int32 // by falling reward for each unit of weight
	best    float64
	packing uint32 // a set of items
	nodes   int
}

// solve returns a maximal packing whose reward is over 1, or nil.
func (p *packer) solve(room int64) []int32 {
	for k := range p.items {
		p.order = append(p.order, int32(k))
	}
	slices.SortFunc(p.order, func(a, b int32) int { return cmp.Compare(p.density(b), p.density(a)) })
	p.best = 1 + minViolation
	p.search(p.order, room, 0, 0)
	if p.packing == 0 {
		return nil
	}
	var packing []int32
	for k := range int32(len(p.items)) {
		if p.packing>>k&1 == 1 {
			packing = append(packing, k)
		}
	}
	return packing
}

func (p *packer) density(k int32) float64 { return p.rewards[k] / float64(p.items[k].Weight) }

func (p *packer) search(rest []int32, room int64, reward float64, packed uint32) {
	if reward > p.best || reward == p.best && packed&p.packing == p.packing {
		p.best, p.packing = reward, packed
	}
	for at, k := range rest {
		if p.nodes++; p.nodes > maxPackingNodes || reward+float64(room)*p.density(k) < p.best {
			return
		}
		if it := p.items[k]; it.Weight <= room && !p.clashes(it, packed) {
			p.search(rest[at+1:], room-it.Weight, reward+p.rewards[k], packed|1<<k)
		}
	}
}

func (p *packer) clashes(it item, packed uint32) bool {
	for ; packed != 0; packed &= packed - 1 {
		if p.items[bits.TrailingZeros32(packed)].group == it.group {
			return true
		}
	}
	return false
}

// denominator returns a small number that makes all the values nearly whole, or else more than limit.
func denominator(values []float64, limit int64) int64 {
	const tolerance = 1e-7 // the error of a value from the LP, once multiplied
	common := int64(1)
	for _, v := range values {
		v *= float64(common)
		// The denominators of the convergents of v's continued fraction.
		previous, q, rest := 0.0, 1.0, v
		for math.Abs(v*q-math.Round(v*q)) > tolerance {
			rest = 1 / (rest - math.Floor(rest))
			previous, q = q, math.Floor(rest)*q+previous
			if !(q*float64(common) <= float64(limit)) {
				return limit + 1
			}
		}
		common *= int64(q)
	}
	return common
}
