package instance

// The layouts that cipc itself does not read. Each is whole numbers between white space.

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cipc/compiler"
	"cipc/internal/diag"
	"cipc/internal/format/orlib"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/seal"
	"cipc/internal/textfile"
)

func (in Instance) read(ctx context.Context) (*linear.Model, error) {
	if strings.HasPrefix(in.folder, "miplib") {
		return File(ctx, in.path)
	}
	src, err := textfile.Read(ctx, in.path, 0)
	if err != nil {
		return nil, err
	}
	if in.folder == "orlib" || in.folder == "gk" {
		return orlib.Read(ctx, src, in.Index, 0)
	}
	r := &reader{words: strings.Fields(src.Text), model: &linear.Model{Name: in.Family}}
	switch in.folder {
	case "mdmkp":
		r.multiDemand(in.Index, in.variant)
	case "scp":
		r.covering()
	case "gap":
		r.assignment()
	case "kp":
		r.knapsack()
	default:
		r.fail("no layout is known for the folder %s", in.folder)
	}
	return r.model, r.err
}

// File reads a model in one of cipc's own input formats.
func File(ctx context.Context, path string) (*linear.Model, error) {
	m, err := compiler.Load(ctx, path, compiler.Options{})
	if err != nil {
		return nil, err
	}
	return seal.Open(m), nil
}

// multiDemand reads a count, then for each instance n m, m rows and their capacities, m rows and their
// demands, and six objectives. Variant v has objective v and, by v mod 3, the first 1, m/2 or m demands.
func (r *reader) multiDemand(index int, variant string) {
	const variants = 6
	v, err := strconv.Atoi(variant)
	if count := r.size(); err != nil || v < 0 || v >= variants || index >= count {
		r.fail("the file has no such instance")
	}
	n, m := r.size(), r.size()
	for range index {
		r.take(2*m*(n+1) + variants*n)
		n, m = r.size(), r.size()
	}
	weights, capacities := r.numbers(m*n), r.numbers(m)
	supplies, demands := r.numbers(m*n), r.numbers(m)
	profits := r.numbers(variants * n)
	if r.err != nil {
		return
	}
	r.columns(linear.Maximize, profits[v*n:][:n])
	for i, capacity := range capacities {
		r.denseRow(0, weights[i*n:][:n], atMost(capacity))
	}
	for i, demand := range demands[:[]int{1, m / 2, m}[v%3]] {
		r.denseRow(0, supplies[i*n:][:n], linear.Row{Lower: demand, HasLower: true})
	}
}

// covering reads m n, the costs, then for each row a count and that many columns, from 1.
func (r *reader) covering() {
	m, n := r.size(), r.size()
	r.columns(linear.Minimize, r.numbers(n))
	for range m {
		var cols []int
		for _, word := range r.take(r.size()) {
			cols = append(cols, r.integer(word, 1, n)-1)
		}
		slices.Sort(cols)
		for _, j := range slices.Compact(cols) {
			r.model.Matrix.Add(int32(j), num.Int(1))
		}
		r.endRow(linear.Row{Lower: num.Int(1), HasLower: true})
	}
}

// assignment reads m n, then m×n costs, m×n weights and m capacities. Each of n jobs goes to one of m agents.
func (r *reader) assignment() {
	m, n := r.size(), r.size()
	r.columns(linear.Minimize, r.numbers(m*n))
	weights := r.numbers(m * n)
	for i, capacity := range r.numbers(m) {
		r.denseRow(i*n, weights[i*n:][:n], atMost(capacity))
	}
	for j := 0; j < n && r.err == nil; j++ {
		for i := range m {
			r.model.Matrix.Add(int32(i*n+j), num.Int(1))
		}
		r.endRow(linear.Row{Lower: num.Int(1), Upper: num.Int(1), HasLower: true, HasUpper: true})
	}
}

// knapsack reads n, then n pairs of profit and weight, then the capacity.
func (r *reader) knapsack() {
	var profits, weights []num.Rat
	for pair := range slices.Chunk(r.numbers(2*r.size()), 2) {
		profits, weights = append(profits, pair[0]), append(weights, pair[1])
	}
	r.columns(linear.Maximize, profits)
	for _, capacity := range r.numbers(1) {
		r.denseRow(0, weights, atMost(capacity))
	}
}

// reader builds a model from words. It keeps its first error, and then finds no more words.
type reader struct {
	words []string
	model *linear.Model
	err   error
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

func (r *reader) take(n int) []string {
	if n > len(r.words) {
		r.fail("the file is cut short")
	}
	if r.err != nil {
		return nil
	}
	taken := r.words[:n]
	r.words = r.words[n:]
	return taken
}

func (r *reader) integer(word string, least, most int) int {
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > most {
		r.fail("expected a whole number from %d to %d, found %.40q", least, most, word)
		return 0
	}
	return n
}

// size reads a count, which cannot exceed the words that are left.
func (r *reader) size() int { return r.integer(strings.Join(r.take(1), ""), 1, len(r.words)) }

func (r *reader) numbers(n int) []num.Rat {
	words := r.take(n)
	values := make([]num.Rat, len(words))
	for k, word := range words {
		var err error
		if values[k], err = num.Parse(word); err != nil {
			r.fail("%.40q: %w", word, err)
		}
	}
	return values
}

func (r *reader) columns(sense linear.Sense, objective []num.Rat) {
	m := r.model
	m.Sense, m.Objective = sense, objective
	for j := range objective {
		m.Columns = append(m.Columns, linear.Column{Label: m.Declare("x"+strconv.Itoa(j+1), diag.Span{}), Domain: linear.ZeroOne})
	}
}

// denseRow adds a row over consecutive columns.
func (r *reader) denseRow(first int, weights []num.Rat, sides linear.Row) {
	for j, w := range weights {
		if !w.IsZero() {
			r.model.Matrix.Add(int32(first+j), w)
		}
	}
	r.endRow(sides)
}

func (r *reader) endRow(sides linear.Row) {
	m := r.model
	m.Matrix.EndRow()
	sides.Constraint = int32(len(m.Rows))
	m.Rows = append(m.Rows, sides)
	m.Constraints = append(m.Constraints, m.Declare("r"+strconv.Itoa(len(m.Rows)), diag.Span{}))
}

func atMost(capacity num.Rat) linear.Row { return linear.Row{Upper: capacity, HasUpper: true} }
