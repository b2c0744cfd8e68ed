package export

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"cipc/internal/num"
)

const (
	bufferSize = 64 << 10
	maxComment = 400 // CBC reads a line of an MPS file into 880 bytes
)

// format is what differs between the formats in the smallest things.
type format struct {
	marker                      string // starts a comment
	wholeDigits, fractionDigits int    // the most before and after a decimal point
}

// writer buffers a file, and keeps the first error.
type writer struct {
	format
	ctx     context.Context
	out     io.Writer
	buffer  []byte
	rounded int // numbers that could not be written exactly
	err     error
}

func newWriter(ctx context.Context, out io.Writer, f format) *writer {
	return &writer{ctx: ctx, out: out, format: f, buffer: make([]byte, 0, bufferSize+4096)}
}

func (w *writer) text(s string) { w.buffer = append(w.buffer, s...) }

// name writes a space and a name.
func (w *writer) name(name []byte) { w.buffer = append(append(w.buffer, ' '), name...) }

// number writes a space and a number.
func (w *writer) number(v num.Rat) {
	var exact bool
	if w.buffer, exact = w.appendNumber(append(w.buffer, ' '), v); !exact {
		w.rounded++
	}
}

// comment writes one line of printable ASCII, whatever text holds.
func (w *writer) comment(text string) {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		text = strings.Trim(strconv.QuoteToASCII(text), `"`)
	}
	w.text(w.marker + " " + text[:min(len(text), maxComment)])
	w.endLine()
}

func (w *writer) endLine() {
	if w.buffer = append(w.buffer, '\n'); len(w.buffer) >= bufferSize {
		w.flush()
	}
}

func (w *writer) going() bool { return w.err == nil }

func (w *writer) flush() {
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
}

// finish flushes, and adds to notes what the user should know.
func (w *writer) finish(notes []string) ([]string, error) {
	if w.flush(); w.rounded > 0 {
		notes = append(notes, fmt.Sprintf("numbers whose decimals do not end, or are too long for other solvers, are rounded (%d of them)", w.rounded))
	}
	return notes, w.err
}
