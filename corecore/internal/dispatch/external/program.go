package external

import (
	"os"
	"path/filepath"
	"time"

	"cipc/internal/diag"
	"cipc/internal/format/solfile"
)

// Program is how one solver is spoken to: HiGHS or CBC.
type Program interface {
	name() string
	// command returns the arguments that solve modelFile into solutionFile, and the text of optionsFile.
	command(r request) (args []string, options []byte)
	// salvage returns the best point that a run left in dir without ending properly, or nil.
	salvage(dir string) *solfile.Solution
}

// request is the settings of one run.
type request struct {
	relaxed bool
	limit   time.Duration // none if 0
	gap     float64       // as a share of the value of the best point
	threads int
	seed    uint64
}

// smallSeed is a seed that fits a C int, and is not 0, for which CBC reads the clock.
func (r request) smallSeed() uint64 { return 1 + r.seed%(1<<31-1) }

// The files that every run has in its directory.
const (
	modelFile    = "model.lp"
	optionsFile  = "options.txt"
	solutionFile = "solution.txt"
	logFile      = "log.txt"
)

// contents returns the text of a file in dir, which is empty if it cannot be read.
func contents(dir, name string) string {
	data, _ := os.ReadFile(filepath.Join(dir, name))
	return string(data)
}

func parse(text string) (*solfile.Solution, error) {
	return solfile.Read(&diag.Source{Name: solutionFile, Text: text})
}
