package corecore

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"cipc/corecore/internal/dispatch/incumbent"
	"cipc/internal/answer"
	"cipc/internal/linear"
	"cipc/internal/seal"
	"cipc/internal/standard"
)

// stream calls the functions in Options, one at a time, in the terms of the model.
type stream struct {
	model   *linear.Model // that of form, or the one whose lean model that is
	form    *standard.Form
	options *Options
	mu      sync.Mutex
	warned  []string
	closed  bool
}

// close waits for a call that is under way, and allows no more.
func (s *stream) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
}

// warn gives a warning, unless it has been given.
func (s *stream) warn(format string, args ...any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if text := fmt.Sprintf(format, args...); s.options.OnWarning != nil && !s.closed && !slices.Contains(s.warned, text) {
		s.warned = append(s.warned, text)
		s.options.OnWarning(text)
	}
}

func (s *stream) watch(state incumbent.State, improved bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return
	}
	if improved && s.options.OnSolution != nil {
		s.options.OnSolution(s.solution(state.Best))
	}
	if s.options.OnProgress != nil {
		s.options.OnProgress(progress(s.form, state))
	}
}

const progressInterval = 100 * time.Millisecond

// tick publishes the pool at intervals, until the function that it returns is called.
func (s *stream) tick(pool *incumbent.Pool) (stop func()) {
	if s.options.OnProgress == nil {
		return func() {}
	}
	return every(progressInterval, pool.Publish)
}

// every calls f at intervals, until the function that it returns has returned.
func every(interval time.Duration, f func()) (stop func()) {
	var mu sync.Mutex
	var timer *time.Timer
	mu.Lock()
	defer mu.Unlock()
	timer = time.AfterFunc(interval, func() {
		mu.Lock()
		defer mu.Unlock()
		if timer != nil {
			f()
			timer.Reset(interval)
		}
	})
	return func() {
		mu.Lock()
		defer mu.Unlock()
		timer.Stop()
		timer = nil
	}
}

func progress(form *standard.Form, state incumbent.State) Progress {
	p := Progress{CoreSize: state.Core}
	if state.Bounded() {
		p.Bound = form.Objective(state.Bound).Big()
	}
	if state.Best != nil {
		p.Objective = form.Objective(state.Best.Value).Big()
	}
	return p
}

// modelValue turns an LP value of the standard form into one of the model.
func modelValue(form *standard.Form, value float64) float64 {
	if form.Model.Sense == linear.Minimize {
		return 0 - value // never the negative zero
	}
	return value
}

// solution returns an entry of the pool in the terms of the model.
func (s *stream) solution(entry *incumbent.Entry) *Solution {
	values := entry.Values
	if s.model != s.form.Model {
		values = s.model.FromLean(values)
	}
	return (*Solution)(seal.Close(&answer.Solution{Model: s.model, Values: values, Objective: s.form.Objective(entry.Value)}))
}
