package instance

// The signed instances of Huston, Puchinger and Stuckey (2008), section 4.1. A fixed share of
// the profits, and separately of the weights, is negated. Each capacity then keeps its ratio to
// the sum of its row: ĉ = ⌊c · Σŵ / Σw⌋, where rounding down loses no point of an integer row.

import (
	"errors"
	"hash/fnv"
	"math/rand/v2"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// random depends on the name, so that an instance is the same whatever else is selected.
func (in Instance) random() *rand.Rand {
	name := fnv.New64a()
	name.Write([]byte(in.Name()))
	return rand.New(rand.NewPCG(in.seed, name.Sum64()))
}

func negate(m *linear.Model, percent int, random *rand.Rand) error {
	return keepTightness(m, func() {
		for _, entries := range [][]num.Rat{m.Objective, m.Matrix.Coef} {
			for _, k := range random.Perm(len(entries))[:(len(entries)*percent+50)/100] {
				entries[k] = entries[k].Neg()
			}
		}
	})
}

// keepTightness lets change alter the weights of a knapsack, and scales its capacities to match.
func keepTightness(m *linear.Model, change func()) error {
	before := rowSums(m)
	for i, row := range m.Rows {
		if row.HasLower || before[i].Sign() <= 0 {
			return errors.New("only a knapsack can be signed or redrawn")
		}
	}
	change()
	for i, after := range rowSums(m) {
		m.Rows[i].Upper = m.Rows[i].Upper.Mul(after).Quo(before[i]).Floor()
	}
	return nil
}

func rowSums(m *linear.Model) []num.Rat {
	sums := make([]num.Rat, len(m.Rows))
	for i := range sums {
		_, weights := m.Matrix.Row(i)
		for _, w := range weights {
			sums[i] = sums[i].Add(w)
		}
	}
	return sums
}
