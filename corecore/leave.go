package corecore

// Not every pass over a model looks at the context, and on millions of nonzeros one can take seconds.
// So the work on a large model has a goroutine of its own. The pool has all that was found, and
// a stopped run gives its result from that, leaving the goroutine to end by itself.
//
// A run that was left must change nothing that its caller can see. Its pool and its stream are
// closed, and whatever writes a checkpoint or runs a program has to pass its gate.

import (
	"context"
	"sync"
	"time"
)

const (
	// gracePeriod is the time that a stopped engine has for its last report.
	gracePeriod = 150 * time.Millisecond
	// promptSize is the number of nonzeros and columns up to which every pass is short.
	promptSize = 100_000
)

// outlive returns a context that ends a grace period after ctx, so that the last point of a stopped engine is still checked.
func outlive(ctx context.Context) (_ context.Context, release func()) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(gracePeriod, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// gate admits steps that must be done whole or not at all, one at a time.
type gate struct {
	mu   sync.Mutex
	shut bool
}

// pass runs step, unless the gate is shut.
func (g *gate) pass(step func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.shut {
		step()
	}
}

// close waits for the step that is under way.
func (g *gate) close() { g.pass(func() { g.shut = true }) }

// leave cuts the run off from its caller, and saves how far it has come.
func (r *run) leave() {
	r.gate.close()
	r.offerReserve()
	// Saving comes first, as an engine whose point a closed pool has refused may leave it out of its frontier.
	if r.saving != nil {
		r.saving.saveAll()
	}
	r.pool.Close()
	r.stream.close()
}

// attend returns what work returns. If the model is large, and the work outlasts ctx
// and the grace period, it leaves the run and returns what instead does.
func attend[T any](ctx context.Context, r *run, work func() (T, error), instead func() (T, error)) (T, error) {
	if cols, _, nonzeros := r.form.Size(); cols+nonzeros <= promptSize {
		return work()
	}
	done := make(chan func() (T, error), 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- func() (T, error) { panic(cause) }
			}
		}()
		value, err := work()
		done <- func() (T, error) { return value, err }
	}()
	select {
	case result := <-done:
		return result()
	case <-ctx.Done():
	}
	select {
	case result := <-done:
		return result()
	case <-time.After(gracePeriod):
		r.leave()
		return instead()
	}
}
