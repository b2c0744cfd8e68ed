package cuts

// The bounds of the columns, simple and variable. A variable bound limits a column by an integer one,
// as a flow is limited by its capacity times the switch that opens it. One that the point violates is
// itself a cut, known as an implied bound.

import (
	"math"

	"cipc/corecore/internal/engine"
)

// column is a column at the root.
type column struct {
	engine.Domain
	reach float64 // its greatest magnitude
	// nearest is the variable bounds that are nearest to the point, from below and from above, or nil.
	nearest [2]*variableBound
}

func (c *column) bound(upper bool) float64 {
	if upper {
		return c.Upper
	}
	return c.Lower
}

func (c *column) nearerUpper(x float64) bool { return c.Upper-x < x-c.Lower }

// wide reports whether a column is neither fixed nor an integer with two values.
func (c *column) wide() bool {
	return c.Upper-c.Lower > 1 || c.Kind == engine.Continuous && !c.Fixed()
}

// variableBound is sign·x[col] ≤ slope·x[on] + constant.
type variableBound struct {
	col, on               int32
	sign, slope, constant float64
	slack                 float64 // at the point
}

func (s *Separator) readColumns(domains []engine.Domain) {
	p := s.lp.Problem()
	s.mixed, s.open = false, false
	for j := range s.columns {
		c := column{Domain: domains[j]}
		c.reach = max(-c.Lower, c.Upper)
		if math.IsInf(c.reach, 0) && p.Tolerant {
			c.reach = openReach * max(1, math.Abs(s.x[j]), math.Abs(min(max(0, c.Lower), c.Upper)))
		}
		s.columns[j], s.mixed, s.open = c, s.mixed || c.wide(), s.open || math.IsInf(c.reach, 0)
	}
	s.meter.Add(10 * len(s.columns))
}

// readVariableBounds reads the rows that have two columns that are not fixed.
func (s *Separator) readVariableBounds() {
	p := s.lp.Problem()
	s.bounds = s.bounds[:0]
	for i := range s.given {
		if s.rows[i].length != 2 || !s.rows[i].wide {
			continue
		}
		cols, weights := p.Row(i)
		for sign, side := range [2]float64{-p.Lower[i], p.Upper[i]} {
			if side == engine.Inf {
				continue
			}
			for k, j := range cols {
				s.add(j, float64(2*sign-1), weights[k])
			}
			s.sum.right.sum = side
			pair, right := s.drain(s.draft.entries[:0])
			s.draft.entries = pair
			for k, x := range pair {
				if s.addVariableBound(x, pair[1-k], right.above()) {
					s.rows[i].isBound = true
				}
			}
		}
	}
}

// addVariableBound takes in x + y ≤ right as a bound on the column of x, if it can serve as one.
func (s *Separator) addVariableBound(x, y entry, right float64) bool {
	bounded, on := &s.columns[x.col], &s.columns[y.col]
	if !bounded.wide() || on.Kind == engine.Continuous || on.wide() && bounded.Kind != engine.Continuous {
		return false
	}
	size := math.Abs(x.weight)
	b := variableBound{col: x.col, on: y.col, sign: x.weight / size, slope: -y.weight / size}
	constant := total{sum: right / size}
	constant.err = math.Abs(math.FMA(constant.sum, size, -right)) / size
	if err := math.FMA(b.slope, size, y.weight); err != 0 {
		constant.err += math.Abs(err) / size * on.reach
	}
	b.constant = constant.above()
	if b.constant == engine.Inf {
		return false
	}
	s.bounds = append(s.bounds, b)
	return true
}

// measureBounds finds the nearest variable bounds of each column.
func (s *Separator) measureBounds() {
	for k := range s.bounds {
		s.columns[s.bounds[k].col].nearest = [2]*variableBound{}
	}
	for k := range s.bounds {
		b := &s.bounds[k]
		b.slack = b.slope*s.x[b.on] + b.constant - b.sign*s.x[b.col]
		nearest := &s.columns[b.col].nearest[int(b.sign+1)/2]
		if b.col != b.on && (*nearest == nil || b.slack < (*nearest).slack) {
			*nearest = b
		}
	}
	s.meter.Add(10 * len(s.bounds))
}

// substitute returns the variable bound to measure a column from, or nil for a simple one. That is
// the nearest. In a tie, it is a variable bound whose slack has a positive weight, and so drops out.
// For a flow that is at its capacity with its switch on, either may be better, and full decides.
func (s *Separator) substitute(e entry, full bool) (chosen *variableBound) {
	c, x := &s.columns[e.col], s.x[e.col]
	distance := min(x-c.Lower, c.Upper-x)
	for _, b := range c.nearest {
		if b == nil {
			continue
		}
		if b.slack < distance-atBound || b.slack <= distance+atBound && b.sign*e.weight < 0 && (full || s.x[b.on] < 1-atBound) {
			chosen, distance = b, b.slack
		}
	}
	return chosen
}

// distance returns how far a column is from its nearest bound of either kind.
func (s *Separator) distance(col int32) float64 {
	c := &s.columns[col]
	distance := min(s.x[col]-c.Lower, c.Upper-s.x[col])
	for _, b := range c.nearest {
		if b != nil {
			distance = min(distance, b.slack)
		}
	}
	return distance
}

func (s *Separator) separateImpliedBounds() {
	for k := range s.bounds {
		if b := &s.bounds[k]; b.slack < -minViolation {
			s.addBound(b, 1)
			s.emit(2)
		}
	}
}
