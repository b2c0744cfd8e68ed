package cuts

// Cut selection: the most efficacious first, with a preference for short ones, and
// none that is nearly parallel to one already taken. The entries that cuts may add are limited,
// as every node of the search pays for them.

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxParallel is the largest cosine between two cuts of a round.
	maxParallel = 0.9
	// maxChosen is the most cuts in a round.
	maxChosen = 500
	// spareEntries is how many entries the cuts may have beyond those of the LP's own rows.
	spareEntries = 4000
)

// room returns the number of entries that may still be added.
func (s *separator) room() int {
	room, p := s.size+spareEntries, s.lp.Problem()
	for i := s.given; i < p.Rows(); i++ {
		if !s.lp.Slack(i) {
			room -= p.Start[i+1] - p.Start[i]
		}
	}
	return room
}

// maxLength returns the most entries in a cut from several rows.
func (s *separator) maxLength() int { return 200 + s.lp.Cols()/10 }

func (s *separator) selectCuts() []cut {
	for k := range s.found {
		s.found[k].efficacy /= math.Sqrt(float64(len(s.found[k].Col)))
	}
	slices.SortStableFunc(s.found, func(a, b cut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	chosen, room := s.found[:0], s.room()
	var cosines []float64
	type entry struct {
		cut    int
		weight float64
	}
	byCol := map[int32][]entry{}
	for _, c := range s.found {
		if len(chosen) == maxChosen {
			break
		}
		if len(c.Col) > room {
			continue
		}
		cosines = append(cosines[:0], make([]float64, len(chosen)+1)...)
		for k, j := range c.Col {
			others, w := byCol[j], float64(c.Weight[k])/c.norm
			for _, e := range others {
				cosines[e.cut] += w * e.weight
			}
			s.meter.Add(20 + len(others))
		}
		if slices.Max(cosines) > maxParallel {
			continue
		}
		for k, j := range c.Col {
			byCol[j] = append(byCol[j], entry{len(chosen), float64(c.Weight[k]) / c.norm})
		}
		s.meter.Add(40 * len(c.Col))
		chosen, room = append(chosen, c), room-len(c.Col)
	}
	return chosen
}
