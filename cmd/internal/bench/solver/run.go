package solver

import (
	"fmt"
	"math"
	"time"

	"cipc/cmd/internal/bench/process"
	"cipc/corecore"
	"cipc/internal/num"
)

// Run is one solver's attempt at a job.
type Run struct {
	process.Usage
	Job    *Job
	Solver Solver
	Limit  time.Duration

	Status    corecore.Status
	Finished  bool      // it ended by itself, which for a fixed core or a shard is no proof
	Point     []num.Rat // checked; nil if there is none
	Objective num.Rat   // of Point
	Bound     float64   // NaN if none was given
	Fault     string    // a crash or a false claim
}

// Solved reports whether the run ended by itself with nothing against it.
func (r *Run) Solved() bool { return r.Finished && r.Fault == "" }

// Seconds returns the wall time, or the limit if the run did not solve the job.
func (r *Run) Seconds() float64 {
	if r.Solved() {
		return r.Wall.Seconds()
	}
	return r.Limit.Seconds()
}

// Shortfall returns how far the point is from the job's reference, in percent; NaN without a point.
func (r *Run) Shortfall() float64 {
	if r.Point == nil {
		return math.NaN()
	}
	reference := *r.Job.Reference()
	return 100 * r.Job.worse(r.Objective, reference).Float() / max(math.Abs(reference.Float()), 1)
}

// Audit tests the claims of r against the published value, and against every point that any solver
// has found for the job so far. It reports whether it found a new fault.
func (r *Run) Audit() bool {
	if r.Fault != "" {
		return false
	}
	if r.Job.Known.Infeasible && r.Point != nil {
		r.Fault = "it has a point, but the model is listed as infeasible"
	}
	if known := r.Job.Known; known.Listed {
		r.Fault = r.contradiction(known.Value)
		if known.Optimal && r.Point != nil && r.Job.Beats(r.Objective, known.Value) {
			r.Fault = fmt.Sprintf("its checked value %v beats the listed optimum %v", r.Objective, known.Value)
		}
	}
	// A point that only nearly holds weighs less than a published optimum.
	if r.Fault == "" && r.Job.best != nil && (!r.Job.Known.Optimal || !r.Job.mixed()) {
		r.Fault = r.contradiction(*r.Job.best)
	}
	return r.Fault != ""
}

// contradiction returns the claim of r, if any, that a point of the given value refutes.
func (r *Run) contradiction(value num.Rat) string {
	switch {
	case r.Status == corecore.Infeasible:
		return fmt.Sprintf("it claims infeasibility, but %v is attained", value)
	case r.Status == "unbounded" && r.Job.Known.Optimal:
		return "it claims that the model is unbounded"
	case r.Status == corecore.Optimal && r.Job.Beats(value, r.Objective):
		return fmt.Sprintf("it claims that %v is optimal, but %v is attained", r.Objective, value)
	case !math.IsNaN(r.Bound) && r.Job.worse(num.FromFloat(r.Bound), value).Float() > max(r.Solver.boundError, r.Job.margin(value)):
		return fmt.Sprintf("its bound %v cuts off %v", r.Bound, value)
	}
	return ""
}
