//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"cipc/internal/testenv"
)

// stubborn is a solver that ignores signals. It and its child hold a named pipe open for as long as either lives.
const stubborn = `#!/bin/sh
trap '' INT TERM
exec 3>"$0.pipe"
sleep 120 &
wait
`

func TestStoppingLeavesNothingOfTheSolver(t *testing.T) {
	testenv.Program(t, "sleep")
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			check := func(err error) {
				t.Helper()
				if err != nil {
					t.Fatal(err)
				}
			}
			bin, scratch := t.TempDir(), t.TempDir()
			solver := filepath.Join(bin, "cbc")
			check(os.WriteFile(solver, []byte(stubborn), 0o700))
			check(syscall.Mkfifo(solver+".pipe", 0o600))
			cipc := exec.CommandContext(t.Context(), "cipc", "run", filepath.Join("testdata", "common", "knapsack.cip"), "--solver", "cbc")
			cipc.Env = append(os.Environ(), "TMPDIR="+scratch, "PATH="+bin+":"+os.Getenv("PATH"))
			check(cipc.Start())
			pipe, err := os.Open(solver + ".pipe") // waits for the solver
			check(err)
			check(cipc.Process.Signal(signal))
			if _ = cipc.Wait(); signal != syscall.SIGKILL && cipc.ProcessState.ExitCode() != 4 {
				t.Errorf("ended with %v, want exit code 4", cipc.ProcessState)
			}
			began := time.Now()
			_, err = io.ReadAll(pipe)
			check(err)
			check(pipe.Close())
			if time.Since(began) > time.Minute {
				t.Error("the solver ran to its end")
			}
			if left, _ := os.ReadDir(scratch); len(left) > 0 {
				t.Errorf("left behind: %v", left)
			}
		})
	}
}
