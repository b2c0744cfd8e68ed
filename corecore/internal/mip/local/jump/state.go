package jump

// A broken row costs its weight times a fixed part plus its violation, in units of its mean entry.
// A move is scored by making it, with all that is derived from it, and then taking it back.

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
	"cipc/internal/lists"
)

const (
	// brokenCost is the fixed part. It makes a row that is only just broken worth repairing, whatever its scale.
	brokenCost = 0.1
	// tolerance is the violation that is put down to rounding, relative to the size of a row that is not whole.
	tolerance = engine.Feasibility / 1000
	// maxValue keeps the values well within the whole numbers of a float64.
	maxValue = 1 << 50
)

type row struct {
	activity, lower, upper float64
	tolerance              float64
	weight, unit           float64
}

// shortfall returns what must be added to the activity to bring it within the sides.
func (r *row) shortfall() float64 {
	switch {
	case r.activity > r.upper+r.tolerance:
		return r.upper - r.activity
	case r.activity < r.lower-r.tolerance:
		return r.lower - r.activity
	}
	return 0
}

func (r *row) penalty() float64 {
	if shortfall := r.shortfall(); shortfall != 0 {
		return r.weight * (brokenCost + r.unit*math.Abs(shortfall))
	}
	return 0
}

// setting is a value of a column, or the activity of a row.
type setting struct {
	index int32
	value float64
}

// mark is a state to go back to.
type mark struct {
	rows, cols    int
	value, relief float64
}

// state is a point, which may break rows.
type state struct {
	*model
	meter   work.Meter
	x       []float64
	rows    []row
	derived []bool // by column
	value   float64
	relief  float64   // the penalty removed since the last commit
	broken  lists.Set // rows, at the last commit

	oldRows, oldCols []setting // since the last commit
	due              []int32   // definitions whose rows have changed
	idle             []bool    // by definition: it is in force, and not due
}

func newState(p *engine.Problem) *state {
	s := &state{
		model: newModel(p), meter: work.Meter{Rate: work.LocalSearch}, x: make([]float64, p.Cols()),
		rows: make([]row, p.Rows()), derived: make([]bool, p.Cols()), broken: lists.NewSet(p.Rows()),
	}
	s.idle = make([]bool, len(s.definitions))
	for i := range s.objective() {
		var total float64
		whole := true
		for _, t := range s.terms.At(i) {
			total += math.Abs(t.weight)
			whole = whole && engine.IsWhole(t.weight) && p.Domains[t.index].Kind != engine.Continuous
		}
		r := row{lower: p.Lower[i], upper: p.Upper[i], unit: 1}
		if total > 0 {
			r.unit = float64(len(s.terms.At(i))) / total
		}
		if !whole {
			r.tolerance = tolerance * (total + min(math.Abs(r.lower), math.Abs(r.upper), maxValue))
		}
		s.rows[i] = r
	}
	s.meter.Add(60 * s.size())
	return s
}

// clamp returns the value of a column that is nearest to v.
func (s *state) clamp(j int32, v float64) float64 {
	d := &s.Domains[j]
	return min(max(min(max(v, -maxValue), maxValue), d.Lower), d.Upper)
}

// reset moves to x, with or without the optional definitions, and forgets the weights.
func (s *state) reset(x []float64, optional bool) {
	copy(s.x, x)
	s.value = s.Value(x)
	for i := range s.objective() {
		r := &s.rows[i]
		r.activity, r.weight = 0, 1
		for _, t := range s.terms.At(i) {
			r.activity += t.weight * x[t.index]
		}
		s.broken.Put(i, r.shortfall() != 0)
	}
	for k, d := range s.definitions {
		s.idle[k] = false
		for _, j := range d.cols {
			s.derived[j] = optional || !d.optional
		}
		if s.derived[d.cols[0]] {
			s.due = append(s.due, int32(k))
		}
	}
	s.settle()
	s.meter.Add(3 * s.size())
}

// move gives a column a value, and derives the others.
func (s *state) move(j int32, value float64) {
	s.set(j, value)
	s.settle()
}

func (s *state) set(j int32, value float64) {
	step, entries := value-s.x[j], s.entries.At(j)
	if step == 0 {
		return
	}
	s.oldCols = append(s.oldCols, setting{j, s.x[j]})
	s.x[j], s.value = value, s.value+step*s.Profit[j]
	for _, e := range entries {
		r := &s.rows[e.index]
		s.oldRows = append(s.oldRows, setting{e.index, r.activity})
		before := r.penalty()
		r.activity += step * e.weight
		s.relief += before - r.penalty()
		if k := s.defines[e.index]; k != none && s.idle[k] {
			s.idle[k], s.due = false, append(s.due, k)
		}
	}
	s.meter.Add(12 + 7*len(entries))
}

// settle derives the columns whose rows have changed.
func (s *state) settle() {
	for next := 0; next != len(s.due); next++ { // the list grows meanwhile
		k := s.due[next]
		cols := s.definitions[k].cols
		for _, j := range cols[1:] {
			s.set(j, s.finite(j, s.preferred[j]))
		}
		for _, j := range cols {
			s.set(j, s.derive(j))
		}
		s.idle[k] = true
	}
	s.due = s.due[:0]
}

// finite returns the value of a column that is nearest to v, or to 0 if v is infinite.
func (s *state) finite(j int32, v float64) float64 {
	if math.IsInf(v, 0) {
		v = 0
	}
	return s.clamp(j, v)
}

// derive returns the value nearest to the preferred one that the defining rows of a column allow.
func (s *state) derive(j int32) float64 {
	least, most := -engine.Inf, engine.Inf
	for _, e := range s.defining[j] {
		r := &s.rows[e.index]
		a, b := (r.lower-r.activity)/e.weight, (r.upper-r.activity)/e.weight
		if e.weight < 0 {
			a, b = b, a
		}
		least, most = max(least, a), min(most, b)
	}
	if s.Domains[j].Kind != engine.Continuous {
		least, most = math.Ceil(least-tolerance), math.Floor(most+tolerance)
	}
	s.meter.Add(12 + 5*len(s.defining[j]))
	return s.finite(j, min(max(s.preferred[j], s.x[j]+least), s.x[j]+most))
}

func (s *state) mark() mark { return mark{len(s.oldRows), len(s.oldCols), s.value, s.relief} }

func (s *state) undo(m mark) {
	for at := len(s.oldRows) - 1; at >= m.rows; at-- {
		s.rows[s.oldRows[at].index].activity = s.oldRows[at].value
	}
	for at := len(s.oldCols) - 1; at >= m.cols; at-- {
		s.x[s.oldCols[at].index] = s.oldCols[at].value
	}
	s.oldRows, s.oldCols, s.value, s.relief = s.oldRows[:m.rows], s.oldCols[:m.cols], m.value, m.relief
}

// commit makes the moves so far final.
func (s *state) commit() {
	for _, old := range s.oldRows {
		s.broken.Put(old.index, s.rows[old.index].shortfall() != 0)
	}
	s.meter.Add(3 * len(s.oldRows))
	s.oldRows, s.oldCols, s.relief = s.oldRows[:0], s.oldCols[:0], 0
}
