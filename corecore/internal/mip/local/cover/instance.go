package cover

// A problem is a covering problem if its rows are clauses in which each column always has the
// same sign. A short row that allows at most one literal is a clause for each pair, which brings
// in independent sets. Other rows are left out, if they are few: they are usually cuts.

import (
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/side"
	"cipc/internal/lists"
)

// Rows are expanded into pairs until there are so many for each nonzero of the problem.
const pairsPerEntry = 4

// instance asks for the cheapest columns that cover every row.
type instance struct {
	cost   []float64 // positive whole numbers, so that sums are exact
	colsOf lists.Flat[int32]
	rowsOf lists.Flat[int32]
}

func (in *instance) rows() int { return in.colsOf.Len() }
func (in *instance) cols() int { return len(in.cost) }
func (in *instance) size() int { return len(in.colsOf.Items) + in.rows() + in.cols() }

func (in *instance) total(cols []int32) float64 {
	var sum float64
	for _, j := range cols {
		sum += in.cost[j]
	}
	return sum
}

// embedding ties an instance to its problem, which has the same columns.
// Taking a column flips it from the ideal point, and costs what that loses.
type embedding struct {
	ideal []bool
	value int64 // of ideal
}

// recognise returns the covering problem in p, or nil. It is a relaxation of p.
func recognise(p *engine.Binary) (*instance, embedding) {
	literals, mostly := countLiterals(p)
	if !mostly {
		return nil, embedding{}
	}
	clauses, occurs := collectClauses(p, literals), make([]bool, 2*p.Cols())
	for _, l := range clauses.Items {
		if occurs[l.Not()] {
			return nil, embedding{}
		}
		occurs[l] = true
	}
	in, e := &instance{cost: make([]float64, p.Cols())}, embedding{ideal: make([]bool, p.Cols())}
	for j, profit := range p.Profit {
		e.ideal[j] = profit > 0 || profit == 0 && occurs[engine.Fix(j, true)]
		in.cost[j] = float64(max(profit, -profit, 1)) // a column without profit is in no row that is kept
	}
	e.value = p.Value(e.ideal)
	for i := range int32(clauses.Len()) {
		in.addUnlessMet(clauses.At(i), e.ideal)
	}
	in.rowsOf = lists.Invert(&in.colsOf, in.cols())
	return in, e
}

func (in *instance) addUnlessMet(clause []engine.Literal, ideal []bool) {
	for _, l := range clause {
		if ideal[l.Col()] == l.Value() {
			return
		}
	}
	for _, l := range clause {
		in.colsOf.Items = append(in.colsOf.Items, int32(l.Col()))
	}
	in.colsOf.Close()
}

// countLiterals returns the size of the clauses that p implies, and whether they say most of what p does.
func countLiterals(p *engine.Binary) (literals int, mostly bool) {
	pairs, read, left := pairsPerEntry*len(p.Col), 0, 0
	for s := range side.Rows(p) {
		n := len(s.Terms)
		switch {
		case s.Floor > 0:
			return 0, false
		case s.Clause():
			literals, read = literals+n, read+1
		case s.Clique() && n*(n-1)/2 <= pairs:
			pairs, literals, read = pairs-n*(n-1)/2, literals+n*(n-1), read+1
		case s.Clique():
			return 0, false
		default:
			left++
		}
	}
	return literals, read > left
}

// collectClauses returns those clauses, which have so many literals.
func collectClauses(p *engine.Binary, literals int) (clauses lists.Flat[engine.Literal]) {
	clauses.Items = make([]engine.Literal, 0, literals)
	for s := range side.Rows(p) {
		switch {
		case s.Clause():
			for _, t := range s.Terms {
				clauses.Items = append(clauses.Items, t.Literal.Not())
			}
			clauses.Close()
		case s.Clique():
			for k, first := range s.Terms {
				for _, second := range s.Terms[:k] {
					clauses.Items = append(clauses.Items, first.Literal.Not(), second.Literal.Not())
					clauses.Close()
				}
			}
		}
	}
	return clauses
}

// part is an instance cut out of a larger one.
type part struct {
	instance
	row, col []int32 // their numbers in the larger one
}

// restrict returns the instance on the given columns, without the rows that are marked as covered
// (covered may be nil). Columns that cover nothing else are dropped.
func (in *instance) restrict(cols []int32, covered []bool) *part {
	sub := &part{}
	renamed := make([]int32, in.rows())
	for i := range int32(in.rows()) {
		renamed[i] = -1
		if covered == nil || !covered[i] {
			renamed[i] = int32(len(sub.row))
			sub.row = append(sub.row, i)
		}
	}
	for _, j := range cols {
		before := len(sub.rowsOf.Items)
		for _, i := range in.rowsOf.At(j) {
			if renamed[i] >= 0 {
				sub.rowsOf.Items = append(sub.rowsOf.Items, renamed[i])
			}
		}
		if len(sub.rowsOf.Items) > before {
			sub.rowsOf.Close()
			sub.cost, sub.col = append(sub.cost, in.cost[j]), append(sub.col, j)
		}
	}
	sub.colsOf = lists.Invert(&sub.rowsOf, len(sub.row))
	return sub
}
