package compiler_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cipc/compiler"
	"cipc/internal/linear"
	"cipc/internal/num"
)

// mixedReach is how far m and n are tried on either side of 0, in the steps of their formulas. It passes every bound that they get.
const mixedReach = 4

// newMixedModel has m and n continuous or integer, with bounds that are tight, huge or left to the last constraints.
func newMixedModel(t *testing.T, seed uint64) (randomModel, *generator) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 2))}
	var r randomModel
	head, tail := "var a binary; var b binary; var c binary;\n", ""
	var last []formula
	for j := binaries; j < len(variableNames); j++ {
		g.halves[j] = g.IntN(3) > 0
		kind := "integer"
		if g.halves[j] {
			kind = "continuous"
		}
		head += fmt.Sprintf("var %s %s %s;\n", variableNames[j], kind, choose(g, "", "", ">= -1", "<= 1", "in -1e9..1e9", "in -1..1", "in 0..1"))
		for _, f := range g.bounding(j) {
			last, tail = append(last, f), tail+"subject to "+f.text+";\n"
		}
	}
	mustCompile(t, head+tail)
	// What needs a strict inequality or a product of continuous expressions is drawn again. So is
	// what gives one of two cases a column of its own, which hides the bound that they would give.
	accepted := func(statement string, draw func() formula) formula {
		for {
			numbers, conditions := len(g.numbers), len(g.conditions)
			f := draw()
			_, err := compiler.Load(t.Context(), "model.cip", compiler.Options{Text: []byte(head + statement + f.text + ";\n" + tail)})
			if err == nil {
				return f
			}
			hidden := strings.Contains(tail, " or ") && strings.Contains(err.Error(), "bound on")
			if !hidden && !strings.Contains(err.Error(), "continuous") {
				t.Fatalf("seed %d:\n%s%s", seed, head+tail, printed(err))
			}
			g.numbers, g.conditions = g.numbers[:numbers], g.conditions[:conditions]
		}
	}
	sense, depth := choose(g, "maximize ", "minimize "), g.IntN(4)
	r.objective = accepted(sense, func() formula { return g.number(depth) })
	r.text = head + sense + r.objective.text + ";\n"
	for range 1 + g.IntN(2) {
		depth := 1 + g.IntN(3)
		f := accepted("subject to ", func() formula { return g.condition(depth) })
		r.constraints, r.text = append(r.constraints, f), r.text+"subject to "+f.text+";\n"
	}
	r.constraints, r.text = append(r.constraints, last...), r.text+tail
	return r, g
}

// bounding returns constraints that bound variable j, some of them only through a node or the variable before it.
func (g *generator) bounding(j int) []formula {
	v, before, a := g.variable(j), g.variable(j-1), g.variable(0)
	number := func(n, d int64) formula {
		return formula{fmt.Sprintf("(%d/%d)", n, d), func([]int64) *big.Rat { return big.NewRat(n, d) }}
	}
	size := func(f formula) formula {
		return formula{"abs(" + f.text + ")", func(x []int64) *big.Rat { return new(big.Rat).Abs(f.at(x)) }}
	}
	atMost := func(f, h formula) formula {
		return formula{f.text + " <= " + h.text, func(x []int64) *big.Rat { return truth(f.at(x).Cmp(h.at(x)) <= 0) }}
	}
	either := func(f, h formula) formula {
		return formula{"(" + f.text + " or " + h.text + ")", func(x []int64) *big.Rat { return truth(f.holds(x) || h.holds(x)) }}
	}
	return choose(g,
		[]formula{either(a, atMost(v, number(1, 2))), either(atMost(a, number(0, 1)), atMost(v, number(3, 2))), either(atMost(number(-1, 1), v), atMost(number(1, 1), v))},
		[]formula{atMost(number(-4, 3), v), atMost(v, number(3, 2))},
		[]formula{atMost(arithmetic(size(v), "+", (*big.Rat).Add, size(before)), number(5, 3))},
		[]formula{atMost(v, size(before)), atMost(conditional(a, before, number(-1, 1)), v)})
}

