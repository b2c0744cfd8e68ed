package simplex

// Setting up a basis: factoring it, computing its values and reduced costs from nothing, and
// keeping it dual feasible when bounds change.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/lp/lu"
)

// Basis is a snapshot of which variables are basic. It is immutable.
type Basis struct {
	members []member
	nextRow int32
}

// member is a basic variable, with a logical numbered by the identity of its row.
type member struct {
	variable int32
	weight   float32
}

// Basis returns a snapshot of the current basis.
func (lp *LP) Basis() *Basis {
	s := &Basis{members: make([]member, len(lp.basis)), nextRow: lp.nextRow}
	for p, b := range lp.basis {
		s.members[p] = member{b.variable, float32(min(b.weight, math.MaxFloat32))}
		if i := int(b.variable) - lp.n; i >= lp.original {
			s.members[p].variable = int32(lp.n) + lp.rows[i].id
		}
	}
	lp.tick(3 * len(lp.basis))
	return s
}

// Restore makes the next Solve start from a snapshot of this LP or of a clone. If rows have been
// deleted since, it starts from as much of the snapshot as fits.
func (lp *LP) Restore(s *Basis) {
	former := lp.former[:0]
	for _, b := range lp.basis {
		lp.position[b.variable], former = nonbasic, append(former, b.variable)
	}
	lp.basis, lp.former = lp.basis[:0], former
	admit := func(j int32, weight float64) {
		if len(lp.basis) < len(lp.rows) && lp.position[j] == nonbasic {
			lp.basis = append(lp.basis, basic{weight: weight})
			lp.makeBasic(j, int32(len(lp.basis)-1))
		}
	}
	for i := lp.rowFrom(s.nextRow); i < len(lp.rows); i++ {
		admit(int32(lp.n+i), 1)
	}
	for _, m := range s.members {
		if id := m.variable - int32(lp.n); int(id) < lp.original {
			admit(m.variable, float64(m.weight))
		} else if i := lp.rowFrom(id); i < len(lp.rows) && lp.rows[i].id == id {
			admit(int32(lp.n+i), float64(m.weight))
		}
	}
	for i := 0; len(lp.basis) < len(lp.rows); i++ {
		admit(int32(lp.n+i), 1)
	}
	for _, j := range former {
		if lp.position[j] == nonbasic {
			lp.makeNonbasic(j)
		}
	}
	lp.tick(15 * len(former))
	lp.factored = false
}

// rowFrom returns the first row whose identity is at least id.
func (lp *LP) rowFrom(id int32) int {
	i, _ := slices.BinarySearchFunc(lp.rows, id, func(r row, id int32) int { return cmp.Compare(r.id, id) })
	return i
}

// makeBasic makes variable j the basic one at position p.
func (lp *LP) makeBasic(j, p int32) {
	b := &lp.basis[p]
	b.variable = j
	lp.widen(b)
	lp.position[j], lp.direction[j], lp.reduced[j] = p, 0, 0
	lp.classify(j)
}

// widen gives b the bounds of its variable, with the tolerance.
func (lp *LP) widen(b *basic) {
	lower, upper, tolerance := lp.lower[b.variable], lp.upper[b.variable], lp.tolerance[b.variable]
	b.lower, b.upper = lower-tolerance, upper+tolerance
	if !lp.binary { // a large bound would absorb the tolerance
		b.lower, b.upper = b.lower-noise*math.Abs(lower), b.upper+noise*math.Abs(upper)
	}
}

// makeNonbasic makes variable j nonbasic, at the bound nearer to its last value.
func (lp *LP) makeNonbasic(j int32) {
	lp.position[j] = nonbasic
	lp.placeNear(j, lp.nearerUpper(j))
}

func (lp *LP) nearerUpper(j int32) bool { return 2*lp.x[j] > lp.lower[j]+lp.upper[j] }

// distant reports whether a bound of variable j is open, or so much larger than the variable
// that going there would cost the basic values their accuracy.
func (lp *LP) distant(j int32, upper bool) bool {
	bound := lp.lower[j]
	if upper {
		bound = lp.upper[j]
	}
	return !lp.binary && !(math.Abs(bound)-math.Abs(lp.x[j]) <= longestMove)
}

// placeNear is place, unless that bound is distant. Then it takes the other, or else the value nearest to zero.
func (lp *LP) placeNear(j int32, atUpper bool) {
	switch {
	case !lp.distant(j, atUpper):
		lp.place(j, atUpper)
	case !lp.distant(j, !atUpper):
		lp.place(j, !atUpper)
	case lp.lower[j] < 0 && lp.upper[j] > 0:
		lp.x[j], lp.direction[j], lp.anyAtZero = 0, 1, true
		lp.classify(j)
	default:
		lp.place(j, lp.upper[j] <= 0)
	}
}

// atZero reports whether the nonbasic variable j is between its bounds, and so may move either way.
func (lp *LP) atZero(j int32) bool {
	return lp.anyAtZero && lp.x[j] == 0 && lp.lower[j] < 0 && lp.upper[j] > 0
}

