package compiler_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"cipc/compiler"
	"cipc/internal/diag"
)

func chainOfLets(line string) func(n int) string {
	return func(n int) string {
		return fmt.Sprintf("var x[0..%d] binary; let e0 = x[0];\n%s maximize e%[1]d; subject to e%[1]d >= 1;", n, repeated(n, "let e%[1]d = "+line+";"))
	}
}

func longChain(op string) func(n int) string {
	return func(n int) string {
		return fmt.Sprintf("var x[0..%d] binary; maximize x[0] %s;", n, repeated(n, op+" x[%[1]d]"))
	}
}

func TestLongModelsDoLinearWork(t *testing.T) {
	for name, model := range map[string]func(n int) string{
		"numbers":         literalNumbers,
		"statements":      manyStatements,
		"sum":             longChain("+"),
		"product":         longChain("*"),
		"xor":             longChain("xor"),
		"implications":    longChain("=>"),
		"lets of sums":    chainOfLets("e%[2]d + x[%[1]d]"),
		"lets used twice": chainOfLets("2 * e%[2]d - e%[2]d + x[%[1]d]"),
		"lets of logic":   chainOfLets("(e%[2]d or x[%[1]d]) and (not e%[2]d or not x[%[1]d] or x[0])"),
		"lets of maxima":  chainOfLets("max(e%[2]d + x[%[1]d], e%[2]d + x[0] - x[%[2]d], 1)"),
		"lets of choices": chainOfLets("if x[%[1]d] then e%[2]d + 1 else 2 - e%[2]d"),
		"unions":          func(n int) string { return "set S = {0}" + repeated(n, " union {%[1]d}") + ";" },
		"one total in many rows": func(n int) string {
			return fmt.Sprintf("set I = 1..%d; var x[I] binary; subject to c[i in I]: x[i] <= sum(j for j in I);", n)
		},
	} {
		requireLinearWork(t, name, 700, model)
	}
}

func TestEndlessWorkStopsWithItsContext(t *testing.T) {
	for _, text := range []string{
		"check sum(1 for i in 1..1e6, j in 1..1e6 if i + j < 0) == 0;",
		"check all(all(all(i + j + k > 0 for k in 1..1e6) for j in 1..1e6) for i in 1..1e6);",
		"set S = {i for i in 1..1e6, j in 1..1e6 if j > 0};",
		"var x binary; subject to c[i in 1..1e6, j in 1..1e6 if i < 0]: x <= 1;",
		"param p[i in 1..1e6] = 3 ^ 40000 / 7 ^ 20000 > i;",
	} {
		_, err := compiler.Load(&polls{Context: t.Context(), end: 40}, "model.cip", compiler.Options{Text: []byte(text)})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestNumbersCannotGrowThroughLets(t *testing.T) {
	for _, line := range []string{"e%[2]d * e%[2]d + 2", "e%[2]d * 1e9000 + x[%[1]d]"} {
		_, err := compiler.Load(t.Context(), "model.cip", compiler.Options{Text: []byte(chainOfLets(line)(40))})
		if err == nil || !strings.Contains(err.Error(), "too large to compute") {
			t.Errorf("%s: got %v", line, err)
		}
	}
}

func TestHugeLiteralsAreLimitedInEveryKindOfFile(t *testing.T) {
	const n = 4000
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"list.cip":  "param p[0..4000] = [" + strings.Repeat("1e9999, ", n) + "1];",
		"table.cip": `param p[1..4000] from "p.csv" (k -> v);`,
		"p.csv":     "k,v\n" + repeated(n, "%[1]d,1e9999"),
		"data.cip":  "param p[0..4000];",
		"p.json":    `{"p": [` + strings.Repeat("1e9999, ", n) + "1]}",
		"m.lp":      "max\n" + repeated(n, "+ 1e9999 x%[1]d") + "st\nend\n",
		"m.mps":     "NAME\nROWS\n N o\nCOLUMNS\n" + repeated(n, " x%[1]d o 1e9999") + "ENDATA\n",
		"m.txt":     "1\n4000 1 0\n" + strings.Repeat("1e9999\n", 2*n+1),
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, options := range map[string]compiler.Options{
		"list.cip": {}, "table.cip": {}, "data.cip": {Data: []string{"p.json"}}, "m.lp": {}, "m.mps": {}, "m.txt": {Format: "orlib"},
	} {
		_, err := compiler.Load(t.Context(), name, options)
		if !slices.ContainsFunc(diag.From(err), func(d *diag.Diagnostic) bool {
			return d.Span.Source != nil && strings.Contains(d.Text, "too many huge numbers")
		}) {
			t.Errorf("%s: got %.300v", name, err)
		}
	}
}

func TestTooManyProductsAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	const text = "var x[1..5000] binary; var y[1..5000] binary; maximize sum(x[i] * y[j] for i in 1..5000, j in 1..5000);"
	var err error
	allocations := testing.AllocsPerRun(1, func() {
		_, err = compiler.Load(t.Context(), "model.cip", compiler.Options{Text: []byte(text)})
	})
	if err == nil || !strings.Contains(err.Error(), "MB of memory") || allocations > 100_000 {
		t.Errorf("got %v after %.0f allocations", err, allocations)
	}
}

func TestProductsWithCoefficientZeroTakeNoMemory(t *testing.T) {
	const text = "var x[1..400] binary; maximize sum((j == i + 1) * x[i] * x[j] for i in 1..400, j in 1..400);"
	if allocations := testing.AllocsPerRun(1, func() { mustCompile(t, text) }); allocations > 400*400/2 {
		t.Errorf("399 products took %.0f allocations", allocations)
	}
}
