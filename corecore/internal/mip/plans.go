package mip

// The kinds of core. Each plan sets a centre, and says how far each free column is trusted to
// keep its value there. All start from the paper's idea: the smaller a column's reduced cost,
// the more likely it is to move.

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

// doubt sets each column's trust from 0 to 1 by its reduced cost, with noise so that cores differ.
// Without reduced costs there is only the noise.
func (c *cores) doubt(reduced []float64) {
	var total float64
	if reduced != nil {
		for _, j := range c.free {
			total += math.Abs(reduced[j])
		}
	}
	// Ties are broken by an amount that is small beside the reduced costs at the edge of the core.
	jitter := 0.05 * float64(c.size) / float64(len(c.free))
	for _, j := range c.free {
		cost := jitter * c.rng.Float64()
		if total > 0 {
			cost += math.Abs(reduced[j]) * float64(len(c.free)) / total * (0.5 + c.rng.Float64())
		}
		c.trust[j] = cost / (1 + cost)
	}
	// The heavier a digit, the further its integer must move to change it.
	for _, n := range c.team.integers().list {
		lightest := c.trust[n[len(n)-1].literal.Col()]
		for _, d := range n {
			c.trust[d.literal.Col()] = 1 - (1-lightest)/math.Pow(d.weight, 0.25)
		}
	}
}

// recentPoint returns the last LP point of this worker, which changes as its tree grows, or the root's, or nil.
func (c *cores) recentPoint() []float64 {
	g := c.team.guide.Load()
	switch {
	case g == nil:
		return nil
	case c.warm != nil && c.rng.IntN(4) > 0:
		c.point = c.cursor.lpPoint(c.point)
		return c.point
	}
	return g.x
}

// aroundRelaxation frees the fractional columns, and those with small reduced costs (RENS).
func (c *cores) aroundRelaxation() { c.around(c.recentPoint(), c.team.guide.Load().reduced) }

func (c *cores) around(x, reduced []float64) {
	c.doubt(reduced)
	for _, j := range c.free {
		if c.centre[j] = x[j] > 0.5; simplex.IsFractional(x[j]) {
			c.centre[j] = x[j] > c.rng.Float64()
			c.trust[j] = -distance(x[j], engine.Fix(int(j), c.centre[j]))
		}
	}
}

// centreOnIncumbent is called only once there has been one; a restriction may lose it again.
func (c *cores) centreOnIncumbent() {
	var reduced []float64
	if g := c.team.guide.Load(); g != nil {
		reduced = g.reduced
	}
	c.doubt(reduced)
	copy(c.centre, c.team.incumbent())
}

// betweenRelaxationAndIncumbent frees the columns on which the two differ (RINS), and those
// with small reduced costs.
func (c *cores) betweenRelaxationAndIncumbent() {
	c.centreOnIncumbent()
	x := c.recentPoint()
	if x == nil {
		return
	}
	for _, j := range c.free {
		if away := distance(x[j], engine.Fix(int(j), c.centre[j])); away > simplex.Integrality {
			c.trust[j] = -away * c.rng.Float64()
		}
	}
}

// aroundRows frees the columns of a few rows that are near each other.
func (c *cores) aroundRows() {
	c.centreOnIncumbent()
	const far = 2
	for _, j := range c.free {
		c.trust[j] += far
	}
	var near []int32
	for tries := 0; len(near) < 2*c.size && tries < c.size+len(c.free)/8; tries++ {
		from := c.free[c.rng.IntN(len(c.free))]
		if len(near) > 0 && tries%16 != 0 {
			from = near[c.rng.IntN(len(near))]
		}
		for _, j := range c.randomRow(from) {
			if c.solver.Free(int(j)) && c.trust[j] >= far {
				c.trust[j] -= far
				if c.centre[j] {
					c.trust[j] = 0
				}
				near = append(near, j)
			}
		}
	}
}

// aroundOnes keeps most of the incumbent's ones, and lets propagation and the reduced costs decide
// which zeros may replace the others. Those others are found by a random walk, so that they interact.
func (c *cores) aroundOnes() {
	c.centreOnIncumbent()
	var ones []int32
	for _, j := range c.free {
		if c.centre[j] {
			ones = append(ones, j)
			c.trust[j] = 1 + c.rng.Float64()
		}
	}
	wanted := int(float64(len(ones)) * math.Sqrt(float64(c.size)/float64(len(c.free)+1)))
	var released []int32
	for tries := 0; len(released) < min(wanted, len(ones)); tries++ {
		one := ones[c.rng.IntN(len(ones))]
		if len(released) > 0 && tries < 8*wanted {
			one = c.rival(released[c.rng.IntN(len(released))])
		} else if tries > 16*wanted {
			return
		}
		if c.solver.Free(int(one)) && c.trust[one] >= 1 {
			c.trust[one] = -1
			released = append(released, one)
		}
	}
}

// rival returns a one that shares a row with a promising substitute for the given one, or else that one.
func (c *cores) rival(one int32) int32 {
	const samples = 8
	row, substitute := c.randomRow(one), one
	for range min(samples, len(row)) {
		j := row[c.rng.IntN(len(row))]
		if !c.centre[j] && c.solver.Free(int(j)) && (substitute == one || c.trust[j] < c.trust[substitute]) {
			substitute = j
		}
	}
	row = c.randomRow(substitute)
	if len(row) == 0 {
		return one
	}
	first := c.rng.IntN(len(row))
	for at := range row {
		if j := row[(first+at)%len(row)]; c.centre[j] && j != one {
			return j
		}
	}
	return one
}

// randomRow returns the columns of one of col's rows, or nil if it is in none.
func (c *cores) randomRow(col int32) []int32 {
	entries := c.team.columns().At(col)
	if len(entries) == 0 {
		return nil
	}
	cols, _ := c.team.Problem.Row(int(entries[c.rng.IntN(len(entries))].row))
	return cols
}
