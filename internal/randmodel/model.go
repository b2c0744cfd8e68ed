package randmodel

// Rows are built around a hidden point that satisfies them, so that most programs are feasible
// even with several equalities. In one program in six the rows do not all respect it.

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strconv"

	"cipc/internal/diag"
	"cipc/internal/linear"
	"cipc/internal/num"
)

// Options bound a random program. The zero value suits most tests.
type Options struct {
	Cols    int     // at most this many columns in standard form; 10 if 0
	Rows    int     // at most this many rows before splitting; 6 if 0
	Numbers Numbers // Tiny and Small give only small integers
	Binary  bool    // no integer, shifted or fixed column
}

// shape is a kind of row.
type shape uint8

const (
	general shape = iota
	knapsack
	packing
	covering
	partition
	implication
	variableBound
	echo // an earlier row, scaled and perhaps altered
	shapes
)

type generator struct {
	*rand.Rand
	model   *linear.Model
	numbers Numbers
	hidden  []num.Rat
	stray   float64 // the probability that a row ignores the hidden point
}

// Model returns a random model with columns x0, x1, … and constraints c0, c1, ….
func Model(seed uint64, options Options) *linear.Model {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0x6d6f64656c)), model: &linear.Model{Name: "random"}}
	if g.numbers = options.Numbers; g.numbers == AnyNumbers {
		g.numbers = pick(g, Tiny, Tiny, Small, Small, Small, Decimal, Close, Scaled, Huge, Long)
	}
	if g.IntN(6) == 0 {
		g.stray = 0.5
	}
	most := cmp.Or(options.Cols, 10)
	g.addColumns(1+max(g.IntN(most), g.IntN(most)), !options.Binary && g.IntN(3) == 0)
	theme, mixed := shape(g.IntN(int(echo))), g.IntN(3) > 0
	rows := cmp.Or(options.Rows, 6) + 1
	for range max(g.IntN(rows), g.IntN(rows)) {
		if mixed {
			theme = shape(g.IntN(int(shapes)))
		}
		g.addRow(theme)
	}
	return g.model
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) addColumns(digits int, integers bool) {
	m := g.model
	m.Sense = pick(g, linear.Maximize, linear.Minimize)
	if g.IntN(3) == 0 {
		m.Constant = g.numbers.signed(g.Rand, 0.5)
	}
	negative, zero := pick(g, 0, 0, 0.2, 0.5), pick(g, 0, 0, 0, 0.2, 0.2, 0.7)
	for digits > 0 {
		lower, span := int64(0), int64(1)
		if integers && g.IntN(3) == 0 {
			lower, span = g.Int64N(7)-3, g.Int64N(1<<min(digits, 3))
		}
		digits -= max(num.Int(span).BitLen(), 1)
		label := m.Declare("x"+strconv.Itoa(len(m.Columns)), diag.Span{})
		m.Columns = append(m.Columns, linear.Column{Label: label, Domain: linear.Between(num.Int(lower), num.Int(lower+span))})
		g.hidden = append(g.hidden, num.Int(lower+g.Int64N(span+1)))
		var profit num.Rat
		if g.Float64() >= zero {
			profit = g.numbers.signed(g.Rand, negative)
		}
		m.Objective = append(m.Objective, profit)
	}
}

func (g *generator) addRow(s shape) {
	g.addEntries(s)
	g.endRow(s)
}

func (g *generator) endRow(s shape) {
	m := g.model
	m.Matrix.EndRow()
	point := g.hidden
	if g.Float64() < g.stray {
		point = make([]num.Rat, len(point))
		for j := range point {
			point[j] = num.Int(g.Int64N(2))
		}
	}
	row := g.sides(s, m.Matrix.Dot(len(m.Rows), point))
	row.Constraint = int32(len(m.Rows))
	m.Constraints = append(m.Constraints, m.Declare("c"+strconv.Itoa(len(m.Rows)), diag.Span{}))
	m.Rows = append(m.Rows, row)
}

func (g *generator) addEntries(s shape) {
	w, n := &g.model.Matrix, len(g.hidden)
	if s == echo && w.Len() > 0 {
		g.addEcho()
		return
	}
	length := min(2+g.IntN(4), n)
	switch s {
	case general, knapsack:
		length = max(g.IntN(n+1), g.IntN(2)*n)
	case implication:
		length = min(2, n)
	}
	cols := g.Perm(n)[:length]
	if s == packing || s == partition {
		cols = g.atMostOneSet(cols)
	}
	if g.IntN(4) > 0 {
		slices.Sort(cols)
	}
	for k, j := range cols {
		coef := num.Int(1)
		switch {
		case s == general:
			coef = g.numbers.signed(g.Rand, 0.4)
		case s == knapsack:
			coef = g.numbers.positive(g.Rand)
		case s == implication:
			coef = num.Int(pick[int64](g, 1, -1))
		case s == variableBound && k == 0:
			coef = g.numbers.positive(g.Rand).Neg()
		}
		w.Add(int32(j), coef)
	}
}

// atMostOneSet drops from cols all but the first of those that are not 0 at the hidden point.
func (g *generator) atMostOneSet(cols []int) []int {
	set := 0
	return slices.DeleteFunc(cols, func(j int) bool {
		if g.hidden[j].IsZero() {
			return false
		}
		set++
		return set > 1
	})
}

func (g *generator) addEcho() {
	w := &g.model.Matrix
	cols, coefs := w.Row(g.IntN(w.Len()))
	factor, dropped := num.Int(pick[int64](g, 1, 1, -1, 2, -3)), g.IntN(2*len(cols)+1)
	for k, j := range cols {
		if k != dropped {
			w.Add(j, coefs[k].Mul(factor))
		}
	}
}

// sides returns bounds that suit the shape and admit activity.
func (g *generator) sides(s shape, activity num.Rat) linear.Row {
	one := num.Int(1)
	switch s {
	case packing:
		return linear.Row{Upper: num.Max(activity, one), HasUpper: true}
	case covering:
		return linear.Row{Lower: num.Min(activity, one), HasLower: true}
	case partition:
		return linear.Row{Lower: activity, Upper: activity, HasLower: true, HasUpper: true}
	case implication, variableBound:
		return linear.Row{Upper: num.Max(activity, num.Rat{}), HasUpper: true}
	case knapsack:
		return linear.Row{Upper: activity.Add(g.slack()), HasUpper: true}
	}
	r := linear.Row{Lower: activity.Sub(g.slack()), Upper: activity.Add(g.slack()), HasLower: true, HasUpper: true}
	switch g.IntN(6) {
	case 0, 1:
		r.Lower, r.HasLower = num.Rat{}, false
	case 2, 3:
		r.Upper, r.HasUpper = num.Rat{}, false
	case 4:
		r.Lower, r.Upper = activity, activity
	}
	return r
}

func (g *generator) slack() num.Rat {
	if g.IntN(3) == 0 {
		return num.Rat{}
	}
	return g.numbers.positive(g.Rand)
}
