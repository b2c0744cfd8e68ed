package external

import (
	"fmt"
	"strings"

	"cipc/internal/format/solfile"
)

// HiGHS is the program highs. An interrupt kills it, so it is asked to write down each point as it finds it.
type HiGHS struct{}

const improvingFile = "improving.txt"

func (HiGHS) name() string { return "highs" }

func (HiGHS) command(r request) (args []string, options []byte) {
	options = fmt.Appendf(nil, "threads = %d\nrandom_seed = %d\nmip_rel_gap = %g\n", r.threads, r.smallSeed(), r.gap)
	if r.limit > 0 {
		options = fmt.Appendf(options, "time_limit = %g\n", r.limit.Seconds())
	}
	if r.relaxed {
		options = append(options, "solve_relaxation = true\n"...)
	} else {
		options = append(options, "mip_improving_solution_save = true\nmip_improving_solution_file = "+improvingFile+"\n"...)
	}
	return []string{modelFile, "--options_file", optionsFile, "--solution_file", solutionFile}, options
}

// salvage reads the last whole entry of the improving points. Each is the primal part of a solution file.
func (HiGHS) salvage(dir string) *solfile.Solution {
	const head = "Model status\nInterrupted\n# Primal solution values\nFeasible\n"
	text := contents(dir, improvingFile)
	text = text[:strings.LastIndexByte(text, '\n')+1]
	for {
		start := strings.LastIndex(text, "Objective")
		if start < 0 {
			return nil
		}
		if solution, err := parse(head + text[start:]); err == nil {
			return solution
		}
		text = text[:start]
	}
}
