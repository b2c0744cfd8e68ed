package export_test

// Real solvers read the exports here, and must find the optimum that enumeration does.

import (
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cipc/internal/diag"
	"cipc/internal/format/export"
	"cipc/internal/format/solfile"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/testenv"
)

// A solver returns the optimum of the file at path, which holds m, or NaN if there is none.
type solver func(t *testing.T, path string, m *linear.Model) float64

func run(t *testing.T, result, program string, args ...string) (text, log string) {
	t.Helper()
	command := exec.Command(testenv.Program(t, program), args...)
	command.Dir = t.TempDir() // HiGHS leaves a log where it runs
	output, _ := command.CombinedOutput()
	data, err := os.ReadFile(result)
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return string(data), string(output)
}

func glpk(t *testing.T, path string, _ *linear.Model) float64 {
	flag := map[string]string{".lp": "--lp", ".mps": "--freemps"}[filepath.Ext(path)]
	text, _ := run(t, path+".glpk", "glpsol", flag, path, "-o", path+".glpk")
	if !regexp.MustCompile(`Status: +(INTEGER )?OPTIMAL`).MatchString(text) {
		return math.NaN()
	}
	value, err := strconv.ParseFloat(regexp.MustCompile(`Objective: .* = (\S+)`).FindStringSubmatch(text)[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func cbc(t *testing.T, path string, m *linear.Model) float64 {
	// CBC 2.10's preprocessing gets some tiny models wrong.
	text, log := run(t, path+".cbc", "cbc", path, "-preprocess", "off", "-solve", "-solution", path+".cbc")
	if strings.Contains(log, "###") || strings.Contains(log, "errors on input") {
		t.Errorf("CBC complains:\n%s", log)
	}
	return checked(t, text, m)
}

func highs(t *testing.T, path string, m *linear.Model) float64 {
	program, _ := testenv.HiGHS(t)
	text, _ := run(t, path+".highs", program, path, "--solution_file", path+".highs")
	return checked(t, text, m)
}

// checked maps a solution back by name, checks it against m, and returns the solver's objective.
func checked(t *testing.T, text string, m *linear.Model) float64 {
	s, err := solfile.Read(&diag.Source{Name: "solution", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	if s.Status != solfile.Optimal {
		return math.NaN()
	}
	names, x := export.ColumnNames(m), make([]num.Rat, len(m.Columns))
	for _, e := range s.Columns {
		if j := slices.Index(names, e.Name); j >= 0 {
			lower := m.Columns[j].Lower
			x[j] = lower.Add(e.Value.Sub(lower).Add(num.Frac(1, 2)).Floor())
		} else if e.Name != export.ConstantName {
			t.Errorf("%s reports the unknown column %q", s.Solver, e.Name)
		}
	}
	if best, _ := randmodel.ModelOptimum(m); !m.Feasible(x) || !m.ObjectiveAt(x).Equal(best) {
		t.Errorf("%s's point %v is not optimal", s.Solver, x)
	}
	return s.Objective.Float()
}

func solveEverywhere(t *testing.T, m *linear.Model) {
	solveWith(t, m, map[string]solver{"glpsol": glpk, "cbc": cbc})
}

func TestHiGHSReadsModels(t *testing.T) {
	var models []*linear.Model
	for seed := range uint64(20) {
		models = append(models, randmodel.Model(seed, randmodel.Options{Numbers: randmodel.Decimal}))
	}
	models = slices.AppendSeq(models, maps.Values(awkwardModels()))
	if _, slow := testenv.HiGHS(t); slow {
		models = models[:3]
	}
	for _, m := range models {
		solveWith(t, m, map[string]solver{"highs": highs})
	}
}

func solveWith(t *testing.T, m *linear.Model, solvers map[string]solver) {
	best, feasible := randmodel.ModelOptimum(m)
	for ext, write := range writers {
		text, _ := written(t, write, m, export.Options{})
		path := filepath.Join(t.TempDir(), "model"+ext)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		want := best.Float()
		if ext == ".mps" && m.Sense == linear.Maximize {
			want = -want
		}
		for name, solve := range solvers {
			if got := solve(t, path, m); math.IsNaN(got) == feasible || math.Abs(got-want) > 1e-7*max(1, math.Abs(want)) {
				t.Errorf("%s finds %v, want %v (feasible: %t) in\n%s", name, got, want, feasible, text)
			}
		}
	}
}

func TestSolversReadAwkwardModels(t *testing.T) {
	for name, m := range awkwardModels() {
		t.Run(name, func(t *testing.T) { solveEverywhere(t, m) })
	}
}

func TestSolversReadRandomModels(t *testing.T) {
	for seed := range uint64(20) {
		numbers := []randmodel.Numbers{randmodel.Small, randmodel.Decimal}[seed%2]
		t.Run(fmt.Sprint(seed), func(t *testing.T) { solveEverywhere(t, randmodel.Model(seed, randmodel.Options{Numbers: numbers})) })
	}
}
