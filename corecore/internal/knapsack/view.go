package knapsack

import (
	"slices"
	"sync/atomic"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

// view is the incumbent of a problem, as the engines see it through an encoding.
type view struct {
	*encoding
	outer   engine.Incumbent
	ceiling float64 // no point within the bounds is worth more
	best    atomic.Pointer[[]bool]
	cutoff  atomic.Pointer[cutoffPair]
}

// cutoffPair is the latest cutoff in both scales.
type cutoffPair struct {
	outer float64
	inner int64
}

func newView(e *encoding, outer engine.Incumbent) *view {
	v := &view{encoding: e, outer: outer, ceiling: e.extreme(e.objective, 1).finite.FloatTowards(1)}
	v.cutoff.Store(&cutoffPair{-engine.Inf, engine.NoCutoff})
	return v
}

// inner returns the least value of the encoding that may be worth as much as the given one.
func (e *encoding) inner(value float64) int64 {
	switch value {
	case -engine.Inf:
		return engine.NoCutoff
	case engine.Inf:
		return engine.NoBound
	}
	return clamp(exact(value).Sub(e.constant).Quo(e.unit).Ceil())
}

// bound turns a bound on the encoding into one on the problem.
func (v *view) bound(inner int64) float64 {
	if inner <= engine.NoCutoff {
		return -engine.Inf
	}
	return min(v.constant.Add(v.unit.Mul(num.Int(inner))).FloatTowards(1), v.ceiling)
}

func (v *view) Cutoff() int64 {
	c := v.cutoff.Load()
	if outer := v.outer.Cutoff(); outer != c.outer {
		c = &cutoffPair{outer, v.inner(outer)}
		if outer > v.ceiling { // which rounding may hide from the engine, and leave it to visit every tie
			c.inner = engine.NoBound
		}
		v.cutoff.Store(c)
	}
	return c.inner
}

func (v *view) Try(x []bool) bool { return v.tryWith(x, nil) }

// tryWith tries the best point that has the given digits. Shared columns take their hints from y.
func (v *view) tryWith(x []bool, y []float64) bool {
	point := v.origin()
	for k, d := range v.digits {
		if x[k] {
			point[d.col] = point[d.col].Add(num.Int(d.size))
		}
	}
	hinted := false
	for k, d := range v.kept {
		if d.shared {
			start, length := v.span(k)
			point[d.col], hinted = start.Add(length.Mul(exact(min(max(y[k], 0), 1)))), true
		}
	}
	broken := func(r row) bool {
		value := r.at(point)
		return value.Sign() < 0 || r.equal && value.Sign() > 0
	}
	if !v.complete(point) || !hinted && (slices.ContainsFunc(v.rows, broken) || v.objective.at(point).FloatTowards(1) < v.outer.Cutoff()) {
		return false
	}
	if !v.outer.Try(v.restore(point)) {
		return false
	}
	x = slices.Clone(x)
	v.best.Store(&x)
	return true
}

// Best knows only of the points that came through this view.
func (v *view) Best() []bool {
	if x := v.best.Load(); x != nil {
		return *x
	}
	return nil
}

func (v *view) Report(p engine.BinaryProgress) {
	v.outer.Report(engine.Progress{Bound: v.bound(p.Bound), Core: p.Core, Relaxation: v.constant.Float() + v.unit.Float()*p.Relaxation, Relaxed: p.Relaxed})
}

// speaksOfColumns reports whether each digit is a whole column, so that parts can be translated.
func (e *encoding) speaksOfColumns() bool {
	return !slices.ContainsFunc(e.digits, func(d digit) bool { return e.isWide(d.col) })
}

// task returns t in terms of the encoding. A branch that is not on a digit is left out, which only makes its part larger.
func (v *view) task(t engine.Task) engine.BinaryTask {
	task := engine.BinaryTask{Problem: v.binary, Incumbent: v, Threads: t.Threads, Seed: t.Seed, Work: t.Work}
	floor := func(col int) float64 { return v.domains[col].Lower.Float() }
	if t.Open != nil {
		task.Open = translate(t.Open, v.inner, func(path *engine.Path, b engine.Branch) *engine.Path {
			k, found := slices.BinarySearchFunc(v.digits, b.Literal.Col(), func(d digit, col int) int { return d.col - col })
			if !found || b.Floor != floor(b.Literal.Col()) {
				return path
			}
			return path.With(engine.Fix(k, b.Literal.Value()))
		})
	}
	if t.Save != nil {
		task.Save = func(parts []engine.BinaryPart) {
			t.Save(translate(parts, v.bound, func(path *engine.Path, b engine.Branch) *engine.Path {
				col := v.digits[b.Literal.Col()].col
				return path.Then(engine.Branch{Literal: engine.Fix(col, b.Literal.Value()), Floor: floor(col)})
			}))
		}
	}
	return task
}

// translate maps the bounds and the branches of parts. Their paths go on sharing their beginnings.
func translate[A, B engine.Number](parts []engine.PartOf[A], bound func(A) B, extend func(*engine.Path, engine.Branch) *engine.Path) []engine.PartOf[B] {
	images := map[*engine.Path]*engine.Path{nil: nil}
	var image func(*engine.Path) *engine.Path
	image = func(path *engine.Path) *engine.Path {
		if _, seen := images[path]; !seen {
			images[path] = extend(image(path.Parent), path.Branch)
		}
		return images[path]
	}
	translated := make([]engine.PartOf[B], len(parts))
	for k, part := range parts {
		translated[k] = engine.PartOf[B]{Path: image(part.Path), Bound: bound(part.Bound), Count: part.Count}
	}
	return translated
}