// mixedPoints yields the complete points of a mixed model that lie in the declared domains, each with the arguments of its formulas.
func mixedPoints(m *linear.Model, g *generator, visit func(x []num.Rat, values []int64)) {
	const side = 2*mixedReach + 1
next:
	for k := range int64(8 * side * side) {
		values := []int64{k & 1, k >> 1 & 1, k >> 2 & 1, k>>3%side - mixedReach, k>>3/side - mixedReach}
		x := make([]num.Rat, len(m.Columns))
		for j := range values {
			if x[j] = num.FromBig(g.variable(j).at(values)); !m.Columns[j].Admits(x[j]) || x[j].Abs().Cmp(num.Int(2)) > 0 {
				continue next
			}
		}
		m.Complete(x)
		visit(x, values)
	}
}

// The true values must be feasible exactly where the constraints hold, and no others on a fine grid may do better.
func TestMixedReformulationsKeepPointsAndValues(t *testing.T) {
	searched, visited, feasibles := 0, 0, 0
	for seed := range uint64(*models / 6) {
		r, g := newMixedModel(t, seed)
		m := mustCompile(t, r.text)
		fine := refine(m)
		s := newSearch(fine.Model)
		mixedPoints(m, g, func(x []num.Rat, values []int64) {
			fail := func(format string, args ...any) {
				t.Fatalf("seed %d at %v: %s\n%s\n%s", seed, x, fmt.Sprintf(format, args...), r.text, rows(m))
			}
			feasible := !slices.ContainsFunc(r.constraints, func(f formula) bool { return !f.holds(values) })
			if m.Feasible(x) != feasible {
				fail("the constraints are %t, but not the rows", feasible)
			}
			if want := r.objective.at(values); feasible && m.ObjectiveAt(x).Big().Cmp(want) != 0 {
				fail("the objective is %v, not %v", m.ObjectiveAt(x), want)
			}
			if problem := brokenHint(m, x, feasible); problem != "" {
				fail("%s", problem)
			}
			if i := r.baselessRow(m, x, values); i >= 0 {
				fail("row %d is broken, though all that it rests on holds", i)
			}
			cheat, complete := s.run(fine.point(x), feasible)
			if cheat != nil {
				fail("the rows also admit %v, in steps of 1/%v", cheat, fine.scales)
			}
			if visited++; complete {
				searched++
			}
			if feasible {
				feasibles++
			}
		})
	}
	if searched < visited*9/10 || feasibles < visited/20 {
		t.Errorf("of %d points, %d were searched in full and %d are feasible", visited, searched, feasibles)
	}
}

// baselessRow returns a row that x breaks though it should follow from the constraints that hold there, or −1.
func (r randomModel) baselessRow(m *linear.Model, x []num.Rat, values []int64) int {
	var holding []int32
	for c, f := range r.constraints {
		if f.holds(values) {
			holding = append(holding, int32(c))
		}
	}
	var unfounded map[int32]bool
	if m.Premises != nil {
		unfounded = m.Premises.Unfounded(holding)
	}
	for i, row := range m.Rows {
		follows := row.Constraint == linear.Defining || slices.Contains(holding, row.Constraint)
		if follows && !unfounded[int32(i)] && row.Slack(m.Matrix.Dot(i, x)).Sign() < 0 {
			return i
		}
	}
	return -1
}

// refined is a model over integers, in which those that stand for a column that need not be whole count small fractions of it.
type refined struct {
	*linear.Model
	scales []num.Rat
}

func refine(m *linear.Model) refined {
	fineness, far := num.Int(12), num.Int(1_000_000)
	copied := *m
	r := refined{&copied, make([]num.Rat, len(m.Columns))}
	r.Columns, r.Objective, r.Matrix.Coef = slices.Clone(m.Columns), slices.Clone(m.Objective), slices.Clone(m.Matrix.Coef)
	for j := range r.Columns {
		c := &r.Columns[j]
		if r.scales[j] = num.Int(1); c.Kind != linear.Integer {
			r.scales[j] = fineness
		}
		lower, upper := far.Neg(), far
		if !c.NoLower {
			lower = num.Max(lower, c.Lower)
		}
		if !c.NoUpper {
			upper = num.Min(upper, c.Upper)
		}
		c.Domain = linear.Between(lower.Mul(r.scales[j]).Floor(), upper.Mul(r.scales[j]).Ceil())
		r.Objective[j] = r.Objective[j].Quo(r.scales[j])
	}
	for k, j := range r.Matrix.Col {
		r.Matrix.Coef[k] = r.Matrix.Coef[k].Quo(r.scales[j])
	}
	return r
}

