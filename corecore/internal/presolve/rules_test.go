package presolve

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"cipc/internal/num"
	"cipc/internal/standard"
)

var termPattern = regexp.MustCompile(`(-?)([0-9.]*)([a-z])`)

// parse reads "objective; row; …", where a row is such as "2a - b <= 1", with <=, >= or =.
func parse(text string) *standard.Problem {
	p := &standard.Problem{}
	terms := func(sum string, visit func(int32, num.Rat)) {
		for _, m := range termPattern.FindAllStringSubmatch(sum, -1) {
			if m[2] == "" {
				m[2] = "1"
			}
			j := int32(m[3][0] - 'a')
			for int(j) >= len(p.Profit) {
				p.Profit = append(p.Profit, num.Rat{})
			}
			coef, _ := num.Parse(m[1] + m[2])
			visit(j, coef)
		}
	}
	parts := strings.Split(strings.ReplaceAll(text, " ", ""), ";")
	terms(parts[0], func(j int32, coef num.Rat) { p.Profit[j] = coef })
	for _, part := range parts[1:] {
		sum, right, _ := strings.Cut(part, "=")
		capacity, _ := num.Parse(right)
		for k, sign := range []num.Rat{num.Int(1), num.Int(-1)} {
			if sum[len(sum)-1] != "><"[k] {
				terms(sum, func(j int32, coef num.Rat) { p.Weights.Add(j, coef.Mul(sign)) })
				p.Weights.EndRow()
				p.Capacity = append(p.Capacity, capacity.Mul(sign))
			}
		}
	}
	return p
}

// format writes the rows of p as parse reads them.
func format(p *standard.Problem) string {
	var rows []string
	for i, capacity := range p.Capacity {
		cols, weights := p.Weights.Row(i)
		text := ""
		for k, j := range cols {
			text += fmt.Sprintf(" + %s%c", weights[k], 'a'+j)
		}
		rows = append(rows, text+" <= "+capacity.String())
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
		{"scale and round", cheap, true, "a; 0.4a + 0.6b + 0.8c + 0.8d + 2e <= 1.5", "2a + 3b + 4c + 4d <= 7"},
		{"no multiple in range", cheap, true, "a; 2a + 4b + 6c = 5", "<= -1"},
		{"redundant", cheap, true, "a; a + b - c <= 2", ""},
		{"forcing", cheap, true, "a; a + b >= 2; a + c + d <= 2", "a + b <= 1"},
		{"big M", cheap, true, "a; a + b - 1000000000c <= 0", "a + b - 2c <= 0"},
		{"hidden clique", cheap, true, "a; 5a + 6b + 7c <= 10", "a + b + c <= 1"},
		{"complement", cheap, true, "a; a + b = 1; 2b + c + d <= 2", "- 2a + b + c <= 0"},
		{"dual fixing", cheap, false, "a + b + c - d; a + b + c + d <= 2", "a + b + c <= 2"},
		{"wide row", cheap, true, "a; a + b = 1; c >= 1; 4000000000000000000a + b + c + d <= 9", "3999999999999999999a + b <= 7"},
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
	p := &standard.Problem{Profit: make([]num.Rat, n), Capacity: make([]num.Rat, n)}
	for j := range int32(n) {
		if p.Weights.Add(j, num.Int(1)); j+1 < n {
			p.Weights.Add(j+1, num.Int(-1))
		}
		p.Weights.EndRow()
	}
	if r := Run(t.Context(), p, Options{KeepAll: true}); len(r.Kept) > 0 || r.Work*termsPerMicrosecond > 100*n {
		t.Errorf("%d columns are left after %d work", len(r.Kept), r.Work)
	}
}

func denseKnapsack(rows, cols int) *standard.Problem {
	rng := rand.New(rand.NewPCG(1, 1))
	p := &standard.Problem{}
	for range cols {
		p.Profit = append(p.Profit, num.Int(1+rng.Int64N(1000)))
	}
	for range rows {
		for j := range int32(cols) {
			p.Weights.Add(j, num.Int(1+rng.Int64N(1000)))
		}
		p.Weights.EndRow()
		p.Capacity = append(p.Capacity, num.Int(125*int64(cols)))
	}
	return p
}

func TestDenseKnapsackIsLeftAloneCheaply(t *testing.T) {
	p := denseKnapsack(30, 500)
	if r := Run(t.Context(), p, Options{}); r.Problem != p || r.Work*termsPerMicrosecond > 6*30*500 {
		t.Errorf("changed: %v, after %d work", r.Problem != p, r.Work)
	}
}

func TestCopiesInLooseKnapsackAreBundled(t *testing.T) {
	p := denseKnapsack(3, 10)
	for range 62 {
		p = withCopy(p, 0, p.Profit[0])
	}
	for i := range p.Capacity {
		p.Capacity[i] = num.Int(0)
		_, weights := p.Weights.Row(i)
		for _, w := range weights[4:] {
			p.Capacity[i] = p.Capacity[i].Add(w)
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
