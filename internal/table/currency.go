package table

// money is the currency of the numbers read from a column.
type money struct {
	symbol  rune // or 0 if none yet
	witness Cell // the cell that showed it
	mixed   bool
}

// checkCurrency warns, once for each column, of a second symbol. Symbols are dropped, so such amounts would be added as they stand.
func (t *Table) checkCurrency(c Cell) {
	m := &t.styles[c.Column-1].money
	switch symbol := currencyOf(c.Text); {
	case symbol == 0 || symbol == m.symbol || m.mixed:
	case m.symbol == 0:
		m.symbol, m.witness = symbol, c
	default:
		m.mixed = true
		t.warn(c, "convert the column to one currency", "%.40q has another currency than %.40q in row %d", c.Text, m.witness.Text, m.witness.Row)
	}
}

// currencyOf returns the symbol in a numeral, or 0.
func currencyOf(text string) rune {
	for _, r := range text {
		if plain := r >= '+' && r <= '9'; !plain && isCurrency(narrow(r)) {
			return narrow(r)
		}
	}
	return 0
}
