package standard

// A column that is a model's binary unchanged keeps its name. Any other gets a suffix that says
// what it is: take_not, crew_bit2, crew_bit2not. Underscores follow until no declaration of the
// model has the name. So one name means one thing across the original and the standard form, and
// a solution file can be read without knowing which of them was solved.

import (
	"slices"
	"strconv"
	"strings"

	"cipc/internal/linear"
)

// ColumnName returns column k for display, such as `take["tent"]` or `not crew[3] bit 2`.
func (f *Form) ColumnName(k int) string {
	c := f.Columns[k]
	name := f.Model.Display(f.Model.Columns[c.Column].Label)
	if c.Digit >= 0 {
		name += " bit " + strconv.Itoa(int(c.Digit))
	}
	if c.Complemented {
		return "not " + name
	}
	return name
}

// RowName returns row i of the paper's form for display, such as `budget[2027]`, `staffed[3] (lower)` or `both (part 2)`. No two are the same.
func (f *Form) RowName(i int) string {
	m, origin := f.Model, f.Origins()[i]
	if origin.Side == EmptyDomain {
		return "bounds of " + m.Display(m.Columns[origin.Index].Label)
	}
	r := m.Rows[origin.Index]
	name := "definition " + strconv.Itoa(int(origin.Index))
	if r.Constraint != linear.Defining {
		name = m.Display(m.Constraints[r.Constraint])
	}
	if part := f.parts()[origin.Index]; part > 0 {
		name += " (part " + strconv.Itoa(int(part)) + ")"
	}
	if r.HasLower && r.HasUpper {
		name += [...]string{Upper: " (upper)", Lower: " (lower)"}[origin.Side]
	}
	return name
}

// numberParts returns the place of each row among those of its constraint, from 1, or 0 if it is the only one.
func numberParts(m *linear.Model) []int32 {
	parts, counts := make([]int32, len(m.Rows)), make([]int32, len(m.Constraints))
	for i, r := range m.Rows {
		if r.Constraint != linear.Defining {
			counts[r.Constraint]++
			parts[i] = counts[r.Constraint]
		}
	}
	for i, r := range m.Rows {
		if r.Constraint != linear.Defining && counts[r.Constraint] == 1 {
			parts[i] = 0
		}
	}
	return parts
}

// namer adds declarations for derived names to a copy of a model's names.
type namer struct {
	linear.Names
	taken   map[string]bool // the model's names that could be mistaken for derived ones
	derived map[derivation]int32
}

type derivation struct {
	decl   int32
	suffix string
}

const (
	complementSuffix = "not"
	digitSuffix      = "bit"
	boundsSuffix     = "bounds"
)

func newNamer(names linear.Names) *namer {
	n := &namer{Names: names, taken: map[string]bool{}, derived: map[derivation]int32{}}
	n.Decls = slices.Clip(n.Decls)
	for _, d := range n.Decls {
		for _, suffix := range [...]string{"_" + complementSuffix, "_" + digitSuffix, "_" + boundsSuffix} {
			if strings.Contains(d.Name, suffix) {
				n.taken[d.Name] = true
			}
		}
	}
	return n
}

// column returns the label of c, whose model column has the label l.
func (n *namer) column(l linear.Label, c ColumnOrigin) linear.Label {
	suffix := ""
	if c.Digit >= 0 {
		suffix = digitSuffix + strconv.Itoa(int(c.Digit))
	}
	if c.Complemented {
		suffix += complementSuffix
	}
	if suffix == "" {
		return l
	}
	return n.derive(l, suffix)
}

// derive returns a label with the indices of l. No suffix holds an underscore, so different derivations differ in name.
func (n *namer) derive(l linear.Label, suffix string) linear.Label {
	key := derivation{l.Decl, suffix}
	decl, ok := n.derived[key]
	if !ok {
		d := n.Decls[l.Decl]
		for d.Name += "_" + suffix; n.taken[d.Name]; {
			d.Name += "_"
		}
		decl = int32(len(n.Decls))
		n.Decls = append(n.Decls, d)
		n.derived[key] = decl
	}
	return linear.Label{Decl: decl, At: l.At}
}
