package xlsx

// Libraries that write workbooks do not calculate. They store no result for a formula, or a stand-in such
// as 0, or whatever was there before an edit, and they ask the next spreadsheet program to recalculate.

import "strings"

// formula is a cell whose value is a stored result.
type formula struct {
	cell    int  // into sheetReader.cells
	standIn bool // the result is 0, FALSE or empty
}

// block is a rectangle of cells.
type block struct{ first, last Cell }

func parseBlock(reference string) (b block, err error) {
	from, to, wide := strings.Cut(reference, ":")
	b.first, err = parsePlace(from)
	b.last = b.first
	if err == nil && wide {
		b.last, err = parsePlace(to)
	}
	return b, err
}

// asksToRecalculate reports whether e says that the stored results are not to be trusted.
func (e *element) asksToRecalculate() bool {
	return (e.opens("calcPr") || e.opens("sheetCalcPr")) && (e.is("fullCalcOnLoad", true) || e.is("calcCompleted", false) ||
		e.attribute("calcMode") == "manual" && e.is("calcOnSave", false))
}

// openFormula notes the cells that an array formula fills, of which only the first is marked as a formula.
func (r *sheetReader) openFormula(e *element) {
	r.formula = true
	if e.attribute("t") != "array" {
		return
	}
	if b, err := parseBlock(e.attribute("ref")); err == nil && b.first != b.last {
		if r.arrays == nil {
			r.arrays = make([]int32, maxColumns+1)
		}
		for column := b.first.Column; column <= b.last.Column; column++ {
			r.arrays[column] = b.last.Row
		}
	}
}

// judgeFormulas marks the results that cannot be trusted. Where the workbook asks to be recalculated, a column of
// stand-ins was never calculated, and any other result may be stale. The request is lost when a program saves the
// workbook without recalculating, so a sheet on which every formula gives a stand-in is suspect too.
func (r *sheetReader) judgeFormulas() {
	calculated := map[int32]bool{} // by column
	for _, f := range r.formulas {
		if !f.standIn {
			calculated[r.cells[f.cell].Column] = true
		}
	}
	for _, f := range r.formulas {
		switch c := &r.cells[f.cell]; {
		case r.recalculate && !calculated[c.Column]:
			c.Kind, c.Value = Uncalculated, ""
		case r.recalculate, len(calculated) == 0 && len(r.formulas) > 1:
			c.Suspect = true
		}
	}
}
