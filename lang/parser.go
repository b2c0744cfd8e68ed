package lang

import (
	"cmp"
	"context"
	"slices"

	"cipc/internal/ast"
	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/lang/internal/scan"
)

// maxErrors is where parsing stops: a text with so many errors is hardly a model.
const maxErrors = 100

// parseFile parses each statement alone, so that an error in one hides nothing in the others.
func parseFile(ctx context.Context, source *diag.Source, scale limit.Scale) (*ast.File, diag.List) {
	file := &ast.File{Source: source}
	if len(source.Text) > scale.FileBytes() {
		d := diag.Errorf(diag.Span{Source: source}, "the model is longer than %d bytes", scale.FileBytes())
		d.Hint = limit.Hint
		return file, diag.List{d}
	}
	var errs diag.List
	scanner, shared := scan.New(source, scale), newMemos()
	for len(errs) < maxErrors && !shared.tally.Full() {
		st := scanner.Next(ctx)
		errs = append(errs, scanner.Errors...)
		if st == nil {
			break
		}
		if st.Last() == 0 {
			continue // a spare semicolon
		}
		p := parser{ctx: ctx, memos: shared, st: st}
		file.Stmts = append(file.Stmts, p.parse())
		if p.failure != nil {
			errs = append(errs, p.failure)
		}
	}
	file.Comments = scanner.Comments
	slices.SortStableFunc(errs, func(a, b *diag.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return file, errs
}

// parser holds the state of one statement.
type parser struct {
	*memos
	ctx     context.Context
	st      *scan.Statement
	places  []int32           // of the outline whose tree is being read
	pieces  map[int][]element // by the index of their first token
	depth   int               // of prefix operators
	failure *diag.Diagnostic  // the first error; later ones may only follow from it
}

func (p *parser) parse() ast.Stmt {
	st := p.st
	if st.Broken {
		return p.bad()
	}
	f := feed{p: p, end: len(st.Tokens)}
	if st.LabelEnd() > 0 && !st.Declares() {
		f.label = st.Body()
	}
	tree := p.statements.parse(f)
	if tree == nil {
		return p.bad()
	}
	stmt := p.stmt(tree)
	if p.failure != nil {
		return p.bad()
	}
	if st.Text(st.Last()) == "" {
		p.fail(st.Span(st.Last()), "end every statement with a semicolon", "missing `;`")
	}
	return stmt
}

// fail records an error, unless the statement has one already.
func (p *parser) fail(at diag.Span, hint, format string, args ...any) {
	if p.failure == nil {
		p.failure = diag.Errorf(at, format, args...)
		p.failure.Hint = hint
	}
}
