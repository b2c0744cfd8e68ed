package lang

// From the grammar's expressions to the syntax tree.

import (
	"encoding/json"
	"slices"
	"strings"

	"cipc/internal/ast"
	"cipc/internal/num"
	"cipc/lang/internal/scan"
)

// expr returns the tree of e, or nil if e is nil.
func (p *parser) expr(e *expression) ast.Expr {
	if e == nil {
		return nil
	}
	base := len(p.stack)
	p.push(e)
	return p.group(p.pop(base))
}

// pop takes the elements from base on off the stack. They are valid until the next push.
func (p *parser) pop(base int) []element {
	elements := p.stack[base:]
	p.stack = p.stack[:base]
	return elements
}

// push puts the operands and operators of e on the stack, as one flat run.
func (p *parser) push(e *expression) {
	p.pushRun(&e.First)
	for i := range e.Rest {
		p.stack = append(p.stack, element{token: p.index(&e.Rest[i].Op)})
		p.pushRun(&e.Rest[i].Right)
	}
}

func (p *parser) pushRun(r *run) {
	p.pushOperand(&r.First)
	for i := range r.Rest {
		p.stack = append(p.stack, element{token: p.index(&r.Rest[i].Op)})
		p.pushOperand(&r.Rest[i].Right)
	}
}

func (p *parser) pushOperand(o *operand) {
	var x ast.Expr
	switch {
	case o.Prefixed != nil:
		for _, prefix := range o.Prefixes {
			e := element{token: p.index(&prefix.Op)}
			if prefix.Cond != nil {
				e.operand = &ast.If{Cond: p.expr(prefix.Cond), Then: p.expr(prefix.Then)}
			}
			p.stack = append(p.stack, e)
		}
		p.pushOperand(o.Prefixed)
		return
	case o.Args != nil:
		x = p.application(p.index(o.Name), o.Args)
	case o.Name != nil:
		x = p.name(p.index(o.Name))
	case o.Brackets != nil:
		x = p.collection(p.contents(o.Brackets))
	case o.Literal.Type == pieceType:
		piece := p.pieces[p.index(o.Literal)]
		delete(p.pieces, p.index(o.Literal))
		// The spare room keeps what follows a long piece from copying it again.
		p.stack = append(slices.Grow(p.stack, len(piece)+runLength), piece...)
		return
	default:
		x = p.literal(p.index(o.Literal))
	}
	p.stack = append(p.stack, element{operand: x})
}

func (p *parser) name(i int) *ast.Name {
	return &ast.Name{At: ast.At(p.st.Span(i)), Text: p.st.Text(i)}
}

func (p *parser) literal(i int) ast.Expr {
	if p.st.Tokens[i].Kind == scan.Text {
		return p.text(i)
	}
	value, err := p.tally.Count(num.Parse(p.st.Text(i)))
	if err != nil {
		p.fail(p.st.Span(i), "", "%v", err)
	}
	return &ast.Number{At: ast.At(p.st.Span(i)), Value: value}
}

