package simplex

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/internal/num"
)

var seeds = flag.Uint64("seeds", 300, "the number of random general LPs")

// generalLP draws small whole numbers, for ties and degeneracy. Most rows hold at a planted point.
// Continuous columns and their rows are then given units from 2⁻²⁰ to 2²⁰, if badly is set.
func generalLP(rng *rand.Rand, n, m int, tolerant, badly bool) *engine.Problem {
	p := &engine.Problem{Start: []int{0}, Rules: engine.Rules{Tolerant: tolerant}}
	size := []int{3, 10, 1000}[rng.IntN(3)]
	draw := func() float64 { return float64(rng.IntN(2*size+1) - size) }
	unit := func(scaled bool) float64 {
		if !scaled {
			return 1
		}
		return math.Ldexp(1, rng.IntN(41)-20)
	}
	planted, units := make([]float64, n), make([]float64, n)
	for j := range n {
		planted[j] = float64(rng.IntN(2))
		d := []engine.Domain{
			{Upper: 1}, {Lower: -2, Upper: 7}, {Upper: engine.Inf}, {Upper: engine.Inf}, {Lower: -engine.Inf, Upper: 4},
			{Lower: -engine.Inf, Upper: engine.Inf}, {Upper: 1e10}, {Lower: -1e9, Upper: 1e9},
		}[rng.IntN(8)]
		if tolerant && rng.IntN(3) > 0 {
			d.Kind = engine.Continuous
		}
		units[j] = unit(badly && d.Kind == engine.Continuous)
		d.Lower, d.Upper = d.Lower*units[j], d.Upper*units[j]
		p.Domains, p.Profit = append(p.Domains, d), append(p.Profit, draw()*float64(min(rng.IntN(4), 1))/units[j])
	}
	for range m {
		var cols []int32
		var weights []float64
		scale, activity := unit(badly && tolerant), 0.0
		for j := range n {
			if w := draw(); w != 0 && rng.IntN(n) < 4 {
				cols, weights, activity = append(cols, int32(j)), append(weights, w*scale/units[j]), activity+w*planted[j]
			}
		}
		if rng.IntN(2*m) == 0 {
			activity += 3 * draw()
		}
		sides := []interval{{-engine.Inf, 0}, {0, engine.Inf}, {0, 0}, {-engine.Inf, float64(size)}, {-float64(size), 2}}[rng.IntN(5)]
		p.AddRow(cols, weights, (activity+sides.lower)*scale, (activity+sides.upper)*scale)
	}
	return p
}

// local returns the problem of lp with its present bounds.
func local(lp *LP) *engine.Problem {
	p := lp.Problem().Extensible()
	p.Domains = slices.Clone(p.Domains)
	for j := range p.Domains {
		p.Domains[j].Lower, p.Domains[j].Upper = lp.Bounds(j)
	}
	return p
}

// most returns the exact maximum of a row over the points of p that reach the cutoff.
func most(p *engine.Problem, cutoff float64, r Row) (Status, num.Rat) {
	q := p.Extensible()
	q.AddRow(allColumns(p), p.Profit, cutoff, engine.Inf)
	q.Profit = make([]float64, p.Cols())
	for k, j := range r.Col {
		q.Profit[j] = r.Weight[k]
	}
	return exactMaximum(q)
}

// checkAgainstOracle solves, and compares the end and all that the LP claims with exact solves.
func checkAgainstOracle(t *testing.T, rng *rand.Rand, lp *LP) {
	t.Helper()
	p, lim := local(lp), unlimited
	want, exact := exactMaximum(p)
	value := exact.Float()
	size := max(math.Abs(value), 1)
	if want == Optimal && rng.IntN(2) == 0 {
		lim.Cutoff = math.Ceil(value + []float64{-5, -0.01, 0.01}[rng.IntN(3)]*size)
		if value < lim.Cutoff && !num.FromFloat(lim.Cutoff).Equal(exact) {
			want = CutOff
		}
	}
	status := lp.Solve(t.Context(), lim)
	if status != want && (want != CutOff || status != Infeasible) {
		t.Fatalf("status %d, want %d with the value %g and the cutoff %g", status, want, value, lim.Cutoff)
	}
	var slack float64
	if p.Tolerant {
		slack = 1e-9
	}
	switch status {
	case Unbounded:
		return
	case Optimal:
		// Rounding is relative to the terms, which may cancel.
		for j, x := range lp.X() {
			size += 1e-3 * math.Abs(x) * math.Abs(p.Profit[j])
		}
		if !(lp.bound <= value+1e-6*size+wholeMargin) || num.FromFloat(lp.bound+slack*size).Cmp(exact) < 0 || math.Abs(lp.Value()-value) > 1e-6*size {
			t.Fatalf("the value is %v and the bound %v, want %v", lp.Value(), lp.bound, value)
		}
		checkImplied(t, lp, lim.Cutoff, slack)
		checkTableau(t, lp)
	}
	if p.Tolerant { // a reduced cost that was taken for zero may count for any amount in an exact solve
		return
	}
	var proof Row
	lp.Proof(lim.Cutoff, &proof)
	if s, v := most(lp.Problem(), lim.Cutoff, proof); s == Unbounded || s == Optimal && v.Cmp(num.FromFloat(proof.Upper)) > 0 {
		t.Fatalf("the proof %v can reach %g, with status %d", proof, v.Float(), s)
	}
}

