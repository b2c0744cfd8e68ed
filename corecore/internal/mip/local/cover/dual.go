package cover

// With a multiplier u ≥ 0 on each row, column j has the reduced cost c_j − Σ u_i over its rows,
// and Σ u_i plus the negative reduced costs is a lower bound on every cover.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/local/volume"
)

// targetGap is how far above the dual's value the ascent aims, as a part of that value.
const targetGap = 0.05

// relaxation is the Lagrangian dual of an instance, being maximised.
type relaxation struct {
	*volume.Ascent
	in    *instance
	x     []float64 // an estimate of the LP solution
	taken []int32   // by the last subproblem
	steps int
}

func newRelaxation(in *instance, u []float64) *relaxation {
	return &relaxation{Ascent: volume.New(u), in: in, x: make([]float64, in.cols())}
}

func (r *relaxation) iterate() {
	blend := r.Iterate(r.evaluate, targetGap*max(math.Abs(r.Value), 1))
	for j := range r.x {
		r.x[j] *= 1 - blend
	}
	for _, j := range r.taken {
		r.x[j] += blend
	}
	r.steps++
}

func (r *relaxation) evaluate(u, slope []float64) float64 {
	var value float64
	for i := range u {
		value, slope[i] = value+u[i], 1
	}
	r.taken = r.taken[:0]
	for j := range int32(r.in.cols()) {
		if reduced := r.in.reduced(j, u); reduced < 0 {
			value, r.taken = value+reduced, append(r.taken, j)
			for _, i := range r.in.rowsOf.At(j) {
				slope[i]--
			}
		}
	}
	return value
}

func (in *instance) reduced(j int32, u []float64) float64 {
	var worth float64
	for _, i := range in.rowsOf.At(j) {
		worth += u[i]
	}
	return in.cost[j] - worth
}

// firstMultipliers gives each row the least cost per row of any of its columns.
func (in *instance) firstMultipliers() []float64 {
	u := slices.Repeat([]float64{math.Inf(1)}, in.rows())
	for j, cost := range in.cost {
		rows := in.rowsOf.At(int32(j))
		share := cost / float64(len(rows))
		for _, i := range rows {
			u[i] = min(u[i], share)
		}
	}
	return u
}

// price returns every reduced cost, and the lower bound less all that rounding could have added.
func (in *instance) price(u []float64) (reduced []float64, bound float64) {
	reduced = make([]float64, in.cols())
	for _, ui := range u {
		bound += ui
	}
	magnitude := bound
	for j := range reduced {
		reduced[j] = in.reduced(int32(j), u)
		// A reduced cost above half the cost is positive whatever the rounding.
		if reduced[j] < in.cost[j]/2 {
			bound += min(reduced[j], 0)
			magnitude += 2*in.cost[j] - reduced[j]
		}
	}
	return reduced, bound - magnitude*engine.Roundoff*float64(2*in.rows()+in.cols())
}

// core returns the given columns, the perRow with the least reduced costs in each row, and all with none above 0.
func (in *instance) core(reduced []float64, perRow int, given []int32) *part {
	wanted := make([]bool, in.cols())
	for _, j := range given {
		wanted[j] = true
	}
	least := make([]int32, 0, perRow+1)
	for i := range int32(in.rows()) {
		least = least[:0]
		for _, j := range in.colsOf.At(i) {
			at := len(least)
			for at > 0 && reduced[j] < reduced[least[at-1]] {
				at--
			}
			if at < perRow {
				least = slices.Insert(least, at, j)
				least = least[:min(len(least), perRow)]
			}
		}
		for _, j := range least {
			wanted[j] = true
		}
	}
	var cols []int32
	for j, yes := range wanted {
		if yes || reduced[j] <= 0 {
			cols = append(cols, int32(j))
		}
	}
	return in.restrict(cols, nil)
}

// unused is the LP value below which a column may leave the core.
const unused = 1e-3

// moveTo returns a relaxation of other columns for the same rows, which goes on from r, or from u if r is nil.
func (r *relaxation) moveTo(in *instance, u []float64) *relaxation {
	moved := newRelaxation(in, u)
	if r != nil {
		moved.Ascent = r.Ascent
		moved.Revalue(moved.evaluate)
	}
	return moved
}
