package lsp

import (
	"context"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode/utf16"

	"cipc/internal/ast"
	"cipc/internal/diag"
	"cipc/internal/resolve"
	"cipc/internal/seal"
	"cipc/lang"
)

// document is one version of a model in the editor. It never changes.
type document struct {
	uri     string
	version int
	source  *diag.Source // named by its path, which gives the folder of its tables
	analyze func() analysis

	ctx    context.Context // ends when another version comes
	cancel context.CancelFunc
}

// analysis is what can be known about a model without its data.
type analysis struct {
	file   *ast.File
	names  *resolve.Info
	errors diag.List
}

func newDocument(ctx context.Context, uri string, version int, text string) *document {
	// Neither change moves a position, as the protocol knows all three line ends.
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	d := &document{uri: uri, version: version, source: &diag.Source{Name: pathOf(uri), Text: text}}
	d.ctx, d.cancel = context.WithCancel(ctx)
	d.analyze = sync.OnceValue(func() analysis {
		parsed, err := lang.Parse(d.ctx, d.source.Name, text, lang.Options{})
		file := seal.Open(parsed)
		names, unresolved := resolve.File(file)
		return analysis{file, names, slices.Concat(diag.From(err), unresolved)}
	})
	return d
}

// pathOf returns the file that a URI names. An unsaved document keeps its URI for a name.
func pathOf(uri string) string {
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "file" {
		return uri
	}
	if u.Host != "" && u.Host != "localhost" {
		return filepath.FromSlash("//" + u.Host + u.Path)
	}
	if rest := strings.TrimPrefix(u.Path, "/"); filepath.VolumeName(rest) != "" {
		return filepath.FromSlash(rest) // Windows writes file:///c:/folder
	}
	return filepath.FromSlash(u.Path)
}

// uriOf is the inverse of pathOf, for an absolute path.
func uriOf(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

// offset returns the byte at p. A position past the end of its line, or of the text, means that end.
func (d *document) offset(p position) int {
	text, start := d.source.Text, 0
	for range p.Line {
		n := strings.IndexByte(text[start:], '\n')
		if n < 0 {
			return len(text)
		}
		start += n + 1
	}
	units := 0
	for i, r := range text[start:] {
		if units += utf16.RuneLen(r); units > p.Character || r == '\n' {
			return start + i
		}
	}
	return len(text)
}

func rangeOf(span diag.Span) textRange {
	return textRange{positionOf(span.Source, span.Start), positionOf(span.Source, max(span.Start, span.End))}
}

func positionOf(source *diag.Source, offset int32) position {
	line, _ := diag.Span{Source: source, Start: offset}.Position()
	p := position{Line: line - 1}
	for _, r := range source.Text[lineStart(source.Text, int(offset)):offset] {
		p.Character += utf16.RuneLen(r)
	}
	return p
}

func lineStart(text string, offset int) int { return strings.LastIndexByte(text[:offset], '\n') + 1 }

// formatting replaces the whole text, or nothing if it is tidy or has syntax errors.
func (d *document) formatting() []textEdit {
	tidy, err := lang.Format(d.ctx, d.source.Name, d.source.Text, lang.Options{})
	if err != nil || tidy == d.source.Text {
		return nil
	}
	return []textEdit{{rangeOf(diag.Span{Source: d.source, End: int32(len(d.source.Text))}), tidy}}
}
