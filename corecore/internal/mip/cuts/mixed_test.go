package cuts

import (
	"context"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/internal/linear"
)

// randomMixed returns a problem whose integers come first, with rows that pass near one point. Its
// numbers are multiples of step. The other columns have variable bounds, and some have open ones.
func randomMixed(rng *rand.Rand, integers, reals int, step float64, open bool) *engine.Problem {
	p := &engine.Problem{}
	number := func(most int) float64 { return float64(1+rng.IntN(most)) * step }
	signed := func(most int) float64 { return number(most) * float64(1-2*rng.IntN(2)) }
	var x []float64
	for j := range integers + reals {
		d := engine.Domain{Upper: 1}
		switch {
		case j >= integers:
			d = engine.Domain{Lower: float64(rng.IntN(2)) * -number(5), Upper: number(30), Kind: engine.Continuous}
		case rng.IntN(3) == 0:
			d.Lower = float64(rng.IntN(4) - 2)
			d.Upper, d.Kind = d.Lower+float64(rng.IntN(5)), linear.Kind(rng.IntN(2))
		}
		x = append(x, d.Lower+rng.Float64()*(d.Upper-d.Lower))
		if j < integers {
			x[j] = math.Round(x[j])
		}
		p.Domains, p.Profit = append(p.Domains, d), append(p.Profit, float64(rng.IntN(19)-9))
	}
	addRow := func(cols []int32, weights []float64, kind int) {
		var activity float64
		binary := true
		for _, j := range cols {
			binary = binary && p.Domains[j].Binary()
		}
		unit := step
		for k, j := range cols {
			if binary {
				weights[k], unit = math.Round(weights[k]/step), 1
			}
			activity += weights[k] * x[j]
		}
		lower, upper := math.Floor(activity/unit)*unit, math.Ceil(activity/unit)*unit
		p.AddRow(cols, weights, []float64{-engine.Inf, lower, lower, upper}[kind], []float64{upper, engine.Inf, upper + unit, upper}[kind])
	}
	for j := range int32(len(x)) {
		if on := rng.Int32N(int32(integers)); on != j && !p.Domains[j].Binary() && rng.IntN(4) > 0 {
			addRow([]int32{j, on}, []float64{number(2), -number(20)}, rng.IntN(5)/4)
		}
	}
	for range 1 + rng.IntN(4) {
		var cols []int32
		var weights []float64
		for _, j := range rng.Perm(len(x))[:2+rng.IntN(len(x)-1)] {
			cols, weights = append(cols, int32(j)), append(weights, signed(1+11*rng.IntN(2)))
		}
		addRow(cols, weights, rng.IntN(4))
	}
	for j := range p.Domains {
		// The bound becomes a row, so the points stay the same.
		if d := &p.Domains[j]; open && !d.Binary() && rng.IntN(2) == 0 {
			p.AddRow([]int32{int32(j)}, []float64{1}, d.Lower, d.Upper)
			d.Upper = engine.Inf
			if rng.IntN(3) == 0 {
				d.Lower = -engine.Inf
			}
		}
	}
	return p
}

