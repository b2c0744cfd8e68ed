// Package orlib reads the multidimensional knapsack files of OR-Library. There are three layouts:
//
//	mknapcb, mknap1  a count, then for each instance: n m optimum, profits, m rows of weights, capacities
//	gk               one such instance, with no count
//	mknap2           prose, then for each instance a "problem NAME" line: m n, profits, capacities, weights, optimum
//
// Earlier instances are passed over by counting words, without converting them.
package orlib

import (
	"context"
	"strings"

	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/textfile"
)

// Read returns the instance with the given number, counting from 0, as
// maximise profit·x subject to capacity[i], over the columns x[1..n].
func Read(ctx context.Context, src *diag.Source, instance int, limits limit.Scale) (*linear.Model, error) {
	s := &scanner{ctx: ctx, src: src, limits: limits}
	var k knapsack
	if first := s.peek(); first == "" || first[0] >= '0' && first[0] <= '9' {
		k = s.counted(instance)
	} else {
		k = s.titled(instance)
	}
	if s.err != nil {
		return nil, s.err
	}
	m := k.model()
	m.Name, _ = textfile.Split(src.Name)
	return m, nil
}

// block is a run of numbers and the place where it starts.
type block struct {
	values []num.Rat
	span   diag.Span
}

type knapsack struct{ profits, weights, capacities block }

// counted reads the mknapcb, mknap1 and gk layouts.
func (s *scanner) counted(instance int) knapsack {
	count := 1
	if !s.isSingle() {
		count = s.size("the number of instances")
	}
	if instance < 0 || instance >= count {
		s.noInstance(instance, count)
	}
	for ; instance > 0 && s.err == nil; instance, count = instance-1, count-1 {
		n, m := s.size("the number of items"), s.size("the number of rows")
		s.skip(wordsAfterSizes(n, m))
	}
	n, m := s.size("the number of items"), s.size("the number of rows")
	s.checkSize(n, m)
	s.numbers(1, "the optimum")
	k := knapsack{s.numbers(n, "a profit"), s.numbers(n*m, "a weight"), s.numbers(m, "a capacity")}
	if count == 1 && s.next() != "" {
		s.fail("the file goes on after its last instance")
	}
	return k
}

func wordsAfterSizes(n, m int) int { return 1 + n + n*m + m }

// isSingle reports whether the file is one instance with no count. A count stands alone
// on its line; where line ends were lost, the number of words decides.
func (s *scanner) isSingle() bool {
	line, _, _ := strings.Cut(strings.TrimLeft(s.src.Text, " \t\n"), "\n")
	if !strings.ContainsAny(strings.TrimSpace(line), " \t") {
		return false
	}
	trial := *s
	n, m := trial.size(""), trial.size("")
	trial.skip(wordsAfterSizes(n, m))
	const header = 3
	return trial.err == nil && trial.next() == "" || len(line) < 80 && len(strings.Fields(line)) == header
}

// titled reads the mknap2 layout.
func (s *scanner) titled(instance int) knapsack {
	count := 0
	for line := range strings.Lines(s.src.Text) {
		s.at += len(line)
		if !strings.HasPrefix(strings.TrimSpace(line), "problem ") || len(line) > 80 || len(strings.Fields(line)) != 2 {
			continue
		}
		if count++; count <= instance || instance < 0 {
			continue
		}
		if strings.HasPrefix(s.peek(), "++") {
			s.next()
		}
		m, n := s.size("the number of rows"), s.size("the number of items")
		s.checkSize(n, m)
		return knapsack{profits: s.numbers(n, "a profit"), capacities: s.numbers(m, "a capacity"), weights: s.numbers(n*m, "a weight")}
	}
	if count == 0 {
		s.at = 0
		s.next()
		s.fail("this is not an OR-Library knapsack file: it starts with no number, and has no \"problem\" line")
	}
	s.noInstance(instance, count)
	return knapsack{}
}

func (s *scanner) noInstance(instance, count int) {
	if s.err == nil {
		s.err = diag.Errorf(diag.Span{}, "%s has no instance %d: it holds %d, numbered from 0", s.src.Name, instance, count)
	}
}

func (s *scanner) checkSize(n, m int) {
	if s.err == nil && (max(n, m) > s.limits.Members() || n*m > s.limits.Nonzeros()) {
		d := diag.Errorf(s.last, "%d items in %d rows are more than the limit", n, m)
		d.Hint = limit.Hint
		s.err = d
	}
}

func (k knapsack) model() *linear.Model {
	const x, capacity = 0, 1
	n, rows := len(k.profits.values), len(k.capacities.values)
	m := &linear.Model{
		Sense: linear.Maximize, ObjectiveName: "profit", Objective: k.profits.values,
		Columns: make([]linear.Column, n), Rows: make([]linear.Row, rows), Constraints: make([]linear.Label, rows),
		// The weights are compacted where they lie.
		Matrix: linear.Matrix{Col: make([]int32, 0, n*rows), Coef: k.weights.values[:0]},
	}
	m.Decls = []linear.Decl{x: {Name: "x", Arity: 1, Span: k.profits.span}, capacity: {Name: "capacity", Arity: 1, Span: k.capacities.span}}
	m.Members = make([]linear.Member, max(n, rows))
	for i := range m.Members {
		m.Members[i] = linear.IntMember(int64(i + 1))
	}
	for j := range m.Columns {
		m.Columns[j] = linear.Column{Label: linear.Label{Decl: x, At: int32(j)}, Domain: linear.ZeroOne}
	}
	for i, upper := range k.capacities.values {
		m.Constraints[i] = linear.Label{Decl: capacity, At: int32(i)}
		m.Rows[i] = linear.Row{Upper: upper, HasUpper: true, Constraint: int32(i)}
		for j, w := range k.weights.values[i*n:][:n] {
			if !w.IsZero() {
				m.Matrix.Add(int32(j), w)
			}
		}
		m.Matrix.EndRow()
	}
	return m
}
