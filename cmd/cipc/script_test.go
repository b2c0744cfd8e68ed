package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"cipc/internal/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"cipc": main}) }

func TestScripts(t *testing.T) { runScripts(t, "testdata/script") }

func TestWithOtherSolvers(t *testing.T) {
	testenv.Program(t, "cbc")
	testenv.Program(t, "glpsol")
	highs, _ := testenv.HiGHS(t)
	t.Setenv("PATH", os.Getenv("PATH")+string(os.PathListSeparator)+filepath.Dir(highs))
	runScripts(t, "testdata/peers")
}

// runScripts gives every script the files of testdata/common.
func runScripts(t *testing.T, dir string) {
	testscript.Run(t, testscript.Params{
		Dir:  dir,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "fields": fields},
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("testdata", "common")))
		},
	})
}

// exits runs a program that must end with the given code: exits 3 cipc run model.cip
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// fields checks values in a JSON file: fields stdout status=optimal variables.0.value=1 variables.#=3
func fields(ts *testscript.TestScript, _ bool, args []string) {
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile(args[0])))
	decoder.UseNumber()
	var root any
	ts.Check(decoder.Decode(&root))
	for _, arg := range args[1:] {
		path, want, _ := strings.Cut(arg, "=")
		value := root
		for step := range strings.SplitSeq(path, ".") {
			var found bool
			if value, found = child(value, step); !found {
				ts.Fatalf("there is no %s", path)
			}
		}
		if value == nil {
			value = "null"
		}
		if got := fmt.Sprint(value); got != want {
			ts.Fatalf("%s is %s, want %s", path, got, want)
		}
	}
}

func child(parent any, step string) (value any, found bool) {
	switch parent := parent.(type) {
	case map[string]any:
		value, found = parent[step]
	case []any:
		if i, err := strconv.Atoi(step); err == nil && i < len(parent) {
			return parent[i], true
		}
		return len(parent), step == "#"
	}
	return value, found
}
