package corecore

// A start fixes the variables that it gives, and a short search completes it. If there is no
// completion, a conflict among the constraints under those fixings says why.

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cipc/corecore/internal/dispatch"
	"cipc/corecore/internal/dispatch/conflict"
	"cipc/corecore/internal/dispatch/incumbent"
	"cipc/internal/num"
	"cipc/internal/seal"
	"cipc/internal/standard"
)

// completionWork bounds the search that completes a partial start, beyond a unit for each entry of the matrix.
const completionWork = 500_000

// start offers the start, or warns that it is of no use.
func (r *run) start(ctx context.Context) error {
	if len(r.options.Start) == 0 {
		return nil
	}
	fixings, values, whole := r.readStart()
	switch {
	case fixings == nil:
		return nil
	case !whole:
		return r.completeStart(ctx, fixings)
	}
	model := r.form.Model
	model.Complete(values)
	if x, ok := r.form.Encode(values); ok && r.board.Try(x) {
		return nil
	}
	var broken []string
	for c, usage := range model.Usages(values) {
		if usage.Row >= 0 && usage.Slack.Sign() < 0 {
			broken = append(broken, fmt.Sprintf("%s by %s", model.Display(model.Constraints[c]), usage.Slack.Neg()))
		}
	}
	r.stream.warn("the start is ignored, as it breaks %s", list(broken))
	return nil
}

// readStart returns what the start fixes, or nil if that is nothing, and whether it has all of the model's variables.
func (r *run) readStart() (fixings []standard.Fixing, values []num.Rat, whole bool) {
	model, unused := r.form.Model, maps.Clone(r.options.Start)
	fixings, values, whole = make([]standard.Fixing, len(r.form.Columns)), make([]num.Rat, len(model.Columns)), true
	x, given := make([]bool, len(fixings)), 0
	var outside []string
	for j, column := range model.Columns {
		if values[j] = column.Lower; column.Added {
			continue
		}
		name := model.Display(column.Label)
		value := r.options.Start[name]
		delete(unused, name)
		if value != nil && !r.form.EncodeColumn(x, j, num.FromBig(value)) {
			outside, value = append(outside, fmt.Sprintf("%s = %s", name, num.FromBig(value))), nil
		}
		if value == nil {
			whole = whole && column.Lower.Equal(column.Upper)
			continue
		}
		values[j] = num.FromBig(value)
		given++
		for k, end := r.form.Digits(j); k < end; k++ {
			fixings[k] = standard.FixTo(x[k])
		}
	}
	if len(unused) > 0 {
		r.stream.warn("the start names what is not a variable of the model: %s", list(slices.Sorted(maps.Keys(unused))))
	}
	if len(outside) > 0 {
		r.stream.warn("these values of the start are not ones that their variables can take, and are left out: %s", list(outside))
	}
	if given == 0 {
		return nil, nil, false
	}
	return fixings, values, whole
}

func (r *run) completeStart(ctx context.Context, fixings []standard.Fixing) error {
	rest := r.form.Problem.Restrict(fixings)
	// A board of its own keeps the bounds of this search, which hold only under the fixings, from the result.
	board := incumbent.New(rest.Problem, incumbent.Settings{Size: 1, Watch: func(state incumbent.State, _ bool) {
		r.board.Try(rest.Restore(state.Best.Point))
	}})
	work := completionWork + int64(len(rest.Problem.Weights.Col))
	outcome, err := r.solver.Search(ctx, dispatch.Job{Problem: rest.Problem, Board: board, Work: work})
	if err != nil || board.Best() != nil || ctx.Err() != nil {
		return err
	}
	if !outcome.Finished {
		r.stream.warn("the start is ignored, as a short search found no way to complete it")
		return nil
	}
	found := (*Conflict)(seal.Close(conflict.Find(ctx, r.form, rest, r.solver, outcome.Work)))
	switch names := found.Constraints(); len(names) {
	case 0: // a variable has no value to take, whatever the start
	case 1:
		r.stream.warn("the start is ignored, as it breaks %s", names[0])
	default:
		r.stream.warn("the start is ignored, as with its values these cannot all hold: %s", list(names))
	}
	return nil
}

// list joins the first few items, and counts the rest.
func list(items []string) string {
	const shown = 5
	if len(items) <= shown {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}
