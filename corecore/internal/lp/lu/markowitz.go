package lu

// Gaussian elimination of the kernel. Each step takes, among a few of the shortest rows and
// columns, the large enough entry that can cause the least fill-in (Markowitz 1957; Suhl and
// Suhl 1990).

import (
	"context"
	"math"
	"slices"

	"cipc/internal/lists"
)

const (
	// threshold is the least ratio of a pivot to the largest entry of its column.
	threshold = 0.1
	// searchLines is the number of lines looked at for each pivot.
	searchLines = 4
)

// kernel is the part of the matrix still to be eliminated, and the scratch space of Factor.
type kernel struct {
	byRow        Lines
	count, queue []int32

	cols             [][]Entry
	rows             [][]int32 // the pattern only
	largest          []float64 // in each column
	byColLen         buckets
	byRowLen         buckets
	multiplier       []float64 // by row, for the current pivot
	seen             []int32   // by row, the stamp of the last column that had it
	stamp, remaining int32
}

// buckets keeps lines in circular lists by their length. Node size+k heads the list of length k.
type buckets struct {
	size       int32
	next, prev []int32
}

func (b *buckets) reset(size, longest int) {
	b.size = int32(size)
	b.next, b.prev = lists.Resize(b.next, size+longest+1), lists.Resize(b.prev, size+longest+1)
	for head := size; head < len(b.next); head++ {
		b.next[head], b.prev[head] = int32(head), int32(head)
	}
}

func (b *buckets) insert(line int32, length int) {
	head := b.size + int32(length)
	first := b.next[head]
	b.next[line], b.prev[line], b.next[head], b.prev[first] = first, head, line, line
}

func (b *buckets) remove(line int32) {
	next, prev := b.next[line], b.prev[line]
	b.next[prev], b.prev[next] = next, prev
}

func (f *Factors) eliminate(ctx context.Context, cols *Lines) {
	if len(f.rowOfSlot) == f.size {
		return
	}
	k := &f.kernel
	f.loadKernel(cols)
	for ; k.remaining > 0 && !f.Ended(ctx); k.remaining-- {
		best := k.choosePivot()
		if best.fill == math.MaxInt {
			return
		}
		f.pivot(best)
	}
}

func (f *Factors) loadKernel(cols *Lines) {
	k := &f.kernel
	k.remaining, k.stamp = int32(f.size-len(f.rowOfSlot)), 0
	for len(k.cols) < f.size {
		k.cols, k.rows = append(k.cols, nil), append(k.rows, nil)
	}
	k.largest, k.multiplier, k.seen = lists.Resize(k.largest, f.size), lists.Zeros(k.multiplier, f.size), lists.Zeros(k.seen, f.size)
	k.byColLen.reset(f.size, int(k.remaining))
	k.byRowLen.reset(f.size, int(k.remaining))
	for i := range int32(f.size) {
		if f.slotOfPos[i] == unassigned {
			col, largest := k.cols[i][:0], 0.0
			for _, e := range cols.line(int(i)) {
				if f.slotOfRow[e.Index] == unassigned {
					col, largest = append(col, e), max(largest, math.Abs(e.Value))
				}
			}
			k.cols[i], k.largest[i] = col, largest
			k.byColLen.insert(i, len(col))
		}
		if f.slotOfRow[i] == unassigned {
			row := k.rows[i][:0]
			for _, e := range k.byRow.line(int(i)) {
				if f.slotOfPos[e.Index] == unassigned {
					row = append(row, e.Index)
				}
			}
			k.rows[i] = row
			k.byRowLen.insert(i, len(row))
		}
	}
}

// choice is a possible pivot, and the most fill-in that it can cause.
type choice struct {
	row, pos int32
	value    float64
	fill     int
}

