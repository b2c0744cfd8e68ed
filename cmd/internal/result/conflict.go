package result

// A conflict is shown statement by statement: where the statement is, its source line,
// and which of its constraints take part.

import (
	"fmt"
	"iter"
	"strings"

	"github.com/fatih/color"

	"cipc/internal/answer"
	"cipc/internal/diag"
	"cipc/internal/linear"
)

// Verdict says in a sentence what a conflict shows.
func Verdict(c *answer.Conflict) string {
	n := len(c.Constraints)
	switch {
	case n == 0:
		return "A variable has no value to take."
	case n == 1:
		return "This constraint cannot hold."
	case c.Minimal:
		return fmt.Sprintf("These %d constraints cannot all hold, but without any one of them the rest can.", n)
	}
	return fmt.Sprintf("These %d constraints cannot all hold. The search for fewer ran out of time, so the set may not be minimal.", n)
}

func (p page) conflict(c *answer.Conflict) {
	p.heading("conflict", "")
	fmt.Fprintf(p, "  %s\n", Verdict(c))
	if len(c.Constraints) == 0 {
		p.emptyDomains()
		return
	}
	count, left := 0, len(c.Constraints)
	for run := range p.statements(c.Constraints) {
		if count++; p.shown(count) < count {
			break
		}
		p.statement(run)
		left -= len(run)
	}
	p.more(left)
}

func (p page) statement(constraints []int32) {
	first := p.model.Constraints[constraints[0]]
	decl := p.model.Decls[first.Decl]
	title := p.label(first)
	if len(constraints) > 1 {
		title = fmt.Sprintf("%s, %d times", p.name(first.Decl), len(constraints))
	}
	p.source(title, decl.Span)
	if len(constraints) == 1 {
		return
	}
	const longest = 6 // lines
	shown, lines := 0, 0
	for ; shown < len(constraints) && (!p.Cut || lines < longest); lines++ {
		line := "    " + p.label(p.model.Constraints[constraints[shown]])
		for shown++; shown < len(constraints); shown++ {
			longer := line + gutter + p.label(p.model.Constraints[constraints[shown]])
			if diag.Width(longer) > p.Width {
				break
			}
			line = longer
		}
		fmt.Fprintln(p, line)
	}
	p.more(len(constraints) - shown)
}

// source prints a title with the place and the line of its statement.
func (p page) source(title string, span diag.Span) {
	if span.Source == nil {
		fmt.Fprintf(p, "\n  %s\n", p.paint(title, color.Bold))
		return
	}
	fmt.Fprintf(p, "\n  %s  %s\n", p.paint(title, color.Bold), p.paint(diag.Printable(Place(span)), color.Faint))
	fmt.Fprintf(p, "    %s %s\n", p.paint("|", color.FgBlue), diag.Printable(SourceLine(span)))
}

// SourceLine returns the line on which span starts, or the part of a long one that follows it.
func SourceLine(span diag.Span) string {
	const longest = 160 // bytes
	if span.Source == nil {
		return ""
	}
	text, at := span.Source.Text, int(span.Start)
	start := max(0, at-longest/2)
	if i := strings.LastIndexByte(text[start:at], '\n'); i >= 0 {
		start += i + 1
	} else if start > 0 {
		start = at
	}
	line, _, ended := strings.Cut(text[start:min(start+longest, len(text))], "\n")
	if !ended && start+longest < len(text) {
		line = strings.ToValidUTF8(line, "") + " ..."
	}
	return strings.Join(strings.Fields(line), " ")
}

func (p page) emptyDomains() {
	var empty []linear.Column
	for _, c := range p.model.Columns {
		if !c.Added && c.Empty() {
			empty = append(empty, c)
		}
	}
	shown := p.shown(len(empty))
	for _, c := range empty[:shown] {
		p.source(p.label(c.Label)+" must be "+Domain(c), p.model.Decls[c.Label.Decl].Span)
	}
	p.more(len(empty) - shown)
}

// statements yields the stretches of constraints that come from one statement.
func (p page) statements(constraints []int32) iter.Seq[[]int32] {
	decl := func(k int) int32 { return p.model.Constraints[constraints[k]].Decl }
	return func(yield func([]int32) bool) {
		for start, end := 0, 0; start < len(constraints); start = end {
			for end < len(constraints) && decl(end) == decl(start) {
				end++
			}
			if !yield(constraints[start:end]) {
				return
			}
		}
	}
}
