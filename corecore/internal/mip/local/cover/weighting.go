package cover

// The row-weighting local search of Gao, Yao, Weise and Li, with costs. It keeps a set of columns
// that is cheaper than the best cover. Each move adds the best column for a random uncovered row,
// and removes the columns that cover least for their cost until the set is cheap enough again.
// Rows that are left uncovered gain weight, so the search does not stay in one place.

import (
	"math/bits"
	"math/rand/v2"

	"cipc/internal/lists"
)

// ageTieBreak is the relative rise of a loss for each move that a column came later.
// It only breaks ties, in favour of removing the column that has been there longest.
const ageTieBreak = 0x1p-44

type weighting struct {
	*part
	rng       *rand.Rand
	taken     lists.Heap // the cheapest to remove first
	spent     float64    // the cost of taken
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
		part: core, rng: rng, taken: lists.NewHeap(core.cols()), uncovered: lists.NewSet(core.rows()),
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
			w.taken.Add(int32(j))
		}
	}
	return w
}

// tenure is the number of moves for which a removed column stays out, if there is another.
const tenure = 3

// move takes one step, after which the set costs less than limit, or is empty.
// It spares the column just added, if it can.
func (w *weighting) move(limit float64) (visits int) {
	w.moves++
	if rows := w.uncovered.Members; len(rows) > 0 {
		added := w.bestToAdd(rows[w.rng.IntN(len(rows))])
		w.add(added)
		w.trim(limit)
		w.taken.Add(added)
	}
	w.trim(limit)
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

// trim removes the columns that cover least for their cost, until the set costs less than limit.
func (w *weighting) trim(limit float64) {
	for w.spent >= limit && len(w.taken.Members) > 0 {
		j := w.taken.Members[0]
		w.taken.Remove(j)
		w.remove(j)
		w.visits += 8 * bits.Len(uint(len(w.taken.Members)))
	}
}

// rescore adds to the score of a taken column.
func (w *weighting) rescore(j int32, by int64) {
	c := &w.colState[j]
	c.score += by
	w.taken.Set(j, -float64(c.score)*c.perCost*(1+ageTieBreak*float64(c.flipped)))
	w.visits += 16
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
			w.rescore(r.xor, -r.weight)
		}
		r.count, r.xor = r.count+1, r.xor^j
	}
	w.visits += 3 * len(rows)
	w.spent, w.colState[j].score, w.colState[j].flipped = w.spent+w.cost[j], score, w.moves
	w.rescore(j, 0)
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
			w.rescore(r.xor, r.weight)
		}
	}
	w.visits += 3 * len(rows)
	w.spent, w.colState[j].score, w.colState[j].flipped = w.spent-w.cost[j], score, w.moves
}
