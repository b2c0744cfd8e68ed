// Package lang reads and formats models in the .cip language.
//
// It checks syntax alone. Package compiler checks names and data, and its
// errors too can be read with [Diagnostics].
package lang

import (
	"context"

	"cipc/internal/ast"
	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/seal"
	"cipc/internal/textfile"
	"cipc/lang/internal/layout"
)

// File is the syntax tree of a model. It is opaque, so that the language can grow.
type File seal.Box[ast.File]

// Options adjust [Parse] and [Format]. The zero value suits all but the largest models.
type Options struct {
	// SizeLimit multiplies the limits on the size of a model. 0 means 1.
	SizeLimit int
}

// Parse reads a model from UTF-8 text, using name in messages. The error holds every syntax
// error, or is that of ctx. The file is never nil: it has the statements that could be read.
func Parse(ctx context.Context, name, text string, options Options) (*File, error) {
	tree, errs := parseFile(ctx, &diag.Source{Name: name, Text: text}, limit.Scale(options.SizeLimit))
	file := (*File)(seal.Close(tree))
	if err := ctx.Err(); err != nil {
		return file, err
	}
	return file, errs.Err()
}

// Format returns a model in the one canonical layout, with \n line ends and no byte-order mark.
// It keeps the meaning and every comment. The arguments and the error are as for [Parse].
func Format(ctx context.Context, name, text string, options Options) (string, error) {
	scale := limit.Scale(options.SizeLimit)
	source, err := textfile.Decode(ctx, name, []byte(text), scale)
	if err != nil {
		return "", err
	}
	tree, errs := parseFile(ctx, source, scale)
	if errs != nil && ctx.Err() == nil {
		return "", errs
	}
	tidy := layout.Format(ctx, source, tree.Comments, scale)
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return tidy, nil
}

// Diagnostic is an error or a warning about a model or its data.
type Diagnostic struct {
	File         string // empty if the diagnostic has no place
	Line, Column int    // from 1, in characters; 0 if it has no place
	Warning      bool
	Message      string // with the index values in force, if any
	Hint         string // how to mend it; may be empty
}

// Diagnostics returns the parts of an error from this package or from package compiler.
// Any other error gives one diagnostic with no place, and nil gives none.
func Diagnostics(err error) []Diagnostic {
	var out []Diagnostic
	for _, d := range diag.From(err) {
		public := Diagnostic{Warning: d.Severity == diag.Warning, Message: d.Text, Hint: d.Hint}
		if d.With != "" {
			public.Message += ", with " + d.With
		}
		if d.Span.Source != nil {
			public.File = d.Span.Source.Name
			public.Line, public.Column = d.Span.Position()
		}
		out = append(out, public)
	}
	return out
}
