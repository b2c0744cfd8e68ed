package dense

import (
	"math"
	"sync"
)

// effort decides the tabu search's share, from two measures of progress: how near the proof
// is to its end, and which of the two searches has found the latest solutions.
type effort struct {
	mu        sync.Mutex
	reviewAt  int64   // the ticks at which distance is forecast again
	distance  float64 // of the proof from its end: 0 if near, 1 if far
	tabuMerit float64 // its part in recent improvements, from 0 to 1
}

func (e *effort) improved(byTabu bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.tabuMerit *= meritDecay
	if byTabu {
		e.tabuMerit += 1 - meritDecay
	}
}

func (e *effort) tabuShare(q *queue, total int64) float64 {
	e.mu.Lock()
	defer e.mu.Unlock()
	if total >= e.reviewAt {
		e.reviewAt = total + total/4
		forecast := setsPower * math.Log(q.remainingFactor())
		e.distance = min(max((forecast-math.Log(nearEnd))/math.Log(farEnd/nearEnd), 0), 1)
	}
	return leastTabu + (mostTabu-leastTabu)*e.distance*(1+2*e.tabuMerit)/3
}

// remainingFactor estimates the ratio of all sets of flips in the open expansions to those covered so far.
func (q *queue) remainingFactor() float64 {
	q.mu.Lock()
	defer q.mu.Unlock()
	const mostExpansions, mostColumns = 16, 900 // keep this quick, and the counts finite
	done, all := 1.0, 1.0
	for _, j := range q.steps[:min(len(q.steps), mostExpansions)] {
		s := j.step
		counter := newSetCounter(s.root.Value - float64(q.incumbent.Cutoff()-s.base))
		for col := range min(s.first+len(s.paths)-1, mostColumns) {
			if s.root.tag(col) > 0 {
				counter.add(s.root.cost(col))
			}
			if col == s.col {
				done += counter.sets()
			}
		}
		all += counter.sets()
	}
	return all / done
}
