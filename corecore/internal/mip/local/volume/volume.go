// Package volume maximises a Lagrangian dual over multipliers u ≥ 0 by the volume algorithm of
// Barahona and Anbil. It is a subgradient method that steps from the best multipliers so far along
// a running average of the subgradients. The same average of the subproblem's solutions tends
// to a solution of the LP.
package volume

import (
	"math"
	"slices"
)

// The step is a multiple of Polyak's. It grows after a success, and shrinks after a run of failures.
const (
	firstStep  = 0.1
	maxStep    = 2
	minStep    = 5e-4
	growth     = 1.1
	decay      = 0.66
	stallLimit = 10
)

// A new subgradient gets a weight in the average between these.
const (
	minBlend = 0.01
	maxBlend = 0.1
)

// LeastGap is the gap between a whole cost and the dual's value below which there is no
// room for a cheaper solution. It is under 1 to allow for rounding, and only steers heuristics.
const LeastGap = 0.95

// Oracle returns the dual's value at u, and writes a subgradient there into slope.
type Oracle func(u, slope []float64) float64

// Ascent is the state of the algorithm.
type Ascent struct {
	U     []float64 // the best multipliers so far
	Value float64   // of the dual at U

	direction, trial, slope []float64
	step                    float64
	failures                int
}

// New returns an ascent from u, which it keeps.
func New(u []float64) *Ascent {
	return &Ascent{U: u, Value: math.Inf(-1), trial: slices.Clone(u), slope: make([]float64, len(u)), step: firstStep}
}

// Settled reports whether the steps have become too short to gain much.
func (a *Ascent) Settled() bool { return a.step < minStep }

// Iterate calls the oracle once, aiming a positive gap above Value. It returns the
// weight that the oracle's solution should get in the caller's running average.
func (a *Ascent) Iterate(oracle Oracle, gap float64) float64 {
	if a.direction == nil {
		a.Value = oracle(a.U, a.slope)
		a.direction = slices.Clone(a.slope)
		return 1
	}
	var norm float64
	for i, d := range a.direction {
		if d > 0 || a.U[i] > 0 {
			norm += d * d
		}
	}
	length := a.step * gap / max(norm, minBlend)
	for i, d := range a.direction {
		a.trial[i] = max(a.U[i]+length*d, 0)
	}
	value := oracle(a.trial, a.slope)
	blend, uphill := a.turn()
	if value > a.Value {
		a.Value, a.failures = value, 0
		copy(a.U, a.trial)
		if uphill {
			a.step = min(a.step*growth, maxStep)
		}
		return blend
	}
	a.failures++
	if a.failures == stallLimit {
		a.step, a.failures = a.step*decay, 0
	}
	return blend
}

// turn blends the new subgradient into the direction, so as to shorten it. It returns
// the weight used, and whether the dual was still rising along the old direction.
func (a *Ascent) turn() (blend float64, uphill bool) {
	var dd, ds, ss float64
	for i, d := range a.direction {
		if s := a.slope[i]; a.trial[i] > 0 || s > 0 {
			dd, ds, ss = dd+d*d, ds+d*s, ss+s*s
		}
	}
	blend = minBlend
	if apart := dd - 2*ds + ss; apart > 0 {
		blend = min(max((dd-ds)/apart, minBlend), maxBlend)
	}
	for i, s := range a.slope {
		a.direction[i] += blend * (s - a.direction[i])
	}
	return blend, ds >= 0
}

// Revalue goes on with a dual that has changed a little.
func (a *Ascent) Revalue(oracle Oracle) { a.Value = oracle(a.U, a.slope) }