// assignments yields the values of the leading integers of p, within the bounds that its rows of one column give.
func assignments(p *engine.Problem, integers int) iter.Seq[[]float64] {
	domains := slices.Clone(p.Domains)
	for i := range p.Rows() {
		if cols, _ := p.Row(i); len(cols) == 1 {
			domains[cols[0]].Lower, domains[cols[0]].Upper = p.Lower[i], p.Upper[i]
		}
	}
	return func(yield func([]float64) bool) {
		x := make([]float64, integers)
		var fill func(j int) bool
		fill = func(j int) bool {
			if j == integers {
				return yield(x)
			}
			for x[j] = domains[j].Lower; x[j] <= domains[j].Upper; x[j]++ {
				if !fill(j + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

var mixedFamilies = map[string]func(*Separator, context.Context){
	"network":  (*Separator).separateNetwork,
	"knapsack": (*Separator).separateKnapsacks, "path": (*Separator).separatePaths, "flow cover": (*Separator).separateFlowCovers,
	"zero-half": (*Separator).separateZeroHalf, "gomory": (*Separator).separateGomory,
	"probing": func(s *Separator, ctx context.Context) {
		if s.prober != nil {
			s.probe(ctx)
		}
		s.begin()
		s.separatePaths(ctx)
	},
}

// separateFlowCovers tries them without the roundings, which often outdo them.
func (s *Separator) separateFlowCovers(context.Context) {
	for i := range int32(len(s.rows)) {
		for _, sign := range []float64{1, -1} {
			if s.setBase([]multiple{{i, sign}}) {
				s.liftFlowCover(0)
			}
		}
	}
}

// cutsOf returns all that a family finds in a few rounds.
func cutsOf(t *testing.T, p *engine.Problem, family func(*Separator, context.Context)) (all []cut) {
	lp := simplex.New(p)
	s := New(lp)
	for round := 0; round < 3 && lp.Solve(t.Context(), unlimited) == simplex.Optimal; round++ {
		s.read(t.Context())
		s.begin()
		s.deadline = math.MaxInt64
		family(s, t.Context())
		for _, c := range s.found[:min(len(s.found), 4)] {
			continuous := slices.ContainsFunc(c.Col, func(j int32) bool { return p.Domains[j].Kind == engine.Continuous })
			if !continuous && (!engine.IsWhole(c.Upper) || slices.ContainsFunc(c.Weight, func(w float64) bool { return !engine.IsWhole(w) })) {
				t.Fatalf("%+v is over integers, but not whole", c)
			}
			s.apply([]cut{c})
			all = append(all, c)
		}
	}
	return all
}

// forEachFamily gives check the cuts of each family on random problems.
func forEachFamily(t *testing.T, seeds uint64, problem func(*rand.Rand) *engine.Problem, check func(*engine.Problem, []cut) bool) {
	for name, family := range mixedFamilies {
		total := 0
		for seed := range seeds {
			p := problem(rand.New(rand.NewPCG(seed, 3)))
			cuts := cutsOf(t, p, family)
			if len(cuts) > 0 && !check(p, cuts) {
				t.Fatalf("%s, seed %d: one of %+v is not valid for %+v", name, seed, cuts, p)
			}
			total += len(cuts)
		}
		if total < 10 {
			t.Errorf("%s: only %d cuts were tested", name, total)
		}
	}
}

func TestMixedCutsHoldOnTheLPOfEveryAssignment(t *testing.T) {
	const integers = 4
	forEachFamily(t, 600, func(rng *rand.Rand) *engine.Problem {
		p := randomMixed(rng, integers, rng.IntN(5), []float64{1, 0.1}[rng.IntN(2)], true)
		p.Tolerant = true
		return p
	}, func(p *engine.Problem, cuts []cut) bool {
		for _, c := range cuts {
			q, scale := *p, 1/c.norm
			q.Profit = make([]float64, p.Cols())
			for k, j := range c.Col {
				q.Profit[j] = c.Weight[k] * scale
			}
			lp := simplex.New(&q)
			for x := range assignments(p, integers) {
				for j, v := range x {
					lp.SetBounds(j, v, v)
				}
				if lp.Solve(t.Context(), unlimited) == simplex.Optimal && lp.Value() > c.Upper*scale+1e-7 {
					return false
				}
			}
		}
		return true
	})
}

func TestRoundedDecimalsGiveNoCut(t *testing.T) {
	// In floating point, 0.1 + 0.2 exceeds 0.3.
	p := &engine.Problem{Profit: []float64{1, 1}, Domains: []engine.Domain{{Upper: 1}, {Upper: 1, Kind: engine.Implied}}}
	p.AddRow([]int32{0, 1}, []float64{0.1, 0.2}, -engine.Inf, 0.3)
	p.Tolerant = true
	found := cutsOf(t, p, func(s *Separator, _ context.Context) {
		s.addRow(0, 1)
		s.emit(2)
	})
	if len(found) > 0 {
		t.Fatalf("%+v cuts off the point (1, 1)", found)
	}
}

// exactRoom returns side − Σ weights·x over the columns of x, and the weight of the one other column.
func exactRoom(cols []int32, weights, x []float64, side float64) (room, weight *big.Rat) {
	rat := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	room, weight = rat(side), rat(0)
	for k, j := range cols {
		if int(j) == len(x) {
			weight = rat(weights[k])
		} else if x[j] != 0 {
			room.Sub(room, new(big.Rat).Mul(rat(weights[k]), rat(x[j])))
		}
	}
	return room, weight
}

// exactEnds returns the least and the greatest value that the last column can have beside x, or nothing.
func exactEnds(p *engine.Problem, x []float64) []*big.Rat {
	last := p.Domains[len(x)]
	ends := []*big.Rat{new(big.Rat).SetFloat64(last.Lower), new(big.Rat).SetFloat64(last.Upper)}
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		for sign, side := range [3]float64{p.Lower[i], engine.Inf, p.Upper[i]} {
			if math.IsInf(side, 0) {
				continue
			}
			room, weight := exactRoom(cols, weights, x, side)
			switch direction := (sign - 1) * weight.Sign(); {
			case direction == 0 && (sign-1)*room.Sign() < 0:
				return nil
			case direction != 0 && room.Quo(room, weight).Cmp(ends[(direction+1)/2]) == -direction:
				ends[(direction+1)/2] = room
			}
			if ends[0].Cmp(ends[1]) > 0 {
				return nil
			}
		}
	}
	return ends
}

func TestCutsAreSafeFromRounding(t *testing.T) {
	const integers = 4
	forEachFamily(t, 600, func(rng *rand.Rand) *engine.Problem {
		if rng.IntN(2) == 0 {
			return randomMixed(rng, integers, 1, []float64{1, 0.1, 1e5 / 3}[rng.IntN(3)], false)
		}
		p := randomMixed(rng, integers, 0, []float64{1, 1, 0.1}[rng.IntN(3)], true)
		p.Domains, p.Profit = append(p.Domains, engine.Domain{}), append(p.Profit, 0)
		return p
	}, func(p *engine.Problem, cuts []cut) bool { return holdExactly(p, integers, cuts) })
}

// holdExactly checks cuts in fractions, on a problem with one column after its integers.
func holdExactly(p *engine.Problem, integers int, cuts []cut) bool {
	for x := range assignments(p, integers) {
		for _, end := range exactEnds(p, x) {
			for _, c := range cuts {
				if room, weight := exactRoom(c.Col, c.Weight, x, c.Upper); weight.Mul(weight, end).Cmp(room) > 0 {
					return false
				}
			}
		}
	}
	return true
}
