package tabu

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// episodeMoves trades the depth of one walk against the number of working sets tried.
	episodeMoves = 1500
	// eliteSize trades variety against the quality of the points and settings that are picked.
	eliteSize = 24
	// apart is the Hamming distance within which only the better of two points is kept.
	apart = 4
	// variation is the spread of the logarithm of a setting from one episode to the next.
	variation = 0.2
	// crossing is the chance of starting between two of the best points, not where the last episode ended.
	crossing = 0.3
	// mostSlots bounds the columns at 1 in a working set, and spare is the room left for flips to change their number.
	mostSlots, spare = 64, 4
)

// settings shape an episode.
type settings struct {
	price float64 // see problem.prices
	slots float64 // columns at 1 in the working set
	noise float64 // added to the reduced costs, when the working set is chosen
}

var firstSettings = settings{price: 0.7, slots: 43, noise: 0.2}

// stricter raises the prices, for when nothing feasible is found. Once they drown the profits, they start low again.
func (s settings) stricter() settings {
	s.price *= 1.3
	if s.price > 200 {
		s.price = 2 * firstSettings.price
	}
	s.slots = min(s.slots+2, mostSlots-spare)
	return s
}

func (s settings) varied(rng *rand.Rand) settings {
	vary := func(v, least, most float64) float64 {
		return min(max(v*math.Exp(variation*rng.NormFloat64()), least), most)
	}
	s.price = vary(s.price, 0.2, 200)
	s.slots = vary(s.slots, 16, mostSlots-spare)
	s.noise = vary(s.noise, 0.05, 1)
	return s
}

// point is a feasible point.
type point struct {
	x     []bool
	value int64
}

// episode is the best point that one episode found, and how.
type episode struct {
	point
	settings settings
}

// elite is the best episodes, best first, no two of whose points are near each other.
type elite []episode

func (e *elite) admit(candidate episode) {
	near := func(other episode) bool {
		differences := 0
		for j, on := range other.x {
			if on != candidate.x[j] {
				differences++
			}
		}
		return differences <= apart
	}
	place := 0
	for ; place < len(*e) && (*e)[place].value >= candidate.value; place++ {
		if near((*e)[place]) {
			return
		}
	}
	*e = slices.Insert(slices.DeleteFunc(*e, near), place, candidate)
	*e = (*e)[:min(len(*e), eliteSize)]
}

func (e elite) pick(rng *rand.Rand) episode { return e[rng.IntN(len(e))] }
