package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
)

// mixed is a problem with the points of its grid that satisfy it.
type mixed struct {
	*engine.Problem
	points [][]float64
}

// randomMixed draws a problem in small whole numbers, and lists its points: all, or those with continuous values
// in halves. Then it hides the grid, by moving some bounds into rows and dividing the rows by 10 if Tolerant.
func randomMixed(rng *rand.Rand, tolerant bool) mixed {
	p := &engine.Problem{Rules: engine.Rules{Tolerant: tolerant}}
	var centre []float64
	for size := 1.0; size < 300; {
		d := engine.Domain{Upper: 1}
		if rng.IntN(3) > 0 {
			d.Lower = float64(rng.IntN(5) - 3)
			d.Upper = d.Lower + float64(rng.IntN(7))
			if rng.IntN(3) == 0 {
				d.Kind = engine.Implied
			}
		}
		if tolerant && rng.IntN(3) == 0 {
			d.Kind, size = engine.Continuous, 2*size
		}
		size *= d.Upper - d.Lower + 1
		p.Domains, p.Profit = append(p.Domains, d), append(p.Profit, float64(rng.IntN(9)-4))
		centre = append(centre, d.Lower+float64(rng.IntN(int(d.Upper-d.Lower+1))))
	}
	for range 1 + rng.IntN(5) {
		var cols []int32
		var weights []float64
		var activity float64
		for j, x := range centre {
			if w := float64(rng.IntN(11) - 5); w != 0 && rng.IntN(4) > 0 {
				cols, weights, activity = append(cols, int32(j)), append(weights, w), activity+w*x
			}
		}
		lower, upper := activity-float64(rng.IntN(4)), activity+float64(rng.IntN(4))
		p.AddRow(cols, weights, [...]float64{lower, upper, -engine.Inf}[rng.IntN(3)], upper)
	}
	m := mixed{Problem: p}
	m.enumerate(nil)
	for j, d := range p.Domains {
		if !d.Binary() && rng.IntN(3) == 0 {
			p.AddRow([]int32{int32(j)}, []float64{3}, 3*d.Lower, 3*d.Upper)
			p.Domains[j].Lower, p.Domains[j].Upper = -engine.Inf, [...]float64{1e15, engine.Inf}[rng.IntN(2)]
		}
	}
	for _, numbers := range [][]float64{p.Weight, p.Lower, p.Upper} {
		for k := 0; tolerant && k < len(numbers); k++ {
			numbers[k] /= 10
		}
	}
	return m
}

func (m *mixed) enumerate(x []float64) {
	if len(x) < m.Cols() {
		d, step := m.Domains[len(x)], 1.0
		if d.Kind == engine.Continuous {
			step = 0.5
		}
		for v := d.Lower; v <= d.Upper; v += step {
			m.enumerate(append(x, v))
		}
	} else if m.Feasible(x) {
		m.points = append(m.points, slices.Clone(x))
	}
}

// require raises the cutoff to the value of a random point, and drops the points below it.
func (m *mixed) require(rng *rand.Rand, s *Solver) {
	if len(m.points) > 0 {
		cutoff := m.Value(m.points[rng.IntN(len(m.points))])
		m.points = slices.DeleteFunc(m.points, func(x []float64) bool { return m.Value(x) < cutoff })
		s.Require(cutoff)
	}
}

func within(x []float64, b engine.Branch) bool {
	return x[b.Literal.Col()] > b.Floor == b.Literal.Value()
}

// here returns the points that have the decided and assumed literals.
func (m *mixed) here(s *Solver) [][]float64 {
	assumptions := s.assumptions(nil, len(s.trail))
	return slices.DeleteFunc(slices.Clone(m.points), func(x []float64) bool {
		return slices.ContainsFunc(assumptions, func(l literal) bool { return !within(x, s.meaning(l)) })
	})
}

