package cuts

// Cuts from single rows, and from sums of rows along a path (Marchand and Wolsey 2001). A column that
// is far from its bounds spoils a rounding, so a path goes on with a tight row that cancels the worst
// one. In a network the sum is the balance of a set of nodes, and in a plan that of a run of periods.

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

const (
	// halvings is the multiplier of a first row, which keeps the halves of a whole divisor whole.
	halvings = 8
	// maxPath is the most rows in a path. Longer ones seldom give a cut, and then a dense one.
	maxPath = 6
)

func (s *Separator) tight(i int) bool {
	r := &s.rows[i]
	return r.slack <= atBound*r.mass || !s.lp.Slack(i)
}

// separateRows rounds single rows of binaries.
func (s *Separator) separateRows(ctx context.Context) {
	for range s.rows {
		s.nextRow = (s.nextRow + 1) % len(s.rows)
		i, r := s.nextRow, &s.rows[s.nextRow]
		if r.wide || r.mass == float64(r.length) || r.slack > minViolation*r.mass && s.lp.Slack(i) {
			continue
		}
		if s.spent(ctx) {
			return
		}
		if s.setBase([]multiple{{int32(i), -r.sign * halvings}}) {
			s.roundBest()
		}
	}
}

// separatePaths starts a path at each row that has a wide column. Cuts and variable bounds must be tight.
func (s *Separator) separatePaths(ctx context.Context) {
	if !s.mixed {
		return
	}
	links := s.links()
	var path []multiple
	for range s.rows {
		s.nextPath = (s.nextPath + 1) % len(s.rows)
		r := &s.rows[s.nextPath]
		if !r.wide || !s.tight(s.nextPath) && (s.nextPath >= s.given || r.isBound) {
			continue
		}
		if s.spent(ctx) {
			return
		}
		path = append(path[:0], multiple{int32(s.nextPath), -r.sign * halvings})
		// Half the paths go on after a cut, as a longer one may give a better.
		for (!s.cutPath(path) || s.random.IntN(2) == 0) && len(path) < maxPath && !r.isBound {
			next := s.nextLink(links, path)
			if next.times == 0 {
				break
			}
			path = append(path, next)
		}
	}
}

// cutPath tries the sum of a path and its negative, and reports whether either gave a cut.
func (s *Separator) cutPath(path []multiple) bool {
	before := len(s.found)
	for turn := 0; turn < 2 && s.setBase(path) && len(s.base.inside) > 0; turn++ {
		s.liftFlowCover(s.roundBest())
		for k := 0; turn == 0 && k < len(path); k++ {
			path[k].times = -path[k].times
		}
	}
	return len(s.found) > before
}

// links lists, for each wide column that is off its bounds, its entries in the tight rows.
func (s *Separator) links() lists.Flat[engine.Entry] {
	p := s.lp.Problem()
	return lists.Gather(p.Cols(), func(put func(int32, engine.Entry)) {
		for i, r := range s.rows {
			if !r.wide || r.isBound || !s.tight(i) {
				continue
			}
			for at := p.Start[i]; at < p.Start[i+1]; at++ {
				if j := p.Col[at]; s.columns[j].wide() && s.distance(j) > atBound {
					put(j, engine.Entry{Row: int32(i), At: int32(at)})
				}
			}
			s.meter.Add(5 * (p.Start[i+1] - p.Start[i]))
		}
	})
}

// nextLink returns the multiple of a new row that cancels the worst column of the base, or the zero multiple.
// Among the rows that can, it draws one at random, and the short ones more often.
func (s *Separator) nextLink(links lists.Flat[engine.Entry], path []multiple) (next multiple) {
	const (
		maxRatio     = 1e4  // between the multipliers of a path
		integerShare = 1e-3 // an integer off its bounds is rounded too, so it comes after the reals
	)
	weights, worst := s.lp.Problem().Weight, 0.0
	for _, e := range s.base.columns {
		entries := links.At(e.col)
		if len(entries) == 0 {
			continue
		}
		harm := s.distance(e.col) * math.Abs(e.weight)
		if s.columns[e.col].Kind == engine.Integer {
			harm *= integerShare
		}
		if harm <= worst {
			continue
		}
		shortest := engine.Inf
		for _, link := range entries {
			times := -e.weight / weights[link.At]
			length := float64(s.rows[link.Row].length) * (0.5 + s.random.Float64())
			ratio := math.Abs(times) / halvings
			if length < shortest && max(ratio, 1/ratio) < maxRatio && !slices.ContainsFunc(path, func(m multiple) bool { return m.row == link.Row }) {
				next, shortest, worst = multiple{link.Row, times}, length, harm
			}
		}
		s.meter.Add(15 * len(entries))
	}
	s.meter.Add(5 * len(s.base.columns))
	return next
}
