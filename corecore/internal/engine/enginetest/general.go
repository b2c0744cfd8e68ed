package enginetest

// The oracle for the general form. It enumerates the integer columns, and finds the best values of
// up to two continuous ones among the vertices of their polygon. The data are small multiples of
// powers of two, so Cramer's rule decides exactly which vertices are feasible.

import (
	"context"
	"math"
	"slices"
	"sync"

	"cipc/corecore/internal/engine"
)

// halfPlane is u·x + v·y ≤ limit.
type halfPlane struct{ u, v, limit float64 }

// complete sets the Continuous columns of x to their best values, and reports whether x is then feasible.
func complete(p *engine.Problem, x []float64) bool {
	var cols []int32
	bounds := [2]engine.Domain{}
	for j, d := range p.Domains {
		if d.Kind == engine.Continuous {
			bounds[len(cols)], cols = d, append(cols, int32(j))
		} else if x[j] != math.Round(x[j]) {
			return false
		}
	}
	if len(cols) == 0 {
		return p.Feasible(x)
	}
	planes := []halfPlane{{1, 0, bounds[0].Upper}, {-1, 0, -bounds[0].Lower}, {0, 1, bounds[1].Upper}, {0, -1, -bounds[1].Lower}}
	for i := range p.Rows() {
		var w [2]float64
		var load float64
		row, weights := p.Row(i)
		for at, j := range row {
			if k := slices.Index(cols, j); k >= 0 {
				w[k] = weights[at]
			} else {
				load += weights[at] * x[j]
			}
		}
		planes = append(planes, halfPlane{w[0], w[1], p.Upper[i] - load}, halfPlane{-w[0], -w[1], load - p.Lower[i]})
	}
	planes = slices.DeleteFunc(planes, func(h halfPlane) bool { return h.limit == engine.Inf })
	best := -engine.Inf
	for _, a := range planes {
		for _, b := range planes {
			det, vertex := a.u*b.v-a.v*b.u, [2]float64{a.limit*b.v - a.v*b.limit, a.u*b.limit - a.limit*b.u}
			if det <= 0 || slices.ContainsFunc(planes, func(h halfPlane) bool { return h.u*vertex[0]+h.v*vertex[1] > h.limit*det }) {
				continue
			}
			var value float64
			for k, j := range cols {
				value += p.Profit[j] * vertex[k] / det
			}
			if value > best {
				best = value
				for k, j := range cols {
					x[j] = vertex[k] / det
				}
			}
		}
	}
	return best > -engine.Inf && p.Feasible(x)
}

// solutions returns the best feasible point for each choice of the integers. Open bounds are taken to lie at ±reach.
func solutions(p *engine.Problem) (points [][]float64) {
	x := make([]float64, p.Cols())
	var walk func(j int)
	walk = func(j int) {
		switch {
		case j == len(x):
			if complete(p, x) {
				points = append(points, slices.Clone(x))
			}
		case p.Domains[j].Kind == engine.Continuous:
			walk(j + 1)
		default:
			for x[j] = max(p.Domains[j].Lower, -reach); x[j] <= min(p.Domains[j].Upper, reach); x[j]++ {
				walk(j + 1)
			}
		}
	}
	walk(0)
	return points
}

// enumerate is an engine.Search that tries every point, and heeds no limit.
func enumerate(_ context.Context, task engine.Task) engine.Outcome {
	for _, x := range solutions(task.Problem) {
		if task.Problem.Value(x) >= task.Incumbent.Cutoff() {
			task.Incumbent.Try(x)
		}
	}
	return engine.Outcome{Finished: true, Work: 1}
}

// Incumbent is a plain engine.Incumbent, for a problem with at most two Continuous columns.
type Incumbent struct {
	problem *engine.Problem
	refuse  func(x []float64) bool // or nil

	mu     sync.Mutex
	best   []float64
	cutoff float64
	bound  float64 // the tightest on the optimum that any report has implied
}

// NewIncumbent returns one with no point yet.
func NewIncumbent(p *engine.Problem) *Incumbent {
	return &Incumbent{problem: p, cutoff: -engine.Inf, bound: engine.Inf}
}

// slack returns the error that a conclusion about a value may have.
func (in *Incumbent) slack(value float64) float64 {
	if !in.problem.Tolerant {
		return 0
	}
	return 1e-9 * max(math.Abs(value), 1)
}

func (in *Incumbent) admits(x []float64) bool { return in.refuse == nil || !in.refuse(x) }

// Cutoff implements engine.Incumbent.
func (in *Incumbent) Cutoff() float64 {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.cutoff
}

// Try implements engine.Incumbent.
func (in *Incumbent) Try(x []float64) bool {
	x = slices.Clone(x)
	if !complete(in.problem, x) || !in.admits(x) {
		return false
	}
	value := in.problem.Value(x)
	in.mu.Lock()
	defer in.mu.Unlock()
	if value < in.cutoff {
		return false
	}
	in.best, in.cutoff = x, math.Nextafter(value+in.slack(value), engine.Inf)
	if in.problem.WholeObjective() {
		in.cutoff = value + 1
	}
	return true
}

// Best implements engine.Incumbent.
func (in *Incumbent) Best() []float64 {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.best
}

// Report implements engine.Incumbent.
func (in *Incumbent) Report(p engine.Progress) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.bound = min(in.bound, max(p.Bound, math.Nextafter(in.cutoff, -engine.Inf)))
}

// Bound returns the tightest bound on the optimum that any report has implied.
func (in *Incumbent) Bound() float64 {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.bound
}
