package export_test

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"cipc/internal/diag"
	"cipc/internal/format/export"
	"cipc/internal/linear"
	"cipc/internal/num"
)

type writer func(context.Context, io.Writer, *linear.Model, export.Options) ([]string, error)

var writers = map[string]writer{".lp": export.LP, ".mps": export.MPS}

func written(t *testing.T, write writer, m *linear.Model, options export.Options) (text string, notes []string) {
	t.Helper()
	var out strings.Builder
	notes, err := write(t.Context(), &out, m, options)
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), notes
}

func exact(text string) num.Rat {
	v, err := num.ParseExact(text)
	if err != nil {
		panic(err)
	}
	return v
}

// sketch builds a model that maximises.
type sketch struct{ *linear.Model }

func newSketch() sketch { return sketch{&linear.Model{Name: "sketch"}} }

func (s sketch) binary(label linear.Label, profit num.Rat) sketch {
	s.Columns, s.Objective = append(s.Columns, linear.Column{Label: label, Domain: linear.ZeroOne}), append(s.Objective, profit)
	return s
}

// profits adds binaries x, y, z.
func (s sketch) profits(values ...string) sketch {
	for j, p := range values {
		s.binary(s.Declare(string(rune('x'+j)), diag.Span{}), exact(p))
	}
	return s
}

// row adds lower ≤ coefs·x ≤ upper, where "" is no side.
func (s sketch) row(name, lower, upper string, coefs ...string) sketch {
	r := linear.Row{HasLower: lower != "", HasUpper: upper != "", Constraint: int32(len(s.Constraints))}
	if r.HasLower {
		r.Lower = exact(lower)
	}
	if r.HasUpper {
		r.Upper = exact(upper)
	}
	for j, a := range coefs {
		s.Matrix.Add(int32(j), exact(a))
	}
	s.Matrix.EndRow()
	s.Rows, s.Constraints = append(s.Rows, r), append(s.Constraints, s.Declare(name, diag.Span{}))
	return s
}

func (s sketch) with(change func(*linear.Model)) *linear.Model {
	change(s.Model)
	return s.Model
}

// fixOthers keeps enumeration short: all but the first columns are fixed at 1.
func fixOthers(m *linear.Model) {
	for j := 6; j < len(m.Columns); j++ {
		m.Columns[j].Lower = num.Int(1)
	}
}

func scalars(names ...string) *linear.Model {
	s := newSketch()
	for j, name := range names {
		s.binary(s.Declare(name, diag.Span{}), num.Int(int64(j+1))).row(name, "", "1", "1")
	}
	s.ObjectiveName = names[0]
	return s.Model
}

func keyed(keys ...string) *linear.Model {
	s := newSketch()
	s.Decls, s.Texts = []linear.Decl{{Name: "x", Arity: 1}}, keys
	s.Members = []linear.Member{linear.IntMember(7), linear.IntMember(-7)}
	for i := range keys {
		s.Members = append(s.Members, linear.TextMember(i))
	}
	for j := range s.Members {
		s.binary(linear.Label{At: int32(j)}, num.Int(int64(j+1)))
	}
	return s.row("pick", "", "1", "1", "1", "1").with(fixOthers)
}

var long = strings.Repeat("k", 300)

func awkwardModels() map[string]*linear.Model {
	root := num.FromFloat(math.Sqrt2).String()
	knapsack := func() sketch { return newSketch().profits("7", "4", "4").row("size", "", "4", "3", "2", "2") }
	return map[string]*linear.Model{
		"maximise":       knapsack().Model,
		"constant":       knapsack().with(func(m *linear.Model) { m.Constant = num.Int(-100) }),
		"two sides":      newSketch().profits("1", "1", "-1").row("band", "2", "2.5", "1", "2", "2").Model,
		"crossed sides":  knapsack().row("never", "2", "1", "1", "1").Model,
		"crossed bounds": knapsack().with(func(m *linear.Model) { m.Columns[0].Lower = num.Int(2) }),
		"empty rows":     knapsack().row("", "", "0").row("", "-1", "").row("free", "", "", "1").Model,
		"false row":      knapsack().row("never", "1", "").Model,
		"no rows":        newSketch().profits("1", "-1", "0").Model,
		"no columns":     newSketch().Model,
		"no objective":   newSketch().profits("0", "0").row("both", "2", "2", "1", "1").Model,
		"many digits":    newSketch().profits("1000000.1", "1000000.2").row("one", "", "1", "1", "1").Model,
		"thirds":         newSketch().profits("1/3", "2/3", "1/7").row("fits", "", "1", "2/3", "1/3", "1/7").Model,
		"square roots":   newSketch().profits(root, "1").row("fits", "", "2", root, root).Model,
		"integers": knapsack().with(func(m *linear.Model) {
			m.Columns[0].Lower, m.Columns[0].Upper, m.Columns[1].Upper = num.Int(-5), num.Int(-2), num.Int(9)
			m.Columns[2].Lower, m.Columns[2].Upper = exact("0.5"), exact("0.5")
		}),
		"shared and defining rows": knapsack().row("", "", "1", "1").row("", "", "1", "1").with(func(m *linear.Model) {
			m.Rows[1].Constraint, m.Rows[2].Constraint = 0, linear.Defining
			m.Columns[2].Label, m.Columns[2].Added = m.Columns[1].Label, true
		}),
		"keywords":     scalars("st", "end", "Bounds", "free", "bin", "subject", "to", "RHS", "max", "MARKER"),
		"number-like":  scalars("obj", "inflow", "nancy", "e1", "e", "1st", ".x", "constant", "x[1]", "x(1)"),
		"keys":         keyed("a-b", "a_b", "a b", "é", "e", "7", "_7", "007", "", "a,b)", "\\ \n*", long+"1", long+"2"),
		"hostile name": knapsack().with(func(m *linear.Model) { m.Name = "a\nEnd\r\nENDATA *\\ \x1b[2J" + long + long + long + long }),
	}
}

