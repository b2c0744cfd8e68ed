package project

import (
	"strings"
	"testing"
)

// A skip that does not go through testenv could hide a test from CI for good.
func TestSkipsGoThroughTestenv(t *testing.T) {
	for _, name := range files(t, ".go") {
		if !strings.HasSuffix(name, "_test.go") || strings.HasSuffix(name, "fuzz_test.go") || strings.HasPrefix(name, "internal/project/") {
			continue
		}
		lines := strings.Split(read(t, name), "\n")
		for i, line := range lines {
			if strings.Contains(line, "t.Skip") && !strings.Contains(lines[i-1], "testing.Short()") {
				t.Errorf("%s:%d: skip with testenv.Missing, so that CIPC_CI notices", name, i+1)
			}
		}
	}
}