// aim gives variable j the direction of v, if it may move either way.
func (lp *LP) aim(j int32, v float64) {
	if lp.atZero(j) {
		lp.direction[j] = int8(math.Copysign(1, v))
	}
}

// place puts the nonbasic variable j on one of its bounds. It leaves the basic values as they are.
func (lp *LP) place(j int32, atUpper bool) {
	lp.x[j], lp.direction[j] = lp.lower[j], 1
	if atUpper {
		lp.x[j], lp.direction[j] = lp.upper[j], -1
	}
	if lp.lower[j] == lp.upper[j] {
		lp.direction[j] = 0
	}
	lp.classify(j)
}

// classify brings the point, and the sets of priced and raised columns, up to date for variable j.
func (lp *LP) classify(j int32) {
	if int(j) >= lp.n {
		return
	}
	if lp.probe.running {
		lp.probe.moved = append(lp.probe.moved, j)
	}
	lp.setPriced(j, lp.direction[j] != 0)
	lp.point[j] = lp.x[j] * lp.unit[j]
	if lp.binary {
		lp.setRaised(j, lp.position[j] == nonbasic && lp.x[j] == 1)
	}
}

// move is place, with the effect on the basic values left for updateValues.
func (lp *LP) move(j int32, atUpper bool) {
	before := lp.x[j]
	lp.place(j, atUpper)
	lp.noteMove(j, before)
}

func (lp *LP) noteMove(j int32, before float64) {
	if step := lp.x[j] - before; step != 0 && lp.factored {
		lp.addColumn(j, step)
		lp.noteStep(step)
	}
}

func (lp *LP) noteStep(step float64) {
	if size := math.Abs(step); size > lp.longest {
		lp.longest = size
	}
}

// updateValues updates the basic values after some moves.
func (lp *LP) updateValues() {
	lp.factors.Solve(&lp.shift)
	for _, p := range lp.shift.Index {
		lp.basis[p].value -= lp.shift.Value[p]
		lp.listIfInfeasible(p)
	}
	lp.tick(3 * len(lp.shift.Index))
}

// listIfInfeasible lists position p if it is out of bounds.
func (lp *LP) listIfInfeasible(p int32) {
	if b := &lp.basis[p]; !b.listed && (b.value < b.lower || b.value > b.upper) {
		b.listed = true
		lp.infeasible = append(lp.infeasible, p)
	}
}

// prepare brings the basis up to date with the rows and the bounds. It fails only if ctx ends.
func (lp *LP) prepare(ctx context.Context) bool {
	for _, j := range lp.changed.Members {
		lower, upper := lp.scaledBounds(j)
		lp.binary = lp.binary && isBit(lower) && isBit(upper)
		lp.setBounds(j, lower, upper)
	}
	lp.tick(100 + 5*len(lp.changed.Members))
	lp.changed.Clear()
	lp.resume()
	return lp.factored || lp.refactor(ctx)
}

// resume catches up with a series of changes of bounds.
func (lp *LP) resume() {
	if !lp.loaded {
		lp.load()
	}
	if lp.factored {
		lp.updateValues()
		lp.objective = lp.valueAt(lp.cost, lp.raised.cost)
	}
}

// setBounds gives column j new bounds, and keeps it dual feasible. It is followed by resume.
func (lp *LP) setBounds(j int32, lower, upper float64) {
	if lp.lower[j] == lower && lp.upper[j] == upper {
		return
	}
	lp.lower[j], lp.upper[j] = lower, upper
	if p := lp.position[j]; p != nonbasic {
		lp.widen(&lp.basis[p])
		lp.listIfInfeasible(p)
		return
	}
	before, atUpper, movable := lp.x[j], lp.nearerUpper(j), lower < upper && lp.factored
	if movable {
		lp.reduced[j] = lp.reducedCost(j)
		if math.Abs(lp.reduced[j]) > dualTolerance {
			atUpper = lp.reduced[j] > 0
		}
	}
	lp.placeNear(j, atUpper)
	lp.noteMove(j, before)
	if movable && !lp.binary {
		lp.absorb(j)
	}
}

// reducedCost computes that of column j from the duals.
func (lp *LP) reducedCost(j int32) float64 {
	d := lp.cost[j] - lp.dot(lp.reduced[lp.n:], j)
	if !lp.binary { // where logicals have costs that matter
		d += lp.dot(lp.cost[lp.n:], j)
	}
	return d
}

// refactor factors the basis, with logicals in place of any dependent columns, and recomputes
// everything from it. It fails only if ctx ends.
func (lp *LP) refactor(ctx context.Context) bool {
	start := lp.spent()
	for !lp.factor(ctx) {
		if ctx.Err() != nil {
			return false
		}
		positions, rows := lp.factors.Deficiency()
		for _, p := range positions {
			lp.makeNonbasic(lp.basis[p].variable)
		}
		for k, p := range positions {
			lp.makeBasic(int32(lp.n)+rows[k], p)
			lp.basis[p].weight = 1
		}
	}
	lp.recompute()
	lp.factorTicks = lp.spent() - start
	return true
}

