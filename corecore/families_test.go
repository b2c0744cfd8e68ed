package corecore_test

// Seeded models of 50 to 500 columns. They are large enough for sub-MIPs, restarts and
// local searches to take part, and each is proved in a fraction of a second.

import "slices"

// family draws a model.
type family struct {
	name string
	draw func(*program)
}

// plantedFamilies know their optimum.
var plantedFamilies = []family{
	{"planted partition", plantedPartition}, {"planted bins", plantedBins}, {"planted colouring", plantedColouring},
	{"two-row knapsack", twoRowKnapsack}, {"chain of knapsacks", knapsackChain},
}

var integerFamilies = []family{
	{"covering", setCovering}, {"packing", setPacking}, {"partitioning", setPartitioning}, {"assignment", generalisedAssignment},
	{"colouring", weightedColouring}, {"multi-row knapsack", multiRowKnapsack}, {"sparse knapsacks", sparseKnapsacks},
	{"fixed charges", fixedCharges}, {"bounded integers", boundedIntegers}, {"auction", auction},
}

func setCovering(p *program) {
	n := len(p.binaries(p.between(70, 90), 10, 30))
	for range 2 * n {
		p.require(ones(p.Perm(n)[:p.between(3, 6)]...), ">=", 1)
	}
}

func setPacking(p *program) {
	p.maximize = true
	n := len(p.binaries(p.between(80, 100), 10, 30))
	for range 2 * n {
		p.require(ones(p.Perm(n)[:p.between(2, 4)]...), "<=", 1)
	}
}

// An auction is a packing with long rows, which has a local search of its own.
func auction(p *program) {
	p.maximize = true
	bidders := make([][]int, 30)
	for range p.between(170, 200) {
		lots := p.Perm(len(bidders))[:p.between(3, 6)]
		bid := p.binary(30*len(lots) + p.IntN(60))
		for _, lot := range lots {
			bidders[lot] = append(bidders[lot], bid)
		}
	}
	for _, bids := range bidders {
		p.require(ones(bids...), "<=", 1)
	}
}

// partition asks that each element be in exactly one chosen set. The planted sets are a solution.
func (p *program) partition(elements, sets int, cost func(set []int, planted bool) int) {
	holders := make([][]int, elements)
	add := func(set []int, planted bool) {
		j := p.binary(cost(set, planted))
		for _, e := range set {
			holders[e] = append(holders[e], j)
		}
	}
	for set := range slices.Chunk(p.Perm(elements), 4) {
		add(set, true)
	}
	for len(p.columns) < sets {
		add(p.Perm(elements)[:p.between(3, 6)], false)
	}
	for _, cols := range holders {
		p.require(ones(cols...), "=", 1)
	}
}

func setPartitioning(p *program) {
	p.partition(24, p.between(400, 500), func(set []int, planted bool) int {
		if planted {
			return 200
		}
		return 10*len(set) + p.IntN(60)
	})
}

// No set costs less than its elements' prices, and the planted sets cost just that. Many others do too.
func plantedPartition(p *program) {
	price, total := make([]int, 36), 0
	for e := range price {
		price[e] = p.between(5, 50)
		total += price[e]
	}
	p.partition(len(price), 300, func(set []int, planted bool) (cost int) {
		for _, e := range set {
			cost += price[e]
		}
		if !planted {
			cost += p.IntN(2)
		}
		return cost
	})
	p.optimum = whole(total)
}

// assign gives each job one of the agents, and returns the columns by job and agent.
func (p *program) assign(jobs, agents int, cost func(job, agent int) int) [][]int {
	x := make([][]int, jobs)
	for j := range x {
		for a := range agents {
			x[j] = append(x[j], p.binary(cost(j, a)))
		}
		p.require(ones(x[j]...), "=", 1)
	}
	return x
}

// The cheap agents are the slow ones.
func generalisedAssignment(p *program) {
	const agents = 5
	jobs, loads := p.between(30, 40), make([][]term, agents)
	p.assign(jobs, agents, func(_, a int) int {
		weight := p.between(5, 25)
		loads[a] = append(loads[a], term{len(p.columns), weight})
		return 50 - weight + p.IntN(25)
	})
	for _, load := range loads {
		p.require(load, "<=", 13*jobs/agents)
	}
}

func free(int, int) int { return 0 }

// The items are cut from bins that are nearly full, so no fewer will do. The bins are interchangeable.
func plantedBins(p *program) {
	const capacity, spare = 100, 2
	bins, sizes := p.between(6, 8), []int{}
	for range bins {
		a, b := p.between(22, 40), p.between(22, 36)
		sizes = append(sizes, a, b, capacity-a-b-p.IntN(3))
	}
	x := p.assign(len(sizes), bins+spare, free)
	for b := range bins + spare {
		load := []term{{p.binary(1), -capacity}}
		for i, size := range sizes {
			load = append(load, term{x[i][b], size})
		}
		p.require(load, "<=", 0)
	}
	p.optimum = whole(bins)
}

