package checkpoint

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"math/big"

	"cipc/internal/num"
)

// codec writes values, or reads them, through pointers. So one function states a layout for both.
//
// An integer is a zigzag varint, and a list or text is its length and then its items. After
// anything unsound has been read, everything else reads as 0 or empty.
type codec struct {
	data    []byte // what has been written and not yet passed on, or is still to be read
	reading bool
	general bool // format 2
	unsound bool
	ctx     context.Context // if not nil, its end cuts a long list short
	sink    io.Writer       // if not nil, it takes the data a piece at a time
	err     error           // from either of those; the data is then unsound
}

// pieceLength is the number of items of a list between two looks at the context and the sink.
// A model of ordinary size is thus stored however early the search is stopped.
const pieceLength = 1 << 16

// endPiece looks at the context, and flushes.
func (c *codec) endPiece() {
	if c.ctx != nil && c.ctx.Err() != nil {
		c.err, c.unsound = c.ctx.Err(), true
	}
	c.flush()
}

func (c *codec) flush() {
	if c.sink != nil && !c.unsound {
		_, c.err = c.sink.Write(c.data)
		c.data, c.unsound = c.data[:0], c.err != nil
	}
}

// require marks what was read as unsound unless ok.
func (c *codec) require(ok bool) bool {
	if !ok && c.reading {
		c.unsound, c.data = true, nil
	}
	return !c.unsound
}

func integer[T ~int | ~int32 | ~int64 | ~uint8](c *codec, v *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*v))
		return
	}
	n, size := binary.Varint(c.data)
	*v = 0
	if c.require(size > 0 && int64(T(n)) == n) {
		*v, c.data = T(n), c.data[size:]
	}
}

// index is an integer in 0..end-1.
func index[T ~int | ~int32 | ~uint8](c *codec, v *T, end int) bool {
	integer(c, v)
	return c.require(*v >= 0 && int(*v) < end)
}

// length is that of a list whose items take a byte or more, so that no file can ask for much more memory than its size.
func (c *codec) length(n int) int {
	integer(c, &n)
	if !c.require(n >= 0 && n <= len(c.data)) {
		return 0
	}
	return n
}

func list[S ~[]T, T any](c *codec, items *S, item func(*T)) {
	if n := c.length(len(*items)); c.reading {
		*items = make(S, n)
	}
	for k := range *items {
		if (k+1)%pieceLength == 0 {
			c.endPiece()
		}
		if c.unsound {
			return
		}
		item(&(*items)[k])
	}
}

func (c *codec) flag(v *bool) {
	n := 0
	if *v {
		n = 1
	}
	integer(c, &n)
	if c.reading {
		*v = n != 0
	}
}

func (c *codec) text(v *string) {
	if n := c.length(len(*v)); c.reading {
		*v, c.data = string(c.data[:n]), c.data[n:]
	} else {
		c.data = append(c.data, *v...)
	}
}

func (c *codec) float(v *float64) {
	bits := int64(math.Float64bits(*v))
	integer(c, &bits)
	if c.reading {
		*v = math.Float64frombits(uint64(bits))
	}
}

// number is a flag for a small integer, and then either that, or the sign and the big-endian bytes of numerator and denominator.
func (c *codec) number(v *num.Rat) {
	n, small := v.Int64()
	c.flag(&small)
	if small {
		integer(c, &n)
		if c.reading {
			*v = num.Int(n)
		}
		return
	}
	r := v.Big()
	negative, top, bottom := r.Sign() < 0, string(r.Num().Bytes()), string(r.Denom().Bytes())
	c.flag(&negative)
	c.text(&top)
	c.text(&bottom)
	if !c.reading {
		return
	}
	if denominator := new(big.Int).SetBytes([]byte(bottom)); c.require(denominator.Sign() > 0) {
		*v = num.FromBig(r.SetFrac(new(big.Int).SetBytes([]byte(top)), denominator))
		if negative {
			*v = v.Neg()
		}
	}
}
