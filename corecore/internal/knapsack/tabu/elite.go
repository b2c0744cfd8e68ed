package tabu

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	episodeMoves = 1500
	eliteSize    = 24
	// apart is the distance within which two points count as one find.
	apart = 4
	// variation is the spread of the logarithm of a setting from one episode to the next.
	variation = 0.2
	// crossing is the chance of starting between two of the best points, not where the last episode ended.
	crossing = 0.3
	// mostSlots bounds the columns at 1 in a core, and spare is the room left for flips to change their number.
	mostSlots = 64
	spare     = 4
)

// settings shape an episode.
type settings struct {
	price float64 // see problem.prices
	slots float64 // columns at 1 in the core
	blur  float64 // of the reduced costs, when the core is chosen
}

var firstSettings = settings{price: 0.7, slots: 43, blur: 0.2}

// stricter is for when nothing feasible is found. Once profit has ceased to matter, it starts again.
func (s settings) stricter() settings {
	if s.price *= 1.3; s.price > 200 {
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
	s.blur = vary(s.blur, 0.05, 1)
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
