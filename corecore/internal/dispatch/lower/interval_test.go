package lower

import (
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/internal/linear"
	"cipc/internal/num"
)

func TestASideThatLooksWholeAsAFloatIsRoundedOutwards(t *testing.T) {
	l := lowering{Problem: &Problem{Problem: &engine.Problem{Rules: engine.Rules{Tolerant: true}}}}
	side := num.Int(3e15).Add(num.Frac(1, 10))
	if lower, upper := l.interval(linear.Domain{Lower: side, Upper: side, Kind: linear.Continuous}); lower != 3e15 || upper != 3e15+0.5 {
		t.Errorf("got %f to %f", lower, upper)
	}
}
