// Package testenv finds what some tests need from outside the project. A test skips
// when its need is missing, except in CI, where that is a failure.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Missing ends a test that lacks something.
func Missing(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("CIPC_CI") != "" {
		tb.Fatalf("CI needs %s", what)
	}
	tb.Skipf("needs %s", what)
}

// Data returns the path of a benchmark file, such as "orlib/mknapcb1.txt", under $CIPC_DATA.
func Data(tb testing.TB, name string) string {
	tb.Helper()
	root := os.Getenv("CIPC_DATA")
	path := filepath.Join(root, filepath.FromSlash(name))
	if _, err := os.Stat(path); root == "" || err != nil {
		Missing(tb, name+" in the folder that CIPC_DATA names")
	}
	return path
}

// Program returns the path of a program on PATH.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil && slices.Contains(strings.Fields(os.Getenv("CIPC_CI_LACKS")), name) {
		tb.Skipf("needs %s, which CIPC_CI_LACKS excuses", name)
	}
	if err != nil {
		Missing(tb, name+" on PATH")
	}
	return path
}

// HiGHS returns the path of a native highs, or else of the wrapper of the npm package, which is slow to start.
func HiGHS(tb testing.TB) (path string, slow bool) {
	tb.Helper()
	if path, err := exec.LookPath("highs"); err == nil {
		return path, false
	}
	path = os.Getenv("CIPC_NPM_HIGHS")
	if path == "" {
		Missing(tb, "highs on PATH, or the wrapper of its npm package in CIPC_NPM_HIGHS")
	}
	if testing.Short() {
		tb.Skip("Node.js is slow to start")
	}
	return path, true
}
