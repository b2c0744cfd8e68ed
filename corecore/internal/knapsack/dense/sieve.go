package dense

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"cipc/corecore/internal/knapsack/kernel"
)

// sieve finishes a node by meeting in the middle (Horowitz and Sahni), which with few rows is far quicker than pivoting.
//
// Every point of the node flips some set of non-basic columns whose costs fit the gap. The sets of
// the cheapest columns are listed in blocks, by cost. Each set of the other columns is then one query:
// the kernel tries it with 64 listed sets at a time against the node's tests (see test). The few pairs
// that pass go on as nodes with no non-basic column left.
type sieve struct {
	kernel.Sieve
	node    *node
	bare    *node // the node with only its slack columns
	slacks  int   // of the problem, with its continuous columns
	depth   int
	gap     float64
	perCost float64 // cost levels in a unit of cost

	items  []item // the non-basic columns, cheapest first
	cheap  int    // how many of them the blocks hold
	tests  []test
	listed []listing
	sorted []flips             // the listed sets, as they lie in the blocks
	upTo   [costLevels + 1]int // listed sets that cost less than the end of each level
	asked  []flips             // beside Queries
	pairs  int                 // blocks that the queries ask for
}

// item is a non-basic column.
type item struct {
	col  int
	cost float64
	load kernel.Packed
}

// flips is a set of items, with their total cost. Its load is the room that it leaves if it is a query.
type flips struct {
	load      kernel.Packed
	cost      float64
	low, high uint64 // bit k is item k
}

// listing is a set of cheap items. It is an earlier one, its parent, and its own last item.
type listing struct {
	cost         float64
	items        uint64
	parent, lane int32
}

// reserve makes every buffer at its largest. Memory costs only when it is first touched, which growing would repeat.
func (s *sieve) reserve() {
	const sets = mostListed * 4 / 3 // see list
	const blocks = sets/kernel.SieveLanes + 1
	s.listed, s.sorted, s.Blocks = make([]listing, 0, sets), make([]flips, sets), make([]kernel.Block, blocks)
	s.Queries, s.asked = make([]kernel.Query, 0, batchQueries), make([]flips, 0, batchQueries)
	s.Hits = make([]kernel.Hit, batchPairs+blocks+1)
}

func (f flips) with(k int, it *item) flips {
	return flips{f.load.Minus(it.load), f.cost + it.cost, f.low | 1<<uint(k), f.high | 1<<uint(k-64)}
}

// gather collects the columns of n that may move, and estimates how many sets of them fit the gap.
func (s *sieve) gather(n *node) (sets float64) {
	s.node, s.gap, s.items = n, n.Gap()+n.StepError*mostItems, s.items[:0]
	counter := newSetCounter(s.gap)
	for col := range n.columns() {
		if cost := n.cost(col); n.tag(col) > 0 && cost <= s.gap {
			s.items = append(s.items, item{col: col, cost: cost})
			counter.add(cost)
		}
	}
	if len(s.items) > mostItems {
		return math.Inf(1)
	}
	return counter.sets()
}

// sift searches the node that the sieve has gathered, and reports whether it finished before the worker's deadline.
func (w *worker) sift(sets float64, depth int) bool {
	s := &w.sieve
	if s.listed == nil {
		s.reserve()
	}
	slices.SortFunc(s.items, func(a, b item) int { return cmp.Compare(a.cost, b.cost) })
	s.depth, s.perCost = depth, costLevels/s.gap
	s.list(min(int(listFactor*math.Sqrt(sets)), mostListed))
	room := s.makeTests()
	s.fillBlocks()
	s.stripNode()
	w.meter.Ticks += sieveCost + int64(len(s.listed))*listCost + int64(len(s.items))*itemCost

	s.Queries, s.asked, s.pairs = s.Queries[:0], s.asked[:0], 0
	return w.ask(flips{load: room}, len(s.items)) && w.answer()
}

// list takes the cheapest items until their sets, about most of them, are enough. The last at most doubles them.
func (s *sieve) list(most int) {
	s.listed, s.cheap = append(s.listed[:0], listing{}), 0
	for ; s.cheap < min(len(s.items), mostCheap) && 3*len(s.listed) <= 2*most; s.cheap++ {
		for parent, l := range s.listed {
			if cost := l.cost + s.items[s.cheap].cost; cost <= s.gap {
				s.listed = append(s.listed, listing{cost: cost, items: l.items | 1<<uint(s.cheap), parent: int32(parent)})
			}
		}
	}
}

