package foreign

// Semi-continuous columns and special ordered sets become rows over added binaries z.
//
// A column that is 0 or in l..u runs over the hull of those, with l·z ≤ x ≤ u·z.
//
// A set of type k allows nonzeros only among k neighbours. Each such window has a z, with Σ z ≤ 1,
// and each member has l·Z ≤ x ≤ u·Z, where Z sums the z of the windows that hold it.

import (
	"slices"
	"strconv"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// Set is a special ordered set.
type Set struct {
	label   linear.Label
	width   int // 1 for SOS1, 2 for SOS2
	members []member
}

type member struct {
	at     Word
	column int32
	weight num.Rat
}

// SetWidth returns 1 for the word S1, 2 for S2, and otherwise 0.
func SetWidth(text string) int {
	if len(text) == 2 && (text[0] == 'S' || text[0] == 's') && (text[1] == '1' || text[1] == '2') {
		return int(text[1] - '0')
	}
	return 0
}

// NewSet starts a set, written at w. With no name it is called SOS1, SOS2 and so on by its position.
func (b *Builder) NewSet(name string, w Word, width int) *Set {
	b.fits(w, len(b.sets), b.limits.Members(), "sets")
	if name == "" {
		name = "SOS" + strconv.Itoa(len(b.sets)+1)
	}
	s := &Set{label: b.declareLogical(name, w), width: width}
	b.sets = append(b.sets, s)
	return s
}

// Add puts column j, written at w, into the set. Members are ordered by weight, and then as they come.
func (s *Set) Add(w Word, j int32, weight num.Rat) {
	s.members = append(s.members, member{w, j, weight})
}

func (b *Builder) declareLogical(name string, w Word) linear.Label {
	label := b.declare(name, w)
	b.Model.Decls[label.Decl].Logical = true
	return label
}

// disjunctions is the Meaning of the added binaries.
type disjunctions struct {
	semis   []semi
	windows []windows
}

type semi struct {
	column, z int32
	least     num.Rat // the size of the nonzero value nearest to 0
}

// windows is those of one set. Window k holds the width columns from k on, and its binary is firstZ + k.
type windows struct {
	columns []int32
	width   int
	firstZ  int32
}

// Complete picks the nearest alternative, so that the rows miss by no more than the point does.
func (d *disjunctions) Complete(x []num.Rat) {
	for _, s := range d.semis {
		x[s.z] = num.Rat{}
		if x[s.column].Abs().Mul(num.Int(2)).Cmp(s.least) > 0 {
			x[s.z] = num.Int(1)
		}
	}
	for _, w := range d.windows {
		best, most := w.firstZ, num.Rat{}
		for k := range len(w.columns) - w.width + 1 {
			var size num.Rat
			for _, j := range w.columns[k:][:w.width] {
				size = size.Add(x[j].Abs())
			}
			z := w.firstZ + int32(k)
			x[z] = num.Rat{}
			if size.Cmp(most) > 0 {
				best, most = z, size
			}
		}
		x[best] = num.Int(1)
	}
}

func (*disjunctions) Expressions([]num.Rat) []linear.Value { return nil }

type reformulation struct {
	*Builder
	disjunctions
	implied  []linear.Domain
	premises premises
}

func (b *Builder) addDisjunctions() {
	m := &b.Model
	var gapped []int32 // the semi-continuous columns whose range leaves out 0
	for j, d := range b.Domains {
		c := &m.Columns[j]
		switch {
		case !d.Semi:
		case c.Empty():
			c.Lower, c.Upper = num.Rat{}, num.Rat{}
		case !c.Admits(num.Rat{}):
			c.Lower, c.Upper = num.Min(c.Lower, num.Rat{}), num.Max(c.Upper, num.Rat{})
			gapped = append(gapped, int32(j))
		}
	}
	r := reformulation{Builder: b, implied: linkDomains(b.ctx, m), premises: premises{written: *m}}
	b.err = b.ctx.Err() // which would leave bounds missing
	for _, j := range gapped {
		r.addSemi(j)
	}
	for _, s := range b.sets {
		r.addSet(s)
	}
	m.Meaning = &disjunctions{r.semis, r.windows}
	if r.premises.links != nil {
		m.Premises = new(r.premises)
	}
}

func (r *reformulation) addSemi(j int32) {
	name, written, d := r.ColumnWord(j), r.Domains[j], r.implied[j]
	s := semi{column: j}
	if written.Lower.Value.Sign() > 0 {
		d.Lower, s.least = written.Lower.Value, written.Lower.Value
	} else {
		d.Upper, s.least = written.Upper.Value, written.Upper.Value.Neg()
	}
	label := r.declareLogical(name.Text, name)
	s.z = r.addBinary(name, r.declare(name.Text+"_on", name))
	r.requireBounds(name, d, "is semi-continuous")
	c := r.addConstraint(label)
	r.link(name, j, d.Lower, s.z, s.z, linear.Row{HasLower: true, Constraint: c})
	r.link(name, j, d.Upper, s.z, s.z, linear.Row{HasUpper: true, Constraint: c})
	r.semis = append(r.semis, s)
}

func (r *reformulation) addSet(s *Set) {
	slices.SortStableFunc(s.members, func(a, b member) int { return a.weight.Cmp(b.weight) })
	w := windows{width: s.width, firstZ: int32(len(r.Model.Columns))}
	seen := map[int32]bool{}
	for _, x := range s.members {
		if seen[x.column] {
			r.Fail(x.at, "column %.100q is in this set twice", x.at.Text)
		}
		seen[x.column], w.columns = true, append(w.columns, x.column)
	}
	c := r.addConstraint(s.label)
	count := int32(len(s.members) - s.width + 1)
	if count <= 1 { // one window holds every member
		return
	}
	label := r.declare(r.Model.Decls[s.label.Decl].Name+"_on", s.members[0].at)
	for _, x := range s.members[:count] {
		r.Term(x.at, r.addBinary(x.at, label), num.Int(1))
	}
	r.endAddedRow(linear.Row{Upper: num.Int(1), HasUpper: true, Constraint: linear.Defining})
	for k, x := range s.members {
		d := r.implied[x.column]
		r.requireBounds(x.at, d, "is in a special ordered set")
		first, last := w.firstZ+int32(max(0, k-s.width+1)), w.firstZ+min(int32(k), count-1)
		// A side is needed wherever the column's own bound lets it cross 0.
		own := r.Model.Columns[x.column]
		if own.NoLower || own.Lower.Sign() < 0 {
			r.link(x.at, x.column, num.Min(d.Lower, num.Rat{}), first, last, linear.Row{HasLower: true, Constraint: c})
		}
		if own.NoUpper || own.Upper.Sign() > 0 {
			r.link(x.at, x.column, num.Max(d.Upper, num.Rat{}), first, last, linear.Row{HasUpper: true, Constraint: c})
		}
	}
	r.windows = append(r.windows, w)
}

func (r *reformulation) requireBounds(name Word, d linear.Domain, because string) {
	if d.Bounded() {
		return
	}
	side := "an upper"
	if d.NoLower {
		side = "a lower"
	}
	r.Fail(name, "column %.100q %s, so it needs %s bound, and none follows from the rows", name.Text, because, side).
		Hint("give it that bound in the file's bounds section")
}

func (r *reformulation) addConstraint(label linear.Label) int32 {
	r.Model.Constraints = Append(r.Model.Constraints, label)
	return int32(len(r.Model.Constraints) - 1)
}

func (r *reformulation) addBinary(w Word, label linear.Label) int32 {
	return r.addColumn(w, linear.Column{Label: label, Domain: linear.ZeroOne, Added: true})
}

// link adds x − bound·Σ z as the given row, over the binaries from first to last.
func (r *reformulation) link(w Word, x int32, bound num.Rat, first, last int32, row linear.Row) {
	// On its side of 0, the bound is the column's own unless the rows gave it.
	own := r.Model.Columns[x]
	if row.HasUpper && bound.Sign() >= 0 && !atMost(own.Domain, bound) || row.HasLower && bound.Sign() <= 0 && !atMost(own.Negated(), bound.Neg()) {
		r.premises.links = append(r.premises.links, impliedLink{int32(len(r.Model.Rows)), x, row.HasUpper, bound})
	}
	r.Term(w, x, num.Int(1))
	for z := first; z <= last; z++ {
		r.Term(w, z, bound.Neg())
	}
	r.endAddedRow(row)
}

func (r *reformulation) endAddedRow(row linear.Row) {
	r.EndRow()
	r.Model.Rows = Append(r.Model.Rows, row)
}
