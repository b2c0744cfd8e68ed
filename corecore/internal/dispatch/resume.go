package dispatch

// A search that can be resumed speaks of its parts in terms that outlast any presolve: literals on the
// columns of the job's own problem, and bounds with their scale. Presolve keeps every feasible point,
// so a part means the same on both sides of it. Whatever cannot be translated is left out of a part,
// which makes the part larger and so loses no point.

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"cipc/corecore/internal/dispatch/lower"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/dense"
	"cipc/corecore/internal/resume/partition"
	"cipc/internal/num"
)

// Frontier is the parts of a problem that are still to be searched.
type Frontier struct {
	Parts []engine.BinaryPart
	// The exact bound of a part is Constant + Unit·Bound.
	Constant, Unit num.Rat
	// Counting says how items are counted in the parts that are Counted.
	Counting string
}

// Bound returns a bound on the points of all the parts that are still wanted, if each part has one.
// There must be a part.
func (f *Frontier) Bound() (bound num.Rat, ok bool) {
	largest := int64(engine.NoCutoff)
	for _, part := range f.Parts {
		largest = max(largest, part.Bound)
	}
	return f.exact(largest), largest <= engine.MaxSum
}

func (f *Frontier) exact(bound int64) num.Rat { return f.Constant.Add(f.Unit.Mul(num.Int(bound))) }

// Resumable is a job that is ready for the built-in engines.
type Resumable struct {
	task  engine.BinaryTask
	low   *lower.Problem // nil if there is nothing for an engine to do
	spent engine.Outcome
	kept  []int32 // the column of the job for each column of low
	cols  int     // of the job
}

// Prepare presolves and lowers a job.
func (s Solver) Prepare(ctx context.Context, job Job) *Resumable {
	reduction := s.reduce(ctx, job.Problem, true)
	r := &Resumable{kept: reduction.Kept, cols: len(job.Problem.Profit)}
	r.task, r.low, r.spent = s.prepare(ctx, job, reduction)
	return r
}

// Split deals the space out to shards. The tree is the same on every call, unless a context has ended.
func (r *Resumable) Split(ctx context.Context, shards int) partition.Tree {
	switch {
	case r.low == nil || shards == 1:
		return partition.Whole()
	case dense.Suits(r.low.Binary):
		return partition.Dense(ctx, r.low.Binary, shards).Renumber(r.kept)
	}
	return partition.Sparse(ctx, r.low.Binary, shards).Renumber(r.kept)
}

// Search covers the frontier. About once a second, and on stopping early, it passes to save a function
// that gives what is left. That function takes time, and may be called later from any goroutine.
func (r *Resumable) Search(ctx context.Context, from *Frontier, save func(func() *Frontier)) engine.Outcome {
	if len(from.Parts) == 0 {
		return engine.Outcome{Finished: true}
	}
	if r.low == nil {
		return r.spent
	}
	task, counting := r.task, counting(r.low.Binary, r.kept)
	task.Open = r.lowerParts(from, counting)
	task.Save = func(parts []engine.BinaryPart) {
		parts = slices.Clone(parts)
		save(func() *Frontier {
			return &Frontier{Parts: renumber(parts, r.kept), Constant: r.low.Constant, Unit: r.low.Unit, Counting: counting}
		})
	}
	outcome := byShape(ctx, task)
	outcome.Work += r.spent.Work
	return outcome
}

func (r *Resumable) lowerParts(from *Frontier, counting string) []engine.BinaryPart {
	number := slices.Repeat([]int32{removed}, r.cols)
	for k, j := range r.kept {
		number[j] = int32(k)
	}
	parts := renumber(from.Parts, number)
	for k := range parts {
		part := &parts[k]
		part.Counted = part.Counted && from.Counting == counting
		if part.Bound <= engine.MaxSum {
			part.Bound = r.low.Bound(from.exact(part.Bound))
		}
	}
	if len(parts) == 1 && parts[0] == (engine.BinaryPart{Bound: engine.NoBound}) {
		return nil
	}
	return parts
}

// counting identifies all that the dense engine's count of items may depend on.
func counting(p *engine.Binary, kept []int32) string {
	sum := sha256.New()
	w := bufio.NewWriter(sum)
	put := func(n int64) { _, _ = w.Write(binary.AppendVarint(w.AvailableBuffer(), n)) } // a hash never fails
	put(engine.CountingRule)
	for i := range p.Rows() {
		put(int64(p.Start[i+1]))
	}
	for _, cols := range [...][]int32{kept, p.Col} {
		for _, j := range cols {
			put(int64(j))
		}
	}
	for _, numbers := range [...][]int64{p.Profit, p.Weight, p.Lower, p.Upper} {
		for _, n := range numbers {
			put(n)
		}
	}
	_ = w.Flush()
	return string(sum.Sum(nil))
}

const removed = -1

// renumber returns the parts with each column j replaced by number[j], or left out if that is removed.
// Paths go on sharing their beginnings.
func renumber(parts []engine.BinaryPart, number []int32) []engine.BinaryPart {
	images := map[*engine.Path]*engine.Path{nil: nil}
	var image func(*engine.Path) *engine.Path
	image = func(path *engine.Path) *engine.Path {
		mapped, seen := images[path]
		if !seen {
			mapped = image(path.Parent)
			if j := number[path.Literal.Col()]; j != removed {
				mapped = mapped.With(engine.Fix(int(j), path.Literal.Value()))
			}
			images[path] = mapped
		}
		return mapped
	}
	parts = slices.Clone(parts)
	for k := range parts {
		parts[k].Path = image(parts[k].Path)
	}
	return parts
}
