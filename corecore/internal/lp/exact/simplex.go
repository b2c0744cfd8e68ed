package exact

// The primal simplex method in rationals, from any basis. While some variable is out of bounds, the objective
// is the sum of the infeasibilities. It nearly always starts at the answer, so each pivot factors afresh.

import (
	"cipc/corecore/internal/lp/simplex"
	"cipc/internal/linear"
	"cipc/internal/num"
)

// program is: maximise profit·x, where variable n+i is the activity of row i, and each variable has a domain.
type program struct {
	*meter
	profit  []num.Rat // of the n columns
	rows    [][]entry
	domains []linear.Domain

	status  []simplex.BasisStatus
	factors factors // of the nonbasic rows, over the basic columns
	x       []num.Rat
	duals   []num.Rat // by row
}

// rest makes variable v nonbasic: at the bound given, or else at one that it has.
func (p *program) rest(v int, status simplex.BasisStatus) {
	switch d := p.domains[v]; {
	case !d.NoUpper && (status == simplex.AtUpper || d.NoLower):
		p.status[v], p.x[v] = simplex.AtUpper, d.Upper
	default:
		p.status[v], p.x[v] = simplex.AtLower, d.Lower // which is 0 for a free variable
	}
}

// settle factors the basis, which it repairs if need be, and sets the point.
func (p *program) settle() {
	n := len(p.profit)
	kernel := make([][]entry, len(p.rows))
	for i, row := range p.rows {
		if p.status[n+i] == simplex.Basic {
			continue
		}
		for _, a := range row {
			if p.status[a.index] == simplex.Basic {
				kernel[i] = append(kernel[i], a)
			}
		}
	}
	p.factors = factor(p.meter, kernel, n)
	pivoted := make([]bool, len(p.status))
	for _, step := range p.factors {
		pivoted[step.col], pivoted[n+int(step.row)] = true, true
	}
	for v, status := range p.status {
		if pivoted[v] == (v < n) {
			p.status[v] = simplex.Basic
		} else {
			p.rest(v, status)
		}
	}
	p.follow(p.x)
}

// follow sets the basic variables of x from the nonbasic ones.
func (p *program) follow(x []num.Rat) {
	n := len(p.profit)
	for j := range n {
		if p.status[j] == simplex.Basic {
			x[j] = num.Rat{}
		}
	}
	minusActivity := func(i int) (sum num.Rat) {
		for _, a := range p.rows[i] {
			sum = p.less(sum, a.value, x[a.index])
		}
		return sum
	}
	b := make([]num.Rat, len(p.rows))
	for _, step := range p.factors {
		b[step.row] = x[n+int(step.row)].Add(minusActivity(int(step.row)))
	}
	p.factors.solve(p.meter, b, x)
	for i := range p.rows {
		if p.status[n+i] == simplex.Basic {
			x[n+i] = minusActivity(i).Neg()
		}
	}
}

// shortfall returns 1 if variable v is below its bounds, −1 if it is above them, and otherwise 0.
func (p *program) shortfall(v int) int { return p.domains[v].Nearest(p.x[v]).Cmp(p.x[v]) }

func (p *program) feasible() bool {
	for v := range p.x {
		if p.shortfall(v) != 0 {
			return false
		}
	}
	return !p.out()
}

// price sets the duals, and returns the reduced cost of each nonbasic variable.
func (p *program) price(feasible bool) []num.Rat {
	n := len(p.profit)
	reduced := make([]num.Rat, len(p.x))
	if feasible {
		copy(reduced, p.profit)
	}
	subtract := func(i int, times num.Rat) {
		for _, a := range p.rows[i] {
			reduced[a.index] = p.less(reduced[a.index], times, a.value)
		}
	}
	for v := 0; v < len(p.x) && !feasible; v++ {
		if cost := num.Int(int64(p.shortfall(v))); v < n {
			reduced[v] = cost
		} else if !cost.IsZero() {
			subtract(v-n, cost.Neg())
		}
	}
	p.duals = reduced[n:]
	p.factors.solveTransposed(p.meter, append([]num.Rat(nil), reduced[:n]...), p.duals)
	for _, step := range p.factors {
		subtract(int(step.row), p.duals[step.row])
	}
	return reduced
}

// entering returns a variable whose move gains, or −1: the first such under Bland's rule, and otherwise the steepest.
func (p *program) entering(reduced []num.Rat, bland bool) int {
	best := -1
	for v, cost := range reduced {
		d := p.domains[v]
		rises, falls := d.NoUpper || p.x[v].Cmp(d.Upper) < 0, d.NoLower || p.x[v].Cmp(d.Lower) > 0
		gains := p.status[v] != simplex.Basic && (cost.Sign() > 0 && rises || cost.Sign() < 0 && falls)
		if gains && (best < 0 || !bland && cost.Abs().Cmp(reduced[best].Abs()) > 0) {
			best = v
		}
	}
	return best
}

// leaving returns the first variable that meets a bound along the direction, or −1, with that bound and the step to it.
func (p *program) leaving(direction []num.Rat) (best int, at simplex.BasisStatus, step num.Rat) {
	best = -1
	for v, rate := range direction {
		d, shortfall := p.domains[v], p.shortfall(v)
		if rate.IsZero() || shortfall == -rate.Sign() {
			continue
		}
		side, bound, open := simplex.AtLower, d.Lower, d.NoLower
		if (rate.Sign() > 0) == (shortfall == 0) {
			side, bound, open = simplex.AtUpper, d.Upper, d.NoUpper
		}
		if length := bound.Sub(p.x[v]).Quo(rate); !open && (best < 0 || length.Cmp(step) < 0) {
			best, at, step = v, side, length
		}
	}
	return best, at, step
}

// optimise pivots from a settled basis. When it stops short, the point is meaningless.
func (p *program) optimise() Status {
	for degenerate := false; ; p.settle() {
		feasible := p.feasible()
		reduced := p.price(feasible)
		in := p.entering(reduced, degenerate)
		p.Add(50 * len(p.x))
		switch {
		case p.out():
			return Unsolved
		case in < 0 && feasible:
			return Optimal
		case in < 0:
			return Infeasible
		}
		direction := make([]num.Rat, len(p.x))
		direction[in] = num.Int(int64(reduced[in].Sign()))
		p.follow(direction)
		out, at, step := p.leaving(direction)
		switch {
		case p.out():
			return Unsolved
		case out < 0:
			return Unbounded
		}
		p.status[in], degenerate = simplex.Basic, step.IsZero()
		p.status[out] = at
	}
}
