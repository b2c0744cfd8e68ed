package clique

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/side"
)

// overfill reports whether a and b together break some side that could be broken.
func overfill(p *engine.Binary, a, b engine.Literal) bool {
	for s := range side.All(p) {
		var sum, count int64
		for _, t := range s.Terms {
			if t.Literal == a || t.Literal == b {
				sum, count = sum+t.Weight, count+1
			}
		}
		if count == 2 && sum > s.Capacity {
			return true
		}
	}
	return false
}

func TestHoldsEveryConflictAndNoOther(t *testing.T) {
	conflicts, grouped := 0, 0
	for seed := range uint64(300) {
		p := enginetest.Random(rand.New(rand.NewPCG(seed, 0)), 8)
		var table Table
		for s := range side.All(p) {
			side.Sort(s.Terms)
			table.Add(s.Terms, s.Capacity)
		}
		table.Index(p.Cols())
		q := table.Query()
		var terms []side.Term
		for a := range engine.Literal(2 * p.Cols()) {
			found := q.Candidates([]engine.Literal{a})
			for b := range a &^ 1 {
				want := overfill(p, a, b)
				if got := len(q.Filter(a, []engine.Literal{b})) == 1; got != want || !want && slices.Contains(found, b) {
					t.Fatalf("seed %d: conflict of %d and %d is %v in %+v", seed, a, b, got, p)
				}
				if want {
					conflicts++
				}
			}
			if a.Value() {
				terms = append(terms, side.Term{Literal: a})
			}
		}
		for at, first := range q.Groups(terms, -1) {
			if int(first) == at {
				continue
			}
			grouped++
			if !overfill(p, terms[at].Literal, terms[first].Literal) {
				t.Fatalf("seed %d: %d and %d share a group in %+v", seed, at, first, p)
			}
		}
	}
	if conflicts < 300 || grouped < 30 {
		t.Errorf("only %d conflicts and %d grouped terms", conflicts, grouped)
	}
}