func TestSolversSeeTheseNames(t *testing.T) {
	got := export.ColumnNames(keyed("a-b", "a_b", "a b", "é", "7", "007", long))
	want := []string{"x(7)", "x(~7)", "x(a_b#2)", "x(a_b)", "x(a_b#3)", "x({e9})", "x(_7)", "x(007)", "x(" + long[:95] + "~~9"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzNamesAreDistinctAndShort(f *testing.F) {
	f.Add("a-b|a_b|a_b#2|7|_7||st|_st|" + long + "|" + long + "x")
	f.Fuzz(func(t *testing.T, text string) {
		parts := strings.Split(text+"|", "|")
		for _, m := range []*linear.Model{keyed(parts...), scalars(parts...)} {
			seen := map[string]bool{export.ConstantName: true}
			for _, name := range export.ColumnNames(m) {
				if seen[name] || len(name) > 100 || strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune(`+-*^<>=:[]\`, r) }) {
					t.Fatalf("%q is repeated or unsafe", name)
				}
				seen[name] = true
			}
		}
	})
}

func TestNumbersStayExact(t *testing.T) {
	for _, c := range []struct{ a, b, side, want string }{
		{"0.1", "-0.025", "1e-8", "+ 0.1 x - 0.025 y <= 0.00000001"},
		{"9007199254740993", "4e18", "9e19", "+ 9007199254740993 x + 4000000000000000000 y <= 90000000000000000000"},
		{"1/3", "1/6", "0.5", "+ x + 0.5 y <= 1.5"},
		{"1/1000003", "1/7", "0", "+ 0.7 x + 100000.3 y <= 0"},
		{"1.5e-200", "-1e200", "0", "+ 1.5e-200 x - 1e200 y <= 0"},
	} {
		text, notes := written(t, export.LP, newSketch().profits("1", "1").row("r", "", c.side, c.a, c.b).Model, export.Options{})
		if !strings.Contains(text, " r: "+c.want+"\n") || notes != nil {
			t.Errorf("want %s and no notes, got %q and\n%s", c.want, notes, text)
		}
	}
}

func TestChangesAreAnnounced(t *testing.T) {
	m := newSketch().profits("1/3").Model
	text, notes := written(t, export.MPS, m, export.Options{})
	if len(notes) != 1 || !strings.Contains(text, export.NegatedMark) || !strings.Contains(text, " x obj -0.33333333333333333\n") {
		t.Errorf("%q\n%s", notes, text)
	}
	text, notes = written(t, export.MPS, m, export.Options{ObjSense: true})
	if len(notes) != 1 || strings.Contains(text, export.NegatedMark) || !strings.Contains(text, "\nOBJSENSE\n MAX\n") {
		t.Errorf("%q\n%s", notes, text)
	}
}

func TestTextStaysInItsComment(t *testing.T) {
	for ext, write := range writers {
		text, _ := written(t, write, newSketch().Model, export.Options{Comments: []string{"a\nHERE\rHERE\u2028HERE\x1b"}})
		if !strings.Contains(text, ` a\nHERE\rHERE\u2028HERE\x1b`+"\n") {
			t.Errorf("%s:\n%s", ext, text)
		}
	}
}

func TestWritersStopWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for ext, write := range writers {
		if _, err := write(ctx, io.Discard, newSketch().Model, export.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", ext, err)
		}
	}
}

// BenchmarkAssignment writes a 700×700 assignment model, which has a million nonzeros.
func BenchmarkAssignment(b *testing.B) {
	const n = 700
	s := newSketch()
	s.Decls = []linear.Decl{{Name: "x", Arity: 2}}
	for j := range int64(n * n) {
		s.binary(linear.Label{At: int32(len(s.Members))}, num.Int(j%997))
		s.Members = append(s.Members, linear.IntMember(j/n), linear.IntMember(j%n))
	}
	for i := range int32(n) {
		for _, line := range [][2]int32{{i * n, 1}, {i, n}} {
			for k := range int32(n) {
				s.Matrix.Add(line[0]+k*line[1], num.Int(1))
			}
			s.row("once", "1", "1")
		}
	}
	for ext, write := range writers {
		b.Run(ext[1:], func(b *testing.B) {
			for b.Loop() {
				if _, err := write(b.Context(), io.Discard, s.Model, export.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