func (s *sieve) level(cost float64) int { return min(int(cost*s.perCost), costLevels) }

// fillBlocks works out the load of each listed set, and stores the sets in order of cost.
func (s *sieve) fillBlocks() {
	clear(s.upTo[:])
	for k := range s.listed {
		s.upTo[s.level(s.listed[k].cost)]++
	}
	start := 0
	for level, count := range s.upTo {
		s.upTo[level], start = start, start+count
	}
	s.sorted = s.sorted[:len(s.listed)]
	load := s.emptyLoad()
	for k := range s.listed {
		l := &s.listed[k]
		if k > 0 {
			load = s.sorted[s.listed[l.parent].lane].load.Plus(s.items[bits.Len64(l.items)-1].load)
		}
		at := &s.upTo[s.level(l.cost)]
		l.lane, s.sorted[*at] = int32(*at), flips{load: load, cost: l.cost, low: l.items}
		s.Blocks[*at/kernel.SieveLanes].Put(*at, load)
		*at++
	}
}

// ask queries f, and every set that adds to it items before the given one. It returns false to give up.
func (w *worker) ask(f flips, before int) bool {
	s := &w.sieve
	blocks := (s.upTo[s.level(s.gap-f.cost)] + kernel.SieveLanes - 1) / kernel.SieveLanes
	s.Queries, s.asked = append(s.Queries, kernel.Query{Room: f.load, Blocks: blocks}), append(s.asked, f)
	s.pairs += blocks
	if (s.pairs >= batchPairs || len(s.asked) == batchQueries) && !w.answer() {
		return false
	}
	for k := s.cheap; k < before && f.cost+s.items[k].cost <= s.gap; k++ {
		if !w.ask(f.with(k, &s.items[k]), k) {
			return false
		}
	}
	return true
}

// answer runs the queries that are waiting.
func (w *worker) answer() bool {
	s := &w.sieve
	hits := s.Sift()
	w.meter.Ticks += int64(len(s.Queries))*queryCost + int64(s.pairs)*blockCost + int64(len(hits))*hitCost
	for _, hit := range hits {
		query := &s.asked[hit.Query]
		for lanes := hit.Lanes; lanes != 0; lanes &= lanes - 1 {
			k := int(hit.Block)*kernel.SieveLanes + bits.TrailingZeros64(lanes)
			if k >= len(s.sorted) {
				break
			}
			if f := &s.sorted[k]; query.cost+f.cost <= s.gap && s.passes(query.load, f.load) {
				w.finishFlips(query.low|f.low, query.high)
			}
		}
		if w.overdue() {
			return false
		}
	}
	s.Queries, s.asked, s.pairs = s.Queries[:0], s.asked[:0], 0
	return !w.overdue()
}

// stripNode makes bare the node without its non-basic columns.
func (s *sieve) stripNode() {
	n, bare := s.node, s.bare
	bare.copyFrom(n, min(n.Blocks, (s.slacks+kernel.Lanes-1)/kernel.Lanes))
	slacks := 0
	for col := range n.columns() {
		if n.tag(col) < 0 {
			bare.copyColumn(slacks, n, col)
			slacks++
		}
	}
	bare.Blocks, bare.Frozen = max((slacks+kernel.Lanes-1)/kernel.Lanes, 1), 0
	for col := slacks; col < bare.columns(); col++ {
		*bare.At(kernel.TagRow, col) = 0
		bare.freeze(col)
	}
}

// finishFlips searches the points that flip exactly the given items.
func (w *worker) finishFlips(low, high uint64) {
	s := &w.sieve
	n := w.stack[s.depth]
	n.copyFrom(s.bare, s.bare.Blocks)
	w.growTrail(n.Steps + mostItems)
	for half, set := range [...]uint64{low, high} {
		for ; set != 0; set &= set - 1 {
			it := &s.items[64*half+bits.TrailingZeros64(set)]
			for i := range n.Basic {
				e := s.node.entry(i, it.col)
				n.Basic[i].Room[0] -= e
				n.Basic[i].Room[1] += e
			}
			n.Value, n.Margin, n.Residual = n.Value-it.cost, n.Margin+n.StepError, n.Residual+n.PivotError*n.Size
			n.Trail[n.Steps] = s.node.tag(it.col).Turned()
			n.Steps++
		}
	}
	w.meter.Ticks += survivorCost
	if n.Gap() >= 0 {
		w.branch(n, s.depth, w.reoptimise(n), false)
	}
}
