package assign

// The energy of a choice is its cost, less the Lagrangian bound, plus penalties for overloads.
// It is a sum of terms that are never negative: the reduced cost of each chosen option, the price of
// each resource's slack, and the penalty on its excess. So a chain can tell early that it is hopeless.

import "slices"

type resource struct {
	slack   float64 // negative if overloaded
	price   float64 // of a unit of slack
	penalty float64 // on a unit of excess
	users   []int32 // the chosen options that take some of it
}

func (r *resource) energy(slack float64) float64 {
	if slack < 0 {
		return -slack * r.penalty
	}
	return slack * r.price
}

// state is a choice of options, which may overload resources.
type state struct {
	*model
	resources  []resource
	chosen     []int32 // by group
	cost       float64
	overloaded int
	visits     int
}

// newState leaves the prices and penalties at 0.
func newState(m *model, chosen []int32) *state {
	s := &state{model: m, resources: make([]resource, len(m.capacity)), chosen: slices.Clone(chosen)}
	for r, capacity := range m.capacity {
		s.resources[r].slack = capacity
		if capacity < 0 {
			s.overloaded++
		}
	}
	for _, o := range chosen {
		s.load(o, 1)
		s.enrol(o)
	}
	return s
}

// change returns what adding (sign 1) or removing (sign -1) the option would do to the energy of the resources.
func (s *state) change(o *option, sign float64) (delta float64) {
	for _, use := range o.uses {
		r := &s.resources[use.resource]
		delta += r.energy(r.slack-sign*use.amount) - r.energy(r.slack)
	}
	s.visits += 3 + 3*len(o.uses)
	return delta
}

// load adds or removes the option's cost and amounts.
func (s *state) load(o int32, sign float64) {
	option := &s.options[o]
	s.cost += sign * option.cost
	for _, use := range option.uses {
		r := &s.resources[use.resource]
		if r.slack < 0 {
			s.overloaded--
		}
		r.slack -= sign * use.amount
		if r.slack < 0 {
			s.overloaded++
		}
	}
	s.visits += 3 + 3*len(option.uses)
}

func (s *state) enrol(o int32) {
	for _, use := range s.options[o].uses {
		if r := &s.resources[use.resource]; use.amount > 0 {
			r.users = append(r.users, o)
		}
	}
}

func (s *state) withdraw(o int32) {
	for _, use := range s.options[o].uses {
		if r := &s.resources[use.resource]; use.amount > 0 {
			at, last := slices.Index(r.users, o), len(r.users)-1
			r.users[at] = r.users[last]
			r.users = r.users[:last]
			s.visits += 2 + at/2
		}
	}
}
