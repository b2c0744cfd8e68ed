// Package external has another program, HiGHS or CBC, solve the relaxation and each core.
//
// Such a program works in floating point, to tolerances, and may be broken. So its points are
// checked exactly, the bound of its relaxation is recomputed from its duals, and its word that
// nothing better exists is taken only on small numbers, after the built-in engine has failed to refute it.
package external

import (
	"fmt"
	"math"
	"os/exec"
	"slices"

	"cipc/corecore/internal/engine"
)

// Host is what a backend needs of the search that uses it.
type Host struct {
	// Warn is told when the built-in engine has to take over.
	Warn func(format string, args ...any)
	// Await runs a step for which even a stopped search waits. Once the context has ended, it may skip the step.
	Await func(step func())
}

// Backend is a dispatch.Backend that runs a program.
type Backend struct {
	Host
	program Program
	path    string
	gap     float64
}

// Find looks for a program on PATH. Its searches may stop within the relative gap.
func Find(program Program, gap float64, host Host) (*Backend, error) {
	path, err := exec.LookPath(program.name())
	if err != nil {
		return nil, fmt.Errorf("there is no program %s on PATH: install it, or use the built-in solver", program.name())
	}
	return &Backend{Host: host, program: program, path: path, gap: gap}, nil
}

// Both programs take 10⁻⁶ for 0 in a column or a scaled row, and compare objectives to about nine
// digits. Up to these sizes, a difference of 1 is well clear of both.
const (
	largestWeight    = 100_000
	largestObjective = 1_000_000_000 // the sum of the magnitudes of the terms, where they are bounded
)

// tame reports whether the numbers of p are within what the programs can tell apart.
// A row with a continuous variable holds to a tolerance anyway, so only the ratio of its weights counts.
func tame(p *engine.Problem) bool {
	isReal := func(j int32) bool { return p.Tolerant && p.Domains[j].Kind == engine.Continuous }
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		least, most := engine.Inf, 0.0
		for _, w := range weights {
			least, most = min(least, math.Abs(w)), max(most, math.Abs(w))
		}
		if most > largestWeight && (most > largestWeight*least || !slices.ContainsFunc(cols, isReal)) {
			return false
		}
	}
	var sum float64
	for j, profit := range p.Profit {
		d := p.Domains[j]
		if reach := max(-d.Lower, d.Upper); reach < engine.Inf {
			profit *= reach
		}
		sum += math.Abs(profit)
	}
	return sum <= largestObjective || p.Tolerant
}

// errorf returns an error that is a sentence about the program.
func (b *Backend) errorf(format string, args ...any) error {
	return fmt.Errorf("the solver %s (%s) %w", b.program.name(), b.path, fmt.Errorf(format, args...))
}
