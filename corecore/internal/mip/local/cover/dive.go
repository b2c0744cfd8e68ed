package cover

// A dive fixes the columns that the relaxation likes best, drops the rows that they cover, and
// maximises the dual of what is left, until no row is left or the bound rules out a better cover.
// As in the refinement of Caprara, Fischetti and Toth, it may start with part of the best cover.

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"cipc/internal/lists"
)

const (
	stageSteps    = 80   // of the ascent, between two fixings
	stageFraction = 0.04 // of the columns that the LP would take, fixed in one stage
	nearlyTaken   = 0.97 // an LP value at which a column is fixed in any case
	fixNoise      = 0.15 // added to the LP values, so that dives differ
)

type dive struct {
	rest  *part // its columns are numbered as in the whole instance
	dual  *relaxation
	fixed []int32
	spent float64 // the cost of fixed
}

// newDive starts on a part of the whole instance, with multipliers for the rows of the whole.
func newDive(whole *instance, rest *part, u []float64, fixed []int32) *dive {
	return &dive{rest: rest, dual: newRelaxation(&rest.instance, lists.Pick(u, rest.row)), fixed: fixed, spent: whole.total(fixed)}
}

func (d *dive) complete() bool { return d.rest.rows() == 0 }

func (d *dive) advance(rng *rand.Rand) (visits int) {
	if d.dual.steps < stageSteps {
		d.dual.iterate()
		return d.rest.size() + 8*d.rest.rows()
	}
	visits = 10 * d.rest.size()
	d.fix(d.favourites(rng))
	return visits
}

// favourites returns columns with high LP values, the highest first.
func (d *dive) favourites(rng *rand.Rand) []int32 {
	x := d.dual.x
	var order []int32
	var mass float64
	score, top := make([]float64, len(x)), slices.Max(x)
	for j, value := range x {
		mass += value
		if value >= top/2 {
			order, score[j] = append(order, int32(j)), value*(1+fixNoise*rng.Float64())
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(score[b], score[a]), cmp.Compare(a, b)) })
	n := min(1+int(stageFraction*mass), len(order))
	for n < len(order) && x[order[n]] > nearlyTaken {
		n++
	}
	return order[:n]
}

// fix takes the first of the columns, and each later one that is nearly taken or overlaps none before it.
func (d *dive) fix(cols []int32) {
	old := d.rest
	covered := make([]bool, old.rows())
	for _, j := range cols {
		rows := old.rowsOf.At(j)
		if d.dual.x[j] <= nearlyTaken && slices.ContainsFunc(rows, func(i int32) bool { return covered[i] }) {
			continue
		}
		for _, i := range rows {
			covered[i] = true
		}
		d.fixed, d.spent = append(d.fixed, old.col[j]), d.spent+old.cost[j]
	}
	d.rest = old.restrict(lists.UpTo(old.cols()), covered)
	d.dual = newRelaxation(&d.rest.instance, lists.Pick(d.dual.U, d.rest.row))
	d.rest.col = lists.Pick(old.col, d.rest.col)
}

// coverage returns how many of the columns cover each row.
func (in *instance) coverage(cols []int32) []int32 {
	count := make([]int32, in.rows())
	for _, j := range cols {
		for _, i := range in.rowsOf.At(j) {
			count[i]++
		}
	}
	return count
}

// complete extends cols to a cover, with the column of least key for each row that needs one,
// and then drops the columns that are not needed, the dearest first.
func (in *instance) complete(cols []int32, key []float64) []int32 {
	cols = slices.Clone(cols)
	count := in.coverage(cols)
	for i := range count {
		if count[i] == 0 {
			j := slices.MinFunc(in.colsOf.At(int32(i)), func(a, b int32) int { return cmp.Compare(key[a], key[b]) })
			cols = append(cols, j)
			for _, r := range in.rowsOf.At(j) {
				count[r]++
			}
		}
	}
	slices.SortFunc(cols, func(a, b int32) int { return cmp.Or(cmp.Compare(in.cost[b], in.cost[a]), cmp.Compare(a, b)) })
	return slices.DeleteFunc(cols, func(j int32) bool {
		rows := in.rowsOf.At(j)
		if slices.ContainsFunc(rows, func(i int32) bool { return count[i] == 1 }) {
			return false
		}
		for _, i := range rows {
			count[i]--
		}
		return true
	})
}

// leastWasteful returns columns of a cover that cover about the given share of the rows, and those rows.
// It prefers the columns that add least to the gap between the cover's cost and the bound from u.
func (in *instance) leastWasteful(cover []int32, u []float64, share float64, rng *rand.Rand) (kept []int32, covered []bool) {
	type scored struct {
		col int32
		gap float64
	}
	count := in.coverage(cover)
	order := make([]scored, len(cover))
	for k, j := range cover {
		gap := max(in.reduced(j, u), 0) + targetGap*in.cost[j]
		for _, i := range in.rowsOf.At(j) {
			gap += u[i] * float64(count[i]-1) / float64(count[i])
		}
		order[k] = scored{j, gap * rng.Float64()}
	}
	slices.SortStableFunc(order, func(a, b scored) int { return cmp.Compare(a.gap, b.gap) })
	covered = make([]bool, in.rows())
	for left := int(share * float64(in.rows())); left > 0 && len(kept) < len(order); {
		j := order[len(kept)].col
		kept = append(kept, j)
		for _, i := range in.rowsOf.At(j) {
			if !covered[i] {
				covered[i] = true
				left--
			}
		}
	}
	return kept, covered
}
