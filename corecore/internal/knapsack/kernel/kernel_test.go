package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomTableau is dual feasible, with some frozen columns and some rows out of bounds.
func randomTableau(rng *rand.Rand, kind Kind) *Tableau {
	rows, blocks := 1+rng.IntN(20), 1+rng.IntN(10)
	t := &Tableau{
		Cells: make([]Vec, blocks*(FirstRow+rows)), Basic: make([]Basic, rows), Blocks: blocks,
		Bound: Bound{Value: 3, Residual: 1e-12, Size: 100, StepError: 1e-9},
		Shared: &Shared{
			Kind: kind, IndexMask: 127, NoiseError: 1e-9, PivotError: 1e-15, Trail: make([]Tag, 100),
			Tolerances: Tolerances{Noise: 1e-11, Tie: 1e-10, Feasible: 1e-9, Whole: 1e-6, LeastPivot: 1e-7, MostResidual: 1e-4},
		},
	}
	tag := func(k int) (Tag, float64) {
		if rng.IntN(4) == 0 {
			return SlackTag(k), 5
		}
		return ColumnTag(k, rng.IntN(2) == 0), 1
	}
	for k := range t.Widths {
		t.Widths[k] = 5
	}
	for i := range t.Basic {
		b, room := &t.Basic[i], 1.4*rng.Float64()-0.2
		b.Tag, b.Width = tag(i)
		b.Room = [2]float64{room, b.Width - room}
	}
	for col := range blocks * Lanes {
		name, _ := tag(rows + col)
		*t.At(TagRow, col), *t.At(CostRow, col) = float64(name), 3*rng.Float64()
		if rng.IntN(8) == 0 {
			*t.At(CostRow, col) = math.Inf(1)
		}
		for i := range rows {
			*t.At(FirstRow+i, col) = rng.NormFloat64()
		}
	}
	return t
}

// afterSimplex returns every number that the dual simplex method leaves behind.
func afterSimplex(seed uint64, kind Kind) []float64 {
	rng := rand.New(rand.NewPCG(seed, 1))
	t := randomTableau(rng, kind)
	row, col := t.Candidates(0.5)
	m := Move{Row: -1, Col: col, AddedCost: math.Inf(1)}
	if col >= 0 && rng.IntN(3) == 0 {
		m.Tag = Tag(*t.At(TagRow, col)).Turned()
	} else if i, side := t.Worst(); t.Basic[i].Room[side] < 0 {
		m.Repair(t, i, side)
	} else {
		return []float64{float64(row), float64(col)}
	}
	m.Limit = 1 + rng.IntN(6)
	status := t.DualSimplex(t, &m)
	out := []float64{float64(row), float64(col), float64(status), float64(t.Steps), float64(t.Frozen), t.Value, t.Size, t.Residual * 1e12, t.Margin * 1e9}
	identity := func(tag Tag) float64 { return math.Copysign(float64(2*tag.Index()+tag.Side()), float64(tag)) }
	for _, tag := range t.Trail[:t.Steps] {
		out = append(out, identity(tag))
	}
	for _, b := range t.Basic {
		out = append(out, b.Room[0], b.Room[1], b.Width, identity(b.Tag))
	}
	for v, vec := range t.Cells {
		for _, e := range vec {
			if v%t.Stride() == TagRow {
				e = identity(Tag(e))
			}
			out = append(out, e)
		}
	}
	return out
}

func TestTableauKernelsMatchTheirPlainTwins(t *testing.T) {
	near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-8*(1+math.Abs(a)) }
	for seed := range uint64(1500) {
		want := afterSimplex(seed, Plain)
		for _, kind := range Available()[1:] {
			if got := afterSimplex(seed, kind); !slices.EqualFunc(got, want, near) {
				t.Fatalf("seed %d: %v begins %v, and plain Go %v", seed, kind, got[:min(len(got), 9)], want[:min(len(want), 9)])
			}
		}
	}
}

func TestSwapScoresFollowTheirFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 200 {
		rows, outs := 1+rng.IntN(12), SwapGroup*(1+rng.IntN(5))
		weight := func() uint16 { return uint16(1<<15 + rng.IntN(1<<(trial%15+1))) }
		s := Swaps{
			In: make([]SwapRow, rows), Shifted: make([]SwapRow, rows), Out: make([]Twice, rows*outs),
			Scores: make([]SwapRow, outs), InCost: new(SwapRow), Least: new(SwapRow), Feasible: new(SwapRow),
		}
		for i := range rows {
			s.Excess = append(s.Excess, Double(uint16(-rng.IntN(300))))
			for j := range SwapLanes {
				s.In[i][j], s.InCost[j] = weight(), uint16(rng.IntN(9999))
			}
			for o := range outs {
				s.Out[s.OutAt(o, i)] = Double(weight())
			}
		}
		want, least, feasible := make([]SwapRow, outs), SwapRow{}, SwapRow{}
		for o := range outs {
			s.OutCost = append(s.OutCost, Double(uint16(rng.Uint32())))
			for j := range SwapLanes {
				penalty := 0
				for i := range rows {
					penalty += max(0, int(s.In[i][j]+uint16(s.Excess[i]))-int(uint16(s.Out[s.OutAt(o, i)])))
				}
				want[o][j] = uint16(min(penalty+int(s.InCost[j])+int(uint16(s.OutCost[o])), Barred))
				if o == 0 {
					least[j], feasible[j] = Barred, Barred
				}
				least[j] = min(least[j], want[o][j])
				if penalty == 0 {
					feasible[j] = min(feasible[j], want[o][j])
				}
			}
		}
		for _, s.Kind = range Available() {
			s.Score()
			lane, score := s.Best(s.Least)
			if !slices.Equal(s.Scores, want) || *s.Least != least || *s.Feasible != feasible ||
				score != slices.Min(least[:]) || lane != slices.Index(least[:], score) {
				t.Fatalf("trial %d: %v is wrong", trial, s.Kind)
			}
			clear(s.Scores)
		}
	}
}

func TestSiftFindsExactlyTheLoadsThatFit(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	random := func(mean float64) Packed {
		var v [SieveTests]int64
		for k := range v {
			v[k] = int64(1<<15 + mean + 1500*rng.NormFloat64())
		}
		return Pack(&v)
	}
	const blocks = 5
	s := Sieve{Blocks: make([]Block, blocks), Hits: make([]Hit, 300*blocks+1)}
	loads := make([]Packed, blocks*SieveLanes)
	for k := range loads {
		loads[k] = random(0)
		s.Blocks[k/SieveLanes].Put(k, loads[k])
	}
	var want []Hit
	for q := range 300 {
		query := Query{Room: random(1200), Blocks: 1 + rng.IntN(blocks)}
		s.Queries = append(s.Queries, query)
		for block := range query.Blocks {
			hit := Hit{int32(q), int32(block), math.MaxUint64}
			for lane, load := range loads[block*SieveLanes:][:SieveLanes] {
				for k := range SieveTests {
					if Level(load.At(k)) > Level(query.Room.At(k)) {
						hit.Lanes &^= 1 << lane
					}
				}
			}
			if hit.Lanes != 0 {
				want = append(want, hit)
			}
		}
	}
	for _, s.Kind = range Available() {
		if got := s.Sift(); len(want) < 100 || !slices.Equal(got, want) {
			t.Errorf("%v gives %d hits, which are not the %d wanted", s.Kind, len(got), len(want))
		}
	}
}
