package presolve

// Problems with any kind of column, against enumeration of their integers and an LP for the rest.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/lp/simplex"
	"cipc/internal/lists"
)

// reach bounds the magnitude of every feasible value of an integer in a random problem.
const reach = 5

// structured returns a sparse problem with many unit weights, equations, big-Ms and multiples of rows and columns.
func structured(rng *rand.Rand, tolerant bool) *engine.Problem {
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	p := &engine.Problem{Start: []int{0}, Rules: engine.Rules{Tolerant: tolerant}}
	var hidden []float64
	for range 2 + rng.IntN(6) {
		d := engine.Domain{Upper: 1}
		if rng.IntN(5) > 1 {
			d.Lower = pick(0, 0, -1, 1)
			d.Upper, d.Kind = d.Lower+pick(1, 2, 3), []engine.Domain{{}, {}, {Kind: engine.Implied}}[rng.IntN(3)].Kind
		}
		hidden = append(hidden, d.Lower+float64(rng.IntN(int(d.Upper-d.Lower)+1)))
		if tolerant && rng.IntN(2) == 0 {
			d = engine.Domain{Lower: d.Lower - pick(0, 0, 0, 0.3, engine.Inf), Upper: d.Upper + pick(0, 0.7, 50, engine.Inf), Kind: engine.Continuous}
		}
		p.Domains, p.Profit = append(p.Domains, d), append(p.Profit, pick(0, 0, 0, 1, -1, -1, 2, -3, 5, -7))
	}
	for range 1 + rng.IntN(5) {
		cols, unit := lists.UpTo(p.Cols()), 1.0
		rng.Shuffle(len(cols), func(a, b int) { cols[a], cols[b] = cols[b], cols[a] })
		cols = cols[:min(len(cols), 2+rng.IntN(3))]
		if tolerant {
			unit = pick(1, 1, 0.1, 1.0/3)
		}
		weights := make([]float64, len(cols))
		for k := range weights {
			weights[k] = unit * pick(1, 1, 1, 1, 2, 2, 3, 6, 20) * pick(1, -1)
		}
		if i := p.Rows() - 1; i >= 0 && rng.IntN(6) == 0 {
			cols, weights = p.Row(i)
			weights = slices.Clone(weights)
			for k := range weights {
				weights[k] *= -2
			}
		}
		var load float64
		for k, j := range cols {
			load += weights[k] * hidden[j]
		}
		load += unit * pick(0, 0, 0, 0, 0, 0, 0, 1)
		room := unit * pick(0, 1, 2, 4)
		sides := [][2]float64{{-engine.Inf, load + room}, {load - room, engine.Inf}, {load - room, load + unit}, {load, load}, {-engine.Inf, load}}[rng.IntN(5)]
		p.AddRow(cols, weights, sides[0], sides[1])
	}
	return p
}

func randomGeneral(seed uint64) *engine.Problem {
	rng := rand.New(rand.NewPCG(seed, 3))
	switch seed % 8 {
	case 0:
		return enginetest.RandomInteger(rng, 5)
	case 1:
		return enginetest.RandomMixed(rng, 4)
	}
	return structured(rng, seed%2 == 0 || seed%8 == 3)
}

var errUnbounded = errors.New("unbounded")

// completions returns a best point for each feasible choice of the columns that are marked.
func completions(p *engine.Problem, marked []bool) (points [][]float64, err error) {
	q := *p
	q.Domains = slices.Clone(p.Domains)
	var walk func(j int)
	walk = func(j int) {
		switch {
		case j == p.Cols():
			x, failed := bestPoint(&q)
			if err = errors.Join(err, failed); x != nil {
				points = append(points, x)
			}
		case !marked[j]:
			walk(j + 1)
		default:
			for v := max(p.Domains[j].Lower, -reach); v <= min(p.Domains[j].Upper, reach) && err == nil; v++ {
				q.Domains[j].Lower, q.Domains[j].Upper = v, v
				walk(j + 1)
			}
		}
	}
	walk(0)
	return points, err
}

// bestPoint solves the LP, whose Implied columns are to come out whole at no loss. It returns nil if that is infeasible.
func bestPoint(p *engine.Problem) ([]float64, error) {
	x := []float64{}
	for _, d := range p.Domains {
		x = append(x, d.Lower)
	}
	if !slices.ContainsFunc(p.Domains, func(d engine.Domain) bool { return !d.Fixed() }) {
		loose := *p
		if p.Tolerant {
			loose.Domains = slices.Repeat([]engine.Domain{{Lower: -engine.Inf, Upper: engine.Inf, Kind: engine.Continuous}}, p.Cols())
		}
		if !loose.Feasible(x) {
			return nil, nil
		}
		return x, nil
	}
	lp := simplex.Relax(context.Background(), p, 0)
	switch lp.Status {
	case engine.Infeasible:
		return nil, nil
	case engine.Solved:
	default:
		return nil, errUnbounded
	}
	for j, d := range p.Domains {
		if v := lp.X[j]; d.Kind != engine.Continuous && math.Abs(v-math.Round(v)) > 1e-6 {
			return bestOfBranches(p, j, math.Floor(v))
		} else if d.Kind != engine.Continuous {
			lp.X[j] = math.Round(v)
		}
	}
	return lp.X, nil
}

