// Package num is exact rational arithmetic that costs little while numbers fit
// a machine word, and falls back to math/big when they do not.
package num

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Rat is an immutable rational number. The zero value is 0. Compare with Cmp or
// Equal, never with ==.
type Rat struct {
	_   [0]func() // forbids ==, which would compare pointers
	n   int64     // the numerator of a small number; never math.MinInt64, so it can be negated
	ext *ext      // nil for a small integer
}

// ext holds either the denominator (at least 2) of a small fraction, or a whole big number.
type ext struct {
	d   int64
	big *big.Rat
}

// common spares halves, thirds and fractions of up to three decimals an allocation.
var common = [...]ext{
	2: {d: 2}, 3: {d: 3}, 4: {d: 4}, 5: {d: 5}, 6: {d: 6}, 8: {d: 8}, 10: {d: 10}, 20: {d: 20}, 25: {d: 25}, 40: {d: 40},
	50: {d: 50}, 100: {d: 100}, 125: {d: 125}, 200: {d: 200}, 250: {d: 250}, 500: {d: 500}, 1000: {d: 1000},
}

// Int returns n.
func Int(n int64) Rat {
	if n == math.MinInt64 {
		return Rat{ext: &ext{big: new(big.Rat).SetInt64(n)}}
	}
	return Rat{n: n}
}

// Frac returns n/d. It panics if d is 0.
func Frac(n, d int64) Rat {
	if n == math.MinInt64 || d == math.MinInt64 || d == 0 {
		return adopt(big.NewRat(n, d))
	}
	if d < 0 {
		n, d = -n, -d
	}
	g := GCD64(n, d)
	n, d = n/g, d/g
	switch {
	case d == 1:
		return Rat{n: n}
	case d < int64(len(common)) && common[d].d == d:
		return Rat{n: n, ext: &common[d]}
	}
	return Rat{n: n, ext: &ext{d: d}}
}

// FromBig returns a copy of r.
func FromBig(r *big.Rat) Rat { return adopt(new(big.Rat).Set(r)) }

// Round returns the integer nearest to f, which must be finite.
func Round(f float64) Rat {
	f = math.Round(f)
	if math.Abs(f) < 1<<62 {
		return Rat{n: int64(f)}
	}
	return FromFloat(f)
}

// FromFloat returns the exact value of f, which must be finite.
func FromFloat(f float64) Rat { return adopt(new(big.Rat).SetFloat64(f)) }

// adopt takes ownership of r, and keeps the rule that what fits a word is stored small.
func adopt(r *big.Rat) Rat {
	if r.Num().BitLen() < 64 && r.Denom().BitLen() < 64 {
		return Frac(r.Num().Int64(), r.Denom().Int64())
	}
	return Rat{ext: &ext{big: r}}
}

func (a Rat) small() (n, d int64, ok bool) {
	if a.ext == nil {
		return a.n, 1, true
	}
	return a.n, a.ext.d, a.ext.big == nil
}

// view returns a as a big number that must not be changed.
func (a Rat) view() *big.Rat {
	if n, d, ok := a.small(); ok {
		return big.NewRat(n, d)
	}
	return a.ext.big
}

// Big returns a as a new big number.
func (a Rat) Big() *big.Rat { return new(big.Rat).Set(a.view()) }

// Int64 returns a if it is an integer that fits.
func (a Rat) Int64() (n int64, ok bool) { return a.n, a.ext == nil }

// Float returns the nearest float64, which is infinite if a is out of range.
func (a Rat) Float() float64 {
	const exact = 1 << 53
	if n, d, ok := a.small(); ok && (d == 1 || abs(n) <= exact && d <= exact) {
		return float64(n) / float64(d)
	}
	f, _ := a.view().Float64()
	return f
}

// FloatTowards returns the least float64 that is at least a if sign is 1, and the greatest that is at most a if it is −1.
func (a Rat) FloatTowards(sign int) float64 {
	f := a.Float()
	if n, whole := a.Int64(); whole && abs(n) <= 1<<53 {
		return f
	}
	f = min(max(f, -math.MaxFloat64), math.MaxFloat64)
	if a.Cmp(FromFloat(f)) == sign {
		return math.Nextafter(f, math.Inf(sign))
	}
	return f
}

// IsInt reports whether a is an integer.
func (a Rat) IsInt() bool { return a.ext == nil || a.ext.big != nil && a.ext.big.IsInt() }

// IsZero reports whether a is 0.
func (a Rat) IsZero() bool { return a.n == 0 && a.ext == nil }

// Sign returns -1, 0 or 1.
func (a Rat) Sign() int {
	if a.ext != nil && a.ext.big != nil {
		return a.ext.big.Sign()
	}
	return cmp.Compare(a.n, 0)
}

// BitLen returns the length in bits of the longer of numerator and denominator.
func (a Rat) BitLen() int {
	if n, d, ok := a.small(); ok {
		return bits.Len64(uint64(abs(n) | d))
	}
	return max(a.ext.big.Num().BitLen(), a.ext.big.Denom().BitLen())
}

// Denom returns the denominator of a in lowest terms.
func (a Rat) Denom() Rat {
	if _, d, ok := a.small(); ok {
		return Rat{n: d}
	}
	return adopt(new(big.Rat).SetInt(a.ext.big.Denom()))
}

// Cmp returns the sign of a − b.
func (a Rat) Cmp(b Rat) int {
	if a.ext == nil && b.ext == nil {
		return cmp.Compare(a.n, b.n)
	}
	if x, y, _, ok := overCommon(a, b); ok {
		return cmp.Compare(x, y)
	}
	return a.view().Cmp(b.view())
}

// Equal reports whether a and b are the same number.
func (a Rat) Equal(b Rat) bool { return a.Cmp(b) == 0 }

// Min returns the smaller of a and b.
func Min(a, b Rat) Rat {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

// Max returns the larger of a and b.
func Max(a, b Rat) Rat {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}