// check fails if the domains, the bound or a clause rule out a point that they must not.
func (m *mixed) check(t *testing.T, seed uint64, s *Solver) {
	t.Helper()
	for _, x := range m.here(s) {
		for j, v := range x {
			if d := s.Domain(j); s.Refuted() || v < d.Lower || v > d.Upper || m.Value(x) > s.Bound() {
				t.Fatalf("seed %d: column %d in %v, with bound %v, rules out %v", seed, j, d, s.Bound(), x)
			}
		}
	}
	for ref := int32(0); int(ref) < len(s.clauses.arena); ref += headerSize + int32(len(s.clauses.literals(ref))) {
		for _, x := range m.points {
			if !slices.ContainsFunc(s.clauses.literals(ref), func(l literal) bool { return within(x, s.meaning(l)) }) {
				t.Fatalf("seed %d: a clause rules out %v", seed, x)
			}
		}
	}
}

// checkReports fails if the count of free columns is wrong, or a change of domain goes unreported.
func checkReports(t *testing.T, seed uint64, s *Solver, reported []engine.Domain) {
	t.Helper()
	for _, j := range s.Changed() {
		reported[j] = s.Domain(int(j))
	}
	free := 0
	for j, d := range reported {
		if d != s.Domain(j) {
			t.Fatalf("seed %d: column %d is in %v, but was reported in %v", seed, j, s.Domain(j), d)
		}
		if d.Kind != engine.Continuous && !d.Fixed() {
			free++
		}
	}
	if free != s.FreeCount() {
		t.Fatalf("seed %d: %d columns are free, not %d", seed, free, s.FreeCount())
	}
}

// prove tells the solver something true of the points: a bound that holds here, or a row that holds
// everywhere. It reports whether the row is a conflict.
func (m *mixed) prove(rng *rand.Rand, s *Solver) bool {
	if here := m.here(s); len(here) > 0 {
		j, most := rng.IntN(m.Cols()), -engine.Inf
		for _, x := range here {
			most = max(most, x[j])
		}
		s.Tighten(j, true, most)
		return false
	}
	var cols []int32
	var weights []float64
	for j := range m.Cols() {
		cols, weights = append(cols, int32(j)), append(weights, float64(rng.IntN(9)-4)/4)
	}
	upper := -1000.0
	for _, x := range m.points {
		upper = max(upper, (&engine.Problem{Profit: weights}).Value(x))
	}
	return s.Violates(cols, weights, upper)
}

func TestRandomWalksOverBoundsLoseNoPoint(t *testing.T) {
	conflicts, proofs := 0, 0
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 4))
		m := randomMixed(rng, seed%2 == 0)
		s, reported := New(Compile(t.Context(), m.Problem)), slices.Clone(m.Domains)
		for step := 0; step < 50 && !s.Refuted(); step++ {
			if s.Propagate() {
				m.check(t, seed, s)
				checkReports(t, seed, s, reported)
				switch move := rng.IntN(30); {
				case move == 0:
					m.require(rng, s)
					continue
				case move > 8:
					moveAtRandom(rng, s)
					continue
				case !m.prove(rng, s):
					continue
				}
				proofs++
			}
			conflicts++
			switch {
			case s.Refuted():
			case rng.IntN(2) == 0:
				s.Backjump()
			default:
				s.Retreat(1 + rng.IntN(6))
			}
		}
		if s.Refuted() && len(m.points) > 0 {
			t.Fatalf("seed %d: refuted, but %v is a point", seed, m.points[0])
		}
	}
	if conflicts < 2000 || proofs < 50 {
		t.Errorf("only %d conflicts and %d proofs were tried", conflicts, proofs)
	}
}

func TestLearningMeetsEveryIntegerPointOnce(t *testing.T) {
	for seed := range uint64(1000) {
		m := randomMixed(rand.New(rand.NewPCG(seed, 5)), false)
		if got := countPoints(New(Compile(t.Context(), m.Problem)), true); got != len(m.points) {
			t.Fatalf("seed %d: met %d points of %d in %+v", seed, got, len(m.points), m.Problem)
		}
	}
}

// maximise returns the value of the best point that clause learning finds, and the number of solutions on the way.
func maximise(p *engine.Problem, s *Solver) (best float64, solutions int) {
	best = -engine.Inf
	for !s.Refuted() {
		switch {
		case !s.Propagate():
			if !s.Refuted() {
				s.Backjump()
			}
		case s.Crowded():
			s.Forget()
		case s.FreeCount() == 0:
			best, solutions = p.Value(s.Point(nil)), solutions+1
			s.Require(best + 1)
		default:
			b, _ := s.Pick()
			s.Decide(b)
		}
	}
	return best, solutions
}

