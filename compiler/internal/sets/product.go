package sets

import (
	"slices"

	"cipc/compiler/internal/meter"
)

// product joins one member of each factor into a flat tuple. A position is a number
// in mixed radix, with the last factor changing fastest.
type product struct {
	meter   *meter.Meter
	factors []factor
	arity   int
	length  int
}

type factor struct {
	Set
	start, end int // its places in the tuple
	length     int
}

// Product returns the cross product. With no factors it holds only the empty tuple, which is the domain of a scalar.
func Product(m *meter.Meter, factors ...Set) Set {
	if len(factors) == 1 {
		return factors[0]
	}
	p := &product{meter: m, length: 1}
	for _, f := range factors {
		if f.Arity() == Unknown {
			return f
		}
		p.factors = append(p.factors, factor{f, p.arity, p.arity + f.Arity(), f.Len()})
		p.arity += f.Arity()
		p.length = Times(p.length, f.Len())
	}
	return p
}

func (p *product) Arity() int { return p.arity }

func (p *product) Len() int { return p.length }

func (p *product) At(position int, dst Tuple) {
	for k := len(p.factors) - 1; k >= 0; k-- {
		f := &p.factors[k]
		f.At(position%f.length, dst[f.start:f.end])
		position /= f.length
	}
}

func (p *product) Find(member Tuple) (int, bool) {
	position := 0
	for k := range p.factors {
		f := &p.factors[k]
		digit, ok := f.Find(member[f.start:f.end])
		if !ok {
			return 0, false
		}
		position = position*f.length + digit
	}
	return position, true
}

func (p *product) Match(dst []int, mask uint64, key Tuple) []int {
	if p.length == 0 {
		return dst
	}
	positions := []int{0}
	var digits []int
	for _, f := range p.factors {
		part := mask >> f.start & Prefix(f.end-f.start)
		if part == 0 {
			p.meter.Count(f.length, "this set has", "members")
		}
		digits = f.Match(digits[:0], part, key[f.start:f.end])
		size := Times(len(positions), len(digits))
		p.meter.Count(size, "this set has", "members")
		p.meter.Work(size)
		longer := slices.Grow([]int(nil), size)
		for _, position := range positions {
			for _, digit := range digits {
				longer = append(longer, position*f.length+digit)
			}
		}
		positions = longer
	}
	return append(dst, positions...)
}

// Column returns a set that holds at least every value that s has at one place of its tuples.
func Column(s Set, place int) Set {
	if p, ok := s.(*product); ok {
		f := p.factors[slices.IndexFunc(p.factors, func(f factor) bool { return place < f.end })]
		return Column(f.Set, place-f.start)
	}
	if l, ok := s.(*List); ok && l.arity > 1 {
		return l.column(place)
	}
	return s
}

// Factor returns the factor of a product that fills exactly the places start..end of its tuples, if there is one.
func Factor(s Set, start, end int) (Set, bool) {
	if p, ok := s.(*product); ok {
		for _, f := range p.factors {
			if f.start == start && f.end == end {
				return f.Set, true
			}
		}
	}
	return nil, false
}
