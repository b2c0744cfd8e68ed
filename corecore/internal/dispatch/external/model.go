package external

import (
	"fmt"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/internal/format/export"
	"cipc/internal/format/solfile"
	"cipc/internal/linear"
	"cipc/internal/num"
)

// model is a problem as the program is given it. It holds none of the user's names.
type model struct {
	linear.Model
	origin []int // the row of the model for each row of the file, where a range is two
}

func newModel(p *engine.Problem) *model {
	m := &model{}
	m.Name, m.Decls = "core", []linear.Decl{{Name: "x", Arity: 1}}
	m.Members, m.Columns, m.Objective = make([]linear.Member, 0, p.Cols()), make([]linear.Column, 0, p.Cols()), make([]num.Rat, 0, p.Cols())
	m.Matrix.Col, m.Matrix.Coef = make([]int32, 0, len(p.Col)), make([]num.Rat, 0, len(p.Col))
	for j, profit := range p.Profit {
		m.Members = append(m.Members, linear.IntMember(int64(j)))
		m.Columns = append(m.Columns, linear.Column{Label: linear.Label{At: int32(j)}, Domain: domain(p.Domains[j])})
		m.Objective = append(m.Objective, num.FromFloat(profit))
	}
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		for k, j := range cols {
			m.Matrix.Add(j, num.FromFloat(weights[k]))
		}
		m.endRow(p.Lower[i], p.Upper[i])
	}
	return m
}

// exact returns v, or 0 and false if it is infinite.
func exact(v float64) (_ num.Rat, finite bool) {
	if math.IsInf(v, 0) {
		return num.Rat{}, false
	}
	return num.FromFloat(v), true
}

func domain(d engine.Domain) linear.Domain {
	lower, hasLower := exact(d.Lower)
	upper, hasUpper := exact(d.Upper)
	return linear.Domain{Lower: lower, Upper: upper, NoLower: !hasLower, NoUpper: !hasUpper, Kind: d.Kind}
}

func (m *model) endRow(lower, upper float64) {
	r := linear.Row{Constraint: linear.Defining}
	r.Lower, r.HasLower = exact(lower)
	r.Upper, r.HasUpper = exact(upper)
	m.origin = append(m.origin, len(m.Rows))
	if r.HasLower && r.HasUpper && lower != upper {
		m.origin = append(m.origin, len(m.Rows))
	}
	m.Matrix.EndRow()
	m.Rows = append(m.Rows, r)
}

// key tells points apart.
func key(x []float64) string { return fmt.Sprint(x) }

// exclude adds the row that x alone breaks.
func (m *model) exclude(x []float64) {
	var ones float64
	for j, v := range x {
		weight := int64(-1)
		if v == 1 {
			weight, ones = 1, ones+1
		}
		m.Matrix.Add(int32(j), num.Int(weight))
	}
	m.endRow(-engine.Inf, ones-1)
}

// values returns the value of each column in a solution.
func (m *model) values(solution *solfile.Solution) ([]float64, error) {
	if !solution.Sparse && len(solution.Columns) != len(m.Columns) {
		return nil, fmt.Errorf("gave %d values for %d columns", len(solution.Columns), len(m.Columns))
	}
	number := make(map[string]int, len(m.Columns))
	for j, name := range export.ColumnNames(&m.Model) {
		number[name] = j
	}
	values := make([]float64, len(m.Columns))
	for _, entry := range solution.Columns {
		j, known := number[entry.Name]
		if !known {
			return nil, fmt.Errorf("gave a value for %.40q, which is not a column", entry.Name)
		}
		values[j] = entry.Value.Float()
	}
	return values, nil
}
