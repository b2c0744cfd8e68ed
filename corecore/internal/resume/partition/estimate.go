package partition

// The simplex codes take different roundings on different processors, and may end at different
// vertices. So the LP is solved here once more, roughly, by the primal-dual hybrid gradient method
// with the diagonal steps of Pock and Chambolle. It needs nothing but products with the matrix.

import (
	"cmp"
	"context"
	"math"

	"cipc/corecore/internal/engine"
)

const (
	estimateEntries = 20_000_000 // the entries visited, over all iterations
	leastIterations = 20
	mostIterations  = 4000
)

// estimate is an approximate LP solution. Reduced costs are relative to the mean magnitude of the profits.
type estimate struct{ x, reduced []float64 }

type gradient struct {
	p                     *engine.Problem
	profit                []float64
	primalStep, dualStep  []float64
	x, ahead, dual, price []float64
}

// relax returns the mean of the later iterates, which converges more steadily than they do.
func relax(ctx context.Context, p *engine.Problem) estimate {
	g := newGradient(p)
	iterations := min(max(estimateEntries/(len(p.Col)+p.Cols()+1), leastIterations), mostIterations)
	e := estimate{x: make([]float64, p.Cols()), reduced: make([]float64, p.Cols())}
	counted := iterations / 2
	for left := iterations; left > 0 && ctx.Err() == nil; left-- {
		g.step()
		if left > counted {
			continue
		}
		for j := range e.x {
			e.x[j] += g.x[j] / float64(counted)
			e.reduced[j] += (g.profit[j] - g.price[j]) / float64(counted)
		}
	}
	return e
}

// newGradient takes its steps as if each row were scaled to a mean magnitude of 1.
func newGradient(p *engine.Problem) *gradient {
	n, m := p.Cols(), p.Rows()
	g := &gradient{
		p: p, profit: make([]float64, n), primalStep: make([]float64, n), dualStep: make([]float64, m),
		x: make([]float64, n), ahead: make([]float64, n), dual: make([]float64, m), price: make([]float64, n),
	}
	for i := range m {
		cols, weights := p.Row(i)
		mean := meanMagnitude(weights)
		for k, j := range cols {
			g.primalStep[j] += math.Abs(weights[k]) / mean
		}
		g.dualStep[i] = 1 / (mean * mean * float64(max(len(cols), 1)))
	}
	mean := meanMagnitude(p.Profit)
	for j, profit := range p.Profit {
		g.profit[j], g.primalStep[j] = profit/mean, 1/max(g.primalStep[j], 1)
	}
	return g
}

// meanMagnitude is never 0.
func meanMagnitude(values []float64) float64 {
	var sum float64
	for _, v := range values {
		sum += max(v, -v)
	}
	return cmp.Or(sum, 1) / float64(max(len(values), 1))
}

func (g *gradient) step() {
	for j, before := range g.x {
		g.x[j] = min(max(before+float64(g.primalStep[j]*(g.profit[j]-g.price[j])), g.p.Domains[j].Lower), g.p.Domains[j].Upper)
		g.ahead[j], g.price[j] = g.x[j]+(g.x[j]-before), 0
	}
	for i, step := range g.dualStep {
		cols, weights := g.p.Row(i)
		activity := 0.0
		for k, j := range cols {
			activity += float64(weights[k] * g.ahead[j])
		}
		above := g.dual[i] + float64(step*(activity-g.p.Upper[i]))
		below := g.dual[i] + float64(step*(activity-g.p.Lower[i]))
		g.dual[i] = max(above, 0) + min(below, 0)
		for k, j := range cols {
			g.price[j] += float64(g.dual[i] * weights[k])
		}
	}
}
