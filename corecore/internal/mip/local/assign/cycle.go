package assign

// Where the resources must be filled almost exactly, nearly every move is steeply uphill, and a search
// freezes with poor options. So each cycle starts with slack and excess nearly free, which lets the
// groups take their best options, and hardens them by degrees. It ends by adapting each
// penalty, to stay at the edge of the feasible region. No one setting suits every problem,
// so each cycle draws its own.

import (
	"math"
	"math/rand/v2"

	"cipc/internal/num"
)

const (
	cooling     = 0.4  // of the temperature, over a cycle
	hardening   = 0.85 // the part of a cycle before the penalties adapt
	hardPenalty = 2.5  // at its end, as a multiple of the price
	leastPrice  = 0.01 // for penalties, of a typical amount, as a part of the range of a group's costs
	adaptation  = 0.02 // the relative change of a penalty in one step
	overtime    = 300  // rounds that a cycle may add, beyond doubling, until it has been feasible
)

// cycle is one annealing. A round is one chain for each group. Energies
// are multiples of the scale, which is the gap to the bound for each resource.
type cycle struct {
	length, round float64
	heat          float64 // the first temperature
	breadth       float64 // the mean rise in reduced cost that a chain may start with
	soft          float64 // the first multiplier of the prices and penalties
	slackShare    float64 // the part of its price that slack costs while they harden
	feasible      bool    // at some time since the penalties hardened
}

func newCycle(length float64, rng *rand.Rand) cycle {
	return cycle{
		length:     length,
		heat:       num.LogUniform(rng, 0.02, 0.2),
		breadth:    num.LogUniform(rng, 0.3, 1),
		soft:       num.LogUniform(rng, 0.02, 0.2),
		slackShare: num.LogUniform(rng, 0.4, 1),
	}
}

func (c *cycle) temperature() float64 { return c.heat * math.Pow(cooling, min(c.round/c.length, 1)) }

func (c *cycle) over() bool { return c.round > c.length && c.feasible || c.round > 2*c.length+overtime }

// steer sets the prices and penalties, given the Lagrangian prices and the range of a group's costs.
func (c *cycle) steer(s *state, prices []float64, spread float64) {
	progress := c.round / (hardening * c.length)
	hardness := math.Pow(c.soft, max(1-progress, 0))
	c.feasible = c.feasible || progress >= 1 && s.overloaded == 0
	for i, price := range prices {
		r := &s.resources[i]
		usual := hardPenalty * (price + leastPrice*spread/s.unit[i])
		switch {
		case progress < 1:
			r.price, r.penalty = hardness*c.slackShare*price, hardness*usual
		case r.slack < 0:
			// At the cap, one unit of excess outweighs the costs of all the groups.
			r.penalty = min(max(r.penalty, c.soft*usual)*(1+adaptation), usual+spread*float64(len(s.chosen)))
		case s.overloaded == 0:
			r.penalty *= 1 - adaptation
		default:
			r.penalty *= 1 - adaptation/10
		}
	}
}
