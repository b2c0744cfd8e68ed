package export

import (
	"bytes"
	"slices"
	"strconv"

	"cipc/internal/num"
)

// appendNumber appends v with every digit, and reports whether that was possible. If not, it appends at least 17.
func (f format) appendNumber(dst []byte, v num.Rat) (out []byte, exact bool) {
	if n, ok := v.Int64(); ok {
		return strconv.AppendInt(dst, n, 10), true
	}
	if out, ok := appendShortDecimal(dst, v); ok {
		return out, true
	}
	if out, exact = v.AppendDecimal(dst); !exact {
		return out, false
	}
	plain, negative := bytes.CutPrefix(out[len(dst):], []byte("-"))
	whole, fraction, _ := bytes.Cut(plain, []byte("."))
	if len(whole) <= f.wholeDigits && len(fraction) <= f.fractionDigits {
		return out, true
	}
	if negative {
		dst = append(dst, '-')
	}
	return f.appendScientific(dst, slices.Concat(whole, fraction), -len(fraction))
}

// appendShortDecimal is a path with no allocation for a decimal whose digits fit a word.
func appendShortDecimal(dst []byte, v num.Rat) (out []byte, ok bool) {
	const most = 1e18
	d, ok := v.Denom().Int64()
	if !ok || most%d != 0 {
		return dst, false
	}
	power := int64(10)
	for power%d != 0 {
		power *= 10
	}
	numerator, small := v.Mul(num.Int(d)).Int64()
	if !small {
		return dst, false
	}
	if numerator < 0 {
		dst, numerator = append(dst, '-'), -numerator
	}
	dst = strconv.AppendInt(dst, numerator/d, 10)
	point := len(dst)
	dst = strconv.AppendInt(dst, power+numerator%d*(power/d), 10) // the leading 1 keeps the zeros after it
	dst[point] = '.'
	return dst, true
}

// appendScientific appends digits·10^exponent, with the point where the digits fit on both sides of it.
func (f format) appendScientific(dst, digits []byte, exponent int) (out []byte, exact bool) {
	digits = bytes.TrimLeft(digits, "0")
	kept := len(bytes.TrimRight(digits, "0"))
	if exact = kept <= f.wholeDigits+f.fractionDigits; !exact {
		kept = 1 + f.fractionDigits
	}
	point := max(1, kept-f.fractionDigits)
	if dst = append(dst, digits[:point]...); point < kept {
		dst = append(append(dst, '.'), digits[point:kept]...)
	}
	return strconv.AppendInt(append(dst, 'e'), int64(exponent+len(digits)-point), 10), exact
}

// scaler finds the factor that makes every number of a row a finite decimal.
type scaler struct {
	multiple num.Rat // of the denominators' factors other than 2 and 5; 0 while there are none
}

// maxScaleBits leaves a scaled number short enough to write, and the search for the factor linear in time.
const maxScaleBits = 128

func (s *scaler) include(v num.Rat) {
	if v.IsInt() || s.multiple.BitLen() > maxScaleBits {
		return
	}
	tens, one := num.Int(1e18), num.Int(1)
	d := v.Denom()
	for g := num.GCD(d, tens); !g.Equal(one); g = num.GCD(d, tens) {
		d = d.Quo(g)
	}
	switch {
	case d.Equal(one):
	case s.multiple.IsZero():
		s.multiple = d
	default:
		s.multiple = s.multiple.Mul(d.Quo(num.GCD(d, s.multiple)))
	}
}

// factor returns 0 if the row is to stay as it is. A large multiple is divided by a power of ten,
// which is still exact, and leaves the row at a size that solvers cope with.
func (s *scaler) factor() num.Rat {
	const large = 1e6
	f := s.multiple
	if f.BitLen() > maxScaleBits {
		return num.Rat{}
	}
	for f.Cmp(num.Int(large)) > 0 {
		f = f.Quo(num.Int(10))
	}
	return f
}
