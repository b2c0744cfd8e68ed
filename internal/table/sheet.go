package table

// A worksheet becomes comma-separated text with one record for each row, so that it is scanned
// like any other table and a diagnostic has a line to show. Texts are quoted and numbers are not.

import (
	"context"
	"strings"

	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/table/xlsx"
	"cipc/internal/textfile"
)

// These stand, unquoted, for cells that have no value to give.
const (
	mergedMark  = "#MERGED"
	formulaMark = "#FORMULA"
	errorMark   = "#ERROR"
)

func fromSheet(ctx context.Context, path string, sheet *xlsx.Sheet, limits limit.Scale) (*File, error) {
	var text strings.Builder
	row, column := int32(1), int32(1)
	suspect := map[place]bool{}
	for i, c := range sheet.Cells {
		if i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for ; row < c.Row; row, column = row+1, 1 {
			text.WriteByte('\n')
		}
		for ; column < c.Column; column++ {
			text.WriteByte(',')
		}
		if c.Suspect {
			suspect[place{c.Row, c.Column}] = true
		}
		spelled := spell(c)
		if text.Len()+len(spelled) > limits.FileBytes() {
			return nil, textfile.TooLarge(path, limits)
		}
		text.WriteString(spelled)
	}
	src := &diag.Source{Name: path + "[" + sheet.Name + "]", Text: text.String()}
	return &File{src: src, sheet: true, otherSheets: sheet.Others, suspect: suspect}, nil
}

type place struct{ row, column int32 }

const recalculateHint = "open the workbook in a spreadsheet program, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it"

// checkFormula warns, once for each table, of a stored result that may not be the formula's.
func (t *Table) checkFormula(c Cell) {
	if t.file.sheet && !t.suspected && t.file.suspect[place{c.Row, c.Column}] {
		t.suspected = true
		t.warn(c, recalculateHint, "the workbook seems to have been saved without calculating its formulas, so the stored result %.40q may be wrong", c.Text)
	}
}

func spell(c xlsx.Cell) string {
	switch c.Kind {
	case xlsx.Number:
		return c.Value
	case xlsx.Merged:
		return mergedMark
	case xlsx.Uncalculated:
		return formulaMark
	case xlsx.Error:
		if isSpreadsheetError(c.Value) {
			return c.Value
		}
		return errorMark
	}
	return `"` + strings.ReplaceAll(strings.ReplaceAll(c.Value, "\r\n", "\n"), `"`, `""`) + `"`
}
