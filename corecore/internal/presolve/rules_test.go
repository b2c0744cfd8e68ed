package presolve

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
	"cipc/internal/lists"
)

var termPattern = regexp.MustCompile(`(-?)([0-9.]*)([a-z])`)

// parse reads "objective; row; …", where a row is such as "2a - b <= 1", with <=, >= or =.
func parse(text string) *engine.Problem {
	p := binary(nil)
	terms := func(sum string) (cols []int32, weights []float64) {
		for _, m := range termPattern.FindAllStringSubmatch(sum, -1) {
			weight, _ := strconv.ParseFloat(m[1]+cmp.Or(m[2], "1"), 64)
			cols, weights = append(cols, int32(m[3][0]-'a')), append(weights, weight)
			for int(m[3][0]-'a') >= p.Cols() {
				p.Profit, p.Domains = append(p.Profit, 0), append(p.Domains, engine.Domain{Upper: 1})
			}
		}
		return cols, weights
	}
	parts := strings.Split(strings.ReplaceAll(text, " ", ""), ";")
	cols, profits := terms(parts[0])
	for k, j := range cols {
		p.Profit[j] = profits[k]
	}
	for _, part := range parts[1:] {
		sum, right, _ := strings.Cut(part, "=")
		lower, _ := strconv.ParseFloat(right, 64)
		upper := lower
		switch sum[len(sum)-1] {
		case '<':
			lower = -engine.Inf
		case '>':
			upper = engine.Inf
		}
		cols, weights := terms(sum)
		p.AddRow(cols, weights, lower, upper)
	}
	return p
}

// format writes each side of the rows of p, which is nil if infeasible, as parse reads them.
func format(p *engine.Problem) string {
	if p == nil {
		return "<= -1"
	}
	var rows []string
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		for k, side := range []float64{p.Upper[i], 0 - p.Lower[i]} {
			text := ""
			for at, j := range cols {
				text += fmt.Sprintf(" + %.0f%c", float64(1-2*k)*weights[at], 'a'+j)
			}
			if side < engine.Inf {
				rows = append(rows, fmt.Sprintf("%s <= %.0f", text, side))
			}
		}
	}
	text := strings.NewReplacer("+ -", "- ").Replace(strings.Join(rows, ";"))
	text = regexp.MustCompile(` 1([a-z])`).ReplaceAllString(text, " $1")
	return strings.TrimSpace(strings.TrimPrefix(strings.ReplaceAll(text, "; +", ";"), " +"))
}

