package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
)

// pointsFrom returns the feasible points of p that reach cutoff.
func pointsFrom(p *engine.Binary, cutoff int64) (points [][]bool) {
	for x, value := range enginetest.Points(p) {
		if value >= cutoff {
			points = append(points, slices.Clone(x))
		}
	}
	return points
}

func holds(x []bool, l literal) bool { return x[l.Col()] == l.Value() }

func holdAll(x []bool, lits []literal) bool {
	return !slices.ContainsFunc(lits, func(l literal) bool { return !holds(x, l) })
}

// checkSound fails if the trail, or a stored clause, rules out a point that has the assumed literals.
func checkSound(t *testing.T, s *Solver, points [][]bool) {
	t.Helper()
	assumptions := slices.DeleteFunc(slices.Clone(s.trail[s.rootLength():]), func(l literal) bool {
		return s.assigned[l.Col()].cause != assumed
	})
	for _, x := range points {
		if s.Refuted() || holdAll(x, assumptions) && !holdAll(x, s.trail) {
			t.Fatalf("the trail %v rules out %v", s.trail, x)
		}
		for ref := int32(0); int(ref) < len(s.clauses.arena); ref += headerSize + int32(len(s.clauses.literals(ref))) {
			if clause := s.clauses.literals(ref); !slices.ContainsFunc(clause, func(l literal) bool { return holds(x, l) }) {
				t.Fatalf("the clause %v rules out %v", clause, x)
			}
		}
	}
}

// checkComplete fails if some side of a row still forces a free column.
func checkComplete(t *testing.T, s *Solver, p *engine.Binary) {
	t.Helper()
	for i := range p.Rows() {
		var least, most, widest int64
		cols, weights := p.Row(i)
		for at, j := range cols {
			switch w := weights[at]; {
			case s.Free(int(j)):
				least, most, widest = least+min(w, 0), most+max(w, 0), max(widest, w, -w)
			case s.Domain(int(j)).Lower > 0:
				least, most = least+w, most+w
			}
		}
		if least+widest > p.Upper[i] || most-widest < p.Lower[i] {
			t.Fatalf("row %d is not propagated at %v", i, s.trail)
		}
	}
}

func randomFree(rng *rand.Rand, s *Solver) engine.Branch {
	for {
		if j := rng.IntN(s.f.cols); s.Free(j) {
			d := s.Domain(j)
			lower, upper := max(d.Lower, min(d.Upper-5, -5)), min(d.Upper, max(d.Lower+5, 5))
			return engine.Branch{Literal: engine.Fix(j, rng.IntN(2) == 0), Floor: lower + float64(rng.IntN(int(upper-lower)))}
		}
	}
}

func TestRandomWalksLoseNoPoint(t *testing.T) {
	conflicts := 0
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := enginetest.Random(rng, 10)
		cutoff := int64(engine.NoCutoff)
		if all := pointsFrom(p, cutoff); len(all) > 0 && seed%3 > 0 {
			cutoff = p.Value(all[rng.IntN(len(all))])
		}
		points, s := pointsFrom(p, cutoff), New(Compile(t.Context(), p.General()))
		s.Require(float64(cutoff))
		for step := 0; step < 60 && !s.Refuted(); step++ {
			if s.Propagate() {
				checkComplete(t, s, p)
				moveAtRandom(rng, s)
				continue
			}
			conflicts++
			switch {
			case s.Refuted():
			case rng.IntN(2) == 0:
				s.Backjump()
			default:
				s.Retreat(1 + rng.IntN(6))
			}
			checkSound(t, s, points)
		}
		checkSound(t, s, points)
	}
	if conflicts < 1000 {
		t.Errorf("only %d conflicts were tried", conflicts)
	}
}

// moveAtRandom makes a random move, as a tree search might.
func moveAtRandom(rng *rand.Rand, s *Solver) {
	switch {
	case rng.IntN(30) == 0:
		s.Forget()
	case s.FreeCount() == 0:
		s.Backtrack(rng.IntN(s.Level() + 1))
		return
	default:
		s.Decide(randomFree(rng, s))
	}
	if s.Level() > 0 && s.FreeCount() > 0 && rng.IntN(3) == 0 {
		s.Assume(randomFree(rng, s))
	}
}