func checkImplied(t *testing.T, lp *LP, cutoff, slack float64) {
	t.Helper()
	for _, b := range lp.Implied(cutoff, nil) {
		sign := 1.0
		if !b.Upper {
			sign = -1
		}
		s, v := most(local(lp), cutoff, Row{Col: []int32{b.Col}, Weight: []float64{sign}})
		if lp.problem.Domains[b.Col].Kind != engine.Continuous {
			v = v.Floor()
		}
		if s != Optimal || v.Cmp(num.FromFloat(sign*b.Value+1000*slack*(lp.unit[b.Col]+math.Abs(b.Value)))) > 0 {
			t.Fatalf("%+v is implied, but the column reaches %g with status %d", b, sign*v.Float(), s)
		}
	}
}

// checkTableau tests the places of the columns, and the rows of B⁻¹, in the units of the problem.
func checkTableau(t *testing.T, lp *LP) {
	t.Helper()
	for j, x := range lp.X() {
		lower, upper := lp.Bounds(j)
		status := lp.ColumnStatus(j)
		if x != [...]float64{Basic: x, AtLower: lower, AtUpper: upper, AtZero: 0}[status] {
			t.Fatalf("column %d is at %g in %g..%g, with status %d", j, x, lower, upper, status)
		}
		var own float64
		rows, multipliers := lp.InverseRow(j)
		for k, i := range rows {
			cols, weights := lp.Problem().Row(int(i))
			if at := slices.Index(cols, int32(j)); at >= 0 {
				own += multipliers[k] * weights[at]
			}
		}
		if status == Basic && math.Abs(own-1) > 1e-6 {
			t.Fatalf("the tableau row of column %d has %g there", j, own)
		}
	}
}

// branch narrows a column next to its value, or frees it.
func branch(rng *rand.Rand, lp *LP) {
	j := rng.IntN(lp.Cols())
	lower, upper := lp.Bounds(j)
	x := lp.X()[j]
	switch step := lp.unit[j]; rng.IntN(3) {
	case 0:
		lp.Free(j)
	case 1:
		lp.SetBounds(j, lower, min(upper, max(lower, step*(math.Ceil(x/step)-1))))
	default:
		lp.SetBounds(j, max(lower, min(upper, step*(math.Floor(x/step)+1))), upper)
	}
}

// addCut adds a multiple of a row, with a side that may be tighter.
func addCut(rng *rand.Rand, lp *LP) {
	if lp.Rows() == 0 {
		return
	}
	i := rng.IntN(lp.Rows())
	cols, weights := lp.Problem().Row(i)
	cut, scale := Row{Col: cols}, lp.rows[i].scale
	for k, w := range weights {
		cut.Weight = append(cut.Weight, w*float64(1+k%2))
	}
	cut.Upper = float64(rng.IntN(8)) / scale
	lp.AddRow(cut)
}

// checkProbe compares a probe of a fractional column with an exact solve, and sees that it leaves no trace.
func checkProbe(t *testing.T, rng *rand.Rand, lp *LP) {
	t.Helper()
	if lp.status != Optimal || len(lp.Fractional()) == 0 {
		return
	}
	j, x, p := int(lp.Fractional()[0]), slices.Clone(lp.X()), local(lp)
	b := engine.Branch{Literal: engine.Fix(j, rng.IntN(2) == 0), Floor: math.Floor(x[j])}
	p.Domains[j] = b.Narrow(p.Domains[j])
	want, exact := exactMaximum(p)
	value, status := lp.Probe(t.Context(), b, unlimited)
	if status != want || want == Optimal && math.Abs(value-exact.Float()) > 1e-3*(1+math.Abs(value)+math.Abs(lp.Value())) {
		t.Fatalf("a probe gives %g with status %d, want %g with %d", value, status, exact.Float(), want)
	}
	if !slices.Equal(x, lp.X()) {
		t.Fatal("a probe changed the point")
	}
}

func TestGeneralLPsAgreeWithRationalArithmetic(t *testing.T) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 7))
			lp := New(generalLP(rng, 1+rng.IntN(7), rng.IntN(8), seed%2 == 0, seed%4 == 0))
			first := lp.Basis()
			for range 5 {
				checkAgainstOracle(t, rng, lp)
				checkProbe(t, rng, lp)
				branch(rng, lp)
				switch rng.IntN(8) {
				case 2, 3:
					addCut(rng, lp)
				case 4:
					lp.DeleteRows(func(int) bool { return true })
				case 0:
					lp.Restore(first)
				case 1:
					lp, first = lp.Clone(), lp.Basis()
				}
			}
		})
	}
}

