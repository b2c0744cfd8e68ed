package dense

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/kernel"
)

// expansion searches one part by freeing its non-basic columns in order of reduced cost.
// Step s frees those before s, moves column s off its bound, and fixes the rest; the first
// step moves none. The steps partition the part, so no work is repeated, and once column s
// alone costs more than the gap, the part is done.
type expansion struct {
	*frame
	root  *node
	part  engine.BinaryPart
	first int            // the column that the first step stops before
	paths []*engine.Path // paths[k] fixes every column from first + k on
}

// step is one step of an expansion: first − 1, or the column that it moves.
type step struct {
	*expansion
	col int
}

func (s step) isFirst() bool { return s.col < s.first }
func (s step) isLast() bool  { return s.col == s.first+len(s.paths)-2 }

// bound holds for this step and every later one.
func (s step) bound() int64 {
	value := s.root.Value + s.root.Margin
	if !s.isFirst() {
		value -= s.root.cost(s.col)
	}
	return min(s.integerBound(value), s.part.Bound)
}

// integerBound turns a bound above base into one on the objective.
func (f *frame) integerBound(value float64) int64 {
	return f.base + int64(math.Floor(max(min(value, 4*engine.MaxSum), -4*engine.MaxSum)))
}

func (s step) asPart() engine.BinaryPart {
	part := s.part
	part.Path, part.Bound = s.paths[s.col+1-s.first], s.bound()
	if !s.isFirst() {
		part.Path = part.Path.With(literal(s.root.tag(s.col)).Not())
	}
	return part
}

// open solves the LP of a part, and puts on the queue whatever may still reach the cutoff.
func (w *worker) open(part engine.BinaryPart) {
	w.meter.Ticks += int64(len(w.matrix.weights)) * entryCost
	f := newFrame(w.matrix, part)
	if f == nil {
		return
	}
	w.enter(f)
	n := w.stack[0]
	w.relax(n, float64(w.task.Incumbent.Cutoff()))
	w.meter.Ticks += w.auditCost(n)
	if len(w.frame.free) == 0 || !w.auditor.audit(w.frame, n, w.frame.rest) {
		w.splitAfresh(part)
		return
	}
	if n.Gap() < 0 || n.unreachable() {
		return
	}
	part.Bound = min(part.Bound, w.frame.integerBound(n.Value+n.Margin))
	if !part.Counted && part.Path == nil {
		w.relaxed(n)
	}
	if j, ok := w.frame.freeBigM(); ok {
		w.splitOn(part, j)
	} else if part, ok := w.splitByCount(n, part); ok {
		w.queue.addStep(w.newExpansion(n, part))
	}
}

// splitByCount divides a part by the number of items packed. The LP is far tighter with that
// fixed, and the bound allows only a few counts. It returns the piece that n solves, if any.
func (w *worker) splitByCount(n *node, part engine.BinaryPart) (engine.BinaryPart, bool) {
	f, row := w.frame, w.matrix.countRow()
	most := int32(f.upper[row] + f.unpacked)
	least := most - int32(f.width[row]/f.scale[row])
	piece := func(least, most int32) engine.BinaryPart {
		return engine.BinaryPart{Path: part.Path, Bound: part.Bound, Count: engine.Count{Counted: true, Least: least, Most: most}}
	}
	if least == most {
		return piece(least, most), true
	}
	isCount := func(tag kernel.Tag) bool { return tag < 0 && tag.Index() == row }
	for _, b := range n.Basic {
		if isCount(b.Tag) {
			slack := b.Room[b.Tag.Side()] / f.scale[row]
			below := min(max(int32(math.Floor(float64(most)-slack+whole)), least), most-1)
			w.queue.addParts(piece(least, below), piece(below+1, most))
			return part, false
		}
	}
	col := 0
	for !isCount(n.tag(col)) {
		col++
	}
	solved, others := piece(most, most), piece(least, most-1)
	if n.tag(col).Side() == 1 {
		solved, others = piece(least, least), piece(least+1, most)
	}
	others.Bound = min(others.Bound, f.integerBound(n.Value+n.Margin-n.cost(col)*f.scale[row]))
	w.queue.addParts(others)
	*n.At(kernel.CostRow, col) = math.Inf(1)
	return solved, true
}

// newExpansion sorts the columns of n into a tableau of their own, and returns the first step.
func (w *worker) newExpansion(n *node, part engine.BinaryPart) step {
	var slacks, cols []int
	path := part.Path
	for col := range n.columns() {
		switch tag := n.tag(col); {
		case tag < 0:
			slacks = append(slacks, col)
		case tag > 0 && n.cost(col) <= n.Gap():
			cols = append(cols, col)
		case tag > 0:
			path = path.With(literal(tag))
		}
	}
	slices.SortFunc(cols, func(a, b int) int { return cmp.Or(cmp.Compare(n.cost(a), n.cost(b)), a-b) })
	first := len(slacks) + min(len(cols), firstFreed)
	cols = append(slacks, cols...)

	root := w.newNode()
	root.Blocks, root.Bound = max((len(cols)+kernel.Lanes-1)/kernel.Lanes, 1), n.Bound
	root.reserve(root.Blocks)
	copy(root.Basic, n.Basic)
	for to, from := range cols {
		root.copyColumn(to, n, from)
	}
	paths := make([]*engine.Path, len(cols)-first+1)
	paths[len(cols)-first] = path
	for col := len(cols) - 1; col >= first; col-- {
		paths[col-first] = paths[col+1-first].With(literal(root.tag(col)))
	}
	return step{&expansion{frame: w.frame, root: root, part: part, first: first, paths: paths}, first - 1}
}

// search runs one step.
func (w *worker) search(s step) {
	w.enter(s.frame)
	n := w.stack[0]
	n.copyFrom(s.root, s.col/kernel.Lanes+1)
	n.Frozen, n.auditAbove = 0, 0
	// The ratio test cannot tell costs apart in the bits that carry a column's number, so it gets no more than it needs.
	n.IndexMask = 1<<bits.Len(uint(n.columns())) - 1
	n.Residual += s.ratioError(n.IndexMask)
	for col := s.col + 1; col < n.columns(); col++ {
		n.freeze(col)
	}
	sifting := w.matrix.rows <= sieveRows
	if s.isFirst() {
		w.branch(n, 0, w.reoptimise(n), sifting)
	} else {
		w.branch(n, 0, w.flip(n, n, s.col), sifting)
	}
}

// splitAfresh handles a part whose tableau is too inaccurate to use. It fixes the free column with the
// largest entry, which is the likeliest cause, and leaves the two sides to new tableaus.
func (w *worker) splitAfresh(part engine.BinaryPart) {
	f := newFrame(w.matrix, part)
	if f == nil {
		return
	}
	if len(f.free) == 0 {
		w.try(f.rest, nil)
		return
	}
	w.splitOn(part, slices.MaxFunc(f.free, func(a, b int) int { return cmp.Compare(largest(f.column(a)), largest(f.column(b))) }))
}

func (w *worker) splitOn(part engine.BinaryPart, j int) {
	zero, one := part, part
	zero.Path, one.Path = part.Path.With(engine.Fix(j, false)), part.Path.With(engine.Fix(j, true))
	w.queue.addParts(zero, one)
}
