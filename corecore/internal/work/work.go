// Package work counts effort. Budgets and shares never read the clock, so one thread repeats exactly.
//
// A unit of work is about a microsecond. Inner loops count finer ticks, and a Rate says how many make a unit.
package work

import "context"

// Rate is the number of ticks in a unit of work.
type Rate int64

// The rates, each measured on its own loops. One that is too high gives its method more than its share of the time.
const (
	Kernel      Rate = 4000 // the vector kernels of the dense engine, in quarters of a nanosecond
	Nanoseconds Rate = 1000 // the simplex method and the separators, which weigh each step by its cost
	LocalSearch Rate = 600  // entries visited
	Presolve    Rate = 250  // terms visited
	Propagation Rate = 200  // literals and watches visited
	States      Rate = 60   // states visited by dynamic programming
	Copy        Rate = 32   // entries of a matrix copied and scaled
	Pass        Rate = 25   // entries in a pass over a problem that builds something from them
)

// Of returns the work of so many ticks.
func (r Rate) Of(ticks int) int64 { return int64(ticks) / int64(r) }

// Meter counts the ticks of one goroutine.
type Meter struct {
	Ticks int64
	Rate  Rate

	charged  int64 // ticks
	nextPoll int64
	ended    bool
}

// pollEvery is the work between two looks at the context, which keeps them cheap and still frequent.
const pollEvery = 200

// Add counts n ticks.
func (m *Meter) Add(n int) { m.Ticks += int64(n) }

// Work returns the work so far.
func (m *Meter) Work() int64 { return m.Ticks / int64(m.Rate) }

// Charge returns the work since the last call.
func (m *Meter) Charge() int64 {
	work := (m.Ticks - m.charged) / int64(m.Rate)
	m.charged += work * int64(m.Rate)
	return work
}

// Ended reports whether ctx has ended. It looks only after some ticks, so it suits an inner loop.
func (m *Meter) Ended(ctx context.Context) bool {
	if m.Ticks >= m.nextPoll {
		m.nextPoll, m.ended = m.Ticks+pollEvery*int64(m.Rate), ctx.Err() != nil
	}
	return m.ended
}

// Resume makes the next Ended look at its context, which may be a new one.
func (m *Meter) Resume() { m.nextPoll = 0 }

// Run calls advance until it returns false, the budget is spent or ctx ends.
func (m *Meter) Run(ctx context.Context, budget int64, advance func() bool) {
	m.Resume()
	for start := m.Ticks; (m.Ticks-start)/int64(m.Rate) < budget && !m.Ended(ctx); {
		m.Ticks++
		if !advance() {
			return
		}
	}
}
