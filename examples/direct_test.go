package examples

// Each function finds the optimum of one example from its data files, by enumeration or dynamic programming.

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"
)

// table1 is the value of the IP column that the paper prints.
func table1(*testing.T) float64 { return 1 + 7 + 8 + 12 + 19 - 3 + 18 - 5 + 14 }

// budget tries every set of projects that the money allows.
func budget(t *testing.T) float64 {
	projects := readCSV(t, "budget/projects.csv")
	figures, fleet, depot := projects.numbers(t, 1), projects.find("fleet"), projects.find("depot")
	best := 0.0
	var extend func(from int, funded subset, value, a, b, c float64)
	extend = func(from int, funded subset, value, a, b, c float64) {
		if !funded.has(fleet) || funded.has(depot) {
			best = max(best, value)
		}
		for p := from; p < len(figures); p++ {
			if f := figures[p]; f[1] <= a && f[2] <= b && f[3] <= c {
				extend(p+1, funded.with(p), value+f[0], a-f[1], b-f[2], c-f[3])
			}
		}
	}
	extend(0, 0, 0, 22+rounding, 20.5+rounding, 19+rounding)
	return best
}

// auction tries every set of bids that share no lane and no carrier.
func auction(t *testing.T) float64 {
	lanes, bids := readCSV(t, "auction/lanes.csv"), readCSV(t, "auction/bids.csv")
	spot, price := lanes.numbers(t, 1), bids.numbers(t, 2)
	bundles := make([]subset, len(bids))
	for _, row := range readCSV(t, "auction/bundles.csv") {
		b := bids.find(row[0])
		bundles[b] = bundles[b].with(lanes.find(row[1]))
	}
	var cheapest func(from int, open subset, winners []string) float64
	cheapest = func(from int, open subset, winners []string) float64 {
		best := open.total(spot, 0)
		for b := from; b < len(bids); b++ {
			if carrier := bids[b][1]; bundles[b]&^open == 0 && !slices.Contains(winners, carrier) {
				best = min(best, price[b][0]+cheapest(b+1, open&^bundles[b], append(winners, carrier)))
			}
		}
		return best
	}
	return cheapest(0, subsets(len(lanes))-1, nil)
}

// covering tries every set of sites.
func covering(t *testing.T) float64 {
	districts, sites := readCSV(t, "covering/districts.csv"), readCSV(t, "covering/sites.csv")
	position, rent := districts.numbers(t, 1), sites.numbers(t, 1)
	reached := make([]subset, len(sites))
	for s, site := range sites {
		at := position[districts.find(site[0])]
		for d, p := range position {
			if math.Hypot(p[0]-at[0], p[1]-at[1]) <= 5+rounding {
				reached[s] = reached[s].with(d)
			}
		}
	}
	best := never
	for posts := range subsets(len(sites)) {
		var covered subset
		for s := range posts.members() {
			covered |= reached[s]
		}
		if covered == subsets(len(districts))-1 {
			best = min(best, posts.total(rent, 0))
		}
	}
	return best
}

// assignment tries every free gate for each flight in turn.
func assignment(t *testing.T) float64 {
	walk := readCSV(t, "assignment/walk.csv").numbers(t, 1)
	var least func(flight int, taken subset) float64
	least = func(flight int, taken subset) float64 {
		if flight == len(walk) {
			return 0
		}
		best := never
		for gate, minutes := range walk[flight] {
			if !taken.has(gate) {
				best = min(best, minutes+least(flight+1, taken.with(gate)))
			}
		}
		return best
	}
	return least(0, 0)
}

// ward is all that the rest of a week depends on.
type ward struct {
	worked   [5]float64 // shifts so far, for each nurse
	lastLate subset
}

// after returns the ward a day later, and whether the rules allow that day.
func (w ward) after(early, late subset, most [][]float64) (ward, bool) {
	allowed := early&(late|w.lastLate) == 0
	for n := range (early | late).members() {
		w.worked[n]++
		allowed = allowed && w.worked[n] <= most[n][0]
	}
	w.lastLate = late
	return w, allowed
}

// roster keeps the least dislike with which each state of the ward can be reached, day by day.
func roster(t *testing.T) float64 {
	most := readCSV(t, "roster/staff.csv").numbers(t, 1)
	need := readCSV(t, "roster/need.csv").numbers(t, 1)
	dislike := readCSV(t, "roster/dislike.csv").numbers(t, 2) // the early and the late row of each nurse
	teams := func(shift, day int) map[subset]float64 {
		costs := map[subset]float64{}
		for team := range subsets(len(most)) {
			if float64(bits.OnesCount64(uint64(team))) == need[shift][day] {
				for n := range team.members() {
					costs[team] += dislike[2*n+shift][day]
				}
			}
		}
		return costs
	}
	states := map[ward]float64{{}: 0}
	for day := range need[0] {
		next := map[ward]float64{}
		for early, earlyCost := range teams(0, day) {
			for late, lateCost := range teams(1, day) {
				for state, cost := range states {
					cost += earlyCost + lateCost
					if state, allowed := state.after(early, late, most); allowed {
						if old, seen := next[state]; !seen || cost < old {
							next[state] = cost
						}
					}
				}
			}
		}
		states = next
	}
	return slices.Min(slices.Collect(maps.Values(states)))
}

