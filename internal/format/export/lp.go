package export

import (
	"context"
	"io"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// lineWidth is where a long expression or list of names wraps.
const lineWidth = 80

// LP writes m in CPLEX LP format. The notes are for the user: they say where the file differs from the model.
func LP(ctx context.Context, out io.Writer, m *linear.Model, options Options) (notes []string, err error) {
	p, err := newPlan(ctx, m)
	if err != nil {
		return nil, err
	}
	// GLPK reads words of up to 255 characters.
	w := lpWriter{writer: newWriter(ctx, out, format{marker: `\`, wholeDigits: 120, fractionDigits: 120}), plan: p}
	p.header(w.writer, options.Comments)
	w.writeObjective()
	w.writeRows()
	w.writeBounds()
	w.list("Generals\n", func(c linear.Column) bool { return isInteger(c) && !isBinary(c) })
	w.list("Binaries\n", isBinary)
	w.text("End\n")
	return w.finish(nil)
}

type lpWriter struct {
	*writer
	*plan
	lineStart int // in the buffer
}

func (w *lpWriter) newLine() {
	w.endLine()
	w.lineStart = len(w.buffer)
}

// section writes a title, which ends in a line end.
func (w *lpWriter) section(title string) {
	w.text(title)
	w.lineStart = len(w.buffer)
}

func (w *lpWriter) wrap() {
	if len(w.buffer)-w.lineStart >= lineWidth {
		w.newLine()
	}
}

func (w *lpWriter) term(a num.Rat, j int) {
	w.wrap()
	if a.Sign() < 0 {
		w.text(" -")
		a = a.Neg()
	} else {
		w.text(" +")
	}
	if n, ok := a.Int64(); !ok || n != 1 {
		w.number(a)
	}
	w.name(w.columnNames.at(j))
}

// writeObjective lists every column, even at 0, as readers number columns by first appearance.
func (w *lpWriter) writeObjective() {
	w.section([...]string{linear.Maximize: "Maximize\n", linear.Minimize: "Minimize\n"}[w.model.Sense])
	w.text(" " + w.objectiveName + ":")
	for j := 0; j < len(w.objective) && w.going(); j++ {
		w.term(w.objective[j], j)
	}
	w.newLine()
}

func (w *lpWriter) writeRows() {
	const namesAhead = 64
	w.section("Subject To\n")
	for i := 0; i < len(w.rows) && w.going(); i++ {
		r := &w.rows[i]
		w.name(w.rowNames.at(i))
		w.text(":")
		for k, j := range r.cols {
			if k%namesAhead == 0 {
				w.columnNames.prefetch(r.cols[k:min(k+namesAhead, len(r.cols))])
			}
			w.term(r.coefs[k], int(j))
		}
		if len(r.cols) == 0 {
			w.term(num.Rat{}, 0)
		}
		w.text([...]string{atMost: " <=", atLeast: " >=", equal: " ="}[r.relation])
		w.number(r.side)
		w.newLine()
	}
}

func (w *lpWriter) writeBounds() {
	title := "Bounds\n"
	for j := 0; j < len(w.columns) && w.going(); j++ {
		c := w.columns[j]
		if isBinary(c) || hasDefaultBounds(c) {
			continue
		}
		w.text(title)
		title = ""
		w.writeBound(w.columnNames.at(j), c)
		w.newLine()
	}
}

func (w *lpWriter) writeBound(name []byte, c linear.Column) {
	switch {
	case isFixed(c):
		w.name(name)
		w.text(" =")
		w.number(c.Lower)
	case c.NoLower && c.NoUpper:
		w.name(name)
		w.text(" free")
	case c.NoUpper:
		w.name(name)
		w.text(" >=")
		w.number(c.Lower)
	default:
		if c.NoLower {
			w.text(" -inf")
		} else {
			w.number(c.Lower)
		}
		w.text(" <=")
		w.name(name)
		w.text(" <=")
		w.number(c.Upper)
	}
}

// list writes a section of names, unless it would be empty.
func (w *lpWriter) list(title string, belongs func(linear.Column) bool) {
	opened := false
	for j := 0; j < len(w.columns) && w.going(); j++ {
		if !belongs(w.columns[j]) {
			continue
		}
		if !opened {
			w.section(title)
			opened = true
		}
		w.wrap()
		w.name(w.columnNames.at(j))
	}
	if opened {
		w.newLine()
	}
}
