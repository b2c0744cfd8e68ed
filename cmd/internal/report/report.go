// Package report writes a result as one HTML file that uses no network.
//
// The summary is plain HTML. The rest is data in JSON, from which a script draws the charts and
// only those rows of the tables that are in view, so that a large model opens as quickly as a small one.
package report

import (
	"bufio"
	_ "embed" // for the page
	"encoding/json"
	"fmt"
	"html"
	"io"
	"strconv"
	"strings"

	"cipc/cmd/internal/result"
	"cipc/corecore"
	"cipc/internal/diag"
)

var (
	//go:embed page.html
	page string
	//go:embed page.css
	style string
	//go:embed tables.js
	tables string
	//go:embed charts.js
	charts string
)

// Report is a result, with what only the report shows.
type Report struct {
	*result.Result
	History History
	Order   *result.Order // nil if the relaxation was not solved
	Chosen  []float64     // the best solution over the columns of the standard form, or nil
}

// Write writes the page.
func (r *Report) Write(out io.Writer) error {
	title := "cipc"
	if r.Model != nil && r.Model.Name != "" {
		title = r.Model.Name
	}
	fill := strings.NewReplacer(
		"{{title}}", escape(title), "{{status}}", string(r.Status), "{{subtitle}}", escape(r.subtitle()),
		"{{figures}}", r.figures(), "{{style}}", style, "{{script}}", tables+charts,
	)
	before, after, _ := strings.Cut(page, "{{data}}")
	w := bufio.NewWriter(out)
	w.WriteString(fill.Replace(before))
	// The encoder escapes <, > and &, so no name can close the element.
	if err := json.NewEncoder(w).Encode(r.data()); err != nil {
		return err
	}
	w.WriteString(fill.Replace(after))
	return w.Flush()
}

func escape(text string) string { return html.EscapeString(diag.Printable(text)) }

func (r *Report) subtitle() string {
	var parts []string
	if r.Model != nil {
		parts = append(parts, result.Goal(r.Model), result.Size(r.Model))
	}
	if r.Status == corecore.Unbounded {
		parts = append(parts, result.Endless)
	}
	if reason := r.Reason(); reason != "" {
		parts = append(parts, "stopped: "+reason)
	}
	return strings.Join(parts, " · ")
}

func (r *Report) figures() string {
	var b strings.Builder
	for _, f := range [...][2]string{
		{"Objective", result.Figure(r.Objective)},
		{"Bound", result.Figure(r.Bound)},
		{"Gap", result.Percent(r.Gap())},
		{"LP relaxation", result.Estimate(r.Relaxation)},
		{"Seconds", strconv.FormatFloat(r.Elapsed.Seconds(), 'f', 3, 64)},
	} {
		fmt.Fprintf(&b, "<div><dt>%s</dt><dd>%s</dd></div>", f[0], escape(f[1]))
	}
	return b.String()
}
