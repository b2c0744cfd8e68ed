package solfile_test

import (
	"fmt"
	"strings"
	"testing"

	"cipc/internal/diag"
	"cipc/internal/format/solfile"
)

// The files are as HiGHS 1.15 and CBC 2.10 write them, most for max 3x + 2y, r: x + y ≤ 1.5.
const (
	highsPrimal = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 4\n# Columns 2\nx 1\ny 0.5\n# Rows 1\nr 1.5\n\n"
	highsDual   = "# Dual solution values\nFeasible\n# Columns 2\nx 1\ny 0\n# Rows 1\nr 2\n\n# Basis\nHiGHS_basis_file v2\nValid\n"
	highsPretty = `Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     UB            0            1            1            1  x
        1     BS            0            1          0.5           -0  y
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     UB         -inf          1.5          1.5            2  r

Model status: Optimal

Objective value: 4
`
	highsPrettyInteger = `Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0            1            1               Integer     x
Rows
    Index Status        Lower        Upper       Primal         Dual  Name

Model status: Time limit reached

Objective value: 3
`
)

var cases = map[string]string{
	highsPrimal + highsDual: "HiGHS optimal 4 [0 x 1 1][1 y 0.5 0] / [0 r 1.5 2]",
	highsPretty:             "HiGHS optimal 4 [0 x 1 1][1 y 0.5 0] / [0 r 1.5 2]",
	highsPrettyInteger:      "HiGHS feasible 3 [0 x 1 0] /",
	strings.Replace(highsPrimal, "Optimal", "Time limit reached", 1) + "# Dual solution values\nNone\n": "HiGHS feasible 4 [0 x 1 0][1 y 0.5 0] / [0 r 1.5 0]",
	"Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns -1\ny 1 1\n":   "HiGHS optimal 2 sparse [1 y 1 0] /",
	"Model status\nInfeasible\n\n# Primal solution values\nNone\n":                                      "HiGHS infeasible 0  /",
	"Model status\nTime limit reached\n\n# Primal solution values\nNone\n":                              "HiGHS unknown 0  /",

	"Optimal - objective value 4.00000000\n 0 r 1.5 2\n 0 x 1 1\n** 1 y 0.5 -0\n":                     "CBC optimal 4 sparse [0 x 1 1][1 y 0.5 0] / [0 r 1.5 2]",
	"Stopped on time - objective value 2.00000000\n 1 y 1 2\n":                                        "CBC feasible 2 sparse [1 y 1 2] /",
	"Integer infeasible - objective value 0.50000000\n 0 x 0.5 -0\n":                                  "CBC infeasible 0  /",
	"Stopped on iterations (no integer solution - continuous used) - objective value 0.0\n 0 x 1 0\n": "CBC unknown 0  /",

	strings.Split(highsPrimal, "y 0.5")[0]:        "f:8:1: error: the file is cut short: expected a name and a value next",
	strings.Replace(highsPrimal, "0.5", "nan", 1): `f:9:1: error: expected a finite number, found "nan"`,
	"Optimal - objective value 1\n 0 x 1":         `f:2:2: error: expected an index, a name, a value and a dual value, found "0 x 1"`,
	"name,value\n":                                "f:1:1: error: this is not a solution file of HiGHS or CBC",
}

func describe(text string) string {
	s, err := solfile.Read(&diag.Source{Name: "f", Text: text})
	if err != nil {
		return err.Error()
	}
	list := func(entries []solfile.Entry) (out string) {
		for _, e := range entries {
			out += fmt.Sprintf("[%d %s %s %g]", e.Index, e.Name, e.Value, e.Dual)
		}
		return out
	}
	head := fmt.Sprintf("%s %s %s", s.Solver, []string{"unknown", "optimal", "feasible", "infeasible"}[s.Status], s.Objective)
	if s.Sparse {
		head += " sparse"
	}
	return strings.TrimSpace(head + " " + list(s.Columns) + " / " + list(s.Rows))
}

func TestRead(t *testing.T) {
	for text, want := range cases {
		if got := describe(text); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range cases {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got := describe(text); !solfile.Detect(&diag.Source{Text: text}) && !strings.HasPrefix(got, "f:") {
			t.Errorf("not detected, but read as %s", got)
		}
	})
}
