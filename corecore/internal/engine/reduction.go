package engine

import (
	"math"
	"slices"

	"cipc/internal/lists"
	"cipc/internal/num"
)

// Reduction is a smaller problem and the way back from it, as presolve, a sub-MIP and a restart make.
// Restore takes each feasible point of Problem, worth v, to a feasible point of the larger problem
// that is worth Offset + Unit·v. A kept column is never shifted or rescaled.
type Reduction struct {
	Problem      *Problem
	Kept         []int32   // for each column of Problem, its number in the larger problem
	Base         []float64 // a point of the larger problem with the values of the fixed columns; nil if none was removed
	Steps        []Step    // for the other removed columns, in the order of removal
	Offset, Unit float64
	Work         int64 // spent on making it

	// Infeasible says that the larger problem was found to have no point. Nothing else is then set but Work.
	Infeasible bool
}

// Step records how columns were removed.
type Step interface {
	// Undo sets them in x, a point of the larger problem, from those that were fixed, removed later or kept.
	Undo(x []float64)
}

// Unreduced returns the reduction of p that changes nothing.
func Unreduced(p *Problem) *Reduction {
	return &Reduction{Problem: p, Kept: lists.UpTo(p.Cols()), Unit: 1}
}

// Restore returns the point of the larger problem that y stands for.
func (r *Reduction) Restore(y []float64) []float64 {
	if r.Base == nil {
		return y
	}
	x := slices.Clone(r.Base)
	for k, j := range r.Kept {
		x[j] = y[k]
	}
	for _, step := range slices.Backward(r.Steps) {
		step.Undo(x)
	}
	return x
}

// Restrict returns what is left of p when its columns are given these domains, which lie within
// their own. Fixed columns go, and so do the sides of rows that can no longer break.
func (p *Problem) Restrict(domains []Domain) *Reduction {
	q := &Problem{Start: []int{0}, Rules: p.Rules}
	r := &Reduction{Problem: q, Base: make([]float64, p.Cols()), Unit: 1}
	number := make([]int32, p.Cols())
	for j, d := range domains {
		if d.Fixed() {
			r.Base[j], r.Offset = d.Lower, r.Offset+p.Profit[j]*d.Lower
			continue
		}
		number[j], r.Kept = int32(len(r.Kept)), append(r.Kept, int32(j))
	}
	q.Profit, q.Domains = lists.Pick(p.Profit, r.Kept), lists.Pick(domains, r.Kept)
	for i := range p.Rows() {
		first := len(q.Col)
		var load, least, most float64
		cols, weights := p.Row(i)
		for k, j := range cols {
			w, d := weights[k], &domains[j]
			if d.Fixed() {
				load += w * d.Lower
				continue
			}
			q.Col, q.Weight = append(q.Col, number[j]), append(q.Weight, w)
			low, high := d.Times(w)
			least, most = least+low, most+high
		}
		lower, upper := p.Lower[i]-load, p.Upper[i]-load
		if lower <= least {
			lower = -Inf
		}
		if upper >= most {
			upper = Inf
		}
		if lower == -Inf && upper == Inf {
			q.Col, q.Weight = q.Col[:first], q.Weight[:first]
		} else {
			q.AddRow(nil, nil, lower, upper)
		}
	}
	r.ScaleObjective()
	return r
}

// ScaleObjective divides a whole objective by its greatest common divisor, so that cutoffs and bounds round further.
func (r *Reduction) ScaleObjective() {
	p := r.Problem
	if !p.WholeObjective() {
		return
	}
	var divisor int64
	for _, profit := range p.Profit {
		divisor = num.GCD64(int64(profit), divisor)
		if divisor == 1 || math.Abs(profit) > MaxSum {
			return
		}
	}
	if divisor > 1 {
		p.Profit = convert(p.Profit, func(profit float64) float64 { return profit / float64(divisor) })
		r.Unit *= float64(divisor)
	}
}

// Incumbent returns the incumbent of the larger problem as the smaller sees it. Reports are passed
// on, so the smaller problem must hold every point that is wanted, or else parent must ignore them.
func (r *Reduction) Incumbent(parent Incumbent) Incumbent {
	return &reducedIncumbent{Reduction: r, parent: parent, whole: r.Problem.WholeObjective()}
}

type reducedIncumbent struct {
	*Reduction
	parent Incumbent
	whole  bool
	best   Memo[float64, float64]
}

func (r *reducedIncumbent) Cutoff() float64 {
	cutoff := (r.parent.Cutoff() - r.Offset) / r.Unit
	if r.whole {
		return math.Ceil(cutoff)
	}
	return cutoff
}

func (r *reducedIncumbent) Try(y []float64) bool { return r.parent.Try(r.Restore(y)) }

// Best returns the kept columns of the parent's incumbent, if they are feasible here.
func (r *reducedIncumbent) Best() []float64 {
	return r.best.Of(r.parent.Best(), func(x []float64) []float64 {
		if y := lists.Pick(x, r.Kept); r.Problem.Feasible(y) {
			return y
		}
		return nil
	})
}

func (r *reducedIncumbent) Report(p Progress) {
	p.Bound, p.Relaxation = r.Offset+r.Unit*p.Bound, r.Offset+r.Unit*p.Relaxation
	r.parent.Report(p)
}
