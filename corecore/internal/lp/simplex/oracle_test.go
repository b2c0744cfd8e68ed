package simplex

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

// dictionary is a textbook simplex method in rationals, with Bland's rule. Each row gives a basic
// variable as its last entry plus a combination of the nonbasic ones. All variables are at least 0.
type dictionary struct {
	rows           [][]num.Rat // the objective, that of the first phase, then the constraints
	basic, outside []int
}

const objectives = 2

// exactMaximum returns the status of an LP, and its value if that is Optimal.
func exactMaximum(p *engine.Problem) (Status, num.Rat) {
	n := 2 * p.Cols() // each column is a difference; the one after those is artificial
	d := &dictionary{}
	add := func(cols []int32, weights []float64, sign, side float64, artificial int64) {
		if math.IsInf(side, 0) {
			return
		}
		row := make([]num.Rat, n+2)
		for k, j := range cols {
			row[2*j], row[2*j+1] = num.FromFloat(-sign*weights[k]), num.FromFloat(sign*weights[k])
		}
		row[n], row[n+1] = num.Int(artificial), num.FromFloat(sign*side)
		d.rows, d.basic = append(d.rows, row), append(d.basic, len(d.rows))
	}
	add(allColumns(p), p.Profit, -1, 0, 0)
	add(nil, nil, 1, 0, -1)
	for j, domain := range p.Domains {
		add([]int32{int32(j)}, []float64{1}, 1, domain.Upper, 1)
		add([]int32{int32(j)}, []float64{1}, -1, domain.Lower, 1)
	}
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		add(cols, weights, 1, p.Upper[i], 1)
		add(cols, weights, -1, p.Lower[i], 1)
	}
	for k := range n + 1 {
		d.outside = append(d.outside, -1-k) // the artificial variable has the least number, so it leaves when it can
	}
	worst := 1
	for i := objectives; i < len(d.rows); i++ {
		if d.rows[i][n+1].Cmp(d.rows[worst][n+1]) < 0 {
			worst = i
		}
	}
	if worst >= objectives {
		d.pivot(worst, n)
		d.maximise(1, 0)
	}
	switch {
	case d.rows[1][n+1].Sign() < 0:
		return Infeasible, num.Rat{}
	case !d.maximise(0, -1-n):
		return Unbounded, num.Rat{}
	}
	return Optimal, d.rows[0][n+1]
}

func allColumns(p *engine.Problem) (cols []int32) {
	for j := range int32(p.Cols()) {
		cols = append(cols, j)
	}
	return cols
}

// maximise reports whether an objective is bounded. The variable barred never enters.
func (d *dictionary) maximise(objective, barred int) bool {
	for last := len(d.outside); ; {
		enter, leave := -1, -1
		for k, v := range d.outside {
			if v != barred && d.rows[objective][k].Sign() > 0 && (enter < 0 || v < d.outside[enter]) {
				enter = k
			}
		}
		if enter < 0 {
			return true
		}
		var least num.Rat
		for i := objectives; i < len(d.rows); i++ {
			if rate := d.rows[i][enter]; rate.Sign() < 0 {
				ratio := d.rows[i][last].Quo(rate.Neg())
				if order := ratio.Cmp(least); leave < 0 || order < 0 || order == 0 && d.basic[i] < d.basic[leave] {
					leave, least = i, ratio
				}
			}
		}
		if leave < 0 {
			return false
		}
		d.pivot(leave, enter)
	}
}

func (d *dictionary) pivot(leave, enter int) {
	source := d.rows[leave]
	scale := num.Int(-1).Quo(source[enter])
	source[enter] = num.Int(-1)
	for k := range source {
		source[k] = source[k].Mul(scale)
	}
	for i, row := range d.rows {
		if times := row[enter]; i != leave && !times.IsZero() {
			row[enter] = num.Rat{}
			for k, v := range source {
				if !v.IsZero() {
					row[k] = row[k].Add(times.Mul(v))
				}
			}
		}
	}
	d.basic[leave], d.outside[enter] = d.outside[enter], d.basic[leave]
}
