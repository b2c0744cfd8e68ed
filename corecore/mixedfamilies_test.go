package corecore_test

// Seeded models of 50 to 500 columns, with continuous ones or open bounds.

var mixedFamilies = []family{
	{"facility location", facilityLocation}, {"lot sizing", lotSizing}, {"makespan", makespan},
	{"network design", networkDesign}, {"cutting stock", cuttingStock}, {"transport", transport},
}

// ship meets each customer's demand with flows from the depots, and returns those by depot.
func (p *program) ship(depots, customers int) [][]term {
	shipped := make([][]term, depots)
	for range customers {
		var flows []int
		for d := range shipped {
			flow := p.continuous(p.between(1, 20), open)
			flows, shipped[d] = append(flows, flow), append(shipped[d], term{flow, p.between(2, 4)})
		}
		p.require(ones(flows...), "=", p.between(5, 35))
	}
	return shipped
}

func facilityLocation(p *program) {
	const depots, customers = 12, 20
	for _, load := range p.ship(depots, customers) {
		p.require(append(load, term{p.binary(p.between(200, 500)), -p.between(200, 400)}), "<=", 0)
	}
}

// A plain LP.
func transport(p *program) {
	for _, load := range p.ship(15, 30) {
		p.require(load, "<=", p.between(140, 200))
	}
}

// Products share a machine, with a cost for each set-up. Demand may be met from stock, or bought in at a high price.
func lotSizing(p *program) {
	const products, periods, bigM = 3, 8, 1000
	loads := make([][]term, periods)
	for range products {
		var carried []term
		for t := range periods {
			made, stock, setUp := p.continuous(p.between(1, 3), open), p.continuous(p.between(1, 2), 90), p.binary(p.between(80, 250))
			p.require(append(carried, term{made, 1}, term{p.continuous(30, open), 1}, term{stock, -1}), "=", p.between(10, 60))
			p.require([]term{{made, 1}, {setUp, -bigM}}, "<=", 0)
			carried, loads[t] = ones(stock), append(loads[t], term{made, 1}, term{setUp, 10})
		}
	}
	for _, load := range loads {
		p.require(load, "<=", 70*products)
	}
}

// Jobs go to unrelated machines, which work at different speeds.
func makespan(p *program) {
	const machines = 4
	x, finish := p.assign(p.between(16, 20), machines, free), p.continuous(1, open)
	for m := range machines {
		load := []term{{finish, -p.between(2, 5)}}
		for j := range x {
			load = append(load, term{x[j][m], p.between(10, 99)})
		}
		p.require(load, "<=", 0)
	}
}

// Flow goes from node 0 to all the others, over arcs whose capacity is bought in whole units. A ring makes that possible.
func networkDesign(p *program) {
	const nodes = 9
	balance := make([][]term, nodes)
	for from := range nodes {
		for _, step := range append(p.Perm(nodes - 2)[:2], -1) {
			to, flow := (from+2+step)%nodes, p.continuous(p.between(1, 4), open)
			p.require([]term{{flow, 1}, {p.integer(p.between(20, 60), open), -p.between(10, 25)}}, "<=", 0)
			balance[from], balance[to] = append(balance[from], term{flow, -1}), append(balance[to], term{flow, 1})
		}
	}
	for _, arcs := range balance[1:] {
		p.require(arcs, "=", p.between(3, 15))
	}
}

// Each pattern may be cut any number of times.
func cuttingStock(p *program) {
	const widths = 10
	yields := make([][]term, widths)
	for k := range 60 {
		pattern := p.integer(p.between(20, 30), open)
		for _, offset := range append(p.Perm(widths - 1)[:2], -1) {
			w := (k + 1 + offset) % widths
			yields[w] = append(yields[w], term{pattern, p.between(1, 4)})
		}
	}
	for _, yield := range yields {
		p.require(yield, ">=", p.between(20, 90))
	}
}
