// Package export writes a model as a CPLEX LP or free MPS file.
//
// Readers of these formats disagree on much, so the files use only what GLPK, CBC and HiGHS all
// read alike. A plan first restates the model in those terms, the same for both formats:
// every row has one side, every name is safe, and the objective's constant is a column fixed at 1.
package export

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// Options adjust an export.
type Options struct {
	// ObjSense writes a maximisation to MPS with an OBJSENSE section, which GLPK refuses and
	// CBC ignores. Without it the objective is negated.
	ObjSense bool
	// Comments go at the top of the file.
	Comments []string
}

type relation uint8

const (
	atMost relation = iota
	atLeast
	equal
)

// row is one row of the file.
type row struct {
	cols     []int32
	coefs    []num.Rat
	relation relation
	side     num.Rat
}

// plan is a model as it is written.
type plan struct {
	model         *linear.Model
	columns       []linear.Column
	objective     []num.Rat
	rows          []row
	columnNames   *nameList
	rowNames      *nameList
	objectiveName string
	scaled        int // rows
}

func newPlan(ctx context.Context, m *linear.Model) (*plan, error) {
	members := spellMembers(m)
	p := &plan{model: m, columns: m.Columns, objective: m.Objective, columnNames: nameColumns(m, members)}
	if !m.Constant.IsZero() || len(m.Columns) == 0 {
		p.columns = append(slices.Clip(p.columns), linear.Column{Domain: linear.Between(num.Int(1), num.Int(1))})
		p.objective = append(slices.Clip(p.objective), m.Constant)
		p.columnNames.text = append(p.columnNames.text, ConstantName...)
		p.columnNames.end()
	}
	constraints := newNamer(m, members, len(m.Constraints), func(c int) linear.Label { return m.Constraints[c] }, "c")
	p.objectiveName = spellStem(cmp.Or(m.ObjectiveName, "obj"), "_.", true)
	if len(p.objectiveName) > maxName || slices.Contains(constraints.stems, p.objectiveName) {
		p.objectiveName = "obj~"
	}
	if err := p.addRows(ctx, constraints); err != nil {
		return nil, err
	}
	// Crossed bounds are an error to some readers, so such a column is fixed, and a row rules that value out.
	for j, c := range m.Columns {
		if c.Empty() {
			p.rows = append(p.rows, row{[]int32{int32(j)}, []num.Rat{num.Int(1)}, atMost, c.Upper})
			p.rowNames.addNumbered("bounds")
		}
	}
	if len(p.rows) == 0 {
		p.rows = append(p.rows, row{relation: atMost})
		p.rowNames.addNumbered("harmless")
	}
	return p, nil
}

// relations returns the rows of the file that r becomes.
func relations(r linear.Row) []relation {
	switch {
	case r.HasLower && r.HasUpper && r.Lower.Equal(r.Upper):
		return []relation{equal}
	case r.HasLower && r.HasUpper:
		return []relation{atLeast, atMost}
	case r.HasLower:
		return []relation{atLeast}
	case r.HasUpper:
		return []relation{atMost}
	}
	return nil
}

func (p *plan) addRows(ctx context.Context, constraints namer) error {
	m := p.model
	owned, written := make([]int32, len(m.Constraints)), make([]int32, len(m.Constraints))
	total := 0
	for _, r := range m.Rows {
		count := len(relations(r))
		if total += count; r.Constraint != linear.Defining {
			owned[r.Constraint] += int32(count)
		}
	}
	p.rows, p.rowNames = make([]row, 0, total), newNameList(total, constraints.length)
	for i, r := range m.Rows {
		if i%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for _, rel := range relations(r) {
			p.addRow(i, rel)
			c, names := r.Constraint, p.rowNames
			if c == linear.Defining {
				names.addNumbered("def")
				continue
			}
			names.text = constraints.append(names.text, m.Constraints[c])
			if written[c]++; owned[c] > 1 {
				names.text = strconv.AppendInt(append(names.text, '~'), int64(written[c]), 10)
			}
			names.end()
		}
	}
	return nil
}

// addRow adds one side of the model's row i, scaled if it holds a number such as 1/3.
func (p *plan) addRow(i int, rel relation) {
	r := row{relation: rel, side: p.model.Rows[i].Upper}
	if rel == atLeast {
		r.side = p.model.Rows[i].Lower
	}
	r.cols, r.coefs = p.model.Matrix.Row(i)
	var s scaler
	s.include(r.side)
	for _, a := range r.coefs {
		s.include(a)
	}
	if f := s.factor(); !f.IsZero() {
		r.side, r.coefs = r.side.Mul(f), slices.Clone(r.coefs)
		for k, a := range r.coefs {
			r.coefs[k] = a.Mul(f)
		}
		p.scaled++
	}
	p.rows = append(p.rows, r)
}

// header writes the comments that open the file. Objective coefficients such as 1/3 are not
// scaled as rows are, as other solvers would then report another value. They are written to
// 17 digits, all that those solvers read, and exactly in a comment.
func (p *plan) header(w *writer, comments []string) {
	w.comment("Model " + p.model.Name + ", written by cipc.")
	for _, text := range comments {
		w.comment(text)
	}
	if len(p.columns) > len(p.model.Columns) {
		w.comment("The column " + ConstantName + " is fixed at 1, and carries the objective's constant.")
	}
	if p.scaled > 0 {
		w.comment(fmt.Sprintf("Rows multiplied by a positive factor, so that their decimals end: %d.", p.scaled))
	}
	var buffer []byte
	for j, v := range p.objective {
		if _, small := v.Int64(); small {
			continue
		}
		var exact bool
		if buffer, exact = w.appendNumber(buffer[:0], v); exact {
			continue
		}
		if text := ExactMark + string(p.columnNames.at(j)) + " " + v.String(); len(text) <= maxComment {
			w.comment(text)
		}
		if !w.going() {
			return
		}
	}
}

// isFixed also holds for crossed bounds.
func isFixed(c linear.Column) bool { return c.Fixed() || c.Empty() }

func isInteger(c linear.Column) bool { return c.Kind != linear.Continuous && !isFixed(c) }

func isBinary(c linear.Column) bool {
	return isInteger(c) && c.Bounded() && c.Lower.IsZero() && c.Upper.Equal(num.Int(1))
}

// hasDefaultBounds reports whether c is what every reader takes a column to be: continuous, from 0 upwards.
func hasDefaultBounds(c linear.Column) bool {
	return c.Kind == linear.Continuous && !c.NoLower && c.Lower.IsZero() && c.NoUpper
}
