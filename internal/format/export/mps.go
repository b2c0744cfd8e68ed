package export

import (
	"cmp"
	"context"
	"io"

	"cipc/internal/linear"
	"cipc/internal/lists"
	"cipc/internal/num"
)

// MPS writes m in free MPS format. The notes are for the user: they say where the file differs from the model.
func MPS(ctx context.Context, out io.Writer, m *linear.Model, options Options) (notes []string, err error) {
	p, err := newPlan(ctx, m)
	if err != nil {
		return nil, err
	}
	// CBC refuses a number with more digits than these.
	w := mpsWriter{writer: newWriter(ctx, out, format{marker: "*", wholeDigits: 30, fractionDigits: 23}), plan: p}
	if w.negated = m.Sense == linear.Maximize && !options.ObjSense; w.negated {
		w.comment(NegatedMark + ": the model maximises, so its value is minus this file's.")
	}
	p.header(w.writer, options.Comments) // after the mark, as its exact coefficients are the model's
	name := spell(cmp.Or(m.Name, "model"), "_.")
	w.text("NAME " + name[:min(len(name), maxName)] + " FREE\n") // without the last word, CBC reads short names by position
	if options.ObjSense {
		w.text("OBJSENSE\n " + [...]string{linear.Maximize: "MAX", linear.Minimize: "MIN"}[m.Sense] + "\n")
	}
	w.writeRows()
	w.writeColumns()
	w.writeSides()
	w.writeBounds()
	w.text("ENDATA\n")
	return w.finish(notes)
}

type mpsWriter struct {
	*writer
	*plan
	negated bool
}

func (w *mpsWriter) writeRows() {
	w.text("ROWS\n N " + w.objectiveName + "\n")
	for i := 0; i < len(w.rows) && w.going(); i++ {
		w.text([...]string{atMost: " L", atLeast: " G", equal: " E"}[w.rows[i].relation])
		w.name(w.rowNames.at(i))
		w.endLine()
	}
}

// place is where an entry is among the rows.
type place struct{ row, k int32 }

func (w *mpsWriter) byColumn() lists.Flat[place] {
	return lists.Gather(len(w.columns), func(put func(int32, place)) {
		for i, r := range w.rows {
			for k, j := range r.cols {
				put(j, place{int32(i), int32(k)})
			}
		}
	})
}

const (
	beginIntegers = " MARKER 'MARKER' 'INTORG'\n"
	endIntegers   = " MARKER 'MARKER' 'INTEND'\n"
)

func (w *mpsWriter) writeColumns() {
	w.text("COLUMNS\n")
	places := w.byColumn()
	objectiveName := []byte(w.objectiveName)
	integers := false
	for j := 0; j < len(w.columns) && w.going(); j++ {
		switch integer := isInteger(w.columns[j]); {
		case !integer && integers:
			w.text(endIntegers)
			integers = false
		case integer && !integers:
			w.text(beginIntegers)
			integers = true
		}
		name, profit, entries := w.columnNames.at(j), w.objective[j], places.At(int32(j))
		if w.negated {
			profit = profit.Neg()
		}
		if !profit.IsZero() || len(entries) == 0 { // a column exists only through its entries
			w.entry(name, objectiveName, profit)
		}
		for _, at := range entries {
			w.entry(name, w.rowNames.at(int(at.row)), w.rows[at.row].coefs[at.k])
		}
	}
	if integers {
		w.text(endIntegers)
	}
}

func (w *mpsWriter) entry(first, second []byte, v num.Rat) {
	w.name(first)
	w.name(second)
	w.number(v)
	w.endLine()
}

// The names of the sets end in ~ because HiGHS takes one that is also a row's or a column's for that.
func (w *mpsWriter) writeSides() {
	w.text("RHS\n")
	for i := 0; i < len(w.rows) && w.going(); i++ {
		if side := w.rows[i].side; !side.IsZero() {
			w.entry([]byte("RHS~"), w.rowNames.at(i), side)
		}
	}
}

// writeBounds gives both bounds of a column, as readers differ on the defaults.
func (w *mpsWriter) writeBounds() {
	w.text("BOUNDS\n")
	for j := 0; j < len(w.columns) && w.going(); j++ {
		switch c, name := w.columns[j], w.columnNames.at(j); {
		case hasDefaultBounds(c):
		case isBinary(c):
			w.boundType(" BV BND~", name)
		case isFixed(c):
			w.entry([]byte("FX BND~"), name, c.Lower)
		case c.NoLower && c.NoUpper:
			w.boundType(" FR BND~", name)
		case c.NoLower:
			w.boundType(" MI BND~", name)
			w.entry([]byte("UP BND~"), name, c.Upper)
		case c.NoUpper:
			w.entry([]byte("LO BND~"), name, c.Lower)
			w.boundType(" PL BND~", name)
		default:
			w.entry([]byte("LO BND~"), name, c.Lower)
			w.entry([]byte("UP BND~"), name, c.Upper)
		}
	}
}

// boundType writes a bound that has no value.
func (w *mpsWriter) boundType(start string, name []byte) {
	w.text(start)
	w.name(name)
	w.endLine()
}
