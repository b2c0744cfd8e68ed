// Package miplib gives tests the MIPLIB instances as engines see them, with their published values.
package miplib

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cipc/compiler"
	"cipc/corecore/internal/dispatch/lower"
	"cipc/internal/seal"
	"cipc/internal/standard"
	"cipc/internal/testenv"
)

// Instance is a minimisation, of which the Problem maximises the negative.
type Instance struct {
	*lower.Problem
	Optimum, Relaxation float64 // as published
}

// Load returns the instance with a name such as "p0033", or skips the test if the data are missing.
func Load(tb testing.TB, name string) Instance {
	tb.Helper()
	problem, field := load(tb, "miplib/", "optima.csv", name)
	return Instance{problem, field("best"), field("lp_bound")}
}

// LoadMixed is Load for the instances that are not pure 0/1. They come with no Relaxation.
func LoadMixed(tb testing.TB, name string) Instance {
	tb.Helper()
	problem, field := load(tb, "miplib3-mixed/", "values.csv", name)
	return Instance{Problem: problem, Optimum: field("value")}
}

// load returns a problem, and a function that reads its line in the table of values.
func load(tb testing.TB, dir, table, name string) (*lower.Problem, func(heading string) float64) {
	tb.Helper()
	check := func(err error) {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
	}
	text, err := os.ReadFile(testenv.Data(tb, dir+table))
	check(err)
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	check(err)
	at := slices.IndexFunc(records, func(r []string) bool { return strings.HasPrefix(r[0], name+".") })
	if at < 0 {
		tb.Fatalf("no published values for %s", name)
	}
	field := func(heading string) float64 {
		v, err := strconv.ParseFloat(records[at][slices.Index(records[0], heading)], 64)
		check(err)
		return v
	}
	model, err := compiler.Load(tb.Context(), testenv.Data(tb, dir+records[at][0]), compiler.Options{})
	check(err)
	form, err := standard.New(tb.Context(), seal.Open(model), standard.Options{})
	check(err)
	problem, err := lower.ForRelaxation(tb.Context(), form.Core(nil))
	check(err)
	return problem, field
}

// Objective returns an LP value in the terms of the published ones.
func (in Instance) Objective(value float64) float64 { return -in.Approximate(value) }
