package jump

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
)

// keeper takes points as they are, and fails the test at an infeasible one.
type keeper struct {
	engine.Incumbent
	t       *testing.T
	problem *engine.Problem
	best    []float64
}

func (k *keeper) Best() []float64 { return k.best }

func (k *keeper) Cutoff() float64 {
	if k.best == nil {
		return -engine.Inf
	}
	return k.problem.Value(k.best) + 1e-6
}

func (k *keeper) Try(x []float64) bool {
	for j, v := range x {
		if !k.problem.Feasible(x) || k.problem.Domains[j].Kind != engine.Continuous && v != math.Floor(v) {
			k.t.Fatalf("tried the infeasible %v for %+v", x, k.problem)
		}
	}
	better := k.problem.Value(x) >= k.Cutoff()
	if better {
		k.best = slices.Clone(x)
	}
	return better
}

// run searches p until it passes the goal or has spent the work.
func run(t *testing.T, p *engine.Problem, goal float64, work int64) (k *keeper, s *Search) {
	k, s = &keeper{t: t, problem: p}, New(p, 1)
	for work > 0 && !s.Done() && k.Cutoff() <= goal {
		work -= s.Step(t.Context(), k, 100)
	}
	return k, s
}

type builder struct{ engine.Problem }

func (b *builder) add(n int, d engine.Domain, profit float64) (cols []int32) {
	for range n {
		cols, b.Profit, b.Domains = append(cols, int32(b.Cols())), append(b.Profit, profit), append(b.Domains, d)
	}
	return cols
}

var (
	binary = engine.Domain{Upper: 1}
	excess = engine.Domain{Upper: engine.Inf, Kind: engine.Continuous}
	free   = engine.Domain{Lower: -engine.Inf, Upper: engine.Inf, Kind: engine.Implied}
)

// planted returns weights, and their sum over every other one.
func planted(rng *rand.Rand, n, most int) (weights []float64, sum float64) {
	for k := range n {
		weights = append(weights, float64(1+rng.IntN(most)))
		sum += weights[k] * float64(k%2)
	}
	return weights, sum
}

// The largest of several distances from a target is minimised. Each is the absolute value of a named sum.
func TestNestedColumnsAreDerivedAtOnce(t *testing.T) {
	var b builder
	rng := rand.New(rand.NewPCG(1, 1))
	x, worst := b.add(40, binary, 0), b.add(1, excess, -1)[0]
	for range 5 {
		weights, target := planted(rng, len(x), 1e9)
		sum, distance := b.add(1, free, 0)[0], b.add(1, excess, 0)[0]
		b.AddRow(append(slices.Clone(x), sum), append(weights, -1), target, target)
		b.AddRow([]int32{distance, sum}, []float64{1, -1}, 0, engine.Inf)
		b.AddRow([]int32{distance, sum}, []float64{1, 1}, 0, engine.Inf)
		b.AddRow([]int32{worst, distance}, []float64{1, -1}, 0, engine.Inf)
	}
	if k, s := run(t, &b.Problem, -engine.Inf, 1); k.best == nil || s.steps != 1 {
		t.Errorf("the first solution is %v, after %d steps", k.best, s.steps)
	}
}

// Half of the items are to reach a sum, with a slack for each way of missing it.
func TestSwapsReachAPlantedSum(t *testing.T) {
	var b builder
	x, slacks := b.add(30, binary, 0), b.add(2, excess, -1)
	weights, target := planted(rand.New(rand.NewPCG(2, 2)), len(x), 5000)
	b.AddRow(x, slices.Repeat([]float64{1}, len(x)), 15, 15)
	b.AddRow(slices.Concat(x, slacks), append(weights, 1, -1), target, target)
	if k, _ := run(t, &b.Problem, 0, 100_000); k.Cutoff() <= 0 {
		t.Errorf("missed the sum by %v", -k.Cutoff())
	}
}

// Each machine has five jobs that take 1000 together.
func TestBalancesMachines(t *testing.T) {
	const machines = 6
	var b builder
	rng, longest := rand.New(rand.NewPCG(3, 3)), b.add(1, excess, -1)[0]
	var times []float64
	for range machines {
		weights, _ := planted(rng, 4, 240)
		times = append(append(times, weights...), 1000-weights[0]-weights[1]-weights[2]-weights[3])
	}
	on := make([][]int32, machines)
	for range times {
		choice := b.add(machines, binary, 0)
		b.AddRow(choice, slices.Repeat([]float64{1}, machines), 1, 1)
		for m, j := range choice {
			on[m] = append(on[m], j)
		}
	}
	for _, jobs := range on {
		b.AddRow(append(jobs, longest), append(slices.Clone(times), -1), -engine.Inf, 0)
	}
	if k, _ := run(t, &b.Problem, -1005, 200_000); k.Cutoff() <= -1005 {
		t.Errorf("the longest takes %v", -k.Cutoff())
	}
}

func TestSolvesNearlyAllSmallProblems(t *testing.T) {
	feasible, found, optimal := 0, 0, 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := [...]func(*rand.Rand, int) *engine.Problem{enginetest.RandomInteger, enginetest.RandomMixed}[seed%2](rng, 5)
		best, x := enginetest.NewIncumbent(p), make([]float64, p.Cols())
		var enumerate func(j int)
		enumerate = func(j int) {
			switch {
			case j == len(x):
				best.Try(x)
			case p.Domains[j].Kind == engine.Continuous:
				enumerate(j + 1)
			default:
				for x[j] = max(p.Domains[j].Lower, -5); x[j] <= min(p.Domains[j].Upper, 5); x[j]++ {
					enumerate(j + 1)
				}
			}
		}
		enumerate(0)
		if best.Best() == nil {
			run(t, p, 0, 200)
			continue
		}
		optimum, s, in := p.Value(best.Best()), New(p, seed), enginetest.NewIncumbent(p)
		for turn := 0; turn < 50 && in.Cutoff() <= optimum; turn++ {
			s.Step(t.Context(), in, 100)
		}
		feasible++
		if in.Best() != nil {
			found++
		}
		if in.Cutoff() > optimum {
			optimal++
		}
	}
	if feasible < 200 || found < feasible*97/100 || optimal < feasible*95/100 {
		t.Errorf("of %d feasible problems, %d got a solution and %d the optimum", feasible, found, optimal)
	}
}

func TestRepeatsAndStops(t *testing.T) {
	var b builder
	rng := rand.New(rand.NewPCG(5, 5))
	x := b.add(100, engine.Domain{Upper: engine.Inf}, -1)
	for range 10 {
		weights, sum := planted(rng, len(x), 100)
		b.AddRow(x, weights, 9*sum, engine.Inf)
	}
	first, s := run(t, &b.Problem, 0, 5000)
	second, _ := run(t, &b.Problem, 0, 5000)
	if first.best == nil || !slices.Equal(first.best, second.best) {
		t.Errorf("found %v, and then %v", first.best, second.best)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if work := s.Step(ctx, first, 1<<40); work > 100 {
		t.Errorf("did %d units of work after the end", work)
	}
}
