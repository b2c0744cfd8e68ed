// Package reform turns expressions over variables into linear rows.
//
// An expression is a linear form over atoms. An atom is a column, or a node of a graph:
// an integer function of other expressions, such as a maximum or the truth of a relation.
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
	op           operator
	kind         string // names its column
	lower, upper num.Rat
	place        int32 // of its term on the stack of the builder
	column       int32 // or noColumn
	defined      side  // the promises made so far
	closed       bool  // it has a column or is to get one, so it is no longer unfolded
	opens        uint8 // how often it was unfolded in the assertion numbered openedIn
	openedIn     int32
}

const noColumn = -1

// Graph builds the rows and the added columns of a model.
type Graph struct {
	model *linear.Model
	meter *meter.Meter
	nodes []*node
	known map[string]Atom // nodes by kind and operands
	lets  []let
	builder
	writer
}

// New returns a graph that writes to model.
func New(model *linear.Model, m *meter.Meter) *Graph {
	g := &Graph{model: model, meter: m, known: map[string]Atom{}}
	g.kinds = map[string]*addedKind{}
	g.newNode("true", &conjunction{}, one, one)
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

func (g *Graph) newNode(kind string, op operator, lower, upper num.Rat) Atom {
	g.meter.Keep(NodeWords)
	g.meter.KeepNumber(g.meter.Number(lower))
	g.meter.KeepNumber(g.meter.Number(upper))
	g.nodes = append(g.nodes, &node{op: op, kind: kind, lower: lower, upper: upper, column: noColumn})
	return ^Atom(len(g.nodes) - 1)
}

// shared returns the node of this kind over these operands, which must be sorted, and makes it if it is new.
func (g *Graph) shared(kind string, op operator, lower, upper num.Rat, operands ...Expr) Atom {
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
		a = g.newNode(kind, op, lower, upper)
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

func (g *Graph) atomBounds(a Atom) (lower, upper num.Rat) {
	if a.isNode() {
		n := g.node(a)
		return n.lower, n.upper
	}
	c := &g.model.Columns[a]
	return c.Lower, c.Upper
}

// Bounds returns the least and the greatest value of e, with each atom free within its own bounds.
func (g *Graph) Bounds(e Expr) (lower, upper num.Rat) {
	g.meter.Work(len(e.Terms))
	lower, upper = e.Constant, e.Constant
	for _, t := range e.Terms {
		low, high := g.atomBounds(t.Atom)
		if t.Coef.Sign() < 0 {
			low, high = high, low
		}
		lower = g.meter.Number(lower.Add(t.Coef.Mul(low)))
		upper = g.meter.Number(upper.Add(t.Coef.Mul(high)))
	}
	return lower, upper
}

// overBinaries reports whether every atom of e ranges over exactly 0 and 1.
func (g *Graph) overBinaries(e Expr) bool {
	for _, t := range e.Terms {
		if lower, upper := g.atomBounds(t.Atom); !lower.IsZero() || !upper.Equal(one) {
			return false
		}
	}
	return true
}
