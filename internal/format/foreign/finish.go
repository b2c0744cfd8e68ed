package foreign

import (
	"cipc/internal/diag"
	"cipc/internal/linear"
)

// maxReported is how many columns are refused by name, and how many warnings are kept.
const maxReported = 10

// Finish returns the model, or the first error, or a diag.List of the columns that are not bounded integers.
func (b *Builder) Finish() (*linear.Model, error) {
	if b.err != nil {
		return nil, b.err
	}
	b.restoreObjective()
	b.foldSlacks()
	b.roundBounds()
	if err := b.refuse(continuous); err != nil {
		return nil, err
	}
	if b.inferBounds(); b.err != nil {
		return nil, b.err
	}
	if err := b.refuse(unbounded); err != nil {
		return nil, err
	}
	m := b.Model // a copy, so that the builder's tables can be freed
	for j, d := range b.Domains {
		m.Columns[j].Lower, m.Columns[j].Upper = d.Lower.Value, d.Upper.Value
	}
	return &m, nil
}

func (b *Builder) roundBounds() {
	for j := range b.Domains {
		d := &b.Domains[j]
		if d.Integer {
			d.Lower.Value, d.Upper.Value = d.Lower.Value.Ceil(), d.Upper.Value.Floor()
		}
		if d.isBounded() && d.Lower.Value.Cmp(d.Upper.Value) > 0 {
			name := b.ColumnWord(int32(j))
			b.Warn(name, "column %.100q can take no value: it is at least %s and at most %s", name.Text, d.Lower.Value, d.Upper.Value)
		}
	}
}

// A fault returns what is wrong with a domain and how to mend it, or "".
type fault func(Domain) (what, hint string)

func continuous(d Domain) (what, hint string) {
	switch {
	case d.Lower.Infinite > 0 || d.Upper.Infinite < 0:
		return "has an infinite bound on the wrong side", ""
	case d.Integer || d.isBounded() && d.Lower.Value.Equal(d.Upper.Value):
		return "", ""
	}
	return "is continuous", Supported + "; declare it integer or binary, or fix its value"
}

func unbounded(d Domain) (what, hint string) {
	const cure = "give it that bound in the file's bounds section"
	switch {
	case d.Lower.Infinite != 0:
		return "is an integer with no lower bound, and none follows from the rows", cure
	case d.Upper.Infinite != 0:
		return "is an integer with no upper bound, and none follows from the rows", cure
	}
	return "", ""
}

// refuse returns an error that names the first few columns with the fault, and counts the rest.
func (b *Builder) refuse(find fault) error {
	var list diag.List
	count, firstHint := 0, ""
	for j, d := range b.Domains {
		what, hint := find(d)
		if what == "" {
			continue
		}
		if count++; count == 1 {
			firstHint = hint
		}
		if count <= maxReported {
			name := b.ColumnWord(int32(j))
			list = append(list, diag.Errorf(b.Span(name), "column %.100q %s", name.Text, what))
		}
	}
	if count > maxReported {
		list = append(list, diag.Errorf(diag.Span{}, "%d columns in all are refused for this reason", count))
	}
	if count > 0 {
		list[0].Hint = firstHint
	}
	return list.Err()
}
