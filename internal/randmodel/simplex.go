package randmodel

// The simplex method on a dictionary of fractions, with Bland's rule and an auxiliary variable for the
// first phase, after Chvátal. It shares no code with the solver.

import (
	"math/big"
	"slices"
)

// verdict is how a linear program ends.
type verdict uint8

const (
	solved verdict = iota
	infeasible
	unbounded
)

// affine is a constant and then a coefficient for each variable. Its numbers are shared, so they are never altered.
type affine []*big.Rat

// dictionary gives each basic variable, and then the objectives, in terms of the nonbasic variables.
// Variables are numbered, and the auxiliary one is 0. All are at least 0.
type dictionary struct {
	rows            []affine
	basic, nonbasic []int // by row, and by place in a row; place 0 is the constant
}

// maximum returns the largest value of objective over the free variables at which no row is negative.
func maximum(objective affine, rows []affine) (*big.Rat, verdict) {
	zero := new(big.Rat)
	// Each free variable is the difference of two. The auxiliary one comes first, and lifts the rows that are negative.
	split := func(a affine, auxiliary *big.Rat) affine {
		row := affine{a[0], auxiliary}
		for _, coef := range a[1:] {
			row = append(row, coef, new(big.Rat).Neg(coef))
		}
		return row
	}
	d, places, worst := &dictionary{}, 2*len(objective), 0
	for k := range places {
		d.nonbasic = append(d.nonbasic, k-1)
	}
	for i, row := range rows {
		d.rows, d.basic = append(d.rows, split(row, zero)), append(d.basic, places+i)
		if row[0].Sign() < 0 {
			d.rows[i][1] = big.NewRat(1, 1)
		}
		if row[0].Cmp(rows[worst][0]) < 0 {
			worst = i
		}
	}
	goal, firstGoal := len(rows), len(rows)+1
	d.rows = append(d.rows, split(objective, zero), split(slices.Repeat(affine{zero}, len(objective)), big.NewRat(-1, 1)))
	if len(rows) > 0 && rows[worst][0].Sign() < 0 {
		d.pivot(worst, 1)
		d.climb(firstGoal)
		if d.rows[firstGoal][0].Sign() < 0 {
			return nil, infeasible
		}
	}
	// Bland's rule lets the auxiliary variable leave as soon as it reaches 0, so it is nonbasic now.
	auxiliary := slices.Index(d.nonbasic, 0)
	for _, row := range d.rows {
		row[auxiliary] = zero
	}
	if d.climb(goal) == unbounded {
		return nil, unbounded
	}
	return d.rows[goal][0], solved
}

// climb maximises a row from a feasible dictionary.
func (d *dictionary) climb(goal int) verdict {
	for {
		enter := 0
		for k := 1; k < len(d.nonbasic); k++ {
			if d.rows[goal][k].Sign() > 0 && (enter == 0 || d.nonbasic[k] < d.nonbasic[enter]) {
				enter = k
			}
		}
		if enter == 0 {
			return solved
		}
		leave, step := -1, new(big.Rat)
		for i, row := range d.rows[:len(d.basic)] {
			if row[enter].Sign() >= 0 {
				continue
			}
			ratio := new(big.Rat).Quo(row[0], row[enter])
			order := ratio.Neg(ratio).Cmp(step)
			if leave < 0 || order < 0 || order == 0 && d.basic[i] < d.basic[leave] {
				leave, step = i, ratio
			}
		}
		if leave < 0 {
			return unbounded
		}
		d.pivot(leave, enter)
	}
}

// pivot solves a row for the variable at a place, and substitutes that in the other rows.
func (d *dictionary) pivot(leave, enter int) {
	solution := d.rows[leave]
	factor := new(big.Rat).Inv(solution[enter])
	factor.Neg(factor)
	solution[enter] = big.NewRat(-1, 1)
	for k, coef := range solution {
		solution[k] = new(big.Rat).Mul(coef, factor)
	}
	for i, row := range d.rows {
		times := row[enter]
		if i == leave || times.Sign() == 0 {
			continue
		}
		row[enter] = new(big.Rat)
		for k, coef := range solution {
			if coef.Sign() != 0 {
				sum := new(big.Rat).Mul(times, coef)
				row[k] = sum.Add(sum, row[k])
			}
		}
	}
	d.basic[leave], d.nonbasic[enter] = d.nonbasic[enter], d.basic[leave]
}
