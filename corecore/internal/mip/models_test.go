package mip

// Random models of the kinds that people write.

import (
	"maps"
	"math/rand/v2"
	"slices"

	"cipc/corecore/internal/engine"
)

// terms is weights by column.
type terms map[int]int64

type builder struct{ *engine.Binary }

func newBuilder(cols int) builder {
	return builder{&engine.Binary{Profit: make([]int64, cols), Start: []int{0}}}
}

func (b builder) row(lower int64, t terms, upper int64) {
	var cols []int32
	var weights []int64
	for _, j := range slices.Sorted(maps.Keys(t)) {
		cols, weights = append(cols, int32(j)), append(weights, t[j])
	}
	b.AddRow(cols, weights, lower, upper)
}

// families make a model whose columns grow in number with size.
var families = map[string]func(rng *rand.Rand, size int) *engine.Binary{
	"covering": covering, "assignment": assignment, "colouring": colouring, "production": production, "signed": signed,
}

// covering has rows to be covered at least once or exactly once, and may be infeasible.
func covering(rng *rand.Rand, size int) *engine.Binary {
	b := newBuilder(7 * size)
	for j := range b.Profit {
		b.Profit[j] = -5 - rng.Int64N(20)
	}
	for range 3 * size {
		t := terms{}
		for range 7 {
			t[rng.IntN(b.Cols())] = 1
		}
		b.row(1, t, 1+6*rng.Int64N(2))
	}
	return b.Binary
}

// assignment gives each job to one of four agents, whose capacities are tight.
func assignment(rng *rand.Rand, size int) *engine.Binary {
	jobs := size + 4
	b := newBuilder(4 * jobs)
	loads := [4]terms{{}, {}, {}, {}}
	for job := range jobs {
		choice := terms{}
		for agent, load := range loads {
			j := 4*job + agent
			choice[j], load[j] = 1, 5+rng.Int64N(20)
			b.Profit[j] = load[j] - 40 - rng.Int64N(15)
		}
		b.row(1, choice, 1)
	}
	for _, load := range loads {
		b.row(engine.NoLower, load, int64(3*jobs))
	}
	return b.Binary
}

// colouring uses as few of four like colours as it can.
func colouring(rng *rand.Rand, size int) *engine.Binary {
	const colours = 4
	b := newBuilder(colours * (size + 1))
	for k := range colours {
		b.Profit[k] = -1
	}
	for v := 1; v <= size; v++ {
		b.row(1, terms{colours * v: 1, colours*v + 1: 1, colours*v + 2: 1, colours*v + 3: 1}, 1)
		for u := 1; u < v; u++ {
			if rng.IntN(size) >= 4 {
				continue
			}
			for k := range colours {
				b.row(engine.NoLower, terms{colours*u + k: 1, colours*v + k: 1, k: -1}, 0)
			}
		}
	}
	return b.Binary
}

// productionDigits reach 0..12, and the last is complemented.
var productionDigits = []int64{1, 2, 4, -5}

// production makes whole amounts of some goods from shared resources.
func production(rng *rand.Rand, size int) *engine.Binary {
	b := newBuilder(size * len(productionDigits))
	uses := make([]terms, 1+size/2)
	for i := range uses {
		uses[i] = terms{}
	}
	for good := range size {
		price := 10 + rng.Int64N(30)
		for _, i := range []int{good % len(uses), rng.IntN(len(uses))} {
			amount := 2 + rng.Int64N(9)
			for at, weight := range productionDigits {
				j := good*len(productionDigits) + at
				b.Profit[j], uses[i][j] = price*weight, amount*weight
			}
		}
	}
	for _, use := range uses {
		b.row(engine.NoLower, use, rng.Int64N(30))
	}
	return b.Binary
}

// signed has short rows of any sign, around a hidden point.
func signed(rng *rand.Rand, size int) *engine.Binary {
	b := newBuilder(6 * size)
	hidden := make([]int64, b.Cols())
	for j := range hidden {
		b.Profit[j], hidden[j] = rng.Int64N(41)-20, rng.Int64N(2)
	}
	for range 3 * size {
		t := terms{}
		for range 6 {
			t[rng.IntN(b.Cols())] = (1 + rng.Int64N(9)) * (1 - 2*rng.Int64N(2))
		}
		var activity int64
		for j, w := range t {
			activity += w * hidden[j]
		}
		b.row(activity-rng.Int64N(12), t, activity+rng.Int64N(4))
	}
	return b.Binary
}
