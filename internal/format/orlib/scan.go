package orlib

import (
	"context"
	"errors"
	"math/bits"
	"strconv"

	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/num"
)

// scanner reads words. It keeps its first error, and after that returns nothing of use.
type scanner struct {
	ctx    context.Context
	src    *diag.Source
	limits limit.Scale
	at     int
	last   diag.Span // of the word last read
	tally  num.Tally
	err    error
}

// next returns the next word, or "" at the end.
func (s *scanner) next() string {
	text, i := s.src.Text, s.at
	for i < len(text) && text[i] <= ' ' {
		i++
	}
	start := i
	for i < len(text) && text[i] > ' ' {
		i++
	}
	if s.at = i; start < i || s.last.Source == nil {
		s.last = diag.Span{Source: s.src, Start: int32(start), End: int32(i)}
	}
	return text[start:i]
}

func (s *scanner) peek() string {
	ahead := *s
	return ahead.next()
}

// skip passes over n words, eight bytes at a time, by counting the bytes at which a word ends.
func (s *scanner) skip(n int) {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	rest := s.src.Text[s.at:]
	var before uint64 // the top bit of its low byte says whether the previous byte was in a word
	for n > 4 && len(rest) >= 8 {
		w := uint64(rest[0]) | uint64(rest[1])<<8 | uint64(rest[2])<<16 | uint64(rest[3])<<24 |
			uint64(rest[4])<<32 | uint64(rest[5])<<40 | uint64(rest[6])<<48 | uint64(rest[7])<<56
		inWord := (w&^tops + ones*(0x7f-' ') | w) & tops
		n -= bits.OnesCount64((inWord<<8 | before) &^ inWord)
		before, rest = inWord>>56, rest[8:]
	}
	s.at = len(s.src.Text) - len(rest) - int(before>>7) // back into a word whose end is not yet counted
	for ; n > 0; n-- {
		if s.next() == "" {
			s.fail("the file is cut short: it ends inside an earlier instance")
			return
		}
	}
	if s.err == nil {
		s.err = s.ctx.Err()
	}
}

func (s *scanner) size(what string) int {
	word := s.next()
	n, err := strconv.ParseUint(word, 10, 31)
	if err != nil {
		s.expected(what, word)
		return 0
	}
	return int(n)
}

func (s *scanner) numbers(n int, what string) block {
	if s.err != nil {
		return block{}
	}
	// A false size must not cost more memory than the file can fill.
	b := block{values: make([]num.Rat, 0, min(n, (len(s.src.Text)-s.at)/2+1))}
	for i := 0; i < n && s.err == nil; i++ {
		word := s.next()
		v, err := s.tally.Count(num.Parse(word))
		switch {
		case errors.Is(err, num.ErrRange):
			s.fail("%v", err)
		case err != nil:
			s.expected(what, word)
		case i%(1<<12) == 0:
			s.err = s.ctx.Err()
		}
		if i == 0 {
			b.span = s.last
		}
		b.values = append(b.values, v)
	}
	return b
}

func (s *scanner) expected(what, found string) {
	if found == "" {
		s.fail("the file is cut short: expected %s next", what)
	}
	s.fail("expected %s, found %.40q", what, found)
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err = diag.Errorf(s.last, format, args...)
	}
}
