package onerow

// The states are sorted by weight. Taking in an item merges the list with a shifted copy of itself.
// A state is dominated by one of no more weight and no less profit; if the row has a lower side too,
// only by one of the same weight.
//
// Each state remembers which of the last 64 items it flipped. When that word is full,
// it moves to an archive, so that a packing is read back along a short chain.

import (
	"iter"
	"math"
	"math/bits"
)

const stagesPerWord = 64

// history is the flips of one word of stages, and where the earlier ones are in the archive.
type history struct {
	flips   uint64
	earlier int32
}

type state struct {
	profit, weight int64
	flips          uint64
	earlier        int32
	count          int32
}

func (st *state) tally() tally { return tally{st.profit, st.weight, int64(st.count)} }

type list struct {
	all, spare []state
	stages     []int32 // the item of each merge
	archive    []history
}

func newList(start tally) list {
	return list{all: []state{{profit: start.profit, weight: start.weight, count: int32(start.count)}}}
}

func (l *list) outgrows(most int) bool { return len(l.all) > most || len(l.archive) > 2*most }

// beginStage returns the bit that stands for item k.
func (l *list) beginStage(k int) uint64 {
	at := len(l.stages) % stagesPerWord
	if at == 0 && len(l.stages) > 0 {
		for i := range l.all {
			st := &l.all[i]
			l.archive = append(l.archive, history{st.flips, st.earlier})
			st.flips, st.earlier = 0, int32(len(l.archive)-1)
		}
	}
	l.stages = append(l.stages, int32(k))
	return 1 << at
}

// flipped yields the items flipped by a state that was in the list after so many stages.
func (l *list) flipped(st state, stages int) iter.Seq[int] {
	return func(yield func(int) bool) {
		h := history{st.flips, st.earlier}
		for word := (stages - 1) / stagesPerWord; ; word, h = word-1, l.archive[h.earlier] {
			for flips := h.flips; flips != 0; flips &= flips - 1 {
				if !yield(int(l.stages[word*stagesPerWord+bits.TrailingZeros64(flips)])) {
					return
				}
			}
			if word == 0 {
				return
			}
		}
	}
}

// merge lets every state flip item k or not.
func (s *search) merge(k int, change tally) {
	l := &s.states
	bit := l.beginStage(k)
	old, merged := l.all, l.spare[:0]
	if cap(merged) < 2*len(old) {
		merged = make([]state, 0, 2*len(old)+len(old)/4)
	}
	packed, unpacked := s.order.neighbours()
	lastProfit, lastWeight := int64(math.MinInt64), int64(-1)
	for i, j := 0, 0; i < len(old) || j < len(old); {
		var st state
		if j < len(old) {
			st = old[j]
			st.profit, st.weight = st.profit+change.profit, st.weight+change.weight
		}
		if j == len(old) || i < len(old) && (old[i].weight < st.weight || old[i].weight == st.weight && old[i].profit >= st.profit) {
			st = old[i]
			i++
		} else {
			st.flips, st.count = st.flips|bit, st.count+int32(change.count)
			j++
		}
		if st.profit <= lastProfit && (s.lower == 0 || st.weight == lastWeight) {
			continue
		}
		lastProfit, lastWeight = st.profit, st.weight
		if st.profit >= s.cutoff && st.weight <= s.upper {
			s.consider(st, noItem)
		}
		if s.promising(&st, packed, unpacked) {
			merged = append(merged, st)
		}
	}
	l.all, l.spare = merged, old
	s.meter.Ticks += 2 * int64(len(old))
}

// promising reports whether flips outside the core could take st to the cutoff. They add weight
// at the efficiency of unpacked at best, and shed it at that of packed. That bound is concave in
// the final weight, so it is largest at a side of the row, or at st itself, which has been considered.
func (s *search) promising(st *state, packed, unpacked item) bool {
	short := s.cutoff - st.profit
	if !makesUp(short, s.upper-st.weight, packed, unpacked) && (s.lower == 0 || !makesUp(short, s.lower-st.weight, packed, unpacked)) {
		return false
	}
	for d := range s.counted {
		if s.counted[d].reaches(st.tally().plus(s.counted[d].open), s.cutoff) {
			return true
		}
	}
	return s.counted == nil
}

// makesUp reports whether a change of weight can gain short.
func makesUp(short, weight int64, packed, unpacked item) bool {
	rate := unpacked
	if weight < 0 {
		rate = packed
	}
	return weight != 0 && compareProducts(weight, rate.profit, short, rate.weight) >= 0
}
