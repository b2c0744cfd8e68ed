package dense

// setCounter estimates how many sets of columns have a total cost within a gap.
type setCounter struct {
	gap   float64
	count [setLevels + 1]float64 // by total cost
}

func newSetCounter(gap float64) setCounter {
	return setCounter{gap: gap, count: [setLevels + 1]float64{1}}
}

func (c *setCounter) add(cost float64) {
	if cost >= c.gap {
		return
	}
	step := int(cost/c.gap*setLevels + 0.5)
	for total := setLevels; total >= step; total-- {
		c.count[total] += c.count[total-step]
	}
}

func (c *setCounter) sets() (sets float64) {
	for _, count := range c.count {
		sets += count
	}
	return sets
}
