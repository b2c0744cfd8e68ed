package compiler_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"cipc/compiler"
)

// generators are loops that an index can serve, inside [i in N], each with the number that it sums and a
// plain twin. Wrapping a filter in `not not` hides it from the planner, so the twin scans.
var generators = []struct{ value, indexed, scanned string }{
	{"b", "(i, b) in A", "(a, b) in A if not not a == i"},
	{"a", "(a, b) in A if i == b", "(a, b) in A if not not i == b"},
	{"a + b", "(a, b) in A if a == i + 1 and b > 2", "(a, b) in A if not not (a == i + 1 and b > 2)"},
	{"a + b", "(a, b) in A if (a, b) == (i, i)", "(a, b) in A if not not (a, b) == (i, i)"},
	{"a + b", "(a, b) in A if a == i or b == i", "(a, b) in A if not not (a == i or b == i)"},
	{"j", "j in N if j == i / 2", "j in N if not not j == i / 2"},
	{"j", "j in N if group[j] == i", "j in N if not not group[j] == i"},
	{"j", "j in N if group[j] / 3 == i / 3", "j in N if not not group[j] / 3 == i / 3"},
	{"j", "j in N if j > 1 and group[j - 1] == i", "j in N if not not (j > 1 and group[j - 1] == i)"},
	{"j", "j in N if i > 1 and j == group[i - 1]", "j in N if not not (i > 1 and j == group[i - 1])"},
	{"j", "j in N if (i, j) in A", "j in N if not not (i, j) in A"},
	{"j", "j in N if j in Next[i]", "j in N if not not j in Next[i]"},
	{"j + k", "j in N, k in N if (i, j) in A and (j, k) in B", "j in N, k in N if not not ((i, j) in A and (j, k) in B)"},
	{"a + c", "(a, b) in A, (c, d) in B if a == i and c == b", "(a, b) in A, (c, d) in B if not not (a == i and c == b)"},
	{"a + b", "(a, b) in A, (b, i) in B", "(a, b) in A, (c, d) in B if not not (c == b and d == i)"},
	{"a + c", "(a, b) in A, (b, c) in B, (c, i) in A", "(a, b) in A, (e, c) in B if not not e == b, (f, g) in A if not not (f == c and g == i)"},
	{"b + c", "(i, b, c) in A * (1..2)", "(a, b, c) in A * (1..2) if not not a == i"},
}

func graphData(n int, seed uint64) string {
	rng := rand.New(rand.NewPCG(seed, 2))
	pairs := func() string {
		items := make([]string, 2*n)
		for k := range items {
			items[k] = fmt.Sprintf("(%d, %d)", 1+rng.IntN(n), 1+rng.IntN(n))
		}
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf(`set N = 1..%d; set A = {%s}; set B = {%s};
set Next[i in N] = {j for (i, j) in A};
param group[j in N] = (j * j + %d) mod %[1]d + 1;
`, n, pairs(), pairs(), seed)
}

func TestIndexesFindWhatScansFindInTheSameOrder(t *testing.T) {
	for seed := range uint64(15) {
		for _, c := range generators {
			mustCompile(t, graphData(6+int(seed), seed)+fmt.Sprintf(`
set Fast[i in N] = {%[1]s for %[2]s};
set Slow[i in N] = {%[1]s for %[3]s};
check [i in N]: sum(%[1]s for %[2]s) == sum(%[1]s for %[3]s);
check [i in N, v in Slow[i]]: ord(v, Fast[i]) == ord(v, Slow[i]);`, c.value, c.indexed, c.scanned))
		}
	}
}

// polls is a context that counts how often it is asked, which the compiler does after each fixed amount of work.
type polls struct {
	context.Context
	count atomic.Int64
	end   int64 // the poll from which it has ended, unless 0
}

func (p *polls) Err() error {
	if n := p.count.Add(1); p.end > 0 && n >= p.end {
		return context.Canceled
	}
	return nil
}

func requireLinearWork(t *testing.T, name string, n int, model func(n int) string) {
	t.Helper()
	var work [2]int64
	for k, size := range []int{n, 4 * n} {
		ctx := &polls{Context: t.Context()}
		if _, err := compiler.Load(ctx, "model.cip", compiler.Options{Text: []byte(model(size))}); err != nil {
			t.Fatalf("%s: %s", name, printed(err))
		}
		work[k] = ctx.count.Load()
	}
	if work[1] > 6*work[0] {
		t.Errorf("%s: four times the size took %d polls against %d", name, work[1], work[0])
	}
}

func TestIndexedLoopsDoLinearWork(t *testing.T) {
	const data = `set N = 1..%d;
set A = {(i, (i * 7 + k) mod %[1]d + 1) for i in N, k in 1..2}; set B = {(j, i) for (i, j) in A};
set Next[i in N] = {j for (i, j) in A}; param group[j in N] = j * 3 mod %[1]d + 1;
param total[i in N] = sum(%s for %s);`
	for _, c := range generators {
		requireLinearWork(t, c.indexed, 1000, func(n int) string { return fmt.Sprintf(data, n, c.value, c.indexed) })
	}
}

// The sets are long enough for the join to be scouted. Some keys have no partner, and one has very many.
func TestLongJoinFindsEveryPath(t *testing.T) {
	const n = 40_000
	step := func(i int) int { return i*7919%(n+100) + 1 }
	want := 0
	for i := 1; i <= n; i++ {
		switch j := step(i); {
		case j == 7:
			want += n * (n + 1) / 2
		case j <= n:
			want += n + 1 - j
		}
	}
	mustCompile(t, fmt.Sprintf(`param n = %d; set N = {i for i in 1..n}; param weight[i in N] = i;
set A = {(i, i * 7919 mod (n + 100) + 1) for i in N};
set B = {(j, n + 1 - j) for j in N} union {(7, k) for k in N};
check sum(sum(weight[k] for (i, j) in A, (j, k) in B) for i in N) == %d;`, n, want))
}