// countPoints runs a plain search that excludes each point it meets.
func countPoints(s *Solver, forget bool) (count int) {
	for !s.Refuted() {
		switch {
		case !s.Propagate():
			if !s.Refuted() {
				s.Backjump()
			}
		case forget && s.Crowded():
			s.Forget()
		case s.FreeCount() == 0:
			count++
			s.Exclude()
			s.Backjump()
		default:
			b, _ := s.Pick()
			s.Decide(b)
		}
	}
	return count
}

func TestLearningMeetsEveryPointOnce(t *testing.T) {
	for seed := range uint64(1000) {
		p := enginetest.Random(rand.New(rand.NewPCG(seed, 2)), 11)
		if got, want := countPoints(New(Compile(t.Context(), p.General())), false), len(pointsFrom(p, engine.NoCutoff)); got != want {
			t.Fatalf("seed %d: met %d points of %d in %+v", seed, got, want, p)
		}
	}
}

// Pigeons outnumber holes by one, which takes many thousands of clauses to refute.
func TestForgettingStillRefutesPigeonholes(t *testing.T) {
	const holes = 8
	p := &engine.Binary{Profit: make([]int64, holes*(holes+1))}
	addLine := func(first, stride, length int32, lower, upper int64) {
		var cols []int32
		for at := range length {
			cols = append(cols, first+at*stride)
		}
		p.AddRow(cols, slices.Repeat([]int64{1}, len(cols)), lower, upper)
	}
	for pigeon := range int32(holes + 1) {
		addLine(pigeon*holes, 1, holes, 1, holes)
	}
	for hole := range int32(holes) {
		addLine(hole, holes, holes+1, engine.NoLower, 1)
	}
	s := New(Compile(t.Context(), p.General()))
	if count := countPoints(s, true); count != 0 || s.clauses.allowance == firstAllowance {
		t.Errorf("met %d points, with an allowance of %d clauses", count, s.clauses.allowance)
	}
}

func TestAViolatedRowGivesAValidClause(t *testing.T) {
	violated := 0
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p := enginetest.Signed.Make(rng, 8, 3)
		hidden := p.Rows() - 1
		known := *p
		known.Upper = p.Upper[:hidden]
		s := New(Compile(t.Context(), known.General()))
		cols, weights := p.General().Row(hidden)
		for s.Propagate() && s.FreeCount() > 0 {
			if s.Violates(cols, weights, float64(p.Upper[hidden])) {
				violated++
				s.Retreat(len(cols))
				checkSound(t, s, pointsFrom(p, engine.NoCutoff))
				break
			}
			s.Decide(randomFree(rng, s))
		}
	}
	if violated < 100 {
		t.Errorf("only %d rows were violated", violated)
	}
}

// The last decision forces thousands of literals through two long rows in turn, and a clause needs one of them.
func TestACostlyAnalysisFallsBackOnTheDecisions(t *testing.T) {
	const n = 4000
	const first, second = 2 * n, 2*n + 1
	p := &engine.Binary{Profit: make([]int64, 2*n+2)}
	var all, forced []int32
	for j := range int32(n) {
		all, forced = append(all, j), append(forced, n+j)
	}
	ones := slices.Repeat([]int64{1}, n)
	p.AddRow(append(slices.Clone(all), first), append(slices.Clone(ones), -n), 0, n)
	p.AddRow(slices.Concat(all, forced, []int32{second}), slices.Concat(ones, ones, []int64{n}), engine.NoLower, 2*n)
	p.AddRow(forced, ones, 1, n)

	s := New(Compile(t.Context(), p.General()))
	s.Decide(engine.Branch{Literal: engine.Fix(first, true)})
	s.Propagate()
	s.Decide(engine.Branch{Literal: engine.Fix(second, true)})
	if s.Propagate() {
		t.Fatal("there is no conflict")
	}
	s.Backjump()
	if want := []literal{engine.Fix(second, false), engine.Fix(first, false)}; !slices.Equal(s.analysis.clause, want) {
		t.Errorf("learned %d literals, want %v", len(s.analysis.clause), want)
	}
	if s.meter.Ticks > 2*maxAnalysisTicks {
		t.Errorf("the analysis took %d ticks", s.meter.Ticks)
	}
}
