//go:build unix

package corecore

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/testenv"
)

// firstOnPath puts dir before the rest of PATH, and makes the test fail if it leaves a temporary file.
func firstOnPath(t *testing.T, dir string) {
	scratch := t.TempDir()
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("TMPDIR", scratch)
	t.Cleanup(func() {
		if left, _ := os.ReadDir(scratch); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
	})
}

// withRealSolvers runs a test with each real solver. Rounds is fewer for the one that is slow to start.
func withRealSolvers(t *testing.T, test func(t *testing.T, solver Solver, rounds uint64)) {
	t.Run("cbc", func(t *testing.T) {
		firstOnPath(t, filepath.Dir(testenv.Program(t, "cbc")))
		test(t, CBC, 40)
	})
	t.Run("highs", func(t *testing.T) {
		path, slow := testenv.HiGHS(t)
		firstOnPath(t, filepath.Dir(path))
		if slow {
			test(t, HiGHS, 3)
		} else {
			test(t, HiGHS, 40)
		}
	})
}

func TestOtherSolversAgreeWithEnumeration(t *testing.T) {
	withRealSolvers(t, func(t *testing.T, solver Solver, rounds uint64) {
		for seed := range rounds {
			m, _ := randomModel(seed, randmodel.Options{})
			options := Options{Solver: solver, Seed: seed, NoPresolve: seed%4 > 0, Solutions: 1 + int(seed%3)}
			r, _ := solve(t, m, options)
			if err := errors.Join(checkResult(m, options, r), checkPool(m, options.Solutions, r)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	})
}

func TestOtherSolversAgreeOnMixedPrograms(t *testing.T) {
	withRealSolvers(t, func(t *testing.T, solver Solver, rounds uint64) {
		for seed := range rounds {
			var c mixedCase
			c.Model, c.Truth = randmodel.Mixed(seed)
			options := Options{Solver: solver, NoPresolve: true, Solutions: 1 + int(seed%3/2)}
			r, _ := solve(t, c.Model, options)
			if err := errors.Join(c.checkClaims(r), c.checkEnding(options, r)); err != nil {
				t.Fatalf("seed %d: %v\n%v", seed, err, c)
			}
		}
	})
}

func TestOtherSolversCannotSpoilWideNumbers(t *testing.T) {
	withRealSolvers(t, func(t *testing.T, solver Solver, _ uint64) {
		solveWideNumbers(t, Options{Solver: solver, NoPresolve: true})
	})
}

// The values are those of the fixed cores in paper_test.go. No warning means that the program's own duals and points were used.
func TestOtherSolversSolveAFixedCore(t *testing.T) {
	withRealSolvers(t, func(t *testing.T, solver Solver, _ uint64) {
		r, warnings := solve(t, orLibrary(t, "mknapcb1", 0), Options{Solver: solver, Core: core(t, "0.1n")})
		if wantResult(t, r, Feasible, CoreSolved, "24329"); warnings != nil || fmt.Sprintf("%.3f", r.Relaxation) != "24585.903" {
			t.Errorf("the relaxation is %v, with the warnings %q", r.Relaxation, warnings)
		}
	})
}

func TestOtherSolversStopAtTheGap(t *testing.T) {
	withRealSolvers(t, func(t *testing.T, solver Solver, _ uint64) {
		const bestKnown = 21946
		r, _ := solve(t, orLibrary(t, "mknapcb7", 0), Options{Solver: solver, Gap: 0.1})
		objective, bound := num.FromBig(r.Objective).Float(), num.FromBig(r.Bound).Float()
		if r.Stop != GapReached || bound < bestKnown || bound > 1.1*objective {
			t.Errorf("stopped with %s at %v, with the bound %v", r.Stop, objective, bound)
		}
	})
}

// mock puts a shell script on PATH as the solver.
func mock(t *testing.T, solver Solver, script string) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, string(solver)), []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	firstOnPath(t, dir)
}

