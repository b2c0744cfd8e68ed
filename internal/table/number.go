package table

// A numeral such as 1,234 is settled by the first of these that says anything:
//
//  1. the numerals of its column that can be read in only one way;
//  2. those of the whole table, if they agree;
//  3. weaker clues, if they agree, and then with a warning.
//
// In a comma-separated file, 1.234 is the ordinary way to write a decimal and needs no such support.

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"cipc/internal/diag"
	"cipc/internal/num"
)

// style is what the numbers read from a column have shown.
type style struct {
	mark      marks // the decimal mark, or 0 if none yet
	witness   Cell  // the cell that showed it
	unsettled error // of its first ambiguous numeral, which stands for all
	money     money
}

// Number returns the value of c. TRUE and FALSE are 1 and 0.
func (t *Table) Number(c Cell) (num.Rat, error) {
	v, err := t.tally.Count(t.number(c))
	if errors.Is(err, num.ErrTally) {
		return v, t.Errorf(c, "%v", err)
	}
	if err == nil {
		t.checkCurrency(c)
		t.checkFormula(c)
	}
	return v, err
}

func (t *Table) number(c Cell) (num.Rat, error) {
	s := &t.styles[c.Column-1]
	// A worksheet stores its numbers in no locale.
	if s.mark == point || t.file.sheet && !c.quoted || strings.IndexByte(c.Text, '.') < 0 {
		if v, err := num.Parse(c.Text); err == nil {
			return v, nil
		}
	}
	n, err := parseNumeral(c.Text)
	if err != nil {
		return t.notNumeral(c, err)
	}
	switch {
	case n.fits == either && !n.ambiguous:
	case s.mark == 0:
		mark := n.fits
		if n.ambiguous && s.unsettled == nil {
			mark, s.unsettled = t.settle(c, n)
		}
		if n.ambiguous && s.unsettled != nil {
			return num.Rat{}, s.unsettled
		}
		s.mark, s.witness = mark, c
	case n.fits&s.mark == 0:
		d := t.fail(c, "write all numbers of the column in one way", "%.40q has a decimal %s, but its column has a decimal %s", c.Text, n.fits, s.mark)
		d.Notes = []diag.Note{{Span: t.Span(s.witness), Text: fmt.Sprintf("as in %.40q", s.witness.Text)}}
		return num.Rat{}, d
	}
	return n.value(s.mark), nil
}

func (t *Table) notNumeral(c Cell, cause error) (num.Rat, error) {
	text, err := t.Text(c)
	if err != nil {
		return num.Rat{}, err
	}
	if errors.Is(cause, num.ErrRange) {
		return num.Rat{}, t.Errorf(c, "%v", cause)
	}
	hint := ""
	switch fold(text) {
	case "true":
		return num.Int(1), nil
	case "false":
		return num.Rat{}, nil
	case "":
		return num.Rat{}, t.Errorf(c, "expected a number, but the cell is empty")
	case "nan", "na", "n/a", "null", "none", "-", "–", "—":
		hint = "write a number, or leave the cell empty and give the parameter a default"
	case "inf", "-inf", "infinity", "-infinity", "∞":
		hint = "write a finite number"
	}
	return num.Rat{}, t.fail(c, hint, "expected a number, found %.40q", text)
}

// HoldsOnlyWords reports whether a column, counted from 1, has no cell with a digit or a truth value.
func (t *Table) HoldsOnlyWords(column int32) bool {
	for row, err := range t.rows() {
		if err != nil {
			return false
		}
		if text := fold(row[column-1].Text); text == "true" || text == "false" || strings.ContainsFunc(text, unicode.IsDigit) {
			return false
		}
	}
	return true
}

// survey is what all the numerals of a table show.
type survey struct {
	columns []evidence
	shown   marks // in any column
}

type evidence struct {
	shown  marks // by numerals that fit one mark only
	bare   bool  // some numeral is a short integer
	padded bool  // some ambiguous numeral ends in 0
}

func (t *Table) takeSurvey() error {
	s := &survey{columns: make([]evidence, len(t.Header))}
	for row, err := range t.rows() {
		if err != nil {
			break // a malformed row is reported when Rows gets to it
		}
		for j, c := range row {
			e := &s.columns[j]
			if strings.IndexByte(c.Text, '.') < 0 && strings.IndexByte(c.Text, ',') < 0 {
				e.bare = e.bare || c.Text != "" && len(c.Text) <= 3 && strings.Trim(c.Text, "0123456789") == ""
				continue
			}
			switch n, err := parseNumeral(c.Text); {
			case err != nil || t.file.sheet && !c.quoted:
			case n.ambiguous:
				e.padded = e.padded || strings.HasSuffix(c.Text, "0")
			default:
				e.shown |= n.fits
				s.shown |= n.fits
			}
		}
	}
	t.survey = s
	return t.ctx.Err()
}

// settle returns the decimal mark of the column of c, which holds the ambiguous numeral n.
func (t *Table) settle(c Cell, n numeral) (marks, error) {
	if t.survey == nil {
		if err := t.takeSurvey(); err != nil {
			return 0, err
		}
	}
	written := point
	if strings.Contains(c.Text, ",") {
		written = comma
	}
	column, whole := t.survey.columns[c.Column-1], t.survey.shown
	ordinary := written == point && !t.file.sheet && (t.body.separator == ',' || t.body.separator == noSeparator)
	switch {
	case column.shown == point || column.shown == comma:
		return column.shown, nil
	case column.shown == either:
	case ordinary && whole != comma:
		return point, nil
	case ordinary:
	case whole == point || whole == comma:
		return whole, nil
	default:
		if mark := t.clues(written, column); mark == point || mark == comma {
			t.warn(c, cure(n, written), "%q is read as %s, and the rest of its column likewise", c.Text, n.value(mark))
			return mark, nil
		}
	}
	return 0, t.fail(c, cure(n, written), "%q could mean %s or %s, and nothing in the table settles whether its %s marks decimals or thousands",
		c.Text, n.value(written), n.value(either^written), written)
}

// clues returns the decimal marks that the layout suggests, where no numeral proves one.
func (t *Table) clues(written marks, column evidence) (suggested marks) {
	// Spreadsheets separate with semicolons where the comma is the decimal mark, and programs that write tabs use a point.
	if separator := t.body.separator; written == comma && separator == ';' || written == point && separator != ';' {
		suggested |= written
	}
	// No number format pads the decimals of 1,200 and gives 950 none.
	if column.padded && column.bare {
		suggested |= either ^ written
	}
	return suggested
}

func cure(n numeral, written marks) string {
	whole, fraction := n.value(either^written), n.value(written)
	decimals := fraction.Big().FloatString(4)
	if written == comma {
		decimals = strings.Replace(decimals, ".", ",", 1)
	}
	return fmt.Sprintf("for %s, save the column without thousands marks; for %s, give one cell another number of decimals, as in %s", whole, fraction, decimals)
}
