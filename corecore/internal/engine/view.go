package engine

// The knapsack engines and the local searches work on 0/1 columns in machine integers. This file
// translates between that view and the general form, for problems, tasks and incumbents.

import (
	"context"
	"math"
	"slices"
	"sync"
)

type (
	// Progress is that of the general form.
	Progress = ProgressOf[float64]
	// Part is that of the general form.
	Part = PartOf[float64]
	// Incumbent is that of the general form.
	Incumbent = IncumbentOf[float64, float64]
	// Task is that of the general form.
	Task = TaskOf[*Problem, float64, float64]
	// Search is an engine for the general form.
	Search = func(context.Context, Task) Outcome
)

type (
	// BinaryProgress is that of the 0/1 view.
	BinaryProgress = ProgressOf[int64]
	// BinaryPart is that of the 0/1 view.
	BinaryPart = PartOf[int64]
	// BinaryIncumbent is that of the 0/1 view.
	BinaryIncumbent = IncumbentOf[bool, int64]
	// BinaryTask is that of the 0/1 view.
	BinaryTask = TaskOf[*Binary, bool, int64]
	// BinarySearch is an engine for the 0/1 view.
	BinarySearch = func(context.Context, BinaryTask) Outcome
)

// convert returns f of each item, or nil for nil.
func convert[A, B any](items []A, f func(A) B) []B {
	if items == nil {
		return nil
	}
	converted := make([]B, len(items))
	for k, item := range items {
		converted[k] = f(item)
	}
	return converted
}

func cast[B, A Number](items []A) []B {
	converted := make([]B, len(items))
	for k, item := range items {
		converted[k] = B(item)
	}
	return converted
}

// View returns the 0/1 view of p, which must be binary. A row with only a lower side is negated.
func (p *Problem) View() *Binary {
	b := &Binary{
		Profit: cast[int64](p.Profit), Start: p.Start, Col: p.Col, Weight: cast[int64](p.Weight),
		Lower: make([]int64, p.Rows()), Upper: make([]int64, p.Rows()), KeepAll: p.KeepAll,
	}
	for i, upper := range p.Upper {
		lower := p.Lower[i]
		if upper == Inf {
			_, weights := b.Row(i)
			for k := range weights {
				weights[k] = -weights[k]
			}
			lower, upper = -Inf, -lower
		}
		b.Lower[i], b.Upper[i] = int64(max(lower, NoLower)), int64(min(upper, MaxSum))
	}
	return b
}

// General returns p in the general form.
func (p *Binary) General() *Problem {
	return &Problem{
		Profit: cast[float64](p.Profit), Domains: slices.Repeat([]Domain{{Upper: 1}}, p.Cols()),
		Start: p.Start, Col: p.Col, Weight: cast[float64](p.Weight),
		Lower: convert(p.Lower, Widen), Upper: cast[float64](p.Upper), Rules: Rules{KeepAll: p.KeepAll},
	}
}

// Widen turns a bound, a cutoff or a side of the view into one of the general form.
func Widen(v int64) float64 {
	switch {
	case v <= NoCutoff:
		return -Inf
	case v >= NoBound:
		return Inf
	}
	return float64(v)
}

// Floats returns a 0/1 point in the general form.
func Floats(x []bool) []float64 {
	return convert(x, func(on bool) float64 {
		if on {
			return 1
		}
		return 0
	})
}

// Bools returns the 0/1 point that is nearest to x.
func Bools(x []float64) []bool { return convert(x, func(v float64) bool { return v > 0.5 }) }

// ViewTask returns the 0/1 view of a task whose problem is binary.
func ViewTask(t Task) BinaryTask {
	view := BinaryTask{
		Problem: t.Problem.View(), Incumbent: ViewIncumbent(t.Incumbent), Threads: t.Threads, Seed: t.Seed, Work: t.Work,
		Open: convertParts(t.Open, WholeBound), Sub: t.Sub,
	}
	if t.Save != nil {
		view.Save = func(parts []BinaryPart) { t.Save(convertParts(parts, Widen)) }
	}
	return view
}

func convertParts[A, B Number](parts []PartOf[A], bound func(A) B) []PartOf[B] {
	return convert(parts, func(p PartOf[A]) PartOf[B] { return PartOf[B]{p.Path, bound(p.Bound), p.Count} })
}

// ViewIncumbent returns the 0/1 view of the incumbent of a binary problem.
func ViewIncumbent(general Incumbent) BinaryIncumbent { return &viewIncumbent{Incumbent: general} }

type viewIncumbent struct {
	Incumbent
	best Memo[float64, bool]
}

func (v *viewIncumbent) Cutoff() int64 {
	cutoff := v.Incumbent.Cutoff()
	if cutoff < NoCutoff {
		return NoCutoff
	}
	return int64(math.Ceil(cutoff))
}

func (v *viewIncumbent) Try(x []bool) bool { return v.Incumbent.Try(Floats(x)) }
func (v *viewIncumbent) Best() []bool      { return v.best.Of(v.Incumbent.Best(), Bools) }
func (v *viewIncumbent) Report(p BinaryProgress) {
	v.Incumbent.Report(Progress{Widen(p.Bound), p.Core, p.Relaxation, p.Relaxed})
}

// Memo translates each incumbent once, so that the same incumbent stays the same slice.
// The zero value is ready, and it is safe for concurrent use.
type Memo[A, B any] struct {
	mu     sync.Mutex
	source *A
	image  []B
}

// Of returns translate(x), or nil if x is empty.
func (m *Memo[A, B]) Of(x []A, translate func([]A) []B) []B {
	if len(x) == 0 {
		return nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.source != &x[0] {
		m.source, m.image = &x[0], translate(x)
	}
	return m.image
}
