package corecore

import (
	"context"
	"flag"
	"fmt"
	"math/big"
	"testing"

	"cipc/compiler"
	"cipc/internal/diag"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/seal"
	"cipc/normalize"
)

var (
	programs = flag.Int("programs", 2000, "how many random programs to compare with enumeration")
	slow     = flag.Bool("slow", false, "also run the rows of Table 2 that take seconds")
)

// row is Σ weights·x in relation to side. Numbers are written as the language writes them.
type row struct {
	name     string
	weights  []string
	relation string
	side     string
}

func number(text string) num.Rat {
	n, err := num.ParseExact(text)
	if err != nil {
		panic(err)
	}
	return n
}

func numbers[T any](values ...T) []string {
	texts := make([]string, len(values))
	for k, v := range values {
		texts[k] = fmt.Sprint(v)
	}
	return texts
}

// maximize returns a model over the binaries x0, x1, ….
func maximize(profits []string, rows ...row) *linear.Model {
	m := &linear.Model{Name: "test"}
	for j, profit := range profits {
		m.Columns = append(m.Columns, linear.Column{Label: m.Declare(fmt.Sprint("x", j), diag.Span{}), Domain: linear.ZeroOne})
		m.Objective = append(m.Objective, number(profit))
	}
	for _, r := range rows {
		entries := map[int]num.Rat{}
		for j, weight := range r.weights {
			entries[j] = number(weight)
		}
		addRow(m, r.name, len(r.weights), func(j int) (int, num.Rat) { return j, entries[j] }, r.relation, number(r.side))
	}
	return m
}

// addRow adds a constraint of one row, with so many entries.
func addRow(m *linear.Model, name string, entries int, entry func(k int) (col int, weight num.Rat), relation string, side num.Rat) {
	for k := range entries {
		if j, weight := entry(k); !weight.IsZero() {
			m.Matrix.Add(int32(j), weight)
		}
	}
	m.Matrix.EndRow()
	m.Rows = append(m.Rows, linear.Row{
		Lower: side, Upper: side, HasLower: relation != "<=", HasUpper: relation != ">=", Constraint: int32(len(m.Constraints)),
	})
	m.Constraints = append(m.Constraints, m.Declare(name, diag.Span{}))
}

func standardize(tb testing.TB, m *linear.Model, noComplement bool) *normalize.Problem {
	tb.Helper()
	p, err := normalize.Standardize(context.Background(), (*compiler.Model)(seal.Close(m)), normalize.Options{NoComplement: noComplement})
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// solve runs on one thread unless told otherwise, and returns the warnings too.
func solve(tb testing.TB, m *linear.Model, options Options) (result *Result, warnings []string) {
	tb.Helper()
	options.Threads = max(options.Threads, 1)
	options.OnWarning = func(text string) { warnings = append(warnings, text) }
	result, err := Solve(tb.Context(), standardize(tb, m, false), options)
	if err != nil {
		tb.Fatal(err)
	}
	return result, warnings
}

func core(tb testing.TB, text string) CoreSize {
	tb.Helper()
	size, err := ParseCoreSize(text)
	if err != nil {
		tb.Fatal(err)
	}
	return size
}

func wantResult(tb testing.TB, r *Result, status Status, stop Stop, objective string) {
	tb.Helper()
	if got := show(r.Objective); r.Status != status || r.Stop != stop || got != objective {
		tb.Fatalf("got %s, %s, objective %s; want %s, %s, objective %s", r.Status, r.Stop, got, status, stop, objective)
	}
}

func show(n *big.Rat) string {
	if n == nil {
		return "none"
	}
	return num.FromBig(n).String()
}

// better compares two values of the objective of m.
func better(m *linear.Model, a, b num.Rat) int {
	if m.Sense == linear.Minimize {
		return b.Cmp(a)
	}
	return a.Cmp(b)
}
