package external

import (
	"fmt"

	"cipc/internal/format/solfile"
)

// CBC is the program cbc. On an interrupt it stops searching, and goes on to write its solution.
type CBC struct{}

var _ Program = CBC{}

func (CBC) name() string { return "cbc" }

func (CBC) command(r request) (args []string, options []byte) {
	args = []string{modelFile}
	if r.limit > 0 {
		args = append(args, "timeMode", "elapsed", "seconds", fmt.Sprint(r.limit.Seconds()))
	}
	if r.relaxed {
		return append(args, "initialSolve", "printingOptions", "all", "solution", solutionFile), nil
	}
	if r.threads > 1 {
		const most = 99 // the hundreds choose a mode
		args = append(args, "threads", fmt.Sprint(min(r.threads, most)))
	}
	seed := fmt.Sprint(r.smallSeed())
	gap := fmt.Sprint(r.gap / (1 + r.gap)) // CBC divides by the larger of the value and the bound
	return append(args, "randomSeed", seed, "randomCbcSeed", seed, "ratioGap", gap, "solve", "solution", solutionFile), nil
}

func (CBC) salvage(string) *solfile.Solution { return nil }
