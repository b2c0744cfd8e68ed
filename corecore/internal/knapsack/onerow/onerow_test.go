package onerow

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/internal/testenv"
)

func TestConforms(t *testing.T) {
	enginetest.Suite{Search: Search, Suits: Suits, Whole: true}.Run(t)
}

// class draws the profit and weight of an item, with weights up to about r.
type class struct {
	name string
	draw func(rng *rand.Rand, r int64) (profit, weight int64)
}

func byWeight(profit func(rng *rand.Rand, r, w int64) int64) func(*rand.Rand, int64) (int64, int64) {
	return func(rng *rand.Rand, r int64) (int64, int64) {
		w := 1 + rng.Int64N(r)
		return profit(rng, r, w), w
	}
}

var classes = []class{
	{"uncorrelated", byWeight(func(rng *rand.Rand, r, _ int64) int64 { return 1 + rng.Int64N(r) })},
	{"weak", byWeight(func(rng *rand.Rand, r, w int64) int64 { return max(1, w-r/10+rng.Int64N(r/5+1)) })},
	{"strong", byWeight(func(_ *rand.Rand, r, w int64) int64 { return w + r/10 })},
	{"almost strong", byWeight(func(rng *rand.Rand, r, w int64) int64 { return w + r/10 - r/500 + rng.Int64N(r/250+1) })},
	{"inverse strong", func(rng *rand.Rand, r int64) (int64, int64) {
		p := 1 + rng.Int64N(r)
		return p, p + r/10
	}},
	{"subset sum", byWeight(func(_ *rand.Rand, _, w int64) int64 { return w })},
	{"even weights", func(rng *rand.Rand, r int64) (int64, int64) {
		w := 2 + 2*rng.Int64N(r/2)
		return w + r/10, w
	}},
	{"similar weights", func(rng *rand.Rand, r int64) (int64, int64) { return 1 + rng.Int64N(r), 10*r + rng.Int64N(r/10+1) }},
}

func (c class) problem(rng *rand.Rand, n int, r int64) *engine.Binary {
	p := &engine.Binary{Profit: make([]int64, n), Start: []int{0, n}, Col: make([]int32, n), Weight: make([]int64, n)}
	var total int64
	for j := range n {
		p.Col[j] = int32(j)
		p.Profit[j], p.Weight[j] = c.draw(rng, r)
		total += p.Weight[j]
	}
	p.Lower, p.Upper = []int64{engine.NoLower}, []int64{total / 20 * (1 + rng.Int64N(19))}
	return p
}

// complement rewrites p over 1 − x for a random half of the columns, and returns the constant lost from the objective.
func complement(rng *rand.Rand, p *engine.Binary) (constant int64) {
	for j := range p.Profit {
		if rng.IntN(2) == 0 {
			constant += p.Profit[j]
			p.Upper[0] -= p.Weight[j]
			if p.Lower[0] != engine.NoLower {
				p.Lower[0] -= p.Weight[j]
			}
			p.Profit[j], p.Weight[j] = -p.Profit[j], -p.Weight[j]
		}
	}
	return constant
}

// bellman is the textbook table over all weights, which must be positive.
func bellman(p *engine.Binary) (best int64, feasible bool) {
	const none = math.MinInt64 / 2
	table := slices.Repeat([]int64{none}, int(p.Upper[0])+1)
	table[0] = 0
	for j, w := range p.Weight {
		for c := p.Upper[0]; c >= w; c-- {
			table[c] = max(table[c], table[c-w]+p.Profit[j])
		}
	}
	best = slices.Max(table[max(p.Lower[0], 0):])
	return best, best > none/2
}

func solve(t *testing.T, p *engine.Binary, work int64) (*enginetest.Board, engine.Outcome) {
	incumbent := enginetest.NewBoard(p)
	return incumbent, Search(t.Context(), engine.BinaryTask{Problem: p, Incumbent: incumbent, Threads: 1, Work: work})
}

// These are large enough to reach the archive, pairing and the bounds by count.
func TestAgreesWithTheTextbookTable(t *testing.T) {
	for seed := range uint64(800) {
		rng := rand.New(rand.NewPCG(seed, 1))
		c := classes[seed%uint64(len(classes))]
		p := c.problem(rng, 10+rng.IntN(140), 10+rng.Int64N(150))
		if rng.IntN(2) == 0 {
			p.Lower[0] = p.Upper[0] - rng.Int64N(3)*rng.Int64N(20)
			sign, shift := 1-2*rng.Int64N(2), rng.Int64N(2)*rng.Int64N(100)
			for j := range p.Profit {
				p.Profit[j] = sign*p.Profit[j] - shift
			}
		}
		if rng.IntN(4) == 0 { // so that products overflow a word
			for j := range p.Profit {
				p.Profit[j] = p.Profit[j]<<34 + rng.Int64N(3)
			}
		}
		want, feasible := bellman(p)
		want -= complement(rng, p)
		incumbent, outcome := solve(t, p, 0)
		if !outcome.Finished || feasible != (incumbent.Best() != nil) || feasible && (incumbent.Cutoff()-1 != want || incumbent.Bound() < want) {
			t.Fatalf("seed %d, %s: got %d with bound %d, %+v; want %d (%v)", seed, c.name, incumbent.Cutoff()-1, incumbent.Bound(), outcome, want, feasible)
		}
	}
}

func TestLargeCoefficientsTakeLittleWork(t *testing.T) {
	for _, c := range classes {
		if c.name == "almost strong" {
			continue
		}
		for seed := range uint64(3) {
			p := c.problem(rand.New(rand.NewPCG(seed, 2)), 10_000, 10_000_000)
			if _, outcome := solve(t, p, 200_000); !outcome.Finished {
				t.Errorf("%s, seed %d: unfinished after %d work", c.name, seed, outcome.Work)
			}
		}
	}
}

func TestGivesUpRatherThanOutgrowItsMemory(t *testing.T) {
	p := classes[5].problem(rand.New(rand.NewPCG(1, 3)), 40, 1<<45)
	incumbent := enginetest.NewBoard(p)
	if outcome := searchWithin(t.Context(), engine.BinaryTask{Problem: p, Incumbent: incumbent, Threads: 1}, 1000); outcome.Finished || incumbent.Best() == nil {
		t.Errorf("got %+v, with the incumbent %v", outcome, incumbent.Best())
	}
}

func TestPisingersInstances(t *testing.T) {
	optima, err := os.ReadFile(testenv.Data(t, "scp-gap-kp.csv"))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(optima))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	solved := 0
	for _, record := range records {
		name, want := record[0], record[5]
		if !strings.HasPrefix(name, "kp/") {
			continue
		}
		incumbent, outcome := solve(t, readInstance(t, testenv.Data(t, name)), 0)
		if got := fmt.Sprint(incumbent.Cutoff() - 1); !outcome.Finished || got != want {
			t.Errorf("%s: got %s, %+v; want %s", name, got, outcome, want)
		}
		solved++
	}
	if solved == 0 {
		t.Error("no instance is listed")
	}
}

func readInstance(t *testing.T, path string) *engine.Binary {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	reader := bufio.NewReader(strings.NewReader(string(text)))
	next := func() (v int64) {
		if _, err := fmt.Fscan(reader, &v); err != nil {
			t.Fatal(err)
		}
		return v
	}
	p := &engine.Binary{}
	var cols []int32
	var weights []int64
	for j := range int32(next()) {
		p.Profit, cols, weights = append(p.Profit, next()), append(cols, j), append(weights, next())
	}
	p.AddRow(cols, weights, engine.NoLower, next())
	return p
}
