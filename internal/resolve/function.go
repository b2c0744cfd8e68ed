package resolve

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cipc/internal/ast"
	"cipc/internal/diag"
)

// Function is a built-in function. Functions do not share a namespace with
// declarations, so a parameter may be called `count`.
type Function struct {
	Name  string
	Usage string
	Doc   string

	least, most int // the number of arguments
}

// many marks a function that takes any number of arguments, or a generator.
const many = math.MaxInt

// Functions lists the built-in functions.
var Functions = []Function{
	{"sum", "sum(e for i in S)", "The total; 0 if there are no terms.", 1, many},
	{"min", "min(a, b) or min(e for i in S)", "The smallest value.", 1, many},
	{"max", "max(a, b) or max(e for i in S)", "The largest value.", 1, many},
	{"count", "count(c for i in S)", "How many of the conditions hold.", 1, many},
	{"any", "any(c for i in S)", "Whether at least one of the conditions holds.", 1, many},
	{"all", "all(c for i in S)", "Whether every one of the conditions holds.", 1, many},
	{"abs", "abs(a)", "The absolute value.", 1, 1},
	{"floor", "floor(a)", "The largest integer that is at most a.", 1, 1},
	{"ceil", "ceil(a)", "The smallest integer that is at least a.", 1, 1},
	{"round", "round(a) or round(a, places)", "The nearest value, with halves away from zero.", 1, 2},
	{"sqrt", "sqrt(a)", "The square root, as the nearest float64.", 1, 1},
	{"exp", "exp(a)", "e to the power a, as the nearest float64.", 1, 1},
	{"log", "log(a)", "The natural logarithm, as the nearest float64.", 1, 1},
	{"card", "card(S)", "The number of members of a set.", 1, 1},
	{"first", "first(S)", "The first member of a set.", 1, 1},
	{"last", "last(S)", "The last member of a set.", 1, 1},
	{"next", "next(e, S)", "The member of S after e.", 2, 2},
	{"prev", "prev(e, S)", "The member of S before e.", 2, 2},
	{"ord", "ord(e, S)", "The position of e in S, counting from 1.", 2, 2},
}

// translate returns a hint for a function of another language, or "".
func translate(name string) string {
	switch name {
	case "len", "size":
		return "write card(S) for the size of a set"
	case "range":
		return "write a range as 1..n; both ends are included"
	case "lpsum", "quicksum":
		return "write sum(e for i in S)"
	case "forall":
		return "write all(c for i in S), or give the constraint an index"
	case "exists":
		return "write any(c for i in S)"
	case "ln":
		return "write log(a)"
	case "pow":
		return "write a ^ b"
	}
	return ""
}

// call checks that name is a function that takes this many arguments, where a generator counts as many.
func (r *resolver) call(whole ast.Expr, name *ast.Name, arguments int) {
	at := slices.IndexFunc(Functions, func(f Function) bool { return f.Name == name.Text })
	if at < 0 {
		r.unknownFunction(name)
		return
	}
	switch f := Functions[at]; {
	case arguments == many && f.most != many:
		r.errorf(whole.Span(), "%s does not take a generator", f.Name).Hint = "write " + f.Usage
	case arguments < f.least:
		r.errorf(whole.Span(), "too few arguments for %s", f.Name).Hint = "write " + f.Usage
	case arguments > f.most:
		r.errorf(whole.Span(), "too many arguments for %s", f.Name).Hint = "write " + f.Usage
	}
}

func (r *resolver) unknownFunction(name *ast.Name) {
	r.meant[name.Text] = true
	symbol := r.lookup(name.Text)
	if symbol != nil && symbol.Kind == Broken {
		r.info.Faulty[r.stmt] = true
		return
	}
	d := r.errorf(name.Span(), "%s is not a function", name.Text)
	if symbol != nil {
		d.Hint = fmt.Sprintf("indices go in square brackets, as in %s[i], and a product needs its *", name.Text)
		return
	}
	if d.Hint = translate(strings.ToLower(name.Text)); d.Hint != "" {
		return
	}
	names := make([]string, len(Functions))
	for i, f := range Functions {
		names[i] = f.Name
	}
	if near := diag.Nearest(name.Text, names); near != "" {
		d.Hint = "did you mean " + near + "?"
	} else {
		d.Hint = "the functions are " + strings.Join(names, ", ")
	}
}
