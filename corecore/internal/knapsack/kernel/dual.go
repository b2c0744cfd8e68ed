package kernel

import "math"

// Move is the first step of the dual simplex method.
type Move struct {
	// The basic variable of Row leaves the basis by moving Distance: up if Side is 0, down if it is 1.
	Row, Side int
	Distance  float64
	// Col enters, or if it is -1 the column that the ratio test picks. If Row is -1, Col is flipped instead.
	Col int
	// The variable that leaves or flips comes to rest as Tag says, with AddedCost added to its cost.
	// A AddedCost of +Inf freezes it.
	Tag       Tag
	AddedCost float64
	// Limit is the most steps to take. The Trail must have room for them.
	Limit int
}

// Status is how the dual simplex method ended.
type Status int

// The statuses.
const (
	Optimal Status = iota
	CutOff         // no point reaches the cutoff
	NoPivot        // no safe pivot exists; the bound still holds
	AtLimit        // at the limit, or with too large a residual
)

// Repair makes m the move that brings a row of t back to its bound on one side.
func (m *Move) Repair(t *Tableau, row, side int) {
	b := &t.Basic[row]
	m.Row, m.Side, m.Distance, m.Col, m.Tag, m.AddedCost = row, side, -b.Room[side], -1, b.Tag, 0
	if b.Width == 0 {
		m.AddedCost = math.Inf(1)
	}
	// A fixed column has one value, whichever side it comes from.
	if side == 1 && (b.Width != 0 || b.Tag < 0) {
		m.Tag = b.Tag.Turned()
	}
}

// DualSimplex runs the dual simplex method from t, starting with m, which it overwrites. The first step
// is written to dst, which may be t and must have room for its blocks; later ones work in place.
// If no step was taken, only the bound and error terms of dst are set. Each step first tests its own
// bound against the cutoff, and afterwards freezes the columns that cost more than the gap.
func (t *Tableau) DualSimplex(dst *Tableau, m *Move) Status {
	dst.Blocks, dst.Bound = t.Blocks, t.Bound
	_ = t.Trail[t.Steps+m.Limit]
	return dualSimplex(t, dst, m)
}

// update is a rank-one change. With u = scale × the leaving row, but u = corner in the entering
// column, each row loses u times its entry in that column; the leaving row loses u times factor.
type update struct {
	scale, corner, factor float64
	theta                 float64 // how far the entering column moves
	cost, newCost         float64 // of that column, before and after
	gap                   float64
	growth                float64 // bounds the 1-norm of u and theta
}

func dualSimplexPlain(src, dst *Tableau, m *Move) Status {
	for ; ; src = dst {
		if m.Row < 0 {
			prepareFlip(src, dst, m)
		} else if v := prepareExchange(src, dst, m); v != Optimal {
			return v
		}
		entering := Tag(*src.At(TagRow, m.Col))
		colNorm := moveBasics(src, dst, m.Col)
		if m.Row >= 0 {
			// The factor leaves the new row times the sign, so on side 1 its variable is measured from above.
			b := Basic{Width: src.WidthOf(entering), Tag: entering}
			b.Room[m.Side], b.Room[1-m.Side] = src.update.theta, b.Width-src.update.theta
			if m.Side == 1 {
				b.Tag = entering.Turned()
			}
			dst.Basic[m.Row] = b
		}
		updateBlocks(src, dst, m)
		dst.Size += (colNorm + 1) * src.update.growth
		dst.Residual += src.PivotError * dst.Size
		src.Trail[dst.Steps] = m.Tag
		dst.Steps++

		if m.Limit--; m.Limit == 0 || dst.Residual > src.MostResidual {
			return AtLimit
		}
		row, side := dst.Worst()
		if dst.Basic[row].Room[side] > -src.Feasible {
			return Optimal
		}
		m.Repair(dst, row, side)
	}
}

// Worst returns the basic variable with the least room, and the side on which it has that.
func (t *Tableau) Worst() (row, side int) {
	least := math.Inf(1)
	for i := range t.Basic {
		for s, room := range t.Basic[i].Room {
			if room < least {
				row, side, least = i, s, room
			}
		}
	}
	return row, side
}

