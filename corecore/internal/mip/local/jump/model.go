package jump

// Some columns are best computed from the others: a slack, a sum that an equality names, or a maximum
// that the objective presses down. Such a column is derived from its defining rows, and no move sets it.
// A row defines one column at most, or else all its slacks, and no column depends on itself.

import (
	"cmp"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

const (
	none = -1
	// maxDefiningRows bounds the cost of deriving a column, which every move in those rows pays.
	maxDefiningRows = 200
)

// entry is a weight in the matrix, with its row or its column.
type entry struct {
	index  int32
	weight float64
}

// definition is columns that are derived together: one, or the slacks of a row, the cheapest first.
type definition struct {
	cols []int32
	// A maximum of many rows hides progress in all but one, and a set-up cost hides it until the last
	// user has gone. So the search sometimes moves such a column itself.
	optional bool
}

type model struct {
	*engine.Problem
	terms   lists.Flat[entry] // by row, and then the objective
	entries lists.Flat[entry] // by column

	definitions []definition
	defines     []int32   // by row: its definition, or none
	defining    [][]entry // by column
	preferred   []float64 // by derived column: the bound that it is pressed towards
}

func newModel(p *engine.Problem) *model {
	m := &model{Problem: p, defines: slices.Repeat([]int32{none}, p.Rows()+1), defining: make([][]entry, p.Cols()), preferred: make([]float64, p.Cols())}
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		for k, j := range cols {
			m.terms.Items = append(m.terms.Items, entry{j, weights[k]})
		}
		m.terms.Close()
	}
	for j, profit := range p.Profit {
		if profit != 0 {
			m.terms.Items = append(m.terms.Items, entry{int32(j), profit})
		}
	}
	m.terms.Close()
	m.entries = lists.Gather(p.Cols(), func(put func(int32, entry)) {
		for i := range m.objective() {
			for _, t := range m.terms.At(i) {
				put(t.index, entry{i, t.weight})
			}
		}
	})
	m.defineSlacks()
	m.defineFromOutside()
	m.defineFromInside()
	return m
}

func (m *model) objective() int32 { return int32(m.Rows()) }

func (m *model) size() int { return len(m.terms.Items) + m.Rows() + m.Cols() }

// absorbs reports whether a column can take up any change in a row, as far as its bounds allow.
func (m *model) absorbs(j int32, weight float64) bool {
	d := m.Domains[j]
	return !d.Fixed() && (d.Kind != engine.Integer || !d.Binary() && math.Abs(weight) == 1)
}

// locks reports whether the row of e may keep its column from going up, or else down.
func (m *model) locks(e entry, up bool) bool {
	if e.weight > 0 == up {
		return m.Upper[e.index] < engine.Inf
	}
	return m.Lower[e.index] > -engine.Inf
}

// define makes rows the defining ones of column j, in the latest definition.
func (m *model) define(j int32, rows []entry) {
	last := len(m.definitions) - 1
	m.definitions[last].cols, m.defining[j] = append(m.definitions[last].cols, j), rows
	for _, e := range rows {
		m.defines[e.index] = int32(last)
	}
	m.preferred[j] = m.Domains[j].Lower
	if m.Profit[j] > 0 || m.Profit[j] == 0 && !m.locks(rows[0], false) {
		m.preferred[j] = m.Domains[j].Upper
	}
}

func (m *model) defineAlone(j int32, rows []entry) {
	m.definitions = append(m.definitions, definition{optional: len(rows) > 2 || m.Domains[j].Binary()})
	m.define(j, rows)
}

// defineSlacks derives the columns that are in just one row.
func (m *model) defineSlacks() {
	for i := range m.objective() {
		var slacks []entry
		for _, t := range m.terms.At(i) {
			if len(m.entries.At(t.index)) == 1 && m.absorbs(t.index, t.weight) {
				slacks = append(slacks, t)
			}
		}
		if len(slacks) == 0 || len(slacks) > maxDefiningRows {
			continue
		}
		price := func(t entry) float64 { return math.Abs(m.Profit[t.index] / t.weight) }
		slices.SortStableFunc(slacks, func(a, b entry) int { return cmp.Compare(price(a), price(b)) })
		m.definitions = append(m.definitions, definition{})
		for _, t := range slacks {
			m.define(t.index, m.entries.At(t.index))
		}
	}
}

// unusedRows returns the entries of a column in the rows that define nothing yet.
func (m *model) unusedRows(j int32) (rows []entry) {
	for _, e := range m.entries.At(j) {
		if m.defines[e.index] == none {
			rows = append(rows, e)
		}
	}
	return rows
}

// maxPasses bounds the depth of nesting that is found against the order of the columns.
const maxPasses = 6

// defineFromOutside derives each column that can satisfy all its unused rows at once, which frees the columns in those.
func (m *model) defineFromOutside() {
	// A row in which several columns can help, each at a cost, is a choice for the search to make.
	helpers := make([]int32, m.Rows())
	for j, profit := range m.Profit {
		for _, e := range m.entries.At(int32(j)) {
			if profit != 0 && m.locks(e, profit > 0) {
				helpers[e.index]++
			}
		}
	}
	for pass, found := 0, true; found && pass < maxPasses; pass++ {
		found = false
		for j := int32(m.Cols()) - 1; j >= 0; j-- {
			if m.defining[j] != nil || m.Domains[j].Fixed() || m.Domains[j].Kind == engine.Integer && m.Profit[j] == 0 {
				continue
			}
			rows := m.unusedRows(j)
			if len(rows) == 0 || len(rows) > maxDefiningRows {
				continue
			}
			up := m.Profit[j] > 0 || m.Profit[j] == 0 && m.locks(rows[0], true)
			pressed := !slices.ContainsFunc(rows, func(e entry) bool { return m.locks(e, !up) || m.Profit[j] != 0 && helpers[e.index] > 1 })
			if pressed || len(rows) == 1 && m.Domains[j].Kind != engine.Integer {
				m.defineAlone(j, rows)
				found = true
			}
		}
	}
}

// defineFromInside derives the columns that other rows use as well. Each needs an equality, or else
// all its bounds from one side, in terms of Integer columns and those that this has derived.
func (m *model) defineFromInside() {
	pending := func(j int32) bool { return m.Domains[j].Kind != engine.Integer && m.defining[j] == nil }
	unknowns := make([]int32, m.Rows())
	for j := range int32(m.Cols()) {
		for _, e := range m.entries.At(j) {
			if pending(j) {
				unknowns[e.index]++
			}
		}
	}
	for pass, found := 0, true; found && pass < maxPasses; pass++ {
		found = false
		for j := range int32(m.Cols()) {
			if !pending(j) {
				continue
			}
			rows := m.unusedRows(j)
			if at := slices.IndexFunc(rows, func(e entry) bool { return unknowns[e.index] == 1 && m.Lower[e.index] == m.Upper[e.index] }); at >= 0 {
				rows = rows[at : at+1]
			} else {
				rows = slices.DeleteFunc(rows, func(e entry) bool { return !m.locks(e, m.Profit[j] > 0) })
			}
			if len(rows) == 0 || len(rows) > maxDefiningRows || slices.ContainsFunc(rows, func(e entry) bool { return unknowns[e.index] > 1 }) {
				continue
			}
			m.defineAlone(j, rows)
			found = true
			for _, e := range m.entries.At(j) {
				unknowns[e.index]--
			}
		}
	}
}
