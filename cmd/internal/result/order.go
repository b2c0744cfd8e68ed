package result

// The efficiency order, split interval and core, as in Table 1 of the paper.

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"cipc/cmd/internal/cell"
	"cipc/internal/answer"
	"cipc/internal/diag"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// Order is the ranked columns of a standard form. Its writers count positions from 1.
type Order struct {
	*answer.Ranking
	Form *standard.Form
}

// Where a column lies.
const (
	fixedToOne  = "fixed to 1"
	inCore      = "core"
	inSplit     = "core, split"
	fixedToZero = "fixed to 0"
)

func (o Order) place(k int) string {
	switch core := o.Core(o.Delta); {
	case o.Split.Holds(k):
		return inSplit
	case core.Holds(k):
		return inCore
	case k < core.From:
		return fixedToOne
	}
	return fixedToZero
}

func short(f float64) string { return strconv.FormatFloat(f+0, 'g', 6, 64) }

func positions(v answer.Interval) string {
	if v.Len() == 0 {
		return "empty"
	}
	return fmt.Sprintf("%d..%d, %s", v.From+1, v.To, Count(v.Len(), "column"))
}

// WriteText writes the order for a reader. A long one is cut to the columns around the centre.
func (o Order) WriteText(out io.Writer, style Style) error {
	const longest = 250
	p := newPage(out, o.Form.Model, style)
	p.fact("relaxation", Estimate(o.Relaxation))
	p.fact("split", positions(o.Split))
	p.fact("core", fmt.Sprintf("%s, delta %d", positions(o.Core(o.Delta)), o.Delta))

	var priced []int
	for i, dual := range o.Duals {
		if dual > 0 {
			priced = append(priced, i)
		}
	}
	p.heading("duals", fmt.Sprintf("%d of %d not zero", len(priced), len(o.Duals)))
	p.flow(table{"lr", len(priced), func(k int) []string {
		return []string{diag.Printable(o.Form.RowName(priced[k])), short(o.Duals[priced[k]])}
	}})

	shown := answer.Interval{To: len(o.Columns)}
	if p.Cut && shown.Len() > longest {
		shown.From = max(0, min(o.Centre()-longest/2, shown.To-longest))
		shown.To = shown.From + longest
	}
	p.heading("efficiency order", Count(len(o.Columns), "column"))
	p.table(o.table(shown))
	p.more(len(o.Columns) - shown.Len())
	return p.Flush()
}

// table has the weights too, while they are as few as in a knapsack.
func (o Order) table(shown answer.Interval) table {
	const mostRows = 5
	header, align := []string{"", "column", "profit"}, "rlr"
	var weights [][]num.Rat
	if len(o.Duals) <= mostRows {
		problem := o.Form.Problem(nil)
		for i := range problem.Capacity {
			row := make([]num.Rat, len(problem.Profit))
			cols, coefs := problem.Weights.Row(i)
			for k, j := range cols {
				row[j] = coefs[k]
			}
			weights, header, align = append(weights, row), append(header, "w"+strconv.Itoa(i+1)), align+"r"
		}
	}
	header = append(header, "s", "section", "efficiency", "LP", "")
	return table{align + "rrrrl", 1 + shown.Len(), func(i int) []string {
		if i == 0 {
			return header
		}
		k := shown.From + i - 1
		c := o.Columns[k]
		row := []string{strconv.Itoa(k + 1), diag.Printable(o.Form.ColumnName(int(c.Col))), Number(o.Form.Profit[c.Col])}
		for _, w := range weights {
			row = append(row, Number(w[c.Col]))
		}
		return append(row, short(c.Surrogate), strconv.Itoa(int(c.Section)), short(c.Efficiency), short(c.Value), o.place(k))
	}}
}

// WriteCSV writes a row for every column.
func (o Order) WriteCSV(out io.Writer) error {
	w := csv.NewWriter(bufio.NewWriterSize(out, bufferSize))
	if err := w.Write([]string{"position", "column", "profit", "surrogate", "section", "efficiency", "lp", "place"}); err != nil {
		return err
	}
	for k, c := range o.Columns {
		if err := w.Write([]string{
			strconv.Itoa(k + 1), cell.Encode(o.Form.ColumnName(int(c.Col))), o.Form.Profit[c.Col].Decimal(),
			csvFloat(c.Surrogate), strconv.Itoa(int(c.Section)), csvFloat(c.Efficiency), csvFloat(c.Value), o.place(k),
		}); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

// csvFloat leaves a cell empty where the figure is beyond floats.
func csvFloat(f float64) string {
	if !finite(f) {
		return ""
	}
	return jsonFloat(f)
}

// WriteJSON writes the order in full.
func (o Order) WriteJSON(out io.Writer) error {
	w := jsonWriter{Writer: bufio.NewWriterSize(out, bufferSize)}
	core := o.Core(o.Delta)
	fmt.Fprintf(w, `{
  "format": %d,
  "relaxation": %s,
  "split": {"first": %d, "size": %d},
  "core": {"first": %d, "size": %d, "delta": %d},
  "duals": `, JSONFormat, jsonFloat(o.Relaxation), o.Split.From+1, o.Split.Len(), core.From+1, core.Len(), o.Delta)
	list := w.list("  ")
	for i, dual := range o.Duals {
		w.Write(fmt.Appendf(list.next(), `{"row": %s, "value": %s}`, appendString(nil, o.Form.RowName(i)), jsonFloat(dual)))
	}
	list.close()

	w.WriteString(",\n  \"columns\": ")
	list = w.list("  ")
	for _, c := range o.Columns {
		w.Write(fmt.Appendf(list.next(), `{"column": %s, "profit": %s, "surrogate": %s, "section": %d, "efficiency": %s, "lp": %s}`,
			appendString(nil, o.Form.ColumnName(int(c.Col))), o.Form.Profit[c.Col].Decimal(),
			jsonFloat(c.Surrogate), c.Section, jsonFloat(c.Efficiency), jsonFloat(c.Value)))
	}
	list.close()
	w.WriteString("\n}\n")
	return w.Flush()
}
