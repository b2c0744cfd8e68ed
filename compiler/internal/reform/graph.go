// Package reform turns expressions over variables into linear rows.
//
// An expression is a linear form over atoms. An atom is a column, or a node of a graph:
// a function of other expressions, such as a maximum or the truth of a relation. An atom
// is an integer unless it is continuous, which a number made of a continuous atom is too.
// Equal nodes are built once, and building one adds nothing to the model.
//
// A node gets a column only when a row needs it, and only the rows for its polarity. If the
// row e ≥ 0 gives the node a positive coefficient, its column must never be above the true value; if
// a negative one, never below. So a row that holds for the columns also holds for the true values,
// and the true values satisfy every defining row. Defining rows ask the same of their own atoms.
//
// Each kind of node has a file that opens with its mathematics.
package reform

import (
	"encoding/binary"
	"slices"

	"cipc/compiler/internal/meter"
	"cipc/internal/linear"
	"cipc/internal/num"
)

// Atom is a column of the model, or the complement ^k of the number of a node.
type Atom int32

func (a Atom) isNode() bool { return a < 0 }

// operator is the function that a node computes.
type operator interface {
	// value returns the true value, given those of the columns and of all earlier nodes.
	value(p *point) num.Rat
}

// definer is an operator that can have a column.
type definer interface {
	// define writes the rows that keep the column self on one side of the true value.
	define(g *Graph, self Atom, s side)
}

// side is a promise about a column and the true value of its node.
type side uint8

const (
	neverAbove side = 1 << iota
	neverBelow
)

type node struct {
	op   operator
	kind string // names its column
	interval
	continuous bool
	strict     strictness // of a condition
	place      int32      // of its term on the stack of the builder
	column     int32      // or noColumn
	defined    side       // the promises made so far
	closed     bool       // it has a column or is to get one, so it is no longer unfolded
	opens      uint8      // how often it was unfolded in the assertion numbered openedIn
	openedIn   int32
}

const noColumn = -1

// Graph builds the rows and the added columns of a model.
type Graph struct {
	model *linear.Model
	meter *meter.Meter
	nodes []*node
	known map[string]Atom // nodes by kind and operands
	lets  []let
	mixed bool // some variable is continuous or has an open bound
	lean  bool // squares are folded
	builder
	writer
}

// New returns a graph that writes to model, which is mixed if any variable will be continuous or have an open bound.
func New(model *linear.Model, m *meter.Meter, mixed bool) *Graph {
	g := &Graph{model: model, meter: m, known: map[string]Atom{}, mixed: mixed}
	g.kinds = map[string]*addedKind{}
	g.newNode("true", &conjunction{}, interval{finite(one), finite(one)})
	return g
}

var (
	zero     = num.Rat{}
	one      = num.Int(1)
	minusOne = num.Int(-1)
)

func (g *Graph) node(a Atom) *node { return g.nodes[^a] }

// NodeWords is about the memory of a node, its operator and its entry in Graph.known, with the garbage of making them.
const NodeWords = 64

func (g *Graph) newNode(kind string, op operator, r interval) Atom {
	g.meter.Keep(NodeWords)
	g.meter.KeepNumber(g.meter.Number(r.lower.value))
	g.meter.KeepNumber(g.meter.Number(r.upper.value))
	n := &node{op: op, kind: kind, interval: r, column: noColumn}
	if g.mixed {
		q, ok := op.(quantity)
		n.continuous, n.strict = ok && slices.ContainsFunc(q.arguments(), g.Continuous), g.strictnessOf(op)
	}
	g.nodes = append(g.nodes, n)
	return ^Atom(len(g.nodes) - 1)
}

// shared returns the node of this kind over these operands, which must be sorted, and makes it if it is new.
func (g *Graph) shared(kind string, op operator, r interval, operands ...Expr) Atom {
	key := []byte(kind)
	for _, e := range operands {
		key = binary.AppendUvarint(append(key, ':'), uint64(len(e.Terms)))
		for _, t := range e.Terms {
			key = appendNumber(binary.AppendVarint(key, int64(t.Atom)), t.Coef)
		}
		key = appendNumber(key, e.Constant)
	}
	a, ok := g.known[string(key)]
	if !ok {
		g.meter.Keep(len(key))
		a = g.newNode(kind, op, r)
		g.known[string(key)] = a
	}
	return a
}

func appendNumber(key []byte, r num.Rat) []byte {
	if n, ok := r.Int64(); ok {
		return binary.AppendVarint(append(key, 'i'), n)
	}
	return append(append(append(key, 'r'), r.Big().RatString()...), ';')
}

func (g *Graph) continuous(a Atom) bool {
	if a.isNode() {
		return g.node(a).continuous
	}
	return g.model.Columns[a].Kind == linear.Continuous
}

// Continuous reports whether e has a continuous atom, and so does not move in steps.
func (g *Graph) Continuous(e Expr) bool {
	return g.mixed && slices.ContainsFunc(e.Terms, func(t Term) bool { return g.continuous(t.Atom) })
}

// overBinaries reports whether every atom of e takes exactly the values 0 and 1.
func (g *Graph) overBinaries(e Expr) bool {
	return !slices.ContainsFunc(e.Terms, func(t Term) bool { return g.continuous(t.Atom) || !g.declared(t.Atom).isZeroToOne() })
}
