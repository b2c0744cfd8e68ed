package randmodel

// Mixed programs are built around a hidden point too. Bad scaling is put on afterwards, by row
// and by continuous column, so that the exact answer does not hang on the last digits of the data.

import (
	"math/rand/v2"
	"strconv"

	"cipc/internal/diag"
	"cipc/internal/linear"
	"cipc/internal/num"
)

// Mixed returns a random program with its answer. By seed, of every six one is an LP, two are
// pure integer programs with open or huge bounds, and three have columns of both kinds.
func Mixed(seed uint64) (*linear.Model, Truth) {
	rng := rand.New(rand.NewPCG(seed, 0x6d69786564))
	for {
		g := &generator{Rand: rng, model: &linear.Model{Name: "random"}}
		switch seed % 6 {
		case 0:
			g.drawMixed(0, 1+g.IntN(6))
		case 1, 2:
			g.drawMixed(2+g.IntN(4), 0)
		default:
			g.drawMixed(1+g.IntN(5), 1+g.IntN(4))
		}
		// Open bounds make so many programs unbounded that most of those are passed over.
		truth, ok := decide(g.model, g.hidden)
		if ok && (!truth.Unbounded || g.IntN(3) == 0) {
			return g.model, truth
		}
	}
}

func (g *generator) drawMixed(integers, continuous int) {
	m := g.model
	g.numbers, g.stray = pick(g, Tiny, Small, Small, Decimal), pick(g, 0, 0, 0.7)
	if continuous == 0 && g.IntN(8) == 0 {
		g.numbers = pick(g, Close, Scaled, Huge, Long)
	}
	m.Sense, m.Constant = pick(g, linear.Maximize, linear.Minimize), pick(g, num.Rat{}, g.numbers.signed(g.Rand, 0.5))
	for _, k := range g.Perm(integers + continuous) {
		switch {
		case k >= integers:
			g.addContinuous()
		case continuous == 0 && k == 0, g.IntN(5) == 0:
			g.addWide(linear.Integer, num.Int(g.Int64N(9)-3), num.Int(g.Int64N(3)))
		case g.IntN(3) == 0:
			lower := g.Int64N(7) - 3
			g.addColumn(linear.Between(num.Int(lower), num.Int(lower+2+g.Int64N(3))), num.Int(lower+g.Int64N(3)))
		default:
			g.addColumn(linear.ZeroOne, num.Int(g.Int64N(2)))
		}
	}
	for range max(g.IntN(7), g.IntN(7)) {
		if g.IntN(4) > 0 || !g.addBigM() {
			g.addRow(pick(g, general, general, general, general, knapsack, shape(g.IntN(int(shapes)))))
		}
	}
	if g.IntN(3) == 0 {
		g.scale()
	}
}

func (g *generator) addColumn(d linear.Domain, hidden num.Rat) {
	m := g.model
	m.Columns = append(m.Columns, linear.Column{Label: m.Declare("x"+strconv.Itoa(len(m.Columns)), diag.Span{}), Domain: d})
	cost := g.numbers.signed(g.Rand, 0.5)
	m.Objective, g.hidden = append(m.Objective, pick(g, cost, cost, cost, cost, num.Rat{})), append(g.hidden, hidden)
}

func (g *generator) addContinuous() {
	fraction := func() num.Rat { return num.Frac(g.Int64N(12), pick[int64](g, 1, 1, 2, 10)) }
	hidden, room := pick(g, num.Rat{}, fraction(), fraction(), fraction().Neg()), fraction()
	if g.IntN(2) == 0 {
		room = hidden.Abs() // so that a bound is 0
	}
	if g.IntN(3) > 0 {
		g.addWide(linear.Continuous, hidden, room)
		return
	}
	g.addColumn(linear.Domain{Kind: linear.Continuous, Lower: hidden.Sub(room), Upper: hidden.Add(fraction())}, hidden)
}

// addWide adds a column that is open or huge on one side or both. Any other side is room away from the hidden value.
func (g *generator) addWide(kind linear.Kind, hidden, room num.Rat) {
	d := linear.Domain{Kind: kind, Lower: hidden.Sub(room), Upper: hidden.Add(room)}
	far := num.Int(pick[int64](g, 0, 0, 0, 0, 1e6, 1e9, 1e15)) // 0 for open
	sides := pick(g, "upper", "upper", "upper", "lower", "both", "both")
	if sides != "lower" {
		d.Upper, d.NoUpper = far, far.IsZero()
	}
	if sides != "upper" {
		d.Lower, d.NoLower = far.Neg(), far.IsZero()
	}
	g.addColumn(d, hidden)
}

// addBigM lets a binary column switch off a bound on a column of another sort, if it comes upon such a pair.
func (g *generator) addBigM() bool {
	m, on, bounded := g.model, -1, -1
	for _, j := range g.Perm(len(m.Columns)) {
		if m.Columns[j].Binary() {
			on = j
		} else {
			bounded = j
		}
	}
	if on < 0 || bounded < 0 {
		return false
	}
	m.Matrix.Add(int32(bounded), num.Int(pick[int64](g, 1, 1, -1)))
	m.Matrix.Add(int32(on), num.Int(-pick[int64](g, 20, 1e3, 1e5, 1e7)))
	g.endRow(variableBound)
	return true
}

// scale multiplies each row, and each continuous column, by a power of ten.
func (g *generator) scale() {
	m := g.model
	power := func() num.Rat {
		return pick(g, num.Frac(1, 1e4), num.Frac(1, 100), num.Int(1), num.Int(1), num.Int(100), num.Int(1e4))
	}
	units := make([]num.Rat, len(m.Columns))
	for j := range m.Columns {
		c := &m.Columns[j]
		units[j] = num.Int(1)
		if c.Kind == linear.Continuous {
			units[j] = power()
		}
		c.Lower, c.Upper, g.hidden[j] = c.Lower.Quo(units[j]), c.Upper.Quo(units[j]), g.hidden[j].Quo(units[j])
		m.Objective[j] = m.Objective[j].Mul(units[j])
	}
	for i := range m.Rows {
		row, factor := &m.Rows[i], power()
		row.Lower, row.Upper = row.Lower.Mul(factor), row.Upper.Mul(factor)
		cols, coefs := m.Matrix.Row(i)
		for k, j := range cols {
			coefs[k] = coefs[k].Mul(factor).Mul(units[j])
		}
	}
}