// depots tries every set of sites, and serves each town from the nearest.
func depots(t *testing.T) float64 {
	lease := readCSV(t, "depots/sites.csv").numbers(t, 1)
	towns := readCSV(t, "depots/towns.csv").numbers(t, 1)
	best := never
	for open := range subsets(len(lease)) {
		cost := open.total(lease, 0)
		for _, town := range towns {
			trips, km, nearest := town[0], town[1:], never
			for s := range open.members() {
				nearest = min(nearest, km[s])
			}
			cost += 2 * nearest * trips * 1.25
		}
		best = min(best, cost)
	}
	return best
}

// channels colours the points by backtracking, with more and more colours.
func channels(t *testing.T) float64 {
	survey := readCSV(t, "channels/survey.csv")
	clashes := map[string][]string{}
	for i, signal := range survey.numbers(t, 2) {
		if a, b := survey[i][0], survey[i][1]; signal[0] >= -70 {
			clashes[a], clashes[b] = append(clashes[a], b), append(clashes[b], a)
		}
	}
	colour := map[string]int{}
	var paint func(points []string, used, most int) bool
	paint = func(points []string, used, most int) bool {
		if len(points) == 0 {
			return true
		}
		for c := 1; c <= min(used+1, most); c++ {
			colour[points[0]] = c
			taken := slices.ContainsFunc(clashes[points[0]], func(other string) bool { return colour[other] == c })
			if !taken && paint(points[1:], max(used, c), most) {
				return true
			}
		}
		delete(colour, points[0])
		return false
	}
	most := 1
	for !paint(slices.Sorted(maps.Keys(clashes)), 0, most) {
		most++
	}
	return float64(most)
}

// queens tries each way to guard the first unguarded square, with more and more queens.
func queens(*testing.T) float64 {
	var seen [64]subset
	for a := range seen {
		for b := range seen {
			if down, across := a/8-b/8, a%8-b%8; down == 0 || across == 0 || down*down == across*across {
				seen[a] = seen[a].with(b)
			}
		}
	}
	var guard func(guarded subset, left int) bool
	guard = func(guarded subset, left int) bool {
		if ^guarded == 0 || left == 0 {
			return ^guarded == 0
		}
		for square := range seen[bits.TrailingZeros64(uint64(^guarded))].members() {
			if guard(guarded|seen[square], left-1) {
				return true
			}
		}
		return false
	}
	count := 1
	for !guard(0, count) {
		count++
	}
	return float64(count)
}

// brewery tries every plan.
func brewery(*testing.T) float64 {
	const n = 13 // a beer has 0 to 12 batches, so a plan is a number in this base
	best := 0
	for plan := range 2 * n * n * n * n {
		lager, pale, stout, wheat, rent := plan%n, plan/n%n, plan/(n*n)%n, plan/(n*n*n)%n, plan/(n*n*n*n)
		profit, kinds, short := 900*lager+1150*pale+1400*stout+1000*wheat-1500*rent, 0, false
		for beer, batches := range []int{lager, pale, stout, wheat} {
			if batches > 0 {
				profit -= []int{400, 600, 1100, 900}[beer]
				kinds++
				short = short || batches < 3
			}
		}
		fits := 21*lager+12*pale+16*stout+10*wheat <= 240+60*rent && 180*lager+220*pale+310*stout+200*wheat <= 4500
		if fits && !short && kinds >= 3 && max(lager-pale, pale-lager) <= 4 && (wheat*lager == 0 || rent == 1) {
			best = max(best, profit)
		}
	}
	return float64(best)
}

// cargo tries every set of bookings.
func cargo(t *testing.T) float64 {
	book, err := excelize.OpenReader(bytes.NewReader(read(t, "cargo/flight.xlsx")))
	if err != nil {
		t.Fatal(err)
	}
	sheet := func(name string, skip int) table {
		rows, err := book.GetRows(name)
		if err != nil {
			t.Fatal(err)
		}
		return rows[skip:]
	}
	bookings := sheet("Bookings", 3)
	figures, most := bookings.numbers(t, 3), sheet("Aircraft", 1).numbers(t, 1)
	var chilled subset
	for b, row := range bookings {
		if row[2] == "chilled" {
			chilled = chilled.with(b)
		}
	}
	const kg, m3, revenue = 0, 1, 2
	best := 0.0
	for load := range subsets(len(bookings)) {
		if load.total(figures, kg) <= most[0][0] && load.total(figures, m3) <= most[1][0]+rounding &&
			(load&chilled).total(figures, m3) <= most[2][0]+rounding {
			best = max(best, load.total(figures, revenue))
		}
	}
	return best
}

// tour tries every order of the stops.
func tour(t *testing.T) float64 {
	var day struct {
		Stops   []string
		Parcels [][2]string
		Minutes [][]float64
	}
	if err := json.Unmarshal(read(t, "tour/monday.json"), &day); err != nil {
		t.Fatal(err)
	}
	earlier := map[string]subset{}
	for _, parcel := range day.Parcels {
		earlier[parcel[1]] = earlier[parcel[1]].with(slices.Index(day.Stops, parcel[0]))
	}
	var quickest func(at int, visited subset) float64
	quickest = func(at int, visited subset) float64 {
		if visited == subsets(len(day.Stops))-1 {
			return day.Minutes[at][0]
		}
		best := never
		for next, stop := range day.Stops {
			if !visited.has(next) && earlier[stop]&^visited == 0 {
				best = min(best, day.Minutes[at][next]+quickest(next, visited.with(next)))
			}
		}
		return best
	}
	return quickest(0, 1)
}
