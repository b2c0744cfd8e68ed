package simplex

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// Row is the inequality Σ Weight·x ≤ Upper.
type Row struct {
	Col    []int32
	Weight []float64
	Upper  float64
}

// row is a row of the problem, scaled.
type row struct {
	id           int32 // rises with the index, and survives deletions
	scale        float64
	lower, upper float64 // infinite if the bounds of the columns imply that side
	norm         float64 // the sum of the entries' magnitudes
	common       float64 // see span
}

// farSide places the bound of a logical whose row lacks that side, in multiples of the row's greatest
// activity. Such a bound never binds at an optimum, and spares the logical a shift of its cost.
const farSide = 16

// addLogical scales row i of the problem by its root mean square, and makes its logical basic.
func (lp *LP) addLogical(i int) {
	p := &lp.problem
	cols, weights := p.Row(i)
	var least, most, norm, squares, general float64
	same := len(cols) > 0
	for k, j := range cols {
		low, high := p.Domains[j].Times(weights[k])
		w := weights[k] * lp.unit[j]
		least, most, norm, squares = least+low, most+high, norm+math.Abs(w), squares+w*w
		same = same && w == weights[0]*lp.unit[cols[0]]
		if !lp.binary && !p.Domains[j].Binary() {
			general += math.Abs(weights[k])
		}
	}
	r := row{id: lp.nextRow, scale: 1, lower: -engine.Inf, upper: engine.Inf}
	if squares > 0 {
		r.scale = unitScale(math.Sqrt(squares / float64(len(cols))))
	}
	r.norm = norm * r.scale
	if same {
		r.common = weights[0] * lp.unit[cols[0]] * r.scale
	}
	if p.Lower[i] > least {
		r.lower = p.Lower[i] * r.scale
	}
	if p.Upper[i] < most {
		r.upper = p.Upper[i] * r.scale
	}
	lp.binary, lp.crossed = lp.binary && isWhole(weights), lp.crossed || p.Lower[i] > p.Upper[i]
	far := farSide * ((math.Abs(least)+math.Abs(most))*r.scale + 1)
	lp.nextRow++
	lp.rows = append(lp.rows, r)
	lp.lower, lp.upper = append(lp.lower, max(r.lower, min(-far, r.upper))), append(lp.upper, min(r.upper, max(far, r.lower)))
	lp.tolerance = append(lp.tolerance, toleranceFor(general*r.scale))
	lp.x, lp.cost, lp.reduced = append(lp.x, 0), append(lp.cost, 0), append(lp.reduced, 0)
	lp.direction, lp.position = append(lp.direction, 0), append(lp.position, int32(len(lp.basis)))
	lp.basis = append(lp.basis, basic{variable: int32(lp.n + i), weight: 1})
}

// AddRow appends a copy of r. The basis stays warm.
func (lp *LP) AddRow(r Row) {
	lp.problem.AddRow(r.Col, r.Weight, -engine.Inf, r.Upper)
	lp.addLogical(len(lp.rows))
	lp.loaded, lp.factored = false, false
}

// DeleteRows deletes the rows that drop picks. It asks, in order, about each added row whose
// logical is basic, so the point stays optimal. Later rows move down.
func (lp *LP) DeleteRows(drop func(row int) bool) {
	var dropped []int
	for i := lp.original; i < len(lp.rows); i++ {
		if lp.Slack(i) && drop(i) {
			dropped = append(dropped, i)
		}
	}
	if len(dropped) == 0 {
		return
	}
	old := lp.problem // clones share it, so the rows that stay are copied
	lp.problem.Start, lp.problem.Lower, lp.problem.Upper = nil, nil, nil
	lp.problem.Col, lp.problem.Weight = make([]int32, 0, len(old.Col)), make([]float64, 0, len(old.Col))
	for i, rest := 0, dropped; i < len(lp.rows); i++ {
		b := lp.position[lp.n+i]
		if len(rest) > 0 && rest[0] == i {
			lp.basis[b].variable, rest = nonbasic, rest[1:]
			continue
		}
		if b != nonbasic {
			lp.basis[b].variable = int32(lp.n + lp.problem.Rows())
		}
		cols, weights := old.Row(i)
		lp.problem.AddRow(cols, weights, old.Lower[i], old.Upper[i])
	}
	lp.rows = squeeze(lp.rows, 0, dropped)
	for _, values := range []*[]float64{&lp.lower, &lp.upper, &lp.tolerance, &lp.x, &lp.cost, &lp.reduced} {
		*values = squeeze(*values, lp.n, dropped)
	}
	lp.direction, lp.position = squeeze(lp.direction, lp.n, dropped), squeeze(lp.position, lp.n, dropped)
	lp.basis = slices.DeleteFunc(lp.basis, func(b basic) bool { return b.variable == nonbasic })
	for p, b := range lp.basis {
		lp.position[b.variable] = int32(p)
	}
	lp.loaded, lp.factored = false, false
	lp.tick(2 * len(old.Col))
}

// squeeze removes s[offset+i] for each i of dropped, which is sorted and not empty.
func squeeze[T any](s []T, offset int, dropped []int) []T {
	kept := s[:offset+dropped[0]]
	for at := len(kept); at < len(s); at++ {
		if len(dropped) > 0 && at == offset+dropped[0] {
			dropped = dropped[1:]
		} else {
			kept = append(kept, s[at])
		}
	}
	return kept
}
