package main

import (
	"os/exec"
	"strings"
	"testing"

	"cipc/internal/testenv"
)

func TestShortMemoryGetsAMessage(t *testing.T) {
	capped := func(command string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "sh", "-c", "ulimit -v 2400000 && exec cipc "+command)
	}
	if capped("--version").Run() != nil {
		testenv.Missing(t, "a build that starts within a cap on its addresses, as one with the race detector does not")
	}
	cmd := capped("run - --quiet")
	cmd.Stdin = strings.NewReader("param big = 1e9999; param p[i in 1..400000] = big + i; var x binary; maximize p[1] * x;")
	log, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != 1 || !strings.HasPrefix(string(log), "error: memory ran short") {
		t.Errorf("ended with %v:\n%.500s", cmd.ProcessState, log)
	}
}
