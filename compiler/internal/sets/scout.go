package sets

// Scout goes breadth first along the links of a join, only to bring what the join will read into the cache.
// Each of its steps is a loop of loads that do not wait for each other. It never builds an index.
type Scout struct {
	list      *List // where it stands
	positions []int // at most batchSize
	keys      Tuple
	fetched   int32 // keeps the loads from being optimised away
}

// Start stands at some members of s, and reports whether s is a list so long that it is worth going on.
func (c *Scout) Start(s Set, positions []int) bool {
	const cachedWords = 1 << 16
	l, ok := s.(*List)
	if !ok || len(l.members) <= cachedWords {
		return false
	}
	c.list, c.positions = l, append(c.positions[:0], positions[:min(len(positions), batchSize)]...)
	return true
}

// Follow moves to the members of s whose value at the place to is that of a present member at from, if it can.
func (c *Scout) Follow(from int, s Set, to int) bool {
	l, ok := s.(*List)
	if !ok {
		return false
	}
	x := l.builtIndex(1 << to)
	if x == nil || x.keys != nil {
		return false
	}
	c.readKeys(from)
	var sum int32
	for _, key := range c.keys {
		if !x.extent.has(key) {
			continue
		}
		first := x.start[x.extent.offset(key)]
		if sum += first; x.positions != nil {
			sum += x.positions[first] // the last value of the extent has a group, so first is in range
		}
	}
	c.list, c.positions, c.fetched = l, c.positions[:0], sum
	for k := range c.keys {
		c.positions = x.lookup(c.positions, c.keys[k:k+1], batchSize-len(c.positions))
	}
	return true
}

// Peek fetches what a search of s will read for the value of each present member at from.
func (c *Scout) Peek(from int, s Set) {
	c.readKeys(from)
	if l, ok := s.(*List); ok && l.arity == 1 && l.finder != nil {
		l.finder.prefetch(c.keys, 1)
	}
}

func (c *Scout) readKeys(place int) {
	keys, members, arity := c.keys[:0], c.list.members, c.list.arity
	for _, position := range c.positions {
		keys = append(keys, members[position*arity+place])
	}
	c.keys = keys
}
