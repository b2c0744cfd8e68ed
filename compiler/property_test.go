package compiler_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cipc/internal/linear"
	"cipc/internal/num"
)

var models = flag.Int("models", 1200, "how many random models the property tests compile")

// randomModel is a model and the direct evaluators of its parts.
type randomModel struct {
	text        string
	lets        []formula
	objective   formula
	constraints []formula
}

func newRandomModel(seed uint64) randomModel {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	var r randomModel
	var text strings.Builder
	m, n := g.IntN(4)-3, g.IntN(3)-1
	fmt.Fprintf(&text, "var a binary; var b binary; var c binary;\nvar m integer in %d..%d; var n integer in %d..%d;\n", m, m+1+g.IntN(4), n, n+g.IntN(3))
	for k := range g.IntN(3) {
		f := g.number(2)
		fmt.Fprintf(&text, "let e%d = %s;\n", k, f.text)
		r.lets, g.numbers = append(r.lets, f), append(g.numbers, formula{fmt.Sprint("e", k), f.at})
	}
	r.objective = g.number(g.IntN(4))
	fmt.Fprintf(&text, "%s %s;\n", choose(g, "maximize", "minimize"), r.objective.text)
	for range 1 + g.IntN(2) {
		f := g.condition(1 + g.IntN(4))
		fmt.Fprintf(&text, "subject to %s;\n", f.text)
		r.constraints = append(r.constraints, f)
	}
	r.text = text.String()
	return r
}

// At each point the true values must satisfy exactly the constraints that hold, and no other
// values of the added columns may do better: neither mend a broken constraint nor raise the objective.
func TestReformulationsKeepPointsAndValues(t *testing.T) {
	searched, visited := 0, 0
	for seed := range uint64(*models) {
		r := newRandomModel(seed)
		m := mustCompile(t, r.text)
		s := newSearch(m)
		for x := range points(m) {
			feasible, problem := r.compare(m, x)
			if problem == "" {
				cheat, complete := s.run(x, feasible)
				if visited++; complete {
					searched++
				}
				if cheat != nil {
					problem = fmt.Sprintf("the rows also admit %v", cheat)
				}
			}
			if problem != "" {
				t.Fatalf("seed %d at %v: %s\n%s\n%s", seed, x, problem, r.text, rows(m))
			}
		}
	}
	if searched < visited*9/10 {
		t.Errorf("the added columns were searched in full at only %d of %d points", searched, visited)
	}
}

func (r randomModel) compare(m *linear.Model, x []num.Rat) (feasible bool, problem string) {
	values := make([]int64, len(variableNames))
	for j := range values {
		values[j], _ = x[j].Int64()
	}
	for j, c := range m.Columns {
		if !c.Admits(x[j]) {
			return false, fmt.Sprintf("column %d is outside its bounds", j)
		}
	}
	for i, row := range m.Rows {
		if row.Constraint == linear.Defining && row.Slack(m.Matrix.Dot(i, x)).Sign() < 0 {
			return false, fmt.Sprintf("defining row %d is broken", i)
		}
	}
	feasible = true
	for c, usage := range m.Usages(x) {
		holds := r.constraints[c].holds(values)
		if feasible = feasible && holds; holds != (usage.Slack.Sign() >= 0) {
			return false, fmt.Sprintf("constraint %d is %t, but its slack is %v", c, holds, usage.Slack)
		}
	}
	if got, want := m.ObjectiveAt(x), r.objective.at(values); got.Big().Cmp(want) != 0 {
		return false, fmt.Sprintf("the objective is %v, not %v", got, want)
	}
	for k, got := range m.Meaning.Expressions(x) {
		if want := r.lets[k].at(values); got.Value.Big().Cmp(want) != 0 {
			return false, fmt.Sprintf("let %d is %v, not %v", k, got.Value, want)
		}
	}
	return feasible, brokenHint(m, x, feasible)
}

// search looks for values of the added columns that beat the true ones, by bisection and bound propagation.
type search struct {
	model *linear.Model
	rows  []inequality // the last is the objective
	nodes int
}

// inequality is Σ coef·x ≥ least, in integers.
type inequality struct {
	cols  []int32
	coefs []int64
	least int64
	unit  num.Rat // what the row was divided by
}

func newInequality(cols []int32, coefs []num.Rat, least num.Rat, sign int64) inequality {
	unit := num.Int(1)
	for _, c := range coefs {
		unit = num.GCD(unit, c)
	}
	q := inequality{cols: cols, unit: unit.Mul(num.Int(sign))}
	for _, c := range coefs {
		n, _ := c.Quo(q.unit).Int64()
		q.coefs = append(q.coefs, n)
	}
	q.least, _ = least.Quo(q.unit).Ceil().Int64()
	return q
}

func newSearch(m *linear.Model) *search {
	s := &search{model: m}
	for i, r := range m.Rows {
		cols, coefs := m.Matrix.Row(i)
		if r.HasLower {
			s.rows = append(s.rows, newInequality(cols, coefs, r.Lower, 1))
		}
		if r.HasUpper {
			s.rows = append(s.rows, newInequality(cols, coefs, r.Upper, -1))
		}
	}
	all := make([]int32, len(m.Columns))
	for j := range all {
		all[j] = int32(j)
	}
	s.rows = append(s.rows, newInequality(all, m.Objective, num.Rat{}, 1-2*int64(m.Sense)))
	return s
}

type interval struct{ low, high int64 }

const maxNodes = 2000

func (s *search) run(x []num.Rat, feasible bool) (cheat []interval, complete bool) {
	box := make([]interval, len(x))
	for j, c := range s.model.Columns {
		if !c.Added {
			c.Lower, c.Upper = x[j], x[j]
		}
		box[j].low, _ = c.Lower.Int64()
		box[j].high, _ = c.Upper.Int64()
	}
	rows := s.rows[:len(s.rows)-1]
	if feasible {
		rows = s.rows
		objective := &rows[len(rows)-1]
		objective.least, _ = s.model.ObjectiveAt(x).Sub(s.model.Constant).Quo(objective.unit).Floor().Add(num.Int(1)).Int64()
	}
	s.nodes = 0
	return s.find(rows, box), s.nodes <= maxNodes
}

func (s *search) find(rows []inequality, box []interval) []interval {
	if s.nodes++; s.nodes > maxNodes || !narrow(rows, box) {
		return nil
	}
	j := slices.IndexFunc(box, func(b interval) bool { return b.low < b.high })
	if j < 0 {
		return box
	}
	lower, middle := slices.Clone(box), (box[j].low+box[j].high)>>1
	lower[j].high, box[j].low = middle, middle+1
	if found := s.find(rows, lower); found != nil {
		return found
	}
	return s.find(rows, box)
}

func narrow(rows []inequality, box []interval) bool {
	for changed := true; changed; {
		changed = false
		for _, q := range rows {
			spare := -q.least
			for k, j := range q.cols {
				spare += max(q.coefs[k]*box[j].low, q.coefs[k]*box[j].high)
			}
			if spare < 0 {
				return false
			}
			for k, j := range q.cols {
				before := box[j]
				if c := q.coefs[k]; c > 0 {
					box[j].low = max(before.low, before.high-spare/c)
				} else if c < 0 {
					box[j].high = min(before.high, before.low+spare/-c)
				}
				changed = changed || box[j] != before
			}
		}
	}
	return true
}
