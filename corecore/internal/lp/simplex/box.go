package simplex

// Finite bounds that the rows and the cutoff imply for columns whose own are open or huge. They need not be
// tight, as they only multiply rounding errors. The simplex method itself never sees them.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

// boxPasses is the most passes over the rows. A column that needs more is left to rational arithmetic.
const boxPasses = 10

// box holds every point of the problem that reaches the cutoff. It is immutable.
type box struct {
	bounds []interval // scaled; nil if the problem needs none
	cutoff float64
	known  bool
}

// narrow returns the part of a range of column j that lies in the box.
func (b *box) narrow(j int, lower, upper float64) (float64, float64) {
	if b.bounds == nil {
		return lower, upper
	}
	return max(lower, b.bounds[j].lower), min(upper, b.bounds[j].upper)
}

// implyBox finds the box for a cutoff.
func (lp *LP) implyBox(cutoff float64) {
	p, needless := &lp.problem, lp.box.known && lp.box.bounds == nil
	lp.box = box{cutoff: cutoff, known: true}
	if needless || p.Tolerant || lp.binary {
		return
	}
	domains, all := slices.Clone(p.Domains), lists.UpTo(lp.n)
	if !slices.ContainsFunc(all, func(j int32) bool { return lp.wide(j, domains[j]) }) {
		return
	}
	for pass, progress := 0, true; pass < boxPasses && progress; pass++ {
		progress = lp.implyBounds(domains, all, p.Profit, -1, -cutoff)
		for i := range lp.original {
			cols, weights := p.Row(i)
			progress = lp.implyBounds(domains, cols, weights, 1, p.Upper[i]) || progress
			progress = lp.implyBounds(domains, cols, weights, -1, -p.Lower[i]) || progress
		}
		lp.tick(8 * (len(p.Col) + lp.n))
	}
	lp.box.bounds = make([]interval, lp.n)
	for j, d := range domains {
		lp.box.bounds[j] = interval{d.Lower / lp.unit[j], d.Upper / lp.unit[j]}
	}
}

func (lp *LP) wide(j int32, d engine.Domain) bool { return d.Upper-d.Lower > longestMove*lp.unit[j] }

// implyBounds narrows the wide domains by sign·weights·x ≤ side, and reports whether it halved any bound.
func (lp *LP) implyBounds(domains []engine.Domain, cols []int32, weights []float64, sign, side float64) (progress bool) {
	if side == engine.Inf {
		return false
	}
	var slack total
	slack.add(side)
	open := 0
	for k, j := range cols {
		if least, _ := domains[j].Times(sign * weights[k]); weights[k] != 0 && least == -engine.Inf {
			open++
		} else if weights[k] != 0 {
			slack.add(-least)
		}
	}
	for k, j := range cols {
		d, w := &domains[j], sign*weights[k]
		if open > 1 || w == 0 || !lp.wide(j, *d) {
			continue
		}
		least, _ := d.Times(w)
		if least == -engine.Inf {
			least = 0
		} else if open > 0 {
			continue
		}
		bound, before := (slack.sum+least+2*slack.error())/w, *d
		if w > 0 { // a bound past zero could grow from pass to pass
			d.Upper = min(d.Upper, max(bound, 0))
		} else {
			d.Lower = max(d.Lower, min(bound, 0))
		}
		progress = progress || math.Abs(d.Upper) < math.Abs(before.Upper)/2 || math.Abs(d.Lower) < math.Abs(before.Lower)/2
	}
	return progress
}
