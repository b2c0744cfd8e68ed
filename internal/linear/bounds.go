package linear

// Bound propagation, in exact numbers. Write a side of a row as Σ a·x ≤ c. If the least values of
// all its other terms add up to L, then a·x ≤ c − L bounds x, which may tighten other rows in turn.

import (
	"context"
	"slices"

	"cipc/internal/lists"
	"cipc/internal/num"
)

// Propagation is what the rows of a model imply for its columns.
type Propagation struct {
	Domains []Domain    // every feasible point lies within them; none is Empty unless its column's was
	Trail   []Deduction // in the order made
	Broken  int         // a row that cannot hold within the Domains, or -1

	chased map[int32]int // how often each column's bound has moved towards an open one
}

// Deduction records that a row tightened a bound.
type Deduction struct {
	Col, Row int32
	Upper    bool
}

const (
	// Propagation can go on for ever, so it visits each entry this many times on average, beyond a base.
	propagationPasses = 10
	propagationBase   = 1 << 20
	// widestBound is the length, in bits, past which a derived bound is of no use.
	widestBound = 256
	// longestChase is how often a bound may move towards an open one, which it would never reach.
	longestChase = 100
)

// Propagate returns the domains that the rows imply, as far as it gets with limited effort and before ctx ends.
func (m *Model) Propagate(ctx context.Context) *Propagation { return m.PropagateFrom(ctx, m.Domains()) }

// Domains returns a copy of the domain of each column.
func (m *Model) Domains() []Domain {
	domains := make([]Domain, len(m.Columns))
	for j, c := range m.Columns {
		domains[j] = c.Domain
	}
	return domains
}

// PropagateFrom is Propagate within the given domains, which it takes over.
func (m *Model) PropagateFrom(ctx context.Context, domains []Domain) *Propagation {
	p := &Propagation{Domains: domains, Broken: -1, chased: map[int32]int{}}
	columns := m.Matrix.Transpose(len(m.Columns))
	queue, queued := lists.UpTo(len(m.Rows)), slices.Repeat([]bool{true}, len(m.Rows))
	for effort := propagationBase + propagationPasses*len(m.Matrix.Col); len(queue) > 0 && effort > 0 && ctx.Err() == nil; {
		i, known := queue[0], len(p.Trail)
		queue, queued[i] = queue[1:], false
		r := m.Rows[i]
		cols, coefs := m.Matrix.Row(int(i))
		effort -= 1 + len(cols)
		if r.HasUpper && !p.side(i, cols, coefs, 1, r.Upper) || r.HasLower && !p.side(i, cols, coefs, -1, r.Lower.Neg()) {
			p.Broken = int(i)
			break
		}
		for _, d := range p.Trail[known:] {
			for _, e := range columns.At(d.Col) {
				if !queued[e.Row] {
					queue, queued[e.Row] = append(queue, e.Row), true
				}
			}
		}
	}
	return p
}

// side propagates sign·Σ coefs·x ≤ room, and reports whether that can hold.
func (p *Propagation) side(row int32, cols []int32, coefs []num.Rat, sign int64, room num.Rat) bool {
	open := -1 // the term that has no least value
	for k, j := range cols {
		least, closed := p.Domains[j].Least(coefs[k].Mul(num.Int(sign)))
		if !closed && open >= 0 {
			return true
		}
		room = room.Sub(least)
		if !closed {
			open = k
		}
	}
	if open < 0 && room.Sign() < 0 {
		return false
	}
	for k, j := range cols {
		if open < 0 || open == k {
			a := coefs[k].Mul(num.Int(sign))
			least, _ := p.Domains[j].Least(a)
			p.tighten(Deduction{j, row, a.Sign() > 0}, room.Add(least).Quo(a))
		}
	}
	return true
}

// tighten moves a bound in to v, if that gains enough.
func (p *Propagation) tighten(step Deduction, v num.Rat) {
	d := p.Domains[step.Col]
	if !step.Upper {
		d, v = d.Negated(), v.Neg()
	}
	if d.Fixed() || !d.NoUpper && v.Cmp(d.Upper) >= 0 {
		return
	}
	// Two rows can push a continuous bound to and fro in ever smaller steps, so each must take a tenth off the width.
	creeps := d.Kind == Continuous && d.Bounded() && d.Upper.Sub(v).Mul(num.Int(10)).Cmp(d.Upper.Sub(d.Lower)) < 0
	if d.Kind != Continuous {
		v = v.Floor()
	}
	if creeps || v.BitLen() > widestBound {
		return
	}
	if d.NoLower {
		p.chased[step.Col]++
		if p.chased[step.Col] > longestChase {
			return
		}
	}
	d.Upper, d.NoUpper = v, false
	if !step.Upper {
		d = d.Negated()
	}
	p.Domains[step.Col], p.Trail = d, append(p.Trail, step)
}
