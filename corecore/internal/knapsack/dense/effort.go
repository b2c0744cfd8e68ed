package dense

import (
	"math"
	"sync"
)

// How work is shared between the proof and the tabu search. All of it is counted, not timed.
const (
	// headStart is the work that the proof does alone. Small problems end within it.
	headStart = 3000 * ticksPerUnit
	// The tabu search gets leastTabu while the proof is forecast to end within nearEnd times the
	// work done so far, and mostTabu once that is beyond farEnd.
	leastTabu, mostTabu = 1.0 / 20, 0.9
	nearEnd, farEnd     = 30, 3e4
	// The work of a proof grows as this power of the number of sets of flips that it covers.
	setsPower = 0.7
	// memory is the weight that earlier improvements keep at each new one.
	memory = 0.7
)

// effort decides the tabu search's share, from two measures of progress: how near the proof
// is to its end, and which of the two searches has found the latest solutions.
type effort struct {
	mu        sync.Mutex
	reviewAt  int64
	hopeless  float64 // 0 if the proof is near its end, 1 if it is far
	tabuMerit float64 // its part in recent improvements, from 0 to 1
}

func (e *effort) improved(byTabu bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.tabuMerit *= memory
	if byTabu {
		e.tabuMerit += 1 - memory
	}
}

func (e *effort) tabuShare(a *agenda, total int64) float64 {
	e.mu.Lock()
	defer e.mu.Unlock()
	if total >= e.reviewAt {
		e.reviewAt = total + total/4
		forecast := setsPower * math.Log(a.remainingFactor())
		e.hopeless = min(max((forecast-math.Log(nearEnd))/math.Log(farEnd/nearEnd), 0), 1)
	}
	return leastTabu + (mostTabu-leastTabu)*e.hopeless*(1+2*e.tabuMerit)/3
}

// remainingFactor estimates the ratio of all sets of flips in the open cores to those covered so far.
func (a *agenda) remainingFactor() float64 {
	a.mu.Lock()
	defer a.mu.Unlock()
	const mostCores, mostColumns = 16, 900 // keep this quick, and the counts finite
	done, all := 1.0, 1.0
	for _, j := range a.steps[:min(len(a.steps), mostCores)] {
		s := j.step
		counter := newSetCounter(s.root.Value - float64(a.board.Cutoff()-s.base))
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