func (r refined) point(x []num.Rat) []num.Rat {
	scaled := make([]num.Rat, len(x))
	for j := range x {
		scaled[j] = x[j].Mul(r.scales[j])
	}
	return scaled
}

func TestBigMComesFromLaterRows(t *testing.T) {
	const rest = "var y continuous >= 0; var open binary; subject to not open => x <= 0; subject to 2 * x + y == 15;"
	for declaration, want := range map[string]string{
		"continuous >= 0":      "+x -7.5open <= 0",
		"continuous in 0..1e9": "+x -7.5open <= 0",
		"continuous in 0..20":  "+x -20open <= 0",
		"integer >= 0":         "+x -7open <= 0",
	} {
		if got := rows(mustCompile(t, "var x "+declaration+";"+rest)); !slices.Contains(strings.Split(got, "\n"), want) {
			t.Errorf("%s: want %s among\n%s", declaration, want, got)
		}
	}
}

func TestTwoCasesGiveABound(t *testing.T) {
	for _, constraints := range []string{
		"x == 0 or 2 <= x <= 5",
		"if b then 2 <= x <= 5 else x == 0",
		"b => x <= 9; subject to x > 0 => b; subject to b => 2 * x <= 10",
	} {
		m := mustCompile(t, "var x continuous >= 0; var b binary; subject to "+constraints+";")
		for value, want := range map[int64]bool{5: true, 6: false} {
			x := make([]num.Rat, len(m.Columns))
			x[0], x[1] = num.Int(value), num.Int(1)
			if m.Complete(x); m.Feasible(x) != want {
				t.Errorf("%s at %d is not %t:\n%s", constraints, value, want, rows(m))
			}
		}
	}
}

func TestBoundsPassAlongAChainOfChoices(t *testing.T) {
	m := mustCompile(t, `var level[0..2000] continuous; var keep[1..2000] binary;
		subject to [t in 2000..1 step -1]: level[t] == (if keep[t] then level[t - 1] else 0) + 1;
		subject to level[0] == 0;`)
	x := make([]num.Rat, len(m.Columns))
	for t := 1; t <= 2000; t++ {
		x[t], x[2000+t] = num.Int(int64(t)), num.Int(1)
	}
	if m.Complete(x); !m.Feasible(x) {
		t.Error("the highest levels are cut off")
	}
}

func TestPressedDownExtremesNeedNoBound(t *testing.T) {
	m := mustCompile(t, `var x continuous; var y continuous; var n integer;
		minimize abs(x - 0.5) + max(x, 2 * y) - min(n, 3); subject to abs(x) + abs(y) <= n;`)
	if j := slices.IndexFunc(m.Columns, func(c linear.Column) bool { return c.Added && c.Kind == linear.Integer }); j >= 0 {
		t.Errorf("%s is added:\n%s", m.Display(m.Columns[j].Label), rows(m))
	}
}

func TestRoundedValuesMissByTheirRounding(t *testing.T) {
	m := mustCompile(t, "var x continuous in 0..1; var y continuous in 0..9; subject to y >= 5 or x >= 1/3; subject to x >= 1/3 or y >= 4 or y <= -y;")
	worst := func(x, y num.Rat) num.Rat {
		point := make([]num.Rat, len(m.Columns))
		point[0], point[1] = x, y
		m.Complete(point)
		var miss num.Rat
		for i, r := range m.Rows {
			miss = num.Max(miss, r.Slack(m.Matrix.Dot(i, point)).Neg())
		}
		return miss
	}
	third, five, tiny := num.Frac(1, 3), num.Int(5), num.Frac(1, 10_000_000)
	for _, c := range []struct{ x, y, want num.Rat }{
		{third.Sub(tiny), num.Int(1), tiny},
		{num.Rat{}, five.Sub(tiny), tiny},
		{third.Sub(tiny), five, num.Rat{}},
		{third, five.Sub(tiny), num.Rat{}},
	} {
		if got := worst(c.x, c.y); !got.Equal(c.want) {
			t.Errorf("at %v, %v a row misses by %v, not %v", c.x, c.y, got, c.want)
		}
	}
}
