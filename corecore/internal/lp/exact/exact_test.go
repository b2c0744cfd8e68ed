package exact

import (
	"fmt"
	"slices"
	"testing"

	"cipc/corecore/internal/lp/simplex"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/randmodel"
)

// plainLPs yields the random programs that have no integer to decide, with their answers.
func plainLPs(t *testing.T, visit func(m *linear.Model, want Status, optimum num.Rat) error) {
	seen := map[Status]int{}
	for seed := range uint64(300) {
		m, truth := randmodel.Mixed(seed)
		if !m.Mixed() || m.Discrete() {
			continue
		}
		want, optimum := Infeasible, num.Rat{}
		if truth.Unbounded {
			want = Unbounded
		} else if len(truth.Best) > 0 {
			want, optimum = Optimal, truth.Best[0]
		}
		seen[want]++
		if want != Infeasible && HasRay(t.Context(), m) != (want == Unbounded) {
			t.Fatalf("seed %d: the ray is judged wrongly", seed)
		}
		if err := visit(m, want, optimum); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if len(seen) < 3 {
		t.Fatalf("the programs ended only as %v", seen)
	}
}

func origin(m *linear.Model) []num.Rat {
	x := make([]num.Rat, len(m.Columns))
	for j, c := range m.Columns {
		x[j] = c.Nearest(num.Rat{})
	}
	return x
}

// brokenFixedRow reports whether x breaks a row that has no continuous column, which is not the completer's to judge.
func brokenFixedRow(m *linear.Model, x []num.Rat) bool {
	for i := range m.Rows {
		if !m.HasReal(i) && !m.Holds(i, x) {
			return true
		}
	}
	return false
}

// The pivots start from a basis that floating point had no part in.
func TestExactPivotsAgreeWithTheOracle(t *testing.T) {
	plainLPs(t, func(m *linear.Model, want Status, optimum num.Rat) error {
		c, x := New(m), origin(m)
		c.propose(t.Context(), x)
		p := c.program(t.Context(), x)
		for v := range p.status {
			p.status[v] = simplex.BasisStatus((v + len(m.Rows)) % 3)
		}
		p.settle()
		status := p.optimise()
		c.store(p, x)
		if !brokenFixedRow(m, x) && (status != want || want == Optimal && (!m.Feasible(x) || !m.ObjectiveAt(x).Equal(optimum))) {
			return fmt.Errorf("got %d at %v, want %d and %v", status, x, want, optimum)
		}
		return nil
	})
}

// The duals prove the optimum: with them, the rows and the bounds add up to it.
func TestDualsMeetTheOptimum(t *testing.T) {
	plainLPs(t, func(m *linear.Model, want Status, optimum num.Rat) error {
		if want != Optimal {
			return nil
		}
		_, duals := New(m).Solve(t.Context(), origin(m))
		bound, reduced := m.Constant, slices.Clone(m.Objective)
		best := func(coef num.Rat, d linear.Domain) bool {
			loss, closed := d.Least(m.Gain(coef).Neg())
			bound = bound.Sub(m.Gain(loss))
			return closed
		}
		closed := true
		for i, r := range m.Rows {
			closed = best(duals[i], linear.Domain{Lower: r.Lower, Upper: r.Upper, NoLower: !r.HasLower, NoUpper: !r.HasUpper}) && closed
			cols, coefs := m.Matrix.Row(i)
			for k, j := range cols {
				reduced[j] = reduced[j].Sub(duals[i].Mul(coefs[k]))
			}
		}
		for j, c := range m.Columns {
			closed = best(reduced[j], c.Domain) && closed
		}
		if !closed || !bound.Equal(optimum) {
			return fmt.Errorf("the duals %v give %v (%v), want %v", duals, bound, closed, optimum)
		}
		return nil
	})
}

// The inverse of a Hilbert matrix is whole, and its entries add up to n². At this size floats get no digit of that right.
func TestHilbertSystem(t *testing.T) {
	const n = 14
	m := &linear.Model{}
	for i := range int64(n) {
		m.Columns = append(m.Columns, linear.Column{Domain: linear.Domain{NoLower: true, NoUpper: true, Kind: linear.Continuous}})
		m.Objective = append(m.Objective, num.Int(1))
		for j := range int64(n) {
			m.Matrix.Add(int32(j), num.Frac(1, i+j+1))
		}
		m.Matrix.EndRow()
		m.Rows = append(m.Rows, linear.Row{Lower: num.Int(1), Upper: num.Int(1), HasLower: true, HasUpper: true})
	}
	x := origin(m)
	if status, _ := New(m).Solve(t.Context(), x); status != Optimal || !m.ObjectiveAt(x).Equal(num.Int(n*n)) || !m.Feasible(x) {
		t.Fatalf("got %d, with the sum %v", status, m.ObjectiveAt(x))
	}
}
