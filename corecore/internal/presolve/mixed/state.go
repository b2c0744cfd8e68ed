package mixed

// The matrix is linked both ways. Every edit keeps the activities of the rows up to date, and queues the rows that it touches.

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
	"cipc/internal/linear"
)

// end picks the lower or the upper one of two bounds, sides or activities, so that each rule is written once.
type end uint8

const (
	lower end = iota
	upper
)

var ends = [...]end{lower, upper}

func (e end) other() end { return e ^ 1 }

// sign returns the direction in which the end lies.
func (e end) sign() float64 { return float64(2*int(e) - 1) }

// open returns the infinity at the end.
func (e end) open() float64 { return e.sign() * engine.Inf }

func isOpen(v float64) bool { return math.IsInf(v, 0) }

// entry is a nonzero, or with a weight of 0 one that has been deleted.
type entry struct {
	row, col int32
	weight   float64
}

// across returns the end of the row towards which the column moves it by going to e, and vice versa.
func (x *entry) across(e end) end {
	if x.weight < 0 {
		return e.other()
	}
	return e
}

// line is the entries of a row or a column.
type line struct {
	all  []*entry
	size int // of those that are not deleted
}

// entries returns those that are not deleted. A deletion and another call spoil the slice.
func (l *line) entries() []*entry {
	if len(l.all) > l.size {
		l.all = slices.DeleteFunc(l.all, func(x *entry) bool { return x.weight == 0 })
	}
	return l.all
}

// activity is the least or the greatest value of a row: a sum, and the number of terms left out of it for having no bound.
type activity struct {
	engine.Sum
	open int32
}

// count adds the term weight·bound if times is 1, and takes it away if −1.
func (a *activity) count(times int32, weight, bound float64) {
	if math.Abs(bound) >= hugeBound {
		a.open += times
	} else {
		a.Add(float64(times)*weight, bound)
	}
}

type row struct {
	line
	side     [2]float64
	activity [2]activity
	kinds    [3]int32 // the number of columns of each kind
	widest   float64  // no term ranges over more, unless the row is queued
	whole    bool     // no column is Continuous, and the weights and sides are known to be whole
	general  bool     // some column was not binary when the row was last measured
	queued   bool
	saved    bool // on the trail
	slacks   uint8
}

func (r *row) equality() bool { return r.side[lower] == r.side[upper] }

// only returns the side of a row that has just one.
func (r *row) only() (e end, ok bool) {
	if isOpen(r.side[lower]) {
		return upper, !isOpen(r.side[upper])
	}
	return lower, isOpen(r.side[upper])
}

type column struct {
	line
	bound   [2]float64
	profit  float64
	kind    linear.Kind
	removed bool
	moves   uint8 // of its bounds by propagation, outside probing
}

func (c *column) fixed() bool      { return c.bound[lower] == c.bound[upper] }
func (c *column) continuous() bool { return c.kind == engine.Continuous }
func (c *column) width() float64   { return c.bound[upper] - c.bound[lower] }
func (c *column) binary() bool     { return c.domain().Binary() }

func (c *column) domain() engine.Domain {
	return engine.Domain{Lower: c.bound[lower], Upper: c.bound[upper], Kind: c.kind}
}

// state is a problem under reduction. Rows and columns keep their numbers until the end.
type state struct {
	engine.Rules
	work.Meter
	ctx     context.Context
	limit   int64 // ticks
	source  *engine.Problem
	keepAll bool

	rows     []row
	cols     []column
	nonzeros int
	offset   engine.Sum
	base     []float64     // the values of the fixed columns
	steps    []engine.Step // for the other removed ones

	queue   []int32 // rows to tidy
	settled []int32 // columns that are fixed and not yet removed
	trail   *trail  // while probing
	probed  int32   // the column at which probing goes on

	changes, removed      int
	infeasible, cancelled bool
	scratch               []float64
}

// dual reports whether a feasible point may be dropped for one that is no worse.
func (s *state) dual() bool { return !s.keepAll && !s.KeepAll }

func load(ctx context.Context, p *engine.Problem, keepAll bool) *state {
	s := &state{
		Rules: p.Rules, Meter: work.Meter{Rate: work.Presolve}, ctx: ctx, source: p, keepAll: keepAll,
		limit: baseWork + workPerEntry*int64(len(p.Col)+p.Cols()), nonzeros: len(p.Col),
		rows: make([]row, p.Rows()), cols: make([]column, p.Cols()), base: make([]float64, p.Cols()),
	}
	entries, links := make([]entry, len(p.Col)), make([]*entry, 2*len(p.Col))
	for _, j := range p.Col {
		s.cols[j].size++
	}
	for j, d := range p.Domains {
		c := &s.cols[j]
		c.all, links = links[:0:c.size], links[c.size:]
		c.bound, c.kind, c.profit = [2]float64{d.Lower, d.Upper}, d.Kind, p.Profit[j]
		s.infeasible = s.infeasible || d.Lower > d.Upper
		if c.fixed() {
			s.settled = append(s.settled, int32(j))
		}
	}
	for i := int32(0); int(i) < p.Rows() && !s.cancelled; i++ {
		r := &s.rows[i]
		cols, weights := p.Row(int(i))
		r.size, r.side = len(cols), [2]float64{p.Lower[i], p.Upper[i]}
		r.all, links = links[:r.size:r.size], links[r.size:]
		for k, j := range cols {
			x, c := &entries[p.Start[i]+k], &s.cols[j]
			*x = entry{i, j, weights[k]}
			r.all[k], c.all = x, append(c.all, x)
			r.kinds[c.kind]++
		}
		s.measure(r)
		s.enqueue(i)
		s.spend(10 + 6*len(cols))
	}
	return s
}

