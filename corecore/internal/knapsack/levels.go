package knapsack

// An objective such as 1000000·first + second ranks points by first, and breaks ties by second. Searched as
// it stands, no node is pruned while a fraction of a unit of first is in reach, and second drowns in the
// rounding. So first is maximised alone, and then second among the points that attain that maximum.

import (
	"context"
	"slices"
	"sync"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

// levels is an objective written as unit·first + second, where second varies by less than unit.
type levels struct {
	unit          int64
	first, second []int64
	most          int64 // of second
}

// findLevels tries the units that modellers use: a power of ten, or one weight for all of the first level.
func findLevels(profit []int64) (levels, bool) {
	var largest int64
	for _, c := range profit {
		largest = max(largest, c, -c)
	}
	for unit := int64(1e15); unit >= 100; unit /= 10 {
		if unit < 2*largest && separates(profit, unit) {
			return newLevels(profit, unit), true
		}
	}
	if largest > 0 && separates(profit, largest) {
		return newLevels(profit, largest), true
	}
	return levels{}, false
}

// nearest returns the multiple of unit that is nearest to c, in units, and the rest.
func nearest(c, unit int64) (units, rest int64) {
	units, rest = num.FloorDiv(c+unit/2, unit)
	return units, rest - unit/2
}

func separates(profit []int64, unit int64) bool {
	var spread int64
	for _, c := range profit {
		_, rest := nearest(c, unit)
		spread += max(rest, -rest)
		if spread >= unit {
			return false
		}
	}
	return spread > 0
}

func newLevels(profit []int64, unit int64) levels {
	l := levels{unit: unit, first: make([]int64, len(profit)), second: make([]int64, len(profit))}
	for j, c := range profit {
		l.first[j], l.second[j] = nearest(c, unit)
		l.most += max(l.second[j], 0)
	}
	return l
}

// search runs inner on each level in turn. The problem must not be KeepAll, and the task must be the whole space.
func (l levels) search(ctx context.Context, task engine.BinaryTask, inner engine.BinarySearch) engine.Outcome {
	outer, p := task.Incumbent, *task.Problem
	p.Profit = l.first
	top := &firstLevel{BinaryIncumbent: outer, levels: l, problem: &p, cutoff: engine.NoCutoff}
	if x := outer.Best(); x != nil {
		top.Try(x)
	}
	task.Problem, task.Incumbent = &p, top
	first := inner(ctx, task)
	if !first.Finished || top.cutoff == engine.NoCutoff {
		return first
	}

	tied := l.tiedAt(p, top.cutoff-1)
	task.Problem, task.Incumbent = tied, secondLevel{BinaryIncumbent: outer, problem: tied, offset: l.unit * (top.cutoff - 1)}
	task.Incumbent.Report(engine.BinaryProgress{Bound: l.most})
	second := inner(ctx, task.After(first))
	second.Work += first.Work
	return second
}

// tiedAt returns the problem of the second level, among the points that have the given value in the first.
func (l levels) tiedAt(p engine.Binary, value int64) *engine.Binary {
	var cols []int32
	var weights []int64
	for j, c := range l.first {
		if c != 0 {
			cols, weights = append(cols, int32(j)), append(weights, c)
		}
	}
	p.Profit = l.second
	p.Start, p.Col, p.Weight = slices.Clip(p.Start), slices.Clip(p.Col), slices.Clip(p.Weight)
	p.Lower, p.Upper = slices.Clip(p.Lower), slices.Clip(p.Upper)
	p.AddRow(cols, weights, value, value)
	return &p
}

// firstLevel is the incumbent of the first level. It keeps a cutoff of its own,
// as a point may set the value of this level and yet lose to the incumbent in the next.
type firstLevel struct {
	engine.BinaryIncumbent
	levels
	problem *engine.Binary

	mu     sync.Mutex
	cutoff int64
}

func (b *firstLevel) Cutoff() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	if outer := b.BinaryIncumbent.Cutoff(); outer > engine.NoCutoff {
		hopeless, _ := num.FloorDiv(outer-1-b.most, b.unit)
		return max(b.cutoff, hopeless+1)
	}
	return b.cutoff
}

func (b *firstLevel) Try(x []bool) bool {
	if !b.problem.Feasible(x) {
		return false
	}
	value := b.problem.Value(x)
	b.mu.Lock()
	better := value >= b.cutoff
	b.cutoff = max(b.cutoff, value+1)
	b.mu.Unlock()
	return b.BinaryIncumbent.Try(x) || better
}

// Report allows for the points that tie with the best, which this level no longer wants but the next does.
func (b *firstLevel) Report(p engine.BinaryProgress) {
	outer := engine.BinaryProgress{Bound: engine.NoBound, Core: p.Core}
	if bound, limit := max(p.Bound, b.Cutoff()-1), 2*engine.MaxSum/b.unit; bound <= limit {
		outer.Bound = max(bound, -limit)*b.unit + b.most
	}
	b.BinaryIncumbent.Report(outer)
}

// secondLevel is the incumbent of the second level.
type secondLevel struct {
	engine.BinaryIncumbent
	problem *engine.Binary
	offset  int64 // the worth of the first level
}

func (b secondLevel) Cutoff() int64 { return b.BinaryIncumbent.Cutoff() - b.offset }

func (b secondLevel) Best() []bool {
	if x := b.BinaryIncumbent.Best(); x != nil && b.problem.Feasible(x) {
		return x
	}
	return nil
}

func (b secondLevel) Report(p engine.BinaryProgress) {
	b.BinaryIncumbent.Report(engine.BinaryProgress{Bound: min(p.Bound+b.offset, engine.NoBound), Core: p.Core})
}
