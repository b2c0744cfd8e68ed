package mip

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/internal/testenv"
)

// cbcOptimum returns the optimum of p by CBC, or false if it finds p infeasible.
func cbcOptimum(t *testing.T, p *engine.Binary) (int64, bool) {
	t.Helper()
	var text bytes.Buffer
	text.WriteString("Minimize\n")
	for j, profit := range p.Profit {
		fmt.Fprintf(&text, " %+d x%d\n", -profit, j)
	}
	text.WriteString("Subject To\n")
	for i := range p.Rows() {
		var sum strings.Builder
		cols, weights := p.Row(i)
		for at, j := range cols {
			fmt.Fprintf(&sum, " %+d x%d", weights[at], j)
		}
		fmt.Fprintf(&text, "%s <= %d\n", &sum, p.Upper[i])
		if p.Lower[i] != engine.NoLower {
			fmt.Fprintf(&text, "%s >= %d\n", &sum, p.Lower[i])
		}
	}
	text.WriteString("Binary\n")
	for j := range p.Profit {
		fmt.Fprintf(&text, " x%d\n", j)
	}
	text.WriteString("End\n")

	dir := t.TempDir()
	model, solution := filepath.Join(dir, "model.lp"), filepath.Join(dir, "solution")
	if err := os.WriteFile(model, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	cbc := exec.CommandContext(t.Context(), testenv.Program(t, "cbc"), model,
		"preprocess", "off", "cuts", "off", "heuristics", "off", "solve", "solution", solution)
	log, _ := cbc.CombinedOutput()
	answer, _ := os.ReadFile(solution)
	var value float64
	if _, err := fmt.Sscanf(string(answer), "Optimal - objective value %g", &value); err == nil {
		return -int64(math.Round(value)), true
	}
	if !bytes.Contains(bytes.ToLower(answer), []byte("infeasible")) {
		t.Fatalf("CBC gave no answer:\n%s", log)
	}
	return 0, false
}

// resumed runs a search in short stretches, each from the parts that the last one saved.
func resumed(t *testing.T, task engine.Task) engine.Outcome {
	var saved []engine.Part
	task.Save = func(parts []engine.Part) { saved = parts }
	for task.Work = 300; ; task.Work += task.Work / 2 {
		if outcome := lineup(allMethods).search(t.Context(), task); outcome.Finished {
			return outcome
		}
		task.Open = saved
	}
}

func TestAgreesWithCBCOnModelsTooLargeToEnumerate(t *testing.T) {
	ways := map[string]func(*testing.T, engine.Task) engine.Outcome{
		"all": func(t *testing.T, task engine.Task) engine.Outcome {
			return lineup(allMethods).search(t.Context(), task)
		},
		"resumed": resumed,
		"tree": func(t *testing.T, task engine.Task) engine.Outcome {
			return lineup(treeAlone).search(t.Context(), task)
		},
		"threads": func(t *testing.T, task engine.Task) engine.Outcome {
			task.Threads = 3
			return lineup(allMethods).search(t.Context(), task)
		},
	}
	for family, build := range families {
		t.Run(family, func(t *testing.T) {
			for seed := range uint64(4) {
				p := build(rand.New(rand.NewPCG(seed, 0)), 10+int(seed%4))
				want, feasible := cbcOptimum(t, p)
				for name, way := range ways {
					general := p.General()
					board := enginetest.NewIncumbent(general)
					outcome := way(t, engine.Task{Problem: general, Incumbent: board, Threads: 1, Seed: seed})
					if !outcome.Finished || feasible != (board.Best() != nil) || feasible && (board.Cutoff()-1 != float64(want) || board.Bound() < float64(want)) {
						t.Errorf("seed %d, %s: %+v at %v with the bound %v, but CBC has %d (feasible: %v)",
							seed, name, outcome, board.Cutoff()-1, board.Bound(), want, feasible)
					}
				}
			}
		})
	}
}
