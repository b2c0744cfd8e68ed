package num

import (
	"bytes"
	"errors"
	"math/big"
	"strconv"
	"strings"
)

// MaxExponent bounds the exponent of a literal, so that a few characters cannot ask for a huge number.
const MaxExponent = 10000

// MaxDigits bounds the length of a literal, as conversion takes more than linear time.
const MaxDigits = 10000

// The errors of Parse.
var (
	ErrSyntax = errors.New("not a number")
	ErrRange  = errors.New("number is too large or too long: the limits are 10000 digits and an exponent of ±10000")
)

// Parse reads a decimal such as -12, .5, 3. or 1e-8, exactly.
func Parse(s string) (Rat, error) {
	rest := s
	negative := false
	if rest != "" && (rest[0] == '-' || rest[0] == '+') {
		negative, rest = rest[0] == '-', rest[1:]
	}
	var mantissa int64
	digits, places, end := 0, -1, 0
	for ; end < len(rest); end++ {
		c := rest[end]
		if c == '.' && places < 0 {
			places = 0
			continue
		}
		if c < '0' || c > '9' {
			break
		}
		mantissa = mantissa*10 + int64(c-'0') // meaningless past 18 digits, and then unused
		digits++
		if places >= 0 {
			places++
		}
	}
	if digits == 0 {
		return Rat{}, ErrSyntax
	}
	exponent, err := parseExponent(rest[end:])
	if err != nil {
		return Rat{}, err
	}
	if digits > MaxDigits {
		return Rat{}, ErrRange
	}
	if exponent -= max(places, 0); digits > 18 || exponent < -18 || exponent > 0 {
		r, _ := new(big.Rat).SetString(s)
		return adopt(r), nil
	}
	if negative {
		mantissa = -mantissa
	}
	if exponent == 0 {
		return Rat{n: mantissa}, nil
	}
	d := int64(1)
	for range -exponent {
		d *= 10
	}
	return Frac(mantissa, d), nil
}

func parseExponent(s string) (int, error) {
	if s == "" {
		return 0, nil
	}
	if s[0] != 'e' && s[0] != 'E' {
		return 0, ErrSyntax
	}
	e, err := strconv.Atoi(s[1:])
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, ErrSyntax
	case err != nil || e > MaxExponent || e < -MaxExponent:
		return 0, ErrRange
	}
	return e, nil
}

// AppendDecimal appends a with every digit where its decimal ends, and reports
// whether it does. Otherwise it appends 17 significant digits.
func (a Rat) AppendDecimal(dst []byte) (out []byte, exact bool) {
	if a.ext == nil {
		return strconv.AppendInt(dst, a.n, 10), true
	}
	if n, d, ok := a.small(); ok && billion%d == 0 {
		return appendShort(dst, n, d), true
	}
	r := a.view()
	if places, ends := r.FloatPrec(); ends {
		return append(dst, r.FloatString(places)...), true
	}
	return new(big.Float).SetPrec(128).SetRat(r).Append(dst, 'g', 17), false
}

const billion = 1_000_000_000

// appendShort appends n/d, which has from one to nine decimals, without the cost of math/big.
func appendShort(dst []byte, n, d int64) []byte {
	if n < 0 {
		dst, n = append(dst, '-'), -n
	}
	dst = strconv.AppendInt(dst, n/d, 10)
	point := len(dst)
	dst = strconv.AppendInt(dst, billion+n%d*(billion/d), 10) // the leading 1 keeps the zeros, and becomes the point
	dst[point] = '.'
	return bytes.TrimRight(dst, "0")
}

// Decimal returns what AppendDecimal appends, which is also a JSON number.
func (a Rat) Decimal() string {
	b, _ := a.AppendDecimal(nil)
	return string(b)
}

// String returns a exactly: as a decimal where that ends, and as n/d otherwise.
func (a Rat) String() string {
	if b, exact := a.AppendDecimal(nil); exact {
		return string(b)
	}
	return a.view().RatString()
}

// ParseExact reads what String writes.
func ParseExact(s string) (Rat, error) {
	top, bottom, fraction := strings.Cut(s, "/")
	n, err := Parse(top)
	if err != nil || !fraction {
		return n, err
	}
	d, err := Parse(bottom)
	if err != nil {
		return Rat{}, err
	}
	if d.IsZero() {
		return Rat{}, ErrSyntax
	}
	return n.Quo(d), nil
}