func (k *kernel) choosePivot() choice {
	best, lines := choice{fill: math.MaxInt}, 0
	for length := 1; length <= int(k.remaining); length++ {
		settled := func() bool {
			lines++
			return best.fill <= (length-1)*(length-1) || lines >= searchLines && best.fill < math.MaxInt
		}
		head := k.byColLen.size + int32(length)
		for pos := k.byColLen.next[head]; pos != head; pos = k.byColLen.next[pos] {
			for _, e := range k.cols[pos] {
				if fill := (length - 1) * (len(k.rows[e.Index]) - 1); fill < best.fill && k.stable(pos, e.Value) {
					best = choice{e.Index, pos, e.Value, fill}
				}
			}
			if settled() {
				return best
			}
		}
		for row := k.byRowLen.next[head]; row != head; row = k.byRowLen.next[row] {
			best = k.searchRow(row, best)
			if settled() {
				return best
			}
		}
	}
	return best
}

func (k *kernel) searchRow(row int32, best choice) choice {
	for _, pos := range k.rows[row] {
		col := k.cols[pos]
		if fill := (len(k.rows[row]) - 1) * (len(col) - 1); fill < best.fill {
			if value := col[find(col, row)].Value; k.stable(pos, value) {
				best = choice{row, pos, value, fill}
			}
		}
	}
	return best
}

func (k *kernel) stable(pos int32, value float64) bool {
	return math.Abs(value) > minPivot && math.Abs(value) >= threshold*k.largest[pos]
}

func find(col []Entry, row int32) int {
	at := 0
	for col[at].Index != row {
		at++
	}
	return at
}

// without removes s[at], and does not keep the order.
func without[T any](s []T, at int) []T {
	s[at] = s[len(s)-1]
	return s[:len(s)-1]
}

func (k *kernel) unlink(row, pos int32) {
	k.rows[row] = without(k.rows[row], slices.Index(k.rows[row], pos))
}

func (f *Factors) pivot(c choice) {
	k := &f.kernel
	k.byColLen.remove(c.pos)
	below := without(k.cols[c.pos], find(k.cols[c.pos], c.row))
	k.byRowLen.remove(c.row)
	k.unlink(c.row, c.pos)
	for _, e := range below {
		k.multiplier[e.Index] = e.Value / c.value
		f.lCols.Push(e.Index, k.multiplier[e.Index])
		k.unlink(e.Index, c.pos)
	}
	for _, pos := range k.rows[c.row] {
		at := find(k.cols[pos], c.row)
		u := k.cols[pos][at].Value
		f.uRows.Push(pos, u)
		k.cols[pos] = without(k.cols[pos], at)
		k.reduce(pos, u, below)
		k.byColLen.remove(pos)
		k.byColLen.insert(pos, len(k.cols[pos]))
		f.Add(30 + 3*len(k.cols[pos]) + len(below))
	}
	for _, e := range below {
		k.multiplier[e.Index] = 0
		k.byRowLen.remove(e.Index)
		k.byRowLen.insert(e.Index, len(k.rows[e.Index]))
	}
	f.Add(150 + 25*len(below))
	f.assign(c.row, c.pos, c.value)
}

// reduce takes u times the multipliers, which lie in the rows of below, from one column.
func (k *kernel) reduce(pos int32, u float64, below []Entry) {
	k.stamp++
	col, multiplier, seen, stamp := k.cols[pos], k.multiplier, k.seen, k.stamp
	var largest uint64 // magnitudes order as their bits do, and those compare without a branch
	for at := len(col) - 1; at >= 0; at-- {
		e := &col[at]
		e.Value -= u * multiplier[e.Index]
		seen[e.Index] = stamp
		size := math.Abs(e.Value)
		largest = max(largest, math.Float64bits(size))
		if size <= tiny {
			k.unlink(e.Index, pos)
			col = without(col, at)
		}
	}
	for _, e := range below {
		if seen[e.Index] != stamp {
			v := -u * multiplier[e.Index]
			col, largest = append(col, Entry{e.Index, v}), max(largest, math.Float64bits(math.Abs(v)))
			k.rows[e.Index] = append(k.rows[e.Index], pos)
		}
	}
	k.cols[pos], k.largest[pos] = col, math.Float64frombits(largest)
}
