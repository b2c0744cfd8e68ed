package partition

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

const (
	// A part costs the dense engine microseconds to set up, and the sparse engine an LP.
	densePartsPerShard  = 256
	sparsePartsPerShard = 16
	mostParts           = 1 << 18
)

// choice is a column to split on.
type choice struct {
	likely engine.Literal // its value in the LP, rounded
	cost   float64        // of the other value, as a magnitude
}

// model predicts where the work of a search lies, under each of several guesses.
type model struct {
	choices []choice
	guesses int
	// odds returns the work with the other value of a column over that with its likely one,
	// in a part whose earlier choices have cost so much.
	odds func(guess int, spent float64, c choice) float64
}

// Dense returns a tree for a problem with few rows. It follows the expanding core, and so
// starts from the column with the largest reduced cost.
//
// The work of a part goes roughly with the eighth power of the gap that is left in it. The gap is not
// known without an incumbent, so the model adds up the work under guesses that span its likely range.
// A wrong guess only makes some parts needlessly small.
func Dense(ctx context.Context, p *engine.Problem, shards int) Tree {
	const (
		guesses      = 10
		guessRatio   = 1.5
		smallestCore = 20 // the least guess frees this many non-basic columns
	)
	choices := make([]choice, p.Cols())
	for j, reduced := range relax(ctx, p).reduced {
		choices[j] = choice{engine.Fix(j, reduced > 0), math.Abs(reduced)}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.cost, a.cost) })
	gaps := [guesses]float64{max(choices[max(len(choices)-p.Rows()-smallestCore, 0)].cost, 0x1p-20)}
	for k := 1; k < guesses; k++ {
		gaps[k] = float64(gaps[k-1] * guessRatio)
	}
	odds := func(guess int, spent float64, c choice) float64 {
		gap := gaps[guess] - spent
		if c.cost >= gap {
			return 0
		}
		left := 1 - c.cost/gap
		square := left * left
		return float64(square * square * (square * square))
	}
	return grow(model{choices, guesses, odds}, densePartsPerShard*shards, shards)
}

// Sparse returns a tree for a problem with many rows, whose reduced costs say little. It splits on
// the columns that are most fractional, as a branch and bound would, and expects fairly even halves.
// It also returns the floor at which it splits each column.
func Sparse(ctx context.Context, p *engine.Problem, shards int) (Tree, []float64) {
	var choices []choice
	floors := make([]float64, p.Cols())
	for j, x := range relax(ctx, p).x {
		if d := p.Domains[j]; d.Kind == engine.Integer && math.Abs(x) < engine.MaxSum {
			floors[j] = max(min(math.Floor(x), d.Upper-1), d.Lower)
			choices = append(choices, choice{engine.Fix(j, x > floors[j]+0.5), math.Abs(x - floors[j] - 0.5)})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.cost, b.cost) })
	odds := func(_ int, _ float64, c choice) float64 { return 1 - c.cost }
	return grow(model{choices, 1, odds}, sparsePartsPerShard*shards, shards), floors
}