// factor factors the basis as it is, and reports whether it could.
func (lp *LP) factor(ctx context.Context) bool {
	cols := &lp.basisColumns
	cols.Reset()
	for _, b := range lp.basis {
		if i := b.variable - int32(lp.n); i >= 0 {
			cols.End(lu.Entry{Index: i, Value: -1})
		} else {
			cols.End(lp.matrix.column(b.variable)...)
		}
	}
	lp.generation++
	lp.factored, lp.updateTicks = lp.factors.Factor(ctx, cols), 0
	return lp.factored
}

func (lp *LP) recompute() {
	lp.computeDuals()
	lp.computeValues()
}

// computeDuals computes the reduced costs, and puts each variable on the bound that suits its own.
func (lp *LP) computeDuals() {
	lp.solveDuals(lp.cost)
	for i, y := range lp.duals.Value {
		j := int32(lp.n + i)
		if y != 0 {
			lp.tick(lp.matrix.accumulate(lp.sums, int32(i), y))
		}
		if lp.position[j] == nonbasic {
			lp.orient(j, lp.cost[j]+y)
		}
	}
	for _, j := range lp.priced.Members {
		lp.orient(j, lp.cost[j]-lp.sums[j])
		lp.sums[j] = 0
	}
	lp.tick(8*len(lp.basis) + 4*len(lp.priced.Members))
}

// solveDuals sets lp.duals to the prices of the basic variables times B⁻¹. Prices may leave out the logicals.
func (lp *LP) solveDuals(prices []float64) {
	for p := range lp.basis {
		if j := int(lp.basis[p].variable); j < len(prices) && prices[j] != 0 {
			lp.factors.AddPosition(int32(p), prices[j])
		}
	}
	lp.factors.SolveTransposed(&lp.duals)
}

// orient gives the nonbasic variable j the reduced cost d, and makes it dual feasible.
func (lp *LP) orient(j int32, d float64) {
	lp.reduced[j] = d
	switch wrong := lp.gain(j); {
	case wrong <= dualTolerance || lp.inPrimal:
	case wrong <= drift && int(j) < lp.n:
		lp.shiftCost(j, -d)
	case lp.distant(j, d > 0):
		lp.absorb(j)
	case wrong > drift:
		lp.place(j, d > 0)
	}
}

// gain returns the rate at which the objective rises as the nonbasic variable j leaves its place.
func (lp *LP) gain(j int32) float64 {
	lp.aim(j, lp.reduced[j])
	return lp.reduced[j] * float64(lp.direction[j])
}

// absorb makes the nonbasic variable j dual feasible where it is, by a shift of its cost.
func (lp *LP) absorb(j int32) {
	if wrong := lp.gain(j); wrong > dualTolerance {
		lp.shiftCost(j, -lp.reduced[j])
		lp.shifted = lp.shifted || wrong > majorShift
	}
}

// shiftCost changes the cost of the nonbasic variable j.
func (lp *LP) shiftCost(j int32, change float64) {
	lp.cost[j] += change
	lp.reduced[j] += change
	lp.objective += change * lp.x[j]
	lp.raised.cost += change * lp.x[j]
}

func (lp *LP) computeValues() {
	first := 0
	if lp.binary {
		first = lp.n
		for i, activity := range lp.raised.activity {
			if activity != 0 {
				lp.factors.AddRow(int32(i), activity)
			}
		}
	}
	for j := first; j < len(lp.x); j++ {
		if lp.x[j] != 0 && lp.position[j] == nonbasic {
			lp.addColumn(int32(j), lp.x[j])
		}
	}
	lp.tick(lp.n - first)
	lp.factors.Solve(&lp.shift)
	lp.infeasible, lp.longest = lp.infeasible[:0], 0
	for p := range lp.basis {
		b := &lp.basis[p]
		b.value, b.listed = -lp.shift.Value[p], false
		lp.widen(b)
		lp.listIfInfeasible(int32(p))
	}
	lp.objective = lp.valueAt(lp.cost, lp.raised.cost)
	lp.tick(8 * len(lp.basis))
}

// valueAt returns the value of the columns at the given prices, at which the raised ones are worth raised.
func (lp *LP) valueAt(prices []float64, raised float64) float64 {
	sum := raised
	if !lp.binary {
		sum = 0
		for j, p := range lp.position[:lp.n] {
			sum += prices[j] * lp.x[j] * float64(uint32(p)>>31) // 1 if nonbasic
		}
		lp.tick(lp.n)
	}
	for p := range lp.basis {
		if b := &lp.basis[p]; int(b.variable) < lp.n {
			sum += prices[b.variable] * b.value
		}
	}
	lp.tick(2 * len(lp.basis))
	return sum
}
