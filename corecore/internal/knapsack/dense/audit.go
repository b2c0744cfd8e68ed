package dense

import (
	"math"
	"slices"

	"cipc/corecore/internal/knapsack/kernel"
)

// auditor measures a tableau against the problem itself, which replaces the running bounds
// on its error by far smaller ones. It costs about as much as one pivot for each row.
type auditor struct {
	basis    [][]float64 // the column of each basic variable
	profits  []float64   // and its profit
	misfit   []float64   // by how much each row of the problem can differ from the tableau
	own      []kernel.Vec
	column   []float64
	activity []int64
}

func newAuditor(rows int) *auditor {
	a := &auditor{
		profits: make([]float64, rows), misfit: make([]float64, rows), own: make([]kernel.Vec, rows),
		column: make([]float64, rows), activity: make([]int64, rows),
	}
	cells := make([]float64, rows*rows)
	for i := range rows {
		a.basis = append(a.basis, cells[i*rows:][:rows])
	}
	return a
}

// totals are sums over a tableau, each term weighted by the range of its variable unless it says otherwise.
type totals struct {
	size       float64 // entries, unweighted
	entries    float64 // entries
	profits    float64 // the terms that make up the costs
	costs      float64 // the costs themselves
	infeasible float64 // costs that came out negative
	duals      float64 // costs of slacks, unweighted
}

// audit recomputes the value, costs and error bounds of n, where x holds the resting value of every column.
// It reports whether the tableau is accurate enough to use.
func (a *auditor) audit(f *frame, n *node, x []bool) bool {
	var t totals
	a.constants(f, n, x, &t)
	for b := range n.Blocks {
		a.block(f, n, b, &t)
	}
	sums := float64(f.rows) * roundoff // the relative error of a sum over the rows
	misfit := slices.Max(a.misfit) + sums*(t.entries+f.allWidth+f.widest)

	// The factors of 2 allow for the error in the slack columns themselves.
	n.Residual = 2*misfit + f.ratioError(n.IndexMask+1024)
	n.Size = t.size + float64(2*f.rows)
	n.StepError = f.tie*f.allWidth + roundoff*(t.costs+math.Abs(n.Value))
	n.Margin = 2*t.duals*misfit + sums*t.profits + t.infeasible + 2*n.StepError
	n.auditAbove = 4 * n.Margin
	return n.Residual < mostResidual
}

// ratioError is the residual that covers a ratio test which ignores so many units in the last place of its scores.
func (f *frame) ratioError(units uint64) float64 { return roundoff * f.widest * float64(units) }

// constants checks the values of the basic variables.
func (a *auditor) constants(f *frame, n *node, x []bool, t *totals) {
	f.activities(x, a.activity)
	value := f.Value(x) - f.base
	atRest := func(tag kernel.Tag) {
		switch k, continuous := f.continuous(tag); {
		case tag >= 0 || tag.Side() == 0:
		case continuous:
			value += f.raise(k, a.activity)
		default:
			a.activity[tag.Index()] += int64(f.width[tag.Index()] / f.scale[tag.Index()])
		}
	}
	for col := range n.columns() {
		atRest(n.tag(col))
	}
	for i := range n.Basic {
		atRest(n.Basic[i].Tag)
	}
	for k := range a.misfit {
		a.misfit[k] = float64(f.upper[k]-a.activity[k]) * f.scale[k]
	}
	n.Value = float64(value)
	t.profits = math.Abs(n.Value)
	for i := range n.Basic {
		b := &n.Basic[i]
		b.Room[1] = b.Width - b.Room[0]
		a.profits[i] = f.scaledColumn(b.Tag, a.basis[i])
		for k, w := range a.basis[i] {
			a.misfit[k] -= w * b.Room[0]
		}
		n.Value += a.profits[i] * b.Room[0]
		t.profits += math.Abs(a.profits[i] * b.Room[0])
		t.entries += math.Abs(b.Room[0])
	}
	for k, m := range a.misfit {
		a.misfit[k] = math.Abs(m)
	}
}

// block checks that the basis times the entries of block b gives back the problem's own columns.
func (a *auditor) block(f *frame, n *node, b int, t *totals) {
	cells := n.Cells[b*n.Stride():][:n.Stride()]
	var width, cost, terms, size kernel.Vec
	droppable := n.droppableLanes(b)
	for l := range kernel.Lanes {
		if droppable>>l&1 == 1 {
			continue
		}
		tag := n.tag(b*kernel.Lanes + l)
		width[l] = max(n.WidthOf(tag), 1)
		cost[l] = -f.scaledColumn(tag, a.column)
		terms[l] = math.Abs(cost[l])
		for k, w := range a.column {
			a.own[k][l] = w
		}
	}
	for i, column := range a.basis {
		r := cells[kernel.FirstRow+i]
		for l, e := range r {
			cost[l] += a.profits[i] * e
			terms[l] += math.Abs(a.profits[i] * e)
			size[l] += math.Abs(e)
		}
		for k, w := range column {
			if o := &a.own[k]; w != 0 {
				o[0], o[1], o[2], o[3] = o[0]-w*r[0], o[1]-w*r[1], o[2]-w*r[2], o[3]-w*r[3]
				o[4], o[5], o[6], o[7] = o[4]-w*r[4], o[5]-w*r[5], o[6]-w*r[6], o[7]-w*r[7]
			}
		}
	}
	for l, w := range width {
		if w == 0 {
			continue
		}
		for k := range a.own {
			a.misfit[k] += math.Abs(a.own[k][l]) * w
		}
		t.size += size[l]
		t.entries += size[l] * w
		if cells[kernel.TagRow][l] < 0 {
			t.duals += math.Abs(cost[l]) + float64(f.rows)*roundoff*terms[l]
		}
		if !n.isFrozen(b*kernel.Lanes + l) {
			t.profits += terms[l] * w
			t.costs += math.Abs(cost[l]) * w
			t.infeasible += max(-cost[l], 0) * w
			cells[kernel.CostRow][l] = max(cost[l], 0)
		}
	}
	clear(a.own)
}

func (w *worker) auditCost(n *node) int64 {
	rows := len(n.Basic)
	return int64(rows * (n.columns()*(rows+20) + 2*w.matrix.cols))
}
