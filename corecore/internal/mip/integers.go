package mip

// A bounded integer arrives as a run of columns, its digits, that are multiples of each other.
// The LP may spread a whole value over fractional digits, and fixing one digit merely makes it
// use the others. So the runs are recognised, and a value is written again with the heaviest
// digits whole. At most one digit is then in doubt: that on which the two nearest whole values
// part. This only steers the search, so a run that is no integer at all does no harm.

import (
	"cmp"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
)

// sameRatio is the relative difference that the division of two pairs of weights may leave.
const sameRatio = 1e-12

// digit is a literal that adds its weight to an integer. The first column of a run weighs 1.
type digit struct {
	literal engine.Literal
	weight  float64
}

// integer is its digits, heaviest first.
type integer []digit

// integers is the integers of a problem.
type integers struct {
	list []integer
	at   []int32 // by column: one more than its place in the list, or 0; nil if the list is empty
}

// of returns the integer that has col as a digit, or nil.
func (s *integers) of(col int) integer {
	if s.at == nil || s.at[col] == 0 {
		return nil
	}
	return s.list[s.at[col]-1]
}

func findIntegers(p *engine.Binary, cols *columns) *integers {
	s := &integers{}
	for first := 0; first < p.Cols(); {
		run, scale := integer{{engine.Fix(first, true), 1}}, 1.0
		for j := first + 1; j < p.Cols(); j++ {
			ratio := commonRatio(p, cols, j-1, j)
			// Digits begin by doubling. Equal columns are common in models without integers.
			if fraction, _ := math.Frexp(math.Abs(ratio)); ratio == 0 || len(run) == 1 && (fraction != 0.5 || math.Abs(ratio) < 2) {
				break
			}
			scale *= ratio
			run = append(run, digit{engine.Fix(j, scale > 0), math.Abs(scale)})
		}
		if first += len(run); len(run) > 1 {
			s.add(run, p.Cols())
		}
	}
	return s
}

func (s *integers) add(run integer, cols int) {
	if s.at == nil {
		s.at = make([]int32, cols)
	}
	slices.SortStableFunc(run, func(a, b digit) int { return cmp.Compare(b.weight, a.weight) })
	s.list = append(s.list, run)
	for _, d := range run {
		s.at[d.literal.Col()] = int32(len(s.list))
	}
}

// commonRatio returns the multiple that column b is of column a, or 0 if it is none. They must be in
// the same rows. Presolve may have tightened some weights, so a majority of the entries decides.
func commonRatio(p *engine.Binary, cols *columns, a, b int) float64 {
	colA, colB := cols.At(int32(a)), cols.At(int32(b))
	if !slices.EqualFunc(colA, colB, func(e, f place) bool { return e.row == f.row }) || (p.Profit[a] == 0) != (p.Profit[b] == 0) {
		return 0
	}
	ratios := make([]float64, 0, len(colA)+1)
	for k, e := range colA {
		ratios = append(ratios, float64(colB[k].weight(p))/float64(e.weight(p)))
	}
	if p.Profit[a] != 0 {
		ratios = append(ratios, float64(p.Profit[b])/float64(p.Profit[a]))
	}
	if len(ratios) == 0 {
		return 0
	}
	// The profit is never tightened. Without one, a majority must hold the median.
	ratio := ratios[len(ratios)-1]
	if p.Profit[a] == 0 {
		slices.Sort(ratios)
		ratio = ratios[len(ratios)/2]
	}
	agreeing := 0
	for _, r := range ratios {
		if math.Abs(r-ratio) <= sameRatio*math.Abs(ratio) {
			agreeing++
		}
	}
	if agreeing < min(len(ratios), 2) || p.Profit[a] == 0 && 2*agreeing <= len(ratios) {
		return 0
	}
	return ratio
}

// rewrite takes the value that the free digits have in x, and calls set with their new values,
// heaviest first. It returns the column in doubt, if there is one.
func (n integer) rewrite(x []float64, free func(col int) bool, set func(col int, x float64)) (doubt fraction, ok bool) {
	var value, rest float64
	for _, d := range n {
		if col := d.literal.Col(); free(col) {
			value, rest = value+d.weight*distance(x[col], d.literal.Not()), rest+d.weight
		}
	}
	var part float64 // of the way from the lower of the two whole values to the upper
	for _, d := range n {
		col := d.literal.Col()
		if !free(col) {
			continue
		}
		var truth float64
		switch rest -= d.weight; {
		case ok:
			truth = 1 - part
		case value >= d.weight-simplex.Integrality:
			truth, value = 1, value-d.weight
		case value > rest+simplex.Integrality:
			part = (value - rest) / (d.weight - rest)
			truth, doubt, ok = part, fraction{col, distance(part, d.literal.Not())}, true
		}
		set(col, distance(truth, d.literal.Not()))
	}
	return doubt, ok
}

// fraction is a column with its fractional value.
type fraction struct {
	col int
	x   float64
}

// fractions returns what keeps the LP point from being whole: the fractional columns that are no
// digits or, as those are usually the choices that matter, only failing them the digits in doubt.
// The slice is the cursor's own.
func (c *cursor) fractions() []fraction {
	x, numbers := c.lp.X(), c.team.integers()
	c.open = c.open[:0]
	fractional := c.lp.Fractional()
	for _, j := range fractional {
		if numbers.of(int(j)) == nil {
			c.open = append(c.open, fraction{int(j), x[j]})
		}
	}
	if len(c.open) > 0 {
		return c.open
	}
	for _, j := range fractional {
		n := numbers.of(int(j))
		// An integer is taken up at the first of its fractional digits.
		first := slices.IndexFunc(n, func(d digit) bool { return simplex.IsFractional(x[d.literal.Col()]) })
		if first >= 0 && n[first].literal.Col() == int(j) {
			if doubt, ok := n.rewrite(x, c.Free, func(int, float64) {}); ok {
				c.open = append(c.open, doubt)
			}
		}
	}
	return c.open
}

// approach appends the fixings of the free digits heavier than col, a digit in doubt. They keep
// the LP's value, and once they hold, a fixing of col moves it. Other columns need none.
func (c *cursor) approach(dst []engine.Literal, col int) []engine.Literal {
	reached := false
	c.team.integers().of(col).rewrite(c.lp.X(), c.Free, func(j int, x float64) {
		if reached = reached || j == col; !reached {
			dst = append(dst, engine.Fix(j, x > 0.5))
		}
	})
	return dst
}

// lpPoint copies the LP point to dst, with each integer written again.
func (c *cursor) lpPoint(dst []float64) []float64 {
	x := c.lp.X()
	dst = append(dst[:0], x...)
	c.extra += int64(len(x)) / 2000
	for _, n := range c.team.integers().list {
		n.rewrite(x, func(int) bool { return true }, func(j int, value float64) { dst[j] = value })
	}
	return dst
}