// text returns the Text at token i, or the spelling of any other token.
func (p *parser) text(i int) *ast.Text {
	t := &ast.Text{At: ast.At(p.st.Span(i)), Value: p.st.Text(i)}
	if p.st.Tokens[i].Kind != scan.Text {
		return t
	}
	t.Value = scan.Unquoted(t.Value)
	if strings.Contains(t.Value, `\`) {
		quoted := `"` + strings.ReplaceAll(t.Value, "\t", `\t`) + `"`
		if json.Unmarshal([]byte(quoted), &t.Value) != nil {
			p.fail(t.Span(), "write `\\\\` for a backslash, or `/` in a path", "this text has an unknown escape")
		}
	}
	return t
}

// contents is what a pair of brackets holds.
type contents struct {
	open   int
	items  []ast.Expr
	values []ast.Expr // of a table, whose keys are the items
	each   *ast.Indexing
}

func (p *parser) contents(b *brackets) contents {
	c := contents{open: p.index(&b.Open), items: slices.Grow([]ast.Expr(nil), len(b.Items))}
	for i := range b.Items {
		item, colon := &b.Items[i], 0
		if item.Colon != nil {
			colon = p.index(item.Colon)
		}
		p.addItem(&c, p.expr(&item.Key), colon, p.expr(item.Value))
	}
	if b.For == nil {
		return c
	}
	first := p.index(b.For)
	c.each = p.indexing(p.between(first, p.st.Skip(c.open)-2), b.Clauses)
	for _, clause := range c.each.Clauses {
		if clause.Pattern == nil {
			p.fail(clause.Set.Span(), "write `for i in S`, or `for (i, j) in S` for tuples", "expected `name in Set` after `for`")
		}
	}
	switch {
	case p.st.Text(c.open) == "[" || c.values != nil:
		p.fail(p.st.Span(first), "index the declaration, as in `param p[i in S] = 2 * i;`, or write a set in `{ }`",
			"`for` cannot build a list or a table")
	case len(c.items) > 1:
		p.fail(p.st.Span(first), "put a tuple in parentheses, as in `(i, j) for …`", "`for` must follow one expression")
	}
	return c
}

// addItem adds `key`, or `key: value` if value is not nil.
func (p *parser) addItem(c *contents, key ast.Expr, colon int, value ast.Expr) {
	switch {
	case value != nil && (p.st.Text(c.open) != "{" || isMembership(key)):
		p.unexpected(colon)
	case len(c.items) > 0 && (value == nil) != (c.values == nil):
		p.fail(key.Span(), "write every item as `key: value` for a table, or none for a set",
			"these braces mix members with `key: value` entries")
	case value != nil:
		c.values = append(slices.Grow(c.values, cap(c.items)-len(c.items)), value)
	}
	c.items = append(c.items, key)
}

// collection returns brackets that follow no name.
func (p *parser) collection(c contents) ast.Expr {
	at := p.between(c.open, p.st.Skip(c.open)-1)
	switch bracket := p.st.Text(c.open); {
	case bracket == "[":
		return &ast.List{At: at, Items: foldSigns(c.items)}
	case bracket == "{" && c.each != nil:
		return &ast.SetOf{At: at, Body: c.items[0], For: c.each}
	case c.values != nil:
		return &ast.Table{At: at, Keys: foldSigns(c.items), Values: foldSigns(c.values)}
	case bracket == "{":
		return &ast.SetLit{At: at, Items: foldSigns(c.items)}
	case c.each != nil:
		p.fail(at.Span(), "write `sum(… for …)` for a total, or `{… for …}` for a set", "nothing says how to combine these terms")
	case len(c.items) == 0:
		p.fail(at.Span(), "the empty set is `{}`", "these parentheses are empty")
	case len(c.items) == 1:
		return &ast.Paren{At: at, X: c.items[0]}
	}
	return &ast.Tuple{At: at, Items: foldSigns(c.items)}
}

// foldSigns replaces each negated number by a negative one.
func foldSigns(items []ast.Expr) []ast.Expr {
	for i, item := range items {
		if u, ok := item.(*ast.Unary); ok && u.Op == ast.Sub {
			if n, ok := u.X.(*ast.Number); ok {
				n.At, n.Value = u.At, n.Value.Neg()
				items[i] = n
			}
		}
	}
	return items
}

// application returns the name at token i with the brackets that follow it.
func (p *parser) application(i int, b *brackets) ast.Expr {
	c, name := p.contents(b), p.name(i)
	at := p.between(i, p.st.Skip(c.open)-1)
	switch {
	case c.each != nil:
		return &ast.Aggregate{At: at, Func: name, Body: c.items[0], For: c.each}
	case p.st.Text(c.open) == "(":
		return &ast.Call{At: at, Func: name, Args: c.items}
	case len(c.items) == 0:
		p.unexpected(c.open + 1)
	}
	return &ast.Subscript{At: at, Name: name, Args: c.items}
}

// indexing returns the clauses of an index or of a generator.
func (p *parser) indexing(at ast.At, clauses []clause) *ast.Indexing {
	out := &ast.Indexing{At: at, Clauses: make([]ast.Clause, len(clauses))}
	for i := range clauses {
		c := &out.Clauses[i]
		c.Set, c.Cond = p.expr(&clauses[i].Domain), p.expr(clauses[i].Filter)
		switch chain, _ := c.Set.(*ast.Chain); {
		case isMembership(c.Set):
			c.Pattern, c.Set = p.pattern(chain.First), chain.Links[0].X
		case chain != nil && chain.Level() <= ast.RelationLevel:
			p.fail(chain.Span(), "write `i in 1..n`, and any condition after `if`, as in `i in S if i > 1`",
				"expected `name in Set`, found a condition")
		}
	}
	return out
}

// isMembership reports whether e is `a in b`.
func isMembership(e ast.Expr) bool {
	chain, ok := e.(*ast.Chain)
	return ok && len(chain.Links) == 1 && chain.Links[0].Op == ast.In
}

func (p *parser) pattern(e ast.Expr) []*ast.Name {
	parts := []ast.Expr{ast.Unparen(e)}
	if tuple, ok := parts[0].(*ast.Tuple); ok {
		parts = tuple.Items
	}
	names := make([]*ast.Name, len(parts))
	for i, part := range parts {
		var ok bool
		if names[i], ok = part.(*ast.Name); !ok {
			p.fail(part.Span(), "to fix one part, name it and add a filter, as in `(i, j) in S if i == 1`",
				"expected a name before `in`")
		}
	}
	return names
}
