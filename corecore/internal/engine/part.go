package engine

// Literal fixes one column to 0 or 1.
type Literal int32

// Fix returns the literal that sets column col to value.
func Fix(col int, value bool) Literal {
	if value {
		return Literal(col<<1 | 1)
	}
	return Literal(col << 1)
}

// Col returns the column that l fixes.
func (l Literal) Col() int { return int(l >> 1) }

// Value returns the value that l gives its column.
func (l Literal) Value() bool { return l&1 == 1 }

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// Branch is a bound on an integer column. For a binary one, Floor is 0 and the literal says it all.
type Branch struct {
	Literal Literal // true for x ≥ Floor + 1, and false for x ≤ Floor
	Floor   float64
}

// Not returns the opposite branch.
func (b Branch) Not() Branch { return Branch{b.Literal.Not(), b.Floor} }

// Narrow returns what is left of d on this branch.
func (b Branch) Narrow(d Domain) Domain {
	if b.Literal.Value() {
		d.Lower = max(d.Lower, b.Floor+1)
	} else {
		d.Upper = min(d.Upper, b.Floor)
	}
	return d
}

// Path is an immutable list of branches. Parts share their common beginnings, so a whole
// frontier takes the space of its tree. The nil path is the whole space.
type Path struct {
	Parent *Path
	Branch
}

// With returns p with a binary column fixed.
func (p *Path) With(l Literal) *Path { return p.Then(Branch{Literal: l}) }

// Then returns p with one more branch.
func (p *Path) Then(b Branch) *Path { return &Path{Parent: p, Branch: b} }

// CountingRule is the version of the way that the dense engine counts items, in a problem as it reshapes it.
// It must change with that way, so that counts in old checkpoints are ignored and not misread.
const CountingRule = 1

// PartOf is a region of the search space.
type PartOf[V Number] struct {
	Path  *Path
	Bound V // on its points that reach the cutoff
	Count
}

// Count limits a part, if Counted, to the points with Least..Most items packed, as the dense
// engine counts them. Another engine may ignore this, and cover more than it must.
type Count struct {
	Counted     bool
	Least, Most int32
}