func prepareFlip(src, dst *Tableau, m *Move) {
	dst.Value -= *src.At(CostRow, m.Col)
	dst.Margin += dst.StepError
	src.update = update{theta: 1, newCost: m.AddedCost, gap: dst.Gap(), growth: 1}
}

// marginGrowth covers rounding in the part of the costs that earlier steps added.
const marginGrowth = 1 + 1.0/1024

// prepareExchange returns Optimal if the step is to be taken.
func prepareExchange(src, dst *Tableau, m *Move) Status {
	sign, norm := float64(1-2*m.Side), 0.0
	if m.Col < 0 {
		m.Col, norm = ratio(src, m.Row, -sign)
	}
	rowError := dst.RowError(norm)
	if m.Col < 0 {
		if m.Distance > rowError {
			return CutOff
		}
		return NoPivot
	}
	entry, cost := *src.At(FirstRow+m.Row, m.Col), *src.At(CostRow, m.Col)
	inverse := math.Abs(1 / entry)
	rate := cost * inverse
	value, margin := dst.Value-rate*m.Distance, dst.Margin*marginGrowth+rate*rowError+dst.StepError
	if value+margin < src.Cutoff {
		return CutOff
	}
	if math.Abs(entry) < src.LeastPivot {
		return NoPivot
	}
	dst.Value, dst.Margin = value, margin
	src.update = update{
		scale: 1 / entry, corner: 1 + sign/entry, factor: entry - sign, theta: m.Distance * inverse,
		cost: cost, newCost: rate + m.AddedCost, gap: dst.Gap(), growth: (norm+1+m.Distance)*inverse + 1,
	}
	return Optimal
}

// ratio is the dual ratio test: of the columns whose entry in row, times sign, is positive,
// it returns the one with least cost for that entry, or -1. It also returns the row's 1-norm.
func ratio(t *Tableau, row int, sign float64) (col int, norm float64) {
	var key int64
	stride := t.Stride()
	for b := range t.Blocks {
		costs := &t.Cells[b*stride+CostRow]
		for l, a := range &t.Cells[b*stride+FirstRow+row] {
			norm += math.Abs(a)
			key = max(key, int64(keyed((a*sign-t.Noise)/(costs[l]+t.Tie), b*Lanes+l, t.IndexMask)))
		}
	}
	return index(uint64(key), t.IndexMask), norm
}

// moveBasics follows column col as it moves by theta, gathers it into factors, and returns its 1-norm.
func moveBasics(src, dst *Tableau, col int) (norm float64) {
	for i := range src.Basic {
		f, from, to := *src.At(FirstRow+i, col), &src.Basic[i], &dst.Basic[i]
		src.factors[i] = f
		norm += math.Abs(f)
		to.Room[0], to.Room[1] = from.Room[0]-f*src.update.theta, from.Room[1]+f*src.update.theta
		to.Width, to.Tag = from.Width, from.Tag
	}
	return norm
}

func updateBlocks(src, dst *Tableau, m *Move) {
	s, row, stride := &src.update, max(m.Row, 0), src.Stride()
	src.factors[row] = s.factor
	dst.Frozen = 0
	for b := range src.Blocks {
		from, to := src.Cells[b*stride:][:stride], dst.Cells[b*stride:][:stride]
		var u Vec
		for l, a := range &from[FirstRow+row] {
			u[l] = a * s.scale
			cost, tag := max(from[CostRow][l]-s.cost*u[l], 0), from[TagRow][l]
			if b*Lanes+l == m.Col {
				u[l], cost, tag = s.corner, s.newCost, float64(m.Tag)
			}
			if cost > s.gap && tag >= 0 {
				cost = math.Inf(1)
				dst.Frozen++
			}
			to[CostRow][l], to[TagRow][l] = cost, tag
		}
		for i, f := range src.factors[:len(src.Basic)] {
			a, out := &from[FirstRow+i], &to[FirstRow+i]
			out[0], out[1], out[2], out[3] = a[0]-f*u[0], a[1]-f*u[1], a[2]-f*u[2], a[3]-f*u[3]
			out[4], out[5], out[6], out[7] = a[4]-f*u[4], a[5]-f*u[5], a[6]-f*u[6], a[7]-f*u[7]
		}
	}
}
