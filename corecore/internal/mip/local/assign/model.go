package assign

// Rows that allow at most one literal, and share no column, become groups of options. A group that
// may stay empty gets an option for that, and a column in no group is a group of its two literals.
// Every other side of a row is a resource that the options use.

import (
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/side"
	"cipc/internal/lists"
)

// none is the literal of the option that leaves its group empty.
const none engine.Literal = -1

// model asks for one option from each group, within the resources, at the least cost.
type model struct {
	options  []option
	groups   lists.Flat[int32] // of options
	capacity []float64         // by resource
	unit     []float64         // by resource: a typical amount
	value    int64             // of the problem's objective at a point, plus the cost of its options
	entries  int
}

func (m *model) size() int { return m.entries + len(m.options) }

type option struct {
	literal engine.Literal
	group   int32
	cost    float64
	reduced float64 // at the Lagrangian multipliers, less the least in its group
	uses    []use
}

type use struct {
	resource int32
	amount   float64
}

// recognise returns p as a model, or nil unless most columns are in groups,
// and the resources are fewer than the groups and do more than count.
func recognise(p *engine.Binary) *model {
	m := &model{}
	b := builder{model: m, problem: p, optionOf: slices.Repeat([]int32{-1}, 2*p.Cols()), isGroup: make([]bool, p.Rows())}
	b.addGroups((*side.Side).ExactlyOne)
	b.addGroups(func(s *side.Side) bool { return s.Clique() && s.Floor <= 0 })
	if 2*b.grouped < p.Cols() {
		return nil
	}
	for j := range p.Cols() {
		if t := (side.Term{Literal: engine.Fix(j, true)}); !b.placed(t) {
			b.addGroup([]side.Term{t}, side.Term{Literal: t.Literal.Not()})
		}
	}
	if !b.addResources() || len(m.capacity) > m.groups.Len() {
		return nil
	}
	return m
}

type builder struct {
	*model
	problem  *engine.Binary
	optionOf []int32 // by literal, or -1
	isGroup  []bool  // by row
	grouped  int     // columns
}

func (b *builder) placed(t side.Term) bool {
	return b.optionOf[t.Literal] >= 0 || b.optionOf[t.Literal.Not()] >= 0
}

func (b *builder) addGroups(suits func(*side.Side) bool) {
	for s := range side.Rows(b.problem) {
		if !suits(s) || slices.ContainsFunc(s.Terms, b.placed) {
			continue
		}
		b.isGroup[s.Row], b.grouped = true, b.grouped+len(s.Terms)
		if s.ExactlyOne() {
			b.addGroup(s.Terms)
		} else {
			b.addGroup(s.Terms, side.Term{Literal: none})
		}
	}
}

// addGroup adds an option for each literal, and the one, if given, that makes them all false.
func (b *builder) addGroup(terms []side.Term, empty ...side.Term) {
	for k, t := range slices.Concat(terms, empty) {
		l := t.Literal
		o := option{literal: l, group: int32(b.groups.Len())}
		if k < len(terms) {
			o.cost = float64(side.Cost(b.problem, l))
			if !l.Value() {
				b.value += b.problem.Profit[l.Col()]
			}
		}
		if l != none {
			b.optionOf[l] = int32(len(b.options))
		}
		b.groups.Items, b.options = append(b.groups.Items, int32(len(b.options))), append(b.options, o)
	}
	b.groups.Close()
}

// addResources reports whether a good part of the entries are in rows with unequal weights.
func (b *builder) addResources() bool {
	type user struct {
		option int32
		amount float64
	}
	var users lists.Flat[user]
	weighted := 0
	for s := range side.All(b.problem) {
		if b.isGroup[s.Row] {
			continue
		}
		capacity := s.Capacity
		for _, t := range s.Terms {
			l, w := t.Literal, t.Weight
			if b.optionOf[l] < 0 {
				l, w, capacity = l.Not(), -w, capacity-w
			}
			users.Items = append(users.Items, user{b.optionOf[l], float64(w)})
		}
		users.Close()
		b.capacity, b.unit = append(b.capacity, float64(capacity)), append(b.unit, s.MeanWeight())
		if !s.Uniform() {
			weighted += len(s.Terms)
		}
	}
	uses := lists.Gather(len(b.options), func(put func(int32, use)) {
		for r := range int32(users.Len()) {
			for _, u := range users.At(r) {
				put(u.option, use{r, u.amount})
			}
		}
	})
	for o := range b.options {
		b.options[o].uses = uses.At(int32(o))
	}
	b.entries = len(users.Items)
	return 2*weighted > b.entries
}

// point returns the point at which each group takes the given option.
func (m *model) point(chosen []int32, cols int) []bool {
	x := make([]bool, cols)
	for o, option := range m.options {
		if l := option.literal; l != none {
			x[l.Col()] = l.Value() == (chosen[option.group] == int32(o))
		}
	}
	return x
}

// choices is the inverse of point, for a feasible x.
func (m *model) choices(x []bool) []int32 {
	chosen := slices.Repeat([]int32{-1}, m.groups.Len())
	for o, option := range m.options {
		if l := option.literal; chosen[option.group] < 0 && (l == none || x[l.Col()] == l.Value()) {
			chosen[option.group] = int32(o)
		}
	}
	return chosen
}