// The columns that are left are lettered afresh.
func TestRules(t *testing.T) {
	cheap := func(*state) {}
	for _, c := range []struct {
		name     string
		pass     func(*state)
		keepAll  bool
		in, want string
	}{
		{"scale and round", cheap, true, "a; 4a + 6b + 8c + 8d + 20e <= 15", "2a + 3b + 4c + 4d <= 7"},
		{"no multiple in range", cheap, true, "a; 2a + 4b + 6c = 5", "<= -1"},
		{"redundant", cheap, true, "a; a + b - c <= 2", ""},
		{"forcing", cheap, true, "a; a + b >= 2; a + c + d <= 2", "a + b <= 1"},
		{"big M", cheap, true, "a; a + b - 1000000000c <= 0", "a + b - 2c <= 0"},
		{"hidden clique", cheap, true, "a; 5a + 6b + 7c <= 10", "a + b + c <= 1"},
		{"complement", cheap, true, "a; a + b = 1; 2b + c + d <= 2", "- 2a + b + c <= 0"},
		{"dual fixing", cheap, false, "a + b + c - d; a + b + c + d <= 2", "a + b + c <= 2"},
		{"wide row", cheap, true, "a; a + b = 1; c >= 1; 4000000000000000a + b + c + d + e <= 3", "a + b <= 1"},
		{"opposed once", (*state).substituteOpposed, false, "a + 3b + c + d; a + b <= 1; b + c + d <= 1", "a + b + c <= 1"},
		{"halves apart", (*state).mergeParallelRows, true, "a; a + b + c <= 1; c + d <= 1; 2c + 2b + 2a >= 1", "a + b + c <= 1; - a - b - c <= -1; c + d <= 1"},
		{"longer clause", (*state).dropDominatedRows, true, "a; a + b + c >= 1; a + b >= 1", "- a - b <= -1"},
		{"shorter clique", (*state).dropDominatedRows, true, "a; a + b <= 1; a + b + c <= 1", "a + b + c <= 1"},
		{"equality within", (*state).dropDominatedRows, true, "a; a + b + c = 1; a + b + c + d + e <= 2", "a + b + c <= 1; - a - b - c <= -1; d + e <= 1"},
		{"parallel columns", (*state).fixParallelColumns, false, "a + 2b + 3c + d; 2a + 2b + 2c + d <= 4", "a + b + c <= 2"},
		{"copies", (*state).fixParallelColumns, false, "a + b + c + d + e + f + 9g; 2a + 2b + 2c + 2d + 2e + 2f + 7g <= 12", "2a + 4b + 6c + 7d <= 12"},
		{"dominated column", (*state).fixDominatedColumns, false, "a + 2b + 9c + 4d; a + b + c <= 1; c + d <= 1", "a + b <= 1; b + c <= 1"},
		{"cheaper cover", (*state).fixReplaceableColumns, false, "-5a - b - c - d; a + b + c >= 1; a + c + d >= 1; b + d >= 1", "- a - b <= -1; - b - c <= -1; - a - c <= -1"},
		{"slack", (*state).removeSlacks, true, "a + 5b; a + b + c = 1; b + c + d <= 1", "a + b <= 1; a + b + c <= 1"},
		{"big M over a clique", (*state).tightenByCliques, true, "a; 3a + 4b + 2c - 9d <= 0; a + b <= 1", "3a + 4b + 2c - 6d <= 0; a + b <= 1"},
		{"redundant over a clique", (*state).tightenByCliques, true, "a; 3a + 4b + 2c <= 6; a + b + d <= 1", "a + b + d <= 1"},
		{"failed literal", (*state).probe, true, "a; a - b <= 0; a - c <= 0; b + c <= 1", "a + b <= 1"},
		{"cycle", (*state).probe, true, "a; a - b <= 0; b - c <= 0; c - a <= 0; c + d <= 1", "a + b <= 1"},
		{"implied weight", (*state).probe, true, "a; 2a + 3b + 4c + 4d <= 8; a + c + d <= 1", "5a + 3b + 5c + 5d <= 8; a + c + d <= 1"},
		{"triangle", (*state).extendCliques, true, "a; a + b <= 1; b + c <= 1; a + c <= 1", "a + b + c <= 1"},
	} {
		p, options := parse(c.in), Options{KeepAll: c.keepAll}
		s := load(t.Context(), p, options)
		s.tidy()
		c.pass(s)
		s.KeepAll = true // so that dual fixing does not hide what the pass did
		s.tidy()
		r := s.result()
		if got := format(r.Problem); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
		if err := check(p, r, options); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

// Each link is listed before the one that triggers it, which is the worst order for a sweep.
func TestLongChainTakesLinearWork(t *testing.T) {
	const n = 20000
	p := binary(make([]float64, n))
	for j := range int32(n - 1) {
		p.AddRow([]int32{j, j + 1}, []float64{1, -1}, -engine.Inf, 0)
	}
	p.AddRow([]int32{n - 1}, []float64{1}, -engine.Inf, 0)
	if r := Run(t.Context(), p, Options{KeepAll: true}); len(r.Kept) > 0 || r.Work*int64(work.Presolve) > 100*n {
		t.Errorf("%d columns are left after %d work", len(r.Kept), r.Work)
	}
}

func denseKnapsack(rows, cols int) *engine.Problem {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func() (numbers []float64) {
		for range cols {
			numbers = append(numbers, float64(1+rng.IntN(1000)))
		}
		return numbers
	}
	p := binary(draw())
	for range rows {
		p.AddRow(lists.UpTo(cols), draw(), -engine.Inf, float64(125*cols))
	}
	return p
}

func TestDenseKnapsackIsLeftAloneCheaply(t *testing.T) {
	p := denseKnapsack(30, 500)
	if r := Run(t.Context(), p, Options{}); r.Problem != p || r.Work*int64(work.Presolve) > 6*30*500 {
		t.Errorf("changed: %v, after %d work", r.Problem != p, r.Work)
	}
}

func TestCopiesInLooseKnapsackAreBundled(t *testing.T) {
	p := denseKnapsack(3, 10)
	for range 62 {
		p = withCopy(p, 0, p.Profit[0])
	}
	for i := range p.Upper {
		p.Upper[i] = 0
		_, weights := p.Row(i)
		for _, w := range weights[4:] {
			p.Upper[i] += w
		}
	}
	if r := Run(t.Context(), p, Options{}); len(r.Kept) > 9+6 {
		t.Errorf("%d columns are left, but 63 copies need only 6", len(r.Kept))
	}
}

func BenchmarkDenseKnapsack(b *testing.B) {
	p := denseKnapsack(30, 500)
	for b.Loop() {
		Run(b.Context(), p, Options{})
	}
}
