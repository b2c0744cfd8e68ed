package conflict

// Model rotation (Marques-Silva and Lynce). A point that breaks only one constraint of the set shows
// that it is needed. Flipping a column of that constraint often mends it and breaks just one other,
// which is then needed too, with no search. A long chain, or a shortage of one among thousands
// of workers, is thus proved minimal from a single point.

import (
	"maps"
	"slices"

	"cipc/internal/linear"
	"cipc/internal/num"
)

type rotation struct {
	*finder
	slack map[int32]num.Rat // of each row in use, at the point
}

// rotate marks the constraints that the point, and its neighbours, show to be needed among these rows.
func (f *finder) rotate(rows []int32) {
	r := &rotation{finder: f, slack: make(map[int32]num.Rat, len(rows))}
	f.broken = map[int32]int{}
	for _, i := range rows {
		r.setSlack(i, num.Rat{}, f.Capacity[i].Sub(f.Activity(int(i), f.point)))
	}
	r.visit()
}

func (r *rotation) setSlack(i int32, before, after num.Rat) {
	r.slack[i] = after
	switch owner := r.owner[i]; {
	case before.Sign() >= 0 && after.Sign() < 0:
		r.broken[owner]++
	case before.Sign() < 0 && after.Sign() >= 0:
		if r.broken[owner]--; r.broken[owner] == 0 {
			delete(r.broken, owner)
		}
	}
}

func (r *rotation) flip(j int32) {
	r.point[j] = !r.point[j]
	rows, weights := r.columns.Row(int(j))
	for k, i := range rows {
		if slack, used := r.slack[i]; used && r.point[j] {
			r.setSlack(i, slack, slack.Sub(weights[k]))
		} else if used {
			r.setSlack(i, slack, slack.Add(weights[k]))
		}
	}
}

func (r *rotation) visit() {
	if len(r.broken) != 1 {
		return
	}
	only := slices.Collect(maps.Keys(r.broken))[0]
	if only == linear.Defining || r.needed[only] {
		return
	}
	r.needed[only] = true
	for _, i := range r.owned.At(only) {
		cols, weights := r.Weights.Row(int(i))
		for k, j := range cols {
			if r.slack[i].Sign() >= 0 || r.point[j] != (weights[k].Sign() > 0) {
				continue
			}
			if rows, _ := r.columns.Row(int(j)); !r.spend(4 * len(rows)) {
				return
			}
			r.flip(j)
			r.visit()
			r.flip(j)
		}
	}
}
