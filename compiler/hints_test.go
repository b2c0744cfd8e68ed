package compiler_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// brokenHint returns what is wrong with the hints at a complete point, or "".
func brokenHint(m *linear.Model, x []num.Rat, feasible bool) string {
	narrowings := m.Hints.Domains
	if feasible {
		narrowings = slices.Concat(narrowings, m.Hints.Feasible)
	}
	for _, n := range narrowings {
		if !n.Admits(x[n.Column]) {
			return fmt.Sprintf("column %d is outside its hint, %v..%v", n.Column, n.Lower, n.Upper)
		}
	}
	for i, lower := range m.Hints.Lower {
		if m.Hints.Matrix.Dot(i, x).Cmp(lower) < 0 {
			return fmt.Sprintf("hinted row %d is broken", i)
		}
	}
	return ""
}

func TestHintedBounds(t *testing.T) {
	const loads = "var x[1..4, 1..3] binary; let load[p in 1..3] = sum((j + 1) * x[j, p] for j in 1..4);"
	const spread = "minimize max(load[p] for p in 1..3) - min(load[p] for p in 1..3);"
	for text, want := range map[string]string{
		loads + "minimize abs(2 * load[1] - 13);":                                         "1",
		loads + "minimize abs(load[1] - 6.3);":                                            "0.3",
		loads + "minimize max(load[1], 1); subject to load[1] >= 4;":                      "3",
		loads + "minimize abs(load[1] - 6);":                                              "",
		loads + spread + "subject to [j in 1..4]: sum(x[j, p] for p in 1..3) == 1;":       "5 -4",
		loads + spread + "subject to [j in 1..4]: sum(x[j, p] for p in 1..3) >= 1;":       "5",
		loads + spread + "subject to [j in 2..4]: sum(x[j, p] for p in 1..3) <= 1;":       "-6",
		loads + spread + "subject to [j in 1..4]: sum(p * x[j, p] for p in 1..3) == 3;":   "",
		loads + spread + "subject to [j in 1..4]: sum(-2 * x[j, p] for p in 1..3) <= -2;": "5",
	} {
		m := mustCompile(t, text)
		var lowers []string
		for _, n := range slices.Concat(m.Hints.Domains, m.Hints.Feasible) {
			lowers = append(lowers, n.Lower.Mul(m.Units[n.Column]).String())
		}
		if got := strings.Join(lowers, " "); got != want {
			t.Errorf("%s\nhas the lower bounds %q, not %q", text, got, want)
		}
		for x := range points(m) {
			if problem := brokenHint(m, x, m.Feasible(x)); problem != "" {
				t.Fatalf("%s\nat %v: %s", text, x, problem)
			}
		}
	}
}

// On a short range every point is the end of a chord, so the hints give the true value there.
func TestChordsTouchEveryPoint(t *testing.T) {
	for _, text := range []string{
		"var x[1..6] binary; minimize (sum(x[i] for i in 1..6) - 2.5) ^ 2;",
		"var n integer in -7..20; maximize -(3 * n + 1) ^ 2;",
		"var n integer in 0..1; var m integer in 0..1; minimize abs(n + m - 0.75) + (n - 2 * m) ^ 2 + (n + m + n * m) ^ 2;",
	} {
		m := mustCompile(t, text)
		for x := range points(m) {
			touches := false
			for i, lower := range m.Hints.Lower {
				touches = touches || m.Hints.Matrix.Dot(i, x).Equal(lower)
			}
			if problem := brokenHint(m, x, true); problem != "" || !touches {
				t.Fatalf("%s\nat %v: %s; touches: %t", text, x, problem, touches)
			}
		}
	}
}

func TestUnitsGiveTheModelsScale(t *testing.T) {
	m := mustCompile(t, `var n integer in 0..3; var k integer in 0..9; var b binary;
		minimize max(0.25 * n, 0.75 * k) + (if b then 1.5 * k else 3) + n * (0.2 * k);`)
	x := make([]num.Rat, len(m.Columns))
	x[0], x[1], x[2] = num.Int(3), num.Int(7), num.Int(1)
	m.Complete(x)
	var values []string
	for j, c := range m.Columns {
		if c.Kind == linear.Implied {
			values = append(values, x[j].Mul(m.Units[int32(j)]).String())
		}
	}
	if got, want := strings.Join(values, " "), "5.25 10.5 1.4 1.4"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// The lean model must pass the checks of any reformulation: the true values, and none that do better.
func TestLeanModelsKeepPointsAndValues(t *testing.T) {
	checked := 0
	for seed := range uint64(*models) {
		r := newRandomModel(seed)
		m := mustCompile(t, r.text)
		lean := m.Hints.Lean
		if lean == nil {
			continue
		}
		checked++
		s := newSearch(lean)
		for x := range points(lean) {
			feasible, problem := r.compare(lean, x)
			if _, other := r.compare(m, m.FromLean(x)); problem+other != "" {
				t.Fatalf("seed %d at %v: %s%s\n%s", seed, x, problem, other, r.text)
			}
			if cheat, _ := s.run(x, feasible); cheat != nil {
				t.Fatalf("seed %d at %v: the rows also admit %v\n%s\n%s", seed, x, cheat, r.text, rows(lean))
			}
		}
	}
	if checked == 0 {
		t.Error("no model had a square to fold")
	}
}