// A bound that meets the value of a feasible point proves both, so these need no oracle.
func TestLargerGeneralLPsEndWithMatchingBounds(t *testing.T) {
	infeasible := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 8))
		n, m := 40+rng.IntN(100), 30+rng.IntN(60)
		if seed%10 == 0 { // wide enough for a working set
			n, m = 4000, 20
		}
		p := generalLP(rng, n, m, seed%4 > 0, seed%4 == 1)
		priceForOptimum(rng, p)
		lp := New(p)
		switch status := lp.Solve(t.Context(), unlimited); status {
		case Infeasible:
			infeasible++
		case Optimal:
			for j := range p.Domains {
				p.Domains[j].Kind = engine.Continuous
			}
			if loss := lp.bound - lp.Value(); !p.Feasible(lp.X()) || !(math.Abs(loss) <= 1e-6*(1+math.Abs(lp.Value()))+wholeMargin) {
				t.Errorf("seed %d: the value is %v and the bound %v", seed, lp.Value(), lp.bound)
			}
		default:
			t.Errorf("seed %d: status %d", seed, status)
		}
	}
	if infeasible > 20 { // few rows miss the planted point
		t.Errorf("%d LPs are infeasible", infeasible)
	}
}

// priceForOptimum makes the profits a combination of the rows and the bounds, so that the LP is not unbounded.
func priceForOptimum(rng *rand.Rand, p *engine.Problem) {
	multiplier := func(lower, upper float64) float64 {
		y := float64(rng.IntN(7) - 3)
		if y > 0 && upper > 1e8 || y < 0 && lower < -1e8 {
			return 0
		}
		return y
	}
	for j, d := range p.Domains {
		p.Profit[j] = math.Abs(p.Profit[j]) * multiplier(d.Lower, d.Upper)
	}
	for i := range p.Rows() {
		y := multiplier(p.Lower[i], p.Upper[i])
		cols, weights := p.Row(i)
		for k, j := range cols {
			p.Profit[j] += y * weights[k]
		}
	}
}

// violation returns by how much the proof of the last solve fails at best, within the present bounds.
func violation(lp *LP, cutoff float64) float64 {
	var proof Row
	lp.Proof(cutoff, &proof)
	least := -proof.Upper
	for k, j := range proof.Col {
		low, _ := local(lp).Domains[j].Times(proof.Weight[k])
		least += low
	}
	return least
}

func TestAWideIntegerIsBoundedToTheUnit(t *testing.T) {
	// Each job goes to the first machine or the second, and the last column is the makespan.
	jobs := []float64{3000000019, 2999999999, 1000000007, 1000000028}
	for _, upper := range []float64{1e10, engine.Inf} {
		p := &engine.Problem{Profit: []float64{4: -1}, Domains: append(slices.Repeat([]engine.Domain{{Upper: 1}}, 4), engine.Domain{Upper: upper})}
		p.AddRow(allColumns(p), append(jobs, -1), -engine.Inf, 0)
		p.AddRow(allColumns(p), append(jobs, 1), 8000000053, engine.Inf)
		lp := New(p)
		if s := lp.Solve(t.Context(), unlimited); s != Optimal || lp.Bound() != -4000000027 {
			t.Fatalf("status %d, bound %f", s, lp.Bound())
		}
		for j, first := range []bool{true, true, false} {
			fix(lp, engine.Fix(j, first))
		}
		if s := lp.Solve(t.Context(), Limits{Cutoff: -6000000018}); s != Optimal || lp.X()[4] != 6000000018 {
			t.Fatalf("status %d, makespan %f", s, lp.X()[4])
		}
		if s := lp.Solve(t.Context(), Limits{Cutoff: -6000000017}); s != CutOff || violation(lp, -6000000017) <= 0 {
			t.Fatalf("status %d, and a proof that is broken by %g", s, violation(lp, -6000000017))
		}
	}
}

func TestFreeIntegersGetExactBounds(t *testing.T) {
	// The objective is a third of the row, and no row bounds either column.
	p := &engine.Problem{Profit: []float64{7, -11}, Domains: slices.Repeat([]engine.Domain{{Lower: -engine.Inf, Upper: engine.Inf}}, 2)}
	p.AddRow(allColumns(p), []float64{21, -33}, -engine.Inf, 100)
	lp := New(p)
	if s := lp.Solve(t.Context(), unlimited); s != Optimal || lp.Bound() != 33 {
		t.Fatalf("status %d, bound %g", s, lp.Bound())
	}
	lp.AddRow(Row{Col: allColumns(p), Weight: []float64{-35, 55}, Upper: -167})
	if s := lp.Solve(t.Context(), unlimited); s != Infeasible || violation(lp, -engine.Inf) <= 0 {
		t.Fatalf("status %d, and a proof that is broken by %g", s, violation(lp, -engine.Inf))
	}
}
