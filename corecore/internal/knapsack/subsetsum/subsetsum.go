// Package subsetsum looks for the subsets of some numbers whose sum lies in a narrow window, where no LP is of use.
//
// It meets in the middle (Horowitz and Sahni 1974): the sums of each half of the numbers are listed in
// order, and one sweep pairs them. That is exhaustive for up to mostNumbers. More are first brought down to
// that many by differencing (Karmarkar and Karp 1982), which commits the two largest to opposite sides
// and so leaves small numbers, among which a perfect split is likely.
package subsetsum

import (
	"context"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
	"cipc/internal/lists"
)

const (
	// MaxSum bounds the sum of the magnitudes of the weights, and the target.
	MaxSum = 1 << 60
	// Rounds grow by roundStep numbers, so that all the earlier ones cost a third of the last.
	// The lists of mostNumbers take 100 MB.
	roundStep, mostNumbers = 4, 44
	// tryCost is the ticks for each weight of a subset that is tried.
	tryCost = 20
)

// Task is a search for every subset whose sum is in the window.
type Task struct {
	Weight []int64
	// Target is the sum that is wanted most. The window holds it, unless it is empty.
	Target int64
	// Window returns the sums that are still wanted. It is called after each Try, and never grows.
	Window func() (least, most int64)
	Try    func(x []bool)
	Work   int64 // limits the effort, if positive
}

// search works on signs: with 1 for each weight in the subset and −1 for the others,
// and −1 for one more number, 2·Target − Σ Weight, the signed sum is 2·(sum − Target).
type search struct {
	Task
	ctx         context.Context
	meter       work.Meter
	least, most int64 // the window, less Target
	left, right list
}

// Search is finished if it has tried every subset in the window. It may give up before its limit.
func Search(ctx context.Context, task Task) engine.Outcome {
	s := &search{Task: task, ctx: ctx, meter: work.Meter{Rate: work.Propagation}}
	s.readWindow()
	finished := s.least > s.most
	for size := roundStep; size <= mostNumbers && !finished && !s.stopped(); size += roundStep {
		finished = s.round(size) && size >= len(s.Weight) || s.least > s.most
	}
	return engine.Outcome{Finished: finished, Work: s.meter.Work() + 1}
}

func (s *search) readWindow() {
	least, most := s.Window()
	s.least, s.most = least-s.Target, most-s.Target
}

func (s *search) stopped() bool {
	return s.meter.Ended(s.ctx) || s.Work > 0 && s.meter.Work() >= s.Work
}

// link says that a number has the sign opposite to that of a larger one, from which it was subtracted.
type link struct{ smaller, larger int32 }

// difference returns the magnitudes of the numbers after differencing, and those that are left: size + 1 at most.
func difference(numbers []int64, size int) (magnitude []int64, left []int32, links []link) {
	magnitude = make([]int64, len(numbers))
	heap := lists.NewHeap(len(numbers))
	for j, n := range numbers {
		magnitude[j] = max(n, -n)
		heap.Key[j] = float64(magnitude[j])
		heap.Add(int32(j))
	}
	for len(heap.Members) > size+1 {
		larger := heap.Members[0]
		heap.Remove(larger)
		smaller := heap.Members[0]
		heap.Remove(smaller)
		if magnitude[larger] < magnitude[smaller] { // equal as floats
			larger, smaller = smaller, larger
		}
		magnitude[larger] -= magnitude[smaller]
		heap.Key[larger] = float64(magnitude[larger])
		heap.Add(larger)
		links = append(links, link{smaller, larger})
	}
	return magnitude, heap.Members, links
}

// round searches what differencing leaves, and reports whether it got to the end of that.
func (s *search) round(size int) bool {
	extra := 2 * s.Target
	for _, w := range s.Weight {
		extra -= w
	}
	numbers := append(slices.Clone(s.Weight), -extra)
	magnitude, left, links := difference(numbers, size)
	s.meter.Add(tryCost * len(numbers))

	// positive says which magnitudes are added. Following the links sets it for all, from those that are left.
	positive := make([]bool, len(numbers))
	follow := func() (extraIsAdded bool) {
		for _, l := range slices.Backward(links) {
			positive[l.smaller] = !positive[l.larger]
		}
		return positive[len(s.Weight)] == (extra <= 0)
	}
	// The last number must be added, which settles the sign of the one that has absorbed it.
	anchor := int32(len(s.Weight))
	for _, l := range links {
		if l.smaller == anchor {
			anchor = l.larger
		}
	}
	free := slices.DeleteFunc(left, func(j int32) bool { return j == anchor })
	positive[anchor] = !follow()
	offset := -magnitude[anchor]
	if positive[anchor] {
		offset = magnitude[anchor]
	}
	for _, j := range free {
		offset -= magnitude[j]
	}

	x := make([]bool, len(s.Weight))
	return s.meet(lists.Pick(magnitude, free), offset/2, func(set uint64) {
		for k, j := range free {
			positive[j] = set>>k&1 == 1
		}
		follow()
		for j, w := range s.Weight {
			x[j] = positive[j] == (w >= 0)
		}
		s.Try(x)
		s.meter.Add(tryCost * len(x))
		s.readWindow()
	})
}

// meet calls try with each set of the numbers whose sum, plus offset, is in the window.
// It reports whether it got to the end.
func (s *search) meet(numbers []int64, offset int64, try func(set uint64)) bool {
	half := len(numbers) / 2
	if !s.fill(&s.left, numbers[:half]) || !s.fill(&s.right, numbers[half:]) {
		return false
	}
	right := s.right.sums
	above := len(right) // the first that brings the sum above the target
	for i, sum := range s.left.sums {
		sum += offset
		for above > 0 && sum+right[above-1] > 0 {
			above--
		}
		s.meter.Add(2)
		// Nearest first, as that narrows the window most.
		for k := above - 1; k >= 0 && sum+right[k] >= s.least && s.least <= s.most && !s.stopped(); k-- {
			try(uint64(s.left.sets[i]) | uint64(s.right.sets[k])<<half)
		}
		for k := above; k < len(right) && sum+right[k] <= s.most && s.least <= s.most && !s.stopped(); k++ {
			try(uint64(s.left.sets[i]) | uint64(s.right.sets[k])<<half)
		}
		if s.least > s.most || s.stopped() {
			return false
		}
	}
	return true
}

// list is every set of some numbers, in order of sum.
type list struct {
	sums []int64
	sets []uint32
}

// fill lists the sets, and reports whether it was left to finish. Each number
// merges the list with a shifted copy of itself, in place from the top.
func (s *search) fill(l *list, numbers []int64) bool {
	l.sums, l.sets = lists.Resize(l.sums, 1<<len(numbers)), lists.Resize(l.sets, 1<<len(numbers))
	sums, sets := l.sums, l.sets
	sums[0], sets[0] = 0, 0
	for k, n := range numbers {
		bit := 1 << k
		// Once the shifted copy has run out, the rest is in place.
		for plain, shifted := bit-1, bit-1; shifted >= 0; {
			to := plain + shifted + 1
			if plain >= 0 && sums[plain] > sums[shifted]+n {
				sums[to], sets[to] = sums[plain], sets[plain]
				plain--
			} else {
				sums[to], sets[to] = sums[shifted]+n, sets[shifted]|uint32(bit)
				shifted--
			}
			if to%(1<<16) == 0 && s.ctx.Err() != nil {
				return false
			}
		}
		s.meter.Add(2 * bit)
	}
	return !s.stopped()
}
