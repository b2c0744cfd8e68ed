package standard

// An integer in a..b is a plus a weighted sum of k binaries, where k is the bit length of b − a.
// The weights are 1, 2, …, 2^(k−2) and last whatever brings their sum to b − a. So the sums are
// exactly 0..b − a, and no row is needed to cut off an excess.

import "cipc/internal/num"

// width returns the number of columns that column j of the model becomes.
func (f *Form) width(j int32) int {
	if f.treatment(j) != InDigits {
		return 1
	}
	span := f.domain(j).Upper.Sub(f.domain(j).Lower)
	if span.Sign() <= 0 {
		return 0
	}
	return span.BitLen()
}

// appendDigits appends the columns for column j of the model.
func (f *Form) appendDigits(j int32, complemented bool) {
	if t := f.treatment(j); t != InDigits {
		f.Columns = append(f.Columns, ColumnOrigin{Column: j, Digit: [...]int32{AsItIs: Kept, Relaxed: Scaled}[t]})
		return
	}
	if c := f.domain(j); c.Lower.IsZero() && c.Upper.Equal(num.Int(1)) {
		f.Columns = append(f.Columns, ColumnOrigin{Column: j, Digit: Whole, Complemented: complemented})
		return
	}
	for digit := range f.first[j+1] - f.first[j] {
		f.Columns = append(f.Columns, ColumnOrigin{Column: j, Digit: digit, Complemented: complemented})
		if int(digit) == len(f.powers) {
			f.powers = append(f.powers, f.powers[digit-1].Mul(num.Int(2)))
		}
	}
}

// Weight returns what the digit behind column k adds to its model column.
func (f *Form) Weight(k int) num.Rat {
	c := f.Columns[k]
	switch {
	case c.Digit == Scaled:
		return relaxedScale(f.domain(c.Column))
	case c.Digit <= 0:
		return num.Int(1)
	case k+1 < int(f.first[c.Column+1]):
		return f.powers[c.Digit]
	}
	column, others := f.domain(c.Column), f.powers[c.Digit].Sub(num.Int(1))
	return column.Upper.Sub(column.Lower).Sub(others)
}