func TestLearningCrossesWideDomainsInFewSolutions(t *testing.T) {
	p := &engine.Problem{Profit: []float64{3, 2}, Domains: []engine.Domain{{Upper: engine.Inf}, {Upper: engine.Inf}}}
	p.AddRow([]int32{0, 1}, []float64{1, 0.5}, -engine.Inf, 1e9)
	p.AddRow([]int32{1}, []float64{1}, -engine.Inf, 1000)
	if best, solutions := maximise(p, New(Compile(t.Context(), p))); best != 3e9+500 || solutions > 1000 {
		t.Errorf("found %v after %d solutions", best, solutions)
	}
}

// Each of two columns must exceed the other, so that their bounds could climb for ever.
func TestCreepingBoundsStop(t *testing.T) {
	for _, d := range []engine.Domain{{Upper: 1e12}, {Upper: engine.Inf}, {Upper: engine.Inf, Kind: engine.Continuous}} {
		p := &engine.Problem{Profit: []float64{0, 0}, Domains: []engine.Domain{d, d}}
		p.AddRow([]int32{0, 1}, []float64{1, -1}, 1, engine.Inf)
		p.AddRow([]int32{0, 1}, []float64{-1, 1}, 1, engine.Inf)
		if s := New(Compile(t.Context(), p)); s.Work() > 100 || s.Domain(0).Lower < 2 {
			t.Errorf("%v came to %v in %d units of work", d, s.Domain(0), s.Work())
		}
	}
}

func TestThresholdsAreUsedAgain(t *testing.T) {
	s := New(Compile(t.Context(), &engine.Problem{Profit: []float64{0}, Domains: []engine.Domain{{Upper: engine.Inf}}}))
	for floor := range 5 * firstThresholds {
		s.Decide(engine.Branch{Floor: float64(floor)})
		if !s.Propagate() || s.Domain(0).Upper != float64(floor) {
			t.Fatalf("x ≤ %d left %v", floor, s.Domain(0))
		}
		s.Backtrack(0)
		if s.Crowded() {
			s.Forget()
		}
	}
	if made := len(s.bounds.branches); made > firstThresholds+1 {
		t.Errorf("%d literals were made", made)
	}
}

func TestFactsCarryOverToAnotherSolver(t *testing.T) {
	p := &engine.Problem{Profit: make([]float64, 3), Domains: []engine.Domain{{Upper: 1}, {Upper: 9}, {Upper: 9}}}
	p.AddRow([]int32{0, 1, 2}, []float64{4, 1, 1}, -engine.Inf, 9)
	f := Compile(t.Context(), p)
	from, to := New(f), New(f)
	from.Tighten(1, false, 6)
	from.Propagate()
	for _, b := range from.NewFacts() {
		to.Assume(b)
	}
	to.Propagate()
	for j, want := range []engine.Domain{{}, {Lower: 6, Upper: 9}, {Upper: 3}} {
		if to.Domain(j) != want || len(from.NewFacts()) > 0 {
			t.Errorf("column %d is in %v, want %v", j, to.Domain(j), want)
		}
	}
}

// Each of a chain of tasks starts after the one before, and they all begin as late as they may.
func TestAMakespanFallsInLeaps(t *testing.T) {
	const tasks = 10
	p := &engine.Problem{Profit: make([]float64, tasks+1), Domains: slices.Repeat([]engine.Domain{{Upper: 1e6}}, tasks+1)}
	p.Profit[tasks], p.Domains[tasks].Kind = -1, engine.Implied
	for j := range int32(tasks) {
		p.AddRow([]int32{j + 1, j}, []float64{1, -1}, 7, engine.Inf)
	}
	s := New(Compile(t.Context(), p))
	copy(s.Phase, slices.Repeat([]float64{1e6}, tasks))
	if best, solutions := maximise(p, s); best != -7*tasks || solutions > 100 {
		t.Errorf("found %v after %d solutions", best, solutions)
	}
}