// measure computes the activities of r afresh.
func (s *state) measure(r *row) {
	r.activity, r.widest, r.general = [2]activity{}, 0, false
	for _, x := range r.entries() {
		s.count(1, x)
		c := &s.cols[x.col]
		r.widest, r.general = max(r.widest, math.Abs(x.weight)*c.width()), r.general || !c.binary()
	}
	s.spend(2 * sumCost * r.size)
}

func (s *state) count(times int32, x *entry) {
	r, c := &s.rows[x.row], &s.cols[x.col]
	r.activity[x.across(lower)].count(times, x.weight, c.bound[lower])
	r.activity[x.across(upper)].count(times, x.weight, c.bound[upper])
}

func (s *state) enqueue(i int32) {
	if r := &s.rows[i]; !r.queued {
		r.queued, s.queue = true, append(s.queue, i)
	}
}

// setWeight changes an entry, which may be new, or with 0 deletes it.
func (s *state) setWeight(x *entry, weight float64) {
	r, c := &s.rows[x.row], &s.cols[x.col]
	grown := 0
	if x.weight != 0 {
		s.count(-1, x)
		grown--
	}
	x.weight = weight
	if weight != 0 {
		s.count(1, x)
		grown++
	}
	if grown > 0 {
		r.all, c.all = append(r.all, x), append(c.all, x)
	}
	r.size, c.size, s.nonzeros = r.size+grown, c.size+grown, s.nonzeros+grown
	r.kinds[c.kind] += int32(grown)
	r.whole = r.whole && engine.IsWhole(weight) && (weight == 0 || !c.continuous())
	s.enqueue(x.row)
	s.Add(4 * sumCost)
}

// find returns the entry at a place, or a new one with no weight.
func (s *state) find(i, j int32) *entry {
	shorter := s.rows[i].all
	if len(s.cols[j].all) < len(shorter) {
		shorter = s.cols[j].all
	}
	s.Add(len(shorter))
	for _, x := range shorter {
		if x.row == i && x.col == j && x.weight != 0 {
			return x
		}
	}
	return &entry{row: i, col: j}
}

func (s *state) setSide(i int32, e end, side float64) {
	r := &s.rows[i]
	r.side[e], r.whole = side, r.whole && engine.IsWhole(side)
	s.enqueue(i)
}

// shift subtracts weight·value from one side of a row.
func (s *state) shift(i int32, e end, weight, value float64) {
	if isOpen(value) {
		s.setSide(i, e, e.open())
		return
	}
	var load engine.Sum
	load.Add(weight, value)
	s.setSide(i, e, s.Subtract(s.rows[i].side[e], load, e.sign()))
}

func (s *state) dropRow(i int32) {
	r := &s.rows[i]
	for _, x := range r.entries() {
		x.weight = 0
		s.cols[x.col].size--
	}
	s.nonzeros -= r.size
	*r = row{side: [2]float64{lower.open(), upper.open()}, queued: r.queued}
	s.changes++
}

func (r *row) dropped() bool { return r.size == 0 && isOpen(r.side[lower]) && isOpen(r.side[upper]) }

func (s *state) setKind(j int32, kind linear.Kind) {
	c := &s.cols[j]
	for _, x := range c.entries() {
		s.rows[x.row].kinds[c.kind]--
		s.rows[x.row].kinds[kind]++
		s.enqueue(x.row)
	}
	c.kind = kind
	s.changes++
}

// moveBound sets a bound, whether that narrows the domain or not.
func (s *state) moveBound(j int32, e end, bound float64) {
	c := &s.cols[j]
	if s.trail != nil {
		s.trail.save(s, j)
	}
	for _, x := range c.entries() {
		a := &s.rows[x.row].activity[x.across(e)]
		a.count(-1, x.weight, c.bound[e])
		a.count(1, x.weight, bound)
		s.enqueue(x.row)
	}
	c.bound[e] = bound
	s.spend(4 + (1+2*sumCost)*c.size)
}

// tighten moves a bound inwards to the given one, which must be whole unless the column is Continuous.
func (s *state) tighten(j int32, e end, bound float64) {
	c := &s.cols[j]
	if crossed := e.sign() * (c.bound[e.other()] - bound); crossed > 0 {
		if !s.Tolerant || !c.continuous() || crossed > clearly*max(1, math.Abs(bound)) {
			s.infeasible = true
			return
		}
		bound = c.bound[e.other()]
	}
	if !(e.sign()*bound < e.sign()*c.bound[e]) {
		return
	}
	s.moveBound(j, e, bound+0) // not −0
	if s.trail == nil {
		s.changes++
		if c.fixed() {
			s.settled = append(s.settled, j)
		}
	}
}

// fix gives a column one of its values.
func (s *state) fix(j int32, value float64) {
	s.tighten(j, lower, value)
	s.tighten(j, upper, value)
}

// removeFixed moves a fixed column into the sides and the constant.
func (s *state) removeFixed(j int32) {
	c := &s.cols[j]
	if c.removed {
		return
	}
	value := c.bound[lower]
	for _, x := range c.entries() {
		s.shift(x.row, lower, x.weight, value)
		s.shift(x.row, upper, x.weight, value)
		s.setWeight(x, 0)
	}
	s.offset.Add(c.profit, value)
	s.base[j] = value
	s.remove(j)
}

// remove marks a column that no row holds any more.
func (s *state) remove(j int32) {
	s.cols[j].removed, s.cols[j].profit = true, 0
	s.removed++
	s.changes++
}
