package cli

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
)

// tuneCollector suits the garbage collector to short runs and large models alike,
// unless the user has set it through the environment.
func tuneCollector() {
	const (
		// Go first collects at 4 MiB for each 100%. Most runs end before 32 MiB, and so never collect.
		firstPercent = 800
		laterPercent = 100
	)
	runtime.MemProfileRate = 0 // which linking the CPU profiler has turned on
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(firstPercent)
		runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, laterPercent)
	}
}

// profileVariable names a file for a CPU profile. It serves those who work on cipc, and may change.
const profileVariable = "CIPC_CPUPROFILE"

func profile(path string) (stop func(), err error) {
	f, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", profileVariable, err)
	}
	return func() {
		pprof.StopCPUProfile()
		_ = f.Close() // a profile cut short says so when it is read
	}, pprof.StartCPUProfile(f)
}