// The graph is Mycielski's for the 5-cycle with random nodes of three edges added. The first needs
// four colours, and a node of three edges never needs a fifth. The colours are interchangeable.
func plantedColouring(p *program) {
	const colours = 6
	var edges [][2]int
	for v := range 5 {
		next := (v + 1) % 5
		edges = append(edges, [2]int{v, next}, [2]int{v + 5, next}, [2]int{v, next + 5}, [2]int{v + 5, 10})
	}
	nodes := p.between(18, 26)
	for v := 11; v < nodes; v++ {
		for _, u := range p.Perm(v)[:3] {
			edges = append(edges, [2]int{u, v})
		}
	}
	x := p.assign(nodes, colours, free)
	for c, used := range p.binaries(colours, 1, 1) {
		for _, e := range edges {
			p.require(append(ones(x[e[0]][c], x[e[1]][c]), term{used, -1}), "<=", 0)
		}
	}
	p.optimum = whole(4)
}

// The heaviest part of a graph that three interchangeable colours can colour.
func weightedColouring(p *program) {
	p.maximize = true
	x := make([][]int, p.between(22, 26))
	for v := range x {
		weight := p.between(5, 30)
		x[v] = p.binaries(3, weight, weight)
		p.require(ones(x[v]...), "<=", 1)
		for _, u := range p.Perm(v)[:v*2/5] {
			for c := range x[v] {
				p.require(ones(x[u][c], x[v][c]), "<=", 1)
			}
		}
	}
}

// knapsack adds a row over cols that admits a third of their weight, and raises their profits by those weights.
func (p *program) knapsack(cols []int, heaviest int) constraint {
	p.maximize = true
	terms, total := ones(cols...), 0
	for k, j := range cols {
		terms[k].coef = p.between(1, heaviest)
		p.columns[j].cost += terms[k].coef
		total += terms[k].coef * p.columns[j].upper
	}
	p.require(terms, "<=", total/3)
	return p.rows[len(p.rows)-1]
}

func multiRowKnapsack(p *program) {
	items := p.binaries(p.between(50, 60), 0, 400)
	for range p.between(3, 5) {
		p.knapsack(items, 100)
	}
}

func sparseKnapsacks(p *program) {
	n := len(p.binaries(p.between(50, 60), 0, 120))
	for range n / 3 {
		p.knapsack(p.Perm(n)[:10], 40)
	}
}

func boundedIntegers(p *program) {
	const n = 50
	for range n {
		p.integer(p.IntN(150), p.between(1, 9))
	}
	for range 14 {
		p.knapsack(p.Perm(n)[:7], 20)
	}
}

// The optimum comes from a table over both capacities.
func twoRowKnapsack(p *program) {
	items := p.binaries(p.between(70, 90), 0, 20)
	a, b := p.knapsack(items, 20), p.knapsack(items, 20)
	best := make([][]int, a.side+1)
	for u := range best {
		best[u] = make([]int, b.side+1)
	}
	for j := range items {
		for u := a.side; u >= a.terms[j].coef; u-- {
			for v := b.side; v >= b.terms[j].coef; v-- {
				best[u][v] = max(best[u][v], best[u-a.terms[j].coef][v-b.terms[j].coef]+p.columns[j].cost)
			}
		}
	}
	p.optimum = whole(best[a.side][b.side])
}

// Each row holds a window of consecutive items, so the optimum comes from a table over the choices in one window.
func knapsackChain(p *program) {
	const window, step = 10, 3
	items := p.binaries(window+step*p.between(14, 18), 0, 40)
	for first := 0; first+window <= len(items); first += step {
		p.knapsack(items[first:first+window], 40)
	}
	best := map[int]int{0: 0} // by the last items taken, the latest in the lowest bit
	for j := range items {
		next := map[int]int{}
		for taken, value := range best {
			for take := range 2 {
				now, load := (taken<<1|take)%(1<<window), 0
				if first := j + 1 - window; first >= 0 && first%step == 0 {
					row := p.rows[first/step]
					for _, t := range row.terms {
						load += t.coef * (now >> (j - t.col) & 1)
					}
					load -= row.side
				}
				if load <= 0 {
					next[now] = max(next[now], value+take*p.columns[j].cost)
				}
			}
		}
		best = next
	}
	optimum := 0
	for _, value := range best {
		optimum = max(optimum, value)
	}
	p.optimum = whole(optimum)
}

// Depots with a cost of opening serve each customer whole.
func fixedCharges(p *program) {
	const depots = 7
	customers := p.between(18, 24)
	x := p.assign(customers, depots, func(int, int) int { return p.between(5, 60) })
	demand := make([]int, customers)
	for c := range demand {
		demand[c] = p.between(5, 30)
	}
	for d, opened := range p.binaries(depots, 80, 160) {
		load := []term{{opened, -customers * p.between(4, 7)}}
		for c := range x {
			load = append(load, term{x[c][d], demand[c]})
		}
		p.require(load, "<=", 0)
	}
}
