package assign

// An ejection chain (Yagiura, Ibaraki and Glover) starts by giving one group another option. That
// strains some resource, so a group that uses it moves on in turn, and so on. One link is a shift, and two
// can be a swap. At each link every ejection is tried as the end of the chain, and the
// chain goes on with the one that looks best if the resource that it enters can be mended later.

import (
	"math"
	"math/rand/v2"
)

const (
	maxLinks    = 8
	ejectSample = 24 // users of a resource that are tried at one link
)

// link moves a group between two options.
type link struct{ from, to int32 }

// chainer builds chains on a state. While it does, only the state's loads and cost follow the links.
type chainer struct {
	*state
	rng   *rand.Rand
	links []link
	reach float64 // the energy by which an unfinished chain may trail its best ending
	noise float64 // in the choice of the next link, so that the same start can lead to other chains

	kept  int     // the best ending so far is so many links,
	last  link    // and this one,
	least float64 // and changes the energy by this
}

// try builds a chain that starts with an option, and makes the best
// of its endings if that changes the energy by less than allowed.
func (c *chainer) try(first int32, allowed float64) bool {
	next := link{c.chosen[c.options[first].group], first}
	c.links, c.kept, c.least = c.links[:0], -1, allowed
	var delta, hole float64
	for next.to >= 0 && len(c.links) < maxLinks {
		from, to := &c.options[next.from], &c.options[next.to]
		left := c.change(from, -1)
		c.load(next.from, -1)
		entered := c.change(to, 1)
		c.load(next.to, 1)
		delta += left + entered + to.reduced - from.reduced
		if len(c.links) == 0 {
			hole = c.idle(from)
			c.consider(next, delta)
		}
		c.links = append(c.links, next)
		// The last link may fill the hole that the first left, so that does not count against the chain.
		next = c.eject(c.strained(to), delta, hole+c.least+c.reach)
	}
	return c.commit()
}

func (c *chainer) consider(l link, delta float64) {
	if delta < c.least {
		c.kept, c.last, c.least = len(c.links), l, delta
	}
}

// strained returns the option's resource with the most energy, or nil if it uses none.
func (c *chainer) strained(o *option) (worst *resource) {
	most := math.Inf(-1)
	for _, use := range o.uses {
		if r := &c.resources[use.resource]; r.energy(r.slack) > most {
			worst, most = r, r.energy(r.slack)
		}
	}
	return worst
}

// eject considers moving each user of r, after a chain that has changed the energy by delta. It returns
// the most promising link, with to < 0 if each leaves the change at limit or more even before entering.
func (c *chainer) eject(r *resource, delta, limit float64) link {
	best, promise := link{to: -1}, limit
	if r == nil || len(r.users) == 0 {
		return best
	}
	at := c.rng.IntN(len(r.users))
	for range min(len(r.users), ejectSample) {
		at++
		if at == len(r.users) {
			at = 0
		}
		o := r.users[at]
		from := &c.options[o]
		left := delta + c.change(from, -1) - from.reduced
		if left >= limit || c.moved(from.group) {
			continue
		}
		c.load(o, -1)
		jitter := -c.noise * c.rng.Float64()
		for _, other := range c.groups.At(from.group) {
			to := &c.options[other]
			open := left + to.reduced
			if open >= limit {
				break
			}
			if other == o {
				continue
			}
			c.consider(link{o, other}, open+c.change(to, 1))
			open += jitter
			if open < promise {
				best, promise = link{o, other}, open
			}
		}
		c.load(o, 1)
	}
	return best
}

func (c *chainer) moved(group int32) bool {
	for _, l := range c.links {
		if c.options[l.to].group == group {
			return true
		}
	}
	return false
}

// commit undoes the links beyond the best ending, and makes that ending part of the state.
func (c *chainer) commit() bool {
	for _, l := range c.links[max(c.kept, 0):] {
		c.load(l.to, -1)
		c.load(l.from, 1)
	}
	if c.kept < 0 {
		return false
	}
	c.load(c.last.from, -1)
	c.load(c.last.to, 1)
	for _, l := range append(c.links[:c.kept], c.last) {
		c.withdraw(l.from)
		c.enrol(l.to)
		c.chosen[c.options[l.to].group] = l.to
	}
	return true
}

// idle returns the energy of the slack in the option's resources.
func (c *chainer) idle(o *option) (energy float64) {
	for _, use := range o.uses {
		r := &c.resources[use.resource]
		energy += r.price * max(r.slack, 0)
	}
	return energy
}
