package cover

// The row-weighting local search of Gao, Yao, Weise and Li, with costs. It keeps a set of columns
// that is cheaper than the best cover. Each move adds the best column for a random uncovered row,
// and removes the columns that cover least for their cost until the set is cheap enough again.
// Rows that are left uncovered gain weight, so the search does not stay in one place.

import (
	"math"
	"math/rand/v2"

	"cipc/internal/lists"
)

// removalSample is how many columns are compared for removal, in a large set.
const removalSample = 64

type weighting struct {
	*part
	rng       *rand.Rand
	taken     lists.Set
	spent     float64 // the cost of taken
	uncovered lists.Set
	rowState  []rowState
	colState  []colState
	moves     int64
	visits    int
}

type rowState struct {
	weight int64
	count  int32 // of the taken columns that cover it
	xor    int32 // of those columns, which names the only one
}

type colState struct {
	score   int64 // the weight that flipping it would cover or uncover
	perCost float64
	flipped int64 // the move in which it last was
}

// newWeighting starts from those of the given columns of the whole instance that are in the core.
func newWeighting(core *part, start []bool, rng *rand.Rand) *weighting {
	w := &weighting{
		part: core, rng: rng, taken: lists.NewSet(core.cols()), uncovered: lists.NewSet(core.rows()),
		rowState: make([]rowState, core.rows()), colState: make([]colState, core.cols()),
	}
	for i := range w.rowState {
		w.rowState[i].weight = 1
		w.uncovered.Add(int32(i))
	}
	for j, cost := range core.cost {
		w.colState[j] = colState{score: int64(len(core.rowsOf.At(int32(j)))), perCost: 1 / cost, flipped: -tenure}
	}
	for j, name := range core.col {
		if start[name] {
			w.add(int32(j))
		}
	}
	return w
}

// tenure is the number of moves for which a removed column stays out, if there is another.
const tenure = 3

// move takes one step, after which the set costs less than limit, or is empty.
func (w *weighting) move(limit float64) (visits int) {
	w.moves++
	added := int32(-1)
	if rows := w.uncovered.Members; len(rows) > 0 {
		added = w.bestToAdd(rows[w.rng.IntN(len(rows))])
		w.add(added)
	}
	for w.spent >= limit && len(w.taken.Members) > 0 {
		w.remove(w.bestToRemove(added))
	}
	for _, i := range w.uncovered.Members {
		w.rowState[i].weight++
		w.shift(i, 1)
	}
	visits, w.visits = w.visits+20, 0
	return visits
}

func (w *weighting) bestToAdd(i int32) int32 {
	cols := w.colsOf.At(i)
	w.visits += 2 * len(cols)
	best, most := cols[w.rng.IntN(len(cols))], 0.0
	recent := w.moves - 1 - w.rng.Int64N(tenure)
	for _, j := range cols {
		c := &w.colState[j]
		if gain := float64(c.score) * c.perCost; c.flipped < recent && (gain > most || gain == most && c.flipped < w.colState[best].flipped) {
			best, most = j, gain
		}
	}
	return best
}

// bestToRemove spares the column just added, if it can.
func (w *weighting) bestToRemove(added int32) int32 {
	taken := w.taken.Members
	n, sampled := len(taken), len(taken) > 2*removalSample
	if sampled {
		n = removalSample
		w.visits += 3 * n
	}
	w.visits += 2 * n
	best, least := added, math.Inf(1)
	for k := range n {
		if sampled {
			k = w.rng.IntN(len(taken))
		}
		j := taken[k]
		c := &w.colState[j]
		if loss := float64(c.score) * c.perCost; j != added && (loss < least || loss == least && c.flipped < w.colState[best].flipped) {
			best, least = j, loss
		}
	}
	return best
}

// shift adds to the score of every column of row i.
func (w *weighting) shift(i int32, by int64) {
	cols := w.colsOf.At(i)
	w.visits += 4 + len(cols)
	for _, j := range cols {
		w.colState[j].score += by
	}
}

func (w *weighting) add(j int32) {
	score, rows := w.colState[j].score, w.rowsOf.At(j)
	for _, i := range rows {
		r := &w.rowState[i]
		switch r.count {
		case 0:
			w.uncovered.Remove(i)
			w.shift(i, -r.weight)
		case 1:
			w.colState[r.xor].score -= r.weight
		}
		r.count, r.xor = r.count+1, r.xor^j
	}
	w.visits += 3 * len(rows)
	w.taken.Add(j)
	w.spent, w.colState[j].score, w.colState[j].flipped = w.spent+w.cost[j], score, w.moves
}

func (w *weighting) remove(j int32) {
	score, rows := w.colState[j].score, w.rowsOf.At(j)
	for _, i := range rows {
		r := &w.rowState[i]
		r.count, r.xor = r.count-1, r.xor^j
		switch r.count {
		case 0:
			w.uncovered.Add(i)
			w.shift(i, r.weight)
		case 1:
			w.colState[r.xor].score += r.weight
		}
	}
	w.visits += 3 * len(rows)
	w.taken.Remove(j)
	w.spent, w.colState[j].score, w.colState[j].flipped = w.spent-w.cost[j], score, w.moves
}