func bestOfBranches(p *engine.Problem, j int, floor float64) (best []float64, err error) {
	if math.Abs(floor) > 1e3 {
		return nil, errUnbounded
	}
	d := p.Domains[j]
	for _, part := range []engine.Domain{{Lower: d.Lower, Upper: floor, Kind: d.Kind}, {Lower: floor + 1, Upper: d.Upper, Kind: d.Kind}} {
		q := *p
		q.Domains = slices.Clone(p.Domains)
		q.Domains[j] = part
		x, err := bestPoint(&q)
		if err != nil {
			return nil, err
		}
		if x != nil && (best == nil || p.Value(x) > p.Value(best)) {
			best = x
		}
	}
	return best, nil
}

// wellFormed checks what engine.Problem promises.
func wellFormed(p *engine.Problem) error {
	whole := func(values ...float64) bool {
		var total float64
		for _, v := range values {
			if !math.IsInf(v, 0) {
				total += math.Abs(v)
			}
		}
		return total <= engine.MaxSum && !slices.ContainsFunc(values, func(v float64) bool { return !engine.IsWhole(v) })
	}
	general := func(j int32) bool { return !p.Domains[j].Binary() }
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		if len(cols) == 0 || len(slices.Compact(slices.Sorted(slices.Values(cols)))) < len(cols) || slices.Contains(weights, 0) ||
			!slices.ContainsFunc(cols, general) && !(whole(weights...) && whole(p.Lower[i]) && whole(p.Upper[i])) {
			return fmt.Errorf("row %d is malformed", i)
		}
	}
	for j, d := range p.Domains {
		if d.Lower > d.Upper || d.Kind != engine.Continuous && !(engine.IsWhole(d.Lower) && engine.IsWhole(d.Upper)) {
			return fmt.Errorf("column %d is malformed", j)
		}
	}
	if p.IsBinary() && !whole(p.Profit...) {
		return errors.New("the objective is malformed")
	}
	return nil
}

// values returns the best value of the points, and that of each choice of the integers.
func values(p *engine.Problem, integer []bool, points [][]float64) (best float64, byChoice map[string]float64) {
	best, byChoice = -engine.Inf, map[string]float64{}
	for _, x := range points {
		var choice []float64
		for j, v := range x {
			if integer[j] {
				choice = append(choice, v+0)
			}
		}
		best, byChoice[fmt.Sprint(choice)] = max(best, p.Value(x)), p.Value(x)
	}
	return best, byChoice
}

func checkGeneral(p *engine.Problem, all [][]float64, integer []bool, r *engine.Reduction, options Options) error {
	var kept [][]float64
	if !r.Infeasible {
		marked, err := lists.Pick(integer, r.Kept), wellFormed(r.Problem)
		for k, d := range r.Problem.Domains {
			marked[k] = marked[k] || d.Kind == engine.Integer
		}
		if err == nil {
			kept, err = completions(r.Problem, marked)
		}
		if err != nil {
			return err
		}
	}
	near := func(a, b float64) bool { return a == b || p.Tolerant && math.Abs(a-b) < 1e-6 }
	// The loose problem has the rows to within a tolerance, and the same integers.
	loose := *p
	if p.Tolerant {
		loose.Domains = slices.Clone(p.Domains)
		for j := range loose.Domains {
			loose.Domains[j].Kind = engine.Continuous
		}
	}
	for k, y := range kept {
		x := r.Restore(y)
		if !loose.Feasible(x) || !near(p.Value(x), r.Offset+r.Unit*r.Problem.Value(y)) {
			return fmt.Errorf("%v is restored to %v, which is infeasible or has another value", y, x)
		}
		blind := slices.Clone(y)
		for at, d := range r.Problem.Domains {
			if !integer[r.Kept[at]] && d.Kind != engine.Integer {
				blind[at] += 7
			}
		}
		for j, v := range r.Restore(blind) {
			if integer[j] && (v != x[j] || !engine.IsWhole(v)) {
				return fmt.Errorf("column %d of %v is not whole, or rests on a continuous one", j, x)
			}
		}
		kept[k] = x
	}
	want, wantChoices := values(p, integer, all)
	got, gotChoices := values(p, integer, kept)
	if !near(got, want) {
		return fmt.Errorf("the optimum is %v, want %v", got, want)
	}
	if options.KeepAll && (len(kept) != len(all) || !maps.EqualFunc(gotChoices, wantChoices, near)) {
		return fmt.Errorf("the choices are %v, want %v", gotChoices, wantChoices)
	}
	return nil
}

func TestGeneralProblemsAgreeWithEnumeration(t *testing.T) {
	for seed := range *problems {
		p := randomGeneral(seed)
		var integer []bool
		for _, d := range p.Domains {
			integer = append(integer, d.Kind != engine.Continuous)
		}
		all, err := completions(p, integer)
		if err != nil {
			continue
		}
		for _, options := range []Options{{}, {KeepAll: true}} {
			r := Run(t.Context(), p, options)
			if err := checkGeneral(p, all, integer, r, options); err != nil {
				t.Fatalf("seed %d, %+v: %v\n%+v\nbecame\n%+v", seed, options, err, p, r.Problem)
			}
		}
	}
}
