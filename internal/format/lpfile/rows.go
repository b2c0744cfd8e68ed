package lpfile

import (
	"fmt"
	"strings"

	"cipc/internal/format/foreign"
	"cipc/internal/linear"
	"cipc/internal/num"
)

func (p *parser) objective() {
	switch strings.ToLower(p.lex.Text) {
	case "max", "maximize", "maximise", "maximum":
		p.Model.Sense = linear.Maximize
	case "min", "minimize", "minimise", "minimum":
	default:
		p.Expected(p.lex.Word, "Maximize or Minimize")
	}
	if p.lex.Advance(); p.lex.Text == ":" {
		p.Fail(p.lex.Word, "a colon cannot follow the sense").Hint("cipc reads the CPLEX LP format, and this looks like that of lp_solve")
	}
	p.Model.ObjectiveName = p.label()
	p.Model.Constant = p.expression(func(_ foreign.Word, j int32, coef num.Rat) {
		p.Model.Objective[j] = p.Model.Objective[j].Add(coef)
	})
}

func (p *parser) atLabel() bool { return p.lex.Kind == foreign.Name && p.lex.Peek().Text == ":" }

// label reads "name:", if that comes next. Some writers copy names that start with a digit.
func (p *parser) label() string {
	ahead, first := p.lex, p.lex.Word
	name := ""
	if ahead.Kind == foreign.Number {
		name = ahead.Take().Text
	}
	if ahead.Kind == foreign.Name && ahead.At == first.At+len(name) {
		name += ahead.Take().Text
	}
	if name == "" || ahead.Text != ":" {
		return ""
	}
	ahead.Advance()
	p.lex = ahead
	return name
}

// constraint reads "name: expression relation value", perhaps with "value relation" in front.
func (p *parser) constraint() {
	first := p.lex.Word
	name := p.label()
	if name != "" {
		first.Text = name
	}
	i := p.Row(name, first)
	lower, upper := foreign.Bound{Infinite: -1}, foreign.Bound{Infinite: +1}
	leading := p.atLeadingValue()
	var before foreign.Relation
	if leading {
		v := p.value()
		before = p.relation()
		foreign.Restrict(&lower, &upper, -before, v)
	}
	constant := p.expression(p.Term)
	p.EndRow()
	if !leading || p.lex.Kind == foreign.Comparison {
		at := p.lex.Word
		after := p.relation()
		if leading && (after != before || after == foreign.Equal) {
			p.Fail(at, "the two relations of a row must both be <= or both be >=")
		}
		foreign.Restrict(&lower, &upper, after, p.value())
	}
	p.SetSides(first, i, lower.Minus(constant), upper.Minus(constant))
	switch {
	case p.lex.Text == "->":
		p.Refuse(p.lex.Word, "indicator constraints")
	case !p.lex.LineStart && !p.atLabel():
		p.Expected(p.lex.Word, "the end of the line").Hint("the right-hand side of a row is a single number")
	}
}

// atLeadingValue reports whether "value relation" comes next, and is not followed by a last value alone.
func (p *parser) atLeadingValue() bool {
	ahead := p.lex
	passValue := func() bool {
		ahead.Signs()
		return isValue(ahead.Take())
	}
	if !passValue() || ahead.Take().Kind != foreign.Comparison {
		return false
	}
	return !passValue() || !ahead.LineStart
}

func isValue(t foreign.Token) bool { return t.Kind == foreign.Number || foreign.IsInfinity(t.Text) }

// value reads a number or an infinity, with its sign.
func (p *parser) value() foreign.Bound {
	negative := p.lex.Signs()
	if p.lex.Kind == foreign.Name && !isValue(p.lex.Token) {
		p.Expected(p.lex.Word, "a number").Hint("variables belong on the left of the relation")
	}
	v := p.Bound(p.lex.Take().Word)
	if negative {
		return v.Neg()
	}
	return v
}

func (p *parser) relation() foreign.Relation {
	if p.lex.Kind != foreign.Comparison {
		p.Expected(p.lex.Word, "a sign or a relation: +, -, <=, >= or =")
	}
	return p.lex.Take().Relation()
}

// expression passes each term to add, and returns the sum of the constants. It may be empty.
func (p *parser) expression(add func(foreign.Word, int32, num.Rat)) (constant num.Rat) {
	for first := true; p.Going(); first = false {
		signed := p.lex.Kind == foreign.Sign
		if !signed && (!first || p.lex.Kind != foreign.Number && p.lex.Text != "[" && !p.atVariable()) {
			break
		}
		negative := p.lex.Signs()
		coef, numbered := num.Int(1), p.lex.Kind == foreign.Number
		if numbered {
			if coef = p.Number(p.lex.Take().Word); p.lex.Text == "*" && p.lex.Peek().Kind == foreign.Name {
				p.lex.Advance()
			}
		}
		if negative {
			coef = coef.Neg()
		}
		if numbered && p.lex.Text != "[" && !p.atVariable() {
			constant = constant.Add(coef)
			continue
		}
		if p.lex.Text == "[" {
			p.Refuse(p.lex.Word, "quadratic terms")
		}
		name := p.lex.Word
		if add(name, p.column(), coef); p.lex.Text == "*" || p.lex.Text == "^" {
			p.Refuse(name, fmt.Sprintf("quadratic terms, such as the one in %.60q,", name.Text))
		}
	}
	return constant
}

// atVariable reports whether the name of a column comes next, and not that of a section or a row.
func (p *parser) atVariable() bool {
	return p.lex.Kind == foreign.Name && (!p.lex.LineStart || !p.atKeyword() && !p.atLabel())
}

func (p *parser) column() int32 {
	if p.lex.Kind != foreign.Name {
		p.Expected(p.lex.Word, "the name of a variable")
	}
	return p.Column(p.lex.Take().Word)
}
