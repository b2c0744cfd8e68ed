package corecore

// The K best solutions must differ in the model's own variables, but many points can stand for one
// solution: an integer may have two encodings, and an added column may be free to take either value.
//
// One row for each such integer leaves it a single encoding. Without added columns, points and
// solutions then correspond, and one search fills the whole pool: it prunes against the K-th best.
// With added columns, that search would visit every copy of the better solutions, of which there can
// be exponentially many. So search k finds the k-th best alone, with a row that excludes each one before it.

import (
	"context"
	"slices"

	"cipc/corecore/internal/dispatch"
	"cipc/corecore/internal/dispatch/incumbent"
	"cipc/corecore/internal/engine"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// search fills the pool from the points that have the fixings, or from all if that is nil.
func (r *run) search(ctx context.Context, fixings []standard.Fixing) (ending, error) {
	scope, size := incumbent.Whole, r.board.Size
	if fixings != nil {
		scope = incumbent.Core
	}
	search := func(rank int, job dispatch.Job) (ending, error) {
		return r.fill(ctx, scope, rank, func(inner context.Context) (engine.Outcome, error) { return r.solver.Search(inner, job) })
	}
	p := r.distinct()
	if !hasAddedColumns(r.form.Model) {
		return search(size, r.job(p, fixings))
	}
	worst := covered
	for found := 0; found < size && found <= len(r.board.Pool()) && worst != stopped; found++ {
		job := r.job(exclude(r.form, p, r.board.Pool()[:found]), fixings)
		job.KeepAll = false
		end, err := search(found+1, job)
		if err != nil {
			return stopped, err
		}
		worst = min(worst, end)
	}
	return worst, nil
}

// job returns the search of p, which has the columns of the standard form, under the fixings if there are any.
func (r *run) job(p *standard.Problem, fixings []standard.Fixing) dispatch.Job {
	job := dispatch.Job{Problem: p, Board: r.board, KeepAll: r.board.Size > 1}
	if fixings != nil {
		core := p.Restrict(fixings)
		job.Problem, job.Board = core.Problem, dispatch.Reduced(r.board, core, core.Problem.Feasible)
	}
	return job
}

// fill runs a search for the first rank places of the pool, and cuts it short when the bound allows.
func (r *run) fill(ctx context.Context, scope incumbent.Scope, rank int, search func(context.Context) (engine.Outcome, error)) (ending, error) {
	inner, cancel := context.WithCancel(ctx)
	defer cancel()
	r.board.Begin(scope, rank, cancel)
	var outcome engine.Outcome
	if inner.Err() == nil {
		var err error
		if outcome, err = search(inner); err != nil {
			return stopped, err
		}
		r.work += outcome.Work
	}
	if beat, ok := r.board.Beat(); ok && outcome.Finished {
		r.board.Report(dispatch.Progress{Bound: beat, Bounded: true})
	}
	switch closed, near := r.board.Done(); {
	case closed || outcome.Finished:
		return covered, nil
	case near:
		return withinGap, nil
	}
	return stopped, nil
}

func hasAddedColumns(model *linear.Model) bool {
	return slices.ContainsFunc(model.Columns, func(c linear.Column) bool { return c.Added })
}

// canonical returns the function that gives added columns their meaning and integers their usual
// encoding, or nil if every point has them already.
func canonical(form *standard.Form) func([]bool) []bool {
	if !hasAddedColumns(form.Model) && !slices.ContainsFunc(form.Columns, func(c standard.ColumnOrigin) bool { return c.Digit > 0 }) {
		return nil
	}
	return func(x []bool) []bool {
		values := form.Restore(x)
		form.Model.Complete(values)
		if y, ok := form.Encode(values); ok {
			return y
		}
		return x // restore will report it
	}
}

// distinct returns the problem to search. For a pool, it leaves each integer only its usual
// encoding, in which the last digit is set whenever the others add up to its weight or more.
func (r *run) distinct() *standard.Problem {
	form := r.form
	if r.board.Size == 1 {
		return form.Problem
	}
	p := extensible(form.Problem)
	for j, column := range form.Model.Columns {
		first, end := form.Digits(j)
		if column.Added || end-first < 2 {
			continue
		}
		capacity := form.Weight(end - 1).Sub(num.Int(1))
		excess := column.Upper.Sub(column.Lower).Sub(form.Weight(end - 1)).Sub(capacity)
		if excess.Sign() <= 0 {
			continue
		}
		for k := first; k < end; k++ {
			weight := form.Weight(k)
			if k == end-1 {
				weight = excess.Neg()
			}
			if form.Columns[k].Complemented {
				weight, capacity = weight.Neg(), capacity.Sub(weight)
			}
			p.Weights.Add(int32(k), weight)
		}
		p.Weights.EndRow()
		p.Capacity = append(p.Capacity, capacity)
	}
	return p
}

// exclude returns p with a row for each entry, which makes one of the model's own columns differ from it.
func exclude(form *standard.Form, p *standard.Problem, entries []*incumbent.Entry) *standard.Problem {
	p = extensible(p)
	for _, entry := range entries {
		capacity := int64(-1)
		for k, on := range entry.Point {
			switch {
			case form.Model.Columns[form.Columns[k].Column].Added:
			case on:
				p.Weights.Add(int32(k), num.Int(1))
				capacity++
			default:
				p.Weights.Add(int32(k), num.Int(-1))
			}
		}
		p.Weights.EndRow()
		p.Capacity = append(p.Capacity, num.Int(capacity))
	}
	return p
}

// extensible returns a copy of p to which rows can be added. It shares memory with p until one is.
func extensible(p *standard.Problem) *standard.Problem {
	w := p.Weights
	return &standard.Problem{
		Profit: p.Profit, Constant: p.Constant, Capacity: slices.Clip(p.Capacity),
		Weights: linear.Matrix{End: slices.Clip(w.End), Col: slices.Clip(w.Col), Coef: slices.Clip(w.Coef)},
	}
}
