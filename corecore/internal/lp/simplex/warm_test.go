package simplex

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
)

// tour uses an LP in every way that a search can, at random.
type tour struct {
	*testing.T
	rng   *rand.Rand
	lp    *LP
	fixed map[int]bool
	saved []*Basis
}

func newTour(t *testing.T, rng *rand.Rand, p *engine.Binary) *tour {
	return &tour{T: t, rng: rng, lp: New(p.General()), fixed: map[int]bool{}}
}

func (t *tour) literal() engine.Literal {
	return engine.Fix(t.rng.IntN(t.lp.Cols()), t.rng.IntN(2) == 0)
}

func (t *tour) change() {
	switch lp, l := t.lp, t.literal(); t.rng.IntN(14) {
	case 0:
		t.saved = append(t.saved, lp.Basis())
	case 1:
		if len(t.saved) > 0 {
			lp.Restore(t.saved[t.rng.IntN(len(t.saved))])
		}
	case 2:
		p := enginetest.Signed.Make(t.rng, lp.Cols(), 1).General()
		lp.AddRow(Row{p.Col, p.Weight, math.Trunc(p.Upper[0] * 3 / 2)})
	case 3:
		lp.DeleteRows(func(int) bool { return t.rng.IntN(2) == 0 })
	case 4:
		t.lp = lp.Clone()
	case 5, 6, 7:
		fix(lp, l)
		t.fixed[l.Col()] = l.Value()
	default:
		lp.Free(l.Col())
		delete(t.fixed, l.Col())
	}
}

func (t *tour) inside(x []bool) bool {
	for j, v := range t.fixed {
		if x[j] != v {
			return false
		}
	}
	return true
}

func (r Row) holds(x []bool) bool {
	var sum float64
	for k, j := range r.Col {
		sum += r.Weight[k] * float64(bit(x[j]))
	}
	return sum <= r.Upper
}

// checkClaims solves, and tests all that the LP then says it has proved against every point.
func (t *tour) checkClaims() {
	lp, lim := t.lp, Limits{Cutoff: -engine.Inf, Iterations: t.rng.IntN(2) * t.rng.IntN(4)}
	if best, ok := enginetest.Optimum(lp.Problem().View(), t.inside); ok && t.rng.IntN(4) > 0 {
		lim.Cutoff = float64(best + t.rng.Int64N(3) - 1)
	}
	status := lp.Solve(t.Context(), lim)
	probe, refused := t.literal(), false
	if status == Optimal && !lp.Fixed(probe.Col()) {
		_, s := lp.Probe(t.Context(), engine.Branch{Literal: probe}, lim)
		refused = s == CutOff || s == Infeasible
	}
	var proof Row
	lp.Proof(lim.Cutoff, &proof)
	var implied []engine.Literal
	for _, b := range lp.Implied(lim.Cutoff, nil) {
		implied = append(implied, engine.Fix(int(b.Col), !b.Upper))
	}
	if refused {
		implied = append(implied, probe.Not())
	}
	if (status == CutOff) != (status != Infeasible && lp.Bound() < lim.Cutoff) {
		t.Fatalf("status %d with bound %g and cutoff %g", status, lp.Bound(), lim.Cutoff)
	}
	for x, value := range enginetest.Points(lp.Problem().View()) {
		wanted, inside := float64(value) >= lim.Cutoff, t.inside(x)
		switch {
		case (wanted || status == Infeasible) && !proof.holds(x):
			t.Fatalf("the proof %v cuts off %v", proof, x)
		case inside && (status == Infeasible || float64(value) > lp.Bound()):
			t.Fatalf("status %d and bound %g, but %v is worth %d", status, lp.Bound(), x, value)
		case inside && wanted && slices.ContainsFunc(implied, func(l engine.Literal) bool { return x[l.Col()] != l.Value() }):
			t.Fatalf("%v breaks one of %v", x, implied)
		}
	}
}

func TestProofsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(1500) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 5))
			tour := newTour(t, rng, enginetest.Random(rng, 8))
			for range 20 {
				tour.change()
				tour.change()
				tour.checkClaims()
			}
		})
	}
}

// checkSharp solves, and tests that the end is an optimum or a proof that the fixings break.
func (t *tour) checkSharp() Status {
	lp := t.lp
	status := lp.Solve(t.Context(), unlimited)
	switch status {
	case Optimal:
		if err := checkOptimal(lp.Problem(), t.fixed, lp.X(), lp.Dual, 1e-5); err != nil {
			t.Fatal(err)
		}
	case Infeasible:
		var proof Row
		lp.Proof(-engine.Inf, &proof)
		kindest := make([]bool, lp.Cols())
		for k, j := range proof.Col {
			kindest[j] = proof.Weight[k] < 0
		}
		for j, v := range t.fixed {
			kindest[j] = v
		}
		if proof.holds(kindest) {
			t.Fatal("the fixings do not break the Farkas row")
		}
	default:
		t.Fatalf("status %d", status)
	}
	return status
}

// checkProbe compares a probe with a solve from nothing, and sees that it leaves no trace.
func (t *tour) checkProbe(l engine.Literal) {
	x, bound := slices.Clone(t.lp.X()), t.lp.Bound()
	value, status := t.lp.Probe(t.Context(), engine.Branch{Literal: l}, unlimited)
	if !slices.Equal(x, t.lp.X()) || bound != t.lp.Bound() {
		t.Fatal("a probe changed the result")
	}
	cold := newTour(t.T, t.rng, t.lp.Problem().View())
	maps.Copy(cold.fixed, t.fixed)
	cold.fixed[l.Col()] = l.Value()
	for j := range t.lp.Cols() {
		if v, ok := cold.fixed[j]; ok {
			fix(cold.lp, engine.Fix(j, v))
		}
	}
	want := cold.checkSharp()
	if status != want || want == Optimal && math.Abs(value-cold.lp.Value()) > 1e-3*(1+math.Abs(value)) {
		t.Fatalf("a probe gives %g with status %d, want %g with %d", value, status, cold.lp.Value(), want)
	}
}

func TestWarmSolvesAreOptimal(t *testing.T) {
	shapes := []enginetest.Shape{enginetest.Signed, enginetest.Demand, enginetest.Equality, enginetest.Covering, enginetest.Tied}
	for seed := range 100 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(uint64(seed), 6))
			tour := newTour(t, rng, shapes[seed%len(shapes)].Make(rng, 40+rng.IntN(60), 5+rng.IntN(40)))
			for range 60 {
				tour.change()
				if l := tour.literal(); tour.checkSharp() == Optimal && !tour.lp.Fixed(l.Col()) && rng.IntN(4) == 0 {
					tour.checkProbe(l)
					tour.checkProbe(l.Not())
				}
			}
		})
	}
}

func fix(lp *LP, l engine.Literal) { lp.SetBounds(l.Col(), float64(l&1), float64(l&1)) }
