package exact

import (
	"context"

	"cipc/corecore/internal/work"
	"cipc/internal/num"
)

// meter counts rational operations, and ends a solve that has run out of work or time.
type meter struct {
	work.Meter
	ctx   context.Context
	limit int64 // work
}

func (m *meter) out() bool { return m.Ended(m.ctx) || m.Work() > m.limit }

// less returns a − b·c, or anything once the meter has run out.
func (m *meter) less(a, b, c num.Rat) num.Rat {
	if b.IsZero() || c.IsZero() || m.out() {
		return a
	}
	a = a.Sub(b.Mul(c))
	// Long numbers are dominated by their greatest common divisors.
	if words := a.BitLen() / 32; words > 1 {
		m.Add(500*words + 10*words*words)
	}
	m.Add(40)
	return a
}
