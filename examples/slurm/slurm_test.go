//go:build linux

package slurm

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"cipc/internal/testenv"
)

// spy stands before cipc on PATH. On the first run of task 1 it notes the process, and outlives it,
// so that Slurm still has the task running when it is requeued.
const spy = `#!/bin/sh
if [ "$SLURM_ARRAY_TASK_ID" != 1 ] || [ -n "$SLURM_RESTART_COUNT" ]; then
	exec "$0.real" "$@"
fi
"$0.real" "$@" &
kill -s STOP $!
echo $! >"$0.new" && mv "$0.new" "$0.victim"
sleep 600
`

type result struct {
	Status           string
	Objective, Bound float64
}

func decode(t *testing.T, text string) (r result) {
	check(t, json.Unmarshal([]byte(text), &r))
	return r
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	check(t, err)
	return string(text)
}

func TestKilledTaskIsRequeuedAndResumes(t *testing.T) {
	if os.Getenv("CIPC_SLURM") == "" {
		testenv.Missing(t, "leave to start Slurm's daemons, which CIPC_SLURM gives")
	}
	const optimum = 151809 // published for this instance
	model := []string{testenv.Data(t, "orlib/mknapcb5.txt"), "--input-format", "orlib", "--instance", "20"}
	bin, dir := t.TempDir(), filepath.Join(t.TempDir(), "a run")
	cipc := filepath.Join(bin, "cipc")
	run(t, testenv.Program(t, "go"), "build", "-o", cipc+".real", "cipc/cmd/cipc")
	check(t, os.WriteFile(cipc, []byte(spy), 0o700))
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	startCluster(t)

	var array, merge int
	_, err := fmt.Sscanf(run(t, "./solve.sh", append([]string{"3", dir}, model...)...), "shards: job %d; merge: job %d", &array, &merge)
	check(t, err)

	await(t, "task 1", func() bool { return exists(cipc + ".victim") })
	victim, err := strconv.Atoi(strings.TrimSpace(read(t, cipc+".victim")))
	check(t, err)
	// The task runs in short bursts, so that it saves long before it can finish.
	await(t, "a checkpoint of task 1", func() bool {
		check(t, syscall.Kill(victim, syscall.SIGCONT))
		time.Sleep(5 * time.Millisecond)
		check(t, syscall.Kill(victim, syscall.SIGSTOP))
		return exists(filepath.Join(dir, "cipc-shard-1"))
	})
	check(t, syscall.Kill(victim, syscall.SIGKILL))
	if early := decode(t, run(t, cipc, "merge", dir, "--format", "json")); early.Status == "optimal" || early.Bound < optimum {
		t.Errorf("with task 1 unfinished, the merge gives %+v", early)
	}
	run(t, "scontrol", "requeue", fmt.Sprintf("%d_1", array))
	awaitEmptyQueue(t)

	merged := decode(t, read(t, filepath.Join(dir, "result.json")))
	single := decode(t, run(t, cipc, append([]string{"run", "--format", "json"}, model...)...))
	if want := (result{"optimal", optimum, optimum}); merged != want || single != want {
		t.Errorf("the cluster gives %+v and one process %+v, want %+v", merged, single, want)
	}
}