// says is a script that writes the lines as its solution.
func says(lines ...string) string {
	return "printf '%s\\n' '" + strings.Join(lines, "' '") + "' >solution.txt"
}

const saysOptimal = "Optimal - objective value 15"

func TestBrokenSolverIsNamed(t *testing.T) {
	for want, script := range map[string]string{
		`failed: exit status 3; its output ends "no licence"`: "echo no licence; exit 3",
		"failed: signal: killed":                              "kill -s KILL $$",
		"wrote no solution":                                   "true",
		"cannot be read":                                      says("hello"),
		"breaks a constraint":                                 says(saysOptimal, "0 x(0) 1 0", "1 x(1) 1 0"),
		"neither 0 nor 1":                                     says(saysOptimal, "0 x(0) 0.5 0"),
		`"y", which is not a column`:                          says(saysOptimal, "0 y 1 0"),
		"stopped before the end":                              says("Stopped on difficulties - objective value 0"),
	} {
		t.Run(want, func(t *testing.T) {
			mock(t, CBC, script)
			_, err := Solve(t.Context(), standardize(t, smallKnapsack("<="), false), Options{Solver: CBC, NoPresolve: true})
			if text := fmt.Sprint(err); !strings.HasPrefix(text, "the solver cbc") || !strings.Contains(text, want) {
				t.Errorf("the error is %v", err)
			}
		})
	}
}

func TestMissingSolverIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Solve(t.Context(), standardize(t, smallKnapsack("<="), false), Options{Solver: HiGHS}); !strings.Contains(fmt.Sprint(err), "no program highs") {
		t.Errorf("the error is %v", err)
	}
}

func TestFalseClaimsAreRefuted(t *testing.T) {
	for name, script := range map[string]string{
		"optimal":    says(saysOptimal, "0 room 3 0.1", "0 x(0) 1 0"),
		"infeasible": says("Infeasible - objective value 0"),
	} {
		t.Run(name, func(t *testing.T) {
			mock(t, CBC, script)
			r, warnings := solve(t, smallKnapsack("<="), Options{Solver: CBC, NoPresolve: true})
			wantResult(t, r, Optimal, Finished, "8")
			if len(warnings) != 2 || !strings.Contains(warnings[0], "does not pass the check") || !strings.Contains(warnings[1], "cbc was wrong") {
				t.Errorf("the warnings are %q", warnings)
			}
		})
	}
}

// The mock ignores the interrupt, and is killed in the middle of writing a second point.
func TestHungSolverIsKilledAndItsPointKept(t *testing.T) {
	for _, tool := range []string{"grep", "cp", "sleep"} {
		testenv.Program(t, tool)
	}
	ready := filepath.Join(t.TempDir(), "ready")
	mock(t, HiGHS, `trap '' INT
grep -q relaxation options.txt && { `+says("Model status", "Unknown", "# Primal solution values", "None")+`; exit; }
printf 'Objective 7\n# Columns 3\nx(0) 1\nx(1) 0\nx(2) 0\nObjective 8\n# Columns 3\nx(0) 0\n' >improving.txt
cp options.txt '`+ready+`'
sleep 600`)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var options []byte
	r, err := Solve(ctx, standardize(t, smallKnapsack("<="), false), Options{Solver: HiGHS, NoPresolve: true, Threads: 3, Seed: 41, Gap: 0.01,
		OnProgress: func(Progress) {
			if options, _ = os.ReadFile(ready); len(options) > 0 {
				cancel()
			}
		}})
	if err != nil {
		t.Fatal(err)
	}
	wantResult(t, r, Feasible, Interrupted, "7")
	for _, want := range []string{"threads = 3\n", "random_seed = 42\n", "mip_rel_gap = 0.01\n", "time_limit = "} {
		if !strings.Contains(string(options), want) {
			t.Errorf("no %q in the options\n%s", want, options)
		}
	}
}
