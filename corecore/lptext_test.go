package corecore_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"cipc/internal/testenv"
)

// program is a model with whole coefficients. It is written as an LP file and checked here, with none of cipc's code.
type program struct {
	*rand.Rand
	maximize bool
	columns  []column
	rows     []constraint
	optimum  *big.Rat // if it is known without a solver
}

type column struct {
	cost, upper int
	continuous  bool
}

// open stands for no upper bound.
const open = -1

type term struct{ col, coef int }

type constraint struct {
	terms    []term
	relation string
	side     int
}

// between draws a number from lo to hi.
func (p *program) between(lo, hi int) int { return lo + p.IntN(hi-lo+1) }

// integer adds a column from 0 to upper.
func (p *program) integer(cost, upper int) int {
	p.columns = append(p.columns, column{cost: cost, upper: upper})
	return len(p.columns) - 1
}

// continuous adds a column from 0 to upper.
func (p *program) continuous(cost, upper int) int {
	p.columns = append(p.columns, column{cost: cost, upper: upper, continuous: true})
	return len(p.columns) - 1
}

func (p *program) binary(cost int) int { return p.integer(cost, 1) }

// binaries adds n columns with costs from lo to hi.
func (p *program) binaries(n, lo, hi int) []int {
	cols := make([]int, n)
	for k := range cols {
		cols[k] = p.binary(p.between(lo, hi))
	}
	return cols
}

func (p *program) require(terms []term, relation string, side int) {
	p.rows = append(p.rows, constraint{terms, relation, side})
}

func ones(cols ...int) []term {
	terms := make([]term, len(cols))
	for k, j := range cols {
		terms[k] = term{j, 1}
	}
	return terms
}

func (p *program) text() []byte {
	sense := "Minimize"
	if p.maximize {
		sense = "Maximize"
	}
	text := []byte(sense + "\n obj:")
	for j, c := range p.columns {
		text = fmt.Appendf(text, " %+d x%d\n", c.cost, j)
	}
	text = append(text, "Subject To\n"...)
	for i, row := range p.rows {
		text = fmt.Appendf(text, " c%d:", i)
		for _, t := range row.terms {
			text = fmt.Appendf(text, " %+d x%d\n", t.coef, t.col)
		}
		text = fmt.Appendf(text, " %s %d\n", row.relation, row.side)
	}
	integers := "General\n"
	text = append(text, "Bounds\n"...)
	for j, c := range p.columns {
		if c.upper != open {
			text = fmt.Appendf(text, " 0 <= x%d <= %d\n", j, c.upper)
		}
		if !c.continuous {
			integers += fmt.Sprintf(" x%d\n", j)
		}
	}
	return append(text, integers+"End\n"...)
}

// check returns an error unless the values are a solution with this objective.
func (p *program) check(values map[string]*big.Rat, objective *big.Rat) error {
	x, costs := make([]*big.Rat, len(p.columns)), make([]term, len(p.columns))
	for j, c := range p.columns {
		x[j], costs[j] = values[fmt.Sprint("x", j)], term{j, c.cost}
		if !c.continuous && !x[j].IsInt() || x[j].Sign() < 0 || c.upper != open && x[j].Cmp(whole(c.upper)) > 0 {
			return fmt.Errorf("x%d cannot be %v", j, x[j])
		}
	}
	activity := func(terms []term) *big.Rat {
		sum := new(big.Rat)
		for _, t := range terms {
			sum.Add(sum, new(big.Rat).Mul(whole(t.coef), x[t.col]))
		}
		return sum
	}
	for i, row := range p.rows {
		over := activity(row.terms).Cmp(whole(row.side))
		if over > 0 && row.relation != ">=" || over < 0 && row.relation != "<=" {
			return fmt.Errorf("the solution breaks c%d", i)
		}
	}
	if worth := activity(costs); worth.Cmp(objective) != 0 {
		return fmt.Errorf("the solution is worth %v, not %v", worth, objective)
	}
	return nil
}

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

var cbcOptimum = regexp.MustCompile(`(?:Result - Optimal solution found\s+Objective value:|\nOptimal objective)\s+(\S+)`)

// byCBC returns the optimum to ten digits or so.
func (p *program) byCBC(t *testing.T) *big.Rat {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.lp")
	if err := os.WriteFile(path, p.text(), 0o666); err != nil {
		t.Fatal(err)
	}
	// On models this small, CBC is quicker with little effort at each node.
	output, err := exec.CommandContext(t.Context(), testenv.Program(t, "cbc"), path, "heuristicsOnOff", "off", "passCuts", "5", "strong", "0", "solve").Output()
	found := cbcOptimum.FindSubmatch(output)
	if err != nil || found == nil {
		t.Fatalf("cbc: %v\n%s", err, output)
	}
	optimum, _ := new(big.Rat).SetString(string(found[1]))
	return optimum
}
