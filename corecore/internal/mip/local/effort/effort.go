// Package effort counts the work of a local search, and ends its turn.
package effort

import "context"

// visitsPerUnit is about how many matrix entries are visited in one unit of engine work.
const visitsPerUnit = 600

// visitsPerPoll keeps looking at the context cheap, and still frequent.
const visitsPerPoll = 100 * visitsPerUnit

// Meter counts visits to matrix entries. The zero value is ready.
type Meter struct {
	Visits  int64
	charged int64
}

// Add counts n visits.
func (m *Meter) Add(n int) { m.Visits += int64(n) }

// Run calls advance until it returns false, the budget is spent or ctx ends.
func (m *Meter) Run(ctx context.Context, budget int64, advance func() bool) {
	start, poll := m.Visits, m.Visits
	for (m.Visits-start)/visitsPerUnit < budget {
		if m.Visits >= poll {
			if poll = m.Visits + visitsPerPoll; ctx.Err() != nil {
				break
			}
		}
		if m.Visits++; !advance() {
			break
		}
	}
}

// Charge returns the work that has been counted since the last call.
func (m *Meter) Charge() int64 {
	work := (m.Visits - m.charged) / visitsPerUnit
	m.charged += work * visitsPerUnit
	return work
}
